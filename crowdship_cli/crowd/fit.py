"""δ, the pools and their spread from a hiring log, by maximum likelihood."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from ..files.hiring.log import HiringLog
from ..problem.errors import InputError
from ..problem.instance import Floats, clock
from ..problem.limits import MAX_MAGNITUDE
from .estimate import CONFIDENCE, Estimate, NoMaximumError, NoSpreadError, estimate
from .likelihood import DELTA, Sample, row_terms

FEW_DAYS = 10
MOST_TIMES = 1440
_REMEDY = "--delta D fixes δ and fits the pools alone"
_LOG_LARGEST_POOL = float(np.log(MAX_MAGNITUDE))


@dataclass(frozen=True)
class Pool:
    """The potential couriers at one time of day."""

    time: float
    """Minutes after midnight."""
    pool: float
    low: float
    high: float | None
    """With `low`, the 95 % interval. None where the time always filled: `pool` is then only its lower limit."""
    days: int
    full: int
    """The number of those days on which every parcel was taken."""


@dataclass(frozen=True, kw_only=True)
class Fit:
    """The fitted crowd, with 95 % intervals. That of a value which was given, and not fitted, holds it alone."""

    delta: float
    delta_ci: tuple[float, float]
    pool_spread: float
    pool_spread_ci: tuple[float, float]
    period_length: float
    pools: tuple[Pool, ...]
    fixed: tuple[Literal["delta", "pool_spread"], ...]
    notices: tuple[str, ...]
    log: HiringLog = field(repr=False, compare=False)


def fit_log(log: HiringLog, delta: float | None = None, pool_spread: float | None = None) -> Fit:
    """Fit whatever is not given. Raises `InputError` where the log cannot identify it."""
    times, time = np.unique(log.time, return_inverse=True)
    if len(times) > MOST_TIMES:
        raise InputError(f"{log.source}: has {len(times):,} times of day, and the limit is {MOST_TIMES:,}")
    # A time that always filled is likeliest with an endless pool, and one that never hired with none, whatever δ is.
    informative = ((np.bincount(time, ~log.full) > 0) & (np.bincount(time, log.hired) > 0))[time]
    if delta is None:
        _require_varied_wages(log, informative)
    one_day = len(np.unique(log.day[informative])) < 2
    spread = 0.0 if pool_spread is None and one_day else pool_spread

    curve = _fit_curve(log, informative, delta, spread) if informative.any() else _Curve(delta or 0.0, 0.0, {}, None)
    if spread is None and curve.estimate:
        spread, spread_ci = curve.estimate.spread, curve.estimate.spread_interval()
    else:
        spread_ci = (spread or 0.0, spread or 0.0)

    pools = []
    for number, moment in enumerate(times.tolist()):
        rows = time == number
        pool, low, high = curve.pools.get(moment) or _limits(log, rows, informative, curve)
        pools.append(Pool(moment, pool, low, high, int(rows.sum()), int(log.full[rows].sum())))
    given: dict[Literal["delta", "pool_spread"], float | None] = {"delta": delta, "pool_spread": pool_spread}
    return Fit(
        delta=curve.delta,
        delta_ci=(max(curve.delta - curve.margin, 0.0), curve.delta + curve.margin),
        pool_spread=spread or 0.0,
        pool_spread_ci=spread_ci,
        period_length=log.period_length,
        pools=tuple(pools),
        fixed=tuple(name for name, value in given.items() if value is not None),
        notices=(*log.notices, *_notices(log, curve, pools, no_spread=one_day and pool_spread is None)),
        log=log,
    )


@dataclass(frozen=True)
class _Curve:
    """The estimates from the informative times of day, which neither always filled nor never hired."""

    delta: float
    margin: float
    pools: dict[float, tuple[float, float, float]]
    """For each time, the pool and its interval."""
    estimate: Estimate | None


def _require_varied_wages(log: HiringLog, informative: NDArray[np.bool_]) -> None:
    def varied(rows: NDArray[np.bool_] | slice) -> bool:
        offers = np.unique(np.column_stack([log.time[rows], log.wage[rows]]), axis=0)
        return len(offers) > len(np.unique(log.time[rows]))

    if varied(informative):
        return
    if np.ptp(log.wage) == 0:
        cause = f"there is one wage only, {log.wage[0]:g}"
    elif not varied(slice(None)):
        cause = "the wage never varied within a time of day"
    elif log.full.all() or not log.hired.any():
        cause = "every period filled" if log.full.all() else "nobody was ever hired"
    else:
        cause = "the wage varied only at times of day that always filled or never hired"
    raise InputError(f"{log.source}: {log.span}: {cause}, so δ cannot be told from the pools; {_REMEDY}")


def _fit_curve(log: HiringLog, rows: NDArray[np.bool_], delta: float | None, spread: float | None) -> _Curve:
    """Fit these rows. 1 / wage is centred within each time of day and scaled, so that the currency does not matter."""
    where = f"{log.source}: {log.span}"
    times, time = np.unique(log.time[rows], return_inverse=True)
    centres = np.bincount(time, 1 / log.wage[rows]) / np.bincount(time)
    covariate = 1 / log.wage[rows] - centres[time]
    scale = 1 / delta if delta else float(covariate.std())
    day = np.unique(log.day[rows], return_inverse=True)[1]
    too_little = InputError(
        f"{where}: the wages are too low for a δ of {delta:g}: only an endless pool would have given such hires"
        if delta
        else f"{where}: the log is too short, or its wages vary too little, to tell δ from the pools; {_REMEDY}"
    )
    try:
        found = estimate(Sample(day, time, covariate / scale, log.hired[rows], log.full[rows]), delta and 1.0, spread)
    except NoMaximumError:
        raise too_little from None
    except NoSpreadError:
        raise InputError(
            f"{where}: the days are too few, or differ too much, to fit their spread; --pool-spread S fixes it"
        ) from None

    combinations = np.eye(len(times) + 1, len(times) + 2)  # each pool's logarithm, and then δ
    combinations[:, DELTA] = np.append(centres, 1) / scale
    *log_pools, fitted = (combinations[:, :-1] @ found.parameters[:-1]).tolist()
    *margins, margin = found.margins(combinations).tolist()
    if fitted <= 1e-6 / scale:
        raise InputError(
            f"{where}: hiring fell, or did not rise, as the wage rose, so no δ fits. That happens by chance in a short "
            f"log, and where the wage is raised because few are coming; a few days of randomly varied wages cure it. "
            f"{_REMEDY}"
        )
    if max(log_pools) > _LOG_LARGEST_POOL or margin * scale > 100:
        raise too_little
    ranges = np.exp(np.minimum(np.array(log_pools)[:, None] + np.outer(margins, [0, -1, 1]), _LOG_LARGEST_POOL))
    return _Curve(delta or fitted, margin, dict(zip(times.tolist(), map(tuple, ranges.tolist()), strict=True)), found)


def _limits(
    log: HiringLog, rows: NDArray[np.bool_], informative: NDArray[np.bool_], curve: _Curve
) -> tuple[float, float, float | None]:
    """For a time that always filled or never hired: the pool at which that record has a chance of 5 %."""
    shifts, weights = _day_factors(log, rows, informative, curve.estimate)
    log_shares = shifts - curve.delta / log.wage[rows, None]
    log_weights = np.log(weights, out=np.full_like(weights, -np.inf), where=weights > 0)

    def surprise(log_pool: float) -> float:
        value, _, _ = row_terms(log_pool + log_shares, log.hired[rows], log.full[rows])
        return float(special.logsumexp(value + log_weights, axis=1).sum() - np.log(1 - CONFIDENCE))

    ends = -_LOG_LARGEST_POOL, _LOG_LARGEST_POOL
    limit = float(np.exp(optimize.brentq(surprise, *ends))) if surprise(ends[0]) * surprise(ends[1]) < 0 else None
    if not log.hired[rows].any():
        return 0.0, 0.0, limit or MAX_MAGNITUDE
    if limit is None:
        raise InputError(f"{log.source}: {log.span}: the wages are too low for a δ of {curve.delta:g} to fill a period")
    return limit, limit, None


def _day_factors(
    log: HiringLog, rows: NDArray[np.bool_], informative: NDArray[np.bool_], found: Estimate | None
) -> tuple[Floats, Floats]:
    """For each of these rows, what the other times tell of its day's factor. Where they are silent, it is 1."""
    if not found:
        return np.zeros((rows.sum(), 1)), np.ones((rows.sum(), 1))
    days = np.unique(log.day[informative])
    day = np.minimum(np.searchsorted(days, log.day[rows]), len(days) - 1)
    return found.evaluation.shifts[day] * (days[day] == log.day[rows])[:, None], found.evaluation.weights[day]


def _notices(log: HiringLog, curve: _Curve, pools: list[Pool], no_spread: bool) -> list[str]:
    notices = []
    if filled := [clock(pool.time) for pool in pools if pool.high is None]:
        notices.append(
            f"Hiring always filled at {', '.join(filled)}, so the pool there is only a lower limit. "
            "A lower wage on some days would measure it."
        )
    if empty := [clock(pool.time) for pool in pools if pool.pool == 0]:
        notices.append(f"Nobody was ever hired at {', '.join(empty)}, so the pool there is taken as 0.")
    if curve.margin > curve.delta / 2:
        notices.append("δ is very uncertain, and the pools with it. More days, or more varied wages, would settle it.")
    if no_spread:
        notices.append("The log cannot show how days differ, so the spread is taken as 0; --pool-spread sets it.")
    elif log.days < FEW_DAYS:
        notices.append(f"The log has only {log.days} days, so the spread and the intervals are rough.")
    return notices
