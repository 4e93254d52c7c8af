"""Earlier studies, other folders' runs, pauses, a second Ctrl-C, and what differs on Windows."""

import json
import multiprocessing
import ntpath
import os
import shutil
import signal
import sys
import time
from multiprocessing import connection
from types import SimpleNamespace

import pytest
from experiment_helpers import read_rows, start, succeed, wait_for, write_config
from helpers import ROOT, command

import crowdship_cli as crowdship
from crowdship_cli.commands.actions import experiments as actions
from crowdship_cli.experiments.runner import processes, worker
from crowdship_cli.experiments.store.folder import Folder
from crowdship_cli.files import plans
from crowdship_cli.files.draft.options import ReadOptions
from crowdship_cli.host import clock
from crowdship_cli.methods.outside.finding import lent
from crowdship_cli.methods.search.budget import Budget

SMALL = "instances: mixed-100\nseeds: 1\ncustomers: 6\niterations: 50\n"
DEAF = """
import contextlib, time

def solve(problem, monitor):
    while True:
        with contextlib.suppress(BaseException):
            open("begun", "w").close()
            time.sleep(1)
"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="sends signals")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(actions, "write_documents", lambda *_: None)


@pytest.fixture
def pause(monkeypatch):
    """Makes the time of day jump while the processor's time does not, which is all that a pause shows of itself."""
    jumps = []
    timers = SimpleNamespace(perf_counter=lambda: time.perf_counter() + sum(jumps), process_time=time.process_time)
    monkeypatch.setattr(clock, "time", timers)
    monkeypatch.setattr(clock, "_CLOCK", clock._Clock())
    return jumps.append


@pytest.mark.slow
def test_a_study_that_would_lose_rows_is_kept_whole(tmp_path):
    config = write_config(tmp_path, SMALL + "sweep: {delta: [8, 16]}")
    succeed("run", config, "--out", "out")
    assert "earlier" not in succeed("run", config, "--out", "out", "--seeds", 2).stderr
    before = {name: (tmp_path / "out" / name).read_bytes() for name in ("experiment.yaml", "runs.csv", "summary.csv")}
    assert "would go to" in succeed("run", config, "--out", "out", "--delta", 64, "--dry-run").stderr
    assert f"kept in out{os.sep}earlier{os.sep}1" in succeed("run", config, "--out", "out", "--delta", 64).stderr
    assert {name: (tmp_path / "out/earlier/1" / name).read_bytes() for name in before} == before
    assert [row["delta"] for row in read_rows("out/runs.csv")] == ["64"]
    assert "4 of 4 runs are done already" in succeed("run", "out/earlier/1").stderr


@pytest.mark.slow
def test_a_merge_says_why_it_left_runs_and_its_advice_works(tmp_path):
    config = write_config(tmp_path, SMALL)
    for name, flags in {"a": (), "b": ("--seeds", "2-3"), "c": ("--delta", 5)}.items():
        succeed("run", config, "--out", name, *flags)
    told = succeed("report", "a", "--merge", "b", "--merge", "c").stderr
    assert (
        "other seeds (2,3), which `crowdship run a --seeds 1-3 --merge b` takes" in told and "differ in delta" in told
    )
    assert "3 of 3 runs are done already" in succeed("run", "a", "--seeds", "1-3", "--merge", "b").stderr


def test_the_search_is_not_charged_for_a_pause(pause):
    with clock.watching():
        budget = Budget(None, 500, crowdship.Monitor())
        pause(1000)
        assert not budget.over and clock.paused() >= 999


def test_a_run_that_lost_its_time_to_a_pause_is_repeated(tiny, pause):
    attempts = []

    def own_clock(problem, monitor):
        attempts.append(pause(100) if len(attempts) < pauses else None)
        return crowdship.Plan([crowdship.Truck([[customer]]) for customer in (1, 2, 3, 4)], [])

    with lent(own_clock) as name:
        settings, pauses = crowdship.prepare(tiny, method=name, time_limit=100).settings, 1
        assert worker._solve_unsuspended(tiny, settings).lost_seconds == 0 and len(attempts) == 2
        pauses = 99
        with pytest.raises(crowdship.MethodError, match="suspended in each of 3 attempts"):
            worker._solve_unsuspended(tiny, settings)
        with pytest.warns(UserWarning, match="suspended"):
            crowdship.solve(tiny, method=name, time_limit=100)


@posix_only
def test_a_second_ctrl_c_ends_a_method_that_hears_nothing(tmp_path):
    (tmp_path / "deaf.py").write_text(DEAF)
    process = start("solve", "mixed-100", "--method", "deaf.py:solve")
    try:
        wait_for((tmp_path / "begun").exists)
        wait_for(lambda: process.send_signal(signal.SIGINT) or time.sleep(0.2) or process.poll() is not None)
    finally:
        process.kill()
    assert process.wait() == 130


def test_more_workers_are_awaited_than_windows_takes_at_once(monkeypatch):
    def wait(connections, seconds):
        assert len(connections) < 63
        return connection.wait(connections, seconds)

    monkeypatch.setattr(processes, "wait", wait)
    pipes = [multiprocessing.Pipe(duplex=False) for _ in range(70)]
    for number in (3, 69):
        pipes[number][1].send("done")
    assert processes._ready([ear for ear, _ in pipes]) == [pipes[3][0], pipes[69][0]]


def test_a_dead_worker_is_explained_without_the_signals_of_posix(monkeypatch):
    monkeypatch.delattr(signal, "SIGKILL", raising=False)
    monkeypatch.delattr(os, "killpg", raising=False)
    worker.kill_group(os.getpid())
    assert processes._cause_of_death(-9) == "the worker was killed by signal 9, perhaps for lack of memory"


def test_a_plan_is_saved_on_another_drive_than_its_matrix(tiny, tmp_path, monkeypatch):
    result = crowdship.solve(tiny, iterations=10)
    monkeypatch.setattr(os.path, "relpath", lambda *_: ntpath.relpath("D:/km.csv", "C:/plans"))
    plans.write_plan(result, "plan.json", ReadOptions(distance_file="km.csv"))
    monkeypatch.undo()
    assert json.loads((tmp_path / "plan.json").read_text())["reading"] == {"distance_file": str(tmp_path / "km.csv")}


@pytest.mark.parametrize("slip", [("--merge", "nowhere"), ("--redo", "nobody"), ("--shard", "3/2")])
def test_a_refused_flag_leaves_the_folder_as_it_was(tmp_path, slip):
    shutil.copytree(ROOT / "tests/experiments/format-1", tmp_path / "old")
    name = Folder(tmp_path / "old").config().name
    before = {path: path.read_bytes() for path in (tmp_path / "old").rglob("*.*")}
    config = write_config(tmp_path, f"name: {name}\ninstances: mixed-100")
    refused = command("run", config, "--out", tmp_path / "old", *slip)
    assert refused.returncode == 2 and slip[1] in refused.stderr
    assert {path: path.read_bytes() for path in (tmp_path / "old").rglob("*.*")} == before
