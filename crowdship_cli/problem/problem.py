"""A problem: an instance under settings, as the plain numbers that the methods and the checker work from."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from . import horizon, supply
from .bill import bill_increments, wage_limits
from .departed import Departed
from .distances import distance_matrix, distances_between, route_by_legs
from .errors import InputError
from .fleet import TRUCK_SETTINGS, Depot, FleetError, FleetRow, TruckType, truck_type, with_cells
from .instance import Floats, Instance
from .limits import MAX_PERIODS, TOLERANCE
from .live.cancelled import Cancelled
from .plan import Booking, Gone, Plan, Truck
from .settings import SettingError, Settings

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


def build_problem(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. No file is read here: `methods.prepare` puts their numbers in the settings."""
    assert not any(isinstance(table, str) for table in (settings.supply_file, settings.supply_curve, settings.fleet))
    _check_together(settings)
    notices = [*instance.notices, *_notices(instance, settings)]
    settings = _fill_in(instance, settings)
    assert settings.customers and settings.capacity and settings.period_length
    rows = [*range(settings.customers + 1), *instance.depot_rows[1:]]
    homes = [0, *range(settings.customers + 1, len(rows))]

    def column(values: Floats | None, neutral: float) -> Floats:
        """An instance's array, with the neutral value for the depots, and for all if there is no such array."""
        own = np.full(len(rows), neutral) if values is None else values[rows]
        own[homes] = neutral
        return own

    ready, due, service = instance.ready[rows], instance.due[rows], column(instance.service, 0.0)
    types = _truck_types(instance, settings, _depots(instance, homes, ready, due))
    pace = types[0].pace if len(types) == 1 else 1.0  # so that `drive` has the times of a uniform fleet
    distance = distance_matrix(instance, settings, rows)
    if instance.travel_times is None:
        speed = types[0].speed if len(types) == 1 else settings.truck_speed
        drive = distance if speed == 60 and instance.distances is None else distance * (60 / speed)
    else:
        drive = instance.travel_times[np.ix_(rows, rows)]
        drive *= pace
        np.fill_diagonal(drive, 0.0)
    no_road = horizon.take_out_missing_roads(distance, drive)

    opens, closes, endless = float(ready[homes].min()), float(due[homes].max()), due == math.inf
    comes_in = np.maximum(column(None if settings.dynamism else instance.known, -math.inf), opens)
    release, day_ends = np.maximum(column(instance.release, -math.inf), comes_in), closes
    if closes == math.inf:  # the periods must not depend on orders that nobody knows of yet
        day_ends = horizon.end_of_open_day(ready, due, service, drive, comes_in <= opens, homes, settings.period_length)
    due = np.where(endless, np.maximum(day_ends, ready), due)
    growth = (due - ready) * settings.window_extension / 2
    growth[homes] = 0.0
    ready = np.minimum(ready, np.maximum(ready - growth, opens))
    due = np.maximum(due, np.minimum(due + growth, closes))
    edges = _period_edges(opens, day_ends, settings.period_length)
    if closes == math.inf:
        customers = endless & ~np.isin(np.arange(len(rows)), homes)
        last_wait = edges[-2] if settings.crowd and customers.any() else opens
        known = max(last_wait, ready.max(), release.max(), due[~endless].max(initial=opens))
        end = horizon.end_of_any_route(known, customers, service, drive, distance, settings, types)
        due[endless] = max(day_ends, end)
        hiring = f"; couriers are hired until minute {day_ends:g}" if settings.crowd else ""
        notices.append(f"The depot has no closing time, so a route may take any time{hiring}.")
    depots = _depots(instance, homes, ready, due)
    types = tuple(replace(kind, pace=kind.pace / pace) for kind in _truck_types(instance, settings, depots))
    if no_road is not None:
        quickest = min(1.0, *(kind.pace for kind in types))
        horizon.bar_missing_roads(no_road, distance, drive, float(due.max() - opens) / quickest)

    prices, collect = column(instance.unserved_cost, math.inf), column(instance.collect, 0.0)
    if settings.unserved_cost is not None:
        prices[1 : settings.customers + 1][np.isinf(prices[1 : settings.customers + 1])] = settings.unserved_cost
    prices[column(instance.required, 0.0) > 0] = math.inf
    place_of = dict(zip(instance.depot_rows, homes, strict=True))
    origins, skills = instance.origin or [None] * len(instance.labels), settings.fleet and instance.skills
    marks = column(instance.handover, math.inf)
    marks[homes] = 1.0
    return Problem(
        instance=instance,
        settings=settings,
        depots=depots,
        truck_types=types,
        demand=column(instance.demand, 0.0),
        volume=column(instance.volume, 0.0),
        collect=collect,
        origin=np.array([-1 if (origin := origins[row]) is None else place_of[origin] for row in rows]),
        skills=tuple(skills[row] if skills and row not in place_of else frozenset() for row in rows),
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
        known=comes_in,
        trucks_only=(column(instance.trucks_only, 0.0) > 0) | (collect > 0),
        unserved_cost=prices,
        notices=(*notices, *_break_notices(types)),
        may_hand_over=np.where(np.isinf(marks), settings.handovers, marks > 0),
    )


