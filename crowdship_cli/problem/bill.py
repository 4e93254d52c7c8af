"""What a period's couriers cost, as the methods see it. The checker works the same out by a route of its own."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .instance import Floats
from .limits import WAGE_TOLERANCE
from .settings import Curve, Settings
from .supply import curve_shares, curve_wages

Counts = NDArray[np.intp]

_LEAST_SPREAD = 1e-7
"""Below this, a spread changes no bill in any digit that counts."""
_NEGLIGIBLE = 1e-14
_SETTLED = 1e-13
"""The share of a bill that a better wage may still save."""
_MOST_STEPS = 200
_KNOTS = 160
_LONG_TABLE = 400
_HALVINGS = 34
_ON_A_STEP = 1e-12
"""A wage that misses a multiple of the step by this share of itself is taken to be that multiple."""


def bill_increments(pool: float, settings: Settings, most: int) -> Floats:
    """What the first, second, ... parcel adds to a period's bill: for `most` of them, or for all that it can take.

    They may fall as well as rise, so a bill need not be convex. With the paper's formula and exact turnout, and no
    wage step, they only rise.
    """
    if settings.turnout == "random":
        return _random_increments(pool, settings, most)
    lowest, highest = wage_limits(settings)
    if settings.curve:
        hires = np.arange(1, min(math.ceil(pool), most) + 1)
        wages = curve_wages(settings.curve, hires / pool)
        bills = wages * hires
    else:
        hires = np.arange(1, min(math.ceil(pool) - 1, most) + 1)
        rarity = np.log(pool / hires)  # Eq. 25, inverted: the wage is δ over this
        wages, bills = settings.delta / rarity, settings.delta * hires / rarity
    if settings.wage_step:
        wages = _stepped(wages, settings.wage_step, up=True)
        bills = wages * hires
    affordable = np.isfinite(wages) & (wages <= highest * (1 + WAGE_TOLERANCE))
    return np.diff(np.maximum(bills, lowest * hires)[affordable], prepend=0.0)


def wage_limits(settings: Settings) -> tuple[float, float]:
    """The lowest and the highest wage that may be posted. With a wage step, both are multiples of it."""
    lowest, highest = settings.min_wage, math.inf if settings.max_wage is None else settings.max_wage
    step = settings.wage_step
    return float(_stepped(lowest, step, up=True)), float(_stepped(highest, step, up=False))


def _stepped(wages: Floats | float, step: float, up: bool) -> Floats:
    """The next multiple of the step, up or down. A step of 0 changes nothing."""
    if not step:
        return np.asarray(wages)
    steps = np.divide(wages, step)
    return step * (np.ceil(steps * (1 - _ON_A_STEP)) if up else np.floor(steps * (1 + _ON_A_STEP)))


def _random_increments(pool: float, settings: Settings, most: int) -> Floats:
    backup, delta, curve, limits = settings.backup_cost or 0.0, settings.delta, settings.curve, wage_limits(settings)
    increments = np.full(most, backup)
    # No best wage is above the ceiling. By the formula, that is the best wage where all who come are wanted.
    ceiling = backup if curve else 2 * backup / (1 + math.sqrt(1 + 4 * backup / delta))
    highest = float(np.clip(_stepped(ceiling, settings.wage_step, up=True), *limits))
    mean = float(_mean_turnout(pool, settings, np.array(highest)))
    if not most or mean <= _NEGLIGIBLE:
        return increments

    turnout = _Turnout(settings.pool_spread, most)
    parcels = np.arange(1, turnout.likely_most(mean) + 1)

    def bills_at(parcels: Counts, wages: Floats) -> Floats:
        stranded = turnout.shortfall(parcels, _mean_turnout(pool, settings, wages))[0]
        return wages * (parcels - stranded) + backup * stranded

    bills = bills_at(parcels, np.full(len(parcels), limits[0]))
    if highest > limits[0]:
        if curve:
            rows, wages = _best_on_curve(
                turnout, pool, curve, backup, parcels, (limits[0], highest), settings.wage_step
            )
        else:
            bills, rarities = _WageSearch(turnout, pool, delta, backup, ceiling).least_bills(parcels, *limits)
            rows, wages = parcels - 1, delta / rarities
        if curve or settings.wage_step:  # the best multiple of a step is next to a wage that is best nearby
            bills = np.full(len(parcels), np.inf)
            for up in (False, True):
                posted = np.clip(_stepped(wages, settings.wage_step, up), limits[0], highest)
                np.minimum.at(bills, rows, bills_at(parcels[rows], posted))
    increments[: len(parcels)] = np.diff(bills, prepend=0.0)
    return increments


def _mean_turnout(pool: float, settings: Settings, wages: Floats) -> Floats:
    """How many accept each wage on average. It is never quite 0, so that it has a logarithm."""
    with np.errstate(divide="ignore", over="ignore"):
        shares = curve_shares(settings.curve, wages) if settings.curve else np.exp(-settings.delta / wages)
    return np.maximum(pool * shares, 1e-100)


def _best_on_curve(
    turnout: "_Turnout",
    pool: float,
    curve: Curve,
    backup: float,
    parcels: Counts,
    limits: tuple[float, float],
    step: float,
) -> tuple[Counts, Floats]:
    """Wages among which each number of parcels has its best, as the index of that number and the wage.

    A wage saves (backup − wage) × the expected hires. That is concave on each straight piece of the curve, so bisection
    finds a piece's best. A piece is passed over if its lowest wage and highest share could not beat another wage.
    """
    ends = np.unique(np.clip([*limits, *(wage for wage, _ in curve)], *limits))
    means = np.maximum(pool * curve_shares(curve, ends), 1e-100)
    posted = np.clip(_stepped(ends, step, up=True), *limits)
    counts = parcels[:, None]
    hires = counts - turnout.shortfall(counts, means)[0]
    best = ((backup - posted) * hires).max(axis=1, keepdims=True, initial=0.0)  # some allowed wage saves this much
    sloping = (np.diff(means) > 0) & (curve_shares(curve, (ends[:-1] + ends[1:]) / 2) > 0)
    rows, pieces = np.nonzero(sloping & ((backup - ends[:-1]) * hires[:, 1:] > best))
    low, high, slope = ends[pieces], ends[pieces + 1], (np.diff(means) / np.diff(ends))[pieces]
    for _ in range(_HALVINGS):
        wage = (low + high) / 2
        mean = means[pieces] + slope * (wage - ends[pieces])
        stranded, fall, _bend = turnout.shortfall(parcels[rows], mean)
        rising = (backup - wage) * slope * fall / mean > parcels[rows] - stranded
        low, high = np.where(rising, wage, low), np.where(rising, high, wage)
    best_ends = ends[((backup - posted) * hires).argmax(axis=1)]
    every = np.arange(len(parcels))
    return np.r_[rows, every, every], np.r_[low, best_ends, np.full(len(parcels), limits[0])]


class _Turnout:
    """The number K who accept, against up to `most` parcels: Poisson, or with a spread negative binomial."""

    def __init__(self, spread: float, most: int) -> None:
        from scipy.special import gammaln

        self.most, self.variance = most, 0.0 if spread < _LEAST_SPREAD else spread**2
        counts = np.arange(1.0, most + 1)
        self._log_ways = np.log1p((spread**-2 - 1) / counts).cumsum() if self.variance else -gammaln(counts + 1)

    def likely_most(self, mean: float) -> int:
        """A number of couriers that next to never comes. Any parcel beyond it goes to the backup service."""
        counts = np.ceil(np.geomspace(1, self.most, 48))
        never = counts[self._fewer(counts, np.full(len(counts), mean)) > 1 - _NEGLIGIBLE]
        return min(int(never.min(initial=self.most)) + 1, self.most)

    def shortfall(self, parcels: Counts, mean: Floats) -> tuple[Floats, Floats, Floats]:
        """E[max(parcels − K, 0)]; by how much it falls as the mean's logarithm rises; and that fall's derivative."""
        variance, excess = self.variance, self.variance * mean
        if variance:
            powers = -parcels * np.log1p(1 / excess) - np.log1p(excess) / variance
        else:
            powers = parcels * np.log(mean) - mean
        just = parcels * np.exp(self._log_ways[parcels - 1] + powers)  # parcels · P(K = parcels)
        fewer = self._fewer(parcels, mean)
        fall = mean * fewer
        stranded = (parcels - mean) * fewer + just * (1 + variance * parcels)
        return np.clip(stranded, 0, parcels), fall, fall - mean * just * (1 + variance * parcels) / (1 + excess)

    def _fewer(self, counts: Counts | Floats, mean: Floats) -> Floats:
        """P(K < count), where each day counts in proportion to the size of its pools."""
        from scipy.special import betainc, gammaincc

        if not self.variance:
            return gammaincc(counts, mean)
        shape, excess = 1 / self.variance + 1, self.variance * mean
        slight = excess < 1e-3  # 1 / (1 + excess) would lose the digits of these
        chances = betainc(
            np.where(slight, counts, shape), np.where(slight, shape, counts), np.where(slight, excess, 1) / (1 + excess)
        )
        return np.where(slight, 1 - chances, chances)


@dataclass(frozen=True)
class _WageSearch:
    """Looks for the best rarity, δ / wage, for many numbers of parcels at once."""

    turnout: _Turnout
    pool: float
    delta: float
    backup: float
    ceiling: float
    """No best wage is higher."""

    def least_bills(self, parcels: Counts, lowest: float, highest: float) -> tuple[Floats, Floats]:
        """The bills and their rarities. Those are smooth, so a long table starts from a spline through a few."""
        start = np.log(self.pool / parcels)
        if len(parcels) > _LONG_TABLE:
            from scipy.interpolate import CubicSpline

            knots = np.unique((np.linspace(1, len(parcels) ** (1 / 3), _KNOTS) ** 3).round().astype(np.intp))
            _, best = self._descend(knots, start[knots - 1], 0.0, math.inf)
            start = CubicSpline(np.log(knots), best)(np.log(parcels))
        return self._descend(parcels, start, self.delta / highest, self.delta / lowest if lowest else math.inf)

    def _descend(self, parcels: Counts, start: Floats, least: float, greatest: float) -> tuple[Floats, Floats]:
        """Newton's method, which halves a bracket where it would leave it. Gives the bills and their rarities."""
        floor = self.delta / self.ceiling
        roof = max(2 * floor, math.log(self.pool * (1 + self.turnout.variance)) + 2)  # here a higher wage always pays
        low, high = np.full(len(parcels), floor), np.full(len(parcels), roof)
        bills, rarities = np.empty(len(parcels)), np.clip(np.clip(start, floor, roof), least, greatest)
        rows = np.arange(len(parcels))
        for _ in range(_MOST_STEPS):
            now = rarities[rows]
            bills[rows], pull, step = self._try(parcels[rows], now)
            low, high = np.where(pull > 0, low, now), np.where(pull > 0, now, high)
            aim = np.maximum(now + step, floor)
            aim = np.where((low <= aim) & (aim <= high), aim, (low + high) / 2)
            rarities[rows] = aim = np.clip(aim, least, greatest)
            unsettled = np.minimum(np.abs(pull), 1) * np.abs(aim - now) > _SETTLED * now
            rows, low, high = rows[unsettled], low[unsettled], high[unsettled]
            if not len(rows):
                break
        return bills, rarities

    def _try(self, parcels: Counts, rarity: Floats) -> tuple[Floats, Floats, Floats]:
        """The bills; the logarithm of what a higher wage would save over what it would cost; the step to its zero."""
        wage, mean = self.delta / rarity, self.pool * np.exp(-rarity)
        stranded, fall, bend = self.turnout.shortfall(parcels, mean)
        hired = np.clip(parcels - stranded, fall, mean)  # as it must lie, whatever the subtraction loses
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            pull = np.log(fall / hired * rarity * (self.backup / wage - 1))
            slope = fall / hired - bend / fall + (1 + self.backup / (self.backup - wage)) / rarity
            return wage * (parcels - stranded) + self.backup * stranded, pull, -pull / slope
