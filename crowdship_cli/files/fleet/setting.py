"""`--fleet FILE`: the file's rows take the place of its name in the settings, so that a plan needs no file."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...problem.errors import InputError
from ...problem.fleet import TRUCK_SETTINGS, FleetError
from ...problem.instance import Instance
from ...problem.problem import DEFAULT_CAPACITY, Problem
from ...problem.settings import Settings
from ..cells.formats import tables_in
from ..disk.text import read_bytes
from ..orders.details import DetailedInstance, details
from .cells import OrdersUnits
from .reader import fleet_heading, read_fleet


def build_with_fleet(instance: Instance, settings: Settings, build: Callable[[Instance, Settings], Problem]) -> Problem:
    """Call `build` with the fleet as rows. A fault that only the orders bring to light is traced to its row's place."""
    detailed = instance if isinstance(instance, DetailedInstance) else None
    places, notices = detailed.fleet_rows if detailed and settings.fleet is None else (), list[str]()
    if instance.fleet and isinstance(settings.fleet, str):
        notices.append(f"The fleet of {instance.name} is replaced by that of --fleet.")
    if isinstance(path := settings.fleet, str):
        named = (detailed.load_unit, detailed.volume_unit) if detailed else ("", "")
        depots = tuple((instance.labels[row], details(instance, row).get("name", "")) for row in instance.depot_rows)
        heading = fleet_heading(tables_in(read_bytes(path), path))
        rows, places, assumed = read_fleet(heading, path, OrdersUnits(*named, instance.clock_times, depots))
        settings, notices = settings.overlay({"fleet": rows}), notices + assumed
    try:
        problem = build(instance, settings)
    except FleetError as error:
        cells = [f"fleet.{key}" for key in settings.fleet_cells if key.rpartition(".")[0] == error.name]
        name = ", with ".join([error.name, *cells])
        if error.row < len(places):
            raise InputError(f"{places[error.row]} ({name}): {error.cause}") from None
        raise FleetError(error.row, name, error.cause) from None
    return replace(problem, notices=(*notices, *problem.notices, *_overridden(problem), *_unmet_skills(problem)))


def with_earlier_fleet(instance: Instance, settings: Settings, earlier: Mapping[str, Any] | None) -> Settings:
    """Take the fleet from the settings of a plan to start from, unless these settings or the instance have one."""
    fleet = (earlier or {}).get("fleet")
    is_needed = isinstance(fleet, list | tuple) and not (settings.fleet or instance.fleet)
    return settings.overlay({"fleet": fleet}) if is_needed else settings


@contextmanager
def naming_the_plan(source: object, has_its_fleet: bool) -> Iterator[None]:
    """Lead a fault in a fleet by the plan from which that fleet was taken, if it was."""
    try:
        yield
    except FleetError as error:
        if has_its_fleet:
            raise InputError(f"{source}: {error}. This is the plan's own fleet; --fleet gives another") from None
        raise


def _overridden(problem: Problem) -> list[str]:
    """Note each setting that was given in vain, since every type has a value of its own."""
    settings, instance = problem.settings, problem.instance
    unset = Settings(capacity=instance.capacity or DEFAULT_CAPACITY, max_trips=instance.max_trips)
    return [
        f"--{name.replace('_', '-')} has no effect, since every type of truck has its own; see --fleet-cells."
        for name in TRUCK_SETTINGS
        if settings.fleet
        and getattr(settings, name) != getattr(unset, name)
        and all(getattr(row, name) is not None for row in settings.fleet)
        and not (name == "truck_speed" and instance.travel_times is not None)
    ]


def _unmet_skills(problem: Problem) -> list[str]:
    """Note the skills that orders need and nobody has, since the two files may just spell one differently."""
    known = set(problem.settings.courier_skills or ()).union(*(kind.skills for kind in problem.truck_types))
    if unmet := sorted(set().union(*problem.skills) - known):
        return [f"Orders need skills that no type of truck has: {', '.join(unmet[:10])}."]
    return []