def _depots(instance: Instance, places: list[int], ready: Floats, due: Floats) -> tuple[Depot, ...]:
    return tuple(
        Depot(place=place, label=instance.labels[row], opens=float(ready[place]), closes=float(due[place]))
        for place, row in zip(places, instance.depot_rows, strict=True)
    )


def _default_fleet(instance: Instance) -> tuple[FleetRow, ...]:
    """One type at each depot, named after it if there are several."""
    labels = [instance.labels[row] for row in instance.depot_rows]
    return tuple(FleetRow(name=label, depot=label) for label in labels) if labels[1:] else (FleetRow(name="truck"),)


def _truck_types(instance: Instance, settings: Settings, depots: tuple[Depot, ...]) -> tuple[TruckType, ...]:
    assert not isinstance(settings.fleet, str)
    opens, closes = min(depot.opens for depot in depots), max(depot.closes for depot in depots)

    def when(minutes: float) -> float:
        """On a night shift, an early time of day means the one after midnight."""
        if instance.clock_times and 0 < minutes <= 24 < opens and closes <= horizon.MINUTES_IN_A_DAY:
            raise ValueError(f"{minutes:g} would be minutes after midnight; write a time of day with a colon")
        later = minutes + horizon.MINUTES_IN_A_DAY
        overnight = instance.clock_times and horizon.MINUTES_IN_A_DAY < closes < math.inf
        after_midnight = overnight and minutes < opens and later - closes < opens - minutes
        return instance.elapsed_minutes(later if after_midnight else minutes)

    types: dict[str, TruckType] = {}
    for number, row in enumerate(settings.fleet or _default_fleet(instance)):
        named = (row.depot or depots[0].label).casefold()
        try:
            if row.name in types:
                raise ValueError("an earlier row has this name")
            depot = next((depot for depot in depots if depot.label.strip().casefold() == named.strip()), None)
            if depot is None:
                raise ValueError(
                    f"no depot is called {row.depot}; the orders have {', '.join(d.label for d in depots)}"
                )
            types[row.name] = truck_type(row, settings.model_dump(include=set(TRUCK_SETTINGS)), depot, when)
        except ValueError as error:
            raise FleetError(number, row.name, str(error)) if settings.fleet else InputError(str(error)) from None
    return tuple(types.values())


def _break_notices(types: tuple[TruckType, ...]) -> list[str]:
    rules = [(kind, kind.break_rule) for kind in types if kind.break_rule]
    if rules and not any(rule.latest < kind.end and kind.start < rule.earliest + rule.length for kind, rule in rules):
        return ["No truck works both before and after the --break-window, so none needs a break."]
    return []


