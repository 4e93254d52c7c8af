"""VRPLIB files. Rows are matched by their node numbers, and whatever the model lacks is refused by name."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ...problem.settings import Rounding
from ..cells.numerals import Numerals, number_at, numbers_at, quoted
from ..disk.text import numbered_lines
from ..draft.draft import MIXED_FLEET, PICKUPS, SEVERAL_DEPOTS, Draft, Place, check_size, not_modelled
from ..roads.values import NO_ROAD_FROM

_SIGN = re.compile(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b", re.IGNORECASE | re.MULTILINE)
_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_]+)\b\s*[:=]?\s*(.*)")
_NUMERALS = Numerals()
_KNOWN = re.compile(
    "NAME|COMMENT|TYPE|DIMENSION|CAPACITY|VEHICLES|SCALE|SERVICE_TIME|BEST_KNOWN|OPTIMAL_VALUE|EDGE_WEIGHT_FORMAT"
    "|(EDGE_WEIGHT|NODE_COORD|DISPLAY_DATA)_(TYPE|SECTION)|(DEMAND|TIME_WINDOW|SERVICE_TIME|DEPOT)_SECTION"
    "|(RELEASE_TIME|PRIZE|VEHICLES_RELOAD_DEPOT)_SECTION|VEHICLES_MAX_RELOADS(_SECTION)?"
)
_LACKING = {
    "PICKUP|BACKHAUL|PDP|VRPB|VRPM?S?PD": PICKUPS,
    "VEHICLES_DEPOT|MDVRP": SEVERAL_DEPOTS,
    "CAPACITY_SECTION|HFVRP": MIXED_FLEET,
    "^DISTANCE$|MAX_DISTANCE": "a limit on a route's length",
    "^OVRP": "routes that do not return",
}
_WIDTHS = {
    "DISPLAY_DATA": 2,
    "NODE_COORD": 2,
    "DEMAND": 1,
    "SERVICE_TIME": 1,
    "RELEASE_TIME": 1,
    "PRIZE": 1,
    "TIME_WINDOW": 2,
}
"""The sections that have a row for each node, and the values in a row."""
_ROUNDINGS: dict[tuple[str, float], Rounding] = {
    ("FLOOR_2D", 1): "floor",
    ("FLOOR_2D", 10): "dimacs",
    ("CEIL_2D", 1): "ceil",
}
_UPPER = {"UPPER_ROW": 1, "LOWER_COL": 1, "UPPER_DIAG_ROW": 0, "LOWER_DIAG_COL": 0}
_LOWER = {"LOWER_ROW": -1, "UPPER_COL": -1, "LOWER_DIAG_ROW": 0, "UPPER_DIAG_COL": 0}


@dataclass
class _Entry:
    """A key with its value, or a section with its numbered lines."""

    where: str
    value: str
    lines: list[tuple[int, str]]


def is_vrplib(text: str) -> bool:
    return "_SECTION" in text.upper() and bool(_SIGN.search(text))  # the first test is the quicker by far


def read_vrplib(text: str, source: str) -> Draft:
    file = _File(text, source)
    draft = Draft(source=source, places=_places(file), capacity=file.number("CAPACITY"))
    _set_distances(file, draft)
    _set_fleet(file, draft)
    if {"SERVICE_TIME", "SERVICE_TIME_SECTION"} <= set(file.entries):
        draft.notices.append("The file has both SERVICE_TIME and SERVICE_TIME_SECTION; the section is used.")
    return draft


class _File:
    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self.entries = _entries(text, source)
        for key, entry in self.entries.items():
            _refuse_what_is_lacking(key, entry)
        dimension = self.number("DIMENSION")
        if dimension is None or dimension % 1 or dimension < 2:
            raise InputError(f"{source}: DIMENSION must give the number of nodes, which is at least 2")
        self.size = int(dimension)
        check_size(self.entries["DIMENSION"].where, self.size)

    def word(self, key: str) -> str:
        return self.entries[key].value.upper() if key in self.entries else ""

    def number(self, key: str) -> float | None:
        entry = self.entries.get(key)
        return number_at(entry.where, entry.value, _NUMERALS) if entry else None

    def rows(self, section: str, width: int) -> Iterator[tuple[str, int, list[float]]]:
        """Each row's place, node and values. There is one for each node."""
        if not (entry := self.entries.get(section)):
            return
        if len(entry.lines) != self.size:
            raise InputError(f"{entry.where}: has {len(entry.lines)} rows, but DIMENSION is {self.size}")
        for line, content in entry.lines:
            where, (node, *cells) = f"{self.source}: line {line}: {section}", content.split()
            if len(cells) != width or not re.fullmatch(r"[0-9]{1,9}", node):
                raise InputError(f"{where}: {quoted(content)} is not a node's number and {width} more")
            signed = section not in ("DEMAND_SECTION", "SERVICE_TIME_SECTION", "PRIZE_SECTION")
            yield f"line {line}", int(node), [number_at(where, cell, _NUMERALS, signed) for cell in cells]


