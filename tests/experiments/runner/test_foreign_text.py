"""No text from outside, such as a Latin-1 file's name in an error, ends an experiment or damages its folder."""

import json
import os
import shutil
import sys

import pytest
from experiment_helpers import read_rows, succeed, write_config
from helpers import ROOT, command, hide_slurm

LATIN = "caf\udce9"
METHODS = r"""
from crowdship_cli import Outcome, Plan, Truck

TEXT = "caf\udce9 \ud800 \0\r\x1b[2J \U0001f69a \\udce9"

def plan(problem, monitor, **options):
    trucks = [Truck([[customer]]) for customer in range(1, problem.customers + 1)]
    return Outcome(status="feasible", plan=Plan(trucks, []), message=TEXT)

def crash(problem, monitor):
    raise OSError(TEXT * 20_000)

def none(problem, monitor):
    monitor.notice(TEXT)
    return Outcome(status="no_plan", message=TEXT)

class Mute(Exception):
    def __str__(self):
        raise ValueError

def mute(problem, monitor):
    raise Mute
"""
SMALL = ("--customers", 3, "--seeds", 1, "--jobs", 1)
any_bytes = pytest.mark.skipif(sys.platform != "linux", reason="needs file names of any bytes")


@pytest.mark.slow
def test_a_methods_message_is_stored_whatever_it_holds(tmp_path):
    (tmp_path / "m.py").write_text(METHODS)
    config = write_config(tmp_path, "instances: [mixed-100]\nmethods: [m.py:plan, m.py:crash, m.py:none, m.py:mute]")
    out = tmp_path / "out"
    done = command("run", config, "--out", out, *SMALL)
    assert done.returncode == 1 and "2 of 4 runs done (1 of them without a plan), 2 failed, 0 missing" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr
    messages = [row["message"] for row in read_rows(out / "runs.csv")]
    assert messages[0] == messages[2] == "caf� � ���[2J \U0001f69a \\udce9" and "raised Mute" in messages[3]
    shutil.rmtree(out / "records")
    assert json.loads(succeed("report", out, "--json").stdout)["failed"] == 2


@any_bytes
@pytest.mark.slow
def test_files_folders_labels_and_options_may_have_any_name(tmp_path):
    (tmp_path / f"{LATIN}.py").write_text(METHODS)
    shutil.copy(ROOT / "instances" / "mixed-100.txt", tmp_path / f"{LATIN}.txt")
    flags = ("--instance", tmp_path / f"{LATIN}.txt", "--method", tmp_path / f"{LATIN}.py:plan", *SMALL)
    for already in (0, 2):
        done = succeed("sweep", "--param", "options.k", "--values", f"{LATIN},b", "--out", tmp_path / LATIN, *flags)
        assert f"{already} of 2 runs are done already" in done.stderr and "2 of 2 runs done" in done.stdout


@any_bytes
def test_a_batch_script_keeps_the_bytes_of_its_folders_name(tmp_path, monkeypatch):
    hide_slurm(monkeypatch, tmp_path)
    succeed("submit", write_config(tmp_path, "instances: [mixed-100]"), "--out", tmp_path / LATIN, "--dry-run")
    batch = tmp_path / LATIN / "slurm" / "1"
    assert os.fsencode(batch) in (batch / "array.sh").read_bytes().splitlines()[-1]
