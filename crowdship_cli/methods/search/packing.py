"""A problem, laid out for compiled code."""

import math
from typing import Any

import numpy as np

from ...problem.instance import Floats
from ...problem.problem import Problem
from .kernel.core.layout import DAY, LEG, NEIGHBOURS, ON_TIME

_WAIT_WEIGHT = 0.05
"""In choosing neighbours, what a minute between two windows counts for, beside a minute of driving there and back."""


class PackedDay:
    """Owns the `Day` record and the arrays whose addresses it holds."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.numbers = _along_a_path(problem)
        """The problem's number for each of the search's customers."""
        self._outbound = _legs(problem, self.numbers)
        symmetric = np.array_equal(self._outbound, self._outbound.T)
        self._inbound = self._outbound if symmetric else self._outbound.T.copy()
        self._prices, first_price = _prices(problem)

        self.record: Any = np.zeros(1, DAY)[0]
        for field, value in _scalars(problem).items():
            self.record[field] = value
        self.record["outbound"] = self._outbound.ctypes.data
        self.record["inbound"] = self._inbound.ctypes.data
        self.record["prices"] = self._prices.ctypes.data
        self.record["first_price"][: problem.periods] = first_price
        self.first_prices = self._prices[first_price]
        self.record["lowest_price"] = self.first_prices.min()
        customers = self.record["customers"][: problem.customers + 1]
        _describe_customers(problem, customers)
        _renumber(customers, self.numbers)

    @property
    def needs_no_truck(self) -> bool:
        """Whether couriers from the depot can reach every customer."""
        return bool(np.isfinite(self.record["customers"]["depot_deadline"][1 : self.problem.customers + 1]).all())


def _scalars(problem: Problem) -> dict[str, float]:
    settings, instance = problem.settings, problem.instance
    return {
        "size": problem.customers,
        "neighbours": min(NEIGHBOURS, problem.customers),
        "periods": problem.periods,
        "max_trips": settings.max_trips or problem.customers,
        "capacity": _on_grid(problem, min(problem.capacity, problem.demand.sum()) + ON_TIME),
        "fixed_cost": settings.fixed_cost,
        "reload_time": settings.reload_time,
        "opens": problem.opens,
        "closes": problem.closes,
        "period_length": settings.period_length or 0.0,
        "periods_per_minute": 1 / (settings.period_length or 1.0),
        "metric": instance.distances is None and instance.travel_times is None,
    }


def _on_grid(problem: Problem, loads: Floats | float) -> Any:
    """Loads as multiples of a power of two so fine that nothing changes, and so coarse that every sum is exact."""
    step = 2.0 ** (math.frexp(problem.demand.sum() + 1)[1] - 52)
    return np.round(loads / step) * step


def _along_a_path(problem: Problem) -> Any:
    """The places, each followed by its nearest. So numbered, neighbours share cache lines in the matrices."""
    path, visited = [0], np.zeros(problem.customers + 1)
    for _ in range(problem.customers):
        visited[path[-1]] = np.inf
        path.append(int((problem.distance[path[-1]] + visited).argmin()))
    return np.array(path)


def _renumber(customers: Any, numbers: Any) -> None:
    customers[:] = customers[numbers]
    own_number = np.argsort(numbers)
    for places in (customers["nearest"], customers["closest"], customers["alike"], customers["pickups"]["place"]):
        places[:] = own_number[places]


def _legs(problem: Problem, numbers: Any) -> Any:
    legs: Any = np.empty(problem.distance.shape, LEG)
    for row, place in zip(legs, numbers, strict=True):
        row["cost"] = problem.distance[place, numbers] * problem.settings.distance_cost
        row["time"] = problem.drive[place, numbers]
    return legs


def _prices(problem: Problem) -> tuple[Floats, Any]:
    """The increments of the bill for each size of pool, end to end, and where each period's begin."""
    _, periods, pool_of_period = np.unique(problem.pools, return_index=True, return_inverse=True)
    runs = [np.append(problem.increments(period + 1), np.inf) for period in periods]
    starts = np.cumsum([0, *map(len, runs)])
    return np.concatenate(runs), starts[pool_of_period]


def _describe_customers(problem: Problem, customers: Any) -> None:
    customers["demand"] = _on_grid(problem, problem.demand)
    customers["ready"], customers["due"], customers["service"] = problem.ready, problem.due, problem.service
    count = min(NEIGHBOURS, problem.customers)
    for customer in range(1, problem.customers + 1):
        drive, distance = problem.drive[customer], problem.distance[customer]
        wait = np.maximum(problem.ready - problem.due[customer], problem.ready[customer] - problem.due) - drive
        measures = {
            "nearest": drive + problem.drive[:, customer] + _WAIT_WEIGHT * np.maximum(wait, 0),
            "closest": distance + problem.distance[:, customer],
            "alike": abs(problem.ready - problem.ready[customer]) + abs(problem.due - problem.due[customer]),
        }
        for field, measure in measures.items():
            measure[[0, customer]] = np.inf, -1.0
            customers[field][customer, :count] = _smallest(measure, count)
        _describe_pickups(problem, customers[customer], customer)


def _smallest(values: Floats, count: int) -> Any:
    """The positions of the smallest values. Ties fall the same way on every processor, unlike `argpartition`'s."""
    within = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return within[np.argsort(values[within], kind="stable")[:count]]


def _describe_pickups(problem: Problem, record: Any, customer: int) -> None:
    distance = problem.distance[:, customer]
    deadline = problem.due[customer] - problem.ride[:, customer]
    usable = (distance <= problem.settings.courier_range + ON_TIME) & (deadline >= problem.opens - ON_TIME)
    usable &= problem.settings.crowd
    record["depot_deadline"] = deadline[0] if usable[0] else -np.inf
    usable &= problem.demand + problem.demand[customer] <= problem.capacity + ON_TIME
    usable[[0, customer]] = False
    places = np.flatnonzero(usable)
    places = places[np.argsort(distance[places], kind="stable")[:NEIGHBOURS]]
    record["pickup_count"] = len(places)
    record["pickups"]["place"][: len(places)] = places
    record["pickups"]["deadline"][: len(places)] = deadline[places]