def _entries(text: str, source: str) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    section = None
    for number, line in numbered_lines(text):
        match = _KEYWORD.fullmatch(line)
        key = match[1].upper() if match else ""
        if key == "EOF":
            break
        if match and key not in ("NAN", "INF"):
            if key in entries and key != "COMMENT":
                raise InputError(f"{source}: line {number}: {key} is given twice")
            entries[key] = _Entry(f"{source}: line {number}: {key}", match[2], [])
            section = entries[key] if key.endswith("_SECTION") else None
            if section and match[2]:
                section.lines.append((number, match[2]))
        elif section:
            section.lines.append((number, line))
        else:
            raise InputError(f"{source}: line {number}: {quoted(line)} is no key, and stands in no section")
    return entries


def _refuse_what_is_lacking(key: str, entry: _Entry) -> None:
    if "MAX_DURATION" in key:
        raise InputError(f"{entry.where}: is not read from the file; delete it, and give the limit as --max-shift")
    for pattern, feature in _LACKING.items():
        if re.search(pattern, entry.value.upper() if key == "TYPE" else key):
            raise not_modelled(entry.where, feature)
    if not _KNOWN.fullmatch(key):
        raise InputError(f"{entry.where}: is not part of the model, or is misspelt")


def _places(file: _File) -> list[Place]:
    service = file.number("SERVICE_TIME") or 0.0
    places: dict[int, Place] = {}
    for section, width in _WIDTHS.items():
        seen = set()
        for where, node, values in file.rows(f"{section}_SECTION", width):
            place = places.setdefault(node, Place(where=where, label=str(node), service=service))
            if node in seen or len(places) > file.size:
                cause = "is repeated" if node in seen else "is missing from the other sections"
                raise InputError(f"{file.source}: {where}: node {node} {cause}")
            seen.add(node)
            if section == "DEMAND":
                place.demand = values[0]
            elif section == "SERVICE_TIME":
                place.service = values[0]
            elif section == "RELEASE_TIME":
                place.release = values[0]
            elif section == "PRIZE":
                place.unserved_cost = values[0] or math.inf  # in this format, a customer without a prize is required
            elif section == "TIME_WINDOW":
                place.where, place.ready, place.due = where, values[0], values[1]
            else:
                place.position = (values[0], values[1])
    if "DEMAND_SECTION" not in file.entries:
        raise InputError(f"{file.source}: there is no DEMAND_SECTION")
    depot = _depot(file, places)
    if "SERVICE_TIME_SECTION" not in file.entries:
        depot.service = 0.0
    return [places[node] for node in sorted(places)]


