"""The release times that the file gave. A problem's own also hold the hour at which a day under way was replanned."""

from ....checker.timetable import TimedTrip
from ....problem.problem import Problem


def has_releases(problem: Problem) -> bool:
    release = problem.instance.release
    return release is not None and bool((release[1 : problem.customers + 1] > problem.opens).any())


def release_of(problem: Problem, place: int) -> float | None:
    """None where the parcel lies ready when the depot opens."""
    release = problem.instance.release
    return float(release[place]) if place and release is not None and release[place] > problem.opens else None


def last_release(problem: Problem, trip: TimedTrip) -> float | None:
    """Of all that a trip carries."""
    parcels = [courier.customer for stop in trip.stops for courier in stop.handovers]
    parcels += [stop.customer for stop in trip.stops]
    return max((time for parcel in parcels if (time := release_of(problem, parcel)) is not None), default=None)
