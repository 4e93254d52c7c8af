"""The labelling as machine code."""

from pathlib import Path
from typing import Any

import numba
import numpy as np

from ....host.machine_code import MachineCode
from ....problem.instance import Instance
from ....problem.problem import build_problem
from ....problem.settings import Settings
from ..model.building import build_network
from . import labelling
from .pricing import Labelling, Pricer
from .relaxation import TIME_STEPS, relax


def _build(cache: bool) -> Labelling:
    """Prices a problem of two customers, which calls each function with the types that every problem has."""
    jit: Any = numba.njit(cache=cache, **labelling.OPTIONS)
    code = Labelling(*(jit(getattr(labelling, name).py_func) for name in Labelling._fields))
    ones = np.ones(3)
    instance = Instance(
        name="", labels=("0", "1", "2"), distances=1 - np.eye(3), demand=ones, ready=ones, due=99 * ones, service=ones
    )
    relaxation = relax(build_network(build_problem(instance, Settings())))
    Pricer(relaxation, code).offer(labelling.Prices(-np.ones((3, 3)), 2 * ones, np.zeros(TIME_STEPS + 1)), width=1)
    return code


LABELLING = MachineCode(
    subject="the lower bound",
    seconds=10,
    entry=Path(labelling.__file__),
    sources=sorted(Path(__file__).parent.glob("*.py")),
    build=_build,
)
