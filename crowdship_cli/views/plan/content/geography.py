"""Where places are drawn, on a day that may have no coordinates or cross the date line."""

from collections.abc import Sequence

import numpy as np

from ....problem.instance import Floats
from ....problem.problem import Problem

_FAR = 1.5
"""How far a map grows for an order that is left out, as a multiple of the extent of those that are served."""


def positions(problem: Problem) -> Floats:
    """Each place's x and y. Longitudes run on past ±180 where that keeps a place beside the first depot."""
    instance = problem.instance
    if problem.coordinates is None:
        return _classical_scaling(problem.distance)
    points = problem.coordinates.copy()
    if instance.geographic:
        points[:, 0] -= 360 * np.round((points[:, 0] - wrapped(points[0, 0])) / 360)
    return points


def beyond_the_map(points: Floats, unserved: Sequence[int]) -> list[int]:
    """The orders that are left out and lie so far off that showing them would shrink the day's work to a dot."""
    served = np.delete(points, list(unserved), axis=0)
    low, high = served.min(axis=0), served.max(axis=0)
    reach = _FAR * (high - low).max()
    return [
        place for place in unserved if reach and np.maximum(low - points[place], points[place] - high).max() > reach
    ]


def wrapped(longitude: float) -> float:
    """The same meridian, within ±180."""
    return float(longitude if abs(longitude) <= 180 else round((longitude + 180) % 360 - 180, 10))


def _classical_scaling(distance: Floats) -> Floats:
    """Classical multidimensional scaling: the plane that keeps the distances best."""
    squared = ((distance + distance.T) / 2) ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
