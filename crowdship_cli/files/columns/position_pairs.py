"""Tables whose positions stand in one column, as those of Google My Maps and QGIS do."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from ...problem.errors import InputError
from ..cells.coordinates import is_point, pair_in
from ..cells.numerals import Cell, as_text, quoted
from ..cells.tables import HEADER_ROWS, QuotingError, Row, Table
from .headers import field_of, squeezed

_AXES = {
    "lat(itude)?(and)?(lon|lng|long|longitude)|纬经度": ("Latitude", "Longitude"),
    "(lon|lng|long|longitude)(and)?lat(itude)?": ("Longitude", "Latitude"),
    "(gps|geo)?(coordinates?|coords|location|position)|gps|wkt|geom|geometry|坐标|经纬度": ("x", "y"),
}
"""For each header, the two that it stands for."""


def with_pairs_split(table: Table, source: str, is_explained: bool) -> Table:
    """The table with two columns in the place of one that holds both coordinates, if it has no others.

    `is_explained` tells whether the user has said what x and y are.
    """
    try:
        top = list(islice(table.rows(), HEADER_ROWS))
    except QuotingError:
        return table
    for position, header in enumerate(top):
        for column, name in enumerate(map(as_text, header.cells)):
            axes = next((axes for pattern, axes in _AXES.items() if re.fullmatch(pattern, squeezed(name))), None)
            cells = [row.cell(column) for row in top[position + 1 :]] if axes else []
            pairs = list(filter(None, map(pair_in, cells)))
            others = (field_of(as_text(cell)) for cell in header.cells if cell != name)
            if axes and pairs and not {"x", "y", "lon", "lat"} & set(others):
                may_be_degrees = not is_explained and all(abs(float(n)) <= 180 for pair in pairs for n in pair)
                if may_be_degrees and any(map(is_point, cells)):
                    axes = "Longitude", "Latitude"
                elif may_be_degrees and axes == ("x", "y"):
                    raise InputError(
                        f"{source}: {header.where}: say what the two numbers under {quoted(name)} are with "
                        "--coordinates latlon, --coordinates lonlat or --coordinates xy"
                    )
                return replace(table, rows=partial(_rows, table, position, column, axes))
    return table


def _rows(table: Table, header: int, column: int, axes: tuple[str, str]) -> Iterator[Row]:
    name: Cell | None = None
    for position, row in enumerate(table.rows()):
        cell = row.cell(column)
        name = cell if position == header else name
        if position >= header and column < len(row.cells):
            both = axes if cell == name else pair_in(cell) or (cell, "")
            copied = {c + (c > column) for c in row.copied} | ({column + 1} if column in row.copied else set())
            cells = [*row.cells[:column], *both, *row.cells[column + 1 :]]
            row = row._replace(cells=cells, width=row.width + 1, copied=frozenset(copied))
        yield row
