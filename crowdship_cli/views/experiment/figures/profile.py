"""The performance profile of Dolan and Moré (2002), for three methods or more."""

import numpy as np
import pandas as pd

from ....experiments.analysis.inference import TIE, unsolved
from ....experiments.analysis.levels import varied
from ....experiments.analysis.savings import problems_of
from ....experiments.config.definition import Config
from .style import MOST_SERIES, Chart, add_legend, panel_grid, room_note, split

_MOST_PANELS = 6


def profile_figure(summary: pd.DataFrame, config: Config) -> Chart | None:
    """A panel for each combination of swept values, over the instances on which every method has a run that ended."""
    ended, problem = summary.n + unsolved(summary), [summary[key] for key in ("instance", *varied(config))]
    lowest = summary["mean"].groupby(problem).transform("min")
    ratio = (summary["mean"] / lowest).where(summary["mean"] - lowest > TIE * lowest, 1.0).where(summary.n > 0)
    rows = summary.assign(ratio=ratio, solved=summary.n / ended)[(ended > 0).groupby(problem).transform("all")]
    if len(config.methods) < 3 or not rows.n.any():
        return None
    panels = split(rows, varied(config), _MOST_PANELS)
    figure, grid = panel_grid(len(panels), 2.5, 2 if len(panels) == 4 else 3, sharey=True)
    for axes, panel in zip(grid, panels, strict=True):
        ratios = panel.rows.ratio[np.isfinite(panel.rows.ratio)]
        reach = max(1.08 * (ratios.max() - 1), 0.001) if (ratios > 1).any() else 0.01
        for series in split(panel.rows, ["label"]):
            steps = series.rows[np.isfinite(series.rows.ratio)].groupby("ratio").solved.sum().cumsum() / len(
                series.rows
            )
            x = [1.0, *steps.index[steps.index > 1], 1 + reach]
            y = [steps.get(1.0, 0.0), *steps[steps.index > 1], steps.max() if len(steps) else 0.0]
            look = {**series.nested_marks, "ls": series.dashes, "markevery": [0, -1], "clip_on": False}
            axes.plot(x, y, drawstyle="steps-post", label=series.name, **look)
        axes.set(title=panel.name, xlabel="Ratio τ to the lowest mean cost", xlim=(1, 1 + reach), ylim=(-0.02, 1.02))
        axes.set_ylabel("Share of instances within τ" if axes.get_subplotspec().is_first_col() else "")
        axes.locator_params(axis="x", nbins=4)
        axes.grid()
    add_legend(figure)
    caption = (
        "Performance profile: the share of the instances on which a method's mean cost is within a factor τ of the "
        "lowest. Higher is better. An instance counts by the share of its runs that have a plan, so a curve that ends "
        "below 1 has lost the rest."
    )
    problems = problems_of(config)
    caption += " The methods solve different problems." if problems.count(problems[0]) < len(problems) else ""
    shown = sum(min(panel.rows.label.nunique(), MOST_SERIES) * panel.rows.instance.nunique() for panel in panels)
    caption += " Instances on which a method has no run yet are left out." if len(rows) < len(summary) else ""
    return Chart("performance-profile", figure, caption + room_note(shown, len(rows)))
