"""Which of a map service's points belongs to which place, though the service has snapped each onto a road."""

from typing import Any

import numpy as np

from ...problem.distances import great_circle
from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import quoted
from .values import Roads

_ROUNDING_KM = 0.02
"""A point may be so far from where its snapping distance puts it, since a request's degrees are rounded."""
_SNAP_KM = 0.5
"""A point may have been moved so far, where the service moves points and does not say by how much."""


def match_points(roads: Roads, points: Any, count: int, degrees: Floats | None) -> list[int]:
    """Find each place's index among the `count` points. Only places at one position may share a point."""
    size, located = len(roads.labels), _located(points, count)
    if degrees is None or located is None:
        if count != size:
            raise InputError(f"{roads.path}: has {count} points, but there are {size} places, the depot included")
        return list(range(size))
    snapped = np.nan_to_num(located[:, 2])

    def misfits(position: Floats) -> Floats:
        return np.abs(great_circle(*position, *located[:, :2].T) - snapped)

    least = np.array([misfits(position).min() for position in degrees])
    is_exact = ~np.isnan(located[:, 2]) | (np.median(least) < 0.001)  # or else the request's points come back unmoved
    limits = np.where(is_exact, _ROUNDING_KM + 0.01 * snapped, _SNAP_KM)
    own = np.abs(great_circle(*degrees.T, *located[:, :2].T) - snapped) if count == size else None
    if own is not None and (own <= np.minimum(limits, least + _ROUNDING_KM)).all():
        matched = list(range(size))
    else:
        positions, inverse = np.unique(degrees, axis=0, return_inverse=True)
        matched = _assignment(np.array([misfits(position) for position in positions]), limits)[inverse.ravel()].tolist()
        _note(roads, f"The points of {roads.path} are matched to the places by position.")
    for label, position, point in zip(roads.labels, degrees, matched, strict=True):
        if point < 0:
            nearest = great_circle(*position, *located[:, :2].T).min()
            raise InputError(
                f"{roads.path}: no point lies at {quoted(label)} (the nearest is {nearest:,.3f} km off, and is not its "
                "own); ask for the table again with all the places, each as LON,LAT"
            )
    offs = np.where(is_exact[matched], 0.0, great_circle(*degrees.T, *located[matched, :2].T))
    if offs.max() > 5 * _ROUNDING_KM:
        label = quoted(roads.labels[offs.argmax()])
        _note(roads, f"In {roads.path}, the point for {label} lies {offs.max() * 1000:.0f} m from it; is it its own?")
    return matched


def _located(points: Any, count: int) -> Floats | None:
    """Return each point's longitude, latitude and snapping distance in km, which is NaN where it is not given."""
    try:
        degrees = [point.get("location") or (point["lon"], point["lat"]) for point in points]
        metres = [point.get("distance", point.get("snapped_distance", np.nan)) for point in points]
        located = np.column_stack([np.array(degrees, float).reshape(count, 2), np.array(metres, float) / 1000])
    except (TypeError, KeyError, ValueError, OverflowError, AttributeError):
        return None
    return located if np.isfinite(located[:, :2]).all() and not np.isinf(located).any() else None


def _assignment(misfits: Floats, limits: Floats) -> Any:
    """Give each row its own column, at the least total misfit. A row gets -1 if none is left within the limits."""
    from scipy.optimize import linear_sum_assignment

    fits = misfits <= limits
    rows, columns = linear_sum_assignment(np.where(fits, misfits, 2 * _SNAP_KM))
    assigned = np.full(len(misfits), -1)
    assigned[rows] = np.where(fits[rows, columns], columns, -1)
    return assigned


def _note(roads: Roads, notice: str) -> None:
    if notice not in roads.notices:
        roads.notices.append(notice)
