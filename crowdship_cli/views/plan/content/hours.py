"""Times as a reader should see them. `Problem` has a far moment for "never closes", and counts `--now` as a release."""

import math
from collections.abc import Sequence

from ....checker.timetable import TimedTrip, Timetable
from ....problem.problem import Problem


def due_of(problem: Problem, place: int) -> float | None:
    """When a place's window closes; None where neither it nor the depot ever does."""
    return None if problem.never_closes and problem.instance.due[place] == math.inf else float(problem.due[place])


def end_of_day(problem: Problem, times: Timetable) -> float:
    """Where an axis of time ends: when the depot closes or, if that is later or never, when all is done."""
    ends = [trip.back for trips in times.trucks for trip in trips]
    ends += [max(job.arrival, float(problem.ready[job.customer])) for job in times.jobs]
    if problem.never_closes:
        return max([*ends, *(hiring.end for hiring in times.hirings)], default=problem.day_ends)
    return max([problem.closes, *ends])


def has_no_deadline(problem: Problem, trips: Sequence[TimedTrip]) -> bool:
    """Whether these trips may leave as late as the driver likes."""
    stops = [stop for trip in trips for stop in trip.stops]
    is_free = all(due_of(problem, stop.customer) is None and not stop.handovers for stop in stops)
    return is_free and not problem.has_shifts


def has_releases(problem: Problem) -> bool:
    release = problem.instance.release
    return release is not None and bool((release[1 : problem.customers + 1] > problem.opens).any())


def release_of(problem: Problem, place: int) -> float | None:
    """When a parcel reaches the depot; None where it lies ready at the opening."""
    release = problem.instance.release
    return float(release[place]) if place and release is not None and release[place] > problem.opens else None


def last_release(problem: Problem, trip: TimedTrip) -> float | None:
    """The latest release of the parcels that a trip carries; None if all lie ready."""
    parcels = [courier.customer for stop in trip.stops for courier in stop.handovers]
    parcels += [stop.customer for stop in trip.stops]
    return max((time for parcel in parcels if (time := release_of(problem, parcel)) is not None), default=None)
