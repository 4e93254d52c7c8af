"""Methods side by side, with a stripe for each instance."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ....experiments.analysis.inference import unsolved
from .labels import MONEY, verbatim
from .style import PAGE_INCHES, Chart, add_legend, bar_lengths, mark_unsolved, new_figure, published, room_note, split
from .sweep import MOST_PANELS

_MOST_ROWS = 80


def comparison_figure(summary: pd.DataFrame, apart: list[str]) -> Chart:
    """Each method's mean cost on each instance, with a panel for each combination of the settings `apart`."""
    instances = list(summary.instance.unique()[:_MOST_ROWS])
    relative, measure, unit = _relative(summary[summary.instance.isin(instances)], apart)
    panels = split(relative, apart, MOST_PANELS)
    count = len(split(relative, ["label"]))
    height = 1.5 + 0.07 * count + len(instances) * (0.1 + 0.065 * count)
    figure = new_figure(max(2.9 * len(panels), PAGE_INCHES), height)
    shown = 0
    for axes, panel in zip(figure.subplots(1, len(panels), sharey=True, squeeze=False)[0], panels, strict=True):
        for series in split(panel.rows, ["label"]):
            rows = series.rows
            shown += len(rows)
            y = rows.instance.map(instances.index) + 0.8 * ((series.number + 0.5) / count - 0.5)
            x = rows["mean"] * rows.scale - rows.zero
            bars = bar_lengths(x, rows.ci * rows.scale, -rows.zero)
            axes.errorbar(x, y, xerr=bars, ls="", elinewidth=0.9, label=series.name, **series.marks)
            mark_unsolved(axes, series, y[unsolved(rows) > 0], on_top=False)
            if (paper := published(rows, "mean")) is not None:
                axes.plot(paper * rows.scale - rows.zero, y, ms=5, **series.paper_marks)
        stripe(axes, [verbatim(name, longest=30) for name in instances])
        axes.set(title=panel.name, xlabel=f"{measure} ({unit})")
    add_legend(figure)
    caption = f"{measure}, on each instance. Bars are 95 % intervals over the seeds."
    return Chart("figure", figure, caption + room_note(shown, len(summary)))


def _relative(summary: pd.DataFrame, apart: list[str]) -> tuple[pd.DataFrame, str, str]:
    """The summary with a `scale` and `zero` that turn a cost into what is drawn, and the name and unit of that."""
    groups = summary.groupby(["instance", *apart])
    if (summary.reference > 0).all():
        return summary.assign(scale=100 / summary.reference, zero=100), "Mean cost above the reference", "%"
    lowest = groups["mean"].transform("min")
    if groups.size().max() > 1 and not (lowest == 0).any():
        return summary.assign(scale=100 / lowest, zero=100), "Mean cost above the lowest mean", "%"
    return summary.assign(scale=1.0, zero=0), "Mean cost", MONEY


def stripe(axes: Axes, names: list[str]) -> None:
    axes.set_yticks(np.arange(len(names)), names)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")
    for row in range(0, len(names), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f2f4f7", lw=0, zorder=0)
