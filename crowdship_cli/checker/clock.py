"""Times a plan, with each truck and courier as early as the rules allow.

Where shifts are limited or paid, a truck starts later: at the earliest time that gives its shortest shift. Where a
driver needs a break, every place for it is tried.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..problem.fleet import TruckType
from ..problem.limits import TOLERANCE
from ..problem.plan import Courier, Plan, Trip, Truck
from ..problem.problem import Problem
from .timetable import Break, Door, Hiring, Job, Stop, TimedTrip, Timetable
from .wages import posting

Trips = Sequence[TimedTrip]


def timetable(problem: Problem, plan: Plan) -> Timetable:
    """Time a plan whose customers and periods exist. It may break any other rule."""
    clock = Clock(problem, plan)
    trucks = tuple(map(clock.time_truck, plan.trucks))
    arrivals = {stop.customer: stop.arrival for trips in trucks for trip in trips for stop in trip.stops}
    hires = Counter(courier.period for courier in plan.couriers)
    hirings = {period: _hiring(problem, period, hires[period]) for period in sorted(hires)}
    jobs = []
    for courier in plan.couriers:
        there = arrivals[courier.pickup] if courier.pickup in arrivals else clock.leaves_depot(courier)
        handover = max(there, clock.first_handover(courier))
        doors, wage = clock.time_ride(courier, handover), hirings[courier.period].wage
        length = float(sum(problem.distance[leg] for leg in pairwise((courier.pickup, *courier.doors))))
        jobs.append(
            Job(courier.customer, courier.pickup, courier.period, handover, doors[0].arrival, length, wage, doors)
        )
    unserved = sorted(set(range(1, problem.customers + 1)).difference(plan.served))
    return Timetable(trucks, tuple(jobs), tuple(hirings.values()), tuple(unserved))


class _Day(NamedTuple):
    """One way for a truck to spend its day."""

    start: float
    """It leaves no earlier."""
    end: float
    """It is back no later."""
    rest: tuple[int, int] | None = None
    """The number of the trip with its break, counted from 0, and the place after which it rests."""


class _Visit(NamedTuple):
    """What a stop and its handovers ask of a truck."""

    limit: float
    """The last arrival that keeps the window and every handover, without the margin."""
    stands: float
    """The fewest minutes between arriving and leaving."""
    floor: float
    """The first moment at which it may leave."""
    demand: float
    volume: float
    release: float


class Clock:
    """The rules of time, for one plan."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._now = problem, -math.inf if plan.now is None else plan.now
        self._handovers: dict[int, list[Courier]] = defaultdict(list)
        for courier in plan.couriers:
            self._handovers[courier.pickup].append(courier)
        self.visits = {stop: self._visit(stop) for stop in plan.stops}

    def parcels(self, trip: Trip) -> list[int]:
        """The customers whose parcels a trip carries, to their doors or to a courier."""
        return [*trip, *(door for stop in trip for courier in self._handovers[stop] for door in courier.doors)]

    def _visit(self, stop: int) -> _Visit:
        problem, couriers, parcels = self._problem, self._handovers[stop], self.parcels((stop,))
        service = float(problem.service[stop])
        return _Visit(
            limit=min([float(problem.due[stop]), *map(self._last_handover, couriers)]),
            stands=service + problem.settings.handover_time * (len(parcels) - 1),
            floor=max([float(problem.ready[stop]) + service, *map(self.first_handover, couriers)]),
            demand=float(sum(problem.demand[parcel] for parcel in parcels)),
            volume=float(sum(problem.volume[parcel] for parcel in parcels)),
            release=float(max(problem.release[parcel] for parcel in parcels)),
        )

    def leaves_depot(self, courier: Courier) -> float:
        """The first moment at which a courier's parcels could be taken from a depot."""
        earliest = self._now if courier.left is None else courier.left
        opens = [depot.opens for depot in self._problem.depots if depot.place == courier.pickup]
        return max(earliest, *opens, float(self._problem.release[list(courier.doors)].max()))

    def time_ride(self, courier: Courier, handover: float) -> tuple[Door, ...]:
        problem, doors, time = self._problem, [], handover
        for place, door in pairwise((courier.pickup, *courier.doors)):
            arrival = time + float(problem.ride_times(place, door))
            doors.append(Door(door, arrival, max(arrival, float(problem.ready[door]))))
            time = doors[-1].start + float(problem.service[door])
        return tuple(doors)

    def _minutes_to_doors(self, courier: Courier) -> dict[int, float]:
        """How long after the handover a courier who never waits reaches each door."""
        problem, minutes, time = self._problem, {}, 0.0
        for place, door in pairwise((courier.pickup, *courier.doors)):
            minutes[door] = time + float(problem.ride_times(place, door))
            time = minutes[door] + float(problem.service[door])
        return minutes

    def first_handover(self, courier: Courier) -> float:
        """When the period has begun, and the courier would not wait too long at any door."""
        problem, wait = self._problem, self._problem.settings.courier_wait
        begins = float(problem.period_edges[courier.period - 1])
        if wait is None:
            return begins
        minutes = self._minutes_to_doors(courier)
        early = [door for door in self.time_ride(courier, -math.inf) if door.start - door.arrival > wait]
        return max([begins, *(door.start - minutes[door.customer] - wait for door in early)])

    def _last_handover(self, courier: Courier) -> float:
        in_time = (self._problem.due[door] - minutes for door, minutes in self._minutes_to_doors(courier).items())
        return float(min(self._problem.period_edges[courier.period], *in_time))

    def time_truck(self, truck: Truck) -> tuple[TimedTrip, ...]:
        """A truck's trips. If its driver needs a break and none fits, they are timed without one."""
        if not any(truck.trips):
            return ()
        kind = self._problem.type_of(truck)
        day = _Day(kind.start, kind.end - self._problem.settings.margin)
        trips = self._shortest_shift(truck, day)
        if kind.break_rule:
            allowed = max(self._excess(trips, day), TOLERANCE)
            ways = [(way, self._shortest_shift(truck, way)) for way in self._ways_to_rest(truck, day)]
            if (begun := truck.rested) is not None:
                ways = [way for way in ways if any(_begins_at(trip.rest, begun) for trip in way[1])] or ways
            ways = [(way, timed) for way, timed in ways if self._excess(timed, way) <= allowed]
            day, trips = min(ways, key=lambda way: _preference(kind, trips[0].departure, way[1]), default=(day, trips))
        back_by = trips[-1].back if kind.hourly_cost > 0 else trips[0].departure + (kind.max_shift or math.inf)
        limits = self.latest_departures(trips, min(day.end, back_by))
        limits[: len(truck.left)] = truck.left
        return tuple(
            replace(trip, latest_departure=max(limit, trip.departure))
            for trip, limit in zip(trips, limits, strict=False)
        )

    def _ways_to_rest(self, truck: Truck, day: _Day) -> Iterator[_Day]:
        """Be back by the window's end, leave late enough to need no break, or rest at any place that is in time."""
        trips, rule = self._time_trips(truck, day), self._problem.type_of(truck).break_rule
        assert rule
        if trips[-1].back <= rule.latest + TOLERANCE:
            yield day._replace(end=min(day.end, rule.latest))
        if not truck.left or truck.left[0] >= rule.earliest + rule.length - TOLERANCE:
            yield day._replace(start=max(day.start, rule.earliest + rule.length))
        for number, trip in enumerate(trips):
            gone = len(truck.left) if truck.rested is None else 0  # what has left without a break stays so
            places = [(stop.customer, stop.departure) for stop in trip.stops if number >= gone]
            places += [(trip.depot.place, trip.back)] if gone <= number + 1 < len(trips) else []
            yield from (day._replace(rest=(number, place)) for place, free in places if free <= rule.latest + TOLERANCE)

    def _excess(self, trips: Trips, day: _Day) -> float:
        """The most minutes by which a truck passes any limit of time."""
        kind, margin = trips[0].truck_type, self._problem.settings.margin
        late = [stop.arrival + margin - self.visits[stop.customer].limit for trip in trips for stop in trip.stops]
        late += [trip.rest.start - kind.break_rule.latest for trip in trips if trip.rest and kind.break_rule]
        return max(*late, trips[-1].back - day.end, trips[-1].back - trips[0].departure - (kind.max_shift or math.inf))

    def _shortest_shift(self, truck: Truck, day: _Day) -> list[TimedTrip]:
        kind, trips = self._problem.type_of(truck), self._time_trips(truck, day)
        if not kind.has_shift or truck.left:
            return trips
        latest = self.latest_departures(trips, day.end)[0]
        busy = sum(self._driving_and_standing(trip) + kind.reload_time for trip in trips)
        without_waiting = trips[-1].back - busy + kind.reload_time
        return self._time_trips(truck, day._replace(start=max(min(latest, without_waiting), day.start)))

    def _time_trips(self, truck: Truck, day: _Day) -> list[TimedTrip]:
        """Each trip as early as it can be."""
        kind, free = self._problem.type_of(truck), day.start
        trips: list[TimedTrip] = []
        for number, stops in enumerate(filter(None, truck.trips)):
            held = truck.left[number] if number < len(truck.left) else self._now
            departure = max(free, held, *(self.visits[stop].release for stop in stops))
            trip = self._time_trip(kind, stops, departure, day.rest[1] if day.rest and day.rest[0] == number else None)
            free = max(trip.back, trip.rest.end if trip.rest else -math.inf) + kind.reload_time
            trips.append(trip)
        return trips

    def _drive(self, kind: TruckType, origin: int, destination: int) -> float:
        return kind.pace * float(self._problem.drive[origin, destination])

    def _driving_and_standing(self, trip: TimedTrip) -> float:
        stops, home = [stop.customer for stop in trip.stops], trip.depot.place
        driving = trip.truck_type.pace * float(self._problem.drive[[home, *stops], [*stops, home]].sum())
        rests = trip.rest.end - trip.rest.start if trip.rest else 0.0
        return driving + sum(self.visits[stop].stands for stop in stops) + rests

    def _time_trip(self, kind: TruckType, trip: Trip, departure: float, rests_after: int | None) -> TimedTrip:
        problem, home, stops, rest = self._problem, kind.depot.place, [], None
        visits = [self.visits[customer] for customer in trip]
        unloaded, collected, place, time = [visit.demand for visit in visits], 0.0, home, departure
        for position, (customer, visit) in enumerate(zip(trip, visits, strict=True)):
            arrival = time + self._drive(kind, place, customer)
            place, time = customer, max(arrival + visit.stands, visit.floor)
            start, load = max(arrival, float(problem.ready[customer])), sum(unloaded[position:]) + collected
            stops.append(Stop(customer, arrival, start, time, load, tuple(self._handovers[customer])))
            collected += float(problem.collect[customer])
            if customer == rests_after:
                time = (rest := _break(kind, customer, time)).end
        back = time + self._drive(kind, place, home)
        rest = _break(kind, home, back) if rests_after == home else rest
        distance, volume = float(problem.distance[[home, *trip], [*trip, home]].sum()), sum(v.volume for v in visits)
        return TimedTrip(departure, tuple(stops), back, sum(unloaded), distance, kind, volume, collected, rest)

    def latest_departures(self, trips: Trips, back_by: float) -> list[float]:
        """For each trip, the last moment to leave at which nothing after it is too late, and the margin holds."""
        time, latest = back_by, []
        for trip in reversed(trips):
            kind, place = trip.truck_type, trip.depot.place
            time = _before_break(trip, place, time)
            for stop in reversed(trip.stops):
                visit = self.visits[stop.customer]
                time = _before_break(trip, stop.customer, time - self._drive(kind, stop.customer, place))
                place, time = stop.customer, min(time - visit.stands, visit.limit - self._problem.settings.margin)
            latest.append(time - self._drive(kind, trip.depot.place, place))
            time = latest[-1] - kind.reload_time
        return latest[::-1]


