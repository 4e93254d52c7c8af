"""Applies settings to an instance."""

import math
from dataclasses import replace

import numpy as np

from .. import horizon, supply
from ..bill import wage_limits
from ..distances import distance_matrix
from ..fleet import with_cells
from ..instance import Floats, Instance
from ..limits import MAX_PERIODS
from ..problem import DEFAULT_CAPACITY, DEFAULT_PERIOD_LENGTH, DEFAULT_POOL, Problem
from ..settings import SettingError, Settings
from .notices import break_notices, common_service, setting_notices
from .truck_types import default_fleet, depots_of, truck_types_of


def build_problem(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. No file is read here: `methods.prepare` puts their numbers in the settings."""
    assert not any(isinstance(table, str) for table in (settings.supply_file, settings.supply_curve, settings.fleet))
    _check_together(settings)
    notices = [*instance.notices, *setting_notices(instance, settings)]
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
    types = truck_types_of(instance, settings, depots_of(instance, homes, ready, due))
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
    depots = depots_of(instance, homes, ready, due)
    types = tuple(replace(kind, pace=kind.pace / pace) for kind in truck_types_of(instance, settings, depots))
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
        notices=(*notices, *break_notices(types)),
        may_hand_over=np.where(np.isinf(marks), settings.handovers, marks > 0),
    )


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
        "period_length": settings.period_length or common_service(instance, customers) or DEFAULT_PERIOD_LENGTH,
        "rounding": settings.rounding or instance.rounding,
        "max_trips": settings.max_trips or instance.max_trips,
    }
    assert not isinstance(settings.fleet, str)
    fleet = settings.fleet or instance.fleet
    if settings.fleet_cells:
        fleet = with_cells(fleet or default_fleet(instance), settings.fleet_cells)
    if fleet:
        filled |= {"fleet": fleet, "fleet_cells": {}}
    if settings.sigma is None:
        filled["supply"] = settings.supply or DEFAULT_POOL
    return settings.overlay(filled)


def _period_edges(opens: float, closes: float, length: float) -> Floats:
    periods = round(float(closes - opens) / length, 9)
    if periods > MAX_PERIODS:
        raise SettingError(
            "period_length",
            f"periods of {length:g} minutes cut the day into {periods:,.0f}, and the limit is {MAX_PERIODS:,}; "
            "choose longer periods",
        )
    return opens + length * np.arange(max(math.ceil(periods), 1) + 1)
