"""The rules for the number of trucks, and for their times."""

import math
from collections.abc import Iterator, Sequence

from ..problem.limits import TOLERANCE
from ..problem.plan import Plan
from ..problem.problem import Problem
from .clock import Clock
from .timetable import TimedTrip, Timetable
from .violation import Violation, late, over


def truck_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    yield from _fleet(problem, times)
    yield from _windows(problem, times)
    yield from _releases(problem, plan, times)
    yield from _shifts(times)
    yield from _breaks(problem, times)
    yield from _margins(problem, plan, times)


def _fleet(problem: Problem, times: Timetable) -> Iterator[Violation]:
    settings = problem.settings
    used = sum(1 for trips in times.trucks if trips)
    if settings.max_trucks is not None and used > settings.max_trucks:
        yield Violation("max-trucks", f"{used} trucks are used, but the limit is {settings.max_trucks}")
    for kind in problem.truck_types:
        used = sum(1 for trips in times.trucks if trips and trips[0].truck_type is kind)
        if kind.count is not None and used > kind.count:
            yield Violation("max-trucks", f"{used} trucks of the type {kind.name} are used, but there are {kind.count}")
    for truck, trips in enumerate(times.trucks, 1):
        if trips and len(trips) > (most := trips[0].truck_type.max_trips or math.inf):
            yield Violation("max-trips", f"truck {truck} makes {len(trips)} trips, but the limit is {most}")


def _windows(problem: Problem, times: Timetable) -> Iterator[Violation]:
    describe = problem.describe
    for truck, trips in enumerate(times.trucks, 1):
        for trip in trips:
            for stop in trip.stops:
                due = problem.due[stop.customer]
                if stop.start > due + TOLERANCE:
                    when = late(problem, stop.start, "the window closes at", due)
                    message = f"truck {truck} reaches {describe(stop.customer)} at {when}"
                    yield Violation("window", message, stop.customer)
        if trips and trips[-1].back > (end := trips[-1].truck_type.end) + TOLERANCE:
            last = trips[-1].stops[-1].customer
            limit = "the depot closes at" if end == trips[-1].depot.closes else "its hours end at"
            when = late(problem, trips[-1].back, limit, end)
            yield Violation("depot-hours", f"truck {truck} is back from {describe(last)} at {when}", last)


def _releases(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """A trip waits for its parcels, so a release shows as lateness further on. This names the parcel behind it."""
    if not (problem.release > problem.opens).any():
        return
    clock = Clock(problem, plan)
    for number, (truck, trips) in enumerate(zip(plan.trucks, times.trucks, strict=True), 1):
        back_by = problem.type_of(truck).end - problem.settings.margin
        limits = [*truck.left, *clock.latest_departures(trips, back_by)[len(truck.left) :]]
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


def lacks_break(trips: Sequence[TimedTrip]) -> bool:
    """Whether a driver needs a break and has none. The timetable has one wherever one fits."""
    if not trips or not (rule := trips[0].truck_type.break_rule) or any(trip.rest for trip in trips):
        return False
    return trips[0].departure < rule.earliest + rule.length - TOLERANCE and trips[-1].back > rule.latest + TOLERANCE


def _breaks(problem: Problem, times: Timetable) -> Iterator[Violation]:
    for truck, trips in enumerate(times.trucks, 1):
        if lacks_break(trips) and (rule := trips[0].truck_type.break_rule):
            window = " and ".join(map(problem.instance.moment, (rule.earliest, rule.latest)))
            message = f"truck {truck} has no time for a break of {rule.length:g} minutes that begins between {window}"
            yield Violation("break", message)


def _margins(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """Name each arrival that is in time, but by less than the margin."""
    if not (margin := problem.settings.margin):
        return
    visits = Clock(problem, plan).visits
    for truck, trips in enumerate(times.trucks, 1):
        stops = [stop for trip in trips for stop in trip.stops]
        spare = [(stop.customer, stop.customer, visits[stop.customer].limit - stop.arrival) for stop in stops]
        spare += [(trip.depot.place, stops[-1].customer, trip.truck_type.end - trip.back) for trip in trips[-1:]]
        for place, customer, minutes in spare:
            if -TOLERANCE <= minutes < margin - TOLERANCE:
                short = f"{max(round(minutes, 7 if margin - minutes < 0.01 else 2), 0):g} minutes to spare"
                message = f"truck {truck} reaches {problem.describe(place)} with {short}, but the margin is {margin:g}"
                yield Violation("margin", message, customer)
