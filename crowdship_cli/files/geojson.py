"""Orders as the points of a GeoJSON file, turned into a table. Any other JSON is refused by its kind."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from ..problem.errors import InputError
from ..problem.limits import MAX_TABLE_CELLS
from .cells.numerals import Cell, quoted
from .cells.tables import Table, make_row
from .columns.headers import field_of

_OTHER_JSON = {
    "trucks couriers": "a plan, not orders; `crowdship check ORDERS PLAN` takes it after the orders",
    "durations distances sources_to_targets origin_addresses originIndex destinationIndex": (
        "road data, not orders; give it as --distance-file or --time-file"
    ),
    "jobs shipments vehicles": "a routing solver's request in JSON; export its orders as CSV, .xlsx or GeoJSON points",
    "arcs": "TopoJSON; export its points as GeoJSON",
}
"""Each kind of JSON that may be given by mistake stands under the keys that betray it."""
_DEGREES = re.compile(r"CRS:?84|\b(4326|4258|4269|4490)\b")
"""These name the reference systems whose coordinates are longitude and latitude."""


def geojson_table(document: Any, source: str) -> Table:
    """Make a table with a row for each feature, and a column for each property and for the point's two degrees."""
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else document.get("features") if kind == "FeatureCollection" else None
    if not isinstance(features, list):
        raise InputError(f"{source}: {_kind_of(document)}")
    if (crs := document.get("crs")) and not _DEGREES.search(json.dumps(crs)):
        raise InputError(f"{source}: its crs is not longitude and latitude; export it again in WGS 84 (EPSG:4326)")
    records = [_record(feature, f"{source}: feature {number}") for number, feature in enumerate(features, 1)]
    names = list(dict.fromkeys(["Longitude", "Latitude", *(name for record in records for name in record)]))
    if len(names) * len(records) > MAX_TABLE_CELLS:
        raise InputError(f"{source}: more cells than the limit of {MAX_TABLE_CELLS:,}")
    rows = [make_row(source, "properties", list(names))]
    for number, record in enumerate(records, 1):
        rows.append(make_row(source, f"feature {number}", [record.get(name, "") for name in names]))
    return Table(lambda: (row for row in rows if row.cells))


def _kind_of(document: Any) -> str:
    first = document[0] if isinstance(document, list) and document else document
    keys = set(first) if isinstance(first, dict) else set()
    known = (kind for telling, kind in _OTHER_JSON.items() if keys & set(telling.split()))
    return next(known, "JSON, but no GeoJSON FeatureCollection; export the orders as CSV, .xlsx or GeoJSON points")


def _record(feature: Any, where: str) -> dict[str, Cell]:
    """Return a feature's cells by their headers. Its point takes the place of properties that hold degrees."""
    if not isinstance(feature, dict) or not isinstance(properties := feature.get("properties") or {}, dict):
        raise InputError(f"{where}: is no GeoJSON feature")
    record = dict(_flattened(properties))
    if "id" in feature and "id" not in map(field_of, record):
        record["id"] = _cell(feature["id"])
    record = {name: cell for name, cell in record.items() if field_of(name) not in ("lon", "lat")}
    if not isinstance(geometry := feature.get("geometry"), dict):
        return {"Longitude": "null", **record}  # it is refused later, unless --where leaves it out
    shape, point = str(geometry.get("type")), geometry.get("coordinates")
    if shape == "MultiPoint" and isinstance(point, list) and len(point) == 1:
        shape, point = "Point", point[0]
    if shape != "Point":
        raise InputError(f"{where}: is a {quoted(shape)}, but an order is one Point; export only the points")
    if not isinstance(point, list) or len(point) < 2:
        raise InputError(f"{where}: the point's coordinates must be [longitude, latitude]")
    return {"Longitude": _cell(point[0]), "Latitude": _cell(point[1]), **record}


def _flattened(properties: dict[str, Any]) -> Iterator[tuple[str, Cell]]:
    """Yield each property's header and cell. An object such as window: {start, end} gives a column for each key."""
    for name, value in properties.items():
        parts = {f"{name} {key}": part for key, part in value.items()} if isinstance(value, dict) else {name: value}
        yield from ((str(_cell(header)), _cell(part)) for header, part in parts.items())


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return "" if math.isnan(value) else value
    if isinstance(value, list | dict):
        value = json.dumps(value, ensure_ascii=False).replace('"', "").strip("[]")
    return "" if value is None else str(value).encode(errors="replace").decode()
