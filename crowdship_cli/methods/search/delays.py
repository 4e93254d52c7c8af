"""Decides which rules a delay must be allowed to break, by short searches on the late trucks' present trips alone.

It begins with all that the checker would excuse, and withdraws one allowance after another for as long as some plan
does without: first the driver's break, then each window, and last the end of the day.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...checker.clock import timetable
from ...checker.trouble import late_orders
from ...problem.limits import TOLERANCE
from ...problem.outcome import Monitor
from ...problem.plan import Plan
from ...problem.problem import Problem
from .annealing import COLD, HOT, Annealer
from .bridge.packed_day import PackedDay
from .bridge.reduction import Allowances, Going, Reduction, trucks_going
from .bridge.scales import first_guess
from .bridge.search_state import SearchState
from .budget import Budget
from .kernel.destroy.priors import PRIORS

_ITERATIONS, _ROUNDS = 3_000, 3
"""A search gives up after so many iterations, in which it cools so many times."""
_MOST_SEARCHES = 30
"""For each late truck. The windows that have not been tried by then stay missed."""


def allowances_needed(problem: Problem, start: Plan, monitor: Monitor) -> tuple[Allowances, Plan]:
    """Returns them, and the starting plan with the late trips changed to make do with them."""
    late, overtime, no_break = dict[int, float](), frozenset[int](), frozenset[int]()
    for truck in trucks_going(problem):
        needs_break = truck.past.rested is None and problem.type_of(truck.past).break_rule
        if truck.delay or (needs_break and truck.position.aboard is not None):
            trial = _LateTrip(problem, truck, start, monitor)
            own, start = trial.least_allowances(), trial.plan
            late, overtime, no_break = {**late, **own.late}, overtime | own.overtime, no_break | own.no_break
    return Allowances(late, overtime, no_break), start


class _LateTrip:
    def __init__(self, problem: Problem, truck: Going, plan: Plan, monitor: Monitor) -> None:
        self.problem, self.truck, self.plan, self._monitor = problem, truck, plan, Monitor(monitor.stop)
        self._aboard, self._scales, self._searches = set(truck.position.aboard or ()), first_guess(problem), 0
        self._late: dict[int, float] | None = None

    def least_allowances(self) -> Allowances:
        if self._does_with(Allowances()):
            return Allowances()
        delay, own = self.truck.delay, frozenset({self.truck.number})
        most = Allowances(dict.fromkeys(self._aboard, delay), own if delay else frozenset(), own)
        with_break = replace(most, no_break=frozenset())
        as_planned = replace(with_break, late=dict.fromkeys(self._lateness(), delay))
        best = next(filter(self._does_with, (as_planned, with_break, most)), None)
        if not best:  # some parcel cannot be delivered at all, so see to the others
            if not self._does_with(most, at_any_price=False) or self._aboard <= set(self.plan.served):
                return with_break
            served = set(self.plan.served)
            aboard = {order: parcel for order, parcel in (self.truck.position.aboard or {}).items() if order in served}
            self.truck = self.truck._replace(position=replace(self.truck.position, aboard=aboard))
            self._aboard = set(aboard)
            return self.least_allowances()
        for order, minutes in self._hopes():
            lateness = self._lateness()
            others = {each: delay if minutes == 0 else late for each, late in lateness.items()}
            if lateness.get(order, 0.0) > minutes + TOLERANCE and self._searches < _MOST_SEARCHES:
                self._does_with(replace(best, late={**others, order: minutes}))
        best = replace(best, late=self._lateness())
        in_hours = replace(best, overtime=frozenset())
        return in_hours if self._does_with(in_hours) else best

    def _hopes(self) -> Iterator[tuple[int, float]]:
        """Each late order with the lateness to try: none, the least late first, and then that of a direct drive."""
        problem, position, lateness = self.problem, self.truck.position, self._lateness()
        drive = problem.type_of(self.truck.past).pace * problem.drive[position.place]
        direct = {order: float(position.time + drive[order] - problem.due[order]) for order in lateness}
        for order in sorted(lateness, key=lateness.__getitem__):
            if direct[order] <= TOLERANCE or problem.may_ride[order] or not problem.instance.has_straight_roads:
                yield order, 0.0
        yield from ((order, minutes) for order, minutes in direct.items() if minutes > TOLERANCE)

    def _lateness(self) -> dict[int, float]:
        """By how much the present plan misses the windows of the parcels on board."""
        if self._late is None:
            assert self.problem.departed
            plan = self.problem.departed.dated(self.plan)
            truck = plan.trucks[self.truck.number]
            stops = set(Plan((truck,)).stops)
            alone = replace(plan, trucks=(truck,), couriers=tuple(c for c in plan.couriers if c.pickup in stops))
            late = late_orders(self.problem, timetable(self.problem, alone))
            self._late = {order: minutes for order, minutes in late if order in self._aboard}
        return self._late

    def _does_with(self, allowances: Allowances, at_any_price: bool = True) -> bool:
        """Search for a trip that needs no more than these. If there is one, it enters the plan."""
        self._searches += 1
        reduction = Reduction(self.problem, allowances, only=[self.truck])
        rest = reduction.rest_of_day(self.plan)
        if at_any_price:
            rest.unserved_cost[[not self.problem.is_cancelled(place) for place in rest.places]] = math.inf
        annealer = Annealer(Budget(_ITERATIONS, None, self._monitor), self._scales, self.problem.settings.seed, 1)
        search = SearchState(PackedDay(rest), annealer.next_seed(), PRIORS)
        assert rest.start
        search.load(rest.start)
        search.set_penalties(self._scales, hard=True)
        search.fit_fleet()
        for _ in range(_ROUNDS if reduction.orders else 0):
            if not (search.has_plan and at_any_price):
                annealer.cool([search], 1 / _ROUNDS, HOT, COLD)
                search.set_penalties(self._scales, hard=False)
        if search.has_plan:
            self._adopt(reduction.whole_plan(rest, search.best_plan()))
        return search.has_plan

    def _adopt(self, found: Plan) -> None:
        number, kept, trucks = self.truck.number, len(self.truck.past.trips), list(self.plan.trucks)
        trips = (*found.trucks[number].trips[:kept], *trucks[number].trips[kept:])
        trucks[number] = replace(trucks[number], trips=trips)
        couriers = [courier for courier in self.plan.couriers if courier.customer not in self._aboard]
        couriers += [courier for courier in found.couriers if courier.customer in self._aboard]
        self.plan, self._late = Plan(tuple(trucks), tuple(couriers)), None
