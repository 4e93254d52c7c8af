"""The lower bound's inner loops as machine code."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np

from ....host.compile_cache import MachineCode
from ....problem.instance import Instance
from ....problem.problem import build_problem
from ....problem.settings import Settings
from ..model.building import build_network
from ..trips import endings, labelling
from ..trips.pricing import Pricer
from ..trips.relaxation import relax
from . import interior


class Code(NamedTuple):
    """The compiled functions that Python calls."""

    fill_wages: Callable[..., None]
    fill_endings: Callable[..., None]
    make_labels: Callable[..., None]
    fill_normal: Callable[..., None]


def _build(cache: bool) -> Code:
    """Prices a problem of two customers, which calls each function with the types that every problem has."""
    jit: Any = numba.njit(cache=cache, **endings.OPTIONS)
    functions: tuple[Any, ...] = endings.fill_wages, endings.fill_endings, labelling.make_labels, interior.fill_normal
    code = Code(*(jit(function.py_func) for function in functions))
    ones = np.ones(3)
    instance = Instance(
        name="", labels=("0", "1", "2"), distances=1 - np.eye(3), demand=ones, ready=ones, due=99 * ones, service=ones
    )
    relaxation = relax(build_network(build_problem(instance, Settings())))
    prices = endings.Prices(
        leg=np.full((3, 3), np.inf),
        parcel=np.zeros((3, 3)),
        parcels=np.zeros((3, 1), np.int64),
        truck=np.zeros(len(relaxation.cell_starts)),
        couriers=np.ones((len(relaxation.period_starts), 1)),
        least=ones[:1],
        further=1.0,
        triples=np.zeros(3, np.int64),
        penalties=ones,
    )
    pricer = Pricer(relaxation, code)
    pricer.set_prices(prices)
    pricer.search(width=1, most=1)
    code.fill_normal(np.arange(2), np.arange(1), ones, ones[:1], np.zeros((1, 1)))
    return code


LABELLING = MachineCode(
    subject="the lower bound",
    seconds=30,
    sources=[*sorted(Path(labelling.__file__).parent.glob("*.py")), Path(interior.__file__)],
    build=_build,
)
