"""How likely a log is under random turnout, with the slope and curvature that Newton's method and intervals need.

In a row, K is Poisson with mean exp(level[time] − δ·covariate + u), and exp(u) is the day's gamma-distributed factor.
A full row says only that K ≥ hired. The parameters are the levels, then δ, then the logarithm of the spread.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from ..files.hiring.log import Indices
from ..problem.instance import Floats

DELTA, SPREAD = -2, -1
"""The places of δ and of the spread's logarithm among the parameters."""

_STEPS = np.linspace(-4.5, 4.5, 25)
_NODES, _LOG_WIDTHS = 1.5 * np.sinh(_STEPS / 1.5), np.log(np.cosh(_STEPS / 1.5) * (_STEPS[1] - _STEPS[0]))
"""The trapezoid rule, stretched towards the tails, in standard deviations about the likeliest u of a day."""
_HIGHEST_LOG_MEAN = 100.0
_TINY = 1e-280


@dataclass(frozen=True, eq=False)
class Sample:
    """Rows of a log, with days and times numbered from 0 and none skipped."""

    day: Indices
    time: Indices
    covariate: Floats
    """1 / wage, shifted and scaled."""
    hired: Floats
    full: NDArray[np.bool_]

    @property
    def days(self) -> int:
        return int(self.day.max()) + 1

    @property
    def times(self) -> int:
        return int(self.time.max()) + 1


class Evaluation(NamedTuple):
    value: float
    """The logarithm of the likelihood."""
    scores: Floats
    """(days, parameters): each day's part of its gradient."""
    hessian: Floats
    shifts: Floats
    """(days, nodes): values of u."""
    weights: Floats
    """(days, nodes): how likely each is, given the day's rows."""


def row_terms(log_mean: Floats, hired: Floats, full: NDArray[np.bool_]) -> tuple[Floats, Floats, Floats]:
    """Each row's log-likelihood, and its first two derivatives by `log_mean`. All are (rows, nodes)."""
    log_mean = np.minimum(log_mean, _HIGHEST_LOG_MEAN)
    mean, count = np.exp(log_mean), hired[:, None]
    value = count * log_mean - mean - special.gammaln(count + 1)
    slope, curvature = count - mean, -mean

    exactly, mean = value[full], mean[full]
    count = np.broadcast_to(count[full], mean.shape)
    tail = special.gammainc(count, mean)  # P(K ≥ count)
    at_least, lost = np.log(np.maximum(tail, _TINY)), tail < _TINY
    at_least[lost] = exactly[lost] + np.log(special.hyp1f1(1, count[lost] + 1, mean[lost]))
    hazard = count * np.exp(exactly - at_least)
    value[full], slope[full], curvature[full] = at_least, hazard, hazard * (count - mean - hazard)
    return value, slope, curvature


def day_terms(sample: Sample, parameters: Floats, shifts: Floats) -> list[Floats]:
    """`row_terms`, summed over each day, whose u is `shifts`. All are (days,)."""
    terms = row_terms((_log_means(sample, parameters) + shifts[sample.day])[:, None], sample.hired, sample.full)
    return [np.bincount(sample.day, term[:, 0]).astype(np.float64) for term in terms]


def evaluate(sample: Sample, parameters: Floats) -> Evaluation:
    """The likelihood, with the days' factors integrated out. A spread's logarithm of −∞ means that there are none."""
    days, times = sample.days, sample.times
    shifts, prior, prior_slope, prior_curvature = _factors(sample, parameters)
    log_means = _log_means(sample, parameters)[:, None] + shifts[sample.day]
    value, slope, curvature = row_terms(log_means, sample.hired, sample.full)

    rows = np.arange(len(sample.day))
    by_day = sparse.csr_array((np.ones(len(rows)), (sample.day, rows)))
    joint = by_day @ value + prior
    totals = special.logsumexp(joint, axis=1)
    weights = np.exp(joint - totals[:, None])

    gradients = np.zeros((days, shifts.shape[1], times + 2))
    gradients[sample.day, :, sample.time] = slope  # a day has each time once
    gradients[..., DELTA] = by_day @ (-sample.covariate[:, None] * slope)
    gradients[..., SPREAD] = prior_slope
    scores = np.einsum("dn,dnp->dp", weights, gradients)

    # Louis's identity: the mean of the curvatures, plus the covariance of the gradients.
    design = sparse.hstack([sparse.csr_array((np.ones(len(rows)), (rows, sample.time))), -sample.covariate[:, None]])
    deviations = ((gradients - scores[:, None]) * np.sqrt(weights)[..., None]).reshape(-1, times + 2)
    hessian = deviations.T @ deviations
    hessian[:SPREAD, :SPREAD] += (
        design.T @ design.multiply((weights[sample.day] * curvature).sum(1)[:, None])
    ).toarray()
    hessian[SPREAD, SPREAD] += (weights * prior_curvature).sum()
    return Evaluation(float(totals.sum()), scores, hessian, shifts, weights)


def _log_means(sample: Sample, parameters: Floats) -> Floats:
    return parameters[sample.time] - parameters[DELTA] * sample.covariate


def _factors(sample: Sample, parameters: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Values of u for each day; the logarithm of their weights; and its two derivatives by the last parameter."""
    if parameters[SPREAD] == -np.inf:
        nothing = np.zeros((sample.days, 1))
        return nothing, nothing, nothing, nothing
    shape = float(np.exp(-2 * parameters[SPREAD]))
    modes, deviations = _likeliest_shifts(sample, parameters, shape)
    shifts = np.minimum(modes[:, None] + deviations[:, None] * _NODES, _HIGHEST_LOG_MEAN)
    fall = shifts - np.expm1(shifts)
    density = shape * (np.log(shape) - 1 + fall) - special.gammaln(shape)
    by_shape = np.log(shape) - special.digamma(shape) + fall
    curvature = 4 * shape * (by_shape + 1 - shape * special.polygamma(1, shape))
    return shifts, density + np.log(deviations)[:, None] + _LOG_WIDTHS, -2 * shape * by_shape, curvature


def _likeliest_shifts(sample: Sample, parameters: Floats, shape: float) -> tuple[Floats, Floats]:
    """Each day's likeliest u, and its standard deviation. The density is log-concave, so Newton's method finds it."""
    shifts = np.zeros(sample.days)
    for _ in range(50):
        _, slope, curvature = day_terms(sample, parameters, shifts)
        sharpness = shape * np.exp(shifts) - np.minimum(curvature, 0)
        step = (slope - shape * np.expm1(shifts)) / sharpness
        shifts += np.clip(step, -1, 1)
        if np.max(step**2 * sharpness) < 1e-4:
            break
    return shifts, sharpness**-0.5
