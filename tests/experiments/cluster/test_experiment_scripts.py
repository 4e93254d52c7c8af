"""What `submit` prepares. Slurm is hidden from these tests."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from experiment_helpers import SMALL, frozen, stored, succeed, write_config
from helpers import ROOT, command, hide_slurm

from crowdship_cli.experiments.cluster import slurm
from crowdship_cli.experiments.cluster.batches import pack
from crowdship_cli.experiments.config.grid import distinct_runs

BASH = shutil.which("bash")


@pytest.fixture(autouse=True)
def no_slurm(monkeypatch, tmp_path):
    hide_slurm(monkeypatch, tmp_path)


def test_without_sbatch_nothing_is_written(tmp_path):
    done = command("submit", write_config(tmp_path, SMALL), "--out", tmp_path / "out")
    assert done.returncode == 2 and "sbatch: command not found" in done.stderr
    assert not (tmp_path / "out").exists()


def test_flags_beat_the_cluster_block(tmp_path):
    block = "cluster: {partition: long, account: lab, time: 8:30:00, memory: 2G, cores: 2, at_once: 3, "
    config = write_config(tmp_path, SMALL + block + "setup: module load python, options: [--qos low, '--comment=a b']}")
    lines = succeed("submit", config, "--out", tmp_path, "--dry-run", "--partition", "short").stdout.splitlines()
    wanted = "--partition=short --account=lab --time=8:30:00 --mem=2G --cpus-per-task=2 --array=0-1%3 --qos=low"
    assert {f"#SBATCH {option}" for option in [*wanted.split(), "--comment='a b'"]} <= set(lines)
    assert "module load python" in lines


def test_the_time_follows_from_the_budgets(tmp_path):
    # Two runs in each task, of 1.2 x 3600 + 16 s each, are 144.5 minutes. Ten are added for starting up.
    config = write_config(tmp_path, "instances: [mixed-100]\nseeds: 4\nset: {time_limit: 3600}")
    assert "--time=02:35:00\n" in succeed("submit", config, "--out", tmp_path, "--dry-run", "--tasks", 2).stdout


def test_runs_are_packed_evenly_within_the_sites_limit(tmp_path):
    text = "instances: [mixed-100]\nseeds: 12\nsweep: {time_limit: [1, 1000]}"
    runs = distinct_runs(frozen(tmp_path, text).cells)
    tasks = pack(runs, cores=1, most_tasks=None, array_size=4)
    assert [sum(run.cell.settings.time_limit for run in task) for task in tasks] == [3003] * 4
    assert {run.id for task in tasks for run in task} == {run.id for run in runs}


@pytest.mark.skipif(not BASH, reason="needs bash")
@pytest.mark.slow
def test_the_script_runs_from_the_frozen_copies_and_keeps_names_as_text(tmp_path):
    config = write_config(tmp_path, SMALL + 'name: "a\\n$(touch hit) `touch hit`"')
    out = tmp_path / """it's "50%a" $(touch hit) #1"""
    script = succeed("submit", config, "--out", out, "--dry-run", "--tasks", 1).stdout
    assert re.search(r"^#SBATCH --job-name=[\w-]+$", script, re.MULTILINE)
    config.unlink()
    (tmp_path / "random.py").write_text("raise SystemExit('a namesake in the folder that the job was sent from')")
    subprocess.run([BASH, "-c", script], cwd=tmp_path, env={**os.environ, "SLURM_ARRAY_TASK_ID": "0"}, check=True)
    assert len(stored(out)) == 4 and not (tmp_path / "hit").exists()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--out", "a\nb"], "cannot carry a line break"),
        (["--partition", "a\nrm x"], "cannot carry a line break"),
        (["--redo", "ialns"], "cannot go with --dry-run"),
        (["--time", "2h"], "time: must be minutes"),
        (["--memory", "lots"], "memory: must be a size"),
        (["--sbatch", "qos=low"], "must have the form --name=value"),
        (["--sbatch=--array=1-9"], "sets this option of sbatch itself"),
        (["--cores", "1", "--threads", "2"], "too small for a run with 2 threads"),
    ],
)
def test_what_a_script_cannot_carry_is_refused(tmp_path, monkeypatch, arguments, complaint):
    monkeypatch.chdir(tmp_path)
    done = command("submit", write_config(tmp_path, SMALL), "--dry-run", *arguments)
    assert done.returncode == 2 and complaint in done.stderr


def test_a_task_finds_a_checkout_that_is_not_installed(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT), *sys.path])
    script = succeed("submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--dry-run").stdout
    assert re.search(rf"^export PYTHONPATH='?{re.escape(str(ROOT))}", script, re.MULTILINE)


def test_slurms_ways_to_write_a_time():
    times = ["90", "90:01", "1:30:00", "1-2", "1-2:03", "1-2:03:04", "0", "infinite"]
    assert list(map(slurm.minutes, times)) == [90, 91, 90, 1560, 1563, 1564, float("inf"), float("inf")]


@pytest.fixture
def calls(monkeypatch):
    """Stands in for a site with two clusters, which the throwaway Slurm cannot be, and lists what it is asked."""
    asked = []
    answers = {"sbatch": "7;b\n", "sinfo": "CLUSTER: a\nshort*|5:00\nCLUSTER: b\nshort*|12:00\nlong|infinite\n"}
    monkeypatch.setattr(slurm, "_call", lambda *words, **_: asked.append(words) or answers.get(words[0], ""))
    monkeypatch.setattr(slurm, "require", lambda: None)
    return asked


def test_the_report_follows_the_array_to_its_cluster(tmp_path, calls, monkeypatch):
    succeed("submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--sbatch=--clusters=a,b")
    array, report = ([word for word in words if "--clusters" in word] for words in calls if words[0] == "sbatch")
    assert (array[-1], report[-1]) == ("--clusters=a,b", "--clusters=b")
    monkeypatch.delattr(os, "getuid", raising=False)  # as on Windows
    assert "Slurm has no task" in succeed("status", tmp_path).stdout and "--clusters=b" in calls[-1]


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["--time", "13"], 2, "partition short allows 00:12:00, so a job of 13 would never start"),
        (["--sbatch=-t 1-0"], 2, "would never start"),
        (["--time-limit", "720"], 2, "too short for a run of 720 s"),
        (["--time-limit", "300", "--iterations", "1e9"], 0, "#SBATCH --time=00:12:00"),
        (["--time", "13", "--partition", "short,long"], 0, "#SBATCH --time=13"),
        (["--time", "13", "--sbatch=--qos=long"], 0, "#SBATCH --time=13"),
    ],
)
def test_no_job_asks_for_more_than_its_partition_allows(tmp_path, calls, arguments, code, words):
    done = command("submit", write_config(tmp_path, SMALL), "--out", tmp_path, "--dry-run", *arguments)
    assert done.returncode == code and words in done.stdout + done.stderr


def test_redo_sends_one_methods_runs_again(tmp_path, calls):
    arguments = [write_config(tmp_path, SMALL), "--out", tmp_path / "out", "--seeds", 1, "--method", "ialns"]
    arguments += ["--method", "sa", "--outer-loops", 5]
    succeed("submit", *arguments, "--tasks", 1)
    succeed("task", tmp_path / "out" / "slurm" / "1", 0)
    assert len(stored(tmp_path / "out")) == 4
    assert "Submitted 2 runs" in succeed("submit", *arguments, "--redo", "sa").stdout
