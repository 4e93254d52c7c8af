"""What the dispatcher has to tell whom after planning again, the same in the terminal and on the web page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ....checker.changes import LEFT_OUT, NOT_PLANNED, Changes, parcels_of
from ....checker.result import Result
from ....checker.timetable import TimedTrip
from ....problem.plan import Booking, Plan, Truck
from ....problem.problem import Problem
from ...common.wording import duration, plain, wall_clock, wall_span
from .routes import details_of


class Message(NamedTuple):
    subject: str
    """A truck, a courier's parcels or an order's label."""
    text: str


class Row(NamedTuple):
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Dispatch:
    drivers: list[Message]
    called_off: list[Message]
    wanted: list[Message]
    """The couriers who are yet to be found."""
    customers: list[Message]
    moved: list[Row]
    new: list[Row]
    cancelled: list[Row]

    @property
    def calls(self) -> list[tuple[str, list[Message]]]:
        """The lists of those to tell that are not empty, each under its heading."""
        lists = {
            "Drivers to tell": self.drivers,
            "Couriers to call off": self.called_off,
            "Couriers to find": self.wanted,
            "Customers to tell": self.customers,
        }
        return [(heading, messages) for heading, messages in lists.items() if messages]

    @property
    def orders(self) -> list[tuple[str, list[Row]]]:
        lists = {"Orders that moved": self.moved, "New orders": self.new, "Cancelled orders": self.cancelled}
        return [(heading, rows) for heading, rows in lists.items() if rows]


def plan_dispatch(result: Result) -> Dispatch:
    """It is empty for a plan that started from no other."""
    problem, changes = result.problem, result.changes or Changes((), ())

    def row(label: str, *places: str) -> Row:
        return Row(plain(label), *(plain(_by_the_clock(problem, place)) for place in places))

    moves = [row(problem.labels[move.customer], move.before, move.after) for move in changes.moves]
    return Dispatch(
        drivers=[Message(f"Truck {truck}", " ".join(_for_driver(result, truck))) for truck in changes.trucks],
        called_off=[_ride(problem, booking) for booking in changes.called_off],
        wanted=[_ride(problem, booking) for booking in changes.wanted],
        customers=list(_for_customers(result, changes)),
        moved=[move for move in moves if move.before != NOT_PLANNED],
        new=[move for move in moves if move.before == NOT_PLANNED],
        cancelled=[row(order.label, order.before, "gone from the file") for order in changes.gone],
    )


def stood_down(result: Result) -> list[int]:
    """The trucks that had trips in the plan that this one started from, and have none now."""
    assert result.plan
    out = {number for number, truck in enumerate(result.plan.trucks, 1) if truck.goes_out}
    return sorted(set(result.changes.trucks) - out) if result.changes else []


def _by_the_clock(problem: Problem, whereabouts: str) -> str:
    """Where a plan has an order, with the hours of a courier's period in place of its number."""
    start, _, period = whereabouts.rpartition(", period ")
    if not (start and period.isdecimal() and 1 <= int(period) <= problem.periods):
        return whereabouts
    return f"{start}, {_hours(problem, int(period))}"


def _hours(problem: Problem, period: int) -> str:
    return wall_span(problem.instance, *problem.period_edges[period - 1 : period + 1])


def _listed(labels: Iterable[str]) -> str:
    return ", ".join(map(plain, labels))


def _ride(problem: Problem, booking: Booking) -> Message:
    hours = _hours(problem, booking.period) if 1 <= booking.period <= problem.periods else f"period {booking.period}"
    return Message(f"For {_listed(booking.labels)}", f"Pickup at {plain(booking.pickup)}, {hours}.")


def _for_customers(result: Result, changes: Changes) -> Iterator[Message]:
    assert result.timetable
    problem, late, starts = result.problem, dict(result.late), result.timetable.starts
    texts = {}
    for customer in sorted({each.customer for each in changes.times}.union(changes.late)):
        before, after = (wall_clock(problem.instance, times[customer]) for times in (problem.promised, starts))
        missed = f", {duration(max(late[customer], 1))} after the window closes" if customer in late else ""
        texts[customer] = f"Now at {after}{missed}; it was {before}."
    dropped = (move.customer for move in changes.moves if move.after == LEFT_OUT and move.before != NOT_PLANNED)
    for customer, text in (texts | dict.fromkeys(dropped, "No longer served today.")).items():
        about = details_of(problem, customer)
        contact = ", ".join(filter(None, (about.get("name"), about.get("phone"))))
        yield Message(plain(problem.labels[customer]), plain(f"{text} {contact}".strip()))


def _for_driver(result: Result, number: int) -> Iterator[str]:
    """Say what has happened to a truck, which parcels it loses and gains, and what is left of its day."""
    assert result.plan and result.timetable and result.problem.start
    problem, plan, old, now = result.problem, result.plan, result.problem.start, result.plan.now
    before, truck = (each.trucks[number - 1] if number <= len(each.trucks) else Truck(()) for each in (old, plan))
    had, has = parcels_of(old, before), parcels_of(plan, truck)

    def labels(customers: Iterable[int]) -> str:
        return _listed(problem.labels[each] for each in customers if not problem.is_cancelled(each))

    if breakdown := truck.setbacks.breakdown:
        yield f"Broken down: it serves nobody after {wall_clock(problem.instance, breakdown.time)}."
        yield from [f"Its orders are planned anew: {lost}."] if (lost := labels(c for c in had if c not in has)) else []
        return
    if not truck.goes_out:
        yield "No longer goes out."
        return
    if problem.departed and (delay := problem.departed.delays.get(number - 1)):
        yield f"Running {duration(delay)} late."
    cancelled = _listed(order.label for order in problem.gone if order.truck == number)
    days = result.timetable.all_trips[number - 1]
    on_the_road = {own for own, trip in enumerate(days, 1) if now is not None and trip.back >= now}
    facts = {
        "Cancelled": cancelled,
        "No longer takes": labels(parcel for parcel in had if parcel not in has),
        "Now takes" if had else "Now goes out, with": labels(parcel for parcel in has if parcel not in had),
        "Bring back": _listed(each.label for each in truck.setbacks.undelivered if each.trip in on_the_road),
    }
    yield from (f"{fact}: {listed}." for fact, listed in facts.items() if listed)
    yield from (
        _rest_of(problem, plan, own, trip) for own, trip in enumerate(days, 1) if now is None or own in on_the_road
    )


def _rest_of(problem: Problem, plan: Plan, number: int, trip: TimedTrip) -> str:
    """A trip's stops from `now` on, each with its time and its handovers."""
    stops, instance = [], problem.instance
    for stop in trip.stops:
        if plan.now is None or stop.departure >= plan.now:
            handed = _listed(problem.labels[door] for courier in stop.handovers for door in courier.doors)
            visit = f"{plain(problem.labels[stop.customer])} {wall_clock(instance, stop.start)}"
            stops.append(f"{visit} (hand over {handed})" if handed else visit)
    has_left = plan.now is not None and trip.departure < plan.now
    title = (
        f"Rest of trip {number}" if has_left else f"Trip {number}, leaving at {wall_clock(instance, trip.departure)}"
    )
    return f"{title}: {', '.join(stops) or 'no more stops'}; back at {wall_clock(instance, trip.back)}."
