"""Times as a reader should see them. `Problem` has a far moment for "never closes", and counts `--now` as a release."""

import math
from collections.abc import Sequence

from ....checker.timetable import TimedTrip, Timetable
from ....problem.limits import TOLERANCE
from ....problem.problem import Problem
from .routes import handed_over


def due_of(problem: Problem, place: int) -> float | None:
    """When a place's window closes; None where neither it nor the depot ever does."""
    endless = problem.never_closes and problem.instance.due[problem.rows[place]] == math.inf
    return None if endless else float(problem.due[place])


def end_of_day(problem: Problem, times: Timetable) -> float:
    """Where an axis of time ends: when the depot closes or, if that is later or never, when all is done."""
    ends = [trip.back for trips in times.trucks for trip in trips]
    ends += [job.doors[-1].start for job in times.jobs]
    if problem.never_closes:
        return max([*ends, *(hiring.end for hiring in times.hirings)], default=problem.day_ends)
    return max([problem.closes, *ends])


def has_no_deadline(problem: Problem, trips: Sequence[TimedTrip]) -> bool:
    """Whether these trips may leave as late as the driver likes."""
    stops = [stop for trip in trips for stop in trip.stops]
    is_free = all(due_of(problem, stop.customer) is None and not stop.handovers for stop in stops)
    kind = trips[0].truck_type
    return is_free and not (kind.has_shift or kind.break_rule or kind.end < kind.depot.closes)


def has_releases(problem: Problem) -> bool:
    release = problem.instance.release
    return release is not None and bool((release[problem.customer_places] > problem.opens).any())


def release_of(problem: Problem, place: int) -> float | None:
    """When a parcel reaches the depot; None where it lies ready at the opening."""
    release = problem.instance.release
    if release is None or problem.is_depot(place) or release[place] <= problem.opens:
        return None
    return float(release[place])


def known_at(problem: Problem, place: int) -> float | None:
    """When an order comes in; None where it is known before the day begins."""
    return float(problem.known[place]) if problem.known[place] > problem.opens else None


def last_release(problem: Problem, trip: TimedTrip) -> float | None:
    """The latest release of the parcels that a trip carries; None if all lie ready."""
    parcels = [parcel for stop in trip.stops for parcel in (stop.customer, *handed_over(stop))]
    return max((time for parcel in parcels if (time := release_of(problem, parcel)) is not None), default=None)


def rounded_down(problem: Problem, minutes: float) -> float:
    """Round a time down to the precision that is shown, so that a deadline never reads later than it is."""
    steps = 1 if problem.instance.clock_times else 10
    return math.floor((minutes + TOLERANCE) * steps) / steps
