"""Small tools that tests share."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from crowdship_cli.problem.instance import Instance

ROOT = Path(__file__).resolve().parent.parent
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
