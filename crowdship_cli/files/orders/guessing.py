"""Columns whose header alone does not prove what they hold. Each is used only if its cells bear the header out."""

import re
from collections.abc import Callable
from contextlib import suppress

from ..cells.dates import bare_date
from ..cells.numerals import Cell, CellError, Numerals, Uncalculated, as_text, is_blank, is_number, tidy
from ..cells.tables import Row
from ..cells.times import duration, parse_clock, split_range
from ..cells.units import WEIGHT, unit_named
from .headers import NO, YES, loose_field, optional_field, parse_header

_CURRENCY = re.compile(r"^([$€£¥]|eur|usd|gbp|cny) ?| ?([$€£¥元]|eur|usd|gbp|cny)$", re.IGNORECASE)
_ANY_DATE = ("date", "datum", "日期")
"""Headers under which a shop may as well give the moment of ordering."""


def guess_columns(spare: dict[int, str], rows: list[Row], known: dict[str, int]) -> dict[str, int]:
    """Each further field's column, among the spare ones."""
    found: dict[str, list[int]] = {}
    for column, name in spare.items():
        field = optional_field(name) or loose_field(name)
        if not field or field in known:
            continue
        fits = _is_a_day if parse_header(name).name in _ANY_DATE else _FITS[field]
        cells = [cell for row in rows if not is_blank(cell := row.cell(column))]
        if cells and sum(isinstance(cell, Uncalculated) or fits(cell) for cell in cells) > len(cells) / 2:
            found.setdefault(field, []).append(column)
    if "window" in known:
        found = {field: columns for field, columns in found.items() if field not in ("ready", "due")}
    if {"ready", "due"} & set(known) or {"ready", "due"} <= set(found):
        found.pop("window", None)
    if "date" in found:
        found["date"] = [min(found["date"], key=lambda column: parse_header(spare[column]).name in _ANY_DATE)]
    return {field: columns[0] for field, columns in found.items() if len(columns) == 1}


def without_currency(cell: Cell) -> Cell:
    return _CURRENCY.sub("", tidy(cell)) if isinstance(cell, str) else cell


def _is_a_day(cell: Cell) -> bool:
    clock = parse_clock(cell)
    return bool(bare_date(cell) or (clock and clock.date and not clock.minutes))


def _is_time(cell: Cell) -> bool:
    return is_number(cell) or parse_clock(cell) is not None


def _is_window(cell: Cell) -> bool:
    with suppress(CellError):
        return all(map(parse_clock, split_range(cell)))
    return False


def _is_duration(cell: Cell) -> bool:
    with suppress(CellError):
        return duration(cell, Numerals("point")) >= 0
    return is_number(cell)


_FITS: dict[str, Callable[[Cell], bool]] = {
    "ready": _is_time,
    "due": _is_time,
    "window": _is_window,
    "service": _is_duration,
    "date": lambda cell: as_text(cell).lower() not in (*YES, *NO),
    "unit": lambda cell: unit_named(as_text(cell), WEIGHT) is not None,
    "crowd": lambda cell: tidy(as_text(cell)).lower() in (*YES, *NO),
    "unserved_cost": lambda cell: is_number(without_currency(cell)),
}
