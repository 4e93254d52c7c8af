"""A plan: who serves whom. Customers are numbered from 1, the depot is 0, and periods are counted from 1."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from .live.cancelled import Cancelled
from .live.setbacks import NoShow, Setbacks

Trip = tuple[int, ...]


@dataclass(frozen=True)
class Truck:
    trips: tuple[Trip, ...]
    """The customers of each loop from the depot and back, in order."""
    left: tuple[float, ...] = field(default=(), repr=False)
    """In a day under way: when its first trips, which can no longer change, left the depot."""
    type: str | None = field(default=None, repr=False)
    """The name of its type. A problem with just one type needs none."""
    rested: float | None = field(default=None, repr=False)
    """In a day under way: when its break began, if that can no longer change."""
    rested_after: int | None = field(default=None, repr=False)
    """And at which place."""
    setbacks: Setbacks = field(default=Setbacks(), repr=False)
    """In a day under way: its trouble so far. A trip on which that struck may be without stops."""

    def __post_init__(self) -> None:
        if not isinstance(self.type, str | None):
            raise _wrong_type(self.type, "a truck's type must be the name of one")
        wanted = "a truck's trips must be lists of customers' numbers, as in Truck([[1, 2], [3]])"
        trips = (_items(trip, wanted) for trip in _items(self.trips, wanted))
        object.__setattr__(self, "trips", tuple(tuple(_whole(stop, wanted) for stop in trip) for trip in trips))

    @property
    def goes_out(self) -> bool:
        return any(self.trips) or bool(self.setbacks.halts)


@dataclass(frozen=True)
class Courier:
    """One courier's ride: from a pickup, in a period, to the door of `customer` and `then` to any others."""

    customer: int
    pickup: int
    """The depot, or a customer whom a truck serves."""
    period: int
    left: float | None = field(default=None, repr=False)
    """In a day under way: when the courier left with the parcel, if that has happened."""
    then: tuple[int, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        for name in ("customer", "pickup", "period"):
            object.__setattr__(self, name, _whole(getattr(self, name), f"a courier's {name} must be a whole number"))
        wanted = "a courier's then must be a list of customers' numbers"
        object.__setattr__(self, "then", tuple(_whole(door, wanted) for door in _items(self.then, wanted)))

    def __repr__(self) -> str:
        then = f", then={list(self.then)}" if self.then else ""
        return f"Courier(customer={self.customer}, pickup={self.pickup}, period={self.period}{then})"

    @property
    def doors(self) -> tuple[int, ...]:
        """The customers whom the courier serves, in order."""
        return self.customer, *self.then


@dataclass(frozen=True)
class Plan:
    trucks: tuple[Truck, ...] = ()
    couriers: tuple[Courier, ...] = ()
    unserved: tuple[int, ...] = ()
    """The orders that are left out, at their price."""
    now: float | None = None
    """In a day under way: nothing but what has `left` leaves the depot before this."""
    cancelled: tuple[Cancelled, ...] = field(default=(), repr=False)
    """In a day under way: the cancelled orders whose places it still needs. They are numbered after the customers."""
    no_shows: tuple[NoShow, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        for name, kind in (("trucks", Truck), ("couriers", Courier)):
            wanted = f"a plan's {name} must be a list of {kind.__name__} objects"
            items = _items(getattr(self, name), wanted)
            if strangers := [item for item in items if not isinstance(item, kind)]:
                raise _wrong_type(strangers[0], wanted)
            object.__setattr__(self, name, items)
        wanted = "a plan's unserved must be a list of customers' numbers"
        unserved = _items(sorted(self.unserved) if isinstance(self.unserved, Set) else self.unserved, wanted)
        object.__setattr__(self, "unserved", tuple(_whole(customer, wanted) for customer in unserved))

    @property
    def stops(self) -> list[int]:
        """The customers whom trucks serve."""
        return [customer for truck in self.trucks for trip in truck.trips for customer in trip]

    @property
    def served(self) -> list[int]:
        return [*self.stops, *(door for courier in self.couriers for door in courier.doors)]

    @property
    def fleet(self) -> int:
        """The trucks that are used. An unused one may stand in `trucks`, so that the others keep their numbers."""
        return sum(1 for truck in self.trucks if truck.goes_out)

    @property
    def trips(self) -> int:
        return sum(len(truck.trips) for truck in self.trucks)

    def without_past(self) -> "Plan":
        """Who serves whom, and nothing of a day under way."""
        trucks = tuple(Truck(truck.trips, type=truck.type) for truck in self.trucks)
        return Plan(trucks, tuple(replace(courier, left=None) for courier in self.couriers), self.unserved)

    @property
    def has_locked_trips(self) -> bool:
        """Whether some trip can no longer change, though it has not left by `now`."""
        return self.now is not None and any(left >= self.now for truck in self.trucks for left in truck.left)

    @property
    def has_setbacks(self) -> bool:
        return any(truck.setbacks for truck in self.trucks)

    @property
    def has_trouble(self) -> bool:
        return bool(self.cancelled or self.no_shows or self.has_setbacks)


@dataclass(frozen=True)
class Gone:
    """An order of an earlier plan that is no longer in the file, and so has no number."""

    label: str
    before: str
    """Where that plan had it."""
    truck: int | None = None
    """The number of the truck that was to carry it, to its door or to a courier."""


@dataclass(frozen=True)
class Booking:
    """A courier's ride by its labels, so that it can be named after its orders or its pickup have gone."""

    labels: tuple[str, ...]
    pickup: str
    period: int
    customers: tuple[int, ...] = field(compare=False)
    """The numbers of those of its orders that still have one."""


@dataclass(frozen=True)
class Cost:
    fixed: float
    travel: float
    couriers: float
    """Wages, pay by the km and for further parcels and, under random turnout, the backup service's expected bill."""
    time: float = 0.0
    """Drivers' pay by the hour."""
    unserved: float = 0.0

    @property
    def total(self) -> float:
        return self.fixed + self.travel + self.couriers + self.time + self.unserved


def _items(values: Any, wanted: str) -> tuple[Any, ...]:
    """Lists, ranges and NumPy's arrays do as well as tuples."""
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise _wrong_type(values, wanted)
    return tuple(values)


def _whole(value: Any, wanted: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value).is_integer():
        raise _wrong_type(value, wanted)
    return int(value)  # type: ignore[call-overload]


def _wrong_type(value: Any, wanted: str) -> TypeError:
    return TypeError(f"{wanted} (got {repr(value)[:60]})")
