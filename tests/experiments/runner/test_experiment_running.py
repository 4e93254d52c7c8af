"""Running an experiment: nothing is lost, nothing is repeated, and the way in which it is run changes nothing."""

import errno
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from experiment_helpers import (
    SMALL,
    children,
    frozen,
    is_running,
    read_rows,
    start,
    stored,
    succeed,
    untimed_runs,
    wait_for,
    write_config,
)
from helpers import ROOT, command

from crowdship_cli.commands.actions import experiments as actions
from crowdship_cli.experiments.config.grid import distinct_runs
from crowdship_cli.experiments.runner import durations
from crowdship_cli.experiments.runner.execution import shard_of
from crowdship_cli.experiments.runner.processes import Workers
from crowdship_cli.methods import solve as solver

LONGER = "instances: [mixed-100, random-100]\nseeds: 6\nset: {customers: 30, iterations: 3000}\nsweep: {delta: [8, 80]}"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs forked workers and /proc")


@pytest.fixture(autouse=True)
def no_documents(monkeypatch):
    """The figure takes longer than these tests' runs, and has tests of its own."""
    monkeypatch.setattr(actions, "write_documents", lambda *_: None)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    config = write_config(folder, LONGER)
    succeed("run", config, "--out", folder, "--jobs", 1)
    rows = untimed_runs(folder)
    assert len(rows) == 24 and {row["status"] for row in rows} == {"feasible"}
    return config, rows


@pytest.mark.slow
def test_two_jobs_give_the_same_runs_as_one(unbroken, tmp_path):
    succeed("run", unbroken[0], "--out", tmp_path, "--jobs", 2)
    assert untimed_runs(tmp_path) == unbroken[1]


@pytest.mark.slow
def test_two_shards_at_once_give_the_same_runs_and_the_last_one_reports(unbroken, tmp_path):
    shards = [start("run", unbroken[0], "--out", tmp_path, "--jobs", 1, "--shard", f"{i}/2") for i in (1, 2)]
    assert [shard.wait() for shard in shards] == [0, 0]
    assert untimed_runs(tmp_path) == unbroken[1]


def test_shards_cover_every_run_once(tmp_path):
    runs = distinct_runs(frozen(tmp_path, LONGER).cells)
    for count in (1, 5, 30):
        shares = [shard_of(runs, f"{number}/{count}") for number in range(1, count + 1)]
        assert sorted(run.id for share in shares for run in share) == [run.id for run in runs]
        assert max(map(len, shares)) - min(map(len, shares)) <= 1


@linux_only
@pytest.mark.slow
def test_killed_again_and_again_it_loses_nothing_and_leaves_no_worker(unbroken, tmp_path):
    for ending, code in ((signal.SIGKILL, -9), (signal.SIGINT, 130), (signal.SIGKILL, -9)):
        before = stored(tmp_path)
        process = start("run", unbroken[0], "--out", tmp_path, "--jobs", 2)
        wait_for(lambda before=before: len(stored(tmp_path)) > len(before))
        workers = children(process.pid)
        process.send_signal(ending)
        assert process.wait() == code
        assert workers and len(stored(tmp_path)) < 24
        wait_for(lambda workers=workers: not any(map(is_running, workers)))
        assert stored(tmp_path).items() > before.items()
    succeed("run", unbroken[0], "--out", tmp_path)
    assert untimed_runs(tmp_path) == unbroken[1]


@linux_only
@pytest.mark.slow
def test_a_solvers_own_process_dies_with_the_runner(tmp_path):
    config = write_config(tmp_path, "instances: [mixed-100]\nseeds: 1\nmethods: [{method: milp, time_limit: 100}]")
    process = start("run", config, "--out", tmp_path, "--no-warm-start")
    try:
        family = wait_for(lambda: [pid for worker in children(process.pid) for pid in children(worker)])
    finally:
        process.kill()
        process.wait()
    wait_for(lambda: not any(map(is_running, family)), seconds=30)


