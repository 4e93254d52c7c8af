"""The judge of every plan. It shares no logic with the methods, so that it can catch them."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from ..problem.plan import Cost, Plan
from ..problem.problem import Problem
from .clock import timetable
from .couriers import courier_violations
from .loads import load_violations
from .stated_times import UnusedTimes
from .timetable import Timetable
from .trouble import unknown_records, ways_of
from .trucks import truck_violations
from .under_way import past_violations
from .violation import Violation

COST_TOLERANCE = 0.01
"""By how much a stated cost may be off, so that one rounded to the cent passes."""
_COST_NAMES = {
    "couriers": "cost for couriers",
    "time": "cost for drivers' time",
    "unserved": "cost for orders left out",
}


@dataclass(frozen=True)
class Verdict:
    """`cost` and `timetable` are None only if the plan names customers, periods or types of truck that do not exist."""

    violations: tuple[Violation, ...]
    cost: Cost | None = None
    timetable: Timetable | None = None
    unused_times: UnusedTimes | None = None
    """Set where a feasible plan's file states other times than `timetable`, at which its routes were judged."""

    def __repr__(self) -> str:
        if self.violations:
            first, more = self.violations[0], len(self.violations) - 1
            return f"<Verdict: not feasible; {first.rule}: {first.message}{f'; and {more:,} more' if more else ''}>"
        caveat = ", at other times than it states" if self.unused_times else ""
        return f"<Verdict: feasible{f', cost {self.cost.total:.2f}' if self.cost else ''}{caveat}>"

    @property
    def feasible(self) -> bool:
        return not self.violations


def check_plan(problem: Problem, plan: Plan, stated_cost: Mapping[str, float] | None = None) -> Verdict:
    """Recompute a plan's cost and name each broken rule. `stated_cost` may hold the total and any of its parts."""
    if problem.departed:
        plan = problem.departed.dated(plan)
    else:
        customers = problem.orders + len(plan.cancelled)
        if unknown := tuple(unknown_records(plan, customers, customers + len(problem.depots))):
            return Verdict(unknown)
        problem = problem.with_cancelled(plan.cancelled)
    if unknown := tuple(_unknown_numbers(problem, plan)):
        return Verdict(unknown)
    times = timetable(problem, plan)
    cost = _cost(problem, times)
    violations = (
        *_coverage(problem, plan),
        *_roads(problem, plan),
        *load_violations(problem, plan, times),
        *truck_violations(problem, plan, times),
        *courier_violations(problem, plan, times),
        *past_violations(problem, plan, times),
        *_stated_cost(cost, stated_cost or {}),
    )
    return Verdict(violations, cost, times)


def _cost(problem: Problem, times: Timetable) -> Cost:
    settings, prices = problem.settings, problem.unserved_cost[list(times.unserved)]
    extras = settings.courier_distance_cost * sum(job.distance for job in times.jobs)
    extras += settings.parcel_pay * sum(len(job.doors) - 1 for job in times.jobs)
    fixed = travel = time = 0.0
    trucks = times.all_trips
    for kind in problem.truck_types:
        own = [number for number, trips in enumerate(trucks) if trips and trips[0].truck_type is kind]
        fixed += kind.fixed_cost * len(own)
        travel += kind.distance_cost * sum(trip.distance for number in own for trip in trucks[number])
        time += kind.hourly_cost * sum(map(times.shifts.__getitem__, own)) / 60
    return Cost(
        fixed=fixed,
        travel=travel,
        couriers=sum((hiring.bill for hiring in times.hirings), 0.0) + extras,
        time=time,
        unserved=float(prices[prices < math.inf].sum()),
    )


def _unknown_numbers(problem: Problem, plan: Plan) -> Iterator[Violation]:
    pickups = [courier.pickup for courier in plan.couriers if not problem.is_depot(courier.pickup)]
    for number in dict.fromkeys([*plan.served, *plan.unserved, *pickups]):
        if not 1 <= number <= problem.customers:
            message = f"there is no customer {number}: they are numbered 1 to {problem.customers}"
            if problem.depots[1:]:
                message += f", and the depots are {', '.join(str(depot.place) for depot in problem.depots)}"
            yield Violation("unknown-customer", message, number)
    for number, truck in enumerate(plan.trucks, 1):
        try:
            problem.type_of(truck)
        except KeyError:
            has = "no type" if truck.type is None else f"the type {truck.type}"
            names = ", ".join(kind.name for kind in problem.truck_types)
            yield Violation("unknown-type", f"truck {number} has {has}, but the fleet has {names}")
    for courier in plan.couriers:
        if not 1 <= courier.period <= problem.periods:
            message = (
                f"customer {courier.customer}'s courier is hired in period {courier.period}, "
                f"but the periods are numbered 1 to {problem.periods}"
            )
            yield Violation("unknown-period", message, courier.customer)


def _coverage(problem: Problem, plan: Plan) -> Iterator[Violation]:
    visits, left_out = Counter(plan.served), set(plan.unserved)
    for customer in range(1, problem.customers + 1):
        name = problem.describe(customer)
        if visits[customer] == 0 and problem.unserved_cost[customer] == math.inf:
            remark = ", and has no price at which it may be left out" if customer in left_out else ""
            yield Violation("unserved", f"{name} is not served{remark}", customer)
        elif visits[customer] > 1:
            yield Violation("served-twice", f"{name} is served {visits[customer]} times", customer)
        elif visits[customer] and customer in left_out:
            yield Violation("served-twice", f"{name} is served, and listed as left out too", customer)


def _roads(problem: Problem, plan: Plan) -> Iterator[Violation]:
    if problem.no_road is not None:
        ways = [way for truck in plan.trucks for way in ways_of(truck, problem.type_of(truck).depot.place)]
        ways += [(courier.pickup, *courier.doors) for courier in plan.couriers]
        for leg in (leg for way in ways for leg in pairwise(way)):
            if problem.no_road[leg]:
                origin, destination = map(problem.describe, leg)
                customer = leg[0] if problem.is_depot(leg[1]) else leg[1]
                yield Violation("no-road", f"there is no road from {origin} to {destination}", customer)


def _stated_cost(cost: Cost, stated: Mapping[str, float]) -> Iterator[Violation]:
    for part, value in stated.items():
        actual = getattr(cost, part)
        if not abs(value - actual) <= max(COST_TOLERANCE, 1e-12 * abs(value)):
            what = _COST_NAMES.get(part, f"{part} cost")
            yield Violation("cost", f"the plan states a {what} of {value:.2f}, but it comes to {actual:.2f}")
