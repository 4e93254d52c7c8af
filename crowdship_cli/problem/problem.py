"""A problem: an instance under settings, as the plain numbers that the methods and the checker work from."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import horizon, supply
from .bill import bill_increments
from .departed import Departed
from .distances import distance_matrix
from .errors import InputError
from .fleet import Depot, TruckType
from .instance import Floats, Instance
from .limits import MAX_PERIODS, TOLERANCE
from .plan import Gone, Plan, Truck
from .settings import SettingError, Settings

DEFAULT_CAPACITY = 100.0
DEFAULT_PERIOD_LENGTH = 30.0
DEFAULT_POOL = 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Each array has a row for every place: the depot 0, and the customers from 1. Build one with `build_problem`."""

    instance: Instance
    settings: Settings
    """With the instance's own values, and the defaults that depend on it, filled in."""
    depots: tuple[Depot, ...]
    truck_types: tuple[TruckType, ...]
    demand: Floats
    ready: Floats
    due: Floats
    """After the window extension. Finite: where a window never closes, a moment that no route reaches."""
    service: Floats
    distance: Floats
    """(n + 1, n + 1) kilometres, from row to column."""
    drive: Floats
    """(n + 1, n + 1) minutes by truck. At 60 km/h it may be the very array `distance`, so change neither."""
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
    trucks_only: NDArray[np.bool_]
    """The orders that are marked so. `may_ride` has all the reasons why one may not go by courier."""
    unserved_cost: Floats
    """The price of leaving each order out; infinite where it must be served."""
    notices: tuple[str, ...]
    start: Plan | None = None
    """A plan to begin from. It may lack customers, and break rules."""
    gone: tuple[Gone, ...] = ()
    """The orders that `start` had, and the file has lost."""
    departed: Departed | None = None
    """In a day under way, what every plan must contain."""

    def __repr__(self) -> str:
        return f"<Problem of {self.instance.name}: {self.customers:,} customers, {self.periods:,} periods>"

    @property
    def customers(self) -> int:
        return len(self.demand) - len(self.depots)

    @property
    def customer_places(self) -> slice:
        """The customers' rows in every array."""
        return slice(1, self.customers + 1)

    def is_depot(self, place: int) -> bool:
        return place == 0 or self.customers < place < len(self.demand)

    @cached_property
    def rows(self) -> list[int]:
        """The instance's row for each place. The setting `customers` may leave some of its rows out."""
        return [*range(self.customers + 1), *range(self.instance.customers + 1, len(self.instance.labels))]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The file's name for each place."""
        return tuple(self.instance.labels[row] for row in self.rows)

    def describe(self, place: int) -> str:
        """A place's name in a message."""
        return self.instance.describe(self.rows[place])

    def type_of(self, truck: Truck) -> TruckType:
        """Raises `KeyError` for a truck whose type the fleet does not have."""
        if truck.type is None and (len(self.truck_types) == 1 or not any(truck.trips)):
            return self.truck_types[0]
        return {each.name: each for each in self.truck_types}[truck.type or ""]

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
    def never_closes(self) -> bool:
        """Whether the depot has no closing time, so that `closes` is only a moment that no route reaches."""
        return bool(self.instance.due[0] == math.inf)

    @property
    def may_ride(self) -> NDArray[np.bool_]:
        """(n + 1,): the orders that may go by courier."""
        heaviest = math.inf if self.settings.courier_capacity is None else self.settings.courier_capacity
        return self.settings.crowd & ~self.trucks_only & (self.demand <= heaviest + TOLERANCE)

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


