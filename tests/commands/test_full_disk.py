"""An output of several files is replaced all together or not at all, whichever write or rename fails."""

import errno
import os
import subprocess
import sys
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest
from file_samples import parse
from helpers import ROOT, command
from plan_samples import ORDERS, checked, town

import crowdship_cli as crowdship
from crowdship_cli.files.disk.writing import all_or_nothing, remove_file, write_atomic


def _contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def _failing(patch, method, number, folder):
    """Let the call with this number, among those for files in `folder`, find the disk full."""
    real, calls = getattr(Path, method), count()

    def stand_in(path, *arguments):
        if path.is_relative_to(folder) and next(calls) == number:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real(path, *arguments)

    patch.setattr(Path, method, stand_in)


def _export(folder, tiny):
    crowdship.save(checked(parse(ORDERS)), folder)
    return lambda: crowdship.save(town(), folder), 5


def _new_folder(folder, tiny):
    return lambda: crowdship.save(town(), folder / "new" / "day"), 5


def _instance(folder, tiny):
    crowdship.save(replace(tiny, rounding="floor"), folder / "day.csv")
    return lambda: crowdship.save(replace(tiny, rounding="ceil", capacity=7), folder / "day.csv"), 2


def _fit(folder, tiny):
    for name in ("crowd.yaml", "crowd-pools.csv"):
        (folder / name).write_text("old")
    fit = crowdship.fit("city-60-log", delta=80, pool_spread=0.2)
    return lambda: crowdship.save(fit, folder / "crowd.yaml"), 2


@pytest.mark.filterwarnings("ignore:A table cannot hold")
@pytest.mark.parametrize("method", ["write_bytes", "replace"])
@pytest.mark.parametrize("output", [_export, _new_folder, _instance, _fit])
def test_a_failure_at_any_file_leaves_all_as_it_was(output, method, tmp_path, tiny):
    write, files = output(tmp_path, tiny)
    before = _contents(tmp_path)
    for number in range(files):
        with pytest.MonkeyPatch.context() as patch, pytest.raises(crowdship.InputError, match="No space left"):
            _failing(patch, method, number, tmp_path)
            write()
        assert _contents(tmp_path) == before
    write()
    assert sum(bool(content) and content != before.get(path) for path, content in _contents(tmp_path).items()) == files
    assert not list(tmp_path.rglob(".*"))


@pytest.mark.slow
def test_a_report_whose_last_file_fails_leaves_the_earlier_report(tmp_path, monkeypatch):
    (tmp_path / "study.yaml").write_text(f"instances: {ROOT}/tests/files/samples/day.csv\nseeds: 1\niterations: 50\n")
    assert command("run", tmp_path / "study.yaml", "--out", tmp_path / "out", "--jobs", 1).returncode == 0
    for name in ("runs.csv", "summary.csv", "report.md", "effects.csv"):
        (tmp_path / "out" / name).write_text("old")
    before, real = _contents(tmp_path), Path.write_bytes

    def write_bytes(path, content):
        if path.suffix == ".html":
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    assert "report.html: cannot be written" in command("report", tmp_path / "out").stderr
    assert _contents(tmp_path) == before


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files by ulimit")
def test_a_workbook_that_finds_no_room_gives_one_line_and_no_traceback(tmp_path):
    day, plan = (ROOT / "tests/files/samples" / name for name in ("day.csv", "plan-format-1.json"))
    words = [sys.executable, "-m", "crowdship_cli", "plot", day, plan, "--export", "plan.xlsx"]
    done = subprocess.run(
        ["sh", "-c", 'ulimit -f 1; "$@"', "-", *words], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert done.returncode == 2 and done.stderr.endswith("Error: plan.xlsx: cannot be written: File too large\n")
    assert "Traceback" not in done.stderr and not list(tmp_path.iterdir())


def test_changes_are_undone_on_a_disk_without_hard_links(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    for name in "abc":
        (tmp_path / name).write_text("old")
    before = _contents(tmp_path)
    monkeypatch.setattr(os, "link", refuse)
    _failing(monkeypatch, "replace", 1, tmp_path)
    with pytest.raises(crowdship.InputError), all_or_nothing():
        remove_file(tmp_path / "a")
        write_atomic(tmp_path / "b", "new")
        write_atomic(tmp_path / "c", "new")
    assert _contents(tmp_path) == before
