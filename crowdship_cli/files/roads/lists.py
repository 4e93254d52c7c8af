"""Road data as a list: a row for each pair of places, with one value or several."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import Cell, as_text, is_number, quoted
from ..cells.tables import Row
from ..columns.choice import listed, named_column
from ..columns.headers import squeezed
from .values import Roads, is_value, kind_of

_PLACE = "(id|node|nodeid|name|label|code|index|place|location|locationid|stop|stopid|point|customer|order)?"
_FROM = re.compile(f"(from|origin|orig|source|src|start|input|von){_PLACE}|{_PLACE}from|起点|出发地")
_TO = re.compile(f"(to|destination|dest|target|dst|end|nach){_PLACE}|{_PLACE}to|终点|目的地")
_NO_VALUE = re.compile(
    f"(object|f|row|pair)?id|index|unnamed0|.*rank|status|x|y|lat|lon|lng|{_FROM.pattern}|{_TO.pattern}"
)
_FAILED = re.compile("zeroresults|(route)?notfound|noroute|unreachable")

Ends = tuple[int, int]


def list_ends(roads: Roads, first: Row, below: list[Row]) -> Ends | None:
    """If this row begins a list of pairs, find the columns of a pair's two places, by headers or by labels."""
    names = [squeezed(as_text(cell)) for cell in first.cells]
    if len(names) < 3:
        return None
    starts, ends = ([column for column, name in enumerate(names) if end.fullmatch(name)] for end in (_FROM, _TO))
    known = [roads.place_of(cell) is not None for cell in first.cells]
    if starts and ends and (starts[0], ends[0]) == (0, 1):
        return 0, 1
    if starts and ends and not all(known[1:]):
        return _best_column(roads, starts, below), _best_column(roads, ends, below)
    pairs = all(len(row.cells) <= len(names) and None not in map(roads.place_of, row.cells[:2]) for row in below)
    is_header = all(names) and not any(known) and not any(map(is_number, first.cells))
    return (0, 1) if pairs and (is_header or _is_pair(roads, first)) else None


def from_list(roads: Roads, first: Row, rows: Iterator[Row], ends: Ends, header: str | None) -> Floats:
    """Read a list of pairs. A pair that is listed one way holds both ways, and one that is absent is NaN."""
    column = _value_column(roads, first, ends, header)
    if _is_pair(roads, first):
        rows = chain([first], rows)
    else:
        roads.take_unit(as_text(first.cells[column]))
    matrix = np.full((len(roads.labels),) * 2, np.nan)
    statuses = [c for c, name in enumerate(first.cells) if re.search("status|condition", squeezed(as_text(name)))]
    place_of = _by_order(roads) if _counts_places(roads, first, ends) else roads.place_of
    for row in rows:
        start, end = place_of(row.cell(ends[0])), place_of(row.cell(ends[1]))
        if start is None or end is None or start == end:
            continue
        if len(row.cells) > len(first.cells) or row.width <= column:
            raise InputError(f"{roads.path}: {row.where}: has {len(row.cells)} cells, not {len(first.cells)}")
        has_failed = any(_FAILED.fullmatch(squeezed(as_text(row.cell(status)))) for status in statuses)
        value = math.inf if has_failed else roads.value(row.where, row.cell(column), f"column {column + 1}")
        if not math.isnan(before := matrix[start, end]) and before != value:
            raise InputError(f"{roads.path}: {row.where}: repeats a pair of places, with another value")
        matrix[start, end] = value
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    if len(absent := np.flatnonzero(np.isnan(matrix).all(axis=1))):
        label = quoted(roads.labels[absent[0]])
        raise InputError(f"{roads.path}: no pair has the label {label}; labels must be those of the orders")
    return matrix


def _counts_places(roads: Roads, first: Row, ends: Ends) -> bool:
    """Tell whether pairs name places by index, as Google's originIndex does. Numeric labels take precedence."""
    are_indices = all(squeezed(as_text(first.cells[end])).endswith("index") for end in ends)
    return are_indices and not any(map(is_number, roads.labels))


def _by_order(roads: Roads) -> Callable[[Cell], int | None]:
    """Make a look-up of places by index from 0. An index beyond the last place, as in a count from 1, is refused."""
    places = {str(place): place for place in range(len(roads.labels))}

    def place_of(cell: Cell) -> int | None:
        if is_number(cell) and as_text(cell) not in places:
            raise InputError(f"{roads.path}: has the index {quoted(cell)}, but the places are 0 to {len(places) - 1}")
        return places.get(as_text(cell), roads.place_of(cell))

    return place_of


def _is_pair(roads: Roads, row: Row) -> bool:
    """Tell whether a row is a pair with its value, and so no header. With numeric labels, it could be a square's."""
    named = all(roads.place_of(cell) is not None and not is_number(cell) for cell in row.cells[:2])
    return named and is_value(row.cell(2)) and roads.place_of(row.cell(2)) is None


def _best_column(roads: Roads, columns: list[int], rows: list[Row]) -> int:
    """Choose the column that holds the most of the orders' labels, as between an id and a name."""
    return max(columns, key=lambda column: sum(roads.place_of(row.cell(column)) is not None for row in rows))


def _value_column(roads: Roads, first: Row, ends: Ends, header: str | None) -> int:
    where, names = f"{roads.path}: {first.where}", [as_text(cell) for cell in first.cells]
    if header:
        return named_column(where, names, header)
    others = [column for column, name in enumerate(names) if name and column not in ends]
    values = [column for column in others if not _NO_VALUE.fullmatch(squeezed(names[column]))]
    fitting = [column for column in values if kind_of(names[column]) == roads.kind]
    for candidates in (others, fitting, values):
        if len(candidates) == 1:
            return candidates[0]
    rivals = listed([names[column] for column in fitting or values or others])
    raise InputError(
        f"{where}: which of {rivals} is the {roads.kind} is unclear; --{roads.kind}-column HEADER picks it"
    )
