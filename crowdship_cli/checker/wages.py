"""The wage to post in a period, and its bill. Under random turnout, by summing over how many may come."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..problem.settings import Settings

_GRID = 64


class Posting(NamedTuple):
    wage: float
    """Infinite where no wage attracts enough couriers."""
    bill: float
    stranded: float


def posting(parcels: int, pool: float, settings: Settings) -> Posting:
    if settings.turnout == "random":
        assert settings.backup_cost is not None
        limits = settings.min_wage, math.inf if settings.max_wage is None else settings.max_wage
        return _cheapest(parcels, pool, settings.delta, settings.pool_spread, settings.backup_cost, *limits)
    wage = max(settings.delta / math.log(pool / parcels), settings.min_wage) if pool / parcels > 1 else math.inf
    return Posting(wage, parcels * wage, 0.0)


def expected_stranded(parcels: int, mean: float, spread: float) -> float:
    """How many parcels find no courier, on average. The turnout is Poisson, or with a spread negative binomial."""
    if mean <= 0:
        return float(parcels)
    come, excess = np.arange(parcels), spread**2 * mean
    nobody = -mean * (math.log1p(excess) / excess if excess else 1.0)
    one_more = math.log(mean) + np.log((1 + spread**2 * come[:-1]) / come[1:]) - math.log1p(excess)
    chances = np.exp(nobody + np.append(0.0, one_more.cumsum()))
    return min(float((parcels - come) @ chances), parcels)


@lru_cache(maxsize=4096)
def _cheapest(
    parcels: int, pool: float, delta: float, spread: float, backup: float, lowest: float, highest: float
) -> Posting:
    """The best of a grid of wages, refined between its neighbours. No wage above the backup cost can pay."""
    from scipy.optimize import minimize_scalar

    def at(wage: float) -> Posting:
        stranded = expected_stranded(parcels, pool * math.exp(-delta / wage) if wage > 0 else 0.0, spread)
        return Posting(wage, wage * (parcels - stranded) + backup * stranded, stranded)

    highest = min(highest, backup)
    if highest <= lowest:
        return at(lowest)
    nobody_comes = min(delta / 800, highest / 2)
    wages = [lowest, *np.geomspace(max(lowest, nobody_comes), highest, _GRID)[1:].tolist()]
    best = min(range(_GRID), key=lambda index: at(wages[index]).bill)
    bounds = wages[max(best - 1, 0)], wages[min(best + 1, _GRID - 1)]
    refined = minimize_scalar(lambda wage: at(wage).bill, bounds=bounds, options={"xatol": 1e-10 * bounds[1]})
    return min(at(wages[best]), at(float(refined.x)), key=lambda posting: posting.bill)
