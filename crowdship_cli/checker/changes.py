"""How a plan differs from the one that it started from."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..problem.limits import TOLERANCE
from ..problem.plan import Booking, Courier, Gone, Plan, Truck
from ..problem.problem import Problem
from .timetable import Timetable
from .trouble import late_orders

LEFT_OUT, NOT_PLANNED = "left out", "not planned"
NEW_TIME = 15.0
"""A customer whose time moves by more minutes than these has a new one."""


@dataclass(frozen=True)
class Move:
    customer: int
    before: str
    after: str


@dataclass(frozen=True)
class NewTime:
    customer: int
    before: float
    after: float


@dataclass(frozen=True)
class Changes:
    moves: tuple[Move, ...]
    """The orders that go with another truck or trip, from another pickup or in another period; and the new ones."""
    trucks: tuple[int, ...]
    """The numbers of those whose stops or handovers differ, or that have just had trouble."""
    gone: tuple[Gone, ...] = ()
    times: tuple[NewTime, ...] = ()
    """The orders whose service begins more than `NEW_TIME` minutes sooner or later."""
    late: tuple[int, ...] = ()
    """The orders that miss their windows, and by more than they did."""
    called_off: tuple[Booking, ...] = ()
    """The rides that are no longer wanted."""
    wanted: tuple[Booking, ...] = ()
    """The rides that need a courier, and had none or have lost theirs."""


def changes(problem: Problem, old: Plan, new: Plan, times: Timetable) -> Changes:
    several, promised, starts = len(problem.depots) > 1, problem.promised, times.starts
    before, after = (whereabouts(problem.labels, plan, several) for plan in (old, new))
    booked = problem.booked or tuple(booking(problem.labels, courier, several) for courier in old.couriers)
    before |= {door: _by_courier(each) for each in booked for door in each.customers}
    orders = range(1, problem.orders + 1)
    places = (Move(order, before.get(order, NOT_PLANNED), after.get(order, LEFT_OUT)) for order in orders)
    shifts = {order: starts[order] - promised[order] for order in orders if order in starts and order in promised}
    called_off, wanted = _rides(problem, booked, new)
    return Changes(
        moves=tuple(move for move in places if move.before != move.after),
        trucks=tuple(sorted(_trucks(problem, old, new))),
        gone=problem.gone,
        times=tuple(NewTime(each, promised[each], starts[each]) for each in shifts if abs(shifts[each]) > NEW_TIME),
        late=tuple(each.customer for each in late_orders(problem, times) if shifts.get(each.customer, 0.0) > TOLERANCE),
        called_off=called_off,
        wanted=wanted,
    )


def _trucks(problem: Problem, old: Plan, new: Plan) -> set[int]:
    pairs = enumerate(zip_longest(old.trucks, new.trucks, fillvalue=Truck(())), 1)
    trucks = {number for number, (a, b) in pairs if _work(problem, old, a) != _work(problem, new, b)}
    trucks.update(order.truck for order in problem.gone if order.truck)
    if departed := problem.departed:
        trucks.update(index + 1 for index, minutes in departed.delays.items() if minutes)
        breakdowns = enumerate((truck.setbacks.breakdown for truck in new.trucks), 1)
        trucks.update(number for number, breakdown in breakdowns if breakdown and breakdown.time == departed.now)
    return trucks


def _rides(problem: Problem, booked: Sequence[Booking], new: Plan) -> tuple[tuple[Booking, ...], tuple[Booking, ...]]:
    """The rides to call off, and those to find a courier for. One that has begun is neither, whatever was cancelled."""
    departed, several = problem.departed, len(problem.depots) > 1
    begun = {door for courier in new.couriers if courier.left is not None for door in courier.doors}
    absent = {door for courier in (departed.absent if departed else ()) for door in courier.doors}
    rides = [booking(problem.labels, courier, several) for courier in new.couriers if courier.customer not in begun]
    old = [each for each in booked if not (begun | absent).intersection(each.customers)]
    return tuple(each for each in old if each not in rides), tuple(each for each in rides if each not in old)


def _work(problem: Problem, plan: Plan, truck: Truck) -> object:
    stops = set(Plan((truck,)).stops)
    handovers = {(each.doors, each.pickup, each.period) for each in plan.couriers if each.pickup in stops}
    return [trip for trip in truck.trips if trip], handovers, stops and problem.type_of(truck)


def parcels_of(plan: Plan, truck: Truck) -> list[int]:
    """The orders that a truck carries, to their doors or to couriers."""
    stops = Plan((truck,)).stops
    return [*stops, *(door for courier in plan.couriers if courier.pickup in stops for door in courier.doors)]


def booking(labels: Sequence[str], courier: Courier, several_depots: bool) -> Booking:
    pickup = labels[courier.pickup] if courier.pickup or several_depots else "the depot"
    return Booking(tuple(labels[door] for door in courier.doors), pickup, courier.period, courier.doors)


def _by_courier(ride: Booking) -> str:
    return f"courier from {ride.pickup}, period {ride.period}"


def whereabouts(labels: Sequence[str], plan: Plan, several_depots: bool = False) -> dict[int, str]:
    places = dict.fromkeys(plan.unserved, LEFT_OUT)
    for number, truck in enumerate(plan.trucks, 1):
        for position, trip in enumerate(truck.trips, 1):
            places |= dict.fromkeys(trip, f"truck {number}, trip {position}")
    for courier in plan.couriers:
        places |= dict.fromkeys(courier.doors, _by_courier(booking(labels, courier, several_depots)))
    return places
