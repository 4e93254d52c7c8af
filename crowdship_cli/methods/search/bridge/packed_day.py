"""A problem, laid out for compiled code."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ....problem.fleet import TruckType
from ....problem.instance import Floats
from ....problem.problem import Problem
from ..kernel.core.layout import DAY, INTERVALS, NEIGHBOURS, ON_TIME
from .packed_customers import describe_customers
from .rest_of_day import RestOfDay


class PackedDay:
    """Owns the `Day` record and the arrays whose addresses it holds."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.numbers = _along_a_path(problem)
        """The problem's number for each of the search's places. Depots keep theirs."""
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
        loads = _Loads(problem)
        self.record["courier_capacity"] = loads.weight_limit(problem.settings.courier_capacity)
        self.record["courier_volume"] = loads.volume_limit(problem.settings.courier_volume)
        self.types = self.record["types"][: len(problem.truck_types)]
        stand_in = replace(problem.truck_types[0], count=0)
        for record, kind in zip(self.record["types"], (*problem.truck_types, stand_in), strict=False):
            _describe_type(problem, kind, loads, record)
        customers = self.record["customers"][: len(problem.demand)]
        customers["demand"], customers["collect"] = loads.weight(problem.demand), loads.weight(problem.collect)
        customers["volume"] = loads.volume(problem.volume)
        describe_customers(problem, customers)
        self.record["restricted"] = (customers["choice_of_types"][problem.customer_places] < 1).any()
        _renumber(customers, self.numbers)

    @property
    def is_mixed(self) -> bool:
        return len(self.types) > 1

    @property
    def most_trucks(self) -> int:
        limit = self.problem.max_trucks
        return self.problem.customers if limit is None else min(limit, self.problem.customers)

    @property
    def dearest_truck(self) -> float:
        return float(self.types["fixed_cost"].max())

    def fixed_cost(self, fleet: int | tuple[int, ...]) -> float:
        """What a fleet costs: a number of trucks of the one type, or a number for each type."""
        return float(self.types["fixed_cost"] @ np.atleast_1d(fleet))

    @property
    def fewest_trucks(self) -> int:
        """A lower bound on the fleet: those that have left, or else one if some order needs a truck."""
        problem, customers = self.problem, self.record["customers"][self.problem.customer_places]
        needs_none = (customers["depot_count"] > 0) | np.isfinite(customers["unserved_cost"])
        anchors, trucks = _anchors(problem), problem.start.trucks if problem.start else ()
        return max(
            sum(bool(truck.trips and set(truck.trips[0]) & anchors) for truck in trucks), int(not needs_none.all())
        )

    def serves_as_many(self, mix: Any, other: Any) -> bool:
        """Whether one mix of trucks may carry each order that another may, unless a courier can fetch that."""
        customers = self.record["customers"][self.problem.customer_places]
        allowed = customers["allowed"][:, : len(self.types)] > 0
        lost = allowed[:, other > 0].any(axis=1) & ~allowed[:, mix > 0].any(axis=1)
        return not (lost & (customers["depot_count"] == 0)).any()


class _Loads:
    """Puts weights and volumes on one grid, on which sums are exact. Volumes are scaled to the size of weights."""

    def __init__(self, problem: Problem) -> None:
        self._weight, self._volume = float(problem.demand.sum() + problem.collect.sum()), float(problem.volume.sum())
        self._factor = (self._weight or problem.customers) / self._volume if self._volume else 0.0
        self._total = self._weight + self._volume * self._factor + 1

    def weight(self, weight: Floats | float) -> Any:
        return _on_grid(weight, self._total)

    def volume(self, volume: Floats | float) -> Any:
        return _on_grid(volume * self._factor, self._total)

    def weight_limit(self, limit: float | None) -> Any:
        return self.weight(min(math.inf if limit is None else limit, self._weight) + ON_TIME)

    def volume_limit(self, limit: float | None) -> Any:
        return self.volume(min(math.inf if limit is None else limit, self._volume) + ON_TIME)


def _anchors(problem: Problem) -> set[int]:
    return set(problem.anchors if isinstance(problem, RestOfDay) else ())


def _scalars(problem: Problem) -> dict[str, float]:
    settings, instance = problem.settings, problem.instance
    releases = bool((problem.release > problem.opens).any())
    shifts = any(kind.has_shift or kind.break_rule for kind in problem.truck_types)
    return {
        "size": problem.customers,
        "places": len(problem.demand),
        "movable": problem.customers - len(_anchors(problem)),
        "neighbours": min(NEIGHBOURS, problem.customers),
        "periods": problem.periods,
        "max_trips": max(kind.max_trips or max(problem.customers, 2) for kind in problem.truck_types),
        "own_times": _has_own_times(problem),
        "type_count": len(problem.truck_types),
        "courier_parcels": settings.courier_parcels if settings.crowd else 1,
        "courier_range": settings.courier_range + ON_TIME,
        "courier_wait": math.inf if settings.courier_wait is None else settings.courier_wait,
        "courier_distance_cost": settings.courier_distance_cost,
        "parcel_pay": settings.parcel_pay,
        "ride_factor": 60 / settings.courier_speed,
        "no_road": math.inf if problem.no_road is None else problem.drive[problem.no_road].min(),
        "margin": settings.margin,
        "volumes": bool(problem.volume.any()),
        "returns": bool(problem.collect.any()),
        "handover_time": settings.handover_time,
        "releases": releases,
        "shifts": shifts,
        "timed": releases or shifts or settings.handover_time > 0,
        "opens": problem.opens,
        "closes": problem.closes,
        "next_decision": math.inf,
        "period_length": settings.period_length or 0.0,
        "periods_per_minute": 1 / (settings.period_length or 1.0),
        "intervals_per_minute": INTERVALS / (problem.closes - problem.opens or 1.0),
        "metric": instance.distances is None and instance.travel_times is None,
    }


def _describe_type(problem: Problem, kind: TruckType, loads: _Loads, record: Any) -> None:
    record["reload_time"], record["start"], record["end"] = (
        kind.reload_time,
        kind.start,
        kind.end - problem.settings.margin,
    )
    record["depot"], record["max_trips"] = kind.depot.place, min(kind.max_trips or math.inf, problem.customers)
    record["count"] = problem.customers if kind.count is None else min(kind.count, problem.customers)
    record["capacity"], record["volume"] = loads.weight_limit(kind.capacity), loads.volume_limit(kind.volume)
    if rest := kind.break_rule:
        record["break_length"], record["break_by"] = rest.length, rest.latest
        record["break_over"] = rest.earliest + rest.length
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
        path.append(int((problem.distance[path[-1], : len(visited)] + visited).argmin()))
    return np.array([*path, *(depot.place for depot in problem.depots[1:])])


def _renumber(customers: Any, numbers: Any) -> None:
    customers[:] = customers[numbers]
    own_number = np.argsort(numbers)
    customers["anchor"] = own_number[customers["anchor"]]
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
    pools = problem.pools + 1j * problem.hired if isinstance(problem, RestOfDay) else problem.pools  # both must agree
    _, periods, pool_of_period = np.unique(pools, return_index=True, return_inverse=True)
    runs = [np.append(problem.increments(period + 1), np.inf) for period in periods]
    starts = np.cumsum([0, *map(len, runs)])
    return np.concatenate(runs), starts[pool_of_period]
