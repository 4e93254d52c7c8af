"""Road distances and travel times from files of their own: a square of numbers, or a list of from, to and value."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, dropwhile, islice

import numpy as np

from ..problem.errors import InputError
from ..problem.instance import Floats
from .cells.numerals import Cell, Numerals, as_text, decimal_mark, is_blank, is_number, number_at, numbers_at, quoted
from .cells.tables import HEADER_ROWS, Row, Table, best_heading, tables_in
from .disk.text import read_bytes
from .draft.options import ReadOptions
from .orders.headers import squeezed

_FROM = ("from", "origin", "source", "fromid", "originid", "fromnode", "起点", "出发地")
_TO = ("to", "destination", "target", "toid", "destinationid", "tonode", "终点", "目的地")


def read_matrix(path: str, labels: list[str], options: ReadOptions) -> Floats:
    """Values from row to column, in the order of `labels`. A file without labels must be in that order already."""
    table = _widest(tables_in(read_bytes(path), path, options.encoding), path)
    rows = dropwhile(
        lambda row: sum(cell != "" for cell in row.cells) < 2 and not is_number(row.cells[-1]), table.rows()
    )
    top = list(islice(rows, 5))
    if len(top) < 2:
        raise InputError(f"{path}: holds no matrix")
    mark = options.decimal or decimal_mark(cell for row in top for cell in row.cells[1:])
    numerals = Numerals(mark, table.delimiter == ";")
    names = [squeezed(as_text(cell)) for cell in top[0].cells]
    if len(names) > 2 and names[0] in _FROM and names[1] in _TO:
        matrix = _from_list(path, top[0], chain(top[1:], rows), labels, numerals)
    elif _has_labels(top[0], top[1], labels):
        matrix = _from_labelled(path, top[0], chain(top[1:], rows), labels, numerals)
    else:
        matrix = _from_square(path, chain(top, rows), len(labels), numerals)
    np.fill_diagonal(matrix, 0.0)
    if np.isnan(matrix).any():
        start, end = np.argwhere(np.isnan(matrix))[0].tolist()
        raise InputError(f"{path}: there is no value from {quoted(labels[start])} to {quoted(labels[end])}")
    return matrix


def _widest(tables: list[Table], path: str) -> Table:
    """The sheet or the delimiter that gives a row of the most numbers. Decimal commas must not win by that."""
    shown = [table for table in tables if not table.hidden]
    found = [best_heading(table, lambda cells: sum(map(is_number, cells[:HEADER_ROWS]))) for table in shown]
    headings = [heading for heading in found if heading and heading.score]
    if not headings:
        raise InputError(f"{path}: holds no matrix")
    if headings[0].table.sheet and len(headings) > 1:
        raise InputError(f"{path}: several sheets hold numbers; a matrix needs a file of its own")
    if headings[0].table.delimiter in ("\t", ";") and len(headings[0].row.cells) > 1:
        return headings[0].table
    return max(headings, key=lambda heading: heading.score).table


def _has_labels(first: Row, second: Row, labels: list[str]) -> bool:
    """Labels may be numbers. They differ from distances in that the first row's own distance is 0."""
    if not is_number(first.cells[0]):
        return not (is_blank(first.cells[0]) and is_blank(second.cell(1)) and len(second.cells) <= len(labels))
    names = [as_text(cell) for cell in first.cells]
    if len(names) > len(labels):
        return set(labels) <= set(names)
    return len(second.cells) > len(names) or (names == labels and second.cell(1) not in ("0", 0.0))


def _from_square(path: str, rows: Iterator[Row], size: int, numerals: Numerals) -> Floats:
    matrix = np.full((size, size), np.nan)
    count = 0
    for count, row in enumerate(rows, 1):
        cells = row.cells + ([""] if count == size == len(row.cells) + 1 else [])
        if count > size or len(cells) != size:
            fault = "is a row too many" if count > size else f"has {len(cells)} values"
            raise InputError(f"{path}: {row.where}: {fault}; there are {size} places, the depot included")
        matrix[count - 1] = _values(path, row, cells, count - 1, numerals)
    if count < size:
        raise InputError(f"{path}: has {count} rows, but there are {size} places, the depot included")
    return matrix


