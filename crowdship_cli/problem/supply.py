"""How many might work as couriers in each period, and what share of them a supply curve gives a wage."""

import math

import numpy as np

from .instance import Floats
from .limits import WAGE_TOLERANCE
from .settings import Curve, SettingError, Settings

_BLOCK_EDGES = np.array([0.0, 4.0, 8.0, 12.0, 16.0])
_BLOCK_MEAN = 6.0
_ROUNDING = 1e-12
"""A share of 0.57 brings 57 of 100, though the product of the two is a hair less."""


def pools(settings: Settings, edges: Floats, closes: float) -> Floats:
    """The pool of each period, given the times at which the periods begin and end and the depot closes."""
    periods = len(edges) - 1
    if settings.sigma is not None:
        if settings.supply_shape == "blocks":
            shares = _block_shares(settings.sigma, periods)
        else:
            hours = (np.minimum(edges, closes) - edges[0]) / 60
            shares = _normal_shares(hours, hours[-1] / 2, settings.sigma)
        # Rounded, or a pool of 2 could come out as 2.0000000000000004 and offer a second courier.
        return np.round(settings.supply_total * shares, 10)
    assert settings.supply is not None
    if len(settings.supply) not in (1, periods):
        raise SettingError("supply", f"{len(settings.supply)} pools are given, but the day has {periods} periods")
    return np.broadcast_to(np.array(settings.supply), periods).copy()


def curve_shares(curve: Curve, wages: Floats) -> Floats:
    """The share that each wage attracts: straight between the rows, 0 below the first, and level beyond the last."""
    own_wages, shares = np.array(curve).T
    return np.where(wages < own_wages[0] * (1 - WAGE_TOLERANCE), 0.0, np.interp(wages, own_wages, shares))


def curve_wages(curve: Curve, wanted: Floats) -> Floats:
    """The least wage that attracts each share. It is infinite where none does."""
    wages, shares = np.array(curve).T
    rows = np.searchsorted(shares, wanted * (1 - _ROUNDING))
    above = np.minimum(rows, len(shares) - 1)
    below = np.maximum(above - 1, 0)
    rise = shares[above] - shares[below]
    part = np.minimum((wanted - shares[below]) / np.where(rise, rise, 1), 1)
    return np.where(rows < len(shares), wages[below] + part * (wages[above] - wages[below]), np.inf)


def _normal_shares(edges: Floats, mean: float, sigma: float) -> Floats:
    """The share of each interval in a normal density that is cut off at the outer edges."""
    if sigma == 0 or len(edges) == 2:
        weights = np.zeros(len(edges) - 1)
        weights[min(int(np.searchsorted(edges, mean, side="right")), len(weights)) - 1] = 1.0
    elif sigma == math.inf:
        weights = np.diff(edges)
    else:
        weights = np.diff([math.erf((edge - mean) / sigma / math.sqrt(2)) for edge in edges.tolist()])
    return weights / weights.sum()


def _block_shares(sigma: float, periods: int) -> Floats:
    """Four flat blocks, stretched over all periods but the last: the shape that gives Table 6's peaks."""
    if periods < 2:
        raise SettingError("supply_shape", "blocks leaves the last period empty, so it needs at least two periods")
    cumulative = np.concatenate([[0.0], np.cumsum(_normal_shares(_BLOCK_EDGES, _BLOCK_MEAN, sigma))])
    stretched = np.interp(np.linspace(0, _BLOCK_EDGES[-1], periods), _BLOCK_EDGES, cumulative)
    return np.append(np.diff(stretched), 0.0)
