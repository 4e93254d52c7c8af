"""A plan's timetable: when each truck and courier is where. `clock` works it out."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from ..problem.fleet import Depot, TruckType
from ..problem.plan import Courier
from ..problem.problem import Problem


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
class Break:
    after: int
    """The customer after whose stop the driver rests, or the depot's place for a rest on coming back."""
    start: float
    end: float


@dataclass(frozen=True)
class TimedTrip:
    departure: float
    stops: tuple[Stop, ...]
    back: float
    load: float
    distance: float
    truck_type: TruckType
    volume: float = 0.0
    collected: float = 0.0
    """The load that it brings back."""
    rest: Break | None = None
    """The driver's break, if it falls in this trip or straight after it."""
    latest_departure: float = math.nan
    """Leaving up to this late breaks no rule, and costs nothing."""
    undelivered: float = 0.0
    """The load that trouble leaves on board."""
    departed: bool = False
    """Whether it has left, or is locked, in a day under way."""
    delay: float = 0.0
    """The minutes that the truck has lost on it. It may be back, and end the shift, so much too late."""
    stranded: bool = False
    """Whether the truck broke down on it. `back` is then the time of that."""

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
    """Under random turnout, how many of the rides are expected to find no courier."""
    bill: float = 0.0
    """The wages, and what the backup service is expected to charge."""


@dataclass(frozen=True)
class Timetable:
    trucks: tuple[tuple[TimedTrip, ...], ...]
    jobs: tuple[Job, ...]
    hirings: tuple[Hiring, ...]
    unserved: tuple[int, ...] = ()
    fruitless: tuple[tuple[int, TimedTrip], ...] = ()
    """The trips that trouble has left without a stop, each with the index of its truck."""

    @property
    def all_trips(self) -> list[tuple[TimedTrip, ...]]:
        """`trucks`, with the fruitless trips among their own."""
        trucks = list(self.trucks)
        for truck, trip in self.fruitless:
            trucks[truck] = tuple(sorted((*trucks[truck], trip), key=lambda each: (each.departure, each.back)))
        return trucks

    @property
    def starts(self) -> dict[int, float]:
        """When each customer's service begins, by truck or by courier."""
        stops = {stop.customer: stop.start for trips in self.trucks for trip in trips for stop in trip.stops}
        return stops | {door.customer: door.start for job in self.jobs for door in job.doors}

    @property
    def shifts(self) -> list[float]:
        """For each truck, the minutes from its first departure to its last return."""
        return [trips[-1].back - trips[0].departure if trips else 0.0 for trips in self.all_trips]

    @property
    def breaks(self) -> dict[int, Break]:
        """The break of each truck that has one, by the truck's number."""
        return {truck: trip.rest for truck, trips in enumerate(self.trucks, 1) for trip in trips if trip.rest}

    @property
    def collected(self) -> float:
        """The load that all trips bring back."""
        return math.fsum(trip.collected for trips in self.trucks for trip in trips)

    @property
    def courier_parcels(self) -> int:
        """How many parcels the couriers carry in all."""
        return sum(len(job.doors) for job in self.jobs)

    def trucks_by_type(self, problem: Problem) -> dict[str, int]:
        """How many trucks of each type go out, in the fleet's order; empty if the problem names no types."""
        used = Counter(trips[0].truck_type.name for trips in self.all_trips if trips)
        return {kind.name: used[kind.name] for kind in problem.truck_types if problem.names_types}

    def depots_used(self, problem: Problem) -> int:
        """How many depots a truck or a courier sets out from."""
        homes = {trips[0].depot.place for trips in self.trucks if trips}
        return len(homes | {job.pickup for job in self.jobs if problem.is_depot(job.pickup)})


def counts_text(counts: Mapping[str, int]) -> str:
    """Counts by name as one cell of a table, as in "van=3; fridge=1"."""
    return "; ".join(f"{name}={count}" for name, count in counts.items())
