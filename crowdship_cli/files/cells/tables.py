"""Rows of cells, the ways to part delimited text into them, and the search for the header among them."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...problem.errors import InputError
from ...problem.limits import MAX_COLUMNS
from ..disk.text import lines
from .numerals import Cell, as_text

HEADER_ROWS = 40
"""How far down a header is looked for."""
DELIMITERS = ("\t", ";", ",", "|", "  ", " ")


class Row(NamedTuple):
    where: str
    """This is the row's place in its file, such as 'line 12'."""
    cells: list[Cell]
    """The cells are trimmed, and the empty ones at the end are dropped."""
    width: int = 0
    """How many cells were written, the empty ones included."""
    hidden: bool = False
    struck: bool = False
    """Whether most of its cells are struck through."""
    copied: frozenset[int] = frozenset()
    """The columns whose values are those of a row above, as under a merged cell."""
    under: str = ""
    """This is the date that stands on a row of its own above this row, if one does."""

    @property
    def own(self) -> list[Cell]:
        return ["" if column in self.copied else cell for column, cell in enumerate(self.cells)]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """A workbook's sheet, or a text under one delimiter."""

    rows: Callable[[], Iterator[Row]]
    """Reads the rows that are not empty, from the top."""
    sheet: str | None = None
    delimiter: str | None = None
    hidden: bool = False


@dataclass(frozen=True)
class Heading:
    """A row that may be a table's header."""

    table: Table
    row: Row
    position: int
    score: float
    other_sheets: tuple[str, ...] = ()
    """These are the workbook's other sheets that hold a table of the same kind."""

    @property
    def names(self) -> list[str]:
        return [as_text(cell) for cell in self.row.cells]

    def body(self) -> Iterator[Row]:
        return islice(self.table.rows(), self.position + 1, None)

    def check_width(self, row: Row, source: str) -> None:
        if len(row.cells) > len(self.row.cells) and self.table.delimiter:
            raise InputError(
                f"{source}: {row.where}: has {len(row.cells)} cells, but the header has {len(self.row.cells)}; "
                f"a value with {self.table.delimiter!r} in it needs quotation marks"
            )


def text_tables(text: str, source: str) -> list[Table]:
    hint = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    delimiters = [hint[1]] if hint else [delimiter for delimiter in DELIMITERS if delimiter in text] or [" "]
    text = text[hint.end() - 1 :] if hint else text
    return [Table(partial(_text_rows, text, source, delimiter), delimiter=delimiter) for delimiter in delimiters]


def best_heading(table: Table, score: Callable[[list[str]], float]) -> Heading | None:
    """Find the early row that scores highest. Quoting errors are ignored, since the delimiter may be the wrong one."""
    headings = []
    try:
        for position, row in enumerate(islice(table.rows(), HEADER_ROWS)):
            headings.append(Heading(table, row, position, score([as_text(cell) for cell in row.own])))
    except QuotingError:
        pass
    return max(headings, key=lambda heading: heading.score, default=None)


def make_row(source: str, where: str, cells: list[Cell]) -> Row:
    cells, width = [cell.strip() if type(cell) is str else cell for cell in cells], len(cells)
    while cells and cells[-1] == "":
        cells.pop()
    if all(isinstance(cell, str) and not cell.strip("-=_–— ") for cell in cells):
        cells = []  # a rule under the header
    if len(cells) > MAX_COLUMNS:
        raise InputError(f"{source}: {where}: more columns than the limit of {MAX_COLUMNS:,}")
    return Row(where, cells, width)


class QuotingError(InputError):
    """Quotation marks that leave it unclear where a cell ends."""


def _text_rows(text: str, source: str, delimiter: str) -> Iterator[Row]:
    split = _split_at_spaces if delimiter.startswith(" ") else _split_at_delimiter
    for number, cells in split(text, source, delimiter):
        row = make_row(source, f"line {number}", list(cells))
        if row.cells and not (len(row.cells) == 1 and as_text(row.cells[0]).startswith("#")):
            yield row


def _split_at_spaces(text: str, source: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines(text), 1):
        yield number, re.split(rf"\s{{{len(delimiter)},}}", line.strip(), maxsplit=MAX_COLUMNS)


def _split_at_delimiter(text: str, source: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """A quotation mark that is never closed would swallow the rows below it, so that is refused."""
    reader = csv.reader(lines(text), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start and any(_holds_rows(cell, delimiter, len(cells)) for cell in cells):
                raise csv.Error
            yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        raise QuotingError(f"{source}: line {start}: a quotation mark is not closed, or a cell is huge") from None


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Whether a cell of several lines holds what look like whole rows, which an address does not."""
    return (
        "\n" in cell
        and cell.count(delimiter) >= max(width - 1, 2)
        and bool(re.search(rf"\d{re.escape(delimiter)}-?\d", cell))
    )
