"""The cost over a grid of two settings."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ....experiments.analysis.inference import unsolved
from ....experiments.analysis.levels import ascending, varied
from ....experiments.config.definition import Config
from .labels import MONEY, axis_name, tick
from .style import Chart, panel_grid, room_note, split

_MOST_PANELS, _MOST_TICKS = 15, 8
_CHARACTERS_AN_INCH = 17


def heat_map_figure(summary: pd.DataFrame, interactions: pd.DataFrame, config: Config) -> Chart | None:
    """A panel for each instance and method. Of more than two settings, it takes the two that interact the most."""
    if interactions.empty or summary["mean"].isna().all():
        return None
    shares = interactions.groupby(["setting", "other"], sort=False).interaction_share_pct.mean()
    across, up = shares.fillna(0).idxmax()
    xs, ys = (ascending(name, summary[name]) for name in (across, up))
    panels = split(summary, ["instance", *["label"] * (len(config.methods) > 1)], _MOST_PANELS)
    columns = 2 if len(xs) > 3 or len(panels) == 4 else 3
    figure, grid = panel_grid(len(panels), min(1.0 + 0.3 * len(ys), 3.2), columns)
    for number, (axes, panel) in enumerate(zip(grid, panels, strict=True)):
        cells = panel.rows.assign(unsolved=unsolved(panel.rows)).groupby([up, across])
        whole = cells["mean"].mean().where(cells["mean"].count() == cells.size())
        costs, lacking = (own.unstack().loc[ys, xs].to_numpy(float) for own in (whole, cells.unsolved.sum()))
        mesh = axes.pcolormesh(np.ma.masked_invalid(costs), cmap="viridis_r", edgecolors="white", linewidth=0.5)
        inches = figure.get_figwidth() / min(len(panels), columns) - 0.5
        if not _annotate(axes, costs, lacking, inches):
            figure.colorbar(mesh, ax=axes, label=f"Cost ({MONEY})")
        for axis, name, levels in ((axes.xaxis, across, xs), (axes.yaxis, up, ys)):
            step = -(-len(levels) // _MOST_TICKS)
            axis.set_ticks(np.arange(len(levels))[::step] + 0.5, [tick(name, level) for level in levels[::step]])
        axes.set(title=panel.name, xlabel=axis_name(across, "", 14 * inches))
        axes.set_ylabel(axis_name(up, "", 0) if number % columns == 0 else "")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    others = [name for name in varied(config) if name not in (across, up)]
    caption = f"Mean cost at each combination of {across} and {up}"
    caption += f", which interact the most, averaged over {', '.join(others)}." if others else "."
    caption += " Darker is dearer, on each panel's own scale. The values are evenly spaced, and not to scale."
    caption += " A star or a cross marks runs without a plan." if unsolved(summary).any() else ""
    return Chart("heat-map", figure, caption + room_note(sum(len(panel.rows) for panel in panels), len(summary)))


def _annotate(axes: Axes, costs: np.ndarray, lacking: np.ndarray, inches: float) -> bool:
    """Write each cell's cost into it, if there is room, and mark those with unsolved runs. Returns whether there is."""
    known = costs[np.isfinite(costs)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    decimals = 0 if high >= 1000 else 1 if high >= 10 else 2
    fits = costs.shape[1] * (len(f"{high:.{decimals}f}") + 1.5) <= _CHARACTERS_AN_INCH * inches and len(costs) <= 12
    for (row, column), cost in np.ndenumerate(costs):
        text = "×" * bool(lacking[row, column])
        if np.isfinite(cost):
            text = f"{cost:.{decimals}f}" * fits + "*" * bool(text)
        colour = "white" if cost > low + 0.45 * (high - low) else "black"
        axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", fontsize=7, color=colour)
    return bool(fits or not len(known))
