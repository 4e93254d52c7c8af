"""Kilometres between the places of an instance."""

import numpy as np

from .instance import Floats, Instance
from .settings import Settings

EARTH_RADIUS_KM = 6371.0088
_NUDGE = 1e-9  # keeps a distance that is whole on paper from being rounded to its neighbour


def distance_matrix(instance: Instance, settings: Settings, places: int) -> Floats:
    """Distances between the first `places` places, from row to column."""
    if instance.distances is not None:
        distance = instance.distances[:places, :places].copy()
    else:
        assert instance.coordinates is not None
        x, y = instance.coordinates[:places].T
        straight = (
            great_circle(x[:, None], y[:, None], x, y)
            if instance.geographic
            else np.hypot(x[:, None] - x, y[:, None] - y)
        )
        distance = straight * settings.detour_factor
    np.fill_diagonal(distance, 0.0)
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
