"""Kilometres between the places of an instance."""

from collections.abc import Sequence

import numpy as np

from .instance import Floats, Instance
from .settings import Settings

EARTH_RADIUS_KM = 6371.0088
_ROWS_AT_ONCE = 200  # keeps the intermediate arrays small
_NUDGE = 1e-9  # keeps a distance that is whole on paper from being rounded to its neighbour


def distance_matrix(instance: Instance, settings: Settings, places: list[int]) -> Floats:
    """Distances between these rows of the instance, from row to column."""
    distance = np.empty((len(places), len(places)))
    for first in range(0, len(places), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        distance[rows] = _rounded(_exact(instance, settings, rows, places), settings)
    np.fill_diagonal(distance, 0.0)
    return distance


def _exact(instance: Instance, settings: Settings, rows: slice, places: list[int]) -> Floats:
    if instance.distances is not None:
        return instance.distances[np.ix_(places[rows], places)]
    assert instance.coordinates is not None
    points = instance.coordinates[places]
    return _straight(instance, settings, points[rows], points)


def distances_between(instance: Instance, settings: Settings, origins: Floats, destinations: Floats) -> Floats:
    """Distances between positions that need not be the instance's own."""
    return _rounded(_straight(instance, settings, origins, destinations), settings)


def _straight(instance: Instance, settings: Settings, origins: Floats, destinations: Floats) -> Floats:
    (from_x, from_y), (x, y) = origins.T[:, :, None], destinations.T
    straight = great_circle(from_x, from_y, x, y) if instance.geographic else np.hypot(from_x - x, from_y - y)
    return straight * settings.detour_factor


def _rounded(distance: Floats, settings: Settings) -> Floats:
    match settings.rounding:
        case "dimacs":
            return np.floor(distance * 10 + _NUDGE) / 10
        case "nearest":
            return np.floor(distance + 0.5)
        case "floor":
            return np.floor(distance + _NUDGE)
        case "ceil":
            return np.abs(np.ceil(distance - _NUDGE))
    return distance


def great_circle(from_lon: Floats, from_lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    """Kilometres between positions in degrees. The arrays are broadcast."""
    from_lon, from_lat, to_lon, to_lat = map(np.radians, (from_lon, from_lat, to_lon, to_lat))
    across = np.cos(from_lat) * np.cos(to_lat) * np.sin((from_lon - to_lon) / 2) ** 2
    haversine = np.sin((from_lat - to_lat) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def route_by_legs(matrix: Floats, places: Sequence[int], legs: Sequence[tuple[int, int, float]]) -> None:
    """Fill a matrix's rows and columns for places of which only some legs are known: any other way leads over those.

    A place that no known leg leaves, or enters, has the reverse of its legs too.
    """
    origins, destinations = {leg[0] for leg in legs}, {leg[1] for leg in legs}
    ways = [
        *legs,
        *((b, a, size) for a, b, size in legs if (b in places and b not in origins) or a not in destinations),
    ]
    matrix[places, :] = matrix[:, places] = np.inf
    matrix[places, places] = 0.0
    for _ in range(len(places) + 1):
        for origin, destination, size in ways:
            if origin in places:
                np.minimum(matrix[origin], size + matrix[destination], out=matrix[origin])
            if destination in places:
                np.minimum(matrix[:, destination], matrix[:, origin] + size, out=matrix[:, destination])
    matrix[np.isinf(matrix)] = matrix[np.isfinite(matrix)].max()
    for origin, destination, size in legs:
        matrix[origin, destination] = size
