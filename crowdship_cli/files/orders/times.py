"""The times of a table of orders: its windows, its service times, and when each is released and known."""

import math
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from ...problem.errors import InputError
from ..cells.dates import bare_date
from ..cells.numerals import Cell, CellError, as_text, is_blank, is_number, quoted
from ..cells.tables import Row
from ..cells.time_columns import Entry, Moments, are_dotted, read_moments
from ..cells.times import DAY, duration, has_several_spans, parse_clock, split_range, time_unit
from ..columns.headers import says_nothing
from ..draft.draft import Draft
from .delivery_dates import window_ends
from .rows import Orders
from .time_zones import refuse_mixed_clocks

WINDOW_FIELDS = ("ready", "due", "window")
_LONG_STOP = 120
_PLAIN_SPAN = re.compile("[0-9]{1,2} ?- ?[0-9]{1,2}")


def set_times(orders: Orders, draft: Draft) -> None:
    windows = list(_window_entries(orders))
    arrivals = {field: _arrival_entries(orders, draft, field) for field in ("release", "known")}
    refuse_mixed_clocks(orders, draft)
    stated, numerals = _stated_unit(orders, windows), orders.numerals("ready", "due")
    early = {entry for entries in arrivals.values() for entry in entries[: len(orders.rows)]}
    alike = [entry for field, entries in arrivals.items() if not _header_unit(orders, field) for entry in entries]
    moments = read_moments(windows + alike, numerals, stated, early)
    minutes, rest = moments.minutes, iter(moments.minutes[len(windows) :])
    for field, entries in arrivals.items():
        unit = _header_unit(orders, field)
        times = read_moments(entries, numerals, unit, early).minutes if unit else list(islice(rest, len(entries)))
        for place, time in zip(draft.places, times, strict=False):
            setattr(place, field, -math.inf if time is None else time)
    draft.clock_times = moments.clock_times
    draft.notices += moments.notices
    for row, place in enumerate(draft.places):
        ready, due = minutes[2 * row : 2 * row + 2]
        is_deadline = ready is None and ":" in str(windows[2 * row + 1].cell)
        ends_at_midnight = draft.clock_times and due == 0 and (ready or is_deadline)
        place.ready, place.due = ready, DAY if ends_at_midnight else math.inf if due is None else due
        place.repeated_hour = orders.repeated_hour.get(place.where, set())
    if not stated and not moments.clock_times:
        _refuse_seconds(orders, draft, windows, minutes[: len(windows)])
    if orders.has_unix_times and not stated:
        moments.unit = "seconds"
    _set_service(orders, draft, moments, stated)


def _header_unit(orders: Orders, field: str) -> str | None:
    return "clock" if re.fullmatch(r"hh?\.?mm", orders.unit(field)) else time_unit(orders.unit(field))


def _stated_unit(orders: Orders, windows: list[Entry]) -> str | None:
    in_headers = [unit for field in WINDOW_FIELDS if (unit := _header_unit(orders, field))]
    if len(set(in_headers)) > 1:
        raise InputError(f"{orders.source}: the windows open in {in_headers[0]} but close in {in_headers[1]}")
    stated = orders.options.time_unit or (in_headers[0] if in_headers else None)
    if stated == "hours" and are_dotted([entry for entry in windows if not is_blank(entry.cell)], surely=True):
        doubt = "--time-unit clock reads 9.30 as 09:30, where --time-unit hours makes it 09:18"
        if not orders.options.time_unit:
            raise InputError(
                f"{orders.source}: the windows look like times of day, though the header says hours; {doubt}"
            )
        orders.notices.append(f"The windows look like times of day: {doubt}.")
    return stated


def _window_entries(orders: Orders) -> Iterator[Entry]:
    """Yield each row's opening, then its closing. A date without a time lasts from 0:00 to 24:00."""
    has_plain_spans = any(_PLAIN_SPAN.fullmatch(as_text(cell)) for cell in orders.cells("window"))
    for row in orders.rows:
        if has_plain_spans and bare_date(cell := orders.cell(row, "window")):
            raise InputError(
                f"{orders.where(row, 'window')}: {quoted(cell)} is a date among spans of hours, and spreadsheets turn "
                "9-12 into a date; write the spans as 9:00-12:00"
            )
        _refuse_several_windows(orders, row)
        try:
            ends = window_ends(orders, row)
        except CellError as error:
            raise InputError(f"{orders.where(row, 'window')}: {error}") from None
        for field, cell, time in zip(("ready", "due"), ends, ("0:00", "24:00"), strict=True):
            field = "window" if orders.filled(row, "window") else field
            yield Entry(orders.where(row, field) if field in orders.columns else row.where, _timed(cell, time))


