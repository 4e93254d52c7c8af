"""A problem, laid out for compiled code."""

import math
from typing import Any

import numpy as np

from ....problem.fleet import TruckType
from ....problem.instance import Floats
from ....problem.plan import Courier
from ....problem.problem import Problem
from ....problem.reach import out_of_reach
from ..kernel.core.layout import DAY, INTERVALS, NEIGHBOURS, ON_TIME, PICKUP

_WAIT_WEIGHT = 0.05
"""In choosing neighbours, what a minute between two windows counts for, beside a minute of driving there and back."""


class PackedDay:
    """Owns the `Day` record and the arrays whose addresses it holds."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.numbers = _along_a_path(problem)
        """The problem's number for each of the search's customers."""
        self.own_numbers = np.argsort(self.numbers)
        self._outbound = _legs(problem, self.numbers)
        inbound = self._outbound.swapaxes(0, 1)
        self._inbound = self._outbound if np.array_equal(self._outbound, inbound) else inbound.copy()
        self._prices, first_price = _prices(problem)

        self.record: Any = np.zeros(1, DAY)[0]
        for field, value in _scalars(problem).items():
            self.record[field] = value
        self.record["outbound"] = self._outbound.ctypes.data
        self.record["inbound"] = self._inbound.ctypes.data
        self.record["prices"] = self._prices.ctypes.data
        self.record["first_price"][: problem.periods] = first_price
        self.first_prices = self._prices[first_price]
        self.record["lowest_price"] = self._prices.min()
        for record, kind in zip(self.record["types"], problem.truck_types, strict=False):
            _describe_type(problem, kind, record)
        customers = self.record["customers"][: len(problem.demand)]
        _describe_customers(problem, customers)
        _renumber(customers, self.numbers)

    @property
    def fewest_trucks(self) -> int:
        """A lower bound on the fleet: those that have left, or else one if some order needs a truck."""
        customers, departed = self.record["customers"][self.problem.customer_places], self.problem.departed
        needs_none = np.isfinite(customers["depot"]["deadline"]) | np.isfinite(customers["unserved_cost"])
        return max(len(departed.trucks) if departed else 0, int(not needs_none.all()))

    def pickup(self, courier: Courier) -> Any:
        """A courier's PICKUP record, though the place may be too far down the customer's list to be on it."""
        record = _pickups(self.problem, courier.customer, np.array([courier.pickup]))[0]
        record["place"] = self.own_numbers[courier.pickup]
        return record


def _scalars(problem: Problem) -> dict[str, float]:
    settings, instance = problem.settings, problem.instance
    releases = bool(problem.departed or (problem.release > problem.opens).any())
    return {
        "size": problem.customers,
        "places": len(problem.demand),
        "movable": problem.customers - len(problem.departed.customers if problem.departed else ()),
        "neighbours": min(NEIGHBOURS, problem.customers),
        "periods": problem.periods,
        "max_trips": max(kind.max_trips or problem.customers for kind in problem.truck_types),
        "own_times": _has_own_times(problem),
        "handover_time": settings.handover_time,
        "releases": releases,
        "shifts": problem.has_shifts,
        "timed": releases or problem.has_shifts or settings.handover_time > 0,
        "opens": problem.opens,
        "closes": problem.closes,
        "period_length": settings.period_length or 0.0,
        "periods_per_minute": 1 / (settings.period_length or 1.0),
        "intervals_per_minute": INTERVALS / (problem.closes - problem.opens or 1.0),
        "metric": instance.distances is None and instance.travel_times is None,
    }


def _describe_type(problem: Problem, kind: TruckType, record: Any) -> None:
    for field in ("reload_time", "start", "end"):
        record[field] = getattr(kind, field)
    record["depot"], record["max_trips"] = kind.depot.place, kind.max_trips or problem.customers
    record["capacity"] = _on_grid(min(kind.capacity, problem.demand.sum()) + ON_TIME, problem.demand.sum() + 1)
    record["fixed_cost"] = _on_grid(kind.fixed_cost, problem.customers * max(t.fixed_cost for t in problem.truck_types))
    record["cost_factor"], record["minute_cost"] = kind.distance_cost, kind.hourly_cost / 60
    record["time_factor"] = kind.pace if _has_own_times(problem) else 60 / kind.speed
    record["max_shift"] = kind.max_shift or math.inf


def _on_grid(amounts: Floats | float, total: float) -> Any:
    """Round to multiples of a power of two so fine that nothing changes, yet every sum up to `total` is exact."""
    step = 2.0 ** (math.frexp(total)[1] - 52)
    return np.round(amounts / step) * step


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


def _has_own_times(problem: Problem) -> bool:
    return problem.instance.travel_times is not None or problem.no_road is not None


def _legs(problem: Problem, numbers: Any) -> Floats:
    """(places, places, 1 or 2): the distances, and beside them the times if those are not proportional."""
    matrices = [problem.distance, problem.drive][: 1 + _has_own_times(problem)]
    legs = np.empty((*problem.distance.shape, len(matrices)))
    for row, place in zip(legs, numbers, strict=True):
        row.T[:] = [matrix[place, numbers] for matrix in matrices]
    return legs


def _prices(problem: Problem) -> tuple[Floats, Any]:
    """The increments of the bill for each size of pool, end to end, and where each period's begin."""
    _, periods, pool_of_period = np.unique(problem.pools, return_index=True, return_inverse=True)
    runs = [np.append(problem.increments(period + 1), np.inf) for period in periods]
    starts = np.cumsum([0, *map(len, runs)])
    return np.concatenate(runs), starts[pool_of_period]


