"""The places along trips and rides, and what the input file says about each."""

from ....checker.timetable import Job, Stop, TimedTrip, Timetable
from ....files.orders.details import details
from ....problem.problem import Problem


def route_of(trip: TimedTrip) -> list[int]:
    """A trip's places, from its depot back to it."""
    return [trip.depot.place, *(stop.customer for stop in trip.stops), trip.depot.place]


def ride_of(job: Job) -> list[int]:
    """A courier's places: the pickup, and then each door."""
    return [job.pickup, *(door.customer for door in job.doors)]


def handed_over(stop: Stop) -> list[int]:
    """The customers whose parcels couriers take from the truck at this stop."""
    return [door for courier in stop.handovers for door in courier.doors]


def has_handovers(times: Timetable) -> bool:
    return any(stop.handovers for trips in times.trucks for trip in trips for stop in trip.stops)


def job_noun(times: Timetable) -> str:
    """What a wage is paid for: a parcel, or a ride where some courier has several."""
    return "ride" if any(len(job.doors) > 1 for job in times.jobs) else "parcel"


def jobs_in_order(times: Timetable) -> list[Job]:
    """The couriers' jobs, in the order in which every output numbers them."""
    return sorted(times.jobs, key=lambda job: (job.period, job.handover, job.customer))


def trucks_by_stop(times: Timetable) -> dict[int, int]:
    """The number of the truck that serves each customer."""
    return {stop.customer: n for n, trips in enumerate(times.trucks, 1) for trip in trips for stop in trip.stops}


def details_of(problem: Problem, place: int) -> dict[str, str]:
    return {} if problem.is_cancelled(place) else details(problem.instance, problem.rows[place])


def coordinates_of(problem: Problem, place: int) -> list[float]:
    """A place's x and y, or its longitude and latitude; empty if the file has none."""
    return [] if problem.coordinates is None else problem.coordinates[place].tolist()