def build_problem(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. A supply file is not read here: `methods.prepare` turns it into `supply`."""
    assert settings.supply_file is None
    _check_together(settings)
    notices = [*instance.notices, *_notices(instance, settings)]
    settings = _fill_in(instance, settings)
    assert settings.customers and settings.capacity and settings.period_length
    places = settings.customers + 1

    distance = distance_matrix(instance, settings, places)
    if instance.travel_times is None:
        same = settings.truck_speed == 60 and instance.distances is None
        drive = distance if same else distance * (60 / settings.truck_speed)
    else:
        drive = instance.travel_times[:places, :places].copy()
        np.fill_diagonal(drive, 0.0)
    no_road = horizon.take_out_missing_roads(distance, drive)

    demand, ready, due, service = (
        values[:places].astype(np.float64)
        for values in (instance.demand, instance.ready, instance.due, instance.service)
    )
    demand[0] = service[0] = 0.0
    release = np.maximum(_column(instance.release, places, -math.inf), ready[0])
    closes, endless = float(due[0]), due == math.inf
    day_ends = horizon.end_of_open_day(ready, due, service, drive, settings.period_length) if endless[0] else closes
    due = np.where(endless, np.maximum(day_ends, ready), due)
    ready, due = _extend_windows(ready, due, settings.window_extension, closes)
    edges = _period_edges(ready[0], day_ends, settings.period_length)
    if endless[0]:
        customers = endless & (np.arange(places) > 0)
        last_wait = edges[-2] if settings.crowd and customers.any() else ready[0]
        known = max(last_wait, ready.max(), release.max(), due[~endless].max(initial=ready[0]))
        due[endless] = max(day_ends, horizon.end_of_any_route(known, customers, service, drive, distance, settings))
        hiring = f"; couriers are hired until minute {day_ends:g}" if settings.crowd else ""
        notices.append(f"The depot has no closing time, so a route may take any time{hiring}.")
    if no_road is not None:
        horizon.bar_missing_roads(no_road, distance, drive, float(due.max() - ready[0]))

    depot = Depot(place=0, label=instance.labels[0], opens=float(ready[0]), closes=float(due[0]))
    return Problem(
        instance=instance,
        settings=settings,
        depots=(depot,),
        truck_types=(_truck_type(settings, depot),),
        demand=demand,
        ready=ready,
        due=due,
        service=service,
        distance=distance,
        drive=drive,
        no_road=no_road,
        day_ends=day_ends,
        period_edges=edges,
        pools=supply.pools(settings, edges, day_ends),
        release=release,
        trucks_only=_column(instance.trucks_only, places, 0.0) > 0,
        unserved_cost=_unserved_costs(instance, settings, places),
        notices=tuple(notices),
    )


def _truck_type(settings: Settings, depot: Depot) -> TruckType:
    own = {"capacity", "fixed_cost", "distance_cost", "hourly_cost", "reload_time", "max_shift", "max_trips"}
    values = settings.model_dump(include=own)
    values.update(start=depot.opens, end=depot.closes)
    return TruckType(name="truck", depot=depot, count=None, speed=settings.truck_speed, pace=1.0, **values)


def _check_together(settings: Settings) -> None:
    """Only here are all layers of settings known: a config may fix one of these and sweep the other."""
    if settings.turnout == "random" and settings.backup_cost is None:
        raise SettingError(None, "--turnout random needs --backup-cost, the price of a parcel that finds no courier")
    if settings.max_wage is not None and settings.max_wage < settings.min_wage:
        raise SettingError(None, f"--max-wage {settings.max_wage:g} is below the --min-wage of {settings.min_wage:g}")


def _column(values: Floats | None, places: int, neutral: float) -> Floats:
    """An instance's optional array, with the neutral value for the depot, and for all if there is none."""
    return np.full(places, neutral) if values is None else np.append(neutral, values[1:places])


def _unserved_costs(instance: Instance, settings: Settings, places: int) -> Floats:
    prices = _column(instance.unserved_cost, places, math.inf)
    if settings.unserved_cost is not None:
        prices[1:][np.isinf(prices[1:])] = settings.unserved_cost
    prices[_column(instance.required, places, 0.0) > 0] = math.inf
    return prices


def _fill_in(instance: Instance, settings: Settings) -> Settings:
    customers = settings.customers or instance.customers
    if customers > instance.customers:
        raise SettingError("customers", f"{instance.name} has only {instance.customers} customers, not {customers}")
    filled: dict[str, object] = {
        "customers": customers,
        "capacity": settings.capacity or instance.capacity or DEFAULT_CAPACITY,
        "period_length": settings.period_length or _common_service(instance, customers) or DEFAULT_PERIOD_LENGTH,
        "rounding": settings.rounding or instance.rounding,
        "max_trips": settings.max_trips or instance.max_trips,
    }
    if settings.sigma is None:
        filled["supply"] = settings.supply or DEFAULT_POOL
    return settings.overlay(filled)


def _common_service(instance: Instance, customers: int | None) -> float:
    """The service time, if all customers have the same; else 0."""
    service = instance.service[1:][:customers]
    return float(service[0]) if np.all(service == service[0]) else 0.0


def _notices(instance: Instance, settings: Settings) -> list[str]:
    """Defaults that the user may not expect, and settings that have no effect on this instance."""
    notices = []
    default = Settings()
    if settings.capacity is None and instance.capacity is None:
        notices.append(f"The file gives no capacity, so it is taken as {DEFAULT_CAPACITY:g}; --capacity sets it.")
    spread = (settings.supply_total, settings.supply_shape)
    if settings.sigma is None and spread != (default.supply_total, default.supply_shape):
        notices.append("--supply-total and --supply-shape have no effect without --sigma.")
    if settings.turnout == "exact" and (settings.backup_cost is not None or settings.pool_spread):
        notices.append("--backup-cost and --pool-spread have no effect without --turnout random.")
    if (shift := settings.max_shift) and shift <= 24:
        notices.append(
            f"--max-shift is in minutes, so a shift lasts {shift:g} minutes; {shift:g} hours are {60 * shift:g}."
        )
    if instance.distances is not None and settings.detour_factor != default.detour_factor:
        notices.append("--detour-factor has no effect, since the distances are given.")
    if instance.travel_times is not None and settings.truck_speed != default.truck_speed:
        notices.append("--truck-speed has no effect, since the travel times are given.")
    length = _common_service(instance, settings.customers)
    one_pool = settings.sigma is None and len(settings.supply or ()) < 2
    by_default = settings.crowd and one_pool and not settings.period_length and length not in (0, DEFAULT_PERIOD_LENGTH)
    if by_default and (instance.clock_times or instance.geographic):  # in a benchmark, it is the paper's own rule
        notices.append(
            f"Every stop takes {length:g} minutes, so the periods last {length:g} minutes too, each with a pool of its "
            "own; --period-length sets them."
        )
    return notices


def _extend_windows(ready: Floats, due: Floats, extension: float, closes: float) -> tuple[Floats, Floats]:
    """Grow each window about its centre, within the depot's hours. No window shrinks."""
    growth = (due - ready) * extension / 2
    return (
        np.minimum(ready, np.maximum(ready - growth, ready[0])),
        np.maximum(due, np.minimum(due + growth, closes)),
    )


def _period_edges(opens: float, closes: float, length: float) -> Floats:
    periods = round(float(closes - opens) / length, 9)
    if periods > MAX_PERIODS:
        raise SettingError(
            "period_length",
            f"periods of {length:g} minutes cut the day into {periods:,.0f}, and the limit is {MAX_PERIODS:,}; "
            "choose longer periods",
        )
    return opens + length * np.arange(max(math.ceil(periods), 1) + 1)
