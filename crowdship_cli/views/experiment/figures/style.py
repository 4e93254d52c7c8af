"""What the figures share: their look, their series and their files."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....experiments.analysis.levels import ascending
from ....experiments.config.measures import PAPER
from .labels import value_name, verbatim

PNG_DPI = 200
PAGE_INCHES = 7.2
"""The width of a journal's two columns."""
MOST_SERIES = 14
GREY = "#777777"
_CHARACTERS_AN_INCH = 11.2
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "osD^v"
_DASHES = ("-", (0, (5, 1.5)), (0, (1.2, 1.2)), (0, (5, 1.5, 1.2, 1.5)))
_LOOK = {
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e1e5ea",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.8,
    "pdf.fonttype": 42,  # TrueType; publishers refuse Type 3
}


@dataclass(frozen=True)
class Chart:
    name: str
    """The name of the figure's files, without the suffix."""
    figure: Figure
    caption: str


@dataclass(frozen=True)
class Series:
    name: str
    number: int
    rows: pd.DataFrame

    @property
    def marks(self) -> dict[str, Any]:
        return {"color": _COLOURS[self.number % len(_COLOURS)], "marker": _MARKERS[self.number % len(_MARKERS)]}

    @property
    def nested_marks(self) -> dict[str, Any]:
        """Marks that all show where series coincide: the first is filled, and the next are hollow and larger."""
        return {**self.marks, **({"mfc": "none", "ms": 4.5 + 1.5 * (self.number % 4)} if self.number else {})}

    @property
    def paper_marks(self) -> dict[str, Any]:
        return {**self.marks, "ls": "", "mfc": "none", "mew": 0.8, "label": f"{self.name} in the paper"}

    @property
    def dashes(self) -> Any:
        return _DASHES[self.number % len(_DASHES)]


@contextmanager
def journal_style() -> Iterator[None]:
    """The style for drawing and for saving figures, in which the user's own matplotlibrc has no say."""
    with matplotlib.style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained", dpi=PNG_DPI)


def panel_grid(count: int, inches: float, columns: int = 3, **sharing: Any) -> tuple[Figure, list[Any]]:
    """A figure with that many panels, each so many inches high, in rows of `columns`."""
    lines = -(-count // columns)
    figure = new_figure(PAGE_INCHES if count > 1 else 4.6, 0.6 + inches * lines)
    grid = list(figure.subplots(lines, min(count, columns), squeeze=False, **sharing).flat)
    for axes in grid[count:]:
        axes.remove()
    return figure, grid[:count]


def split(rows: pd.DataFrame, keys: list[str], most: int = MOST_SERIES) -> list[Series]:
    """A series for each combination of the keys' values, with methods as they were given and settings rising."""
    if not keys:
        return [Series("", 0, rows)]
    orders = [list(rows[key].unique()) if key in ("instance", "label") else ascending(key, rows[key]) for key in keys]
    groups = sorted(rows.groupby(keys), key=lambda group: list(map(list.index, orders, group[0])))
    return [
        Series(", ".join(map(level_name, keys, values)), number, own)
        for number, (values, own) in enumerate(groups[:most])
    ]


def bar_lengths(means: Any, halves: Any, floor: Any = 0.0) -> np.ndarray:
    """How far each bar goes below and above its mean. It stops at the least that the measure can be."""
    halves = np.nan_to_num(np.asarray(halves, dtype=float))
    return np.array([np.fmin(halves, np.fmax(np.asarray(means - floor, dtype=float), 0)), halves])


def mark_unsolved(axes: Axes, series: Series, places: pd.Series, on_top: bool) -> None:
    """Draw crosses on the panel's upper or right edge, since a mark within it would be read as a cost."""
    if len(places):
        edge, transform = [1] * len(places), axes.get_xaxis_transform() if on_top else axes.get_yaxis_transform()
        look: dict[str, Any] = {"color": series.marks["color"], "ms": 5 + series.number % 4, "transform": transform}
        points = (places, edge) if on_top else (edge, places)
        axes.plot(*points, "x", label="runs without a plan", clip_on=False, scalex=on_top, scaley=not on_top, **look)


def room_note(shown: int, rows: int) -> str:
    return f" It has room for only {shown:,} of the {rows:,} rows of the table." if shown < rows else ""


def published(rows: pd.DataFrame, measure: str) -> pd.Series | None:
    return rows[PAPER + measure] if PAPER + measure in rows and rows[PAPER + measure].notna().any() else None


def add_legend(figure: Figure) -> None:
    handles: dict[str, Any] = {}
    for axes in figure.axes:
        drawn: list[Any] = [*axes.containers, *axes.lines]
        for handle in drawn:
            if not (name := str(handle.get_label())).startswith(("_child", "_nolegend", "_container", "None")):
                handles.setdefault(name, handle)
    if len(handles) > 1:
        columns = max(int(figure.get_figwidth() / (0.75 + 0.068 * max(map(len, handles)))), 1)
        figure.legend(
            handles.values(), handles, loc="outside lower center", ncols=columns, frameon=False, handlelength=3
        )


def rendered(chart: Chart, title: str, warning: str) -> tuple[bytes, bytes]:
    """The PDF, which leaves the title to a paper's caption, and the PNG. Both carry the warning, and neither a date."""
    files, room = [], int(_CHARACTERS_AN_INCH * chart.figure.get_figwidth())
    with journal_style():
        for kind, lines in (("pdf", [warning]), ("png", [verbatim(title, longest=80), warning])):
            if heading := "\n".join(part for line in lines for part in textwrap.wrap(line, room)):
                chart.figure.suptitle(heading, x=0.01, ha="left", fontweight="bold")
            content = io.BytesIO()
            chart.figure.savefig(content, format=kind, metadata={"CreationDate": None} if kind == "pdf" else None)
            files.append(content.getvalue())
    return files[0], files[1]


def level_name(key: str, value: str, longest: int = 45) -> str:
    return verbatim(value, longest) if key in ("instance", "label") else value_name(key, value)
