"""A problem: an instance under settings, as the plain numbers that the methods and the checker work from."""

import math
from dataclasses import dataclass

import numpy as np

from . import supply
from .distances import distance_matrix
from .instance import Floats, Instance
from .limits import MAX_PERIODS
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
    notices: tuple[str, ...]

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


def build_problem(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. A supply file is not read here: `methods.prepare` turns it into `supply`."""
    assert settings.supply_file is None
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
        notices=tuple(notices),
    )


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
