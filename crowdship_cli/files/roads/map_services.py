"""The matrices that map services answer with, in JSON: OSRM, openrouteservice, GraphHopper, Valhalla and Google."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...problem.distances import great_circle
from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import Cell, Numerals, and_more, quoted
from ..cells.units import DISTANCE, TIME, base_unit
from .snapping import match_points
from .values import Roads

_KEYS = {DISTANCE: "distances", TIME: "durations"}
_NEIGHBOURS_KM = 0.2
_SLIGHT = {DISTANCE: 0.1, TIME: 1.0}
"""Between neighbours, a negative value of up to so many kilometres or minutes is a service's rounding."""


class _Answer(NamedTuple):
    rows: Any
    """There should be a list of values for each origin, with None where there is no road."""
    unit: str
    """This is the unit of distances. Times are always seconds."""
    origins: Any = None
    destinations: Any = None


def from_json(roads: Roads, document: Any, degrees: Floats | None) -> Floats:
    """Read a saved answer. Its points are matched to the places' `degrees` if both are known, and else by order."""
    key = _KEYS[roads.kind]
    try:
        rows, unit, origins, destinations = _answer(roads, document)
    except (TypeError, KeyError, IndexError, AttributeError):
        raise InputError(f"{roads.path}: holds no {key} in the form that its service gives them") from None
    if not isinstance(rows, list) or not rows or any(not isinstance(r, list) or len(r) != len(rows[0]) for r in rows):
        raise InputError(f"{roads.path}: the {key} are no rows of equal length")
    if unit:
        roads.take_unit("seconds" if roads.kind == TIME else unit)
    starts = match_points(roads, origins, len(rows), degrees)
    ends = match_points(roads, destinations, len(rows[0]), degrees)
    values = [[rows[start][end] for end in ends] for start in starts]
    _clear_slight_negatives(roads, values, degrees)
    roads.numerals = Numerals("point")
    pairs = zip(starts, values, strict=True)
    return np.array([roads.values(f"{key}, row {start + 1}", list(map(_cell, row))) for start, row in pairs])


def _answer(roads: Roads, document: Any) -> _Answer:
    if isinstance(document, list):
        return _google_routes(roads, document) if isinstance(document[0], dict) else _Answer(document, "")
    _refuse_failure(roads, document)
    if "sources_to_targets" in document:
        return _valhalla(roads, document)
    if "rows" in document:
        return _google_distance_matrix(roads, document)
    key = _KEYS[roads.kind]
    if not (rows := document.get(key) or (roads.kind == TIME and document.get("times"))):
        raise InputError(f'{roads.path}: holds no "{key}"; OSRM gives both with /table?annotations=duration,distance')
    unit = ((document.get("metadata") or {}).get("query") or {}).get("units") or "metres"
    return _Answer(rows, str(unit), document.get("sources"), document.get("destinations"))


def _refuse_failure(roads: Roads, document: dict[str, Any]) -> None:
    error = document.get("error")
    failures = [error.get("message") if isinstance(error, dict) else error, document.get("code")]
    failures += [document.get("status")] if "rows" in document else []
    if failure := next((failure for failure in failures if failure and str(failure).lower() != "ok"), None):
        raise InputError(f"{roads.path}: the service answered {quoted(str(failure))}, and gave no table")


def _valhalla(roads: Roads, document: dict[str, Any]) -> _Answer:
    """Read Valhalla's /sources_to_targets: an object for each pair, or with verbose: false a square for each kind."""
    pairs = document["sources_to_targets"]
    if isinstance(pairs, dict):
        rows = pairs[_KEYS[roads.kind]]
    elif isinstance(pairs[0], dict):
        rows = _square(roads, {(pair["from_index"], pair["to_index"]): pair[roads.kind] for pair in pairs})
    else:
        rows = [[pair[roads.kind] for pair in row] for row in pairs]
    sources, targets = (document.get(key) or [None] for key in ("sources", "targets"))
    sources, targets = (points[0] if isinstance(points[0], list) else points for points in (sources, targets))
    return _Answer(rows, str(document.get("units") or "kilometers"), sources, targets)


def _google_distance_matrix(roads: Roads, document: dict[str, Any]) -> _Answer:
    """Read Google's Distance Matrix, whose values are metres whatever its texts show. Traffic counts, if given."""

    def value(element: dict[str, Any]) -> Any:
        if element.get("status", "OK") != "OK":
            return None
        if roads.kind == DISTANCE:
            return element["distance"]["value"]
        return (element.get("duration_in_traffic") or element["duration"])["value"]

    return _Answer([list(map(value, row["elements"])) for row in document["rows"]], "metres")


def _google_routes(roads: Roads, elements: list[dict[str, Any]]) -> _Answer:
    """Read Google's computeRouteMatrix. Its elements come in any order, and leave out each number that is 0."""
    key, values = "distanceMeters" if roads.kind == DISTANCE else "duration", {}
    for element in elements:
        _refuse_failure(roads, element)
        pair = element.get("originIndex", 0), element.get("destinationIndex", 0)
        if (element.get("status") or {}).get("code"):
            raise InputError(f"{roads.path}: the service failed from origin {pair[0]} to destination {pair[1]}")
        has_road = element.get("condition") != "ROUTE_NOT_FOUND"
        values[pair] = str(element.get(key, 0)).removesuffix("s") if has_road else None
    for needed in ("originIndex", "destinationIndex", key):
        if not any(needed in element for element in elements):
            raise InputError(
                f'{roads.path}: is no matrix of Google\'s Routes API with "{needed}", which its field mask must name'
            )
    return _Answer(_square(roads, values), "metres")


def _square(roads: Roads, values: dict[tuple[int, int], Any]) -> list[list[Any]]:
    """Arrange values that are listed by the indices of their places. Only the diagonal may be left out."""
    size = max(map(max, values)) + 1
    if size != len(roads.labels):
        raise InputError(
            f"{roads.path}: has {size} points, but there are {len(roads.labels)} places, the depot included"
        )
    places = range(size)
    if absent := next(((i, j) for i in places for j in places if i != j and (i, j) not in values), None):
        start, end = (quoted(roads.labels[place]) for place in absent)
        raise InputError(f"{roads.path}: there is no value from {start} to {end}; ask for the whole matrix again")
    return [[values.get((start, end), 0.0) for end in places] for start in places]


def _clear_slight_negatives(roads: Roads, values: list[list[Any]], degrees: Floats | None) -> None:
    """Set to 0 the slightly negative values that OSRM gives between neighbours. Any other is refused later."""
    slight, cleared = _SLIGHT[roads.kind] / (roads.unit or base_unit(roads.kind)).size, []
    for start, row in enumerate(values):
        for end in [end for end, value in enumerate(row) if type(value) in (int, float) and -slight <= value < 0]:
            if degrees is None:  # -1 often marks a missing road
                back = values[end][start]
                are_neighbours = row[end] != -1 and type(back) in (int, float) and abs(back) <= 2 * slight
            else:
                are_neighbours = great_circle(*degrees[start], *degrees[end]) <= _NEIGHBOURS_KM
            if are_neighbours:
                row[end] = 0.0
                cleared.append(f"from {quoted(roads.labels[start])} to {quoted(roads.labels[end])}")
    if cleared:
        roads.notices.append(
            f"In {roads.path}, the slightly negative {roads.kind} {cleared[0]}{and_more(cleared)} is read as 0."
        )


def _cell(value: Any) -> Cell:
    return math.inf if value is None else value if isinstance(value, float) else str(value)
