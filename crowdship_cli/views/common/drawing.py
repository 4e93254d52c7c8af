"""The style and the fonts of a figure, and its way to the disk."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from ...files.disk.writing import replacing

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


def save_figure(draw: Callable[[], Figure], path: str | Path, dpi: int = 130) -> None:
    """The path's ending chooses the format."""
    with matplotlib.rc_context({**_STYLE, "font.family": font_families()}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = draw()
        with replacing(path) as draft:
            figure.savefig(draft, dpi=dpi)
