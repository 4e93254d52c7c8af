"""A plan as GeoJSON: a point for each place, and a line for each trip and each courier's ride."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from ...checker.result import Result
from .sheets import Value, as_plain, plan_sheets

_POSITIONS = ("lon", "lat", "pickup_lon", "pickup_lat")


def plan_features(result: Result) -> dict[str, Any]:
    """Each feature's `kind` is depot, stop, delivery, trip or ride. Its other properties are those of the sheets."""
    instance, sheets = result.problem.instance, plan_sheets(result)
    assert instance.coordinates is not None
    stops, jobs = sheets["stops"].records, sheets["couriers"].records
    features = [_feature("depot", "Point", instance.coordinates[0].tolist(), {"label": instance.labels[0]})]
    for (truck, trip), group in groupby(stops, key=lambda stop: (stop["truck"], stop["trip"])):
        first, *visits, last = group
        line = [[stop["lon"], stop["lat"]] for stop in (first, *visits, last)]
        facts = {"truck": truck, "trip": trip, "departure": first["departure"], "back": last["arrival"]}
        features.append(_feature("trip", "LineString", line, {**facts, "load": first["load"]}))
        features += [_feature("stop", "Point", [stop["lon"], stop["lat"]], stop) for stop in visits]
    for job in jobs:
        line = [[job["pickup_lon"], job["pickup_lat"]], [job["lon"], job["lat"]]]
        features += [_feature("ride", "LineString", line, job), _feature("delivery", "Point", line[1], job)]
    return {"type": "FeatureCollection", "features": features}


def _feature(kind: str, shape: str, coordinates: list[Any], facts: Mapping[str, Value]) -> dict[str, Any]:
    properties = {
        name: as_plain(value) for name, value in facts.items() if name not in _POSITIONS and value is not None
    }
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {"kind": kind, **properties},
    }
