"""The firm's depots and its types of truck."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Depot:
    """A place at which trucks load and couriers collect parcels."""

    place: int
    """Its row in the arrays of a problem."""
    label: str
    opens: float
    closes: float


@dataclass(frozen=True, kw_only=True)
class TruckType:
    """Trucks that are alike in every way. Each starts, reloads and ends at the type's depot. None means no limit."""

    name: str
    depot: Depot
    count: int | None
    start: float
    """The earliest moment at which a truck may leave."""
    end: float
    """The latest moment at which it may be back for good."""
    capacity: float
    fixed_cost: float
    distance_cost: float
    hourly_cost: float
    speed: float
    pace: float
    """Its driving times, as a multiple of `Problem.drive`."""
    reload_time: float
    max_shift: float | None
    max_trips: int | None

    @property
    def has_shift(self) -> bool:
        """Whether the length of its day is limited or paid."""
        return self.max_shift is not None or self.hourly_cost > 0
