"""The delivery date. A plan covers one day, or one night, and `--date` picks it among several."""

import datetime
import functools
import re
import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from ...problem.errors import InputError
from ..cells.dates import NO_YEAR, SERIAL_DATES, bare_date, ordinals, readings
from ..cells.numerals import Cell, CellError, and_more, as_text, folded, is_blank, is_number, quoted, tidy
from ..cells.tables import Row
from ..cells.times import DAY, Clock, parse_clock, split_range, unix_clock
from ..columns.headers import squeezed
from .row_filters import keep_rows
from .rows import Orders

_LONGEST_SHIFT = 16 * 60
"""Windows on two dates that lie within so many minutes are one shift, whatever the depot's hours."""
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_ONE_END = re.compile("(?:(?P<closes>before|by|until|till|bis)|after|from|ab) (?P<time>.+)")
_MAY_BE_THE_DAY = re.compile("(ship|shipping|shipment|dispatch|despatch|fulfill?ment|visit)(date|day)|(week)?day")


class _When(NamedTuple):
    """A row's date as it is written, and the minutes after its midnight at which the window opens and closes."""

    date: str
    start: float | None = None
    end: float | None = None
    in_window: bool = False
    """Whether the date is written in the window's own cells, and not in a column or heading of dates."""


class SeveralDates(InputError):
    """The orders are for several dates, and none was chosen. `dates` has each in a form that --date takes."""

    def __init__(self, message: str, dates: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.dates = list(dates)


def date_by_headings(orders: Orders) -> None:
    """Give each order the date that stands alone on a row above it, and drop those rows."""
    headings = list(map(_heading_date, orders.rows))
    if "date" in orders.columns or not any(date and not below for date, below in pairwise(headings)):
        return
    titles = map(_heading_date, islice(orders.heading.table.rows(), orders.heading.position))
    rows, date = [], ["", *filter(None, titles)][-1]
    for row, heading in zip(orders.rows, headings, strict=True):
        date = heading or date
        rows += [] if heading else [row._replace(under=date)]
    orders.rows = rows


def _heading_date(row: Row) -> str:
    filled = [cell for cell in row.own if cell != ""]
    return bare_date(filled[0]) if len(filled) == 1 else ""


def choose_date(orders: Orders) -> datetime.date | None:
    """Drop the rows of other dates than the one to plan. Return that date, or None if it is unknown or ambiguous."""
    serial = _are_serial(orders)
    asked = tidy(orders.options.date or "").lower()
    if ordinals(asked):
        _cut_long_windows(orders, asked, serial)
    rows = list(zip(orders.rows, orders.depots(), strict=True))
    whens = {id(row): _when(orders, row, serial) for row, _ in rows}
    dated = [when for row, is_depot in rows if not is_depot and (when := whens[id(row)]).date]
    if not dated:
        if asked:
            orders.notices.append("--date has no effect, since no order has a date; --column date=HEADER names one.")
        else:
            orders.notices += _other_dates(orders)
        return None
    orders.notices += _unused_times(orders)
    written = list(dict.fromkeys(when.date for when in dated))
    if not all(map(ordinals, written)):
        _choose_by_name(orders, whens, dated, asked)
        return None
    ways = readings(written)
    depots = [whens[id(row)] for row, is_depot in rows if is_depot] or [_When("")]
    depot = max(depots, key=lambda when: _night_ends(orders, when))
    night_ends = _night_ends(orders, depot)
    wanted = _asked_day(orders, asked, ways) if asked else None
    days = ways[0]

    def day_of(when: _When) -> int:
        return days[when.date] - (when.start is not None and when.start < night_ends)

    if _is_one_shift(dated, days, day_of, depot) and wanted in (None, *days.values(), day_of(dated[0])):
        wanted = min(days.values())
        if any(when.in_window for when in dated) and len(set(map(day_of, dated))) == 1:
            wanted = day_of(dated[0])
    else:
        shifts = {when: day_of(when) if when.in_window else days[when.date] for when in dated}
        if wanted not in shifts.values():
            names = {day: date for date, day in days.items()} if len(ways) > 1 else {}
            counts = sorted(Counter(shifts[when] for when in dated).items())
            raise _several(orders, asked, {names.get(day) or _iso(day): count for day, count in counts})
        _keep(orders, whens, {when for when in whens.values() if shifts.get(when, days.get(when.date)) == wanted})
    if any(row.under for row in orders.rows) and not asked:
        _keep(orders, whens, set(whens.values()))
    if asked:
        _undate_depot(orders, whens, {date for date, day in days.items() if day == wanted})
    assert wanted is not None
    date = datetime.date.fromordinal(wanted)
    is_sure = len(ways) == 1 or len(ordinals(asked)) == 1 or len(written) > 1
    return date if is_sure and date.year > NO_YEAR else None


def dates_of(orders: Orders) -> list[str]:
    """Each row's date as it is written: in the column of dates, or else in its window. It is empty if there is none."""
    serial, dates = _are_serial(orders), []
    for row in orders.rows:
        cell = row.under or orders.cell(row, "date")
        named = None if is_blank(cell) else _clock(cell, serial=True)
        dates.append(_when(orders, row, serial).date if is_blank(cell) else (named and named.date) or folded(cell))
    return dates


def window_ends(orders: Orders, row: Row) -> tuple[Cell, Cell]:
    """The cells of a row's opening and closing. Raises `CellError`."""
    if not is_blank(window := orders.cell(row, "window")):
        return _ends(window)
    ready, due = orders.cell(row, "ready"), orders.cell(row, "due")
    if due == "" and not (is_blank(ready) or is_number(ready) or parse_clock(ready) or bare_date(ready)):
        with suppress(CellError):
            return _ends(ready)  # a cell that is merged across both columns
    return ready, due


@functools.lru_cache(maxsize=4096)
def _ends(window: Cell) -> tuple[Cell, Cell]:
    text = folded(window)
    if text in ("any", "any time", "anytime", "all day", "全天", "不限"):
        return "", ""
    if (match := _ONE_END.fullmatch(text)) and parse_clock(match["time"]):
        return ("", match["time"]) if match["closes"] else (match["time"], "")
    return (window, window) if bare_date(window) else split_range(window)


def _cut_long_windows(orders: Orders, asked: str, serial: bool) -> None:
    """Cut each window of more than 24 hours down to the date that --date asks for, if it spans that date."""
    spans: list[tuple[Row, Clock, Clock]] = []
    for row in orders.customers:
        with suppress(CellError):
            ends = zip(window_ends(orders, row), (0.0, DAY), strict=True)
            opens, closes = (_clock(end, serial) or Clock(time, bare_date(end)) for end, time in ends)
            spans += [(row, opens, closes)] if opens.date and closes.date else []
    if all(opens.date == closes.date for _, opens, closes in spans):
        return
    ways = readings(list(dict.fromkeys(end.date for span in spans for end in span[1:])))
    wanted = _asked_day(orders, asked, ways)
    days, cut = ways[0], []
    date = next((date for date, day in days.items() if day == wanted), _iso(wanted))
    for row, opens, closes in spans:
        start, end = ((days[time.date] - wanted) * DAY + time.minutes for time in (opens, closes))
        if end - start > DAY and start < DAY and end > 0:
            _set_window(orders, row, max(start, 0), min(end, DAY), f"{date} ")
            cut.append(row)
    if cut:
        orders.notices.append(
            f"Orders that may go on several dates are planned on this one: {cut[0].where}{and_more(cut)}."
        )


def _set_window(orders: Orders, row: Row, start: float, end: float, prefix: str = "") -> None:
    opens, closes = (f"{prefix}{int(time) // 60}:{int(time) % 60:02}" for time in (start, end))
    for field, text in (("ready", opens), ("due", closes), ("window", f"{opens} - {closes}")):
        if orders.filled(row, field):
            row.cells[orders.columns[field]] = text


def _unused_times(orders: Orders) -> Iterator[str]:
    times = {clock.minutes for cell in orders.cells("date") if (clock := parse_clock(cell))}
    if any(times) and not orders.columns.keys() & {"ready", "due", "window"}:
        name = orders.name("date")
        flag = shlex.quote(f"due={name}")
        yield f"The times of day in {quoted(name)} are not used; --column {flag} makes them deadlines."


def _other_dates(orders: Orders) -> Iterator[str]:
    """Yield a note for each unused column, such as Ship date, that names several days and may be the delivery's."""
    for column, name in orders.spare.items():
        cells = {row.cell(column) for row in orders.rows} if _MAY_BE_THE_DAY.fullmatch(squeezed(name)) else set()
        days = {(parse_clock(cell) or Clock(0)).date or as_text(cell) for cell in cells if not is_blank(cell)}
        if len(days) > 1:
            yield (
                f"The column {quoted(name)} names {len(days):,} days, which are planned as one; "
                f"--column {shlex.quote(f'date={name}')} and --date pick one."
            )


def _are_serial(orders: Orders) -> bool:
    """Whether the windows are a spreadsheet's dates with times, shown as plain numbers."""
    with suppress(ValueError):
        numbers = [number for cell in orders.cells("ready", "due") if not is_blank(cell) and (number := float(cell))]
        within = all(SERIAL_DATES[0] < number < SERIAL_DATES[1] for number in numbers)
        return orders.options.time_unit in (None, "days") and within and any(number % 1 for number in numbers)
    return False


def _clock(cell: Cell, serial: bool) -> Clock | None:
    with suppress(ValueError):
        if serial and SERIAL_DATES[0] < (number := float(cell)) < SERIAL_DATES[1]:
            return Clock(round(number % 1 * DAY), (_SERIAL_ZERO + datetime.timedelta(int(number))).isoformat())
    return unix_clock(cell) or parse_clock(cell)


def _when(orders: Orders, row: Row, serial: bool) -> _When:
    ends: tuple[Cell, Cell] = "", ""
    with suppress(CellError):
        ends = window_ends(orders, row)
    clocks = [clock for end in ends if (clock := _clock(end, serial))]
    start = end = None
    if clocks:
        start, end = clocks[0].minutes, clocks[-1].minutes
        end += DAY * (end < start or bool(clocks[-1].date and clocks[0].date not in ("", clocks[-1].date)))
        if (date := clocks[0].date or clocks[-1].date) and (start or end):
            return _When(date, start, end, in_window=True)
    cell = row.under or orders.cell(row, "date")
    if not is_blank(cell):
        named = _clock(cell, serial=True)
        return _When(named.date if named and named.date else folded(cell), start, end)
    return _When((clocks[0].date if clocks else "") or bare_date(ends[1]) or bare_date(ends[0]), start, end)


def _night_ends(orders: Orders, depot: _When) -> float:
    """The time of day at which a depot that is open past midnight closes; else 0."""
    with suppress(CellError):
        if orders.options.depot_hours:
            opens, closes = map(parse_clock, split_range(orders.options.depot_hours))
            return closes.minutes % DAY if opens and closes and not opens.minutes < closes.minutes <= DAY else 0.0
    return max((depot.end or 0.0) - DAY, 0.0)


def _is_one_shift(dated: list[_When], days: dict[str, int], day_of: Callable[[_When], int], depot: _When) -> bool:
    first, last = min(days.values()), max(days.values())
    if last - first != 1:
        return last == first and (len({day_of(when) for when in dated if when.in_window}) < 2 or depot.in_window)
    if len(set(map(day_of, dated))) == 1:
        return True
    if depot.in_window and days.get(depot.date) == first and (depot.end or 0) > DAY:
        return all(day_of(when) <= first for when in dated)
    minutes = [(days[when.date] - first) * DAY + (time or 0.0) for when in dated for time in (when.start, when.end)]
    return all(when.in_window for when in dated) and max(minutes) - min(minutes) <= _LONGEST_SHIFT


def _asked_day(orders: Orders, asked: str, ways: list[dict[str, int]]) -> int:
    """The day that --date names. A reading of the file's dates that has it is moved to the front."""
    if asked in ways[0]:
        return ways[0][asked]
    if not (meant := set(ordinals(asked).values())):
        raise InputError(f"--date: {quoted(asked)} is no date, such as 2026-03-02")
    if all(datetime.date.fromordinal(day).year == NO_YEAR for day in ways[0].values()):
        meant = {datetime.date.fromordinal(day).replace(year=NO_YEAR).toordinal() for day in meant}
    fitting = [days for days in ways if meant & set(days.values())]
    if (
        len({date for days in fitting for date, day in days.items() if day in meant}) > 1
        and len({day for days in fitting for day in days.values() if day in meant}) + len(fitting) > 2
    ):
        raise InputError(
            f"--date: in {orders.source}, {quoted(asked)} may be either of two dates; write it as the file does"
        )
    ways.sort(key=lambda days: days not in fitting)
    return min(meant & set(ways[0].values()) or meant)


def _choose_by_name(orders: Orders, whens: dict[int, _When], dated: list[_When], asked: str) -> None:
    """Choose among days that are no dates, such as Monday, by comparing them as they are written."""
    counts = Counter(when.date for when in dated)
    if (asked or len(counts) > 1) and asked not in counts:
        raise _several(orders, asked, counts)
    if asked:
        _keep(orders, whens, {when for when in whens.values() if when.date == asked})


def _keep(orders: Orders, whens: dict[int, _When], chosen: set[_When]) -> None:
    keep_rows(orders, lambda row: whens[id(row)] in chosen or not whens[id(row)].date)
    if undated := [row for row in orders.customers if not whens[id(row)].date]:
        orders.notices.append(f"Orders without a date are planned too: {undated[0].where}{and_more(undated)}.")


def _undate_depot(orders: Orders, whens: dict[int, _When], chosen: set[str]) -> None:
    """Strip another day's date from the depot's hours, which hold on whichever date is planned."""
    for row, is_depot in zip(orders.rows, orders.depots(), strict=True):
        if is_depot and (when := whens[id(row)]).in_window and when.date not in chosen:
            _set_window(orders, row, when.start or 0, when.end or 0)


def _iso(day: int) -> str:
    return datetime.date.fromordinal(day).isoformat().removeprefix(f"{NO_YEAR}-")


def _several(orders: Orders, asked: str, counts: dict[str, int]) -> InputError:
    dates = ", ".join(f"{quoted(date)[1:-1]} ({count:,})" for date, count in list(counts.items())[:20])
    dates += ", …" * (len(counts) > 20)
    if asked:
        return InputError(
            f"--date: no order of {orders.source} is for {quoted(asked)}; the dates, with their rows, are {dates}"
        )
    other = f", and --column 'ignore={orders.name('date')}' plans all as one day" if "date" in orders.columns else ""
    return SeveralDates(
        f"{orders.source}: the orders are for {len(counts):,} dates, with these rows: {dates}; --date picks one{other}",
        counts,
    )
