"""Whether road data fits the positions: in its unit, and place by place."""

import numpy as np

from ...problem.distances import great_circle
from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import quoted
from ..cells.units import DISTANCE
from .values import Roads

_LONGEST_DETOUR = 50
_LOWEST_SPEED, _HIGHEST_SPEED = 3, 400
"""In km/h. Seconds, read as minutes, make 120 km/h look like 2; hours make 10 km/h look like 600."""
_FAR_BELOW = 0.3
_ROUNDED_AWAY = 2.0
"""A leg of so few kilometres or minutes may be given as 0."""


def straight_from(points: Floats, place: int, geographic: bool) -> Floats:
    if geographic:
        return great_circle(*points[place], *points.T)
    return np.linalg.norm(points - points[place], axis=1)


def check_unit(roads: Roads, values: Floats, km: Floats, geographic: bool) -> None:
    """Refuse a file without a unit whose `values` from the first place are implausible beside the `km` from there."""
    ratio = _ratio(values, km)
    if roads.kind == DISTANCE:
        if ratio > _LONGEST_DETOUR:
            raise InputError(
                f"{roads.path}: the distances are {ratio:,.0f} times the straight ones, so they may be metres; "
                "--distance-unit m or --distance-unit km settles it"
            )
        if geographic and 0.55 < ratio < 0.9:
            roads.notices.append(
                f"The distances of {roads.path} are shorter than the straight line. If they are miles, "
                "add --distance-unit miles."
            )
    elif ratio > 60 / _LOWEST_SPEED:
        raise InputError(
            f"{roads.path}: a kilometre takes {ratio:,.0f} minutes, so the times may be seconds; "
            "--time-file-unit seconds or --time-file-unit minutes settles it"
        )
    elif geographic and 0 < ratio < 60 / _HIGHEST_SPEED:
        raise InputError(
            f"{roads.path}: the trucks would drive {60 / ratio:,.0f} km/h, so the times may be hours; "
            "--time-file-unit hours or --time-file-unit minutes settles it"
        )


def check_shortcuts(roads: Roads, matrix: Floats, points: Floats, geographic: bool, depot: int) -> None:
    """Name the place with the most legs far below the straight line. Zeros are what a failed look-up leaves."""
    size = len(matrix)
    sample = range(0, size, max(size // 20, 1))
    ratios = [ratio for place in sample if (ratio := _ratio(matrix[place], straight_from(points, place, geographic)))]
    usual = 1.0 if geographic and roads.kind == DISTANCE else float(np.median(ratios)) if ratios else 0.0
    long, short, zeros = np.zeros((3, size))
    for place in range(size):
        expected = usual * straight_from(points, place, geographic)
        telling = expected > _ROUNDED_AWAY
        if not matrix[:, depot].any():  # how planners say that the way home costs nothing
            telling[depot] = False
        for counts, legs in (
            (long, telling),
            (short, telling & (matrix[place] < _FAR_BELOW * expected)),
            (zeros, telling & (matrix[place] == 0)),
        ):
            counts += legs
            counts[place] += legs.sum()
    worst = int(zeros.argmax())
    if zeros[worst] >= max(long[worst] / 2, 3):
        raise InputError(
            f"{roads.path}: the {roads.kind}s of {quoted(roads.labels[worst])} are 0, far below the straight "
            "line, which makes it a free shortcut; look them up again, or leave the cells empty where there is no road"
        )
    if short.any() and (geographic or short.max() >= max(long[short.argmax()] / 2, 3)):
        labels = [quoted(roads.labels[place]) for place in np.flatnonzero(short == short.max())[:2]]
        roads.notices.append(
            f"In {roads.path}, {roads.kind}s to or from {' and '.join(labels)} are far below what the straight line "
            f"needs ({short.max():.0f} of them); check these, and the position."
        )


def _ratio(values: Floats, distances: Floats) -> float:
    apart = (distances > 1e-6) & np.isfinite(distances) & np.isfinite(values) & (values > 0)
    return float(np.median(values[apart] / distances[apart])) if apart.any() else 0.0
