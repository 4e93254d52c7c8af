"""One search's state, as Python sees it."""

import copy
import math
import mmap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ....problem.plan import Courier, Plan, Trip, Truck
from ..kernel import entry
from ..kernel.core.layout import (
    AFTER_RELOAD,
    COURIER,
    DOOR,
    END,
    IN_TRIP,
    LABEL,
    NEW_TRUCK,
    NODE,
    NONE,
    START,
    STATE,
    STOP,
    TRIP_LOG,
)
from ..kernel.destroy.priors import PRIORS
from .compilation import KERNEL
from .packed_day import PackedDay
from .scales import Scales

Mix = tuple[int, ...]
"""How many trucks of each type a fleet has."""

_SOFTEST, _HARD = 0.01, 1e4
"""The range of a penalty, in multiples of its natural size. A hard one is never worth paying."""
_MENDING = 6
"""About how many customers' costs it takes to mend one unit of lateness or overload."""
_COPIED = [
    field
    for field in STATE.names or ()
    if field not in ("dirty", "candidates", "bounds", "shortlist", "seen", "keys", "queue", "provisional", "draft")
    and field not in ("labels", "labelled", "nodes", "accepted", "best")
]
"""The fields that a clone takes as they are. The others are scratch space, addresses, or copied only in part."""


