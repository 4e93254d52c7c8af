"""The times that a plan file states, beside those that the checker works out. Only the checker's are judged."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..problem.problem import Problem
from .timetable import Job, TimedTrip, Timetable

ROUNDING_MINUTES = 0.5
"""A stated time may be off by this much, so that one rounded to the minute still agrees."""

Entry = Mapping[str, Any]
"""The keys of a truck or a courier in a plan file. A value that could not be read is None."""
_Time = tuple[str, float | None, float]
"""What happens, when the file says that it does, if that can be told, and when the checker does."""


@dataclass(frozen=True)
class UnusedTimes:
    """A plan file's own times, where they are not those at which its routes were judged."""

    differing: int
    unreadable: int
    """Those that are no numbers of minutes, or whose lists do not match the trips."""
    largest_difference: float
    """In minutes; positive where the file's time is the later."""
    message: str


def unused_times(
    problem: Problem, times: Timetable, trucks: Sequence[Entry], couriers: Sequence[Entry]
) -> UnusedTimes | None:
    """Compare a file's times with the timetable of its routes. None if it states none, or all agree."""
    stated: list[_Time] = []
    for number, (entry, trips) in enumerate(zip(trucks, times.all_trips, strict=True), 1):
        stated += _of_truck(problem, f"truck {number}", entry, trips)
    for entry, job in zip(couriers, times.jobs, strict=True):
        stated += _of_courier(problem, entry, job)
    unreadable = sum(1 for _, said, _ in stated if said is None)
    off = [(said - own, what, said, own) for what, said, own in stated if said is not None]
    off = [each for each in off if abs(each[0]) > ROUNDING_MINUTES]
    if not (off or unreadable):
        return None
    message, largest = "The times that the plan states were not used or judged.", 0.0
    if off:
        largest, what, said, own = max(off, key=lambda each: round(abs(each[0]), 6))
        file_time, own_time = (problem.instance.moment(round(time, 1)) for time in (said, own))
        message += (
            f" Of its {len(stated):,} times, {len(off):,} differ{'s' * (len(off) == 1)} from the checker's, by up to "
            f"{round(abs(largest), 1):g} min: it says that {what} at {file_time}, and the checker at {own_time}."
        )
    if unreadable:
        message += f" {unreadable:,} cannot be read as minutes that match its trips."
    return UnusedTimes(len(off), unreadable, largest, f"{message} The exports of `plot` have the checker's.")


def _of_truck(problem: Problem, name: str, entry: Entry, trips: Sequence[TimedTrip]) -> Iterator[_Time]:
    numbered, stops = list(enumerate(trips, 1)), [stop for trip in trips for stop in trip.stops]
    yield from _paired(entry, "leaves", [(f"{name} leaves for trip {n}", trip.departure) for n, trip in numbered])
    yield from _paired(
        entry, "arrivals", [(f"{name} reaches {problem.describe(s.customer)}", s.arrival) for s in stops]
    )
    leaving = [(f"{name} leaves {problem.describe(stop.customer)}", stop.departure) for stop in stops]
    yield from _paired(entry, "departures", leaving)
    yield from _paired(entry, "returns", [(f"{name} is back from trip {n}", trip.back) for n, trip in numbered])
    for rest in (trip.rest for trip in trips if trip.rest):
        for end, verb in (("start", "begins"), ("end", "ends")) if "rest" in entry else ():
            yield f"{name}'s break {verb}", entry["rest"] and entry["rest"][end], getattr(rest, end)


def _of_courier(problem: Problem, entry: Entry, job: Job) -> Iterator[_Time]:
    doors = [(f"a courier reaches {problem.describe(door.customer)}", door.arrival) for door in job.doors]
    yield from _paired(
        entry, "handover", [(f"the courier for {problem.describe(job.customer)} sets out", job.handover)]
    )
    yield from _paired(entry, "arrival", doors[:1])
    yield from _paired(entry, "arrivals", doors)


def _paired(entry: Entry, key: str, events: list[tuple[str, float]]) -> Iterator[_Time]:
    if key in entry:
        said = _flat(entry[key])
        for position, (what, own) in enumerate(events):
            yield what, said[position] if len(said) == len(events) else None, own


def _flat(value: Any) -> list[float | None]:
    return [time for item in value for time in _flat(item)] if isinstance(value, list) else [value]
