"""The answer of OSRM's /table, or the /matrix of openrouteservice or GraphHopper: JSON in seconds and metres."""

import json
import math
from typing import Any

import numpy as np

from ...problem.distances import great_circle
from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import Cell, Numerals, quoted
from ..cells.units import DISTANCE, TIME
from .values import Roads

_KEYS = {DISTANCE: "distances", TIME: "durations"}
_SNAP_KM = 0.5
"""How far a point may have been moved onto a road, beyond what the answer itself admits."""


def from_json(roads: Roads, text: str, degrees: Floats | None) -> Floats:
    """Points are matched to the places' `degrees` if both are known, and else by their order."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{roads.path}: not JSON: {error}") from None
    key, rows = _KEYS[roads.kind], document
    if isinstance(document, dict):
        if document.get("code", "Ok") != "Ok":
            raise InputError(f"{roads.path}: the service answered {quoted(str(document['code']))}, and gave no table")
        if roads.kind == TIME and "times" in document and key not in document:
            key = "times"
        if not (rows := document.get(key)):
            raise InputError(
                f'{roads.path}: holds no "{key}"; OSRM gives both with /table?annotations=duration,distance'
            )
        roads.take_unit(
            "seconds" if roads.kind == TIME else str(_at(document, "metadata", "query", "units") or "metres")
        )
    if not isinstance(rows, list) or not rows or any(not isinstance(r, list) or len(r) != len(rows[0]) for r in rows):
        raise InputError(f"{roads.path}: the {key} are no rows of equal length")
    starts = _matched(roads, _at(document, "sources"), len(rows), degrees)
    ends = _matched(roads, _at(document, "destinations"), len(rows[0]), degrees)
    roads.numerals = Numerals("point")
    return np.array([roads.values(f"{key}, row {i + 1}", [_cell(rows[i][j]) for j in ends]) for i in starts])


def _at(document: Any, *keys: str) -> Any:
    for key in keys:
        document = document.get(key) if isinstance(document, dict) else None
    return document


def _cell(value: Any) -> Cell:
    return math.inf if value is None else value if isinstance(value, float) else str(value)


def _matched(roads: Roads, points: Any, count: int, degrees: Floats | None) -> list[int]:
    """Each place's position among the points."""
    size = len(roads.labels)
    try:
        located = np.array([point["location"] for point in points], dtype=np.float64).reshape(count, 2)
        moved = np.array([point.get("distance", point.get("snapped_distance", 0)) / 1000 for point in points])
    except (TypeError, KeyError, ValueError, OverflowError):
        degrees = None
    if degrees is None or not np.isfinite(located).all():
        if count != size:
            raise InputError(f"{roads.path}: has {count} points, but there are {size} places, the depot included")
        return list(range(size))
    nearest, in_order = [], count == size
    for place, position in enumerate(degrees):
        off = np.abs(great_circle(*position, *located.T) - moved)
        nearest.append(int(off.argmin()))
        in_order = in_order and off[place] <= off.min() + 0.02
        if off.min() > _SNAP_KM:
            raise InputError(
                f"{roads.path}: no point lies at {quoted(roads.labels[place])} (the nearest is "
                f"{off.min():,.1f} km off); ask for the table again with all the places, each as LON,LAT"
            )
    if in_order:
        return list(range(size))
    if (notice := f"The points of {roads.path} are matched to the places by position.") not in roads.notices:
        roads.notices.append(notice)
    return nearest
