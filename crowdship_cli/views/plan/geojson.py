"""A plan as GeoJSON: a point for each place, and a line for each trip and each courier's ride."""

import math
from collections.abc import Mapping
from itertools import groupby, pairwise
from typing import Any

from ...checker.result import Result
from .content.geography import wrapped
from .content.routes import coordinates_of
from .sheets import Value, as_plain, plan_sheets

_POSITIONS = ("lon", "lat", "pickup_lon", "pickup_lat")


def plan_features(result: Result) -> dict[str, Any]:
    """Features whose `kind` is depot, stop, delivery, trip, ride or unserved. The sheets give their properties."""
    problem, sheets = result.problem, plan_sheets(result)
    stops, jobs = sheets["stops"].shown(), sheets["couriers"].shown()
    features = [_feature("depot", [coordinates_of(problem, d.place)], {"label": d.label}) for d in problem.depots]
    for (truck, trip), group in groupby(stops, key=lambda stop: (stop["truck"], stop["trip"])):
        first, *visits, last = group
        line = [[stop["lon"], stop["lat"]] for stop in (first, *visits, last)]
        facts = {"truck": truck, "trip": trip, "departure": first["departure"], "back": last["arrival"]}
        facts |= {"type": first.get("type"), "depot": first.get("depot")}
        for name in ("break_start", "break_end"):
            facts[name] = next((stop[name] for stop in (*visits, last) if stop.get(name) is not None), None)
        if "collect" in first:
            facts["collected"] = visits[-1]["load"]
        features.append(_feature("trip", line, {**facts, "load": first["load"], "shift": first.get("shift")}))
        features += [_feature("stop", [[stop["lon"], stop["lat"]]], stop) for stop in visits]
    for _, group in groupby(jobs, key=lambda door: door["courier"]):
        doors = list(group)
        line = [[doors[0]["pickup_lon"], doors[0]["pickup_lat"]], *([door["lon"], door["lat"]] for door in doors)]
        whole: dict[str, Value] = {"parcels": len(doors), "labels": "; ".join(str(door["label"]) for door in doors)}
        features.append(_feature("ride", line, doors[0] | whole if "door" in doors[0] else doors[0]))
        features += [_feature("delivery", [[door["lon"], door["lat"]]], door) for door in doors]
    features += [_feature("unserved", [[order["lon"], order["lat"]]], order) for order in sheets["unserved"].shown()]
    return {"type": "FeatureCollection", "features": features}


def _feature(kind: str, points: list[Any], facts: Mapping[str, Value]) -> dict[str, Any]:
    properties = {
        name: as_plain(value) for name, value in facts.items() if name not in _POSITIONS and value is not None
    }
    return {
        "type": "Feature",
        "geometry": _geometry([[wrapped(lon), lat] for lon, lat in points]),
        "properties": {"kind": kind, **properties},
    }


def _geometry(points: list[list[float]]) -> dict[str, Any]:
    """A point or a line. A line is cut at the date line, as RFC 7946 asks, or it would be drawn around the world."""
    if len(points) == 1:
        return {"type": "Point", "coordinates": points[0]}
    parts = [points[:1]]
    for (lon, lat), (next_lon, next_lat) in pairwise(points):
        if abs(next_lon - lon) > 180:
            edge, width = math.copysign(180, lon), 360 - abs(next_lon - lon)
            crossing = round(lat + (next_lat - lat) * (abs(edge - lon) / width if width else 0), 10)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_lon, next_lat])
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}
