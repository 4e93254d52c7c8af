"""When everything in a plan happens, if each truck and courier is as early as the rules allow.

Where shifts are limited or paid, a truck starts later: at the earliest time that gives its shortest shift.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..problem.fleet import Depot, TruckType
from ..problem.plan import Courier, Plan, Trip, Truck
from ..problem.problem import Problem
from .wages import posting


@dataclass(frozen=True)
class Stop:
    customer: int
    arrival: float
    start: float
    """When the service begins."""
    departure: float
    load: float
    """What is on board when the truck arrives."""
    handovers: tuple[Courier, ...]


@dataclass(frozen=True)
class TimedTrip:
    departure: float
    stops: tuple[Stop, ...]
    back: float
    load: float
    distance: float
    truck_type: TruckType
    latest_departure: float = math.nan
    """Leaving up to this late breaks no rule, and costs nothing."""

    @property
    def depot(self) -> Depot:
        return self.truck_type.depot


@dataclass(frozen=True)
class Door:
    """A customer on a courier's ride."""

    customer: int
    arrival: float
    start: float
    """When the service begins."""


@dataclass(frozen=True)
class Job:
    """One courier's ride. `customer` and `arrival` are those of its first door, and `distance` is its whole length."""

    customer: int
    pickup: int
    period: int
    handover: float
    arrival: float
    distance: float
    wage: float
    doors: tuple[Door, ...]


@dataclass(frozen=True)
class Hiring:
    """A period in which couriers are hired, and the wage to post for it."""

    period: int
    start: float
    end: float
    pool: float
    couriers: int
    wage: float
    """Infinite where no wage attracts that many."""
    stranded: float = 0.0
    """Under random turnout, how many of the parcels are expected to find no courier."""
    bill: float = 0.0
    """The wages, and what the backup service is expected to charge."""


@dataclass(frozen=True)
class Timetable:
    trucks: tuple[tuple[TimedTrip, ...], ...]
    jobs: tuple[Job, ...]
    hirings: tuple[Hiring, ...]
    unserved: tuple[int, ...] = ()

    @property
    def shifts(self) -> list[float]:
        """For each truck, the minutes from its first departure to its last return."""
        return [trips[-1].back - trips[0].departure if trips else 0.0 for trips in self.trucks]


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


class Clock:
    """The rules of time, for one plan."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._now = problem, -math.inf if plan.now is None else plan.now
        self._handovers: dict[int, list[Courier]] = defaultdict(list)
        for courier in plan.couriers:
            self._handovers[courier.pickup].append(courier)

    def parcels(self, trip: Trip) -> list[int]:
        """The customers whose parcels a trip carries, to their doors or to a courier."""
        return [*trip, *(door for stop in trip for courier in self._handovers[stop] for door in courier.doors)]

    def leaves_depot(self, courier: Courier) -> float:
        """The first moment at which a courier's parcels could be taken from a depot."""
        earliest = self._now if courier.left is None else courier.left
        return max(earliest, float(self._problem.release[list(courier.doors)].max()))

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
        kind = self._problem.type_of(truck)
        trips = self._time_trips(truck, kind.start)
        if trips and kind.has_shift and not truck.left:
            latest = self.latest_departures(trips, kind.end)[0]
            busy = sum(self._driving_and_standing(trip) + kind.reload_time for trip in trips)
            without_waiting = trips[-1].back - busy + kind.reload_time
            trips = self._time_trips(truck, max(min(latest, without_waiting), kind.start))
        limits = self.latest_departures(trips, self._back_by(trips)) if trips else []
        limits[: len(truck.left)] = truck.left
        return tuple(
            replace(trip, latest_departure=max(limit, trip.departure))
            for trip, limit in zip(trips, limits, strict=False)
        )

    def _back_by(self, trips: Sequence[TimedTrip]) -> float:
        """The last return that breaks no rule, and adds nothing to the driver's pay."""
        kind = trips[0].truck_type
        if kind.hourly_cost > 0:
            return trips[-1].back
        return min(kind.end, trips[0].departure + (kind.max_shift or math.inf))

    def _time_trips(self, truck: Truck, start: float) -> list[TimedTrip]:
        """From a start no earlier than this, each trip as early as it can be."""
        problem, kind = self._problem, self._problem.type_of(truck)
        trips: list[TimedTrip] = []
        for number, trip in enumerate(filter(None, truck.trips)):
            loaded = trips[-1].back + kind.reload_time if trips else start
            held = truck.left[number] if number < len(truck.left) else self._now
            released = float(problem.release[self.parcels(trip)].max())
            trips.append(self._time_trip(kind, trip, max(loaded, held, released)))
        return trips

    def _stands(self, customer: int) -> float:
        """The fewest minutes between arriving and leaving."""
        problem, handed_over = self._problem, len(self.parcels((customer,))) - 1
        return float(problem.service[customer]) + problem.settings.handover_time * handed_over

    def _drive(self, kind: TruckType, origin: int, destination: int) -> float:
        return kind.pace * float(self._problem.drive[origin, destination])

    def _driving_and_standing(self, trip: TimedTrip) -> float:
        stops, home = [stop.customer for stop in trip.stops], trip.depot.place
        driving = trip.truck_type.pace * float(self._problem.drive[[home, *stops], [*stops, home]].sum())
        return driving + sum(map(self._stands, stops))

    def _time_trip(self, kind: TruckType, trip: Trip, departure: float) -> TimedTrip:
        problem, home = self._problem, kind.depot.place
        unloaded = [float(sum(problem.demand[parcel] for parcel in self.parcels((customer,)))) for customer in trip]
        stops = []
        place, time = home, departure
        for position, customer in enumerate(trip):
            couriers = tuple(self._handovers[customer])
            arrival = time + self._drive(kind, place, customer)
            start = max(arrival, float(problem.ready[customer]))
            served = start + float(problem.service[customer])
            place, time = customer, max(served, arrival + self._stands(customer), *map(self.first_handover, couriers))
            stops.append(Stop(customer, arrival, start, time, sum(unloaded[position:]), couriers))
        distance = float(problem.distance[[home, *trip], [*trip, home]].sum())
        return TimedTrip(departure, tuple(stops), time + self._drive(kind, place, home), sum(unloaded), distance, kind)

    def latest_departures(self, trips: Sequence[TimedTrip], back_by: float) -> list[float]:
        """For each trip, the last moment to leave at which nothing after it is too late."""
        time, latest = back_by, []
        for trip in reversed(trips):
            kind, place = trip.truck_type, trip.depot.place
            for stop in reversed(trip.stops):
                time -= self._drive(kind, stop.customer, place) + self._stands(stop.customer)
                place = stop.customer
                time = min(time, self._problem.due[place], *map(self._last_handover, stop.handovers))
            latest.append(float(time - self._drive(kind, trip.depot.place, place)))
            time = latest[-1] - kind.reload_time
        return latest[::-1]


def _hiring(problem: Problem, period: int, couriers: int) -> Hiring:
    pool = float(problem.pools[period - 1])
    wage, bill, stranded = posting(couriers, pool, problem.settings)
    start, end = problem.period_edges[period - 1 : period + 1].tolist()
    return Hiring(period, start, end, pool, couriers, wage, stranded, bill)
