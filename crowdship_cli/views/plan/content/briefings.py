"""What each driver and courier is told, in words, the same on paper and on the web page."""

import re
from collections import defaultdict
from dataclasses import dataclass

from ....checker.result import Result
from ....checker.timetable import Stop, TimedTrip, Timetable
from ....files.orders.details import delivery_date
from ....problem.limits import TOLERANCE
from ....problem.plan import Plan
from ....problem.problem import Problem
from ...common.wording import amount, clock_with_day, counted, duration, plain, sentence, wall_clock, wall_span
from .costs import is_random
from .dispatch import Dispatch, plan_dispatch, stood_down
from .hours import has_no_deadline, rounded_down
from .orders import Order, load_in_words, order_at
from .routes import jobs_in_order, trucks_by_stop
from .slips import Slip, slip_for
from .vehicles import break_in_words, truck_name, truck_title

_TIME_IN_A_REASON = re.compile(r"\b(\d+):([0-5]\d)\b")


@dataclass(frozen=True)
class Visit:
    number: int
    order: Order
    start: str
    """When the service begins."""
    timing: list[str]
    """When the truck comes, if it has to wait, and when it goes."""
    slips: list[Slip]
    rest: str
    """The driver's break, if it follows this stop."""


@dataclass(frozen=True)
class TripBriefing:
    number: int
    summary: str
    leaving: str
    departed: bool
    """Whether the trip has already left the depot, in a day under way."""
    parcels: list[tuple[Order, str]]
    """The loading list: each parcel, and where it comes off. The last to come off is the first to be loaded."""
    visits: list[Visit]
    back: str
    unloading: str
    """What the trip has collected, if anything."""
    rest: str
    """The driver's break, if it is taken at the depot after this trip."""


@dataclass(frozen=True)
class Driver:
    truck: int
    title: str
    depot: Order
    summary: str
    remarks: list[str]
    trips: list[TripBriefing]


@dataclass(frozen=True)
class Briefings:
    name: str
    date: str
    """The delivery date in words; empty if the file gives none."""
    remarks: list[str]
    """Sentences that hold for the whole plan, and stand on every page."""
    depots: list[Order]
    drivers: list[Driver]
    slips: list[Slip]
    left_out: list[tuple[Order, str]]
    """The orders that are not served, each with the reason."""
    dispatch: Dispatch
    """What has changed since the start plan, and whom to tell."""
    stood_down: list[int]

    @property
    def day(self) -> str:
        return ", ".join(filter(None, (self.name, self.date)))


def plan_briefings(result: Result) -> Briefings:
    assert result.timetable and result.plan
    problem, plan, times, changes = result.problem, result.plan, result.timetable, result.changes
    trucks = trucks_by_stop(times)
    slips = [
        slip_for(problem, plan, n, job, truck_name(problem, times, trucks[job.pickup]) if job.pickup in trucks else "")
        for n, job in enumerate(jobs_in_order(times), 1)
    ]
    slips_at = defaultdict(list)
    for slip in slips:
        slips_at[slip.pickup.number].append(slip)
    changed = changes.trucks if changes else ()
    drivers = [
        _driver(problem, plan, times, truck, slips_at, truck in changed)
        for truck, trips in enumerate(times.trucks, 1)
        if trips
    ]
    left_out = [(order_at(problem, order.customer), _reason(problem, order.reason)) for order in result.left_out]
    date = delivery_date(problem.instance)
    return Briefings(
        name=plain(problem.instance.name),
        date=f"{date:%A} {date.day} {date:%B %Y}" if date else "",
        remarks=_remarks(problem, plan),
        depots=[order_at(problem, depot.place) for depot in problem.depots],
        drivers=drivers,
        slips=slips,
        left_out=left_out,
        dispatch=plan_dispatch(result),
        stood_down=stood_down(result),
    )


def _remarks(problem: Problem, plan: Plan) -> list[str]:
    remarks = [] if problem.instance.clock_times else ["Times are minutes."]
    if plan.now is not None:
        remarks.append(f"Planned again at {wall_clock(problem.instance, plan.now)}.")
        remarks += ["Couriers are numbered anew, so go by the parcel's label."] if plan.couriers else []
    return remarks


def _reason(problem: Problem, reason: str) -> str:
    """The reason for leaving an order out as a sentence, with its times as a clock shows them."""
    if problem.instance.clock_times:
        reason = _TIME_IN_A_REASON.sub(lambda at: clock_with_day(60 * int(at[1]) + int(at[2])), reason)
    return sentence(reason)


