"""Cost against a swept setting: a column of panels for each instance, or for many instances their mean."""

from dataclasses import replace
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ....experiments.analysis.inference import half_interval, unsolved
from ....experiments.analysis.overview import comparable
from ....experiments.config.definition import Config
from ....experiments.config.measures import MEASURES
from ...common.wording import counted
from .labels import MONEY, verbatim
from .scale import Scale, scale_for
from .style import (
    GREY,
    PAGE_INCHES,
    Chart,
    Series,
    add_legend,
    bar_lengths,
    mark_unsolved,
    new_figure,
    published,
    room_note,
    split,
)

MOST_PANELS = 5
_COST = f"Cost ({MONEY})"
_COUNTS = {"unserved": "unserved orders", "stranded": "stranded parcels"}


def sweep_figure(summary: pd.DataFrame, config: Config, setting: str) -> Chart:
    keys = ["label", *(name for name, values in config.sweep.items() if name != setting and len(values) > 1)]
    scale = scale_for(setting, summary[setting])
    common = summary[comparable(summary, config, summary["mean"] > 0)]
    if len(config.instances) > MOST_PANELS and len(common):
        return _across_instances(summary, common, scale, keys)
    return _by_instance(summary, scale, keys)


def _by_instance(summary: pd.DataFrame, scale: Scale, keys: list[str]) -> Chart:
    instances, measures = summary.instance.unique()[:MOST_PANELS], _measures(summary)
    width = max(2.4 * len(instances), 4.8)
    figure = new_figure(width, 0.9 + 1.9 * len(measures))
    grid = figure.subplots(len(measures), len(instances), sharex=True, squeeze=False)
    shown = 0
    for panels, instance in zip(grid.T, instances, strict=True):
        every = split(summary[summary.instance == instance], keys)
        for series in every:
            rows = series.rows.set_index(scale.setting).reindex(list(scale.places))
            shown += len(series.rows)
            x = _places(scale, series, len(every))
            for axes, measure in zip(panels, measures, strict=True):
                bars = bar_lengths(rows[measure], rows["ci" if measure == "mean" else f"{measure}_ci"])
                _line(axes, scale, series, x, rows[measure], bars)
                if (paper := published(rows, measure)) is not None:
                    look = series.paper_marks | ({"mfc": None, "alpha": 0.35} if len(every) > 1 else {"color": GREY})
                    axes.plot(x, paper, ms=6, zorder=1.8, **look)
                    axes.plot(x[scale.joined], paper[scale.joined], "--", lw=0.7, color=look["color"], zorder=1.7)
            mark_unsolved(panels[0], series, x[unsolved(rows) > 0], on_top=True)
        panels[0].set_title(verbatim(instance, longest=round(11 * width / len(instances))))
        scale.mark(panels[-1], width / len(instances) - 0.6)
    for row, measure in zip(grid, measures, strict=True):
        row[0].set_ylabel(_COST if measure == "mean" else f"{MEASURES[measure][0]} (number)")
        for axes in row:
            _grid(axes, whole=measure not in ("mean", "stranded"))
    add_legend(figure)
    caption = f"{_subject(measures)} at each value of {scale.setting}."
    caption += " Bars are 95 % intervals over the seeds, cut at zero."
    if "stranded" in measures and summary.stranded_ci.isna().all() and summary.ci.notna().any():
        caption += " Stranded parcels are drawn without them."
    return Chart("figure", figure, caption + room_note(shown, len(summary)))