def _check_together(settings: Settings) -> None:
    """Only here are all layers of settings known: a config may fix one of these and sweep the other."""
    if settings.turnout == "random" and settings.backup_cost is None:
        raise SettingError(None, "--turnout random needs --backup-cost, the price of a parcel that finds no courier")
    if settings.max_wage is not None and settings.max_wage < settings.min_wage:
        raise SettingError(None, f"--max-wage {settings.max_wage:g} is below the --min-wage of {settings.min_wage:g}")
    lowest, highest = wage_limits(settings)
    if lowest > highest:
        span = f"--min-wage {settings.min_wage:g} and --max-wage {settings.max_wage:g}"
        raise SettingError(None, f"no multiple of --wage-step {settings.wage_step:g} lies between {span}")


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
    assert not isinstance(settings.fleet, str)
    fleet = settings.fleet or instance.fleet
    if settings.fleet_cells:
        fleet = with_cells(fleet or _default_fleet(instance), settings.fleet_cells)
    if fleet:
        filled |= {"fleet": fleet, "fleet_cells": {}}
    if settings.sigma is None:
        filled["supply"] = settings.supply or DEFAULT_POOL
    return settings.overlay(filled)


def _common_service(instance: Instance, customers: int | None) -> float:
    """The service time, if all customers who are known before the day begins have the same; else 0."""
    service = instance.service[1:][: customers or instance.customers]
    if instance.known is not None:
        service = service[instance.known[1:][: len(service)] <= instance.ready[instance.depot_rows].min()]
    return float(service[0]) if len(service) and np.all(service == service[0]) else 0.0


def _notices(instance: Instance, settings: Settings) -> list[str]:
    """Defaults that the user may not expect, and settings that have no effect on this instance."""
    notices = []
    default = Settings()
    fleet = settings.fleet if isinstance(settings.fleet, tuple) else instance.fleet or ()
    if settings.capacity is None and instance.capacity is None and not (fleet and all(row.capacity for row in fleet)):
        notices.append(f"The file gives no capacity, so it is taken as {DEFAULT_CAPACITY:g}; --capacity sets it.")
    if any(instance.skills or ()) and not (fleet or settings.fleet_cells):
        notices.append("The orders' skills bind nobody, since no --fleet says which trucks have them.")
    limits_volume = settings.truck_volume or settings.courier_volume is not None or any(r.truck_volume for r in fleet)
    if (instance.volume is not None and instance.volume.any()) != bool(limits_volume):
        unlimited = "The orders' volume is not limited; --truck-volume sets a limit."
        notices.append("The orders have no volume, so its limits have no effect." if limits_volume else unlimited)
    if settings.break_window and not (settings.break_length or any(row.break_length for row in fleet)):
        notices.append("--break-window has no effect without --break-length.")
    if settings.parcel_pay and settings.courier_parcels == 1:
        notices.append("--parcel-pay has no effect unless --courier-parcels is above 1.")
    spread = (settings.supply_total, settings.supply_shape)
    if settings.sigma is None and spread != (default.supply_total, default.supply_shape):
        notices.append("--supply-total and --supply-shape have no effect without --sigma.")
    if settings.turnout == "exact" and (settings.backup_cost is not None or settings.pool_spread):
        notices.append("--backup-cost and --pool-spread have no effect without --turnout random.")
    if settings.curve and settings.delta != default.delta:
        notices.append("--delta has no effect, since the supply curve takes the place of its formula.")
    if (shift := settings.max_shift) and shift <= 24:
        notices.append(
            f"--max-shift is in minutes, so a shift lasts {shift:g} minutes; {shift:g} hours are {60 * shift:g}."
        )
    if instance.distances is not None and settings.detour_factor != default.detour_factor:
        notices.append("--detour-factor has no effect, since the distances are given.")
    if instance.travel_times is not None and settings.truck_speed != default.truck_speed and not fleet:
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


def _period_edges(opens: float, closes: float, length: float) -> Floats:
    periods = round(float(closes - opens) / length, 9)
    if periods > MAX_PERIODS:
        raise SettingError(
            "period_length",
            f"periods of {length:g} minutes cut the day into {periods:,.0f}, and the limit is {MAX_PERIODS:,}; "
            "choose longer periods",
        )
    return opens + length * np.arange(max(math.ceil(periods), 1) + 1)
