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
        straight = _great_circle(x, y) if instance.geographic else np.hypot(x[:, None] - x, y[:, None] - y)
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


def _great_circle(longitude: Floats, latitude: Floats) -> Floats:
    lon, lat = np.radians(longitude), np.radians(latitude)
    across = np.cos(lat)[:, None] * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    haversine = np.sin((lat[:, None] - lat) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))
