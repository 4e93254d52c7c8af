"""The natural sizes of a problem's quantities. Temperatures and penalties derive from them, whatever the user's units."""

from dataclasses import dataclass

import numpy as np

from ..problem.problem import Problem

_NEIGHBOUR = 5


@dataclass(frozen=True)
class Units:
    money: float
    """What one customer adds to a plan's cost."""
    minutes: float
    """What one customer adds to a truck's day."""
    load: float


def first_guess(problem: Problem) -> Units:
    """From the instance alone: a hop is the way to a customer's fifth-nearest neighbour."""
    rank = min(_NEIGHBOUR, problem.customers)
    hop, drive = (float(np.partition(matrix, rank)[:, rank].mean()) for matrix in (problem.distance, problem.drive))
    settings = problem.settings
    return Units(
        money=hop * settings.distance_cost or settings.crowd * settings.delta or settings.fixed_cost or 1.0,
        minutes=drive + float(problem.service[1:].mean()) or 1.0,
        load=float(problem.demand[1:].mean()) or 1.0,
    )


KNOBS = {
    0: 12,
    1: 0.3,
    2: 0.5,
    3: 10,
    4: 1.0,
    5: 1.0,
    6: 0.5,
    7: 0.3,
    8: 6,
    9: 0.3,
    10: 0.3,
    11: 0.5,
    12: 2,
    13: 0.2,
    14: 0.5,
    15: 0.3,
    16: 0.5,
    17: 0.4,
    18: 0.05,
    19: 0.03,
    20: 24,
    21: 3,
    22: 2,
    23: 3,
    24: 0.5,
    25: 3,
    26: 0.5,
    27: 0.5,
    28: 0.1,
    29: 0.01,
}