def _depot(file: _File, places: dict[int, Place]) -> Place:
    if not (entry := file.entries.get("DEPOT_SECTION")):
        return places[min(places)]
    nodes = [node for _, line in entry.lines for node in line.split() if node != "-1"]
    if len(nodes) > 1:
        raise not_modelled(entry.where, SEVERAL_DEPOTS)
    for place in places.values():
        if [place.label] == nodes:
            place.marked_as_depot = True
            return place
    raise InputError(f"{entry.where}: must name one of the nodes")


def _set_fleet(file: _File, draft: Draft) -> None:
    """Read the number of vehicles and the limit on reloads. A count that is no number is skipped."""
    if re.fullmatch("[0-9]{1,9}", file.word("VEHICLES")):
        draft.listed_trucks = int(file.word("VEHICLES"))
    if entry := file.entries.get("VEHICLES_MAX_RELOADS_SECTION") or file.entries.get("VEHICLES_MAX_RELOADS"):
        cells = [line.split()[-1] for _, line in entry.lines] or [entry.value]
        reloads, *others = {number_at(entry.where, cell, _NUMERALS) for cell in cells}
        if others:
            raise not_modelled(entry.where, "trucks with different limits on their reloads")
        if reloads % 1:
            raise InputError(f"{entry.where}: must be a whole number")
        draft.max_trips = int(reloads) + 1


def _set_distances(file: _File, draft: Draft) -> None:
    kind = file.word("EDGE_WEIGHT_TYPE") or ("EXPLICIT" if "EDGE_WEIGHT_SECTION" in file.entries else "EUC_2D")
    scale = file.number("SCALE") or 1
    if (kind == "EXPLICIT") != ("EDGE_WEIGHT_SECTION" in file.entries):
        raise InputError(f"{file.source}: EDGE_WEIGHT_SECTION and the EDGE_WEIGHT_TYPE EXPLICIT need each other")
    if kind == "EXPLICIT" and scale == 1:
        draft.distances = _matrix(file)
        draft.notices.append("Distances are those of the file's matrix, as they stand.")
    elif kind in ("EUC_2D", "EXACT_2D"):
        draft.notices.append(
            f"Without --rounding, {kind} is taken as exact; nearest is TSPLIB's rule, and dimacs cuts to one decimal."
        )
    elif rounding := _ROUNDINGS.get((kind, scale)):
        draft.rounding = rounding
        effect = {"floor": "rounds distances down", "ceil": "rounds distances up"}.get(rounding)
        draft.notices.append(
            f"{kind} with SCALE {scale:g} {effect or 'cuts distances to one decimal'} (--rounding {rounding})."
        )
    else:
        raise InputError(
            f"{file.source}: EDGE_WEIGHT_TYPE {quoted(kind)} with SCALE {scale:g} cannot be read; "
            "EUC_2D, EXACT_2D, CEIL_2D, FLOOR_2D and EXPLICIT can, and FLOOR_2D with SCALE 10"
        )


def _matrix(file: _File) -> Floats:
    entry, size = file.entries["EDGE_WEIGHT_SECTION"], file.size
    rows = [
        numbers_at(f"{file.source}: line {line}", text.split(), _NUMERALS, (), NO_ROAD_FROM)
        for line, text in entry.lines
    ]
    weights = np.concatenate([np.empty(0), *rows])
    form = file.word("EDGE_WEIGHT_FORMAT") or "FULL_MATRIX"
    filled = np.ones((size, size), dtype=bool)
    if form in _UPPER or form in _LOWER:
        filled = np.triu(filled, _UPPER[form]) if form in _UPPER else np.tril(filled, _LOWER[form])
    elif form != "FULL_MATRIX":
        raise InputError(f"{file.entries['EDGE_WEIGHT_FORMAT'].where}: {quoted(form)} is no form of matrix")
    if len(weights) != filled.sum():
        raise InputError(f"{entry.where}: has {len(weights)} numbers, but a {form} of {size} nodes has {filled.sum()}")
    matrix = np.zeros((size, size))
    matrix[filled] = weights
    return np.where(filled, matrix, matrix.T)
