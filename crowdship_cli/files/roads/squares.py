"""Road data as a square of values, bare or with labels."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import Cell, is_blank, is_number, quoted
from ..cells.tables import Row
from .values import Roads


def from_square(roads: Roads, first: Row, second: Row, rest: Iterator[Row]) -> Floats:
    """Read a square. An empty cell means no road, unless a whole triangle is empty: then the other is mirrored."""
    if _has_labels(roads, first, second):
        matrix = _from_labelled(roads, first, second, rest)
    else:
        matrix = _from_bare(roads, first, chain([second], rest))
    empty = np.isnan(matrix)
    if (empty ^ empty.T).sum() == len(matrix) * (len(matrix) - 1) and len(set(empty.sum(axis=1))) == len(matrix):
        roads.notices.append(f"{roads.path} is filled on one side of its diagonal, so each value holds both ways.")
        return np.where(empty, matrix.T, matrix)
    matrix[empty] = np.inf
    return matrix


def _has_labels(roads: Roads, first: Row, second: Row) -> bool:
    """Tell whether the first row holds labels. Numeric labels differ from distances in that the diagonal is 0."""
    size = len(roads.labels)
    if not is_number(first.cells[0]):
        is_diagonal = is_blank(first.cells[0]) and is_blank(second.cell(1)) and len(second.cells) <= size
        named = roads.place_of(second.cells[0]) is not None and not is_number(second.cells[0])
        return named or not is_diagonal
    places = [roads.place_of(cell) for cell in first.cells]
    if len(places) > size:
        return set(range(size)) <= set(places)
    is_longer = len(second.cells) > len(places) == size
    return (
        (is_longer and first.width <= size)
        or (is_longer and None not in places)
        or (places == list(range(size)) and second.cell(1) not in ("0", 0.0))
    )


def _from_bare(roads: Roads, first: Row, rest: Iterator[Row]) -> Floats:
    size, count = len(roads.labels), 0
    matrix = np.full((size, size), np.nan)
    for count, row in enumerate(chain([first], rest), 1):
        needed = count if len(first.cells) == 1 else size - (count == size)
        if count > size or len(row.cells) > size or row.width < needed:
            fault = "is a row too many" if count > size else f"has {len(row.cells)} values"
            raise InputError(f"{roads.path}: {row.where}: {fault}; there are {size} places, the depot included")
        matrix[count - 1] = _values(roads, row, row.cells + [""] * (size - len(row.cells)), count - 1)
    if count < size:
        raise InputError(f"{roads.path}: has {count} rows, but there are {size} places, the depot included")
    return matrix


def _from_labelled(roads: Roads, header: Row, first: Row, rest: Iterator[Row]) -> Floats:
    """Read a square with labels above its columns, and perhaps before its rows. Other places are skipped."""
    path, labels, place_of = roads.path, roads.labels, roads.place_of
    is_label = place_of(header.cells[0]) is not None and header.cells[0] not in header.cells[1:]
    has_corner = not is_label and len(first.cells) <= len(header.cells)
    names = header.cells[has_corner:]
    row_labels = len(first.cells) > len(names) or (
        first.cells[0] in names and (has_corner or not is_number(first.cells[0]))
    )
    is_triangle = len(first.cells) <= 1 + row_labels
    columns = _columns(f"{path}: {header.where}", [place_of(name) for name in names], labels)
    matrix = np.full((len(labels), len(labels)), np.nan)
    column_names = [f"column {label}" for label in labels]
    seen: set[int] = set()
    for position, row in enumerate(chain([first], rest)):
        if len(row.cells) > len(names) + row_labels or (not row_labels and position >= len(names)):
            raise InputError(f"{path}: {row.where}: does not fit the {len(names)} labels of {header.where}")
        if (place := place_of(row.cells[0] if row_labels else names[position])) is None:
            continue
        if place in seen:
            raise InputError(f"{path}: {row.where}: a second row for {quoted(labels[place])}")
        if not is_triangle and row.width <= max(columns[:place] + columns[place + 1 :]) + row_labels:
            raise InputError(f"{path}: {row.where}: has too few values for the {len(names)} labels of {header.where}")
        seen.add(place)
        matrix[place] = _values(roads, row, [row.cell(column + row_labels) for column in columns], place, column_names)
    if missing := [label for place, label in enumerate(labels) if place not in seen]:
        raise InputError(f"{path}: no row has the label {quoted(missing[0])}; labels must be those of the orders")
    return matrix


def _columns(where: str, places: list[int | None], labels: list[str]) -> list[int]:
    """Find each place's column, and refuse a place that has none or several."""
    columns: dict[int, int] = {}
    for column, place in enumerate(places):
        if place is not None and columns.setdefault(place, column) != column:
            raise InputError(f"{where}: a second column for {quoted(labels[place])}")
    for place, label in enumerate(labels):
        if place not in columns:
            raise InputError(f"{where}: no column has the label {quoted(label)}; labels must be those of the orders")
    return [columns[place] for place in range(len(labels))]


def _values(roads: Roads, row: Row, cells: list[Cell], own: int, names: Sequence[str] = ()) -> Floats:
    """Read a row's values, with NaN for an empty cell and 0 on the diagonal."""
    cells = [*cells[:own], 0.0, *cells[own + 1 :]]
    values = roads.values(row.where, cells, names)
    return np.where([cell == "" for cell in cells], np.nan, values) if "" in cells else values