def _across_instances(summary: pd.DataFrame, common: pd.DataFrame, scale: Scale, keys: list[str]) -> Chart:
    """The mean change over instances. They differ far more than a setting moves them, so each starts from zero."""
    measures, planned = _measures(common), summary.instance.nunique()
    whole = split(summary, keys)
    every = [replace(series, rows=series.rows[series.rows.index.isin(common.index)]) for series in whole]
    ordered = pd.concat(
        series.rows.sort_values(scale.setting, key=lambda own: own.map(scale.places)) for series in every
    )
    first = ordered.groupby(["instance", *(key for key in keys if key == "customers")])[measures].transform("first")
    changes = (ordered[measures] - first).assign(mean=100 * (ordered["mean"] / first["mean"] - 1))
    width = max(2.6 * len(measures), PAGE_INCHES)
    figure = new_figure(width, 3.5)
    for axes, measure in zip(figure.subplots(1, len(measures)), measures, strict=True):
        for series in (series for series in every if len(series.rows)):
            table = series.rows.assign(y=changes[measure]).pivot(index=scale.setting, columns="instance", values="y")
            table, x = table.reindex(list(scale.places)), _places(scale, series, len(every))
            if len(every) == 1:
                axes.plot(x[scale.joined], table.loc[scale.joined], color="#c3c9d2", lw=0.6, zorder=1)
                axes.plot(x, table, ".", color="#c3c9d2", zorder=1)[0].set_label("one instance")
            halves = half_interval(table.std(axis=1), table.count(axis=1)).fillna(0)
            _line(axes, scale, series, x, table.mean(axis=1), halves)
        name = "cost (%)" if measure == "mean" else f"{MEASURES[measure][0].lower()} (number)"
        axes.set_ylabel(f"Change in {name}")
        scale.mark(axes, width / len(measures) - 0.6)
        _grid(axes, whole=False)
    for series in whole:
        lacking = series.rows[scale.setting][unsolved(series.rows) > 0].unique()
        mark_unsolved(figure.axes[0], series, _places(scale, series, len(whole))[lacking], on_top=True)
    add_legend(figure)
    start, used = ordered.iloc[0], common.instance.nunique()
    origin = [f"{key} {start[key] or 'unset'}" for key in (scale.setting, *keys[1:]) if key != "customers"]
    origin = (origin or [f"customers {start.customers}"]) + [start.label] * (common.label.nunique() > 1)
    instances = counted(used, "instance") + (f" of {planned:,}, which have a plan throughout" if used < planned else "")
    caption = f"{_subject(measures)} at each value of {scale.setting}, as the change from {', '.join(origin)}."
    caption += f" Means over {instances}, with 95 % intervals over the instances."
    if len(ordered) < len(common):
        caption += f" It has room for only {len(every)} series."
    return Chart("figure", figure, caption)


def _measures(summary: pd.DataFrame) -> list[str]:
    """The cost, and the counts that say most about it."""
    counts = ["couriers" if summary.couriers.any() or not summary.trucks.any() else "trucks"]
    return ["mean", *counts, *(name for name in ("unserved", "stranded") if summary[name].any())]


def _subject(measures: list[str]) -> str:
    *first, last = ["Mean cost", *(_COUNTS.get(name, name) for name in measures[1:])]
    return f"{', '.join(first)} and {last}"


def _places(scale: Scale, series: Series, count: int) -> pd.Series:
    """Where a series' points lie. Only on an axis of names do series stand side by side, since no value is misread."""
    shift = 0 if scale.is_numeric else (series.number - (count - 1) / 2) * min(0.05, 0.6 * scale.step / count)
    return pd.Series(scale.places) + shift


def _line(axes: Axes, scale: Scale, series: Series, x: pd.Series, y: pd.Series, bars: Any) -> None:
    axes.plot(x[scale.joined], y[scale.joined], ls=series.dashes, color=series.marks["color"])
    axes.errorbar(x, y, bars, ls="", capsize=2, elinewidth=0.9, label=series.name, **series.nested_marks)


def _grid(axes: Axes, whole: bool) -> None:
    """Add grid lines. A count's axis spans at least one, so that it has whole numbers to show, and none below zero."""
    axes.grid(axis="y")
    if whole:
        low, high = axes.get_ylim()
        if high - low < 2:
            low, high = low - 1, high + 1
        axes.set_ylim(max(low, -0.04 * high), high)
        axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
