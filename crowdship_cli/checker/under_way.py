"""A day that is under way: what has departed by its plan, and whether another plan keeps it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..problem.departed import Departed
from ..problem.limits import TOLERANCE
from ..problem.plan import Plan
from ..problem.problem import Problem
from .timetable import Break, Timetable
from .violation import Violation, late


def departed_at(
    problem: Problem,
    now: float,
    plan: Plan,
    leaves: Sequence[Sequence[float]],
    handovers: Mapping[int, float],
    breaks: Sequence[tuple[int, Break] | None] = (),
) -> Departed:
    """What has left the depot before `now`, given when each trip leaves and each parcel is handed over.

    `breaks` has each truck's break, with the number of its trip counted from 0. One on a trip that has left stays.
    """
    trucks = []
    for truck, times, planned in zip(plan.trucks, leaves, breaks or [None] * len(leaves), strict=True):
        if left := tuple(time for time in times if time < now):
            trip, rest = planned or (len(left), None)
            stays = rest and trip < len(left) and (rest.start < now or not problem.is_depot(rest.after))
            rested = rest.start if rest and stays else None
            trucks.append(replace(truck, trips=truck.trips[: len(left)], left=left, rested=rested))
    pickups, couriers, periods = set(Plan(tuple(trucks)).stops), [], dict[int, int]()
    for courier in plan.couriers:
        handover = handovers[courier.customer]
        if courier.pickup in pickups or (problem.is_depot(courier.pickup) and handover < now):
            couriers.append(replace(courier, left=None if courier.pickup in pickups else handover))
        elif problem.period_edges[courier.period - 1] < now:
            periods |= dict.fromkeys(courier.doors, courier.period)
    return Departed(now, tuple(trucks), tuple(couriers), periods)


def resumed(problem: Problem, start: Plan, departed: Departed) -> Problem:
    """The problem of the rest of the day."""
    release, past = np.maximum(problem.release, departed.now), [*(d.place for d in problem.depots), *departed.customers]
    release[past] = problem.release[past]
    return replace(problem, start=start, departed=departed, release=release)


def past_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """What the plan says has left could have, and it keeps all that the problem says has."""
    for number, (truck, trips) in enumerate(zip(plan.trucks, times.trucks, strict=True), 1):
        for position, (left, trip) in enumerate(zip(truck.left, trips, strict=False), 1):
            if trip.departure > left + TOLERANCE:
                when = late(problem, trip.departure, "it is said to have left at", left)
                yield Violation("kept", f"truck {number}'s trip {position} cannot leave before {when}")
    for courier, job in zip(plan.couriers, times.jobs, strict=True):
        if courier.left is not None and job.handover > courier.left + TOLERANCE:
            when = late(problem, job.handover, "is said to have left at", courier.left)
            message = f"the courier for {problem.describe(job.customer)} cannot leave before {when}"
            yield Violation("kept", message, job.customer)
    if problem.departed:
        yield from _changes(problem, problem.departed, plan)


def _changes(problem: Problem, departed: Departed, plan: Plan) -> Iterator[Violation]:
    describe = problem.describe
    for truck in departed.trucks:
        own = next((own for own in plan.trucks if own.trips[: len(truck.trips)] == truck.trips), None)
        if own is None or problem.type_of(own) is not problem.type_of(truck):
            first, other = truck.trips[0][0], "other trips" if own is None else "another type"
            yield Violation("kept", f"the truck that has left for {describe(first)} has {other} now", first)
    gone = set(Plan(departed.trucks).stops)
    for courier in set(departed.couriers).difference(plan.couriers):
        yield Violation("kept", f"the parcel for {describe(courier.customer)} has left already", courier.customer)
    for courier in set(plan.couriers).difference(departed.couriers):
        begun = problem.period_edges[courier.period - 1] < departed.now
        if courier.pickup in gone or (
            begun and any(departed.periods.get(door) != courier.period for door in courier.doors)
        ):
            what = f"the trip to {describe(courier.pickup)}" if courier.pickup in gone else f"period {courier.period}"
            message = f"{what} has begun without the parcel for {describe(courier.customer)}"
            yield Violation("kept", message, courier.customer)
