"""A plan: who serves whom. Customers are numbered from 1, the depot is 0, and periods are counted from 1."""

from dataclasses import dataclass, field

Trip = tuple[int, ...]


@dataclass(frozen=True)
class Truck:
    trips: tuple[Trip, ...]
    """The customers of each loop from the depot and back, in order."""
    left: tuple[float, ...] = field(default=(), repr=False)
    """In a day under way: when its first trips, which can no longer change, left the depot."""


@dataclass(frozen=True)
class Courier:
    customer: int
    pickup: int
    """The depot, or a customer whom a truck serves."""
    period: int
    left: float | None = field(default=None, repr=False)
    """In a day under way: when the courier left the depot with the parcel, if that has happened."""


@dataclass(frozen=True)
class Plan:
    trucks: tuple[Truck, ...] = ()
    couriers: tuple[Courier, ...] = ()
    unserved: tuple[int, ...] = ()
    """The orders that are left out, at their price."""
    now: float | None = None
    """In a day under way: nothing but what has `left` leaves the depot before this."""

    @property
    def stops(self) -> list[int]:
        """The customers whom trucks serve."""
        return [customer for truck in self.trucks for trip in truck.trips for customer in trip]

    @property
    def served(self) -> list[int]:
        return [*self.stops, *(courier.customer for courier in self.couriers)]

    @property
    def fleet(self) -> int:
        """The trucks that are used. An unused one may stand in `trucks`, so that the others keep their numbers."""
        return sum(1 for truck in self.trucks if any(truck.trips))

    @property
    def trips(self) -> int:
        return sum(len(truck.trips) for truck in self.trucks)


@dataclass(frozen=True)
class Cost:
    fixed: float
    travel: float
    couriers: float
    """Wages, pay by the km and, under random turnout, the backup service's expected bill."""
    time: float = 0.0
    """Drivers' pay by the hour."""
    unserved: float = 0.0

    @property
    def total(self) -> float:
        return self.fixed + self.travel + self.couriers + self.time + self.unserved
