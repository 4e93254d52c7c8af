"""Road data in a table, as text or xlsx: finding it, and telling a list from a square."""

from itertools import chain, dropwhile, islice

from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.numerals import Numerals, as_text, decimal_mark, is_number
from ..cells.tables import HEADER_ROWS, Row, Table, best_heading
from ..cells.units import split_unit
from .lists import from_list, list_ends
from .squares import from_square
from .values import Roads, is_value, kind_of

_SAMPLE_ROWS = 5


def from_tables(roads: Roads, tables: list[Table], decimal: str | None, header: str | None) -> Floats:
    """Values from row to column, in the order of the labels. NaN for a pair that a list leaves out."""
    table = _widest(tables, roads)
    rows = table.rows()
    top = list(islice(rows, HEADER_ROWS))
    body = list(dropwhile(lambda row: _filled(row) < 2 and not is_number(row.cells[-1]), top))
    while len(body) > 1 and not list_ends(roads, body[0], body[1:_SAMPLE_ROWS]) and _is_title(roads, *body[:2]):
        body.pop(0)
    if len(body) < 2:
        raise InputError(f"{roads.path}: holds no matrix")
    numbers = (split_unit(cell, roads.kind)[0] for row in body[:_SAMPLE_ROWS] for cell in row.cells[1:])
    roads.numerals = Numerals(decimal or decimal_mark(numbers), table.delimiter == ";")
    titles = [as_text(cell) for row in top[: len(top) - len(body)] for cell in row.cells if cell != ""]
    if ends := list_ends(roads, body[0], body[1:_SAMPLE_ROWS]):
        matrix = from_list(roads, body[0], chain(body[1:], rows), ends, header)
        if not roads.unit and not roads.units_seen:
            roads.take_unit("", *titles)
        return matrix
    corner = [as_text(cell) for cell in body[0].cells[:1] if not is_value(cell) and roads.place_of(cell) is None]
    roads.take_unit(*filter(None, [*corner, *titles, table.sheet or ""]))
    return from_square(roads, body[0], body[1], chain(body[2:], rows))


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _is_title(roads: Roads, row: Row, below: Row) -> bool:
    """Tell whether a row holds words that are not the places' labels, as a title or an upper header does."""
    labels, labels_below = ({roads.place_of(cell) for cell in line.cells} - {None} for line in (row, below))
    if len(labels) > 1 or any(map(is_value, row.cells)):
        return False
    is_header = len(labels_below) == len(roads.labels) or not any(map(is_value, below.cells))
    return is_header or len(set(row.cells) - {""}) < len(roads.labels)


def _widest(tables: list[Table], roads: Roads) -> Table:
    """Choose the sheet or delimiter that gives a row the most values. Tabs and semicolons beat decimal commas."""
    shown = [table for table in tables if not table.hidden]
    found = [best_heading(table, lambda cells: sum(map(is_value, cells[:HEADER_ROWS]))) for table in shown]
    headings = [heading for heading in found if heading and heading.score]
    if not headings:
        raise InputError(f"{roads.path}: holds no matrix")
    if headings[0].table.sheet and len(headings) > 1:
        headings = [heading for heading in headings if kind_of(heading.table.sheet or "") == roads.kind]
        if len(headings) != 1:
            raise InputError(f"{roads.path}: several sheets hold numbers; name just one of them {roads.kind}s")
    if headings[0].table.delimiter in ("\t", ";") and len(headings[0].row.cells) > 1:
        return headings[0].table
    return max(headings, key=lambda heading: heading.score).table
