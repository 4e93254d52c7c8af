"""The places and distances of a VRPLIB file. Rows are matched by their node numbers."""

import math
import re

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ...problem.settings import Rounding
from ..cells.numerals import numbers_at, quoted
from ..draft.draft import Draft, Place
from ..roads.values import NO_ROAD_FROM
from .keywords import NUMERALS, Keywords
from .vehicles import set_fleet

_SIGN = re.compile(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND|LINEHAUL)_SECTION\b", re.IGNORECASE | re.MULTILINE)
_WIDTHS = {
    "DISPLAY_DATA": 2,
    "NODE_COORD": 2,
    "DEMAND": 1,
    "BACKHAUL": 1,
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


def is_vrplib(text: str) -> bool:
    return "_SECTION" in text.upper() and bool(_SIGN.search(text))  # the first test is the quicker by far


def read_vrplib(text: str, source: str) -> Draft:
    file = Keywords(text, source)
    draft = Draft(source=source, places=_places(file))
    _set_distances(file, draft)
    set_fleet(file, draft)
    if {"SERVICE_TIME", "SERVICE_TIME_SECTION"} <= set(file.entries):
        draft.notices.append("The file has both SERVICE_TIME and SERVICE_TIME_SECTION; the section is used.")
    return draft


def _places(file: Keywords) -> list[Place]:
    service = file.number("SERVICE_TIME") or 0.0
    places: dict[int, Place] = {}
    demands = file.entries["DEMAND_SECTION"].lines if "DEMAND_SECTION" in file.entries else []
    has_volume = demands and all(len(line.split()) == 3 for _, line in demands)
    for section, width in (_WIDTHS | {"DEMAND": 2 if has_volume else 1}).items():
        seen = set()
        for where, node, values in file.rows(f"{section}_SECTION", width):
            place = places.setdefault(node, Place(where=where, label=str(node), service=service))
            if node in seen or len(places) > file.size:
                cause = "is repeated" if node in seen else "is missing from the other sections"
                raise InputError(f"{file.source}: {where}: node {node} {cause}")
            seen.add(node)
            if section == "DEMAND":
                place.demand, place.volume = values[0], values[1] if has_volume else 0.0
            elif section == "BACKHAUL":
                place.collect = values[0]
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
    for depot in _depots(file, places):
        depot.marked_as_depot = "DEPOT_SECTION" in file.entries
        if "SERVICE_TIME_SECTION" not in file.entries:
            depot.service = 0.0
    return [places[node] for node in sorted(places)]


def _depots(file: Keywords, places: dict[int, Place]) -> list[Place]:
    if not (entry := file.entries.get("DEPOT_SECTION")):
        return [places[min(places)]]
    nodes = {node for _, line in entry.lines for node in line.split()} - {"-1"}
    depots = [place for place in places.values() if place.label in nodes]
    if not nodes or len(depots) < len(nodes):
        raise InputError(f"{entry.where}: must name one of the nodes, or several")
    return depots


def _set_distances(file: Keywords, draft: Draft) -> None:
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


def _matrix(file: Keywords) -> Floats:
    entry, size = file.entries["EDGE_WEIGHT_SECTION"], file.size
    rows = [
        numbers_at(f"{file.source}: line {line}", text.split(), NUMERALS, (), NO_ROAD_FROM)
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
