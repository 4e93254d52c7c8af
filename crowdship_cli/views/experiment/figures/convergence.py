"""Best cost against time, where methods or their settings are compared."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, SymmetricalLogLocator

from ....experiments.analysis.levels import varied
from ....experiments.analysis.report import Report
from ....experiments.analysis.runs import History, history_of
from ....experiments.analysis.savings import problems_of
from ....problem.settings import PROBLEM_SETTINGS
from ...common.wording import counted
from .style import PAGE_INCHES, Chart, Series, add_legend, new_figure, split

_MOST_PANELS, _COLUMNS = 6, 3
_TIMES = 200
_SHORTEST_SECONDS = 1e-3
_LINEAR_PCT, _WIDE_PCT = 1, 10
"""An axis that reaches beyond the second is logarithmic from the first on."""


class _Run(NamedTuple):
    weight: float
    lowest: float
    """The cheapest plan that any run found for its instance."""
    history: History
    """The best cost over time, which ends with the run's last second and its final cost."""


def convergence_figure(report: Report) -> Chart | None:
    config, summary = report.inventory.config, report.summary
    swept = varied(config)
    apart = [name for name in swept if name in PROBLEM_SETTINGS]
    keys = ["label"] * (len(config.methods) > 1) + [name for name in swept if name not in apart]
    timed = summary[(summary.best > 0) & summary.seconds.notna()]
    problems = problems_of(config)
    rivals = len(swept) > len(apart) or any(problems.count(problem) > 1 for problem in problems)
    if not rivals or timed.empty:
        return None
    timed = timed.assign(lowest=timed.groupby(["instance", *apart]).best.transform("min"))
    every, panels = split(summary, keys), split(timed, apart, _MOST_PANELS)
    columns = min(len(panels), 2 if len(panels) == 4 else _COLUMNS)
    lines = -(-len(panels) // columns)
    figure = new_figure(PAGE_INCHES if columns > 1 else 5.4, 1.2 + 2.3 * lines + 0.05 * len(every))
    curves = set()
    for number, panel in enumerate(panels):
        axes = figure.add_subplot(lines, columns, number + 1)
        entered = panel.rows.groupby("instance").instance.transform("size") == len(panel.rows.groupby(keys))
        common = panel.rows[entered]
        for series in every:
            if len(rows := common[common.index.isin(series.rows.index)]):
                curves.add(_draw(axes, series, _runs(report, rows)))
        instances = counted(common.instance.nunique(), "instance")
        axes.set_title(f"{panel.name}\n({instances})" if panel.name else instances)
        _label(axes, leftmost=number % columns == 0)
    add_legend(figure)
    caption = "Cost above the cheapest plan found for each instance, as a mean over the seeds, and over the instances "
    caption += "on which every method has a plan."
    if True in curves:
        caption += " A line is the best cost so far, from when all its runs have a plan until the last one ends."
    if False in curves:
        caption += " A lone mark is the final cost at the mean time, where the runs' course was not kept."
    if any(axes.get_yscale() == "symlog" for axes in figure.axes):
        caption += f" An axis that passes {_WIDE_PCT} % is logarithmic from {_LINEAR_PCT} % on."
    if len(panels) < len(split(timed, apart, _MOST_PANELS + 1)) or sum(len(own.rows) for own in every) < len(summary):
        caption += f" It has room for only {_MOST_PANELS} panels and {len(every)} series."
    return Chart("convergence", figure, caption) if curves else None


def _runs(report: Report, rows: pd.DataFrame) -> list[_Run]:
    """The rows' runs that have a plan, weighted so that each instance counts alike."""
    runs = []
    for number, count, lowest in zip(rows.index, rows.n, rows.lowest, strict=True):
        for run in report.inventory.cells[number].runs:
            if (record := report.inventory.records.get(run.id)) and record.outcome.cost is not None:
                history = history_of(record)
                end = max(record.outcome.seconds or 0, history[-1][0] if history else _SHORTEST_SECONDS)
                runs.append(_Run(1 / count / len(rows), lowest, [*history, (end, record.outcome.cost)]))
    return runs


def _draw(axes: Axes, series: Series, runs: list[_Run]) -> bool:
    """Draw a series, and say whether it has a history. Marks are hollow and of unlike sizes, so equal ones show."""
    has_history = all(len(run.history) > 1 for run in runs)
    end = max(run.history[-1][0] for run in runs)
    times = np.geomspace(max(run.history[0][0] for run in runs), end, _TIMES) if has_history else np.array([end])
    times[-1] = end
    excess = np.zeros(len(times))
    for weight, lowest, history in runs:
        seconds, costs = np.array(history).T
        excess += weight * 100 * (costs[np.maximum(np.searchsorted(seconds, times, side="right") - 1, 0)] / lowest - 1)
    if not has_history:
        times[0] = sum(run.weight * run.history[-1][0] for run in runs)
    look = {**series.marks, "ls": series.dashes if has_history else "", "mfc": "none", "ms": 5 + series.number % 3}
    axes.plot(times, np.maximum(excess, 0), drawstyle="steps-post", markevery=[-1], label=series.name, **look)
    return has_history


def _label(axes: Axes, leftmost: bool) -> None:
    plain = FuncFormatter(lambda value, _: f"{value:g}")
    axes.set(xscale="log", xlabel="Time (s)", ylabel="Cost above the cheapest (%)" if leftmost else "")
    axes.margins(x=0.06)
    early, late = axes.get_xlim()
    if late < 10 * early:
        axes.set_xlim(early / 3, late * 3)
    axes.xaxis.set_major_locator(LogLocator(subs=(1,) if late > 100 * early else (1, 3)))
    axes.xaxis.set_major_formatter(plain)
    axes.xaxis.set_minor_formatter(NullFormatter())
    highest = max(axes.dataLim.y1, 0.1)
    if highest > _WIDE_PCT:
        axes.set_yscale("symlog", linthresh=_LINEAR_PCT, linscale=0.4)
        axes.yaxis.set_major_locator(SymmetricalLogLocator(base=10, linthresh=_LINEAR_PCT, subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter(plain)
        axes.set_ylim(-0.2 * _LINEAR_PCT, 1.3 * highest)
    else:
        axes.set_ylim(-0.04 * highest, 1.08 * highest)
    axes.grid()
