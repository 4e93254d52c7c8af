"""One search's state, as Python sees it."""

import copy
import math
import mmap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ....problem.plan import Courier, Plan, Trip, Truck
from ..kernel import entry
from ..kernel.core.layout import AFTER_RELOAD, BY_COURIER, COURIER, END, IN_TRIP, NEW_TRUCK, START, STATE, STOP
from ..kernel.destroy.priors import PRIORS
from .compilation import KERNEL
from .packed_day import PackedDay
from .scales import Scales

_SOFTEST, _HARD = 0.01, 1e4
"""The range of a penalty, in multiples of its natural size. A hard one is never worth paying."""
_MENDING = 6
"""About how many customers' costs it takes to mend one unit of lateness or overload."""
_SCRATCH: tuple[str, ...] = (
    "dirty",
    "candidates",
    "bounds",
    "shortlist",
    "seen",
    "keys",
    "queue",
    "provisional",
    "trip_log",
)
_SCRATCH += ("draft", "labels", "labelled")


class SearchState:
    """A plan under change, with the best feasible one that it has met. Many searches make up one run of `ialns`."""

    def __init__(self, day: PackedDay, seed: np.random.SeedSequence, priors: Mapping[str, float]) -> None:
        self.day = day
        self._run = KERNEL.load().run
        self._averaging_since = self._paid = 0
        self.state: Any = _empty_state()
        self.reseed(seed)
        state, problem = self.state, day.problem
        state["node_count"] = problem.customers + 1
        state["best_cost"] = math.inf
        state["price"][: problem.periods] = day.first_prices
        state["operator_count"] = len(PRIORS)
        weights = [priors.get(name, 0.0) for name in PRIORS]
        state["operators"]["prior"][: len(PRIORS)] = state["operators"]["weight"][: len(PRIORS)] = weights
        state["total_weight"] = sum(weights)

    def reseed(self, seed: np.random.SeedSequence) -> None:
        self.state["random"] = seed.generate_state(1, np.uint64)[0]

    def clone(self, seed: np.random.SeedSequence) -> "SearchState":
        twin = copy.copy(self)
        twin.state = _empty_state()
        used = int(self.state["node_count"])
        for field in STATE.names or ():
            if field in ("nodes", "accepted", "best"):
                twin.state[field][:used].view(np.uint8)[:] = self.state[field][:used].view(np.uint8)
            elif field not in _SCRATCH:
                twin.state[field] = self.state[field]
        twin.reseed(seed)
        return twin

    def without_plan(self, seed: np.random.SeedSequence) -> "SearchState":
        """A new search, with what this one has learnt about the operators."""
        fresh = SearchState(self.day, seed, {})
        fresh.state["operators"], fresh.state["total_weight"] = self.state["operators"], self.state["total_weight"]
        return fresh

    def run(self, task: int, number: int = 0) -> None:
        self._run(self.state.base, self.day.record.base, task, number)

    def load(self, plan: Plan) -> None:
        """Put a plan that keeps every rule, but may lack customers, into a new search. `fit_fleet` serves the rest."""
        own = self.day.own_numbers
        for truck in plan.trucks:
            self.add_truck([own[stop] for stop in trip] for trip in truck.trips)
        for courier in plan.couriers:
            self.hire(own[courier.customer], self.day.pickup(courier), courier.period - 1)

    def add_truck(self, trips: Iterable[list[int]]) -> None:
        """Add a truck with these trips, leaving out the empty ones. Customers go by the kernel's numbers."""
        choice, way = self.state["choice"], NEW_TRUCK
        for trip in filter(None, trips):
            for stop in trip:
                choice["way"] = way
                self.run(entry.APPLY_CHOICE, stop)
                way, choice["node"] = IN_TRIP, stop
            way = AFTER_RELOAD

    def hire(self, customer: int, pickup: Any, period: int) -> None:
        """Give a customer, by the kernel's number, to a courier. `pickup` is a PICKUP record."""
        choice = self.state["choice"]
        choice["way"], choice["pickup"], choice["period"] = BY_COURIER, pickup, period
        self.run(entry.APPLY_CHOICE, customer)

    def set_penalties(self, scales: Scales, *, hard: bool) -> None:
        """Price lateness and overload. Hard penalties forbid both wherever possible, and soft ones adapt later."""
        money = scales.money + hard * self.day.problem.truck_type.fixed_cost
        for name, natural in (("lateness", money / scales.minutes), ("overload", money / scales.load)):
            penalty = self.state[name]
            penalty["price"] = natural * (_HARD if hard else 1.0)
            penalty["lowest"], penalty["highest"] = natural * _SOFTEST, natural * _HARD
        self.state["spare_truck_price"] = money * _HARD**2

    def fit_fleet(self, most: int, paid: int = 0) -> None:
        """Make the plan do with at most so many trucks, late if need be. The first call builds the plan."""
        self._paid, truck_price = paid, self.day.record["types"]["fixed_cost"][0]
        self.state["most_trucks"], self.state["paid_fixed"] = most, paid * truck_price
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
        """The best cost, or without one a guess at the present plan's once it is mended. Paid trucks all count."""
        paid = float(self.state["paid_fixed"])
        if self.has_plan:
            return self.best_cost + max(paid - float(self.state["best_totals"]["fixed"]), 0.0)
        if self.trucks > self.state["most_trucks"]:
            return math.inf
        totals = self.state["totals"]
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
    def most_trucks(self) -> int:
        return int(self.state["most_trucks"])

    @property
    def fleet(self) -> int:
        """The trucks that it can use without paying for another."""
        if not self.day.problem.truck_type.fixed_cost:
            return self.most_trucks
        return self._paid or min(self.trucks, self.most_trucks)

    @property
    def running_costs(self) -> tuple[float, float, float]:
        """What the present plan costs in driving, for couriers, and for the orders left out."""
        totals = self.state["totals"]
        return float(totals["travel"] + totals["drivers"]), float(totals["wages"]), float(totals["unserved_cost"])

    @property
    def served(self) -> int:
        return self.day.problem.customers - int(self.state["totals"]["unserved"])

    def best_plan(self) -> Plan:
        nodes, numbers = self.state["best"][: self.state["node_count"]], self.day.numbers.tolist()
        kind, after, pickup, period = (nodes[field].tolist() for field in ("kind", "after", "pickup", "period"))
        routes = [tuple(_trips(start, kind, after, numbers)) for start, what in enumerate(kind) if what == START]
        couriers = [
            Courier(numbers[index], numbers[pickup[index]], period[index] + 1)
            for index, what in enumerate(kind)
            if what == COURIER
        ]
        return Plan(tuple(map(Truck, sorted(routes))), tuple(sorted(couriers, key=lambda courier: courier.customer)))

    def collect_trips(self) -> tuple[Any, Any]:
        """The trips that were logged since the last call, and their parcels."""
        log = self.state["trip_log"]
        logged = log["trips"][: log["count"]].copy(), log["parcels"][: log["parcel_count"]].copy()
        log["count"] = log["parcel_count"] = 0
        return logged

    def collect_counts(self) -> Any:
        """(operators, 3): how often each was chosen, accepted and gave a new best since the last call."""
        operators = self.state["operators"][: len(PRIORS)]
        counts = np.column_stack([operators[field] for field in ("chosen", "accepted", "new_best")])
        operators["chosen"] = operators["accepted"] = operators["new_best"] = 0
        return counts


def _empty_state() -> Any:
    """A state of zeros. `np.zeros` would ask for huge pages, and clearing those takes milliseconds for each search."""
    return np.frombuffer(mmap.mmap(-1, STATE.itemsize, access=mmap.ACCESS_COPY), STATE)[0]


def _trips(index: int, kind: list[int], after: list[int], numbers: list[int]) -> Iterator[Trip]:
    while kind[index] != END:
        stops = []
        while kind[index := after[index]] == STOP:
            stops.append(numbers[index])
        yield tuple(stops)
