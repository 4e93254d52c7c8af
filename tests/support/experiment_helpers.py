"""Tools for the tests of experiments."""

import csv
import subprocess
import sys
import time
from pathlib import Path

from helpers import command

from crowdship_cli.experiments.config.freeze import freeze
from crowdship_cli.experiments.config.parser import read_config

SMALL = "instances: [mixed-100, random-100]\nseeds: 2\nset: {customers: 8, iterations: 100}\n"


def succeed(*arguments):
    done = command(*arguments)
    assert done.returncode == 0, done.stderr
    return done


def start(*arguments):
    """The command as a process of its own."""
    return subprocess.Popen(
        [sys.executable, "-m", "crowdship_cli", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def write_config(folder, text, name="trial.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def frozen(folder, text, **more):
    return freeze(read_config(write_config(folder, text)), folder, **more)


def read_rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def untimed_runs(folder):
    return [{**row, "seconds": None, "history": None} for row in read_rows(folder / "runs.csv")]


def stored(folder):
    """What tells each record from one that is written later."""
    return {path.name: (path.stat().st_mtime_ns, path.read_bytes()) for path in folder.glob("records/[!.]*.json")}


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return found


def children(pid):
    return [int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False