def _break(kind: TruckType, place: int, free: float) -> Break:
    assert kind.break_rule
    start = max(free, kind.break_rule.earliest)
    return Break(place, start, start + kind.break_rule.length)


def _before_break(trip: TimedTrip, place: int, going_on: float) -> float:
    """By when a truck must be done at a place, so as to go on by a moment, with its break between if that is there."""
    rule = trip.truck_type.break_rule
    return min(going_on - rule.length, rule.latest) if rule and trip.rest and trip.rest.after == place else going_on


def _begins_at(rest: Break | None, moment: float) -> bool:
    return rest is not None and abs(rest.start - moment) <= TOLERANCE


def _preference(kind: TruckType, usual_start: float, trips: Trips) -> tuple[float, ...]:
    """The shortest shift, where that matters. Then no later start, the earliest return, and a break in mid-window."""
    assert kind.break_rule
    middle = (kind.break_rule.earliest + kind.break_rule.latest) / 2
    off_middle = [abs(trip.rest.start - middle) for trip in trips if trip.rest]
    shift = trips[-1].back - trips[0].departure if kind.has_shift else 0.0
    figures = (shift, max(trips[0].departure - usual_start, 0.0), trips[-1].back, *off_middle)
    return tuple(round(figure, 9) for figure in figures)


def _hiring(problem: Problem, period: int, couriers: int) -> Hiring:
    pool = float(problem.pools[period - 1])
    wage, bill, stranded = posting(couriers, pool, problem.settings)
    start, end = problem.period_edges[period - 1 : period + 1].tolist()
    return Hiring(period, start, end, pool, couriers, wage, stranded, bill)
