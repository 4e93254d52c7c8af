"""The judge of every plan. It shares no logic with the methods, so that it can catch them."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..problem.limits import TOLERANCE
from ..problem.plan import Cost, Plan
from ..problem.problem import Problem
from .timetable import Timetable, timetable

COST_TOLERANCE = 0.01
"""By how much a stated cost may be off, so that one rounded to the cent passes."""


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str
    customer: int | None = None


@dataclass(frozen=True)
class Verdict:
    """`cost` and `timetable` are None only if the plan names customers or periods that do not exist."""

    violations: tuple[Violation, ...]
    cost: Cost | None = None
    timetable: Timetable | None = None

    @property
    def feasible(self) -> bool:
        return not self.violations


def check_plan(problem: Problem, plan: Plan, stated_cost: Mapping[str, float] | None = None) -> Verdict:
    """Recompute a plan's cost and name each broken rule. `stated_cost` may hold total, fixed, travel and couriers."""
    if unknown := tuple(_unknown_numbers(problem, plan)):
        return Verdict(unknown)
    times = timetable(problem, plan)
    cost = Cost(
        fixed=problem.settings.fixed_cost * sum(1 for trips in times.trucks if trips),
        travel=problem.settings.distance_cost * sum(trip.distance for trips in times.trucks for trip in trips),
        couriers=sum((hiring.couriers * hiring.wage for hiring in times.hirings), 0.0),
    )
    violations = (
        *_coverage(problem, plan),
        *_fleet(problem, times),
        *_trucks(problem, times),
        *_couriers(problem, times),
        *_pools(times),
        *_stated_cost(cost, stated_cost or {}),
    )
    return Verdict(violations, cost, times)


def _truck_customers(plan: Plan) -> list[int]:
    return [customer for truck in plan.trucks for trip in truck.trips for customer in trip]


def _unknown_numbers(problem: Problem, plan: Plan) -> Iterator[Violation]:
    pickups = [courier.pickup for courier in plan.couriers if courier.pickup != 0]
    for number in dict.fromkeys([*_truck_customers(plan), *(courier.customer for courier in plan.couriers), *pickups]):
        if not 1 <= number <= problem.customers:
            message = f"there is no customer {number}: they are numbered 1 to {problem.customers}"
            yield Violation("unknown-customer", message, number)
    for courier in plan.couriers:
        if not 1 <= courier.period <= problem.periods:
            message = (
                f"customer {courier.customer}'s courier is hired in period {courier.period}, "
                f"but the periods are numbered 1 to {problem.periods}"
            )
            yield Violation("unknown-period", message, courier.customer)


def _coverage(problem: Problem, plan: Plan) -> Iterator[Violation]:
    visits = Counter([*_truck_customers(plan), *(courier.customer for courier in plan.couriers)])
    for customer in range(1, problem.customers + 1):
        name = problem.instance.describe(customer)
        if visits[customer] == 0:
            yield Violation("unserved", f"{name} is not served", customer)
        elif visits[customer] > 1:
            yield Violation("served-twice", f"{name} is served {visits[customer]} times", customer)


def _fleet(problem: Problem, times: Timetable) -> Iterator[Violation]:
    settings = problem.settings
    used = sum(1 for trips in times.trucks if trips)
    if settings.max_trucks is not None and used > settings.max_trucks:
        yield Violation("max-trucks", f"{used} trucks are used, but the limit is {settings.max_trucks}")
    for truck, trips in enumerate(times.trucks, 1):
        if settings.max_trips is not None and len(trips) > settings.max_trips:
            message = f"truck {truck} makes {len(trips)} trips, but the limit is {settings.max_trips}"
            yield Violation("max-trips", message)


def _trucks(problem: Problem, times: Timetable) -> Iterator[Violation]:
    describe = problem.instance.describe
    for truck, trips in enumerate(times.trucks, 1):
        for number, trip in enumerate(trips, 1):
            if trip.load > problem.capacity + TOLERANCE:
                first = trip.stops[0].customer
                message = (
                    f"truck {truck}'s trip {number}, which starts with {describe(first)}, "
                    f"carries {_over(trip.load, 'the capacity is', problem.capacity)}"
                )
                yield Violation("capacity", message, first)
            for stop in trip.stops:
                due = problem.due[stop.customer]
                if stop.start > due + TOLERANCE:
                    late = _late(problem, stop.start, "the window closes at", due)
                    message = f"truck {truck} reaches {describe(stop.customer)} at {late}"
                    yield Violation("window", message, stop.customer)
        if trips and trips[-1].back > problem.closes + TOLERANCE:
            last = trips[-1].stops[-1].customer
            late = _late(problem, trips[-1].back, "the depot closes at", problem.closes)
            yield Violation("depot-hours", f"truck {truck} is back from {describe(last)} at {late}", last)


def _couriers(problem: Problem, times: Timetable) -> Iterator[Violation]:
    settings = problem.settings
    stops = {stop.customer for trips in times.trucks for trip in trips for stop in trip.stops}
    for job in times.jobs:
        courier = f"the courier for {problem.instance.describe(job.customer)}"
        pickup = problem.instance.describe(job.pickup)
        period_ends, due = problem.period_edges[job.period], problem.due[job.customer]
        if not settings.crowd:
            yield Violation("no-crowd", f"{courier} is hired, but the crowd is switched off", job.customer)
        if job.pickup != 0 and job.pickup not in stops:
            yield Violation("pickup", f"{courier} picks up at {pickup}, where no truck stops", job.customer)
        if job.distance > settings.courier_range + TOLERANCE:
            far = _over(job.distance, "the range is", settings.courier_range)
            yield Violation("range", f"{courier} rides from {pickup} a distance of {far}", job.customer)
        if job.handover > period_ends + TOLERANCE:
            late = _late(problem, job.handover, f"period {job.period} ends at", period_ends)
            yield Violation("handover", f"{courier} waits at {pickup} for a truck that comes at {late}", job.customer)
        if job.arrival > due + TOLERANCE:
            late = _late(problem, job.arrival, "the window closes at", due)
            yield Violation("courier-window", f"{courier} arrives at {late}", job.customer)


def _pools(times: Timetable) -> Iterator[Violation]:
    for hiring in times.hirings:
        if hiring.couriers >= hiring.pool:
            message = (
                f"period {hiring.period} hires {hiring.couriers}, but a wage attracts only fewer "
                f"than its pool of {hiring.pool:g}"
            )
            yield Violation("pool", message)


def _stated_cost(cost: Cost, stated: Mapping[str, float]) -> Iterator[Violation]:
    for part, value in stated.items():
        actual = getattr(cost, part)
        if not abs(value - actual) <= max(COST_TOLERANCE, 1e-12 * abs(value)):
            yield Violation("cost", f"the plan states a {part} cost of {value:.2f}, but it comes to {actual:.2f}")


def _over(value: float, limit_name: str, limit: float) -> str:
    """'12.35, but the range is 12'."""
    return f", but {limit_name} ".join(_told_apart(value, limit))


def _late(problem: Problem, time: float, limit_name: str, limit: float) -> str:
    return f", but {limit_name} ".join(map(problem.instance.with_clock, (time, limit), _told_apart(time, limit)))


def _told_apart(value: float, limit: float) -> list[str]:
    """Both, with as many decimals as it takes to see the difference."""
    decimals = 2 if value - limit >= 0.01 else 7
    return [f"{round(number, decimals):.15g}" for number in (value, limit)]
