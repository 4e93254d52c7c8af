"""Which figures an experiment gets."""

from ....experiments.analysis.order import studied
from ....experiments.analysis.report import Report
from .comparison import comparison_figure
from .convergence import convergence_figure
from .style import Drawing, journal_style
from .sweep import MOST_PANELS, sweep_figure


def drawings(report: Report) -> list[Drawing]:
    """The course of the first swept setting, or else the methods side by side; then perhaps cost against time."""
    config = report.inventory.config
    sizes = ["customers"] if len(config.sweep.get("customers", ())) > 1 else []
    axes = studied(config) or (sizes if len(config.instances) <= MOST_PANELS else [])
    with journal_style():
        main = sweep_figure(report.summary, config, axes[0]) if axes else comparison_figure(report.summary, sizes)
        return list(filter(None, [main, convergence_figure(report)]))
