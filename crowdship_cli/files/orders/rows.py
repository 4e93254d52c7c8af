"""The rows of a table of orders, and access to their fields."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TypeVar

from ...problem.errors import InputError
from ...problem.limits import MAX_TABLE_CELLS
from ..cells.numerals import Cell, CellError, Numerals, as_text, decimal_mark, is_blank, is_number, quoted, tidy
from ..cells.tables import Heading, Row
from ..draft.draft import check_size
from ..draft.options import ReadOptions
from .columns import choose_columns, ignored_columns
from .details import detail_of
from .headers import TOTAL_WORD, UNIT_WORD, parse_header

T = TypeVar("T")
_MOST_REMARKS = 200
_NUMERIC = ("x", "y", "lon", "lat", "demand", "ready", "due", "service", "capacity")


class Orders:
    """The rows under a header, and ways to read their fields that name the place of any fault."""

    def __init__(self, heading: Heading, source: str, options: ReadOptions) -> None:
        self.source, self.names, self.options = source, heading.names, options
        self.columns = choose_columns(heading, source, options)
        self.ignored = ignored_columns(heading, source, options)
        spare = [column for column in range(len(self.names)) if column not in (*self.ignored, *self.columns.values())]
        self.details = {column: detail for column in spare if (detail := detail_of(self.names[column]))}
        self.semicolons = heading.table.delimiter == ";"
        self.notices: list[str] = []
        self.units = [parse_header(name).unit for name in self.names]
        self.rows = list(self._orders(heading))
        if self._ends_in_totals():
            self._pass_over(self.rows.pop())

    def where(self, row: Row, field: str) -> str:
        return f"{self.source}: {row.where}, column {self.names[self.columns[field]]}"

    def cells(self, *fields: str) -> list[Cell]:
        return [row.cell(self.columns[field]) for field in fields if field in self.columns for row in self.rows]

    def words(self, field: str) -> list[str]:
        return [tidy(as_text(cell)).lower() for cell in self.cells(field)] or [""] * len(self.rows)

    def unit(self, field: str) -> str:
        return self.units[self.columns[field]].lower() if field in self.columns else ""

    def numerals(self, *fields: str) -> Numerals:
        """The decimal mark is the one that these columns prove, or else the one that the whole table does."""
        mark = self.options.decimal or decimal_mark(self.cells(*fields)) or decimal_mark(self.cells(*_NUMERIC))
        return Numerals(mark, self.semicolons)

    def details_in(self, row: Row) -> dict[str, str]:
        """Columns of one kind, such as a street and a town, are joined."""
        parts: dict[str, list[str]] = {}
        for column, detail in self.details.items():
            parts.setdefault(detail, []).append(" ".join(as_text(row.cell(column)).split()))
        return {detail: ", ".join(filter(None, texts)) for detail, texts in parts.items()}

    def read(self, field: str, parse: Callable[[Cell], T]) -> list[T | None]:
        """A field's value in each row; None where the cell is empty, or there is no such column."""
        values: list[T | None] = [None] * len(self.rows)
        for index, cell in enumerate(self.cells(field)):
            try:
                values[index] = None if is_blank(cell) else parse(cell)
            except CellError as error:
                raise InputError(f"{self.where(self.rows[index], field)}: {error}") from None
        return values

    def _orders(self, heading: Heading) -> Iterator[Row]:
        count = cells = 0
        for row in heading.body():
            if not count and self._holds_units(row):
                self.units = [unit or as_text(row.cell(column)).strip("()[]") for column, unit in enumerate(self.units)]
                continue
            if row.cells == heading.row.cells or self._is_remark(row):
                self._pass_over(row)
                continue
            if len(row.cells) > len(self.names) and heading.table.delimiter:
                raise InputError(
                    f"{self.source}: {row.where}: has {len(row.cells)} cells, but the header has {len(self.names)}; "
                    f"a value with {heading.table.delimiter!r} in it needs quotation marks"
                )
            count, cells = count + 1, cells + len(row.cells)
            check_size(self.source, count)
            if cells > MAX_TABLE_CELLS:
                raise InputError(f"{self.source}: more cells than the limit of {MAX_TABLE_CELLS:,}")
            yield row

    def _pass_over(self, row: Row) -> None:
        self.notices.append(f"Passed over {row.where}, which is no order: {quoted(_first_text(row))}.")
        if len(self.notices) > _MOST_REMARKS:
            raise InputError(f"{self.source}: {row.where}: more than {_MOST_REMARKS} rows are no orders")

    def _of(self, row: Row, fields: Iterable[str]) -> list[Cell]:
        return [row.cell(self.columns[field]) for field in fields if field in self.columns]

    def _holds_units(self, row: Row) -> bool:
        filled = [as_text(cell).lower() for cell in self._of(row, _NUMERIC) if not is_blank(cell)]
        return bool(filled) and all(map(UNIT_WORD.fullmatch, filled))

    def _is_remark(self, row: Row) -> bool:
        """A row of totals or a sentence on its own. An order that merely lacks its position is neither."""
        text = tidy(_first_text(row)).lower()
        if TOTAL_WORD.fullmatch(text):
            return not any(map(is_number, self._of(row, _NUMERIC[:4])))
        is_sentence = bool(re.match(r"\w+: |注|备注|[^\W\d]\S* \S+ \S", text))
        return is_sentence and sum(cell != "" for cell in row.cells) == 1

    def _ends_in_totals(self) -> bool:
        """Even the coordinates may have been summed. A customer who is called Total has a position of its own."""
        if len(self.rows) < 3 or not TOTAL_WORD.fullmatch(tidy(_first_text(self.rows[-1])).lower()):
            return False
        for field in ("x", "lon", "demand"):
            with suppress(CellError):
                numerals = self.numerals(field)
                *parts, total = [0.0, *(numerals.read(c, signed=True) for c in self.cells(field) if not is_blank(c))]
                if total and math.isclose(sum(parts), total, rel_tol=1e-3):
                    return True
        return False


def _first_text(row: Row) -> str:
    return as_text(next(cell for cell in row.cells if cell != ""))
