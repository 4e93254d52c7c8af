"""A plan as tables for those who carry it out: drivers, couriers and whoever posts the wages."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from ...checker.result import Result
from ...checker.timetable import TimedTrip, Timetable, counts_text
from ...files.orders.details import delivery_date
from ...problem.instance import clock
from ...problem.plan import Plan
from ...problem.problem import Problem
from .content.costs import cost_parts, is_random, may_leave_out, stranded
from .content.hours import due_of, end_of_day, has_releases, release_of
from .content.routes import coordinates_of, details_of, jobs_in_order, trucks_by_stop
from .content.vehicles import has_breaks

Value = str | int | float | timedelta | None
"""A timedelta is a time of day, counted from midnight."""
Record = dict[str, Value]


@dataclass(frozen=True)
class Sheet:
    headers: list[str]
    records: list[Record]

    def shown(self) -> list[Record]:
        """The records without what no column holds."""
        return [{header: record.get(header) for header in self.headers} for record in self.records]

    def rows(self) -> list[list[Value]]:
        return [list(self.headers), *([record.get(header) for header in self.headers] for record in self.records)]


def plan_sheets(result: Result) -> dict[str, Sheet]:
    """The sheets summary, stops, couriers, wages and unserved. A rule that applies adds its columns at the right."""
    assert result.timetable and result.plan
    problem, plan, times = result.problem, result.plan, result.timetable
    last = max(problem.day_ends, end_of_day(problem, times))
    about = list(details_of(problem, 1))
    stops = ["truck", "trip", "stop", "customer", "label", "arrival", "service_start", "departure"]
    stops += ["ready", "due", "demand", "load", "hand_over", "hand_over_at", *_axes(problem), *about]
    jobs = ["courier", "period", "pickup", "pickup_label", "truck", "handover", "customer", "label", "arrival"]
    jobs += ["ready", "due", "demand", "km", "wage", *(f"pickup_{axis}" for axis in _axes(problem)), *_axes(problem)]
    jobs += [*about, *(["pickup_address"] if "address" in about else [])]
    wages = ["period", "start", "end", "pool", "couriers", "wage", "bill"]
    unserved = ["customer", "label", "price", "reason", "ready", "due", "demand", *_axes(problem), *about]
    for applies, column, sheets in (
        (has_releases(problem), "release", (stops, jobs, unserved)),
        (problem.has_shifts, "shift", (stops,)),
        (problem.settings.courier_distance_cost > 0, "km_pay", (jobs,)),
        (is_random(problem), "stranded", (jobs, wages)),
        (plan.now is not None, "kept", (stops, jobs)),
        (problem.names_types, "type", (stops,)),
        (len(problem.depots) > 1, "depot", (stops,)),
        (problem.volume.any(), "volume", (stops, jobs, unserved)),
        (problem.collect.any(), "collect", (stops, unserved)),
        (any(problem.skills), "skills", (stops, jobs, unserved)),
        (has_breaks(problem), "break_start", (stops,)),
        (has_breaks(problem), "break_end", (stops,)),
        (problem.settings.courier_parcels > 1, "door", (jobs,)),
        (problem.settings.courier_parcels > 1 and problem.settings.parcel_pay, "parcel_pay", (jobs,)),
    ):
        for headers in sheets if applies else ():
            headers.append(column)
    return {
        "summary": Sheet(["item", "value"], [{"item": item, "value": value} for item, value in _summary(result)]),
        "stops": Sheet(stops, list(_stops(problem, plan, times, last))),
        "couriers": Sheet(jobs, list(_jobs(problem, plan, times, last))),
        "wages": Sheet(wages, list(_wages(problem, times))),
        "unserved": Sheet(unserved, list(_left_out(result, last))),
    }


def _summary(result: Result) -> Iterator[tuple[str, Value]]:
    assert result.cost and result.plan and result.timetable
    problem, times = result.problem, result.timetable
    parts = [(f"cost_{part.name}", round(part.value, 2)) for part in cost_parts(problem, result.cost, times)]
    yield from (("instance", problem.instance.name), ("status", result.status))
    yield "cost", round(result.cost.total, 2)
    yield from parts[:3]
    yield "customers", problem.customers
    yield from (("trucks", result.plan.fleet), ("trips", result.plan.trips))
    yield "couriers", len(result.plan.couriers)
    yield from parts[3:]  # after the rows that every plan has, which keep their places
    if may_leave_out(problem):
        yield "unserved", len(times.unserved)
    if problem.has_shifts:
        yield "longest_shift", round(max(times.shifts, default=0.0), 2)
    if is_random(problem):
        yield "stranded", round(stranded(times), 3)
    if date := delivery_date(problem.instance):
        yield "date", date.isoformat()
    if result.plan.now is not None:
        yield "now", _time(problem, result.plan.now)
    if problem.names_types:
        yield "trucks_by_type", counts_text(times.trucks_by_type(problem))
    if len(problem.depots) > 1:
        yield "depots_used", times.depots_used(problem)
    if has_breaks(problem):
        yield "breaks", len(times.breaks)
    if problem.collect.any():
        yield "collected", round(times.collected, 6)
    if problem.settings.courier_parcels > 1:
        yield "courier_parcels_carried", times.courier_parcels


def _stops(problem: Problem, plan: Plan, times: Timetable, last: float) -> Iterator[Record]:
    for truck, trips in enumerate(times.trucks, 1):
        for number, trip in enumerate(trips, 1):
            departed = "yes" if trip.departed else "no"
            for position, record in enumerate(_trip(problem, times, trip, last)):
                shift = round(trips[-1].back - trips[0].departure, 2) if (number, position) == (1, 0) else None
                about = {"shift": shift, "kept": departed, "type": trip.truck_type.name, "depot": trip.depot.label}
                yield {"truck": truck, "trip": number, "stop": position, **record, **about}


def _trip(problem: Problem, times: Timetable, trip: TimedTrip, last: float) -> Iterator[Record]:
    """A trip's rows, from the depot back to it. The load is what is on board on leaving each place."""
    depot = {"customer": trip.depot.place, "label": trip.depot.label, **_position(problem, trip.depot.place)}
    rests: dict[int, Record] = {}
    if rest := trip.rest:
        rests[rest.after] = {"break_start": _time(problem, rest.start), "break_end": _time(problem, rest.end)}
    yield {**depot, "departure": _time(problem, trip.departure), "load": round(trip.load, 6)}
    for stop, load in zip(trip.stops, [*(later.load for later in trip.stops[1:]), trip.collected], strict=True):
        jobs = sorted((job for job in times.jobs if job.pickup == stop.customer), key=lambda job: job.handover)
        moments = [_time(problem, job.handover) for job in jobs for _ in job.doors]
        yield {
            **_customer(problem, stop.customer, last),
            "arrival": _time(problem, stop.arrival),
            "service_start": _time(problem, stop.start),
            "departure": _time(problem, stop.departure),
            "load": round(load, 6),
            "hand_over": "; ".join(problem.labels[door.customer] for job in jobs for door in job.doors) or None,
            "hand_over_at": "; ".join(str(as_plain(moment)) for moment in moments) or None,
            **rests.get(stop.customer, {}),
        }
    yield {**depot, "arrival": _time(problem, trip.back), "load": 0.0, **rests.get(trip.depot.place, {})}


