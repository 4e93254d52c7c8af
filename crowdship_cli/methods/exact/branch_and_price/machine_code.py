"""The inner loops of pricing and of the interior-point method, compiled once and cached."""

from pathlib import Path
from typing import Any

import numba
import numpy as np

from ....host.compile_cache import MachineCode
from ....problem.building.build import build_problem
from ....problem.instance import Instance
from ....problem.settings import Settings
from ..model.preprocessing import build_network
from ..pricing import completion_bounds, labelling
from ..pricing.pricer import Code, Pricer
from ..pricing.relaxation import relax
from . import interior_point


def _build(cache: bool) -> Code:
    """Prices a problem of two customers, which calls each function with the types that every problem has."""
    jit: Any = numba.njit(cache=cache, **completion_bounds.OPTIONS)
    pricing = completion_bounds.fill_wages, completion_bounds.fill_completion_bounds, labelling.make_labels
    functions: tuple[Any, ...] = (*pricing, interior_point.fill_normal)
    code = Code(*(jit(function.py_func) for function in functions))
    ones = np.ones(3)
    instance = Instance(
        name="", labels=("0", "1", "2"), distances=1 - np.eye(3), demand=ones, ready=ones, due=99 * ones, service=ones
    )
    relaxation = relax(build_network(build_problem(instance, Settings())))
    prices = completion_bounds.Prices(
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
    sources=[*sorted(Path(labelling.__file__).parent.glob("*.py")), Path(interior_point.__file__)],
    build=_build,
)