def _refuse_several_windows(orders: Orders, row: Row) -> None:
    for field in WINDOW_FIELDS:
        cell = orders.cell(row, field)
        if cell == "" or is_number(cell) or parse_clock(cell):
            continue
        try:
            split_range(cell)
        except CellError:
            if has_several_spans(cell):
                raise InputError(
                    f"{orders.where(row, field)}: {quoted(cell)} has two windows or more, but the model gives an "
                    "order one; keep the window in which to deliver"
                ) from None


def _arrival_entries(orders: Orders, draft: Draft, field: str) -> list[Entry]:
    """List when each row is released, or known. If any is dated, the delivery date follows, to tell the day before."""
    entries = [
        Entry(row.where, "")
        if says_nothing(cell := orders.cell(row, field))
        else Entry(orders.where(row, field), _timed(cell, "0:00"))
        for row in orders.rows
    ]
    is_dated = any((clock := parse_clock(entry.cell)) and clock.date for entry in entries)
    return [*entries, Entry(orders.source, f"{draft.date} 0:00")] if is_dated and draft.date else entries


def _timed(cell: Cell, time: str) -> Cell:
    return f"{as_text(cell)} {time}" if bare_date(cell) else cell


def _refuse_seconds(orders: Orders, draft: Draft, windows: list[Entry], minutes: list[float | None]) -> None:
    """Refuse, or note, plain times that would be days if they were minutes. A closing time of 9999 only means never."""
    late = [(entry, value) for entry, value in zip(windows, minutes, strict=True) if value and 2 * DAY < value < 4e5]
    if not late:
        return
    opens_late = any((value or 0) > 2 * DAY for value in minutes[::2])
    whole_hours = any(value % 1800 == 0 and value >= 7200 for _, value in late)
    entry, value = max(late, key=lambda pair: pair[1])
    doubt = f"{quoted(entry.cell)} would be {value / DAY:.0f} days in minutes, so the times may be seconds"
    is_real = draft.geographic or orders.options.coordinates in ("lonlat", "latlon")
    if is_real and (opens_late or whole_hours):
        raise InputError(f"{entry.where}: {doubt}; --time-unit seconds or --time-unit minutes settles it")
    if (is_real and len({value for _, value in late}) > 1) or (
        opens_late and whole_hours and not any(v % 60 for _, v in late)
    ):
        draft.notices.append(f"{doubt}; they are taken as minutes, unless --time-unit seconds is given.")


def _set_service(orders: Orders, draft: Draft, moments: Moments, stated: str | None) -> None:
    numerals, has_seconds = orders.numerals("service"), re.fullmatch("m(m|in):s(s|ec)", orders.unit("service"))

    def read(cell: Cell, unit: str = "minutes") -> float:
        if has_seconds and (parts := re.fullmatch("([0-9]{1,3}):([0-5][0-9])", as_text(cell))):
            return int(parts[1]) + int(parts[2]) / 60
        return duration(cell, numerals, unit)

    unit = time_unit(orders.unit("service"))
    longest = max(filter(None, orders.read("service", read)), default=0)
    if not unit and moments.unit != "minutes" and longest:
        in_seconds = stated == "seconds" or (moments.unit == "seconds" and longest >= 60)
        unit = "days" if moments.unit == "days" and longest < 0.2 else "seconds" if in_seconds else "minutes"
        draft.notices.append(f"Plain service times are taken as {unit}; a header such as 'service (h)' sets the unit.")
    for place, service in zip(draft.places, orders.read("service", partial(read, unit=unit or "minutes")), strict=True):
        place.service = service or 0.0
    draft.notices += _long_stops(orders, draft, has_unit=bool(unit))


def _long_stops(orders: Orders, draft: Draft, has_unit: bool) -> Iterator[str]:
    """Yield a note if a stop lasts hours, since 5:00 more likely means five minutes, and 300 as many seconds."""
    stops = [(row, place.service) for row, place in zip(orders.rows, draft.places, strict=True) if place.service]
    are_all_long = draft.clock_times and not has_unit and all(service >= _LONG_STOP for _, service in stops)
    for row, service in stops:
        cell = orders.cell(row, "service")
        taken = f"The service time {quoted(cell)} ({row.where}) is taken as {service:g} minutes"
        if service >= _LONG_STOP and re.fullmatch("[0-9]+:[0-9]+(:00)?", as_text(cell)):
            yield f"{taken}; if it means minutes and seconds, write it as a number of minutes."
            return
        if are_all_long and is_number(cell):
            yield f"{taken}; if it means seconds, name the column '{orders.name('service')} (s)'."
            return
