"""Times a plan, with each truck and courier as early as the rules allow.

Where shifts are limited or paid, a truck starts later: at the earliest time that gives its shortest shift. Where a
driver needs a break, every place for it is tried. Under `--leave latest`, all then wait at their depots while they can.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..problem.fleet import TruckType
from ..problem.limits import TOLERANCE
from ..problem.live.setbacks import Halt
from ..problem.plan import Courier, Plan, Trip, Truck
from ..problem.problem import Problem
from .timetable import Break, Door, Hiring, Job, Stop, TimedTrip, Timetable
from .trouble import excused, has_left_a_wreck, in_order
from .wages import posting

Trips = Sequence[TimedTrip]


def timetable(problem: Problem, plan: Plan) -> Timetable:
    """Time a plan whose customers and periods exist. It may break any other rule."""
    clock = Clock(problem, plan)
    days = list(map(clock.time_truck, plan.trucks))
    trucks = tuple(tuple(trip for trip in trips if trip.stops) for trips in days)
    arrivals = {stop.customer: stop.arrival for trips in trucks for trip in trips for stop in trip.stops}
    hires = Counter(courier.period for courier in plan.couriers)
    hirings = {period: _hiring(problem, period, hires[period]) for period in sorted(hires)}
    jobs = []
    for courier in plan.couriers:
        meets = courier.pickup in arrivals and not has_left_a_wreck(plan, courier)
        there = arrivals[courier.pickup] if meets else clock.leaves_depot(courier)
        handover = max(there, clock.first_handover(courier))
        doors, wage = clock.time_ride(courier, handover), hirings[courier.period].wage
        length = float(sum(problem.distance[leg] for leg in pairwise((courier.pickup, *courier.doors))))
        jobs.append(
            Job(courier.customer, courier.pickup, courier.period, handover, doors[0].arrival, length, wage, doors)
        )
    unserved = sorted(set(range(1, problem.orders + 1)).difference(plan.served))
    fruitless = tuple((truck, trip) for truck, trips in enumerate(days) for trip in trips if not trip.stops)
    return Timetable(trucks, tuple(jobs), tuple(hirings.values()), tuple(unserved), fruitless)


class _Day(NamedTuple):
    """One way for a truck to spend its day."""

    start: float
    """It leaves no earlier."""
    end: float
    """It is back no later."""
    rest: tuple[int, int | Halt] | None = None
    """The number of the trip with its break, counted from 0, and the stop, depot or halt after which it rests."""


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
    margin: float
    """The minutes that the truck must have to spare."""


class Clock:
    """The rules of time, for one plan."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._now = problem, -math.inf if plan.now is None else plan.now
        self._handovers: dict[int, list[Courier]] = defaultdict(list)
        for courier in plan.couriers:
            if not has_left_a_wreck(plan, courier):
                self._handovers[courier.pickup].append(courier)
        self.due, self._release = problem.due.copy(), problem.release.copy()
        """`due` has the ends of the windows, and any minutes that a delay excuses."""
        self._excused = excused(plan)
        self._troubled = set(Plan(tuple(truck for truck in plan.trucks if truck.setbacks)).stops)
        """At these stops, each handover that is done has its time in `left`."""
        self.due[list(self._excused)] += list(self._excused.values())
        for parcel in (parcel for truck in plan.trucks for parcel in truck.setbacks.undelivered):
            if parcel.customer and parcel.back is not None:
                self._release[parcel.customer] = max(self._release[parcel.customer], parcel.back)
        self.visits = {stop: self._visit(stop) for stop in plan.stops}

    def parcels(self, trip: Trip) -> list[int]:
        """The customers whose parcels a trip carries, to their doors or to a courier."""
        return [*trip, *(door for stop in trip for courier in self._handovers[stop] for door in courier.doors)]

    def _visit(self, stop: int) -> _Visit:
        problem, couriers, parcels = self._problem, self._handovers[stop], self.parcels((stop,))
        service = float(problem.service[stop])
        return _Visit(
            limit=min([float(self.due[stop]), *map(self._last_handover, couriers)]),
            stands=service + problem.settings.handover_time * (len(parcels) - 1),
            floor=max([float(problem.ready[stop]) + service, *map(self.first_handover, couriers)]),
            demand=float(sum(problem.demand[parcel] for parcel in parcels)),
            volume=float(sum(problem.volume[parcel] for parcel in parcels)),
            release=float(self._release[parcels].max()),
            margin=0.0 if stop in self._excused else problem.settings.margin,
        )

    def leaves_depot(self, courier: Courier) -> float:
        """When a courier takes the parcels from a depot, at the earliest."""
        earliest = self._now if courier.left is None else courier.left
        opens = [depot.opens for depot in self._problem.depots if depot.place == courier.pickup]
        if opens and courier.left is None and self._problem.settings.leave == "latest":
            earliest = max(earliest, min(self._last_handover(courier), float(self.due[courier.pickup])))
        return max(earliest, *opens, float(self._release[list(courier.doors)].max()))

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
        begins = max(
            float(problem.period_edges[courier.period - 1]), -math.inf if courier.left is None else courier.left
        )
        if courier.left is None and courier.pickup in self._troubled:
            begins = max(begins, self._now)
        if wait is None or any(map(problem.is_cancelled, courier.doors)):
            return begins
        minutes = self._minutes_to_doors(courier)
        early = [door for door in self.time_ride(courier, -math.inf) if door.start - door.arrival > wait]
        return max([begins, *(door.start - minutes[door.customer] - wait for door in early)])

    def _last_handover(self, courier: Courier) -> float:
        in_time = (self.due[door] - minutes for door, minutes in self._minutes_to_doors(courier).items())
        return float(min(self._problem.period_edges[courier.period], *in_time))

    def time_truck(self, truck: Truck) -> tuple[TimedTrip, ...]:
        """A truck's trips. If its driver needs a break and none fits, they are timed without one."""
        if not truck.goes_out:
            return ()
        kind = self._problem.type_of(truck)
        day = _Day(kind.start, self._end(kind))
        trips = self._shortest_shift(truck, day)
        if kind.break_rule:
            day, trips = self._with_break(truck, day, trips)
        limits = self._last_moments(truck, day, trips)
        if self._problem.settings.leave == "latest":
            trips = self._time_trips(truck, day, limits)
            limits = self._last_moments(truck, day, trips)
        return tuple(
            replace(trip, latest_departure=max(limit, trip.departure))
            for trip, limit in zip(trips, limits, strict=False)
        )

    def _last_moments(self, truck: Truck, day: _Day, trips: Trips) -> list[float]:
        """For each trip, the last moment to leave that breaks no rule and costs nothing."""
        kind, first = trips[0].truck_type, trips[0].departure
        holds = self._problem.settings.leave == "latest"
        if holds and not truck.left:
            first = max(first, self.latest_departures(trips, day.end)[0])
        # Without a closing time, trips are held only while the day ends no later for it.
        ends_as_it_does = kind.hourly_cost > 0 or (holds and self._problem.never_closes)
        back_by = trips[-1].back if ends_as_it_does else first + (kind.max_shift or math.inf)
        return [*truck.left, *self.latest_departures(trips, min(day.end, back_by))[len(truck.left) :]]

    def _with_break(self, truck: Truck, day: _Day, trips: list[TimedTrip]) -> tuple[_Day, list[TimedTrip]]:
        """The best place for the break, among those that pass no limit which the day keeps without one."""
        passed, kind = self._passed_limits(trips, day).keys(), trips[0].truck_type
        ways = [(way, self._shortest_shift(truck, way)) for way in self._ways_to_rest(truck, day)]
        begun = [way for way in ways if _rests_as_it_did(truck, way[1])]
        if truck.rested is not None and not begun:  # it rested at its depot, and has no further trip after all
            return self._with_break(replace(truck, rested=None), day, trips)
        ways = begun if begun or truck.setbacks.breakdown else ways
        return min(
            ((way, timed) for way, timed in ways if self._passed_limits(timed, way).keys() <= passed),
            key=lambda way: (self._windows_missed(way[1]), *_preference(kind, trips[0].departure, way[1])),
            default=(day, trips),
        )

    def _ways_to_rest(self, truck: Truck, day: _Day) -> Iterator[_Day]:
        """Be back by the window's end, leave late enough to need no break, or rest at any place that is in time."""
        trips, rule = self._time_trips(truck, day), self._problem.type_of(truck).break_rule
        assert rule
        if trips[-1].back <= rule.latest + TOLERANCE:
            yield day._replace(end=min(day.end, rule.latest))
        if not truck.left or truck.left[0] >= rule.earliest + rule.length - TOLERANCE:
            yield day._replace(start=max(day.start, rule.earliest + rule.length))
        gone = len(truck.left) if truck.rested is None else 0  # what has left without a break stays so
        for number, trip in enumerate(trips):
            halts, stops = truck.setbacks.halts_on(number + 1), trip.stops
            if number < gone:
                halts = [halt for halt in halts[-1:] if halt.replanned == self._now]
                stops = stops[halts[0].stops :] if halts else ()
            halted = {halt.place for halt in halts}  # a delay there may have come after the break had begun
            places: list[tuple[int | Halt, float]] = [(halt, halt.until) for halt in reversed(halts)]
            places += [(stop.customer, stop.arrival if stop.customer in halted else stop.departure) for stop in stops]
            places += [(trip.depot.place, trip.back)] if gone <= number + 1 < len(trips) else []
            yield from (day._replace(rest=(number, place)) for place, free in places if free <= rule.latest + TOLERANCE)

    def _passed_limits(self, trips: Trips, day: _Day) -> dict[tuple[str, int], float]:
        """Each limit of time that a truck passes, by its rule and place, with the minutes by which it does."""
        kind, last, home = trips[0].truck_type, trips[-1], trips[0].depot.place
        end = max(day.end, kind.end + last.delay) if last.delay and day.end >= self._end(kind) else day.end
        late = {("margin", home): last.back - end, ("hours", home): last.back - max(end, kind.end)}
        late["shift", home] = last.back - last.delay - trips[0].departure - (kind.max_shift or math.inf)
        for trip in trips:
            for stop in trip.stops:
                late["margin", stop.customer] = -self.spare(stop)
                late["window", stop.customer] = stop.arrival - self.visits[stop.customer].limit
            if trip.rest and kind.break_rule:
                late["break", home] = trip.rest.start - kind.break_rule.latest
        return {limit: minutes for limit, minutes in late.items() if minutes > TOLERANCE}

    def spare(self, stop: Stop) -> float:
        """How much later a truck could come to a stop, and still have its margin."""
        return self.visits[stop.customer].limit - self.visits[stop.customer].margin - stop.arrival

    def _end(self, kind: TruckType) -> float:
        return kind.end - self._problem.settings.margin

    def _windows_missed(self, trips: Trips) -> int:
        stops = [stop for trip in trips if trip.delay for stop in trip.stops]
        handovers = ((each, max(stop.arrival, self.first_handover(each))) for stop in stops for each in stop.handovers)
        doors = [door for handover in handovers for door in self.time_ride(*handover)]
        served: list[Stop | Door] = [*stops, *doors]
        return sum(each.start > self._problem.due[each.customer] + TOLERANCE for each in served)

    def _shortest_shift(self, truck: Truck, day: _Day) -> list[TimedTrip]:
        kind, trips = self._problem.type_of(truck), self._time_trips(truck, day)
        if not kind.has_shift or truck.left:
            return trips
        latest = self.latest_departures(trips, day.end)[0]
        busy = sum(self._driving_and_standing(trip) + kind.reload_time for trip in trips)
        without_waiting = trips[-1].back - busy + kind.reload_time
        return self._time_trips(truck, day._replace(start=max(min(latest, without_waiting), day.start)))

    def _time_trips(self, truck: Truck, day: _Day, held: Sequence[float] = ()) -> list[TimedTrip]:
        """Each trip as early as it can be, or at the time until which it is held."""
        free, setbacks, held = day.start, truck.setbacks, held or truck.left
        trips: list[TimedTrip] = []
        made = [stops for number, stops in enumerate(truck.trips, 1) if stops or setbacks.halts_on(number)]
        for number, stops in enumerate(made):
            departure = max([free, *held[number : number + 1], *(self.visits[stop].release for stop in stops)])
            if number >= len(truck.left):
                departure = max(departure, self._now, -math.inf if setbacks.held_until is None else setbacks.held_until)
            rests_after = day.rest[1] if day.rest and day.rest[0] == number else None
            trips.append(trip := self._time_trip(truck, number + 1, stops, departure, rests_after))
            free = max(trip.back, trip.rest.end if trip.rest else -math.inf) + trip.truck_type.reload_time
        return trips

    def _drive(self, kind: TruckType, origin: int, destination: int) -> float:
        return kind.pace * float(self._problem.drive[origin, destination])

    def _driving_and_standing(self, trip: TimedTrip) -> float:
        stops, home = [stop.customer for stop in trip.stops], trip.depot.place
        driving = trip.truck_type.pace * float(self._problem.drive[[home, *stops], [*stops, home]].sum())
        rests = trip.rest.end - trip.rest.start if trip.rest else 0.0
        return driving + sum(self.visits[stop].stands for stop in stops) + rests

    def _time_trip(
        self, truck: Truck, number: int, trip: Trip, departure: float, rests_after: int | Halt | None
    ) -> TimedTrip:
        problem, kind, setbacks = self._problem, self._problem.type_of(truck), truck.setbacks
        home, halts, visits = kind.depot.place, setbacks.halts_on(number), [self.visits[stop] for stop in trip]
        unloaded, collected = [visit.demand for visit in visits], 0.0
        surplus = sum(parcel.load for parcel in setbacks.undelivered if parcel.trip == number)
        stops: list[Stop] = []
        path, time, rest = [home], departure, None
        for step in in_order(trip, halts):
            place = step.place if isinstance(step, Halt) else step
            arrival = time + self._drive(kind, path[-1], place)
            if isinstance(step, Halt):
                time = max(arrival, step.until)
                at_work = step.replanned is None or step.replanned <= arrival
                if at_work and stops and (stops[-1].customer, stops[-1].departure) == (place, arrival):
                    stops[-1] = replace(stops[-1], departure=time)
            else:
                time = max(arrival + self.visits[place].stands, self.visits[place].floor)
                start, load = max(arrival, float(problem.ready[place])), sum(unloaded[len(stops) :]) + collected
                stops.append(Stop(place, arrival, start, time, load + surplus, tuple(self._handovers[place])))
                collected += float(problem.collect[place])
            path.append(place)
            if step == rests_after and not rest:
                time = (rest := _break(kind, place, time)).end
        breakdown = setbacks.breakdown if number == len(truck.left) else None
        if stranded := breakdown is not None and breakdown.towards is not None:
            assert breakdown
            back, distance = max(time, breakdown.time), breakdown.distance
        else:
            back, distance = time + self._drive(kind, path[-1], home), 0.0
            path.append(home)
        return TimedTrip(
            departure=departure,
            stops=tuple(stops),
            back=back,
            load=sum(unloaded) + surplus,
            distance=distance + float(problem.distance[path[:-1], path[1:]].sum()),
            truck_type=kind,
            volume=sum(visit.volume for visit in visits),
            collected=collected,
            undelivered=surplus,
            rest=_break(kind, home, back) if rests_after == home else rest,
            departed=number <= len(truck.left),
            delay=sum(halt.delay for halt in halts),
            stranded=stranded,
        )

    def latest_departures(self, trips: Trips, back_by: float) -> list[float]:
        """For each trip, the last moment to leave at which nothing after it is too late, and the margin holds."""
        time, latest = back_by, []
        for trip in reversed(trips):
            kind, place = trip.truck_type, trip.depot.place
            time = _before_break(trip, place, time)
            for stop in reversed(trip.stops):
                visit = self.visits[stop.customer]
                time = _before_break(trip, stop.customer, time - self._drive(kind, stop.customer, place))
                place, time = stop.customer, min(time - visit.stands, visit.limit - visit.margin)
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


def _rests_as_it_did(truck: Truck, trips: Trips) -> bool:
    rest = next((trip.rest for trip in trips if trip.rest), None)
    if rest is None or truck.rested is None or truck.rested_after not in (None, rest.after):
        return False
    delays = (trip.departure - left for trip, left in zip(trips, truck.left, strict=False))
    return max([abs(rest.start - truck.rested), *delays]) <= TOLERANCE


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
