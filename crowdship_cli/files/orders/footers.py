"""Rows that are no orders: totals, subtotals, repeated headers and footers."""

import math
import re
from contextlib import suppress

from ..cells.numerals import CellError, Numerals, Uncalculated, as_text, is_blank, is_number, quoted, tidy
from ..cells.tables import Row
from ..cells.units import COUNT, VOLUME, WEIGHT, split_unit
from ..columns.headers import SENTENCE, TOTAL_WORD
from .rows import POSITION, Orders

_SUM = re.compile(r"\b((sub-?)?totals?|sum|(zwischen)?summe|gesamt\w*|ergebnis)\b|合计|总计|小计|汇总")
_FOOTER = re.compile(
    r"\W*((printed|exported|generated|created|prepared|checked|approved|signed|signature|page|end|report|source|count"
    r"|filters?|confidential|copyright|driver|date|seite"
    r"|\d+ (orders|rows|records|stops|items|lines))\b|©|制表|审核|打印|共)"
)
_MOST_NOTICES = 3


def pass_over_remarks(orders: Orders) -> None:
    """Drop totals, repeated headers and footers, with a note. An order without a position stays, to be refused."""
    remaining: list[Row] = []
    passed: list[Row] = []
    sums = _Sums(orders)
    for row in orders.rows:
        if _is_remark(orders, row, sums):
            passed.append(row)
            sums.group = 0.0
        else:
            orders.heading.check_width(row, orders.source)
            remaining.append(row)
            sums.add(row)
    orders.rows = remaining
    if _ends_in_totals(orders):
        passed.append(remaining.pop())
    notices = [f"Passed over {row.where}, which is no order: {quoted(_first_text(row))}." for row in passed]
    if len(passed) > _MOST_NOTICES + 1:
        notices[_MOST_NOTICES:] = [f"Passed over {len(passed) - _MOST_NOTICES:,} more such rows."]
    orders.notices += notices


class _Sums:
    """The demands so far: of all rows, of those that are shown, and of those since the last subtotal."""

    def __init__(self, orders: Orders) -> None:
        self.orders, self.numerals = orders, Numerals(orders.numerals("demand").mark or "point")
        self.all = self.shown = self.group = 0.0
        self.terms = 0

    def demand(self, row: Row) -> float:
        with suppress(CellError):
            return self.numerals.read(split_unit(self.orders.cell(row, "demand"), WEIGHT, VOLUME, COUNT)[0])
        return 0.0

    def add(self, row: Row) -> None:
        demand = self.demand(row)
        self.all += demand
        self.group += demand
        self.shown += 0.0 if row.hidden else demand
        self.terms += demand > 0

    def is_stated_in(self, row: Row) -> bool:
        if isinstance(cell := self.orders.cell(row, "demand"), Uncalculated):
            return cell.upper().startswith(("=SUM", "=SUBTOTAL"))
        return any(
            total and math.isclose(self.demand(row), total, rel_tol=1e-2)
            for total in (self.all, self.shown, self.group)
        )


def _is_remark(orders: Orders, row: Row, sums: _Sums) -> bool:
    text, filled = tidy(_first_text(row)).lower(), [cell for cell in row.own if cell != ""]
    if row.cells == orders.heading.row.cells or (len(filled) == 1 and SENTENCE.match(text)):
        return True
    if any(map(is_number, orders.filled(row, *POSITION))):
        return False
    if TOTAL_WORD.fullmatch(text):
        return True
    words = [tidy(cell).lower() for cell in filled if isinstance(cell, str) and not isinstance(cell, Uncalculated)]
    is_sum = any(_SUM.search(word) for word in words[:2])
    if not set(POSITION) & set(orders.columns):
        return sums.is_stated_in(row) and "id" in orders.columns and (is_sum or not orders.label(row))
    if not sums.demand(row) and not sums.is_stated_in(row):
        return (is_sum or bool(_FOOTER.match(text))) and not orders.filled(row, "window")
    only_numbers = all(is_number(split_unit(word, WEIGHT, VOLUME, COUNT)[0]) for word in words)
    is_bare_sum = only_numbers and sums.terms > 1 and not orders.filled(row, "id", "ready", "due")
    return sums.is_stated_in(row) and (is_sum or is_bare_sum)


def _ends_in_totals(orders: Orders) -> bool:
    """Tell whether the last row is named Total and sums a column, perhaps even that of a coordinate."""
    if len(orders.rows) < 3 or not TOTAL_WORD.fullmatch(tidy(_first_text(orders.rows[-1])).lower()):
        return False
    for field in ("x", "lon", "demand"):
        with suppress(CellError):
            numerals = orders.numerals(field)
            *parts, total = [0.0, *(numerals.read(c, signed=True) for c in orders.cells(field) if not is_blank(c))]
            if total and math.isclose(sum(parts), total, rel_tol=1e-3):
                return True
    return False


def _first_text(row: Row) -> str:
    return as_text(next(cell for cell in (*row.own, *row.cells) if cell != ""))
