"""A problem: an instance under settings, as the plain numbers that the methods and the checker work from."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .bill import bill_increments
from .departed import Departed
from .distances import distances_between, route_by_legs
from .errors import InputError
from .fleet import Depot, TruckType
from .instance import Floats, Instance
from .limits import TOLERANCE
from .live.cancelled import Cancelled
from .plan import Booking, Gone, Plan, Truck
from .settings import Settings

DEFAULT_CAPACITY = 100.0
DEFAULT_PERIOD_LENGTH = 30.0
DEFAULT_POOL = 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Each array has a row for every place: the depot 0, the customers from 1, and then any further depots.

    Build one with `build_problem`.
    """

    instance: Instance
    settings: Settings
    """With the instance's own values, and the defaults that depend on it, filled in."""
    depots: tuple[Depot, ...]
    truck_types: tuple[TruckType, ...]
    demand: Floats
    volume: Floats
    collect: Floats
    """The load that a truck takes on at each stop, after it has unloaded there."""
    origin: NDArray[np.intp]
    """The place of the depot that holds each order's goods, or -1 for any."""
    skills: tuple[frozenset[str], ...]
    """What whoever carries each parcel needs. Without a fleet, they are all empty."""
    ready: Floats
    due: Floats
    """After the window extension. Finite: where a window never closes, a moment that no route reaches."""
    service: Floats
    distance: Floats
    """(n + 1, n + 1) kilometres, from row to column."""
    drive: Floats
    """Minutes by truck, before its type's `pace`. It may be the very array `distance`, so change neither."""
    no_road: NDArray[np.bool_] | None = None
    """(n + 1, n + 1): the legs that do not exist, if any. `drive` and `ride` give them longer than the day lasts."""
    day_ends: float
    """The end of the hours in which couriers are hired: the closing time, if the depot has one."""
    period_edges: Floats
    """(periods + 1,): period t, counted from 1, runs from edge t - 1 to edge t."""
    pools: Floats
    """(periods,): period t's pool is `pools[t - 1]`."""
    release: Floats
    """When each parcel may leave the depot: not before it opens, nor, unless the parcel has departed, before `now`."""
    known: Floats
    """When each order comes in, or the depot's opening if that is later. `release` is never before it."""
    trucks_only: NDArray[np.bool_]
    """The orders that are marked so, or have something to collect. `may_ride` has all the reasons not to ride."""
    may_hand_over: NDArray[np.bool_]
    """The places at which a courier may take a parcel: every depot, and the stops where couriers may meet a truck."""
    unserved_cost: Floats
    """The price of leaving each order out; infinite where it must be served."""
    notices: tuple[str, ...]
    start: Plan | None = None
    """A plan to begin from. It may lack customers, and break rules."""
    gone: tuple[Gone, ...] = ()
    """The orders that `start` had, and the file has lost."""
    departed: Departed | None = None
    """In a day under way, what every plan must contain."""
    promised: Mapping[int, float] = field(default_factory=dict)
    """When `start` has each order served."""
    booked: tuple[Booking, ...] = ()
    """The rides of `start`, with those that have lost an order or their pickup since."""
    cancelled: tuple[Cancelled, ...] = ()
    """In a day under way, the last customers are these places, which need no visit."""

    def __repr__(self) -> str:
        return f"<Problem of {self.instance.name}: {self.customers:,} customers, {self.periods:,} periods>"

    @property
    def customers(self) -> int:
        return len(self.demand) - len(self.depots)

    @property
    def customer_places(self) -> slice:
        """The customers' rows in every array."""
        return slice(1, self.customers + 1)

    @property
    def orders(self) -> int:
        """The customers that are no places of cancelled orders."""
        return self.customers - len(self.cancelled)

    def is_cancelled(self, place: int) -> bool:
        return self.orders < place <= self.customers

    def is_depot(self, place: int) -> bool:
        return place == 0 or self.customers < place < len(self.demand)

    @cached_property
    def rows(self) -> list[int]:
        """The instance's row for each place. The setting `customers` may leave some of its rows out.

        A cancelled order has none, and gets the depot's.
        """
        return [*range(self.orders + 1), *[0] * len(self.cancelled), *self.instance.depot_rows[1:]]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The file's name for each place."""
        labels = [self.instance.labels[row] for row in self.rows]
        labels[self.orders + 1 : self.customers + 1] = [each.name for each in self.cancelled]
        return tuple(labels)

    @cached_property
    def coordinates(self) -> Floats | None:
        """Each place's x and y. A cancelled order's, if it is not known, is that of a place next to it in the plan."""
        if self.instance.coordinates is None:
            return None
        points = self.instance.coordinates[self.rows]
        for place, each in enumerate(self.cancelled, self.orders + 1):
            points[place] = each.position or points[each.legs[0].origin if each.legs else 0]
        return points

    def describe(self, place: int) -> str:
        """A place's name in a message."""
        return self.labels[place] if self.is_cancelled(place) else self.instance.describe(self.rows[place])

    def with_customers(self, places: Sequence[int]) -> Self:
        """The problem whose customers are copies of these places, in this order. Its arrays are its own."""
        rows = np.array([0, *places, *(depot.place for depot in self.depots[1:])])
        moved = {depot.place: number and len(places) + number for number, depot in enumerate(self.depots)}
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        arrays: dict[str, Any] = {
            name: array[np.ix_(*[rows] * array.ndim)]
            for name, array in values.items()
            if isinstance(array, np.ndarray) and name not in ("period_edges", "pools")
        }
        arrays["origin"] = np.array([moved.get(place, -1) for place in arrays["origin"].tolist()])
        depots = {depot: replace(depot, place=moved[depot.place]) for depot in self.depots}
        types = tuple(replace(kind, depot=depots[kind.depot]) for kind in self.truck_types)
        skills = tuple(self.skills[row] for row in rows)
        return replace(self, **arrays, depots=tuple(depots.values()), truck_types=types, skills=skills, cancelled=())

    def with_cancelled(self, cancelled: tuple[Cancelled, ...]) -> Self:
        """The problem with these places after its customers. They are open all day, and cost nothing to leave out."""
        if cancelled == self.cancelled:
            return self
        own = replace(self.with_customers([*range(1, self.orders + 1), *[0] * len(cancelled)]), cancelled=cancelled)
        places = list(range(self.orders + 1, own.customers + 1))
        own.ready[places], own.due[places] = self.opens, max(self.closes, self.due.max())
        own.origin[places] = -1
        own.demand[places], own.unserved_cost[places] = [each.load for each in cancelled], 0.0
        if legs := [leg for each in cancelled for leg in each.legs]:
            route_by_legs(own.distance, places, [(leg.origin, leg.destination, leg.distance) for leg in legs])
            route_by_legs(own.drive, places, [(leg.origin, leg.destination, leg.minutes) for leg in legs])
        elif own.coordinates is not None:
            distance = distances_between(own.instance, own.settings, own.coordinates[places], own.coordinates)
            minutes = distance * self.minutes_per_km
            own.distance[places], own.distance[:, places] = distance, distance.T
            own.drive[places], own.drive[:, places] = minutes, minutes.T
        if own.no_road is not None:
            own.no_road[places] = own.no_road[:, places] = False
        return own

    @property
    def minutes_per_km(self) -> float:
        """What `drive` is to `distance`, unless the instance has times of its own."""
        return 60 / (self.truck_types[0].speed * self.truck_types[0].pace)

    def type_of(self, truck: Truck) -> TruckType:
        """Raises `KeyError` for a truck whose type the fleet does not have."""
        if not self.names_types or (truck.type is None and (len(self.truck_types) == 1 or not truck.goes_out)):
            return self.truck_types[0]
        return self._types[truck.type or ""]

    @cached_property
    def _types(self) -> dict[str, TruckType]:
        return {each.name: each for each in self.truck_types}

    @property
    def names_types(self) -> bool:
        """Whether there is a fleet, or a type for each of several depots, so that plans name each truck's type."""
        return self.settings.fleet is not None or len(self.truck_types) > 1

    @property
    def max_trucks(self) -> int | None:
        """The most trucks that the setting of that name and the fleet's counts allow together."""
        counts = [each.count for each in self.truck_types]
        limits = [self.settings.max_trucks, None if None in counts else sum(filter(None, counts))]
        return min((limit for limit in limits if limit is not None), default=None)

    def may_carry(self, kind: TruckType) -> NDArray[np.bool_]:
        """For each place, whether a type of truck has the skills for its order, and the depot that holds it."""
        return np.array([each <= kind.skills for each in self.skills]) & np.isin(self.origin, (-1, kind.depot.place))

    @property
    def truck_type(self) -> TruckType:
        """The only type of truck, for methods that refuse a mixed fleet."""
        (only,) = self.truck_types
        return only

    @property
    def capacity(self) -> float:
        """The most that one trip of the largest truck can carry."""
        return max(each.capacity for each in self.truck_types)

    @property
    def periods(self) -> int:
        return len(self.pools)

    @property
    def opens(self) -> float:
        return min(depot.opens for depot in self.depots)

    @property
    def closes(self) -> float:
        return max(depot.closes for depot in self.depots)

    @property
    def now(self) -> float:
        """The time at which the day is being planned."""
        return self.departed.now if self.departed else self.opens

    @property
    def never_closes(self) -> bool:
        """Whether a depot has no closing time, so that `closes` is only a moment that no route reaches."""
        return bool(self.instance.due[self.instance.depot_rows].max() == math.inf)

    @property
    def may_ride(self) -> NDArray[np.bool_]:
        """(n + 1,): the orders that may go by courier."""
        settings, skills = self.settings, set(self.settings.courier_skills or ())
        may = settings.crowd & ~self.trucks_only & np.array([each <= skills for each in self.skills])
        for load, limit in ((self.demand, settings.courier_capacity), (self.volume, settings.courier_volume)):
            may &= limit is None or load <= limit + TOLERANCE
        return may

    @cached_property
    def ride(self) -> Floats:
        """(n + 1, n + 1) minutes by courier."""
        return self.ride_times(slice(None), slice(None))

    def ride_times(self, origins: Any, destinations: Any) -> Any:
        """`ride[origins, destinations]`, without the whole matrix, which takes 200 MB at 5,000 customers."""
        legs = origins, destinations
        minutes = self.distance[legs] * (60 / self.settings.courier_speed)
        return minutes if self.no_road is None else np.where(self.no_road[legs], self.drive[legs], minutes)[()]

    @property
    def drive_on_roads(self) -> Floats:
        """`drive` for taking averages: a pair with no road counts as the longest pair that has one."""
        if self.no_road is None:
            return self.drive
        return np.where(self.no_road, self.drive[~self.no_road].max(), self.drive)

    @property
    def has_shifts(self) -> bool:
        """Whether the length of a truck's day matters."""
        return any(each.has_shift for each in self.truck_types)

    def increments(self, period: int) -> Floats:
        """What the first, second, ... parcel adds to a period's bill, for as many as it can take."""
        pool = float(self.pools[period - 1])
        if pool not in self._increments:
            self._increments[pool] = bill_increments(pool, self.settings, self.customers if self.settings.crowd else 0)
        return self._increments[pool]

    def bill(self, period: int, parcels: int) -> float:
        """What a period's couriers cost in all, without their pay by the km; infinite if it cannot take so many."""
        if not 1 <= period <= self.periods or parcels < 0:
            raise InputError(f"bill({period}, {parcels}): periods run from 1 to {self.periods}, and parcels from 0")
        increments = self.increments(period)
        if parcels > self.customers and self.settings.crowd:
            increments = bill_increments(float(self.pools[period - 1]), self.settings, parcels)
        return float(increments[:parcels].sum()) if parcels <= len(increments) else math.inf

    @cached_property
    def _increments(self) -> dict[float, Floats]:
        return {}
