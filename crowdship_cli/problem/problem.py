"""A problem: an instance under settings, as the plain numbers that the methods and the checker work from."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import supply
from .bill import bill_increments
from .distances import distance_matrix
from .errors import InputError
from .instance import Floats, Instance
from .kept import Kept
from .limits import MAX_PERIODS, TOLERANCE
from .plan import Plan
from .settings import SettingError, Settings

DEFAULT_CAPACITY = 100.0
DEFAULT_PERIOD_LENGTH = 30.0
DEFAULT_POOL = 10.0
MINUTES_IN_A_DAY = 1440.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Row 0 of every array is the depot, which has no demand and no service time. Build one with `build_problem`."""

    instance: Instance
    settings: Settings
    """With the instance's own values, and the defaults that depend on it, filled in."""
    capacity: float
    demand: Floats
    ready: Floats
    due: Floats
    """Finite, and after the window extension."""
    service: Floats
    distance: Floats
    """(n + 1, n + 1) kilometres, from row to column."""
    drive: Floats
    """(n + 1, n + 1) minutes by truck."""
    ride: Floats
    """(n + 1, n + 1) minutes by courier."""
    period_edges: Floats
    """(periods + 1,): period t, counted from 1, runs from edge t - 1 to edge t."""
    pools: Floats
    """(periods,): period t's pool is `pools[t - 1]`."""
    release: Floats
    """When each parcel may leave the depot: not before it opens, nor, unless the parcel is `kept`, before `now`."""
    trucks_only: NDArray[np.bool_]
    """The orders that are marked so. `may_ride` has all the reasons why one may not go by courier."""
    unserved_cost: Floats
    """The price of leaving each order out; infinite where it must be served."""
    notices: tuple[str, ...]
    start: Plan | None = None
    """A plan to begin from. It may lack customers, and break rules."""
    kept: Kept | None = None
    """In a day under way, what every plan must contain."""

    @property
    def customers(self) -> int:
        return len(self.demand) - 1

    @property
    def periods(self) -> int:
        return len(self.pools)

    @property
    def opens(self) -> float:
        return float(self.ready[0])

    @property
    def closes(self) -> float:
        return float(self.due[0])

    @property
    def may_ride(self) -> NDArray[np.bool_]:
        """(n + 1,): the orders that may go by courier."""
        heaviest = math.inf if self.settings.courier_capacity is None else self.settings.courier_capacity
        return self.settings.crowd & ~self.trucks_only & (self.demand <= heaviest + TOLERANCE)

    @property
    def has_shifts(self) -> bool:
        """Whether the length of a truck's day matters."""
        return self.settings.max_shift is not None or self.settings.hourly_cost > 0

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
        drive = distance * (60 / settings.truck_speed)
    else:
        drive = instance.travel_times[:places, :places].copy()
        np.fill_diagonal(drive, 0.0)
    ride = distance * (60 / settings.courier_speed)

    demand, ready, due, service = (
        values[:places].astype(np.float64)
        for values in (instance.demand, instance.ready, instance.due, instance.service)
    )
    demand[0] = service[0] = 0.0
    if due[0] == math.inf:
        due[0] = _end_of_open_day(ready, due, service, drive)
        notices.append(f"The depot has no closing time, so the day is taken to end at minute {due[0]:g}.")
    due = np.where(due == math.inf, np.maximum(due[0], ready), due)
    ready, due = _extend_windows(ready, due, settings.window_extension)

    edges = _period_edges(ready[0], due[0], settings.period_length)
    return Problem(
        instance=instance,
        settings=settings,
        capacity=settings.capacity,
        demand=demand,
        ready=ready,
        due=due,
        service=service,
        distance=distance,
        drive=drive,
        ride=ride,
        period_edges=edges,
        pools=supply.pools(settings, edges, due[0]),
        release=np.maximum(_column(instance.release, places, -math.inf), ready[0]),
        trucks_only=_column(instance.trucks_only, places, 0.0) > 0,
        unserved_cost=_unserved_costs(instance, settings, places),
        notices=tuple(notices),
    )


def _check_together(settings: Settings) -> None:
    """Only here are all layers of settings known: a config may fix one of these and sweep the other."""
    if settings.turnout == "random" and settings.backup_cost is None:
        raise SettingError("turnout", "random needs --backup-cost, the price of a parcel that finds no courier")
    if settings.max_wage is not None and settings.max_wage < settings.min_wage:
        raise SettingError("max_wage", f"{settings.max_wage:g} is below the --min-wage of {settings.min_wage:g}")


def _column(values: Floats | None, places: int, neutral: float) -> Floats:
    """An instance's optional array, with the neutral value for the depot, and for all if there is none."""
    return np.full(places, neutral) if values is None else np.append(neutral, values[1:places])


def _unserved_costs(instance: Instance, settings: Settings, places: int) -> Floats:
    prices = _column(instance.unserved_cost, places, math.inf)
    if settings.unserved_cost is not None:
        prices[1:][np.isinf(prices[1:])] = settings.unserved_cost
    return prices


def _fill_in(instance: Instance, settings: Settings) -> Settings:
    customers = settings.customers or instance.customers
    if customers > instance.customers:
        raise SettingError("customers", f"{instance.name} has only {instance.customers} customers, not {customers}")
    service = instance.service[1 : customers + 1]
    common_service = float(service[0]) if np.all(service == service[0]) else 0.0
    filled: dict[str, object] = {
        "customers": customers,
        "capacity": settings.capacity or instance.capacity or DEFAULT_CAPACITY,
        "period_length": settings.period_length or common_service or DEFAULT_PERIOD_LENGTH,
        "rounding": settings.rounding or instance.rounding,
    }
    if settings.sigma is None:
        filled["supply"] = settings.supply or DEFAULT_POOL
    return settings.overlay(filled)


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
    if instance.distances is not None and settings.detour_factor != default.detour_factor:
        notices.append("--detour-factor has no effect, since the distances are given.")
    if instance.travel_times is not None and settings.truck_speed != default.truck_speed:
        notices.append("--truck-speed has no effect, since the travel times are given.")
    return notices


def _end_of_open_day(ready: Floats, due: Floats, service: Floats, drive: Floats) -> float:
    """A day long, or longer if a truck needs that to serve any one customer as late as the window allows."""
    latest_start = np.where(np.isfinite(due), due, np.maximum(ready, ready[0] + drive[0]))
    return float(max(ready[0] + MINUTES_IN_A_DAY, math.ceil((latest_start + service + drive[:, 0]).max())))


def _extend_windows(ready: Floats, due: Floats, extension: float) -> tuple[Floats, Floats]:
    """Grow each window about its centre, within the depot's hours. No window shrinks."""
    growth = (due - ready) * extension / 2
    return (
        np.minimum(ready, np.maximum(ready - growth, ready[0])),
        np.maximum(due, np.minimum(due + growth, due[0])),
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
