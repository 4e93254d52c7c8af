"""Which figures an experiment gets."""

from dataclasses import replace

import pandas as pd

from ....experiments.analysis.levels import factors
from ....experiments.analysis.report import Report
from ....experiments.analysis.summary import as_expected, overpromised
from ....experiments.config.definition import Config
from .comparison import comparison_figure
from .convergence import convergence_figure
from .heat_map import heat_map_figure
from .labels import EXPECTED
from .profile import profile_figure
from .savings import savings_figure
from .sensitivity import indices_figure, scatter_figure
from .style import Chart, journal_style
from .sweep import MOST_PANELS, sweep_figure

OPTIONAL = ("savings", "convergence", "heat-map", "performance-profile", "scatter")
"""The figures that not every report has."""


def charts(report: Report) -> list[Chart]:
    """The main figure, and then the optional ones. Each caption says what its means leave out."""
    config, summary = report.inventory.config, as_expected(report.summary)
    with journal_style():
        if config.sample:
            by_cost, others = [indices_figure(report.sensitivity, config), scatter_figure(summary, config)], []
        else:
            optional = [heat_map_figure(summary, report.interactions, config), profile_figure(summary, config)]
            by_cost = [_main(summary, config), *filter(None, optional)]
            others = list(filter(None, [savings_figure(report.savings), convergence_figure(report)]))
    if overpromised(report.summary):
        by_cost = [replace(chart, caption=f"{chart.caption} {EXPECTED}") for chart in by_cost]
    found = [by_cost[0], *others, *by_cost[1:]]
    return [replace(chart, caption=f"{chart.caption} {report.unsolved}".strip()) for chart in found]


def _main(summary: pd.DataFrame, config: Config) -> Chart:
    """Cost against the first swept setting, or else the methods side by side."""
    sizes = ["customers"] if len(config.sweep.get("customers", ())) > 1 else []
    axes = factors(config) or (sizes if len(config.instances) <= MOST_PANELS else [])
    return sweep_figure(summary, config, axes[0]) if axes else comparison_figure(summary, sizes)
