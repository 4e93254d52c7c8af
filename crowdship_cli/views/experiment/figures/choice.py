"""Which figures an experiment gets."""

from dataclasses import replace

from ....experiments.analysis.levels import factors
from ....experiments.analysis.report import Report
from ....experiments.analysis.summary import as_expected, overpromised
from .comparison import comparison_figure
from .convergence import convergence_figure
from .labels import EXPECTED
from .savings import savings_figure
from .style import Chart, journal_style
from .sweep import MOST_PANELS, sweep_figure

OPTIONAL = ("savings", "convergence")
"""The figures that not every report has."""


def charts(report: Report) -> list[Chart]:
    """Cost against the first swept setting, or else the methods side by side; then the optional figures."""
    config, summary = report.inventory.config, as_expected(report.summary)
    sizes = ["customers"] if len(config.sweep.get("customers", ())) > 1 else []
    axes = factors(config) or (sizes if len(config.instances) <= MOST_PANELS else [])
    with journal_style():
        main = sweep_figure(summary, config, axes[0]) if axes else comparison_figure(summary, sizes)
        if overpromised(report.summary):
            main = replace(main, caption=f"{main.caption} {EXPECTED}")
        found = filter(None, [main, savings_figure(report.savings), convergence_figure(report)])
    return [replace(chart, caption=f"{chart.caption} {report.unsolved}".strip()) for chart in found]
