"""A plan: who serves whom. Customers are numbered from 1, the depot is 0, and periods are counted from 1."""

from dataclasses import dataclass

Trip = tuple[int, ...]


@dataclass(frozen=True)
class Truck:
    trips: tuple[Trip, ...]
    """The customers of each loop from the depot and back, in order."""


@dataclass(frozen=True)
class Courier:
    customer: int
    pickup: int
    """The depot, or a customer whom a truck serves."""
    period: int


@dataclass(frozen=True)
class Plan:
    trucks: tuple[Truck, ...] = ()
    couriers: tuple[Courier, ...] = ()

    @property
    def trips(self) -> int:
        return sum(len(truck.trips) for truck in self.trucks)


@dataclass(frozen=True)
class Cost:
    fixed: float
    travel: float
    couriers: float

    @property
    def total(self) -> float:
        return self.fixed + self.travel + self.couriers
