"""One scenario of `lookahead`: the rest of today with one sampled future, and a search on it that goes on in rounds."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...checker.clock import timetable
from ...problem.limits import TOLERANCE
from ...problem.plan import Plan
from ..search.annealing import Annealer
from ..search.bridge.packed_day import PackedDay
from ..search.bridge.rest_of_day import RestOfDay
from ..search.bridge.search_state import Mix, SearchState
from ..search.kernel.destroy.priors import PRIORS
from ..search.operators import useful_operators
from .known import renumbered
from .sampling import first_handovers

Flags = NDArray[np.bool_]
"""One for the depot, and for each of today's customers."""


class Scenario:
    def __init__(self, problem: RestOfDay, today: int, annealer: Annealer) -> None:
        """The first `today` customers are real. The day is packed once, and its first plan is built at once."""
        self.problem, self._today, self._annealer = problem, today, annealer
        self._until = problem.whole.now + problem.settings.replan_every
        self._day = PackedDay(problem)
        self._size: int | Mix | None = None
        self.sent: Flags = np.zeros(today + 1, np.bool_)
        priors = {name: PRIORS[name] for name in useful_operators(problem)}
        self.search = SearchState(self._day, annealer.next_seed(), priors)
        self._begin(problem.start or Plan())

    def _begin(self, plan: Plan) -> None:
        search = self.search
        search.load(plan)
        search.set_penalties(self._annealer.scales, hard=True)
        search.fit_fleet(self._size)
        search.set_penalties(self._annealer.scales, hard=False)

    def pay_for(self, size: int | Mix) -> None:
        """Plan with a fleet of this size from now on."""
        self._size = size
        self.search.set_penalties(self._annealer.scales, hard=False)
        self.search.forget_best()
        self.search.fit_fleet(size)

    def leaving(self) -> Flags:
        """Which of today's parcels cannot wait for the next decision, in the best plan."""
        moments = self.search.last_moments()
        if self._day.record["shifts"]:  # only the checker knows how long a shift or a break lets a trip wait
            trips = (trip for day in timetable(self.problem, self.search.best_plan()).trucks for trip in day)
            for trip in trips:
                doors = (door for stop in trip.stops for courier in stop.handovers for door in courier.doors)
                moments[[*(stop.customer for stop in trip.stops), *doors]] = trip.latest_departure
        return moments[: self._today + 1] < self._until - TOLERANCE

    def fix(self, send: Flags, hold: Flags) -> None:
        """From now on these orders leave before the next decision, and those do not. The plan is mended to suit.

        A search that has found no plan yet begins anew, with a larger fleet.
        """
        self.sent = send
        day, until, problem = self._day, self._until, self.problem
        customers: Any = day.record["customers"]
        sent, held = (day.own_numbers[np.flatnonzero(flags)] for flags in (send, hold))
        plan, old = problem.start or Plan(), self.search
        if old.has_plan:
            leaving, plan = self.leaving(), old.best_plan()
            misfits = set(np.flatnonzero((send & ~leaving) | (hold & leaving)).tolist())
            plan = renumbered(plan, {place: place for place in range(len(problem.demand)) if place not in misfits})
        else:
            self._size = min(self._size + 1, day.most_trucks) if isinstance(self._size, int) else None
            plan = renumbered(plan, {place: place for place in (*problem.anchors, *(d.place for d in problem.depots))})

        day.record["next_decision"], day.record["releases"], day.record["timed"] = until, True, True
        customers["leaves_now"][sent] = True
        customers["depots"]["deadline"][sent] = np.minimum(customers["depots"]["deadline"][sent], until - TOLERANCE)
        problem.release[np.flatnonzero(hold)] = np.maximum(problem.release[np.flatnonzero(hold)], until)
        handover = first_handovers(problem, np.array(until))
        for values, moment in (
            (customers["release"], until),
            (customers["first_handover"], handover),
            (customers["depots"]["earliest"], handover),
            (customers["pickups"]["earliest"], handover),
        ):
            values[held] = np.maximum(values[held], moment)

        self.search = old.without_plan(self._annealer.next_seed())
        self._begin(plan)
        for penalty in ("lateness", "overload"):
            self.search.state[penalty]["price"] = old.state[penalty]["price"]

    def plan_for_today(self, rest: RestOfDay) -> Plan:
        """The best plan without the sampled orders. A parcel whose courier met the truck at one of them is lost too."""
        depots = {own.place: depot.place for own, depot in zip(self.problem.depots, rest.depots, strict=True)}
        plan = renumbered(self.search.best_plan(), {place: place for place in range(self._today + 1)} | depots)
        return replace(plan, trucks=tuple(truck for truck in plan.trucks if truck.trips))
