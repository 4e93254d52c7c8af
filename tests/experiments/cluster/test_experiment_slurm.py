"""`submit` on a real, throwaway Slurm: MAX_ARRAY_SIZE=4 ../shared/tools/with-slurm pytest -m slurm"""

import json
import os
import re
import subprocess
import time

import pytest
from experiment_helpers import SMALL, read_rows, stored, succeed, untimed_runs, wait_for, write_config
from helpers import command

from crowdship_cli.experiments.cluster import slurm

pytestmark = pytest.mark.slurm


def unavailable(reason):
    (pytest.fail if os.environ.get("CROWDSHIP_REQUIRE_SLURM") == "1" else pytest.skip)(reason)


@pytest.fixture(autouse=True)
def throwaway_slurm():
    """Decided without a word to Slurm, since the user may be logged in to a site's cluster."""
    if os.environ.get("WITH_SLURM_INSIDE") != "1" or not os.environ.get("SLURM_CONF"):
        unavailable("needs a throwaway Slurm: run the tests through ../shared/tools/with-slurm")


def status(folder):
    return json.loads(command("status", folder, "--json").stdout)


def array_of(submitted):
    return re.search(r"as job (\d+)", submitted.stdout)[1]


def test_thirty_runs_fit_four_tasks_and_equal_those_of_a_local_run(tmp_path):
    config = write_config(tmp_path, SMALL.replace("seeds: 2", "seeds: 5") + "sweep: {delta: [8, 16, 32]}")
    if slurm.max_array_size() != 4:
        unavailable("needs a Slurm that was started with MAX_ARRAY_SIZE=4")
    out = tmp_path / """it's "50%a" $HOME #1"""
    done = succeed("submit", config, "--out", out, "--wait", '--sbatch=--comment=it\'s "a" $b')
    assert "Submitted 30 runs in 4 tasks" in done.stdout and "30 of 30 runs done" in done.stdout
    assert "30 of 30 runs done" in (out / "slurm" / "1" / "report.log").read_text()
    assert "cores 1" in (out / "slurm" / "1" / "task-3.log").read_text()
    succeed("run", config, "--out", tmp_path / "local")
    assert len(untimed_runs(out)) == 30 and untimed_runs(out) == untimed_runs(tmp_path / "local")
    assert "Nothing to submit" in succeed("submit", config, "--out", out).stderr


def test_a_sample_goes_to_slurm_and_more_points_send_only_the_new_runs(tmp_path):
    config = write_config(tmp_path, SMALL + "sample: {points: 2, ranges: {delta: [8, 128, log], cd: [2, 32]}}")
    for points in (2, 4):
        done = succeed("submit", config, "--out", tmp_path, "--points", points, "--tasks", 1, "--wait")
        assert "Submitted 32 runs" in done.stdout
    assert {row["points"] for row in read_rows(tmp_path / "sensitivity.csv")} == {"4"}


def test_after_scancel_a_second_submit_does_only_the_rest(tmp_path):
    config = write_config(tmp_path, "instances: [mixed-100]\nseeds: 12\nset: {customers: 20, time_limit: 0.7}")
    out = tmp_path / "out"
    job = array_of(succeed("submit", config, "--out", out, "--tasks", 2, "--at-once", 1))
    again = succeed("submit", config, "--out", out)
    assert f"Job {job} is still in the queue" in again.stderr and "Submitted" not in again.stdout
    wait_for(lambda: stored(out))
    assert (status(out)["tasks_running"], status(out)["tasks_queued"]) == (1, 1)
    subprocess.run(["scancel", job], check=True)
    wait_for(lambda: (out / "report.html").exists())  # the report job follows a cancelled array too
    finished = stored(out)
    assert 0 < len(finished) == len(read_rows(out / "runs.csv")) < 12
    assert str(out / "slurm" / "1" / "task-0.log") in command("status", out).stdout
    done = succeed("submit", config, "--out", out, "--wait", "--tasks", 1, "--cores", 2)
    assert f"Submitted {12 - status_done(finished)} runs" in done.stdout
    assert "cores 2" in (out / "slurm" / "2" / "task-0.log").read_text()
    assert stored(out).items() > finished.items() and status(out)["done"] == 12


def status_done(records):
    """A worker that is told to end just before its task is may leave an error, which is run again."""
    return sum(1 for _, content in records.values() if json.loads(content)["status"] != "error")


def test_a_wrong_partition_is_a_failure_in_slurms_words(tmp_path):
    done = command("submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--partition", "nowhere")
    assert done.returncode == 2 and "invalid partition specified: nowhere" in done.stderr
    assert "Submitted" not in done.stdout and status(tmp_path)["tasks_queued"] == 0


def test_a_task_that_fails_is_a_failure_with_its_log(tmp_path):
    config = write_config(tmp_path, SMALL)
    done = command("submit", config, "--out", tmp_path, "--wait", "--tasks", 1, "--setup", "no-such-module load")
    log = tmp_path / "slurm" / "1" / "task-0.log"
    assert done.returncode == 1 and "4 missing" in done.stdout and str(log) in done.stderr
    assert "no-such-module: command not found" in log.read_text()


