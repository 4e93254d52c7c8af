"""How a plan differs from the one that it started from."""

from dataclasses import dataclass
from itertools import zip_longest

from ..problem.plan import Plan, Truck
from ..problem.problem import Problem


@dataclass(frozen=True)
class Move:
    customer: int
    before: str
    after: str


@dataclass(frozen=True)
class Changes:
    moves: tuple[Move, ...]
    """The orders that go with another truck or trip, from another pickup or in another period."""
    trucks: tuple[int, ...]
    """The numbers of those whose stops or handovers differ."""


def changes(problem: Problem, old: Plan, new: Plan) -> Changes:
    before, after = _whereabouts(problem, old), _whereabouts(problem, new)
    moves = (
        Move(customer, before.get(customer, "not planned"), after.get(customer, "left out"))
        for customer in range(1, problem.customers + 1)
        if before.get(customer) != after.get(customer)
    )
    pairs = enumerate(zip_longest(old.trucks, new.trucks, fillvalue=Truck(())), 1)
    return Changes(tuple(moves), tuple(number for number, (a, b) in pairs if _work(old, a) != _work(new, b)))


def _work(plan: Plan, truck: Truck) -> object:
    stops = set(Plan((truck,)).stops)
    handovers = {(each.customer, each.pickup, each.period) for each in plan.couriers if each.pickup in stops}
    return [trip for trip in truck.trips if trip], handovers


def _whereabouts(problem: Problem, plan: Plan) -> dict[int, str]:
    places: dict[int, str] = {}
    for number, truck in enumerate(plan.trucks, 1):
        for position, trip in enumerate(truck.trips, 1):
            places |= dict.fromkeys(trip, f"truck {number}, trip {position}")
    for courier in plan.couriers:
        pickup = problem.instance.labels[courier.pickup] if courier.pickup else "the depot"
        places[courier.customer] = f"courier from {pickup}, period {courier.period}"
    return places
