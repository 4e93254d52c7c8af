"""What the two pictures of the crowd share."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

ACCENT, WARNING, GREY = "#0072B2", "#D55E00", "#BBBBBB"


def page(title: str, height: float) -> Figure:
    figure = Figure(figsize=(12, height), layout="constrained")
    figure.suptitle(title, x=0.005, ha="left", fontsize=13, fontweight="bold", wrap=True)
    return figure


def legend(axes: Axes) -> None:
    """Put the legend on the line of the title, where it hides nothing."""
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0)


def show_money(axes: Axes) -> None:
    """Label the horizontal axis with sums of money, and with fewer ticks where the sums are long."""
    width = len(f"{axes.get_xlim()[1]:,.0f}")
    axes.xaxis.set_major_locator(MaxNLocator(min(55 // width, 8), steps=(1, 2, 5, 10)))
    axes.xaxis.set_major_formatter("{x:,.12g}")


def show_percent(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:.4g}%")
