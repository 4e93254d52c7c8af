"""The figures of a sampled design: Sobol's indices, and the cost against each setting."""

import numpy as np
import pandas as pd
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ....experiments.analysis.inference import unsolved
from ....experiments.config.definition import Config
from .labels import MONEY, axis_name, short_name, verbatim
from .style import GREY, PAGE_INCHES, Chart, add_legend, mark_unsolved, new_figure, panel_grid, room_note, split

_MOST_PANELS, _MOST_INSTANCES, _MOST_ACROSS = 15, 5, 4
_BARS = (("total", "Total index", "#0072b2", -0.19), ("first", "First-order index", "#9ecae8", 0.19))


def indices_figure(sensitivity: pd.DataFrame, config: Config) -> Chart:
    """A panel for each instance and method. The settings are in the same order in each: by their mean total index."""
    order = sensitivity.groupby("setting", sort=False).total_index.mean().sort_values(ascending=False, kind="stable")
    panels = split(sensitivity, ["instance", *["label"] * (len(config.methods) > 1)], _MOST_PANELS)
    figure, grid = panel_grid(len(panels), 0.65 + 0.3 * len(order), sharex=True, sharey=True)
    places = np.arange(len(order))
    for axes, panel in zip(grid, panels, strict=True):
        rows = panel.rows.set_index("setting").reindex(order.index)
        for name, label, colour, shift in _BARS:
            index, bars = (rows[f"{name}_{part}"].fillna(0) for part in ("index", "ci"))
            axes.barh(places + shift, index, 0.38, color=colour, label=label)
            axes.errorbar(index, places + shift, xerr=bars, ls="", color="black", elinewidth=0.8)
        if (floor := rows.noise_floor.iloc[0]) >= 0:
            axes.axvline(floor, color="#d55e00", ls="--", lw=0.9, label="Noise floor")
        if not rows.points.any():
            axes.text(0.5, 0.5, "too few plans", transform=axes.transAxes, ha="center", color=GREY)
        axes.set_yticks(places, [short_name(name) for name in order.index])
        axes.set(title=panel.name, ylim=(len(order) - 0.5, -0.5))
        axes.tick_params(axis="y", length=0)
        axes.tick_params(labelbottom=True)
        axes.grid(axis="x")
    grid[0].set_xlim(max(min(grid[0].get_xlim()[0], -0.02), -0.25), min(max(grid[0].get_xlim()[1], 1), 1.5))
    for axes in grid[-3:]:
        axes.set_xlabel("Share of the cost's variance")
    add_legend(figure)
    caption = (
        "Sobol's indices: the share of the variance of the mean cost that each setting explains alone (first-order), "
        "and with its interactions (total). Lines are 95 % bootstrap intervals, cut at −0.25 and 1.5."
    )
    caption += " A total index up to the noise floor may be the search's noise." * bool(sensitivity.noise_floor.count())
    return Chart("figure", figure, caption + room_note(len(panels) * len(order), len(sensitivity)))


def scatter_figure(summary: pd.DataFrame, config: Config) -> Chart:
    """Which way each setting moves the cost, which the indices do not say."""
    assert config.sample
    instances = summary.instance.unique()[:_MOST_INSTANCES]
    lines = -(-len(config.sweep) // _MOST_ACROSS)
    across = -(-len(config.sweep) // lines)
    figure = new_figure(PAGE_INCHES if across > 1 else 4.0, 0.5 + 1.75 * lines * len(instances))
    for number, instance in enumerate(instances):
        for place, setting in enumerate(config.sweep):
            axes = figure.add_subplot(lines * len(instances), across, number * lines * across + place + 1)
            for series in split(summary[summary.instance == instance], ["label"]):
                x, look = series.rows[setting].astype(float), {"ms": 1.8, "alpha": 0.5, "mew": 0, **series.marks}
                axes.plot(x, series.rows["mean"], ls="", label=series.name, **look)
                mark_unsolved(axes, series, x[unsolved(series.rows) > 0], on_top=True)
            marks = config.sample.marks.get(setting, ())
            if "log" in marks:
                axes.set_xscale("log")
                axes.set_xticks(np.geomspace(config.sweep[setting][0], config.sweep[setting][1], 3))
                axes.minorticks_off()
                axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{float(f'{value:.3g}'):g}"))
            else:
                axes.xaxis.set_major_locator(MaxNLocator(4, integer="whole" in marks))
            axes.set_xlabel(axis_name(setting, "log scale" * ("log" in marks), 85 / across))
            axes.tick_params(labelleft=place % across == 0)
            axes.set_ylabel(f"{verbatim(instance, longest=22)}\nCost ({MONEY})" if place % across == 0 else "")
            axes.grid(axis="y")
    add_legend(figure)
    caption = "The mean cost at each sampled point, against each setting in turn, while the others vary too."
    return Chart("scatter", figure, caption + room_note(summary.instance.isin(instances).sum(), len(summary)))
