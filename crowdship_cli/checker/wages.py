"""The wage to post in a period, and its bill. Under random turnout, by summing over how many may come."""

import math
from bisect import bisect_right
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..problem.settings import Curve, Settings

_GRID = 64
_ROUNDING = 1e-12
"""The share by which a number may fall short, and still count as reaching a step or a number of couriers."""


class Posting(NamedTuple):
    wage: float
    """Infinite where no wage attracts enough couriers."""
    bill: float
    stranded: float


def posting(parcels: int, pool: float, settings: Settings) -> Posting:
    if settings.turnout == "random":
        return _cheapest(parcels, pool, _Market.of(settings))
    if settings.curve:
        needed = _least_wage(settings.curve, parcels, pool)
    else:
        needed = settings.delta / math.log(pool / parcels) if pool / parcels > 1 else math.inf
    wage = _neighbours(max(needed, settings.min_wage), settings.wage_step)[1]
    return Posting(wage, parcels * wage, 0.0)


def _least_wage(curve: Curve, couriers: int, pool: float) -> float:
    """The first wage along a supply curve at which so many of a pool come."""
    for (low, fewer), (high, more) in pairwise([(curve[0][0], 0.0), *curve]):
        if pool * more >= couriers * (1 - _ROUNDING):
            return min(low + (high - low) * (couriers / pool - fewer) / (more - fewer), high)
    return math.inf


def _neighbours(wage: float, step: float) -> tuple[float, float]:
    """The multiples of the step next below and above a wage. Both are the wage if it is one, or if the step is 0."""
    if not step or (steps := wage / step) == math.inf:
        return wage, wage
    below, above = math.floor(steps * (1 + _ROUNDING)), math.ceil(steps * (1 - _ROUNDING))
    return float(below * Decimal(str(step))), float(above * Decimal(str(step)))  # so that 3 steps of 0.1 are 0.3


def expected_stranded(parcels: int, mean: float, spread: float) -> float:
    """How many parcels find no courier, on average. The turnout is Poisson, or with a spread negative binomial."""
    if mean <= 0:
        return float(parcels)
    come, excess = np.arange(parcels), spread**2 * mean
    nobody = -mean * (math.log1p(excess) / excess if excess else 1.0)
    one_more = math.log(mean) + np.log((1 + spread**2 * come[:-1]) / come[1:]) - math.log1p(excess)
    chances = np.exp(nobody + np.append(0.0, one_more.cumsum()))
    return min(float((parcels - come) @ chances), parcels)


class _Market(NamedTuple):
    """The settings on which the best wage under random turnout depends."""

    delta: float
    curve: Curve | None
    spread: float
    backup: float
    lowest: float
    highest: float
    step: float

    @classmethod
    def of(cls, settings: Settings) -> "_Market":
        assert settings.backup_cost is not None
        step, highest = settings.wage_step, math.inf if settings.max_wage is None else settings.max_wage
        limits = _neighbours(settings.min_wage, step)[1], _neighbours(highest, step)[0]
        return cls(settings.delta, settings.curve, settings.pool_spread, settings.backup_cost, *limits, step)

    def share(self, wage: float) -> float:
        if not self.curve:
            return math.exp(-self.delta / wage) if wage > 0 else 0.0
        row = bisect_right(self.curve, (wage, math.inf))
        if row == 0 or row == len(self.curve):
            return self.curve[-1][1] if row else 0.0
        (low, fewer), (high, more) = self.curve[row - 1 : row + 1]
        return fewer + (more - fewer) * (wage - low) / (high - low)


@lru_cache(maxsize=4096)
def _cheapest(parcels: int, pool: float, market: _Market) -> Posting:
    """The best of a grid of wages, refined between them. No wage above the backup cost can pay.

    By the formula the bill has one dip, next to the grid's best. On a curve, it may dip between any two rows.
    """
    from scipy.optimize import minimize_scalar

    def at(wage: float) -> Posting:
        stranded = expected_stranded(parcels, pool * market.share(wage), market.spread)
        return Posting(wage, wage * (parcels - stranded) + market.backup * stranded, stranded)

    def posted_near(*wages: float) -> list[Posting]:
        return [at(min(max(own, lowest), market.highest)) for wage in wages for own in _neighbours(wage, market.step)]

    lowest, highest = market.lowest, min(market.highest, market.backup)
    if highest <= lowest:
        return at(lowest)
    if market.curve:
        wages = [lowest, *(wage for wage, _ in market.curve if lowest < wage < highest), highest]
        found = posted_near(*wages)
        to_beat = min(posting.bill for posting in found)
        spans = [
            (low, high)
            for low, high in pairwise(wages)
            if market.backup * parcels - (market.backup - low) * (parcels - at(high).stranded) < to_beat
        ]
    else:
        nobody_comes = min(market.delta / 800, highest / 2)
        wages = [lowest, *np.geomspace(max(lowest, nobody_comes), highest, _GRID)[1:].tolist()]
        best = min(range(_GRID), key=lambda index: at(wages[index]).bill)
        found, spans = posted_near(wages[best]), [(wages[max(best - 1, 0)], wages[min(best + 1, _GRID - 1)])]
    for span in spans:
        refined = minimize_scalar(lambda wage: at(wage).bill, bounds=span, options={"xatol": 1e-10 * span[1]})
        found += posted_near(float(refined.x))
    return min(found, key=lambda posting: posting.bill)