def _describe_customers(problem: Problem, customers: Any) -> None:
    customers["demand"] = _on_grid(problem.demand, problem.demand.sum() + 1)
    customers["ready"], customers["due"], customers["service"] = problem.ready, problem.due, problem.service
    customers["release"], customers["unserved_cost"] = problem.release, problem.unserved_cost
    if np.isfinite(problem.unserved_cost).any():
        customers["out_of_reach"][list(out_of_reach(problem))] = True
    _pin_what_has_departed(problem, customers)
    kind = problem.truck_type
    customers["depot_cost"], customers["depot_time"] = problem.distance[0] * kind.distance_cost, problem.drive[0]
    driving = 2 * (customers["depot_cost"] + problem.distance[:, 0] * kind.distance_cost)
    minutes = problem.drive[0] + problem.service + problem.drive[:, 0]
    customers["own_truck_cost"] = kind.fixed_cost + driving + 2 * (kind.hourly_cost / 60) * minutes
    count = min(NEIGHBOURS, problem.customers)
    may_ride, open_stops = problem.may_ride, problem.may_hand_over & ~customers["departed"]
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
        customers["depot"]["deadline"][customer] = -np.inf
        if may_ride[customer]:
            _describe_pickups(problem, customers[customer], customer, open_stops)


def _pin_what_has_departed(problem: Problem, customers: Any) -> None:
    """Hold each departed trip to the time at which it left, by the release and the window of its first stop."""
    if problem.departed:
        customers["departed"][problem.departed.customers] = True
        for truck in problem.departed.trucks:
            for (first, *_), left in zip(truck.trips, truck.left, strict=True):
                customers["release"][first] = left
                customers["due"][first] = left + problem.drive[0, first]


def _smallest(values: Floats, count: int) -> Any:
    """The positions of the smallest values. Ties fall the same way on every processor, unlike `argpartition`'s."""
    within = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return within[np.argsort(values[within], kind="stable")[:count]]


def _describe_pickups(problem: Problem, record: Any, customer: int, open_stops: Any) -> None:
    distance = problem.distance[:, customer]
    usable = open_stops & (distance <= problem.settings.courier_range + ON_TIME)
    usable[1:] &= problem.demand[1:] + problem.demand[customer] <= problem.capacity + ON_TIME
    usable[customer] = False
    pickups = _pickups(problem, customer, np.flatnonzero(usable))
    pickups = pickups[pickups["deadline"] >= pickups["earliest"] - ON_TIME]
    if len(pickups) and pickups["place"][0] == 0:
        record["depot"], pickups = pickups[0], pickups[1:]
    pickups = pickups[np.argsort(distance[pickups["place"]], kind="stable")[:NEIGHBOURS]]
    record["pickup_count"] = len(pickups)
    record["pickups"][: len(pickups)] = pickups


def _pickups(problem: Problem, customer: int, places: Any) -> Any:
    settings, ride = problem.settings, problem.ride_times(places, customer)
    pickups = np.zeros(len(places), PICKUP)
    pickups["place"], pickups["deadline"] = places, problem.due[customer] - ride
    pickups["pay"] = settings.courier_distance_cost * problem.distance[places, customer]
    wait = math.inf if settings.courier_wait is None else settings.courier_wait
    pickups["earliest"] = np.maximum(problem.ready[customer] - ride - wait, _first_moment(problem, customer))
    return pickups


def _first_moment(problem: Problem, customer: int) -> float:
    """When a parcel can first go to a courier. A period that has begun without it must be over."""
    release, departed = float(problem.release[customer]), problem.departed
    if not departed or release < departed.now:
        return release
    begun = min(int(np.searchsorted(problem.period_edges, departed.now)), problem.periods)
    return (
        release
        if not begun or departed.periods.get(customer) == begun
        else max(release, problem.period_edges[begun] + ON_TIME / 2)
    )
