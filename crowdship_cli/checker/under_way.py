"""A day that is under way: the problem of its rest, and whether a plan keeps its past."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..problem.departed import Departed, Position
from ..problem.limits import TOLERANCE
from ..problem.plan import Plan, Trip, Truck
from ..problem.problem import Problem
from .timetable import Timetable
from .violation import Violation, late


def resumed(problem: Problem, start: Plan, departed: Departed) -> Problem:
    """The problem of the rest of the day."""
    aboard = [parcel for position in departed.positions if position for parcel in position.aboard or ()]
    past = [*(depot.place for depot in problem.depots), *departed.customers, *aboard]
    release = np.maximum(problem.release, departed.now)
    for parcel in (parcel for truck in departed.trucks for parcel in truck.setbacks.undelivered):
        if parcel.customer and parcel.back is not None:
            release[parcel.customer] = max(release[parcel.customer], parcel.back)
    release[past] = problem.release[past]
    return replace(problem, start=start, departed=departed, release=release)


def past_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    """What the plan says has left could have, and it keeps all that the problem says has."""
    for number, (truck, trips) in enumerate(zip(plan.trucks, times.all_trips, strict=True), 1):
        if breakdown := truck.setbacks.breakdown:
            for stop in (stop for trip in trips for stop in trip.stops if stop.start > breakdown.time + TOLERANCE):
                when = late(problem, stop.start, "it broke down at", breakdown.time)
                message = f"truck {number} serves {problem.describe(stop.customer)} at {when}"
                yield Violation("broken", message, stop.customer)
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
    gone = set(Plan(departed.trucks).stops)
    for truck, position, place in zip(departed.trucks, departed.positions, departed.places_in(plan), strict=True):
        own, kept = Truck(()) if place is None else plan.trucks[place], len(truck.trips)
        trips = own.trips[:kept]
        if position and position.aboard is not None:
            yield from _parcels_aboard(problem, plan, truck, position, trips[-1])
            trips = (*trips[:-1], trips[-1][: len(truck.trips[-1])])
            gone -= {position.place} if position.stands_until is not None else set()
        if trips != truck.trips or problem.type_of(own) is not problem.type_of(truck):
            first = next(iter(Plan((truck,)).stops), None)
            other = "other trips" if trips != truck.trips else "another type"
            name = f"the truck that has left for {describe(first)}" if first else "a truck with trouble"
            yield Violation("kept", f"{name} has {other} now", first)
    for courier in set(departed.couriers).difference(plan.couriers):
        yield Violation("kept", f"the parcel for {describe(courier.customer)} has left already", courier.customer)
    for courier in set(plan.couriers).difference(departed.couriers):
        begun = problem.period_edges[courier.period - 1] < departed.now
        is_new = any(departed.periods.get(door) != courier.period for door in courier.doors)
        if courier.pickup in gone or (begun and is_new):
            what = f"the trip to {describe(courier.pickup)}" if courier.pickup in gone else f"period {courier.period}"
            message = f"{what} has begun without the parcel for {describe(courier.customer)}"
            yield Violation("kept", message, courier.customer)


def _parcels_aboard(problem: Problem, plan: Plan, past: Truck, position: Position, trip: Trip) -> Iterator[Violation]:
    """The rest of a trip has no parcel but those on board, and nobody else has these."""
    aboard, settled = set(position.aboard or ()), problem.departed.couriers if problem.departed else ()
    doors = (door for each in plan.couriers if each.pickup in trip and each not in settled for door in each.doors)
    carried = {*trip[len(past.trips[-1]) :], *doors}
    for customer in sorted(carried - aboard):
        yield Violation("kept", f"a trip has left without the parcel for {problem.describe(customer)}", customer)
    for customer in sorted(aboard.intersection(plan.served) - carried):
        yield Violation("kept", f"the parcel for {problem.describe(customer)} is on another trip", customer)
