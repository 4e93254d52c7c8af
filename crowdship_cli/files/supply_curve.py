"""`--supply-curve`: a table of the share of a pool that each wage attracts."""

import re
from itertools import islice

from ..problem.errors import InputError
from ..problem.settings import MAX_CURVE_ROWS, Curve, checked_curve
from .cells.formats import tables_in
from .cells.numerals import Cell, Numerals, decimal_mark, number_at, tidy
from .cells.tables import Row, Table, best_heading
from .columns.ambiguous import without_currency
from .columns.headers import parse_header
from .disk.text import read_bytes

_SPELLINGS = {
    "wage": "(posted|offered)?(wage|pay|price|fee|offer)s?(per(parcel|ride|delivery))?|p|工资|报酬|价格|单价",
    "share": "(shares?|fraction|proportion|percent|percentage)(of(the)?pool|accepting)?(pct|(in)?percent)?"
    "|acceptance(rate|share)?|比例|份额|接单率",
}
_PERCENT = re.compile("%|percent|pct", re.IGNORECASE)


def read_curve(path: str) -> Curve:
    """The rows of a CSV file or a workbook. A share is a fraction, unless it or its header has a per cent sign."""
    table, rows, wage, share, in_percent = _layout(path, tables_in(read_bytes(path), path))
    cells = [(without_currency(row.cell(wage)), *_without_percent(row.cell(share))) for row in rows]
    numerals = Numerals(decimal_mark(cell for row in cells for cell in row[:2]), table.delimiter == ";")
    pairs = []
    for row, (wage_cell, share_cell, signed) in zip(rows, cells, strict=True):
        offered = number_at(f"{path}: {row.where}: wage", wage_cell, numerals)
        accepting = number_at(f"{path}: {row.where}: share", share_cell, numerals)
        pairs.append((offered, round(accepting / 100, 15) if signed or in_percent else accepting))
    if in_percent and pairs and not any(signed for *_, signed in cells) and 0 < pairs[-1][1] <= 0.01:
        raise InputError(
            f"{path}: {rows[-1].where}: the header says per cent, but no share is above 1; "
            "write each with its sign, as in 40%, or name the column just share"
        )
    try:
        return checked_curve(pairs, [row.where for row in rows])
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _without_percent(cell: Cell) -> tuple[Cell, bool]:
    """The cell without its per cent sign, and whether it had one."""
    signed = isinstance(cell, str) and tidy(cell).endswith("%")
    return (tidy(str(cell))[:-1].strip(), True) if signed else (cell, False)


def _columns(names: list[str]) -> dict[str, list[int]]:
    return {
        field: [column for column, name in enumerate(names) if re.fullmatch(pattern, parse_header(name).name)]
        for field, pattern in _SPELLINGS.items()
    }


def _layout(path: str, tables: list[Table]) -> tuple[Table, list[Row], int, int, bool]:
    """The table, its rows of data, the columns of the wage and the share, and whether the header says per cent."""
    found = [best_heading(table, lambda names: sum(map(bool, _columns(names).values()))) for table in tables]
    heading = max(filter(None, found), key=lambda heading: heading.score, default=None)
    if heading is None:
        raise InputError(f"{path}: is empty; a supply curve has the columns wage and share")
    columns = _columns(heading.names)
    for field, matching in columns.items():
        if len(matching) != 1:
            cause = f"{len(matching)} columns may each be the {field}" if matching else f"no column is named {field}"
            raise InputError(f"{path}: {heading.row.where}: {cause}; a supply curve has the columns wage and share")
    rows = list(islice(heading.body(), MAX_CURVE_ROWS + 1))
    for row in rows:
        heading.check_width(row, path)
    (wage,), (share,) = columns.values()
    return heading.table, rows, wage, share, bool(_PERCENT.search(heading.names[share]))
