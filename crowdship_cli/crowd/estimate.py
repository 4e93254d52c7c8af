"""The parameters under which a log is likeliest, and how sure they are."""

import functools
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from ..problem.instance import Floats
from .likelihood import DELTA, SPREAD, Evaluation, Sample, day_terms, evaluate

CONFIDENCE = 0.95
LEAST_SPREAD = 0.005
"""A smaller spread counts as none."""
MOST_SPREAD = 10.0
"""The largest value that the setting `pool_spread` takes."""
_SETTLED = 1e-3
"""The most by which the log-likelihood may still be able to rise."""


class NoMaximumError(Exception):
    """The likelihood keeps rising as some parameter runs off."""


class NoSpreadError(Exception):
    """The likelihood keeps rising with the spread, as where every day either filled or hired nobody."""


@dataclass(frozen=True, eq=False)
class Estimate:
    sample: Sample
    parameters: Floats
    free: NDArray[np.bool_]
    """Which parameters were fitted."""
    evaluation: Evaluation

    @property
    def spread(self) -> float:
        return float(np.exp(self.parameters[SPREAD]))

    def margins(self, combinations: Floats) -> Floats:
        """Half the width of the interval of each row's linear combination of the parameters.

        The variance is the larger of the model's own and the robust one, which sums the scores by day. The second
        holds where the model is wrong, and the first where there are too few days for the second.
        """
        days = self.sample.days
        combinations = combinations[:, self.free]
        influence = np.linalg.solve(-self.evaluation.hessian[np.ix_(self.free, self.free)], combinations.T)
        own = np.einsum("cp,pc->c", combinations, influence)
        robust = ((self.evaluation.scores[:, self.free] @ influence) ** 2).sum(axis=0) * days / max(days - 1, 1)
        return _quantile(days) * np.sqrt(np.maximum(own, robust))

    def spread_interval(self) -> tuple[float, float]:
        """The spread's interval. Days differ by it and by chance; the log of the two variances' sum is near normal."""
        days, variance = self.sample.days, self.spread**2
        _, _, curvature = day_terms(self.sample, self.parameters, np.zeros(days))
        by_chance = 1 / max(-curvature.mean(), 1e-9)
        total = variance + by_chance
        margin = _quantile(days) * np.sqrt(2 / (days - 1))
        if self.free[SPREAD]:
            margin = max(margin, 2 * variance * self.margins(np.eye(len(self.free))[[SPREAD]])[0] / total)
        low, high = np.sqrt(np.maximum(total * np.exp([-margin, min(margin, 50)]) - by_chance, 0))
        return float(low), min(float(high), MOST_SPREAD)


def estimate(sample: Sample, delta: float | None, spread: float | None) -> Estimate:
    """Fit the levels, and δ and the spread unless they are given."""
    start = np.zeros(sample.times + 2)
    start[DELTA], start[SPREAD] = delta or 0.0, -np.inf
    exposure = np.bincount(sample.time, np.exp(np.clip(-start[DELTA] * sample.covariate, -100, 100)))
    start[:DELTA] = np.log(np.bincount(sample.time, sample.hired) / exposure)
    free = np.array([*[True] * sample.times, delta is None, False])
    steady = _maximise(sample, start, free)

    guess = _guess_spread(steady) if spread is None else spread
    if guess < LEAST_SPREAD:
        return steady
    start = np.append(steady.parameters[:SPREAD], np.log(guess))
    if spread is not None:
        return _maximise(sample, start, free)
    with suppress(NoMaximumError):
        if (found := _maximise(sample, start, np.append(free[:SPREAD], True))).spread <= MOST_SPREAD:
            return found
    raise NoSpreadError


def _guess_spread(steady: Estimate) -> float:
    """A starting value for the spread: one Newton step from 0, or 0 if the likelihood falls from there."""
    _, slope, curvature = day_terms(steady.sample, steady.parameters, np.zeros(steady.sample.days))
    variance = (slope**2 + curvature - slope).sum() / max((curvature**2).sum(), 1e-9)
    return float(np.sqrt(np.clip(variance, 0, 1)))


def _maximise(sample: Sample, start: Floats, free: NDArray[np.bool_]) -> Estimate:
    def filled(values: Floats | tuple[float, ...]) -> Floats:
        parameters = start.copy()
        parameters[free] = values
        return parameters

    @functools.lru_cache(maxsize=2)
    def at(values: tuple[float, ...]) -> Evaluation:
        return evaluate(sample, filled(values))

    def gradient(values: Floats) -> Floats:
        return -at(tuple(values)).scores.sum(axis=0)[free]

    def hessian(values: Floats) -> Floats:
        return -at(tuple(values)).hessian[np.ix_(free, free)]

    options = {"gtol": 1e-4, "maxiter": 100, "max_trust_radius": 4.0}
    best = optimize.minimize(
        lambda values: -at(tuple(values)).value,
        start[free],
        jac=gradient,
        hess=hessian,
        method="trust-exact",
        options=options,
    ).x
    curvatures, axes = np.linalg.eigh(hessian(best))
    if curvatures[0] <= 0 or ((gradient(best) @ axes) ** 2 / curvatures).sum() / 2 > _SETTLED * sample.days:
        raise NoMaximumError
    return Estimate(sample, filled(best), free, at(tuple(best)))


def _quantile(days: int) -> float:
    """Student's quantile, with days as the independent units. For a single day it is the normal one."""
    return float(special.stdtrit(days - 1 or np.inf, (1 + CONFIDENCE) / 2))
