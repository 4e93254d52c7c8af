"""The natural sizes of a problem's quantities. Temperatures and penalties derive from them, in any user's units."""

from dataclasses import dataclass, replace

import numpy as np

from ....problem.problem import Problem

_HOP_RANK = 5
_MOST_HOPS = 1.5


@dataclass(frozen=True)
class Scales:
    money: float
    """What one customer adds to a plan's cost."""
    minutes: float
    """What one customer adds to a truck's day."""
    load: float


def first_guess(problem: Problem) -> Scales:
    """The scales as the instance alone suggests them."""
    settings, types, customers = problem.settings, problem.truck_types, problem.customer_places
    distance_cost, hourly_cost, pace, fixed_cost = np.mean(
        [(t.distance_cost, t.hourly_cost, t.pace, t.fixed_cost) for t in types], axis=0
    ).tolist()
    minutes = pace * _hop(problem.drive_on_roads) + float(problem.service[customers].mean())
    hop_cost = _hop(problem.distance) * distance_cost + minutes * hourly_cost / 60
    return Scales(
        money=hop_cost or settings.crowd * settings.delta or fixed_cost or 1.0,
        minutes=minutes or 1.0,
        load=float((problem.demand + problem.collect)[customers].mean()) or 1.0,
    )


def refined(guess: Scales, customers: int, travel: float, wages: float) -> Scales:
    """The scales by a fair plan's costs. Long drives to a depot do not count, since no small change saves them."""
    money = min(travel / customers, _MOST_HOPS * guess.money) + wages / customers
    return replace(guess, money=money or guess.money)


def _hop(matrix: np.ndarray) -> float:
    """The mean way from a place to its fifth-nearest neighbour."""
    rank = min(_HOP_RANK, len(matrix) - 1)
    return float(np.mean([np.partition(row, rank)[rank] for row in matrix]))
