"""What a period's couriers cost, as the methods see it. The checker works the same out by a route of its own."""

import math
from typing import Any

import numpy as np

from .instance import Floats
from .limits import WAGE_TOLERANCE
from .settings import Settings

_LEAST_SPREAD = 1e-6
"""Below this, a spread changes no bill in any digit that counts."""
_NEGLIGIBLE = 1e-14


def bill_increments(pool: float, settings: Settings, most: int) -> Floats:
    """What the first, second, ... parcel adds to a period's bill: for `most` of them, or for all that it can take.

    Under exact turnout they only rise. Under random turnout they always have, but that is not proven.
    """
    if settings.turnout == "random":
        return _random_increments(pool, settings, most)
    hires = np.arange(1, min(math.ceil(pool) - 1, most) + 1)
    rarity = np.log(pool / hires)  # Eq. 25, inverted: the wage is δ over this
    bills = np.maximum(settings.delta * hires / rarity, settings.min_wage * hires)
    if settings.max_wage is not None:
        bills = bills[settings.delta / rarity <= settings.max_wage * (1 + WAGE_TOLERANCE)]
    return np.diff(bills, prepend=0.0)


def _random_increments(pool: float, settings: Settings, most: int) -> Floats:
    """A parcel that finds a courier saves the backup cost less the wage, so the best wage maximises that saving."""
    from scipy.optimize.elementwise import find_root

    backup, delta, spread = settings.backup_cost or 0.0, settings.delta, settings.pool_spread
    limits = settings.min_wage, math.inf if settings.max_wage is None else settings.max_wage
    increments = np.full(most, backup)

    def turnout(wage: Any) -> Any:
        return pool * np.exp(-delta / np.maximum(wage, delta / 1e3))

    def pull(wage: Floats, parcels: Floats) -> Floats:
        """Positive where a higher wage saves more."""
        mean = np.maximum(turnout(wage), _NEGLIGIBLE)
        elasticity = mean * (1 - _at_least(parcels, mean, spread, 1)) / _hired(parcels, mean, spread)
        return (backup - wage) * elasticity - wage**2 / delta

    highest = 2 * backup / (1 + math.sqrt(1 + 4 * backup / delta))  # the best wage where all who come are wanted
    parcels = np.arange(1.0, _likely_most(float(turnout(np.clip(highest, *limits))), spread, most) + 1)
    found = find_root(pull, (0.0, highest), args=(parcels,), tolerances={"xrtol": 1e-8})
    wage = np.clip(np.where(found.success, found.x, highest), *limits)
    hired = _hired(parcels, turnout(wage), spread)
    increments[: len(parcels)] = np.diff(wage * hired + backup * np.maximum(parcels - hired, 0.0), prepend=0.0)
    return increments


def _likely_most(mean: float, spread: float, most: int) -> int:
    """A number of couriers that next to never comes. Any parcel beyond it goes to the backup service."""
    count = 4
    while count < most and _at_least(np.array(count), mean, spread, 1) > _NEGLIGIBLE:
        count += count // 2
    return min(count + 1, most)


def _hired(parcels: Floats, mean: Any, spread: float) -> Floats:
    """E[min(K, parcels)], where K accept."""
    fewer = np.where(parcels > 1, 1 - _at_least(np.maximum(parcels - 1, 1), mean, spread, 1), 0.0)
    return mean * fewer + parcels * _at_least(parcels, mean, spread, 0)


def _at_least(count: Any, mean: Any, spread: float, bias: int) -> Floats:
    """P(K ≥ count). With a bias of 1, each day counts in proportion to the size of its pools."""
    from scipy.special import betainc, gammainc

    if spread < _LEAST_SPREAD:
        return gammainc(count, mean)
    return betainc(count, spread**-2 + bias, mean / (mean + spread**-2))
