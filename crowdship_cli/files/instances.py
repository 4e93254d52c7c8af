"""From a path or a name to an instance."""

from pathlib import Path

import numpy as np

from ..problem.instance import Instance
from .locating import locate
from .reading import ReadOptions


def read_instance(source: str | Path, options: ReadOptions | None = None) -> Instance:
    """Read a Solomon file in its standard form, by path or by its name in CROWDSHIP_INSTANCES."""
    path = locate(source)
    rows = np.loadtxt(path, skiprows=9)
    return Instance(
        name=path.stem,
        labels=tuple(f"{label:g}" for label in rows[:, 0]),
        coordinates=rows[:, 1:3],
        demand=rows[:, 3],
        ready=rows[:, 4],
        due=rows[:, 5],
        service=rows[:, 6],
        capacity=float(path.read_text().splitlines()[4].split()[1]),
    )
