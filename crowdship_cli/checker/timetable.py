"""When everything in a plan happens, if each truck and courier is as early as the rules allow.

Where shifts are limited or paid, a truck starts later: at the earliest time that gives its shortest shift.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..problem.plan import Courier, Plan, Trip, Truck
from ..problem.problem import Problem
from .wages import posting


@dataclass(frozen=True)
class Stop:
    customer: int
    arrival: float
    start: float
    """Of the service."""
    departure: float
    load: float
    """On board on arrival."""
    handovers: tuple[Courier, ...]


@dataclass(frozen=True)
class TimedTrip:
    departure: float
    stops: tuple[Stop, ...]
    back: float
    load: float
    distance: float
    latest_departure: float = math.nan
    """Leaving up to this late breaks no rule, and costs nothing."""


@dataclass(frozen=True)
class Job:
    """One courier's work."""

    customer: int
    pickup: int
    period: int
    handover: float
    arrival: float
    distance: float
    wage: float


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
        leg = courier.pickup, courier.customer
        there = arrivals[courier.pickup] if courier.pickup in arrivals else clock.leaves_depot(courier)
        handover = max(there, clock.first_handover(courier))
        arrival, distance = handover + float(problem.ride_times(*leg)), float(problem.distance[leg])
        wage = hirings[courier.period].wage
        jobs.append(Job(courier.customer, courier.pickup, courier.period, handover, arrival, distance, wage))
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
        """All that a trip carries."""
        return [*trip, *(courier.customer for stop in trip for courier in self._handovers[stop])]

    def leaves_depot(self, courier: Courier) -> float:
        earliest = self._now if courier.left is None else courier.left
        return max(earliest, float(self._problem.release[courier.customer]))

    def first_handover(self, courier: Courier) -> float:
        """When the period has begun, and the courier would not wait too long at the door."""
        problem, wait = self._problem, self._problem.settings.courier_wait
        punctual = problem.ready[courier.customer] - problem.ride_times(courier.pickup, courier.customer)
        return float(max(problem.period_edges[courier.period - 1], -math.inf if wait is None else punctual - wait))

    def time_truck(self, truck: Truck) -> tuple[TimedTrip, ...]:
        problem = self._problem
        trips = self._time_trips(truck, problem.opens)
        if trips and problem.has_shifts and not truck.left:
            latest = self.latest_departures(trips, problem.closes)[0]
            busy = sum(self._driving_and_standing(trip) + problem.settings.reload_time for trip in trips)
            without_waiting = trips[-1].back - busy + problem.settings.reload_time
            trips = self._time_trips(truck, max(min(latest, without_waiting), problem.opens))
        limits = self.latest_departures(trips, self._back_by(trips)) if trips else []
        limits[: len(truck.left)] = truck.left
        return tuple(
            replace(trip, latest_departure=max(limit, trip.departure))
            for trip, limit in zip(trips, limits, strict=False)
        )

    def _back_by(self, trips: Sequence[TimedTrip]) -> float:
        """The last return that breaks no rule, and adds nothing to the driver's pay."""
        settings = self._problem.settings
        if settings.hourly_cost > 0:
            return trips[-1].back
        return min(self._problem.closes, trips[0].departure + (settings.max_shift or math.inf))

    def _time_trips(self, truck: Truck, start: float) -> list[TimedTrip]:
        """From a start no earlier than this, each trip as early as it can be."""
        problem = self._problem
        trips: list[TimedTrip] = []
        for number, trip in enumerate(filter(None, truck.trips)):
            loaded = trips[-1].back + problem.settings.reload_time if trips else start
            held = truck.left[number] if number < len(truck.left) else self._now
            trips.append(self._time_trip(trip, max(loaded, held, float(problem.release[self.parcels(trip)].max()))))
        return trips

    def stands(self, customer: int) -> float:
        """The fewest minutes between arriving and leaving."""
        problem = self._problem
        return float(problem.service[customer]) + problem.settings.handover_time * len(self._handovers[customer])

    def _driving_and_standing(self, trip: TimedTrip) -> float:
        stops = [stop.customer for stop in trip.stops]
        return float(self._problem.drive[[0, *stops], [*stops, 0]].sum()) + sum(map(self.stands, stops))

    def _time_trip(self, trip: Trip, departure: float) -> TimedTrip:
        problem = self._problem
        unloaded = [float(sum(problem.demand[parcel] for parcel in self.parcels((customer,)))) for customer in trip]
        stops = []
        place, time = 0, departure
        for position, customer in enumerate(trip):
            couriers = tuple(self._handovers[customer])
            arrival = time + float(problem.drive[place, customer])
            start = max(arrival, float(problem.ready[customer]))
            served = start + float(problem.service[customer])
            place, time = customer, max(served, arrival + self.stands(customer), *map(self.first_handover, couriers))
            stops.append(Stop(customer, arrival, start, time, sum(unloaded[position:]), couriers))
        distance = float(problem.distance[[0, *trip], [*trip, 0]].sum())
        return TimedTrip(departure, tuple(stops), time + float(problem.drive[place, 0]), sum(unloaded), distance)

    def latest_departures(self, trips: Sequence[TimedTrip], back_by: float) -> list[float]:
        """For each trip, the last moment to leave at which nothing after it is too late."""
        problem, time = self._problem, back_by
        latest = []
        for trip in reversed(trips):
            place = 0
            for stop in reversed(trip.stops):
                time -= problem.drive[stop.customer, place] + self.stands(stop.customer)
                place = stop.customer
                time = min(time, problem.due[place], *map(self._last_handover, stop.handovers))
            latest.append(float(time - problem.drive[0, place]))
            time = latest[-1] - problem.settings.reload_time
        return latest[::-1]

    def _last_handover(self, courier: Courier) -> float:
        problem = self._problem
        in_time = problem.due[courier.customer] - problem.ride_times(courier.pickup, courier.customer)
        return float(min(problem.period_edges[courier.period], in_time))


def _hiring(problem: Problem, period: int, couriers: int) -> Hiring:
    pool = float(problem.pools[period - 1])
    wage, bill, stranded = posting(couriers, pool, problem.settings)
    start, end = problem.period_edges[period - 1 : period + 1].tolist()
    return Hiring(period, start, end, pool, couriers, wage, stranded, bill)
