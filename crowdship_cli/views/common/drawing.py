"""The style, fonts and axes that figures share, and saving a figure."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from ...files.disk.writing import replacing
from ...problem.instance import clock
from .colours import PALE

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "pdf.fonttype": 42,  # TrueType: journals refuse Type 3
    "text.parse_math": False,
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
}
_CHINESE_FONTS = ("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "WenQuanYi Zen Hei")


def font_families() -> list[str]:
    installed = font_manager.get_font_names()
    return ["DejaVu Sans", *(font for font in _CHINESE_FONTS if font in installed)]


def grid(axes: Axes) -> None:
    axes.grid(axis="y", color=PALE, lw=0.6)
    axes.set_axisbelow(True)


def clock_ticks(axes: Axes, length: float, label: Callable[[float], str] = clock) -> None:
    """Label a horizontal axis that spans `length` minutes with round times of day."""
    if step := next((minutes for minutes in (5, 15, 30, 60, 120, 180, 360) if length / minutes <= 9), None):
        axes.xaxis.set_major_locator(MultipleLocator(step))
    axes.xaxis.set_major_formatter(lambda minutes, _: label(minutes))


def save_figure(draw: Callable[[], Figure], path: str | Path, dpi: int = 130) -> None:
    """Draw a figure in our style, and save it in the format that the path's suffix names."""
    with matplotlib.rc_context({**_STYLE, "font.family": font_families()}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = draw()
        with replacing(path) as draft:
            figure.savefig(draft, dpi=dpi)
