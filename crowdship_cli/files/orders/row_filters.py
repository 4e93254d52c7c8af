"""Which rows are planned: `--where`, and notes on rows that their owner may have meant to leave out."""

import re
import shlex
from collections.abc import Callable, Iterator
from contextlib import suppress

from ...problem.errors import InputError
from ..cells.numerals import (
    Cell,
    CellError,
    Numerals,
    as_shown,
    as_text,
    decimal_mark,
    is_blank,
    is_number,
    quoted,
    tidy,
)
from ..cells.tables import Row
from ..columns.choice import listed, named_column
from ..columns.headers import NO, squeezed
from .origins import depot_names
from .rows import Orders, origin_key

_CONDITION = re.compile(r"(.+?)\s*(!=|==?)(.*)", re.DOTALL)
_STATUS = re.compile("status|state$|状态")
_CANCELLED = re.compile(
    r"(wc-)?(cancel+ed|cancel|void(ed)?|refunded|return(ed)?|storniert|annulée?|cancelad[oa])\b.*|已?(取消|作废|退款)"
)
_METHOD = re.compile("(shipping|delivery|fulfill?ment)(method|option|type)(title|name)?|配送方式")
_COLLECTED = re.compile(r"(local|(in.)?store|customer|curbside)?.?pick.?up\b.*|click.{1,5}collect.*|.*自提")
_CANCELLED_COLUMN = re.compile("(is)?cancel+ed(at|on|date)?|cancel+ationdate|是否取消")


def apply_where(orders: Orders) -> set[int]:
    """Keep the rows that meet every condition, and tell the columns that these name."""
    columns = set()
    for condition in orders.options.where:
        if not (match := _CONDITION.fullmatch(condition)):
            raise InputError(f"--where: must be COLUMN=A,B or COLUMN!=A, as in Status=open (got {quoted(condition)})")
        column = named_column(f"--where: {orders.source}", orders.names, match[1])
        orders.require_results(column)
        columns.add(column)
        _apply(orders, column, match[3], wanted=match[2] != "!=")
    return columns


def keep_rows(orders: Orders, test: Callable[[Row], bool]) -> int:
    """Keep the customers that pass, and tell how many do.

    A depot stays too, unless another depot's row passes and none of those customers has it as its origin.
    """
    marked = [(row, is_depot, test(row)) for row, is_depot in zip(orders.rows, orders.depots(), strict=True)]
    any_depot = any(is_depot and passes for _, is_depot, passes in marked)
    needed = {origin_key(orders.cell(row, "origin")) for row, is_depot, passes in marked if passes and not is_depot}
    needed -= {name for row, is_depot, passes in marked if is_depot and passes for name in depot_names(orders, row)}
    orders.rows = [
        row
        for row, is_depot, passes in marked
        if passes or (is_depot and (not any_depot or needed & set(depot_names(orders, row))))
    ]
    return sum(passes and not is_depot for _, is_depot, passes in marked)


def doubtful_rows(orders: Orders) -> Iterator[str]:
    customers = orders.customers
    for kind, rows in (
        ("hidden", [row for row in customers if row.hidden]),
        ("struck-out", [row for row in customers if row.struck]),
    ):
        if rows:
            yield f"{_counted(rows, kind)} planned like any other; --where COLUMN=VALUE chooses rows."
    for column, name in enumerate(orders.names):
        if column in orders.ignored:
            continue
        kind = "cancelled"
        if _STATUS.search(squeezed(name)):
            rows = [row for row in customers if _CANCELLED.fullmatch(_plain(row.cell(column)))]
            condition = f"{name}!={_values(rows, column)}"
        elif _METHOD.fullmatch(squeezed(name)):
            rows = [row for row in customers if _COLLECTED.fullmatch(_plain(row.cell(column)))]
            kind, condition = "click-and-collect", f"{name}!={_values(rows, column)}"
        elif _CANCELLED_COLUMN.fullmatch(squeezed(name)):
            rows = [row for row in customers if not is_blank(cell := row.cell(column)) and _plain(cell) not in NO]
            others = [row for row in customers if is_blank(cell := row.cell(column)) or _plain(cell) in NO]
            condition = f"{name}={_values(others, column)}"
        else:
            continue
        if rows:
            yield f"{_counted(rows, kind)} planned; --where {shlex.quote(condition)} leaves out such rows."


def _apply(orders: Orders, column: int, written: str, wanted: bool) -> None:
    cells = {row.cell(column) for row in orders.rows}
    numerals = Numerals(orders.options.decimal or decimal_mark(cells), orders.heading.table.delimiter == ";")

    def forms(cell: Cell, numerals: Numerals = numerals) -> set[str | float]:
        """Return the forms in which a cell may be named. 0 is the same as 0.00, but the id 7 is not 007."""
        with suppress(CellError):
            if column != orders.columns.get("id") and is_number(cell):
                return {_plain(cell), _plain(as_shown(cell)), numerals.read(cell, signed=True)}
        return {_plain(cell), _plain(as_shown(cell))}

    present = {form for row in orders.rows for form in forms(row.cell(column))}
    values = {_plain(written)} if _plain(written) in present else {_plain(part) for part in written.split(",")}
    meant = {value: forms(value, Numerals("point")) for value in values}
    asked = set().union(*meant.values())
    found = listed(list(dict.fromkeys(as_shown(row.cell(column)) for row in orders.rows))) or "nothing"
    name = quoted(orders.names[column])
    if not keep_rows(orders, lambda row: bool(forms(row.cell(column)) & asked) == wanted):
        raise InputError(f"--where: no order of {orders.source} is left; the column {name} holds {found}")
    if absent := sorted(value for value in values if value and not meant[value] & present):
        orders.notices.append(f"--where: no row has {listed(absent)} in the column {name}, which holds {found}.")


def _plain(cell: Cell) -> str:
    return tidy(as_text(cell)).casefold()


def _values(rows: list[Row], column: int) -> str:
    return ",".join(dict.fromkeys(as_shown(row.cell(column)) for row in rows))


def _counted(rows: list[Row], kind: str) -> str:
    if len(rows) == 1:
        return f"1 {kind} row ({rows[0].where}) is"
    return f"{len(rows):,} {kind} rows (the first is {rows[0].where}) are"