@pytest.mark.slow
def test_only_new_runs_are_done_and_other_folders_can_be_merged(tmp_path):
    succeed("run", write_config(tmp_path, SMALL), "--out", tmp_path / "a")
    before = stored(tmp_path / "a")
    config = write_config(tmp_path, SMALL + "sweep: {delta: [8, 80]}")
    assert "4 of 12 runs are done already" in succeed("run", config, "--out", tmp_path / "a", "--seeds", 3).stderr
    assert stored(tmp_path / "a").items() > before.items()
    merged = succeed("run", config, "--out", tmp_path / "b", "--merge", tmp_path / "a")
    assert "Took 8 runs" in merged.stderr and "8 of 8 runs are done already" in merged.stderr


def test_a_changed_instance_is_not_mistaken_for_the_old_one(tmp_path):
    config = write_config(tmp_path, "instances: [day.txt]\nseeds: 1\nset: {customers: 8, iterations: 100}")
    costs = []
    for name in ("mixed-100", "random-100"):
        shutil.copy(ROOT / "instances" / f"{name}.txt", tmp_path / "day.txt")
        succeed("run", config, "--out", tmp_path / "out")
        costs += [row["cost"] for row in read_rows(tmp_path / "out" / "runs.csv")]
    assert len(set(costs)) == len(costs) == 2
    assert "no longer asks for, which are kept but not used: 1" in succeed("status", tmp_path / "out").stderr


@linux_only
def test_a_run_that_raises_or_is_killed_is_an_error_and_is_tried_again(tmp_path, monkeypatch):
    solve = solver.solve

    def unreliable(instance, settings):
        if settings.seed == 1 and instance.name == "mixed-100":
            raise ZeroDivisionError("a fault")
        if settings.seed == 1:
            os.kill(os.getpid(), signal.SIGKILL)
        return solve(instance, settings)

    config = write_config(tmp_path, SMALL)
    with monkeypatch.context() as patch:
        patch.setattr(solver, "solve", unreliable)
        assert command("run", config, "--out", tmp_path, "--jobs", 1).returncode == 1
    rows = read_rows(tmp_path / "runs.csv")
    assert [row["status"] for row in rows] == ["error", "feasible"] * 2
    assert rows[0]["message"] == "ZeroDivisionError: a fault" and "killed by signal 9" in rows[2]["message"]
    status = command("status", tmp_path)
    assert status.returncode == 1 and "2 of 4 runs done, 2 failed, 0 missing" in status.stdout
    assert "2 of 4 runs are done already" in succeed("run", config, "--out", tmp_path).stderr
    assert json.loads(succeed("status", tmp_path, "--json").stdout)["done"] == 4


def test_an_infeasible_run_is_a_result_and_no_failure(tmp_path):
    done = succeed("run", write_config(tmp_path, SMALL), "--out", tmp_path, "--no-crowd", "--max-trucks", 0)
    assert "4 of 4 runs done (4 of them without a plan)" in done.stdout
    assert {(row["status"], row["cost"]) for row in read_rows(tmp_path / "runs.csv")} == {("infeasible", "")}


def test_a_full_disk_costs_no_finished_run(tmp_path, monkeypatch):
    write_bytes, out = Path.write_bytes, tmp_path / "out"

    def fill_up(path, content):
        if path.parent == out / "records" and stored(out):
            write_bytes(path, content[:10])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write_bytes(path, content)

    config = write_config(tmp_path, SMALL)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", fill_up)
        done = command("run", config, "--out", out, "--jobs", 1)
    assert done.returncode == 2 and "No space left on device" in done.stderr
    assert len(list((out / "records").iterdir())) == 1
    folder = re.search(r"--merge (\S+),", done.stderr)[1]
    assert "2 of 4 runs are done already" in succeed("run", config, "--out", out, "--merge", folder).stderr


