"""The rules for the number of trucks, and for their times."""

import math
from collections.abc import Iterator, Sequence

from ..problem.limits import TOLERANCE
from ..problem.plan import Plan
from ..problem.problem import Problem
from .clock import Clock
from .timetable import TimedTrip, Timetable
from .trouble import excused
from .violation import Violation, late, over


def truck_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    yield from _fleet(problem, plan, times)
    yield from _windows(problem, plan, times)
    yield from _releases(problem, plan, times)
    yield from _shifts(times)
    yield from _breaks(problem, plan, times)
    yield from _margins(problem, plan, times)


def _fleet(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """A truck that has broken down, or is held up at its depot, is not to be had in another's place."""
    most, uniform = problem.settings.max_trucks, len(problem.truck_types) == 1
    taken = [truck for truck in plan.trucks if truck.goes_out or truck.setbacks]
    used = sum(1 for truck in taken if truck.goes_out or truck.setbacks.breakdown or uniform)
    if most is not None and used > most:
        yield Violation("max-trucks", f"{used} trucks are used, but the limit is {most}")
    for kind in problem.truck_types:
        used = sum(1 for truck in taken if problem.type_of(truck) is kind)
        if kind.count is not None and used > kind.count:
            yield Violation("max-trucks", f"the type {kind.name} has a count of {kind.count}, but the plan uses {used}")
    for truck, trips in enumerate(times.all_trips, 1):
        if trips and len(trips) > (limit := trips[0].truck_type.max_trips or math.inf):
            yield Violation("max-trips", f"truck {truck} makes {len(trips)} trips, but the limit is {limit}")


def _windows(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    describe, delays = problem.describe, excused(plan)
    for truck, trips in enumerate(times.trucks, 1):
        for trip in trips:
            for stop in trip.stops:
                due = problem.due[stop.customer]
                if stop.start > due + delays.get(stop.customer, 0.0) + TOLERANCE:
                    when = late(problem, stop.start, "the window closes at", due)
                    message = f"truck {truck} reaches {describe(stop.customer)} at {when}"
                    yield Violation("window", message, stop.customer)
        if trips and trips[-1].back > (end := trips[-1].truck_type.end) + trips[-1].delay + TOLERANCE:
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
        for position, (trip, latest) in enumerate(zip(trips, clock.latest_departures(trips, back_by), strict=True), 1):
            limit = truck.left[position - 1] if trip.departed and not truck.setbacks else latest
            limit = math.inf if trip.departed and truck.setbacks else limit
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
    for truck, (trips, shift) in enumerate(zip(times.all_trips, times.shifts, strict=True), 1):
        if trips and shift > (longest := trips[0].truck_type.max_shift or math.inf) + trips[-1].delay + TOLERANCE:
            yield Violation("shift", f"truck {truck}'s shift, in minutes, is {over(shift, 'the limit is', longest)}")


def lacks_break(trips: Sequence[TimedTrip]) -> bool:
    """Whether a driver needs a break and has none. The timetable has one wherever one fits."""
    if not trips or not (rule := trips[0].truck_type.break_rule) or any(trip.rest for trip in trips):
        return False
    return trips[0].departure < rule.earliest + rule.length - TOLERANCE and trips[-1].back > rule.latest + TOLERANCE


def _breaks(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """Trouble excuses a break for which it leaves no time."""
    for truck, (own, trips) in enumerate(zip(plan.trucks, times.all_trips, strict=True), 1):
        if lacks_break(trips) and not own.setbacks and (rule := trips[0].truck_type.break_rule):
            window = " and ".join(map(problem.instance.moment, (rule.earliest, rule.latest)))
            message = f"truck {truck} has no time for a break of {rule.length:g} minutes that begins between {window}"
            yield Violation("break", message)


def _margins(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """Name each arrival that is in time, but by less than the margin."""
    if not (margin := problem.settings.margin):
        return
    visits = Clock(problem, plan).visits
    for truck, trips in enumerate(times.trucks, 1):
        stops = [stop for trip in trips for stop in trip.stops if visits[stop.customer].margin]
        spare = [(stop.customer, stop.customer, visits[stop.customer].limit - stop.arrival) for stop in stops]
        if trips and not ((last := trips[-1]).delay or last.stranded):
            spare.append((last.depot.place, last.stops[-1].customer, last.truck_type.end - last.back))
        for place, customer, minutes in spare:
            if -TOLERANCE <= minutes < margin - TOLERANCE:
                short = f"{max(round(minutes, 7 if margin - minutes < 0.01 else 2), 0):g} minutes to spare"
                message = f"truck {truck} reaches {problem.describe(place)} with {short}, but the margin is {margin:g}"
                yield Violation("margin", message, customer)
