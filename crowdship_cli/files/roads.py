"""Adding the matrix files to a draft, in kilometres and minutes."""

import numpy as np

from ..problem.errors import InputError
from ..problem.instance import Floats
from .cells.times import MINUTES_IN
from .draft.draft import Draft
from .draft.options import ReadOptions
from .matrices import read_matrix

_KM_IN = {"km": 1.0, "m": 0.001, "miles": 1.609344}
_KM_IN_A_DEGREE = 111.2
_LONGEST_DETOUR = 50
_LOWEST_SPEED = 3
"""In km/h. Seconds, read as minutes, make 120 km/h look like 2."""


def add_roads(draft: Draft, options: ReadOptions) -> None:
    """A matrix whose unit is not stated is refused if it looks like metres or seconds."""
    labels = [place.label for place in draft.places]
    straight = _straight_from_first(draft)
    if options.distance_file:
        matrix = read_matrix(options.distance_file, labels, options)
        draft.distances = np.round(matrix * _KM_IN[options.distance_unit or "km"], 9)
        if not options.distance_unit and straight is not None and _ratio(matrix[0], straight) > _LONGEST_DETOUR:
            raise InputError(
                f"{options.distance_file}: the distances are {_ratio(matrix[0], straight):,.0f} times the straight "
                "ones, so they may be metres; --distance-unit m or --distance-unit km settles it"
            )
    if options.time_file:
        matrix = read_matrix(options.time_file, labels, options)
        draft.travel_times = np.round(matrix * MINUTES_IN[options.time_file_unit or "minutes"], 9)
        distances = straight if draft.distances is None else draft.distances[0]
        if not options.time_file_unit and distances is not None and _ratio(matrix[0], distances) > 60 / _LOWEST_SPEED:
            raise InputError(
                f"{options.time_file}: a kilometre takes {_ratio(matrix[0], distances):,.0f} minutes, so the times "
                "may be seconds; --time-file-unit seconds or --time-file-unit minutes settles it"
            )


def _straight_from_first(draft: Draft) -> Floats | None:
    """Roughly, in km."""
    if draft.places[0].position is None:
        return None
    points = np.array([place.position for place in draft.places])
    scale = np.array([np.cos(np.radians(points[0, 1])), 1]) * _KM_IN_A_DEGREE if draft.geographic else 1
    return np.linalg.norm((points - points[0]) * scale, axis=1)


def _ratio(values: Floats, distances: Floats) -> float:
    apart = distances > 1e-6
    return float(np.median(values[apart] / distances[apart])) if apart.any() else 0.0