def _driver(
    problem: Problem, plan: Plan, times: Timetable, truck: int, slips_at: dict[int, list[Slip]], changed: bool
) -> Driver:
    trips = times.trucks[truck - 1]
    kind, hours = trips[0].truck_type, wall_span(problem.instance, trips[0].departure, trips[-1].back)
    depot = order_at(problem, kind.depot.place)
    facts = (
        *([f"from {depot.title}"] if len(problem.depots) > 1 else []),
        hours + (f", a shift of {duration(trips[-1].back - trips[0].departure)}" if kind.has_shift else ""),
        counted(len(trips), "trip"),
        counted(sum(len(trip.stops) for trip in trips), "stop"),
        f"{sum(trip.distance for trip in trips):,.1f} km",
    )
    remarks = ["This truck's trips have changed."] if changed else []
    if is_random(problem) and any(stop.handovers for trip in trips for stop in trip.stops):
        remarks.append("Where no courier has accepted a parcel, the backup service fetches it at the same stop.")
    if kind.break_rule and any(trip.rest for trip in trips):
        window = (wall_clock(problem.instance, time) for time in (kind.break_rule.earliest, kind.break_rule.latest))
        remarks.append(f"The break must begin between {' and '.join(window)}.")
    if breakdown := plan.trucks[truck - 1].setbacks.breakdown:
        remarks = [f"This truck broke down at {wall_clock(problem.instance, breakdown.time)}."]
    briefed = [_trip(problem, n, trips, slips_at, plan.now) for n in range(1, len(trips) + 1)]
    return Driver(truck, truck_title(problem, times, truck), depot, ", ".join(facts), remarks, briefed)


def _trip(
    problem: Problem, number: int, trips: tuple[TimedTrip, ...], slips_at: dict[int, list[Slip]], now: float | None
) -> TripBriefing:
    trip = trips[number - 1]
    has_left = trip.departed and now is not None and trip.departure < now
    rests = defaultdict(str, {trip.rest.after: break_in_words(problem, trip.rest)} if trip.rest else {})
    visits = [
        _visit(problem, n, stop, slips_at[stop.customer], rests[stop.customer]) for n, stop in enumerate(trip.stops, 1)
    ]
    parcels = []
    for visit in visits:
        if visit.order.has_parcel:
            parcels.append((visit.order, f"stop {visit.number}"))
        for slip in visit.slips:
            parcels += [(each.order, f"stop {visit.number}, for courier {slip.number}") for each in slip.deliveries]
    facts = [counted(len(visits), "stop"), counted(len(parcels), "parcel"), f"load {load_in_words(problem, trip.load)}"]
    facts += [f"volume {amount(trip.volume)}"] if trip.volume else []
    collected = load_in_words(problem, trip.collected) if trip.collected else ""
    facts += [f"{collected} to collect"] if collected else []
    left = f"{'Left' if has_left else 'Locked, and leaves'} at {wall_clock(problem.instance, trip.departure)}."
    return TripBriefing(
        number=number,
        summary=f"{', '.join(facts)}, {trip.distance:,.1f} km",
        leaving=left if trip.departed else _leaving(problem, trip, has_no_deadline(problem, trips[number - 1 :])),
        departed=has_left,
        parcels=parcels[::-1],
        visits=visits,
        back=wall_clock(problem.instance, trip.back),
        unloading=collected and f"Unload the {collected} collected",
        rest=rests[trip.depot.place],
    )


def _leaving(problem: Problem, trip: TimedTrip, endless: bool) -> str:
    """Say when a trip may leave: the earliest and the latest time, and the one that spares a wait at the first stop."""
    wait = trip.stops[0].start - trip.stops[0].arrival
    last = max(rounded_down(problem, trip.latest_departure), trip.departure)
    earliest, unhurried, latest = (
        wall_clock(problem.instance, time) for time in (trip.departure, min(trip.departure + wait, last), last)
    )
    if latest == earliest:
        return f"Leave at {earliest}, and no later."
    limit = "" if endless else f", {latest} at the latest"
    text = f"Leave at {earliest} at the earliest{limit}. The times below are for the earliest."
    if unhurried == earliest:
        return text
    spared = "spares" if trip.departure + wait <= trip.latest_departure + TOLERANCE else "shortens"
    return f"{text} Leaving at {unhurried} {spared} the wait at the first stop."


def _visit(problem: Problem, number: int, stop: Stop, slips: list[Slip], rest: str) -> Visit:
    arrival, start, departure = (wall_clock(problem.instance, at) for at in (stop.arrival, stop.start, stop.departure))
    timing = [f"arrive {arrival}"] * (arrival != start) + [f"{'done' if rest else 'leave'} {departure}"]
    return Visit(number, order_at(problem, stop.customer), start, timing, slips, rest)
