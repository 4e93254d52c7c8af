"""When everything in a plan happens, if each truck and courier is as early as the rules allow."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

from ..problem.plan import Courier, Plan, Trip, Truck
from ..problem.problem import Problem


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


@dataclass(frozen=True)
class Timetable:
    trucks: tuple[tuple[TimedTrip, ...], ...]
    jobs: tuple[Job, ...]
    hirings: tuple[Hiring, ...]


def timetable(problem: Problem, plan: Plan) -> Timetable:
    """Time a plan whose customers and periods exist. It may break any other rule."""
    handovers = defaultdict(list)
    for courier in plan.couriers:
        handovers[courier.pickup].append(courier)
    trucks = tuple(_time_truck(problem, truck, handovers) for truck in plan.trucks)
    arrivals = {stop.customer: stop.arrival for trips in trucks for trip in trips for stop in trip.stops}
    hires = Counter(courier.period for courier in plan.couriers)
    hirings = {period: _hiring(problem, period, hires[period]) for period in sorted(hires)}
    jobs = tuple(
        _job(problem, courier, hirings[courier.period], arrivals.get(courier.pickup, problem.opens))
        for courier in plan.couriers
    )
    return Timetable(trucks, jobs, tuple(hirings.values()))


def _time_truck(problem: Problem, truck: Truck, handovers: dict[int, list[Courier]]) -> tuple[TimedTrip, ...]:
    trips: list[TimedTrip] = []
    for trip in filter(None, truck.trips):
        departure = trips[-1].back + problem.settings.reload_time if trips else problem.opens
        trips.append(_time_trip(problem, trip, departure, handovers))
    return tuple(trips)


def _time_trip(problem: Problem, trip: Trip, departure: float, handovers: dict[int, list[Courier]]) -> TimedTrip:
    unloaded = [
        float(problem.demand[customer] + sum(problem.demand[courier.customer] for courier in handovers[customer]))
        for customer in trip
    ]
    stops = []
    place, clock = 0, departure
    for position, customer in enumerate(trip):
        arrival = clock + float(problem.drive[place, customer])
        start = max(arrival, float(problem.ready[customer]))
        period_starts = [float(problem.period_edges[courier.period - 1]) for courier in handovers[customer]]
        place, clock = customer, max([start + float(problem.service[customer]), *period_starts])
        stops.append(Stop(customer, arrival, start, clock, sum(unloaded[position:]), tuple(handovers[customer])))
    distance = float(problem.distance[[0, *trip], [*trip, 0]].sum())
    return TimedTrip(departure, tuple(stops), clock + float(problem.drive[place, 0]), sum(unloaded), distance)


def _hiring(problem: Problem, period: int, couriers: int) -> Hiring:
    pool = float(problem.pools[period - 1])
    wage = problem.settings.delta / math.log(pool / couriers) if couriers < pool else math.inf
    start, end = problem.period_edges[period - 1 : period + 1].tolist()
    return Hiring(period, start, end, pool, couriers, wage)


def _job(problem: Problem, courier: Courier, hiring: Hiring, parcel_is_there: float) -> Job:
    handover = max(hiring.start, parcel_is_there)
    leg = courier.pickup, courier.customer
    arrival = handover + float(problem.ride[leg])
    distance = float(problem.distance[leg])
    return Job(courier.customer, courier.pickup, courier.period, handover, arrival, distance, hiring.wage)
