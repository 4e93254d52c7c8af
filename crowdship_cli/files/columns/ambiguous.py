"""Columns whose header is ambiguous, and which are used only if their cells fit the field."""

import re
from collections.abc import Callable
from contextlib import suppress

from ..cells.dates import bare_date
from ..cells.numerals import Cell, CellError, Uncalculated, as_text, folded, is_blank, is_number, tidy
from ..cells.tables import Row
from ..cells.times import has_several_spans, is_duration, parse_clock, split_range, time_unit
from ..cells.units import WEIGHT, unit_named
from .headers import NO, YES, field_of, loose_field, optional_field, parse_header

_CURRENCY = re.compile(r"^([$€£¥]|eur|usd|gbp|cny) ?| ?([$€£¥元]|eur|usd|gbp|cny)$", re.IGNORECASE)
_JUDGED_LATER = ("origin", "volume", "collect")
"""Whether these fields fit depends on other rows and columns too."""
_ANY_DATE = ("date", "datum", "日期")
"""These headers may just as well hold the moment of ordering as the day of delivery."""


def guess_columns(spare: dict[int, str], rows: list[Row], known: dict[str, int]) -> dict[str, int]:
    """Find further fields among the spare columns, by their headers and their cells together."""
    found: dict[str, list[int]] = {}
    for column, name in spare.items():
        field = optional_field(name) or loose_field(name)
        if field in ("", *known, *_JUDGED_LATER):
            continue
        if _cells_fit(_filled(rows, column), field, name, beside_demand=known.get("demand") == column - 1):
            found.setdefault(field, []).append(column)
    if "window" in known:
        found = {field: columns for field, columns in found.items() if field not in ("ready", "due")}
    if {"ready", "due"} & set(known) or {"ready", "due"} <= set(found):
        found.pop("window", None)
    for field in {"date", "unserved_cost"} & set(found):
        found[field] = [min(found[field], key=lambda column: parse_header(spare[column]).name in (*_ANY_DATE, "prize"))]
    return {field: columns[0] for field, columns in found.items() if len(columns) == 1}


def dates_among_times(names: dict[int, str], rows: list[Row], known: dict[str, int]) -> dict[str, int]:
    """Take a column such as Due date for the delivery date, if it holds no times and others give the window."""
    for field in ("due", "ready"):
        cells = _filled(rows, known[field]) if field in known else []
        others = [column for column, name in names.items() if field_of(name) == field]
        if cells and ("window" in known or len(others) == 1) and all(map(_is_a_day, cells)):
            known = {"date": known[field]} | {other: column for other, column in known.items() if other != field}
            known |= {field: others[0]} if others else {}
    return known


def without_currency(cell: Cell) -> Cell:
    return _CURRENCY.sub("", tidy(cell)) if isinstance(cell, str) else cell


def _filled(rows: list[Row], column: int) -> list[Cell]:
    return [cell for row in rows if not is_blank(cell := row.cell(column))]


def _cells_fit(cells: list[Cell], field: str, header: str, beside_demand: bool) -> bool:
    """Tell whether enough of a column's cells fit a field to use it. Any cell that does not is then an error."""
    name = parse_header(header).name
    fits = _is_a_day if name in _ANY_DATE else _FITS[field]
    fitting = sum(isinstance(cell, Uncalculated) or fits(cell) for cell in cells)
    if name == "unservedcost" or (field in ("crowd", "trucks_only") and not any(map(is_number, cells))):
        return bool(cells)
    if field == "known":  # the word may also say whether a customer is
        return any(fits(cell) and as_text(cell) != "0" for cell in cells) or (fitting == len(cells))
    if field == "handover":  # the word may also head the minutes that one takes, or a note such as "at reception"
        is_time = bool(time_unit(parse_header(header).unit))
        return not is_time and fitting > (len(cells) / 2 if any(map(is_number, cells)) else 0)
    if field == "unit" and not re.search("weight|重量", name):
        return beside_demand and fitting == len(cells) > 0
    return fitting > len(cells) / 2


def _is_a_day(cell: Cell) -> bool:
    clock = parse_clock(cell)
    return bool(bare_date(cell) or (clock and clock.date and not clock.minutes))


def _is_window(cell: Cell) -> bool:
    with suppress(CellError):
        return all(map(parse_clock, split_range(cell)))
    return has_several_spans(cell)


_FITS: dict[str, Callable[[Cell], bool]] = {
    **dict.fromkeys(("ready", "due"), lambda cell: is_number(cell) or parse_clock(cell) is not None),
    "window": _is_window,
    "known": lambda cell: as_text(cell) == "0" or folded(cell) not in (*YES, *NO),
    "place": lambda cell: True,
    "service": is_duration,
    "date": lambda cell: as_text(cell).lower() not in (*YES, *NO),
    "unit": lambda cell: unit_named(as_text(cell), WEIGHT) is not None,
    **dict.fromkeys(
        ("crowd", "trucks_only", "required", "optional", "handover", "is_return"),
        lambda cell: folded(cell) in (*YES, *NO),
    ),
    "skills": lambda cell: True,
    "unserved_cost": lambda cell: is_number(without_currency(cell)),
}
