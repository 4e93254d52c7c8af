"""The rules for trucks."""

import math
from collections.abc import Iterator

from ..problem.limits import TOLERANCE
from ..problem.plan import Plan
from ..problem.problem import Problem
from .timetable import Clock, Timetable
from .violation import Violation, late, over


def truck_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    yield from _fleet(problem, times)
    yield from _trips(problem, times)
    yield from _releases(problem, plan, times)
    yield from _shifts(times)


def _fleet(problem: Problem, times: Timetable) -> Iterator[Violation]:
    settings = problem.settings
    used = sum(1 for trips in times.trucks if trips)
    if settings.max_trucks is not None and used > settings.max_trucks:
        yield Violation("max-trucks", f"{used} trucks are used, but the limit is {settings.max_trucks}")
    for truck, trips in enumerate(times.trucks, 1):
        if trips and len(trips) > (most := trips[0].truck_type.max_trips or math.inf):
            yield Violation("max-trips", f"truck {truck} makes {len(trips)} trips, but the limit is {most}")


def _trips(problem: Problem, times: Timetable) -> Iterator[Violation]:
    describe = problem.describe
    for truck, trips in enumerate(times.trucks, 1):
        for number, trip in enumerate(trips, 1):
            if trip.load > (capacity := trip.truck_type.capacity) + TOLERANCE:
                first = trip.stops[0].customer
                message = (
                    f"truck {truck}'s trip {number}, which starts with {describe(first)}, "
                    f"carries {over(trip.load, 'the capacity is', capacity)}"
                )
                yield Violation("capacity", message, first)
            for stop in trip.stops:
                due = problem.due[stop.customer]
                if stop.start > due + TOLERANCE:
                    when = late(problem, stop.start, "the window closes at", due)
                    message = f"truck {truck} reaches {describe(stop.customer)} at {when}"
                    yield Violation("window", message, stop.customer)
        if trips and trips[-1].back > (end := trips[-1].truck_type.end) + TOLERANCE:
            last = trips[-1].stops[-1].customer
            when = late(problem, trips[-1].back, "the depot closes at", end)
            yield Violation("depot-hours", f"truck {truck} is back from {describe(last)} at {when}", last)


def _releases(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """A trip waits for its parcels, so a release shows as lateness further on. This names the parcel behind it."""
    if not (problem.release > problem.opens).any():
        return
    clock = Clock(problem, plan)
    for number, (truck, trips) in enumerate(zip(plan.trucks, times.trucks, strict=True), 1):
        limits = [*truck.left, *clock.latest_departures(trips, problem.type_of(truck).end)[len(truck.left) :]]
        for position, (trip, limit) in enumerate(zip(trips, limits, strict=False), 1):
            last = max(clock.parcels(tuple(stop.customer for stop in trip.stops)), key=problem.release.__getitem__)
            if (
                problem.release[last] > max(limit + TOLERANCE, problem.opens)
                and problem.release[last] >= trip.departure
            ):
                when = late(problem, problem.release[last], "the trip must leave by", limit)
                parcel = f"the parcel for {problem.describe(last)}"
                message = f"truck {number}'s trip {position} waits for {parcel}, which is released at {when}"
                yield Violation("release", message, last)


def _shifts(times: Timetable) -> Iterator[Violation]:
    for truck, (trips, shift) in enumerate(zip(times.trucks, times.shifts, strict=True), 1):
        if trips and shift > (longest := trips[0].truck_type.max_shift or math.inf) + TOLERANCE:
            yield Violation("shift", f"truck {truck}'s shift, in minutes, is {over(shift, 'the limit is', longest)}")
