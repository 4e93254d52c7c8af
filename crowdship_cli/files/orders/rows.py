"""The rows of a table of orders, and access to their fields."""

import functools
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from ...problem.errors import InputError
from ...problem.limits import MAX_TABLE_CELLS
from ..cells.numerals import (
    Cell,
    CellError,
    Numerals,
    Uncalculated,
    as_shown,
    as_text,
    decimal_mark,
    folded,
    is_blank,
    unpadded,
)
from ..cells.tables import Heading, Row
from ..cells.units import COUNT, TIME, VOLUME, WEIGHT, split_unit
from ..columns.ambiguous import dates_among_times, guess_columns
from ..columns.choice import choose_columns, field_named, ignored_columns
from ..columns.detail_headers import detail_of
from ..columns.headers import DEPOT_WORD, NO, STORE_WORD, UNIT_WORD, YES, field_of, has_word, parse_header, says_nothing
from ..draft.draft import check_size
from ..draft.options import ReadOptions

T = TypeVar("T")
POSITION = ("x", "y", "lon", "lat")
_NUMERIC = (*POSITION, "demand", "ready", "due", "service", "capacity")
_DEPOT = "depot|dépôt|warehouse|hub|仓库|配送中心"
_MOST_ROWS = 100_000
"""This limit holds before rows are filtered and the lines of each order are joined."""


def origin_key(cell: Cell) -> str:
    """Return a depot's name in the form in which it is compared. A blank cell, or the word any, gives ''."""
    return "" if is_blank(cell) or folded(cell) in ("any", "all") else unpadded(folded(cell))


