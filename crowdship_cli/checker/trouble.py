"""What a plan's records of trouble mean: where its trucks drive, and which lateness is excused."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..problem.limits import TOLERANCE
from ..problem.live.setbacks import Halt
from ..problem.plan import Courier, Plan, Trip, Truck
from ..problem.problem import Problem
from .timetable import Timetable
from .violation import Violation


class Late(NamedTuple):
    """An order that a delay makes late, and the minutes by which its window is missed."""

    customer: int
    minutes: float


def in_order(trip: Trip, halts: Sequence[Halt]) -> list[int | Halt]:
    """A trip's stops, with its halts between them."""
    steps: list[int | Halt] = list(trip)
    for halt in reversed(halts):
        steps.insert(halt.stops, halt)
    return steps


def ways_of(truck: Truck, home: int) -> list[tuple[int, ...]]:
    """For each trip, the places that the truck drives through, from its depot on. A breakdown cuts the last short."""
    breakdown, ways = truck.setbacks.breakdown, []
    for number, trip in enumerate(truck.trips, 1):
        steps = in_order(trip, truck.setbacks.halts_on(number))
        stranded = breakdown and breakdown.towards is not None and number == len(truck.left)
        ways.append(
            (home, *(step.place if isinstance(step, Halt) else step for step in steps), *[home] * (not stranded))
        )
    return ways


def has_left_a_wreck(plan: Plan, courier: Courier) -> bool:
    """Whether a courier met a truck that then broke down, before it could serve that very stop."""
    return courier.left is not None and any(
        (wreck := truck.setbacks.breakdown)
        and wreck.towards == courier.pickup
        and courier.left < wreck.time
        and not any(courier.pickup in trip for trip in truck.trips)
        for truck in plan.trucks
    )


def excused(plan: Plan) -> dict[int, float]:
    """The minutes by which a delay lets each order be late. The stops that are listed need no margin either.

    Those are the stops and the couriers' doors after a delay, and the stop from which a trip was planned again.
    """
    minutes: dict[int, float] = defaultdict(float)
    for truck in plan.trucks:
        for halt in truck.setbacks.halts:
            trip, wreck = truck.trips[halt.trip - 1], truck.setbacks.breakdown
            last, ahead = trip[: halt.stops][-1:], trip[halt.stops :] if halt.delay else ()
            pickups = {*last, *ahead, *([wreck.towards] if wreck and wreck.towards else [])}
            doors = (door for courier in plan.couriers if courier.pickup in pickups for door in courier.doors)
            for customer in (*ahead, *doors):
                minutes[customer] += halt.delay
            for customer in last:
                minutes[customer] += 0.0
    return dict(minutes)


def late_orders(problem: Problem, times: Timetable) -> tuple[Late, ...]:
    late = (Late(customer, start - float(problem.due[customer])) for customer, start in sorted(times.starts.items()))
    return tuple(each for each in late if each.minutes > TOLERANCE and not problem.is_cancelled(each.customer))


def unknown_records(plan: Plan, customers: int, places: int) -> Iterator[Violation]:
    """Name each record of trouble that speaks of a trip or a place that the plan does not have."""
    for each in plan.cancelled:
        if any(max(leg.origin, leg.destination) >= places for leg in each.legs):
            yield Violation("trouble", f"a leg of the cancelled order {each.label} names a place that does not exist")
    for number, truck in enumerate(plan.trucks, 1):
        setbacks, gone = truck.setbacks, min(len(truck.left), len(truck.trips))
        for halt in setbacks.halts:
            if halt.trip > gone or halt.stops > len(truck.trips[halt.trip - 1]) or halt.place >= places:
                yield Violation("trouble", f"truck {number} has a halt that lies on no trip that has left")
        for parcel in setbacks.undelivered:
            if parcel.trip > gone or (parcel.customer or 0) > customers:
                yield Violation("trouble", f"truck {number} cannot have taken the undelivered parcel {parcel.label}")
        if setbacks and not all(trip or setbacks.halts_on(own) for own, trip in enumerate(truck.trips[:gone], 1)):
            yield Violation("trouble", f"truck {number} has left on a trip that has neither a stop nor a halt")


def with_places_of(problem: Problem, plan: Plan) -> Problem:
    """The problem with the places of a plan's cancelled orders, unless its records are unsound."""
    customers = problem.orders + len(plan.cancelled)
    unsound = any(unknown_records(plan, customers, customers + len(problem.depots)))
    return problem if unsound or problem.departed else problem.with_cancelled(plan.cancelled)