def test_damaged_older_and_newer_records_are_pointed_out(tmp_path):
    config = write_config(tmp_path, SMALL)
    succeed("run", config, "--out", tmp_path)
    whole = untimed_runs(tmp_path)
    cut, copied, edited, older = sorted((tmp_path / "records").iterdir())
    cut.write_bytes(cut.read_bytes()[:200])
    shutil.copy(older, copied)
    edited.write_text(re.sub(r'"cost": (\d)', r'"cost": 1\1', edited.read_text()))
    status = succeed("status", tmp_path)
    assert "1 of 4 runs done, 0 failed, 3 missing" in status.stdout and status.stderr.count("is damaged") == 3
    succeed("run", config, "--out", tmp_path)
    assert untimed_runs(tmp_path) == whole
    older.write_text(re.sub(r'"version": "[^"]*"', '"version": "0.0.1"', older.read_text()))
    assert "version 0.0.1" in succeed("report", tmp_path).stderr
    older.write_text(older.read_text().replace('"run": {"format": 1', '"run": {"format": 2'))
    assert "has format 2" in command("run", config, "--out", tmp_path).stderr


@pytest.mark.parametrize("name", ["runs.csv", "experiment.yaml", "report.md", "figure.png", "records"])
def test_what_belongs_to_something_else_is_not_overwritten(tmp_path, name):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / name).write_text(SMALL)
    done = command("run", write_config(tmp_path, SMALL), "--out", tmp_path / "out")
    assert done.returncode == 2 and "choose another --out" in done.stderr
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == [SMALL]


def test_another_experiments_folder_is_refused(tmp_path):
    succeed("run", write_config(tmp_path, SMALL), "--out", tmp_path)
    done = command("run", write_config(tmp_path, SMALL, "other.yaml"), "--out", tmp_path)
    assert done.returncode == 2 and "holds the experiment trial, not other" in done.stderr


@pytest.mark.slow
def test_a_sweep_is_saved_as_a_config_that_gives_the_same_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = ["sweep", "--param", "wl", "--seeds", 1, "--customers", 6, "--iterations", 50]
    assert "15 runs to do" in succeed(*arguments, "--dry-run").stdout and not list(tmp_path.iterdir())
    assert "Pearson" not in succeed(*arguments, "--no-crowd").stdout  # no couriers, so no correlation
    folder = tmp_path / "runs" / "sweep-window_extension"
    values = [row["window_extension"] for row in read_rows(folder / "summary.csv")]
    assert values == ["0.5", "0.8", "1.1", "1.4", "1.7"] * 3
    succeed("run", folder / "experiment.yaml", "--out", "again")
    assert untimed_runs(tmp_path / "again") == untimed_runs(folder)
    assert "15 of 15 runs are done already" in succeed("run", folder).stderr


def test_the_best_plan_passes_check_even_with_files_that_are_gone(tmp_path):
    (tmp_path / "day.csv").write_text("id,x,y,kg\nhub,0,0,0\na,3,4,5\nb,6,8,5\n")
    (tmp_path / "km.csv").write_text(",hub,a,b\nhub,0,7,9\na,7,0,3\nb,9,3,0\n")
    entry = "{instance: day.csv, column: {demand: kg}, depot: hub, distance_file: km.csv}"
    succeed("run", write_config(tmp_path, f"instances: [{entry}]\nset: {{crowd: no}}"), "--out", tmp_path / "out")
    (tmp_path / "km.csv").unlink()
    best = tmp_path / "out" / "best" / "day.json"
    assert json.loads(best.read_text())["cost"]["total"] == 519 + 4 * (7 + 3 + 9)
    assert "feasible" in succeed("check", tmp_path / "day.csv", best).stdout
    for name in ("best/day.json", "runs.csv", "summary.csv", "experiment.yaml"):
        assert str(tmp_path) not in (tmp_path / "out" / name).read_text()


def test_a_run_takes_as_many_cores_as_it_has_threads(tmp_path):
    single, double = (cell.runs[0] for cell in frozen(tmp_path, SMALL + "sweep: {threads: [1, 2]}").cells[:2])
    pool = Workers(tmp_path, cores=2)
    pool.busy = {"a worker": single}
    assert pool.has_room_for(single) and not pool.has_room_for(double)
    assert Workers(tmp_path, cores=1).has_room_for(double)


@linux_only
def test_the_default_cores_are_those_that_the_process_may_use(monkeypatch):
    code = "import os, crowdship_cli.experiments.runner.durations as b"
    code += "; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])"
    assert subprocess.check_output([sys.executable, "-c", f"{code}; print(b.usable_cores())"]) == b"1\n"
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    assert durations.usable_cores() == 1