class Orders:
    """The rows under a header, and ways to read their fields that name the place of any fault."""

    def __init__(self, heading: Heading, source: str, options: ReadOptions) -> None:
        self.source, self.names, self.options, self.heading = source, heading.names, options, heading
        self.columns = choose_columns(heading, source, options)
        self.ignored = ignored_columns(heading, source, options)
        self.named = set(map(field_named, options.column))
        """The fields whose columns the user has named."""
        self.notices: list[str] = []
        self.has_unix_times = False
        """Whether Unix times were rewritten as local ones, which suggests that durations are seconds too."""
        self.repeated_hour: dict[str, set[str]] = {}
        """For a row's `where`, these are its fields whose time lies in the second pass of an hour that is repeated."""
        self.units = [parse_header(name).unit for name in self.names]
        self.origins: set[str] = set()
        """The `where` of each row that some order names as its origin, and that has no load."""
        self._marks: tuple[object, list[bool], list[bool]] = None, [], []
        self.rows = list(self._body())
        if not {"ready", "due"} & self.named:
            self.columns = dates_among_times(self.spare, self.rows, self.columns)
        self.columns |= guess_columns(self.spare, self.rows, self.columns)
        if not (options.distance_file or options.time_file or "place" in self.named):
            self.columns.pop("place", None)
        self._prefer_the_orders_number()

    @property
    def spare(self) -> dict[int, str]:
        """The headers of the columns that hold no field and are not ignored, by column."""
        return {c: name for c, name in enumerate(self.names) if c not in (*self.ignored, *self.columns.values())}

    @property
    def customers(self) -> list[Row]:
        return [row for row, is_depot in zip(self.rows, self.depots(), strict=True) if not is_depot]

    @property
    def details(self) -> dict[int, str]:
        return {column: detail for column, name in self.spare.items() if (detail := detail_of(name))}

    def name(self, field: str) -> str:
        return self.names[self.columns[field]]

    def where(self, row: Row, field: str) -> str:
        return f"{self.source}: {row.where}, column {self.name(field)}"

    def cell(self, row: Row, field: str) -> Cell:
        return row.cell(self.columns[field]) if field in self.columns else ""

    def cells(self, *fields: str) -> list[Cell]:
        return [row.cell(self.columns[field]) for field in fields if field in self.columns for row in self.rows]

    def filled(self, row: Row, *fields: str) -> list[Cell]:
        return [cell for field in fields if field in self.columns and not is_blank(cell := self.cell(row, field))]

    def words(self, field: str) -> list[str]:
        return [folded(cell) for cell in self.cells(field)] or [""] * len(self.rows)

    def label(self, row: Row) -> str:
        return as_shown(self.cell(row, "id"))

    def unit(self, field: str) -> str:
        return self.units[self.columns[field]].lower() if field in self.columns else ""

    def numerals(self, *fields: str) -> Numerals:
        """Read numbers with the decimal mark that these columns prove, or else that the whole table does."""
        numbers = (split_unit(cell, WEIGHT, VOLUME, COUNT, TIME)[0] for cell in set(self.cells(*fields)))
        mark = self.options.decimal or decimal_mark(numbers) or decimal_mark(self.cells(*_NUMERIC))
        return Numerals(mark, self.heading.table.delimiter == ";")

    def read(self, field: str, parse: Callable[[Cell], T]) -> list[T | None]:
        """A field's value in each row; None where the cell is empty, or there is no such column."""
        values: list[T | None] = [None] * len(self.rows)
        for index, cell in enumerate(self.cells(field)):
            try:
                values[index] = None if is_blank(cell) else parse(cell)
            except CellError as error:
                raise InputError(f"{self.where(self.rows[index], field)}: {error}") from None
        return values

    def require_results(self, *columns: int) -> None:
        for row in self.rows:
            for column in columns:
                if isinstance(cell := row.cell(column), Uncalculated):
                    raise InputError(f"{self.source}: {row.where}, column {self.names[column]}: {cell.cause}")

    @property
    def flags_the_depot(self) -> bool:
        """Tell whether a column named depot marks the depot's row with yes, and does not name each order's depot."""
        marks = self.words("depot")
        return {mark for mark in marks if not is_blank(mark)} <= {*YES, *NO} and not all(mark in YES for mark in marks)

    def marked_as_depot(self) -> list[bool]:
        """Mark the rows that are called depots, and those that receive nothing and are an origin, store or the like."""
        return self._current_marks()[0]

    def depots(self) -> list[bool]:
        """The rows that may turn out to be depots, which no choice of orders leaves out."""
        return self._current_marks()[1]

    def names_of(self, row: Row) -> list[str]:
        """The words by which an order may name this row as its origin: its id, and its name."""
        cells = (row.cell(column) for column in self._naming)
        return [key for cell in (self.cell(row, "id"), *cells) if (key := origin_key(cell))]

    @functools.cached_property
    def _naming(self) -> list[int]:
        return [c for c, name in enumerate(self.names) if field_of(name) == "id" or detail_of(name) == "name"]

    def _current_marks(self) -> tuple[list[bool], list[bool]]:
        """Work the marks out anew only if the rows or the columns have changed, since most steps ask for them."""
        if self._marks[0] != (self.rows, self.columns, self.origins):
            marked = self._marked()
            self._marks = (list(self.rows), dict(self.columns), set(self.origins)), marked, self._depots(marked)
        return self._marks[1:]

    def _marked(self) -> list[bool]:
        naming = {column for column, name in enumerate(self.names) if field_of(name) in ("id", "type")}
        naming = (naming | {self.columns[field] for field in ("id", "type") if field in self.columns}) - self.ignored
        is_flag = self.flags_the_depot
        marked = [
            (is_flag and mark in YES)
            or row.where in self.origins
            or any(DEPOT_WORD.fullmatch(folded(row.cell(c))) for c in naming)
            for row, mark in zip(self.rows, self.words("depot"), strict=True)
        ]
        if self.options.depot or not any(map(self.has_load, self.rows)):
            return marked
        kinds = self.words("type")
        receiving = {kind for row, kind in zip(self.rows, kinds, strict=True) if self.has_load(row)}
        stores = {kind for kind in set(kinds) - receiving if has_word(STORE_WORD, kind)}
        has_depot = any(marked)
        return [
            is_marked or kind in stores or (has_depot and not self.has_load(row) and has_word(_DEPOT, self.label(row)))
            for row, kind, is_marked in zip(self.rows, kinds, marked, strict=True)
        ]

    def has_load(self, row: Row) -> bool:
        return not (says_nothing(self.cell(row, "demand")) and says_nothing(self.cell(row, "collect")))

    def _depots(self, marked: list[bool]) -> list[bool]:
        asked = unpadded((self.options.depot or "").strip().casefold())
        named = [bool(asked) and unpadded(self.label(row).casefold()) == asked for row in self.rows]
        found = named if any(named) else list(marked)
        if self.rows and not asked and not any(found):
            found[0] = not self.has_load(self.rows[0])
        return found

    def _prefer_the_orders_number(self) -> None:
        """Take Order for the id, not a Name that stands before it, unless road data or --depot may use the names."""
        options = self.options
        if "id" in self.named or "id" not in self.columns or detail_of(self.name("id")) != "name":
            return
        asked = (options.depot or "").strip().casefold()
        if options.distance_file or options.time_file or (asked and asked in self.words("id")):
            return
        for column, name in self.spare.items():
            if re.fullmatch("(order|job|shipment)s?|订单", parse_header(name).name):
                doors = {(row.cell(column), *self.filled(row, *POSITION)) for row in self.rows if self.has_load(row)}
                doors = {door for door in doors if door[1:]}
                if doors and len({door[0] for door in doors} - {""}) == len(doors):
                    self.columns["id"] = column
                    return

    def _body(self) -> Iterator[Row]:
        count = cells = 0
        for row in self.heading.body():
            if not count and self.holds_units(row):
                own = row._replace(cells=row.own)
                self.units = [unit or as_text(own.cell(column)).strip("()[]") for column, unit in enumerate(self.units)]
                continue
            count, cells = count + 1, cells + len(row.cells)
            if count > _MOST_ROWS:
                check_size(f"{self.source}: more than {_MOST_ROWS:,} rows", count)
            if cells > MAX_TABLE_CELLS:
                raise InputError(f"{self.source}: more cells than the limit of {MAX_TABLE_CELLS:,}")
            yield row

    def holds_units(self, row: Row) -> bool:
        filled = [as_text(cell).lower() for cell in self.filled(row._replace(cells=row.own), *_NUMERIC)]
        return bool(filled) and all(map(UNIT_WORD.fullmatch, filled))
