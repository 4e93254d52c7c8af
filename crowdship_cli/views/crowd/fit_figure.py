"""One page that shows a fit: the curve over the observed shares, and the pools through the day."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...crowd.fit import Fit
from ...crowd.turnout import expected_hires, mean_turnout
from ...files.hiring.log import HiringLog
from ...problem.instance import Floats
from ..common.drawing import clock_ticks, grid
from ..common.wording import counted, money, plain
from .style import ACCENT, GREY, legend, page, show_money, show_percent

_MOST_GROUPS = 12


def fit_figure(fit: Fit) -> Figure:
    title = f"{plain(fit.log.source[-60:])}: δ {money(fit.delta)} and a pool spread of {fit.pool_spread:.2f}"
    figure = page(f"{title}, from {counted(fit.log.days, 'day')}", height=4.8)
    left, right = figure.subplots(1, 2)
    _draw_curve(left, fit)
    _draw_pools(right, fit)
    return figure


def _draw_curve(axes: Axes, fit: Fit) -> None:
    """Draw the fitted share that accepts each wage, and the share hired, which is all that a full period reveals."""
    log = _measured_rows(fit)
    pools = np.array([pool.pool for pool in fit.pools])[np.searchsorted([pool.time for pool in fit.pools], log.time)]
    group = _wage_groups(log.wage)
    wages = np.bincount(group, log.wage) / np.bincount(group)
    people = np.maximum(np.bincount(group, pools), 1e-9)

    scale = np.linspace(0.9 * log.wage.min(), 1.05 * log.wage.max(), 200)
    axes.plot(scale, np.exp(-fit.delta / scale), color=ACCENT, label="would accept, by the fit: exp(−δ/wage)")
    if log.full.any():
        wanted = np.minimum(log.wanted, 10 * log.hired.max() + 100)  # more would all but never be taken
        hired = expected_hires(wanted, mean_turnout(pools, log.wage, fit.delta), fit.pool_spread)
        label = "hired, by the fit: fewer, since hiring stops when a period is full"
        axes.plot(wages, np.bincount(group, hired) / people, color="black", ls="--", lw=1, marker="_", label=label)
    axes.plot(wages, np.bincount(group, log.hired) / people, "o", color="black", ms=4.5, label="hired, in the log")
    axes.set(title="Turnout", xlabel="Wage", ylabel="Share of the pool")
    axes.set_ylim(0, 1.2 * axes.get_ylim()[1])
    show_percent(axes)
    show_money(axes)
    axes.legend(loc="upper left")
    grid(axes)


def _measured_rows(fit: Fit) -> HiringLog:
    """The log without the times whose pool is only a lower limit, since a share of such a pool would be too high."""
    log = fit.log
    rows = np.isin(log.time, [pool.time for pool in fit.pools if pool.high is not None])
    columns = {name: getattr(log, name)[rows] for name in ("day", "time", "wage", "wanted", "hired")}
    return replace(log, **columns) if rows.any() else log


def _wage_groups(wages: Floats) -> np.ndarray:
    """Each row's group: one for each distinct wage, or quantile bins where there are many wages."""
    if len(np.unique(wages)) > _MOST_GROUPS:
        wages = np.digitize(wages, np.quantile(wages, np.linspace(0, 1, _MOST_GROUPS + 1)[1:-1])).astype(np.float64)
    return np.unique(wages, return_inverse=True)[1]


def _draw_pools(axes: Axes, fit: Fit) -> None:
    middle = fit.period_length / 2
    if measured := [pool for pool in fit.pools if pool.high is not None]:
        times = [pool.time + middle for pool in measured]
        lows, highs = [pool.low for pool in measured], [pool.high or 0.0 for pool in measured]
        axes.vlines(times, lows, highs, color=GREY, lw=float(np.clip(120 / len(times), 1, 5)), label="95% interval")
        size = float(np.clip(300 / len(times), 2, 4.5))
        axes.plot(times, [pool.pool for pool in measured], "o", color=ACCENT, ms=size, clip_on=False, label="pool")
    if limits := [(pool.time + middle, pool.pool) for pool in fit.pools if pool.high is None]:
        axes.plot(*zip(*limits, strict=True), "^", color="black", ms=5, label="at least")
    start, end = fit.pools[0].time, fit.pools[-1].time + fit.period_length
    top = min(axes.get_ylim()[1], 3 * max(pool.pool for pool in fit.pools)) or 1
    axes.set(title="Pools", xlabel="Time of day", ylabel="Potential couriers", xlim=(start, end), ylim=(0, top))
    clock_ticks(axes, end - start)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=(1, 2, 5, 10)))
    legend(axes)
    grid(axes)
