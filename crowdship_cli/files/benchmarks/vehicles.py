"""The vehicles of a VRPLIB file. Equal ones form a type, named 1, 2, … in the order in which they first appear."""

import re
from collections import Counter
from typing import Any

from pydantic import ValidationError

from ...problem.errors import InputError, cause_of
from ...problem.fleet import FleetRow
from ...problem.limits import MAX_TRUCK_TYPES
from ..cells.numerals import number_at, quoted
from ..draft.draft import Draft, not_modelled
from .keywords import NUMERALS, Entry, Keywords

_COLUMNS = {
    "CAPACITY": "capacity",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
    "VEHICLES_MAX_DURATION": "max_shift",
    "VEHICLES_MAX_RELOADS": "max_trips",
}
"""Each of these keys gives one value for all vehicles or, as a section, one for each."""
_FLEET_KEYS = re.compile("CAPACITY_SECTION|VEHICLES_(DEPOT|ALLOWED|FIXED|UNIT|MAX_DURATION).*")
Vehicle = dict[str, Any]


def set_fleet(file: Keywords, draft: Draft) -> None:
    """Read the vehicles. Where the file gives only their number, capacity and reloads, there is no fleet."""
    if re.fullmatch("[0-9]{1,9}", file.word("VEHICLES")):
        draft.listed_trucks = int(file.word("VEHICLES"))
    common: Vehicle = {}
    for key, column in _COLUMNS.items():
        if entry := file.entries.get(key):
            common |= _values(entry.where, column, entry.value.split())
    draft.capacity, draft.max_trips = common.pop("capacity", None), common.pop("max_trips", None)
    depots = [place.label for place in draft.places if place.marked_as_depot] or [draft.places[0].label]
    vehicles = _vehicles(file, draft, depots)
    trips = {vehicle.get("max_trips", draft.max_trips) for vehicle in vehicles}
    if len(trips) == 1:
        draft.max_trips = trips.pop()
        vehicles = [{column: cell for column, cell in each.items() if column != "max_trips"} for each in vehicles]
    if not (common or len(trips) > 1 or any(map(_FLEET_KEYS.fullmatch, file.entries))):
        return
    if not vehicles:
        count = draft.listed_trucks if len(depots) == 1 else None
        types = [common | {"depot": depot, "count": count} for depot in depots]
    else:
        if len(depots) > 1 and "VEHICLES_DEPOT_SECTION" not in file.entries:
            draft.notices.append("The file has no VEHICLES_DEPOT_SECTION, so all vehicles are at the first depot.")
        kinds = [tuple(sorted((common | vehicle).items())) for vehicle in vehicles]
        counts = Counter(kinds)
        types = [dict(kind, count=count) for kind, count in counts.items()]
        names = {kind: str(number) for number, kind in enumerate(counts, 1)}
        draft.vehicles = tuple(names[kind] for kind in kinds)
    if len(types) > MAX_TRUCK_TYPES:
        raise InputError(f"{file.source}: {len(types):,} types of vehicle; the limit is {MAX_TRUCK_TYPES}")
    _turn_clients_into_skills(draft, types, depots)
    draft.fleet = tuple(_row(file, number, cells) for number, cells in enumerate(types, 1))


def _vehicles(file: Keywords, draft: Draft, depots: list[str]) -> list[Vehicle]:
    """Collect what the sections say about each vehicle, in the order of their numbers."""
    vehicles: dict[int, Vehicle] = {}
    nodes = {place.label for place in draft.places}
    lengths = {}
    for key, entry in file.entries.items():
        if not re.fullmatch("(CAPACITY|VEHICLES_.*)_SECTION", key):
            continue
        rows = _rows(file, key, entry)
        lengths[key] = len(rows)
        for number, (where, cells) in rows.items():
            vehicle = vehicles.setdefault(number, {})
            if column := _COLUMNS.get(key.removesuffix("_SECTION")):
                vehicle |= _values(where, column, cells)
            elif key == "VEHICLES_ALLOWED_CLIENTS_SECTION":
                if strangers := [cell for cell in cells if cell not in nodes]:
                    raise InputError(f"{where}: there is no node {quoted(strangers[0])}")
                vehicle["clients"] = frozenset(cells)
            elif key == "VEHICLES_DEPOT_SECTION":
                if len(cells) != 1 or cells[0] not in depots:
                    raise InputError(f"{where}: {quoted(' '.join(cells))} is none of the depots, {', '.join(depots)}")
                vehicle["depot"] = cells[0]
            elif len(depots) > 1:
                vehicle["reloads"] = where, cells
    for vehicle in vehicles.values():
        where, cells = vehicle.pop("reloads", ("", []))
        if set(cells) - {vehicle.get("depot", depots[0])}:
            raise not_modelled(where, "trucks that reload at another depot than their own")
    expected = draft.listed_trucks or len(vehicles)
    for key, length in lengths.items():
        if not length == len(vehicles) == expected and any(map(_FLEET_KEYS.fullmatch, file.entries)):
            count = max(expected, len(vehicles)) if length == expected else expected
            raise InputError(f"{file.entries[key].where}: has {length} rows, but there are {count} vehicles")
    return [vehicles[number] for number in sorted(vehicles)]


def _rows(file: Keywords, key: str, entry: Entry) -> dict[int, tuple[str, list[str]]]:
    """Return the place and the values of each row of a section, by its vehicle's number."""
    rows = {}
    for line, content in entry.lines:
        where, (number, *cells) = f"{file.source}: line {line}: {key}", content.split()
        if content == "-1":
            continue
        if not re.fullmatch("[0-9]{1,9}", number):
            raise InputError(f"{where}: {quoted(content)} does not begin with a vehicle's number")
        if int(number) in rows:
            raise InputError(f"{where}: vehicle {number} is repeated")
        rows[int(number)] = where, cells
    return rows


def _values(where: str, column: str, cells: list[str]) -> Vehicle:
    """Read the cells of one column of the fleet. A second capacity is the volume."""
    if column == "capacity" and len(cells) > 2:
        raise not_modelled(where, "more than two kinds of load")
    if not 1 <= len(cells) <= 1 + (column == "capacity"):
        raise InputError(f"{where}: needs one value, but has {len(cells)}")
    values = [number_at(where, cell, NUMERALS) for cell in cells]
    if column != "max_trips":
        return dict(zip((column, "truck_volume"), values, strict=False))
    if values[0] % 1:
        raise InputError(f"{where}: must be a whole number")
    return {column: int(values[0]) + 1}


def _turn_clients_into_skills(draft: Draft, types: list[Vehicle], depots: list[str]) -> None:
    """Give a customer whom only some types may serve one skill, such as 'type 1 or 3', that just those types have."""
    allowed = [cells.pop("clients") for cells in types if "clients" in cells]
    for place in draft.places:
        able = [number for number, clients in enumerate(allowed, 1) if place.label in clients]
        if len(able) < len(allowed) and place.label not in depots:
            skill = f"type {' or '.join(map(str, able))}" if able else "a type that the file lacks"
            place.skills = frozenset({skill})
            for number in able:
                types[number - 1].setdefault("skills", set()).add(skill)


def _row(file: Keywords, number: int, cells: Vehicle) -> FleetRow:
    try:
        return FleetRow(name=str(number), **cells)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{file.source}: the {fault['loc'][0]} of a vehicle {cause_of(fault)}") from None
