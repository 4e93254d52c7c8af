"""An experiment's figure: the course of a sweep on a few instances, or methods side by side on many."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...experiments.analysis.report import Report
from ...experiments.config.definition import Config
from ...experiments.config.measures import PAPER
from ...problem.settings import PROBLEM_GROUPS, group_of
from .sentences import one_line, title

PNG_DPI = 140
_MOST_PANELS, _MOST_SERIES, _MOST_ROWS, _MOST_TICKS, _LONGEST_NAME = 5, 14, 80, 10, 70
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "osD^v"
_SWEEP_ROWS = (("mean", "ci", "Cost"), ("couriers", "couriers_ci", "Couriers"))
_BARS = "Bars are 95 % intervals over the seeds."


def draw(report: Report) -> tuple[Figure, str]:
    """The figure and its caption."""
    config = report.inventory.config
    figure = Figure(layout="constrained", dpi=PNG_DPI)
    swept = [name for name, values in config.sweep.items() if len(values) > 1]
    is_sweep = swept and len(config.instances) <= _MOST_PANELS
    caption, shown = (_sweep if is_sweep else _comparison)(figure, report.summary, config, swept)
    if shown < len(report.summary):
        caption += f" It has room for only {shown:,} of the {len(report.summary):,} rows of the table."
    incomplete = f"\n{report.inventory.headline()}" if report.inventory.to_do else ""
    figure.suptitle(_text(title(config)) + incomplete, x=0.01, ha="left", fontweight="bold")
    _finish(figure)
    return figure, caption


def rendered(figure: Figure, kind: str) -> bytes:
    """Without a date, so that the same runs give the same file."""
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=kind, dpi=PNG_DPI, metadata={"CreationDate": None} if kind == "pdf" else None)
    figure.set_layout_engine("none")  # it is laid out now, which is half the work of saving it again
    return content.getvalue()


def _sweep(figure: Figure, summary: pd.DataFrame, config: Config, swept: list[str]) -> tuple[str, int]:
    values = list(summary[swept[0]].unique())
    place = {value: number for number, value in enumerate(values)}
    step = -(-len(values) // _MOST_TICKS)
    ticks = [_text("∞" if value == "inf" else value or "unset") for value in values[::step]]
    slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if sum(map(len, ticks)) > 30 else {}
    figure.set_size_inches(max(3.4 * len(config.instances), 7.0), 6.2)
    grid = figure.subplots(2, len(config.instances), sharex=True, squeeze=False)
    shown = 0
    for panels, (instance, rows) in zip(grid.T, summary.groupby("instance", sort=False), strict=True):
        series = list(_series(rows, ["label", *swept[1:]]))
        for name, style, points in series:
            shown += len(points)
            x = points[swept[0]].map(place)
            for axes, (measure, interval, _) in zip(panels, _SWEEP_ROWS, strict=True):
                axes.errorbar(x, points[measure], points[interval].fillna(0), capsize=3, label=name, **style)
                if (paper := _paper(points, measure)) is not None:
                    style_of_paper = style if len(series) > 1 else {**style, "color": "#777777"}
                    axes.plot(x, paper, "--", mfc="white", lw=1, label=f"{name} in the paper", **style_of_paper)
        panels[0].set_title(_text(str(instance)))
        panels[1].set_xticks(range(0, len(values), step), ticks, **slant)
        panels[1].set(xlabel=swept[0], xlim=(-0.3, len(values) - 0.7))
    for axes, (*_, heading) in zip(grid[:, 0], _SWEEP_ROWS, strict=True):
        axes.set_ylabel(heading)
    return f"Mean cost and couriers at each value of {swept[0]}; the values are evenly spaced. {_BARS}", shown


def _comparison(figure: Figure, summary: pd.DataFrame, config: Config, swept: list[str]) -> tuple[str, int]:
    apart = [name for name in swept if group_of(name) in PROBLEM_GROUPS and len(config.methods) > 1]
    keys = ["label", *(name for name in swept if name not in apart)]
    instances = [entry.label for entry in config.instances[:_MOST_ROWS]]
    summary, measure = _relative(summary[summary.instance.isin(instances)], apart)
    panels = list(_series(summary, apart))[:_MOST_PANELS] if apart else [("", {}, summary)]
    series_count = min(len(summary.groupby(keys)), _MOST_SERIES)
    figure.set_size_inches(max(4.8 * len(panels), 7.5), 2.2 + len(instances) * (0.14 + 0.065 * series_count))
    grid = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    shown = 0
    for axes, (heading, _, rows) in zip(grid, panels, strict=True):
        for number, (name, style, points) in enumerate(_series(rows, keys)):
            shown += len(points)
            y = points.instance.map(instances.index) + 0.7 * ((number + 0.5) / series_count - 0.5)
            x, error = points["mean"] * points.scale - points.zero, (points.ci * points.scale).fillna(0)
            axes.errorbar(x, y, xerr=error, ls="", label=name, **style)
            if (paper := _paper(points, "mean")) is not None:
                axes.plot(
                    paper * points.scale - points.zero, y, ls="", mfc="none", label=f"{name} in the paper", **style
                )
        _stripe(axes, instances)
        axes.set(title=heading, xlabel=measure)
    return f"{measure}, on each instance. {_BARS}", shown


def _relative(summary: pd.DataFrame, apart: list[str]) -> tuple[pd.DataFrame, str]:
    """With the `scale` and `zero` that turn a cost into what is drawn, and the name of that."""
    groups = summary.groupby(["instance", *apart])
    if (summary.reference > 0).all():
        return summary.assign(scale=100 / summary.reference, zero=100), "Mean cost above the reference, in %"
    lowest = groups["mean"].transform("min")
    if groups.size().max() > 1 and not (lowest == 0).any():
        return summary.assign(scale=100 / lowest, zero=100), "Mean cost above the lowest mean, in %"
    return summary.assign(scale=1.0, zero=0), "Mean cost"


def _series(rows: pd.DataFrame, keys: list[str]) -> Iterator[tuple[str, dict[str, Any], pd.DataFrame]]:
    for number, (values, points) in zip(range(_MOST_SERIES), rows.groupby(keys, sort=False), strict=False):
        parts = (
            value if key == "label" else f"{key} {value or 'unset'}" for key, value in zip(keys, values, strict=True)
        )
        style = {"color": _COLOURS[number % len(_COLOURS)], "marker": _MARKERS[number % len(_MARKERS)], "ms": 4.5}
        yield _text(", ".join(parts)), style, points


def _paper(points: pd.DataFrame, measure: str) -> pd.Series | None:
    return points[PAPER + measure] if PAPER + measure in points and points[PAPER + measure].notna().any() else None


def _stripe(axes: Axes, instances: list[str]) -> None:
    axes.set_yticks(np.arange(len(instances)), list(map(_text, instances)))
    axes.set_ylim(len(instances) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    for row in range(0, len(instances), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f2f4f7", lw=0, zorder=0)


def _finish(figure: Figure) -> None:
    handles: dict[str, Any] = {}
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="x" if axes.patches else "y", color="#e1e5ea", lw=0.6)
        axes.set_axisbelow(True)
        drawn: list[Any] = [*axes.containers, *axes.lines]
        for handle in drawn:
            if not (name := str(handle.get_label())).startswith(("_child", "_nolegend", "None")):
                handles.setdefault(name, handle)
    if len(handles) > 1:
        columns = max(int(figure.get_figwidth() / (0.8 + 0.08 * max(map(len, handles)))), 1)
        figure.legend(handles.values(), handles, loc="outside lower center", ncols=columns, frameon=False)


def _text(text: str) -> str:
    """Users' text, which must not be taken for a formula."""
    text = one_line(text)
    return (text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…").replace("$", r"\$")