class SearchState:
    """A plan under change, with the best feasible one that it has met. Many searches make up one run of `ialns`."""

    def __init__(self, day: PackedDay, seed: np.random.SeedSequence, priors: Mapping[str, float]) -> None:
        self.day = day
        self._run = KERNEL.load().run
        self._averaging_since = 0
        self._size: int | Mix | None = None
        self.logged: tuple[Any, Any] | None = None
        """The trips that it logged in its last stretch, and their parcels."""
        self._allocate()
        self.reseed(seed)
        state, problem = self.state, day.problem
        state["node_count"] = problem.customers + 1
        state["best_cost"] = math.inf
        state["type_count"] = len(day.types) + 1
        state["price"][: problem.periods] = day.first_prices
        state["operator_count"] = len(PRIORS)
        weights = [priors.get(name, 0.0) for name in PRIORS]
        state["operators"]["prior"][: len(PRIORS)] = state["operators"]["weight"][: len(PRIORS)] = weights
        state["total_weight"] = sum(weights)

    def _allocate(self) -> None:
        nodes = 3 * (self.day.problem.customers + 1) + 2
        self.state: Any = _zeros(STATE)
        self._parts = {
            name: np.zeros(nodes, layout) for name, layout in (("labels", LABEL), ("accepted", NODE), ("best", NODE))
        }
        for name, part in self._parts.items():
            self.state[name] = part.ctypes.data

    def reseed(self, seed: np.random.SeedSequence) -> None:
        self.state["random"] = seed.generate_state(1, np.uint64)[0]

    def clone(self, seed: np.random.SeedSequence) -> "SearchState":
        twin = copy.copy(self)
        twin._allocate()
        for field in _COPIED:
            twin.state[field] = self.state[field]
        used = int(self.state["node_count"])
        twin.state["nodes"][:used].view(np.uint8)[:] = self.state["nodes"][:used].view(np.uint8)
        for name in ("accepted", "best"):
            twin._parts[name][:used].view(np.uint8)[:] = self._parts[name][:used].view(np.uint8)
        twin.reseed(seed)
        return twin

    def without_plan(self, seed: np.random.SeedSequence) -> "SearchState":
        """A new search, with what this one has learnt about the operators."""
        fresh = SearchState(self.day, seed, {})
        fresh.take_operators(self)
        return fresh

    def take_operators(self, other: "SearchState") -> None:
        self.state["operators"], self.state["total_weight"] = other.state["operators"], other.state["total_weight"]

    def favour(self, priors: Mapping[str, float]) -> None:
        """Give some of the operators in use other priors."""
        operators = self.state["operators"]
        for number, name in enumerate(PRIORS):
            if name in priors and operators["prior"][number]:
                operators["prior"][number] = operators["weight"][number] = priors[name]
        self.state["total_weight"] = operators["weight"].sum()

    def run(self, task: int, number: int = 0) -> None:
        self._run(self.state.base, self.day.record.base, task, number)

    def load(self, plan: Plan) -> None:
        """Put a plan that keeps every rule, but may lack customers, into a new search. `fit_fleet` serves the rest."""
        own, problem = self.day.own_numbers, self.day.problem
        for truck in plan.trucks:
            truck_type = problem.truck_types.index(problem.type_of(truck))
            self.add_truck(truck_type, ([own[stop] for stop in trip] for trip in truck.trips))
        for courier in plan.couriers:
            self.hire(own[list(courier.doors)].tolist(), own[courier.pickup], courier.period - 1)

    def add_truck(self, truck_type: int, trips: Iterable[list[int]]) -> None:
        """Add a truck with these trips, leaving out the empty ones. Customers go by the kernel's numbers."""
        choice, way = self.state["choice"], NEW_TRUCK
        choice["type"] = truck_type
        for trip in filter(None, trips):
            for stop in trip:
                choice["way"] = way
                self.run(entry.APPLY_CHOICE, stop)
                way, choice["node"] = IN_TRIP, stop
            way = AFTER_RELOAD

    def hire(self, doors: Sequence[int], origin: int, period: int) -> bool:
        """Give a ride from a stop or a depot, by the kernel's numbers, to a courier. False if that breaks a rule."""
        choice = self.state["choice"]
        choice["pickup"]["place"], choice["pickup"]["depot"] = (
            (NONE, origin) if self.day.problem.is_depot(origin) else (origin, 0)
        )
        choice["period"], self.state["ride"]["doors"][: len(doors)] = period, doors
        self.run(entry.HIRE, len(doors))
        return bool(self.state["nodes"]["kind"][doors[0]] == COURIER)

    def set_penalties(self, scales: Scales, *, hard: bool, constant: float | None = None) -> None:
        """Price lateness and overload. Hard penalties forbid both wherever possible, and soft ones adapt later.

        With `constant`, they stay at that multiple of their natural size instead.
        """
        money = scales.money + hard * self.day.dearest_truck
        for name, natural in (("lateness", money / scales.minutes), ("overload", money / scales.load)):
            penalty = self.state[name]
            penalty["price"] = natural * (_HARD if hard else constant or 1.0)
            penalty["lowest"], penalty["highest"] = natural * np.array(
                [constant, constant] if constant else [_SOFTEST, _HARD]
            )
        self.state["spare_truck_price"] = money * _HARD**2

    def fit_fleet(self, fleet: int | Mix | None = None) -> None:
        """Make the plan do with a fleet that is paid for, or else with any, late if need be.

        It also serves all who are out, so the first call builds the plan. A mix does not limit the types that are
        free of fixed costs.
        """
        day, state, self._size, types = self.day, self.state, fleet, slice(len(self.day.types))
        state["paid_fixed"] = 0.0 if fleet is None else day.fixed_cost(fleet)
        state["most_trucks"] = fleet if isinstance(fleet, int) else day.most_trucks
        limited = isinstance(fleet, tuple) & (day.types["fixed_cost"] > 0)
        state["most_used"][types] = np.minimum(np.where(limited, fleet or 0, day.most_trucks), day.types["count"])
        self.run(entry.FIT_FLEET)

    def forget_best(self) -> None:
        self.state["best_cost"] = math.inf

    @property
    def iterations(self) -> int:
        return int(self.state["iterations"])

    def start_averaging(self) -> None:
        self.state["cost_sum"], self._averaging_since = 0.0, self.iterations

    @property
    def average(self) -> float:
        """The mean objective since `start_averaging`: a steadier sign of a warm search's promise than its best cost."""
        return float(self.state["cost_sum"]) / max(self.iterations - self._averaging_since, 1)

    def score(self, scales: Scales) -> float:
        """The best cost, or without one a guess at the present plan's once mended. A uniform fleet is paid in full."""
        paid = 0.0 if self.day.is_mixed else float(self.state["paid_fixed"])
        if self.has_plan:
            return self.best_cost + max(paid - float(self.state["best_totals"]["fixed"]), 0.0)
        totals = self.state["totals"]
        if self.trucks > self.state["most_trucks"] or totals["surplus"]:
            return math.inf
        faults = float(totals["lateness"] / scales.minutes + totals["overload"] / scales.load)
        return max(float(totals["fixed"]), paid) + sum(self.running_costs) + _MENDING * scales.money * faults

    @property
    def best_cost(self) -> float:
        return float(self.state["best_cost"])

    @property
    def has_plan(self) -> bool:
        """Whether it has met a feasible plan."""
        return self.best_cost < math.inf

    @property
    def trucks(self) -> int:
        return int(self.state["totals"]["trucks"])

    @property
    def trips(self) -> int:
        return int(self.state["totals"]["trips"])

    @property
    def fleet(self) -> Any:
        """The fleet that it can use without paying for more: a number of trucks, or the mix of a raced mixed fleet."""
        if self.day.is_mixed and self._size is not None:
            return self.mix
        if self.day.is_mixed or not self.day.dearest_truck:
            return self.day.most_trucks
        return min(self.trucks, self.day.most_trucks) if self._size is None else self._size

    @property
    def mix(self) -> Mix:
        """The trucks of its best plan, or without one of its present plan."""
        return tuple(self.state["best_used" if self.has_plan else "used"][: len(self.day.types)].tolist())

    @property
    def stops_by_type(self) -> Any:
        stops = self.state["nodes"][self.day.problem.customer_places]
        return np.bincount(stops["type"][stops["kind"] == STOP], minlength=len(self.day.types) + 1)[:-1]

    @property
    def running_costs(self) -> tuple[float, float, float]:
        """What the present plan costs in driving, for couriers, and for the orders left out."""
        totals = self.state["totals"]
        return float(totals["travel"] + totals["drivers"]), float(totals["wages"]), float(totals["unserved_cost"])

    @property
    def served(self) -> int:
        return self.day.problem.customers - int(self.state["totals"]["unserved"])

    def best_plan(self) -> Plan:
        problem, numbers = self.day.problem, self.day.numbers.tolist()
        nodes = self._parts["best"][: self.state["node_count"]]
        kind, after, period, types = (nodes[field].tolist() for field in ("kind", "after", "period", "type"))
        origin = np.where(nodes["pickup"] != NONE, nodes["pickup"], nodes["place"]).tolist()
        names = [each.name if problem.names_types else None for each in problem.truck_types]
        routes = [
            (types[node], tuple(_trips(node, kind, after, numbers))) for node, what in enumerate(kind) if what == START
        ]
        couriers = [
            Courier(numbers[node], numbers[origin[node]], period[node] + 1, then=tuple(_doors(node, after, numbers)))
            for node, what in enumerate(kind)
            if what == COURIER
        ]
        trucks = tuple(Truck(trips, type=names[truck_type]) for truck_type, trips in sorted(routes))
        return Plan(trucks, tuple(sorted(couriers, key=lambda courier: courier.customer)))

    def last_moments(self) -> Any:
        """For each customer of the best plan, by the problem's numbers: until when its parcel can stay at the depot.

        That is the latest departure of its trip, shifts and breaks aside, or the start of its courier's period.
        """
        nodes, problem = self._parts["best"], self.day.problem
        own = nodes[: problem.customers + 1]
        rides = nodes[np.where(own["kind"] == DOOR, own["before"], np.arange(len(own)))]
        by_courier = rides["kind"] == COURIER
        openings = nodes[nodes["trip"][np.where(by_courier, rides["pickup"], np.arange(len(own)))]]
        moments = nodes["latest"][openings["after"]] - openings["leg_time"]
        from_depot = by_courier & (rides["pickup"] == NONE)
        moments[from_depot] = problem.period_edges[rides["period"][from_depot]]
        moments[own["kind"] < DOOR] = math.inf
        return moments[self.day.own_numbers[: len(own)]]

    @contextmanager
    def logging(self, log: Any) -> Iterator[None]:
        """Log the trips that it meets meanwhile, by way of a thread's `trip_log`, and keep them as `logged`."""
        self.state["trip_log"], self.state["log_every"] = (
            log.base.ctypes.data,
            max(self.day.problem.customers // 10, 10),
        )
        log["count"] = log["parcel_count"] = 0
        try:
            yield
        finally:
            self.state["log_every"] = 0
        self.logged = log["trips"][: log["count"]].copy(), log["parcels"][: log["parcel_count"]].copy()

    def collect_counts(self) -> Any:
        """(operators, 3): how often each was chosen, accepted and gave a new best since the last call."""
        operators = self.state["operators"][: len(PRIORS)]
        counts = np.column_stack([operators[field] for field in ("chosen", "accepted", "new_best")])
        operators["chosen"] = operators["accepted"] = operators["new_best"] = 0
        return counts


def trip_log() -> Any:
    return _zeros(TRIP_LOG)


def _zeros(layout: np.dtype) -> Any:
    """A record of zeros. `np.zeros` would ask for huge pages, and clearing those takes milliseconds for each search."""
    return np.frombuffer(mmap.mmap(-1, layout.itemsize, access=mmap.ACCESS_COPY), layout)[0]


def _doors(index: int, after: list[int], numbers: list[int]) -> Iterator[int]:
    while (index := after[index]) != NONE:
        yield numbers[index]


def _trips(index: int, kind: list[int], after: list[int], numbers: list[int]) -> Iterator[Trip]:
    while kind[index] != END:
        stops = []
        while kind[index := after[index]] == STOP:
            stops.append(numbers[index])
        yield tuple(stops)