def _jobs(problem: Problem, plan: Plan, times: Timetable, last: float) -> Iterator[Record]:
    """A row for each door of each ride. The first has the ride's length and wage, and each other its parcel's pay."""
    trucks = trucks_by_stop(times)
    chances = {hiring.period: hiring.stranded / hiring.couriers for hiring in times.hirings}
    on_the_road = {stop for truck in plan.trucks for trip in truck.trips[: len(truck.left)] for stop in trip}
    departed = {each.customer for each in plan.couriers if each.left is not None or each.pickup in on_the_road}
    for number, job in enumerate(jobs_in_order(times), 1):
        ride: Record = {
            "courier": number,
            "period": job.period,
            "pickup": job.pickup,
            "pickup_label": problem.labels[job.pickup],
            "pickup_address": details_of(problem, job.pickup).get("address"),
            "truck": trucks.get(job.pickup),
            "handover": _time(problem, job.handover),
            "stranded": round(chances[job.period], 3),
            "kept": "yes" if job.customer in departed else "no",
            **{f"pickup_{axis}": value for axis, value in _position(problem, job.pickup).items()},
        }
        km_pay = problem.settings.courier_distance_cost * job.distance
        pay = {"km": round(job.distance, 2), "wage": round(job.wage, 2), "km_pay": round(km_pay, 2)}
        for position, door in enumerate(job.doors, 1):
            own = {"arrival": _time(problem, door.arrival), "door": position}
            yield {**ride, **_customer(problem, door.customer, last), **own, **pay}
            pay = {"parcel_pay": round(problem.settings.parcel_pay, 2)}


def _wages(problem: Problem, times: Timetable) -> Iterator[Record]:
    hirings = {hiring.period: hiring for hiring in times.hirings}
    for period in range(1, problem.periods + 1):
        hiring = hirings.get(period)
        yield {
            "period": period,
            "start": _time(problem, problem.period_edges[period - 1]),
            "end": _time(problem, problem.period_edges[period]),
            "pool": round(float(problem.pools[period - 1]), 4),
            "couriers": hiring.couriers if hiring else 0,
            "wage": round(hiring.wage, 2) if hiring else None,
            "bill": round(hiring.bill, 2) if hiring else 0.0,
            "stranded": round(hiring.stranded, 3) if hiring else 0.0,
        }


def _left_out(result: Result, last: float) -> Iterator[Record]:
    for order in result.left_out:
        yield {
            **_customer(result.problem, order.customer, last),
            "price": round(order.price, 2),
            "reason": order.reason,
        }


def _customer(problem: Problem, customer: int, last: float) -> Record:
    """The columns that describe an order. A window that never closes is due at `last`, the end of the day."""
    release, due = release_of(problem, customer), due_of(problem, customer)
    return {
        "customer": customer,
        "label": problem.labels[customer],
        "ready": _time(problem, problem.ready[customer]),
        "due": _time(problem, max(last, problem.ready[customer]) if due is None else due),
        "release": None if release is None else _time(problem, release),
        "demand": float(problem.demand[customer]),
        "volume": float(problem.volume[customer]),
        "collect": float(problem.collect[customer]),
        "skills": "; ".join(sorted(problem.skills[customer])) or None,
        **_position(problem, customer),
        **details_of(problem, customer),
    }


def _axes(problem: Problem) -> list[str]:
    if problem.instance.coordinates is None:
        return []
    return ["lon", "lat"] if problem.instance.geographic else ["x", "y"]


def _position(problem: Problem, place: int) -> Record:
    return dict(zip(_axes(problem), coordinates_of(problem, place), strict=True))


def _time(problem: Problem, minutes: float) -> Value:
    wall = problem.instance.wall_minutes(minutes)
    return timedelta(minutes=round(wall)) if problem.instance.clock_times else round(float(minutes), 2)


def as_plain(value: Value) -> str | float | None:
    """A value for a format that has no type for times."""
    if isinstance(value, timedelta):
        return clock(value.total_seconds() / 60)
    return int(value) if isinstance(value, float) and value.is_integer() else value