def test_a_script_that_a_person_submits_is_found_in_the_queue(tmp_path):
    succeed("submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--dry-run")
    sbatch = ["sbatch", "--parsable", "--hold", tmp_path / "slurm" / "1" / "array.sh"]
    job = subprocess.check_output(sbatch, text=True).strip()
    assert f"Slurm job {job}: tasks running 0, queued 4 (JobHeldUser)" in succeed("status", tmp_path).stdout
    subprocess.run(["scancel", job], check=True)


@pytest.fixture
def brief_partition():
    subprocess.run(["scontrol", "create", "PartitionName=brief", "Nodes=ALL", "MaxTime=5"], check=True)
    yield
    subprocess.run(["scancel", "--partition=brief"], check=True)
    wait_for(lambda: subprocess.run(["scontrol", "delete", "PartitionName=brief"]).returncode == 0)


def test_flags_beat_variables_and_jobs_fit_their_partition(tmp_path, monkeypatch, brief_partition):
    for name, value in {
        "PARTITION": "main",
        "TIMELIMIT": "99",
        "WAIT": "1",
        "ARRAY_INX": "0-1",
        "ACCOUNT": "lab",
    }.items():
        monkeypatch.setenv(f"SBATCH_{name}", value)
    arguments = ["submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--partition", "brief", "--sbatch=--hold"]
    assert "partition brief allows 00:05:00" in command(*arguments, "--time", 6).stderr
    assert "that is what it asks for" in succeed(*arguments).stderr
    jobs = subprocess.check_output(["squeue", "--noheader", "--partition=brief", "--format=%l %a %K"], text=True)
    assert sorted(jobs.splitlines()) == ["5:00 lab 0-3", "5:00 lab N/A"]


def test_waiting_ends_when_the_tasks_can_never_start(tmp_path, brief_partition):
    too_long = ["--partition", "brief", "--time", 7, "--sbatch=--qos=normal"]  # which might have lifted the limit
    done = command("submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--wait", *too_long)
    assert done.returncode == 2 and "more time than the site allows" in done.stderr


HELD_UP = """
import time
from pathlib import Path

from crowdship_cli import Plan, Truck


def solve(problem, monitor, gate):
    begun = Path(gate).with_name("begun")
    while begun.exists() and Path(gate).exists():
        time.sleep(0.1)
    begun.touch()
    return Plan([Truck([[customer]]) for customer in range(1, problem.customers + 1)], couriers=[])
"""


@pytest.fixture
def held_up(tmp_path):
    """The arguments to submit a user's own method, whose second run lasts for as long as the file `gate` does."""
    (tmp_path / "own.py").write_text(HELD_UP)
    (tmp_path / "gate").touch()
    method = f"{{method: 'own.py:solve', options: {{gate: '{tmp_path / 'gate'}'}}}}"
    text = f"instances: [mixed-100]\nseeds: 3\nmethods: [{method}]\nset: {{customers: 8}}"
    (tmp_path / "sent-from").mkdir()
    (tmp_path / "sent-from" / "random.py").write_text("raise SystemExit('not the random module of Python')")
    yield ["submit", write_config(tmp_path, text), "--out", tmp_path / "out", "--tasks", 1]
    (tmp_path / "gate").unlink(missing_ok=True)


def test_a_task_that_runs_out_of_time_loses_only_the_run_that_it_was_in(tmp_path, held_up):
    out = tmp_path / "out"
    job = array_of(succeed(*held_up))
    finished = wait_for(lambda: stored(out))
    subprocess.run(["scontrol", "update", f"JobId={job}", "EndTime=now+1"], check=True)
    wait_for(lambda: (out / "report.html").exists())
    log = out / "slurm" / "1" / "task-0.log"
    assert "DUE TO TIME LIMIT" in log.read_text() and "Traceback" not in log.read_text()
    assert str(log) in command("status", out).stdout
    assert (status(out)["done"], status(out)["failed"], status(out)["missing"]) == (1, 0, 2)
    (tmp_path / "gate").unlink()
    assert "Submitted 2 runs" in succeed(*held_up, "--wait").stdout
    assert stored(out).items() > finished.items() and status(out)["done"] == 3


def test_a_requeued_task_goes_on_from_the_copy_of_the_users_method_and_the_report_waits(tmp_path, held_up):
    out = tmp_path / "out"
    job = array_of(succeed(*held_up, "--setup", f"cd {tmp_path / 'sent-from'}"))
    (tmp_path / "own.py").unlink()
    finished = wait_for(lambda: stored(out))
    subprocess.run(["scontrol", "requeue", job], check=True)
    wait_for(lambda: "BeginTime" in command("status", out).stdout)
    # Slurm holds a requeued job for two minutes, which the test cuts short. But a start within the second of the
    # requeue would be refused as a revoked credential, and the task would fail.
    time.sleep(2)
    assert status(out)["tasks_queued"] == 1 and stored(out) == finished
    assert not (out / "slurm" / "1" / "report.log").exists()
    (tmp_path / "gate").unlink()
    subprocess.run(["scontrol", "update", f"JobId={job}", "StartTime=now"], check=True)
    wait_for(lambda: (out / "report.html").exists())
    assert "3 of 3 runs done" in (out / "report.md").read_text()
    assert stored(out).items() > finished.items()
    assert [run["status"] for run in read_rows(out / "runs.csv")] == ["feasible"] * 3
    assert (out / "slurm" / "1" / "task-0.log").read_text().count("cores 1") == 2
