"""Where places are drawn, on a day that may have no coordinates or cross the date line."""

import numpy as np

from ....problem.instance import Floats
from ....problem.problem import Problem


def positions(problem: Problem) -> Floats:
    """(n + 1, 2). Longitudes run on past ±180 where that keeps a place beside the depot."""
    instance = problem.instance
    if instance.coordinates is None:
        return _laid_out(problem.distance)
    points = instance.coordinates[: problem.customers + 1].copy()
    if instance.geographic:
        points[:, 0] -= 360 * np.round((points[:, 0] - wrapped(points[0, 0])) / 360)
    return points


def wrapped(longitude: float) -> float:
    """The same meridian, within ±180."""
    return float(longitude if abs(longitude) <= 180 else round((longitude + 180) % 360 - 180, 10))


def _laid_out(distance: Floats) -> Floats:
    """Classical multidimensional scaling: the plane that keeps the distances best."""
    squared = ((distance + distance.T) / 2) ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
