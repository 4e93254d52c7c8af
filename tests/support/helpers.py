"""Small tools that tests share."""

import io
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import numpy as np

from crowdship_cli.commands.app import main
from crowdship_cli.problem.instance import Instance

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def make_instance(*rows, name="tiny", **fields):
    """An instance from rows of (x, y, demand, ready, due, service), the depot first."""
    table = np.array(rows, dtype=float)
    return Instance(
        name=name,
        labels=tuple(str(number) for number in range(len(rows))),
        coordinates=table[:, :2],
        demand=table[:, 2],
        ready=table[:, 3],
        due=table[:, 4],
        service=table[:, 5],
        **fields,
    )


def crowdship(*arguments, cwd=None, env=None, timeout=300):
    """Run the command as a user would."""
    return subprocess.run(
        [sys.executable, "-m", "crowdship_cli", *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "COLUMNS": "200", **(env or {})},
        capture_output=True,
        text=True,
        timeout=timeout,
        check=False,
    )


def command(*arguments):
    """Run the command in this process, which spares it the imports and lets a test stand in for a method."""
    out, err, code = io.StringIO(), io.StringIO(), 0
    with mock.patch("sys.argv", ["crowdship", *map(str, arguments)]), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as ending:
            code = ending.code
    return SimpleNamespace(returncode=code, stdout=out.getvalue(), stderr=err.getvalue())


def hide_slurm(monkeypatch, tmp_path):
    """So that no test can reach a cluster that the user is logged in to."""
    monkeypatch.setenv("PATH", os.fspath(tmp_path / "no-commands"))
