"""The rules for what a truck has on board: its weight and volume, the skills that it needs, and where it comes from."""

import math
from collections.abc import Iterator

from ..problem.limits import TOLERANCE
from ..problem.plan import Plan
from ..problem.problem import Problem
from .timetable import TimedTrip, Timetable
from .violation import Violation, over


def load_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    for truck, trips in enumerate(times.trucks, 1):
        settled = plan.now if plan.now is not None and plan.trucks[truck - 1].setbacks.undelivered else -math.inf
        for number, trip in enumerate(trips, 1):
            yield from _limits(problem, trip, f"truck {truck}'s trip {number}", settled)
            yield from _parcels(problem, trip, f"truck {truck}, of the type {trip.truck_type.name},")


def _limits(problem: Problem, trip: TimedTrip, name: str, settled: float) -> Iterator[Violation]:
    """An overload that undelivered parcels had brought about before `settled` is excused, until it is gone."""
    kind, first = trip.truck_type, trip.stops[0].customer
    whole = f"{name}, which starts with {problem.describe(first)},"
    onward = list(
        zip(trip.stops, [*(stop.load for stop in trip.stops[1:]), trip.collected + trip.undelivered], strict=True)
    )
    allowed = max([kind.capacity, *(load for stop, load in onward if stop.arrival < settled)])
    stop, load = max(onward, key=lambda leg: leg[1])
    if trip.load > kind.capacity + TOLERANCE:
        yield Violation("capacity", f"{whole} carries {over(trip.load, 'the capacity is', kind.capacity)}", first)
    elif load > allowed + TOLERANCE:
        too_much = over(load, "the capacity is", kind.capacity)
        yield Violation("capacity", f"{name} leaves {problem.describe(stop.customer)} with {too_much}", stop.customer)
    if trip.volume > (limit := kind.volume or math.inf) + TOLERANCE:
        yield Violation("volume", f"{whole} carries a volume of {over(trip.volume, 'the limit is', limit)}", first)


def _parcels(problem: Problem, trip: TimedTrip, name: str) -> Iterator[Violation]:
    for stop in trip.stops:
        for parcel in (stop.customer, *(door for courier in stop.handovers for door in courier.doors)):
            for rule, fault in carrier_faults(problem, parcel, trip.truck_type.skills, trip.depot.place):
                yield Violation(rule, f"{name} has the parcel for {problem.describe(parcel)}, {fault}", parcel)


def carrier_faults(
    problem: Problem, parcel: int, skills: frozenset[str], depot: int | None
) -> Iterator[tuple[str, str]]:
    """The rules that are broken if someone with these skills takes a parcel, from a depot if one is given."""
    if lacking := problem.skills[parcel] - skills:
        yield "skills", f"but lacks the skill {' and '.join(sorted(lacking))}"
    if depot is not None and problem.origin[parcel] not in (-1, depot):
        yield "origin", f"which is at {problem.describe(problem.origin[parcel])}, not at {problem.describe(depot)}"
