r"""A table as LaTeX floats for a paper to `\input`, which fit a journal's page of one column or of two."""

import itertools
import math
import re

from .latex import alignment, heading_cell, heading_lines, latex_cell, latex_text
from .table import Column, Table

MARK = r"% Written by Crowdship, whose next report replaces this file. It needs \usepackage{booktabs,graphicx}."
_ONE_COLUMN_EMS, _MOST_EMS = 32, 54
"""Widths in ems: one of two columns, and what a page of one column takes at about three quarters of the size."""
_EMS_A_CHARACTER, _EMS_A_COLUMN = 0.52, 0.75
_MOST_ROWS = 34
_MOST_WAITING = 12
"""LaTeX stops if too many floats wait for a page."""
_ATTACHED = ("±95%", "Paper", "p", "Holm p")
"""The headings of columns that mean nothing without the one to their left."""


def journal_table(table: Table, experiment: str) -> str:
    """A table that is too wide or too long for a page is continued in further floats, which repeat its key columns."""
    count = len(table.columns[0].cells)
    parts = itertools.product(_column_parts(table.columns), _row_parts(count, table.rules))
    kind = "table" if _ems(table.columns) <= _ONE_COLUMN_EMS else "table*"
    label = re.sub(r"[^A-Za-z0-9.]+", "-", f"{experiment}-{table.name}").strip("-")
    floats = [MARK]
    for number, (columns, rows) in enumerate(parts):
        title = latex_text(table.title)
        caption = rf"\caption{{{title}}}\label{{tab:{label}}}"
        if number:
            caption = rf"\addtocounter{{table}}{{-1}}\caption{{{title} (continued)}}"
        below = latex_text(" ".join(filter(None, ["" if number else table.note, table.warning])))
        lines = [
            *([r"\clearpage"] if number and number % _MOST_WAITING == 0 else []),
            rf"\begin{{{kind}}}[tp]",
            caption,
            r"\smallskip\centering\footnotesize\setlength{\tabcolsep}{4pt}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            *_tabular(columns, rows, table.rules),
            *([rf"\par\smallskip{{\scriptsize\raggedright {below}\par}}"] if below else []),
            rf"\end{{{kind}}}",
        ]
        floats.append("\n".join(lines))
    return "\n".join(floats) + "\n"


def fits_a_page(columns: list[Column]) -> bool:
    return _ems(columns) <= _MOST_EMS


def _tabular(columns: list[Column], rows: range, rules: frozenset[int]) -> list[str]:
    lines = [rf"\begin{{tabular}}{{{''.join(map(alignment, columns))}}}", r"\toprule"]
    if any(column.group for column in columns):
        spans, underlines, start = [], [], 1
        for group, members in itertools.groupby(column.group for column in columns):
            width = len(list(members))
            spans.append(rf"\multicolumn{{{width}}}{{c}}{{{latex_text(group)}}}")
            underlines += [rf"\cmidrule(lr){{{start}-{start + width - 1}}}"] if group else []
            start += width
        lines += [rf"{' & '.join(spans)} \\", "".join(underlines)]
    lines.append(rf"{' & '.join(map(heading_cell, columns))} \\")
    for row in rows:
        lines += [r"\midrule"] if row == rows.start or row in rules else []
        lines.append(rf"{' & '.join(_cell(column, row) for column in columns)} \\")
    return [*lines, r"\bottomrule", r"\end{tabular}}"]


def _cell(column: Column, row: int) -> str:
    """A star hangs out to the right, so that the digits of a column stay in line."""
    cell = column.cells[row]
    starred = not column.is_text and cell.endswith("*")
    text = latex_cell(column, cell[:-1] if starred else cell)
    return (rf"\textbf{{{text}}}" if row in column.bold else text) + r"\rlap{*}" * starred


def _column_parts(columns: list[Column]) -> list[list[Column]]:
    """As few parts as fit the page, of about equal width. A group is parted only if it is too wide by itself."""
    keys = [column for column in columns if column.is_text or (columns[-1].group and not column.group)]
    units: list[list[Column]] = []
    for group, members in itertools.groupby(columns[len(keys) :], key=lambda column: column.group):
        own = list(members)
        for column in own:
            whole = group and fits_a_page([*keys, *own])
            if column is own[0] or not (whole or column.heading in _ATTACHED):
                units.append([])
            units[-1].append(column)
    fewest = len(_packed(keys, units, _MOST_EMS))
    return next(parts for ems in range(_MOST_EMS + 1) if len(parts := _packed(keys, units, ems)) == fewest)


def _packed(keys: list[Column], units: list[list[Column]], ems: float) -> list[list[Column]]:
    parts = [[*keys]]
    for unit in units:
        if len(parts[-1]) > len(keys) and _ems([*parts[-1], *unit]) > ems:
            parts.append([*keys])
        parts[-1] += unit
    return parts


def _row_parts(count: int, rules: frozenset[int]) -> list[range]:
    """Ranges of about equal length. One ends early where that keeps a block of rows with its means."""
    size, parts, start = math.ceil(count / math.ceil(count / _MOST_ROWS)), [], 0
    while start < count:
        ends = [row for row in rules if row - 1 in rules and start < row <= start + _MOST_ROWS]
        parts.append(range(start, end := min(max(ends, default=start + size), count)))
        start = end
    return parts


def _ems(columns: list[Column]) -> float:
    """Roughly how wide these columns are. A group is at least as wide as its name."""
    ems = 0.0
    for group, members in itertools.groupby(columns, key=lambda column: column.group):
        widths = [max(map(len, [*heading_lines(column), *column.cells])) for column in members]
        ems += _EMS_A_CHARACTER * max(sum(widths), len(group)) + _EMS_A_COLUMN * len(widths)
    return ems