def _from_labelled(path: str, header: Row, rows: Iterator[Row], labels: list[str], numerals: Numerals) -> Floats:
    """Labels above the columns, and perhaps before the rows too. Places that the instance lacks are passed over."""
    first, place_of = next(rows), _lookup(labels)
    is_label = place_of(header.cells[0]) is not None and header.cells[0] not in header.cells[1:]
    has_corner = not is_label and len(first.cells) <= len(header.cells)
    names = header.cells[has_corner:]
    row_labels = len(first.cells) > len(names)
    columns = _columns(f"{path}: {header.where}", [place_of(name) for name in names], labels)
    matrix = np.full((len(labels), len(labels)), np.nan)
    column_names = [f"column {label}" for label in labels]
    seen: set[int] = set()
    for position, row in enumerate(chain([first], rows)):
        if len(row.cells) > len(names) + row_labels or (not row_labels and position >= len(names)):
            raise InputError(f"{path}: {row.where}: does not fit the {len(names)} labels of {header.where}")
        if (place := place_of(row.cells[0] if row_labels else names[position])) is None:
            continue
        if place in seen:
            raise InputError(f"{path}: {row.where}: a second row for {quoted(labels[place])}")
        seen.add(place)
        cells = [row.cell(column + row_labels) for column in columns]
        matrix[place] = _values(path, row, cells, place, numerals, column_names)
    if missing := [label for place, label in enumerate(labels) if place not in seen]:
        raise InputError(f"{path}: no row has the label {quoted(missing[0])}; labels must be those of the orders")
    return matrix


def _columns(where: str, places: list[int | None], labels: list[str]) -> list[int]:
    """Each place's column."""
    columns: dict[int, int] = {}
    for column, place in enumerate(places):
        if place is not None and columns.setdefault(place, column) != column:
            raise InputError(f"{where}: a second column for {quoted(labels[place])}")
    for place, label in enumerate(labels):
        if place not in columns:
            raise InputError(f"{where}: no column has the label {quoted(label)}; labels must be those of the orders")
    return [columns[place] for place in range(len(labels))]


def _from_list(path: str, header: Row, rows: Iterator[Row], labels: list[str], numerals: Numerals) -> Floats:
    if len(header.cells) != 3:
        raise InputError(f"{path}: {header.where}: a list must have three columns: from, to and the value")
    matrix, place_of = np.full((len(labels), len(labels)), np.nan), _lookup(labels)
    for row in rows:
        start, end = place_of(row.cell(0)), place_of(row.cell(1))
        if start is None or end is None or start == end:
            continue
        if len(row.cells) > 3 or not np.isnan(matrix[start, end]):
            fault = "has more than three cells" if len(row.cells) > 3 else "repeats a pair of places"
            raise InputError(f"{path}: {row.where}: {fault}")
        matrix[start, end] = number_at(f"{path}: {row.where}", row.cell(2), numerals)
    return np.where(np.isnan(matrix), matrix.T, matrix)


def _values(path: str, row: Row, cells: list[Cell], own: int, numerals: Numerals, names: Sequence[str] = ()) -> Floats:
    """Whatever stands on the diagonal is passed over."""
    return numbers_at(f"{path}: {row.where}", [*cells[:own], 0.0, *cells[own + 1 :]], numerals, names)


def _lookup(labels: list[str]) -> Callable[[Cell], int | None]:
    exact = {label: place for place, label in enumerate(labels)}
    loose = {label.casefold(): place for label, place in exact.items()}
    return lambda cell: exact.get(name := " ".join(as_text(cell).split()), loose.get(name.casefold()))
