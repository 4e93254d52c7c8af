"""How a plan differs from the one that it started from."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..problem.plan import Gone, Plan, Truck
from ..problem.problem import Problem

LEFT_OUT = "left out"


@dataclass(frozen=True)
class Move:
    customer: int
    before: str
    after: str


@dataclass(frozen=True)
class Changes:
    moves: tuple[Move, ...]
    """The orders that go with another truck or trip, from another pickup or in another period; and the new ones."""
    trucks: tuple[int, ...]
    """The numbers of those whose stops or handovers differ."""
    gone: tuple[Gone, ...] = ()


def changes(problem: Problem, old: Plan, new: Plan) -> Changes:
    before, after = (whereabouts(problem.labels, plan, len(problem.depots) > 1) for plan in (old, new))
    places = (
        Move(customer, before.get(customer, "not planned"), after.get(customer, LEFT_OUT))
        for customer in range(1, problem.customers + 1)
    )
    pairs = enumerate(zip_longest(old.trucks, new.trucks, fillvalue=Truck(())), 1)
    trucks = {number for number, (a, b) in pairs if _work(problem, old, a) != _work(problem, new, b)}
    trucks.update(order.truck for order in problem.gone if order.truck)
    return Changes(tuple(move for move in places if move.before != move.after), tuple(sorted(trucks)), problem.gone)


def _work(problem: Problem, plan: Plan, truck: Truck) -> object:
    stops = set(Plan((truck,)).stops)
    handovers = {(each.doors, each.pickup, each.period) for each in plan.couriers if each.pickup in stops}
    return [trip for trip in truck.trips if trip], handovers, stops and problem.type_of(truck)


def whereabouts(labels: Sequence[str], plan: Plan, several_depots: bool = False) -> dict[int, str]:
    places = dict.fromkeys(plan.unserved, LEFT_OUT)
    for number, truck in enumerate(plan.trucks, 1):
        for position, trip in enumerate(truck.trips, 1):
            places |= dict.fromkeys(trip, f"truck {number}, trip {position}")
    for courier in plan.couriers:
        pickup = labels[courier.pickup] if courier.pickup or several_depots else "the depot"
        places |= dict.fromkeys(courier.doors, f"courier from {pickup}, period {courier.period}")
    return places
