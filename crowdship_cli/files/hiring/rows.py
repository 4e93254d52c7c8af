"""The rows of a hiring log, and access to their fields."""

import re
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from ...problem.errors import InputError
from ...problem.instance import Floats
from ...problem.limits import MAX_TABLE_CELLS
from ..cells.numerals import Cell, Numerals, as_text, decimal_mark, is_blank, number_at, quoted, tidy
from ..cells.tables import Heading, Row
from ..cells.time_columns import Entry
from ..columns.choice import ignored_columns, listed
from ..columns.headers import SENTENCE, TOTAL_WORD
from ..draft.options import ReadOptions
from .columns import choose_columns

_CURRENCY = re.compile("[$€£¥₹元]|rmb|cny|eur|usd|gbp", re.IGNORECASE)


class LogRows:
    """The rows under a header, and ways to read their fields that name the place of any fault."""

    def __init__(self, heading: Heading, source: str, options: ReadOptions) -> None:
        self.source, self.names = source, heading.names
        self.columns = choose_columns(heading, source, options)
        self.notices = self._column_notices(heading, options)
        self.rows = list(self._periods(heading))
        if not self.rows:
            raise InputError(f"{source}: {heading.row.where}: the log is empty: no row follows this header")
        self.span = " to ".join(dict.fromkeys([self.rows[0].where, self.rows[-1].where]))
        cells = {_bare(row.cell(column)) for column in self.columns.values() for row in self.rows}
        self.numerals = Numerals(options.decimal or decimal_mark(cells), heading.table.delimiter == ";")

    def entries(self, field: str) -> list[Entry]:
        column = self.columns[field]
        return [
            Entry(f"{self.source}: {row.where}, column {self.names[column]}", row.cell(column)) for row in self.rows
        ]

    def numbers(self, field: str, needed: NDArray[np.bool_] | bool = True) -> Floats:
        """Read a field's numbers. A cell may be empty only where it is not `needed`, and then counts as 0."""
        entries = self.entries(field)
        values: dict[Cell, float] = {}
        for where, cell in entries:
            if cell not in values:
                values[cell] = np.nan if is_blank(cell) else number_at(where, _bare(cell), self.numerals)
        numbers = np.array([values[entry.cell] for entry in entries])
        self.refuse(field, np.isnan(numbers) & needed, lambda _: "has no value")
        return np.nan_to_num(numbers)

    def counts(self, field: str, needed: NDArray[np.bool_] | bool = True) -> Floats:
        counts = self.numbers(field, needed)
        self.refuse(field, counts % 1 != 0, lambda row: f"{counts[row]:.15g} is not a whole number")
        return counts

    def refuse(self, field: str, faulty: NDArray[np.bool_], cause: Callable[[int], str]) -> None:
        """Raise for the first faulty row, and say how many more there are."""
        if rows := np.flatnonzero(faulty).tolist():
            more = f" (and so in {len(rows) - 1:,} more of the rows)" if rows[1:] else ""
            raise InputError(f"{self.entries(field)[rows[0]].where}: {cause(rows[0])}{more}")

    def _periods(self, heading: Heading) -> Iterator[Row]:
        cells, remarks = 0, []
        for position, row in enumerate(heading.body()):
            if row.cells == heading.row.cells or self._is_remark(row) or (position == 0 and _holds_units(row)):
                remarks.append(row)
                continue
            heading.check_width(row, self.source)
            if (cells := cells + len(row.cells)) > MAX_TABLE_CELLS:
                raise InputError(f"{self.source}: more cells than the limit of {MAX_TABLE_CELLS:,}")
            yield row
        if remarks:
            more = f", and {len(remarks) - 1:,} more like it" if remarks[1:] else ""
            first = quoted(_filled(remarks[0])[0])
            self.notices.append(f"Passed over {remarks[0].where}, which is no period: {first}{more}.")

    def _is_remark(self, row: Row) -> bool:
        """A row of totals, or a sentence on its own."""
        filled = _filled(row)
        if len(filled) == 1:
            return filled[0].startswith("#") or bool(
                SENTENCE.match(filled[0]) or TOTAL_WORD.fullmatch(filled[0].lower())
            )
        moments = (as_text(row.cell(self.columns[field])) for field in ("date", "time") if field in self.columns)
        words = [word for word in moments if word] or filled[:1]
        return any(TOTAL_WORD.fullmatch(word.lower()) for word in words)

    def _column_notices(self, heading: Heading, options: ReadOptions) -> list[str]:
        notices = []
        if "wanted" not in self.columns:
            notices.append(
                "No column is known as wanted, so hired is taken as all who accepted. If hiring stopped when the "
                "parcels ran out, the fit is wrong; --column wanted=HEADER names the column."
            )
        used = {*self.columns.values(), *ignored_columns(heading, self.source, options)}
        if unused := [name for column, name in enumerate(self.names) if name and column not in used]:
            notices.append(f"Columns that are not used: {listed(unused)}.")
        return notices


def _filled(row: Row) -> list[str]:
    return [as_text(cell) for cell in row.cells if cell != ""]


def _holds_units(row: Row) -> bool:
    return not any(character.isdigit() for cell in _filled(row) for character in cell)


def _bare(cell: Cell) -> Cell:
    """Strip the sign or code of a currency from a cell."""
    return _CURRENCY.sub("", tidy(cell)).strip() if isinstance(cell, str) and _CURRENCY.search(cell) else cell
