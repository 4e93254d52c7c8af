"""What the two pictures of the crowd share."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..common.colours import PALE

ACCENT, WARNING, GREY = "#0072B2", "#D55E00", "#BBBBBB"


def page(title: str, height: float) -> Figure:
    figure = Figure(figsize=(12, height), layout="constrained")
    figure.suptitle(title, x=0.005, ha="left", fontsize=13, fontweight="bold")
    return figure


def legend(axes: Axes) -> None:
    """On the line of the title, where it hides nothing."""
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0)


def grid(axes: Axes) -> None:
    axes.grid(axis="y", color=PALE, lw=0.6)
    axes.set_axisbelow(True)


def show_percent(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:.4g}%")
