"""How many accept a wage: Poisson, or negative binomial where the days' pools differ."""

from collections.abc import Sequence

import numpy as np

from ..checker.timetable import Hiring
from ..checker.wages import expected_stranded
from ..problem.instance import Floats
from ..problem.settings import Settings
from ..problem.supply import curve_shares

_LEAST_SPREAD = 1e-9
_LARGEST_MEAN = 1e15
"""NumPy's Poisson draws end not far above this."""


def mean_turnout(pools: Floats, wages: Floats, delta: float) -> Floats:
    """How many accept on average, by the paper's formula."""
    with np.errstate(divide="ignore", over="ignore"):
        return pools * np.exp(-delta / wages)


def mean_turnout_under(settings: Settings, pools: Floats, wages: Floats, delta_factor: float = 1.0) -> Floats:
    """How many accept on average. The factor multiplies δ, or what is the same, the wages of a supply curve."""
    if settings.curve:
        return pools * curve_shares(settings.curve, wages / delta_factor)
    return mean_turnout(pools, wages, settings.delta * delta_factor)


def expected_hires(parcels: Floats, means: Floats, spread: float) -> Floats:
    """E[min(K, parcels)], where `means` are those of K."""
    pairs = zip(parcels.tolist(), means.tolist(), strict=True)
    return parcels - np.array([expected_stranded(int(count), mean, spread) for count, mean in pairs])


def offers(hirings: Sequence[Hiring]) -> tuple[Floats, Floats, Floats]:
    """The parcels, the wage and the pool of each hiring."""
    parcels, wages, pools = np.array([(h.couriers, h.wage, h.pool) for h in hirings], np.float64).reshape(-1, 3).T
    return parcels, wages, pools


def expected_bills(
    hirings: Sequence[Hiring], settings: Settings, delta_factor: float = 1.0, pool_factor: float = 1.0
) -> tuple[Floats, Floats]:
    """For each hiring, the expected bill at the wage that it posts, backup included, and the parcels stranded."""
    parcels, wages, pools = offers(hirings)
    means = mean_turnout_under(settings, pools * pool_factor, wages, delta_factor)
    hired = expected_hires(parcels, means, settings.pool_spread)
    return wages * hired + (settings.backup_cost or 0.0) * (parcels - hired), parcels - hired


def draw_turnout(rng: np.random.Generator, means: Floats, spread: float, days: int) -> Floats:
    """The couriers who accept, shaped (days, periods). One factor multiplies all of a day's pools."""
    factors = np.ones((days, 1)) if spread < _LEAST_SPREAD else rng.gamma(spread**-2, spread**2, (days, 1))
    return rng.poisson(np.minimum(factors * means, _LARGEST_MEAN)).astype(np.float64)
