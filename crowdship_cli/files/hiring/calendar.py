"""When each row of a log happened: its day, its time of day, and the length of a period."""

from collections import Counter
from contextlib import suppress

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats, clock
from ...problem.problem import DEFAULT_PERIOD_LENGTH
from ..cells.dates import SERIAL_DATES, day_numbers
from ..cells.numerals import Cell, CellError, Numerals, as_text, is_blank, is_number, number_at, quoted, tidy
from ..cells.time_columns import Entry, read_moments
from ..cells.times import DAY, Clock, parse_clock, split_range, unix_clock
from .log import Indices

_UNIVERSAL = ("z", "utc", "gmt", "unix")
_LATE_LOG_RATIO = 5
"""Where gaps within a day are this many times those across days, the latter are one period logged a little late."""


def read_days(entries: list[Entry], numerals: Numerals, with_times: bool) -> Indices:
    """A number for each row's day. A column without any date, such as 1, 2, 3, names its days as it likes."""
    firsts = _firsts(entries)
    dates = {cell: _date_in(cell) for cell in firsts}
    numbers = day_numbers(set(filter(None, dates.values())))
    days: dict[Cell, object] = {}
    for cell, entry in firsts.items():
        if is_blank(cell):
            raise InputError(f"{entry.where}: has no date")
        if dates[cell]:
            days[cell] = numbers[dates[cell]]
        elif with_times and not numbers and is_number(cell) and number_at(*entry, numerals) > SERIAL_DATES[0]:
            days[cell] = number_at(*entry, numerals) // 1
        elif with_times:
            raise InputError(f"{entry.where}: {quoted(cell)} has no date; --column date=HEADER names their column")
        elif numbers and not all(map(is_number, firsts)):
            raise InputError(f"{entry.where}: {quoted(cell)} is not a date, such as 2026-03-02")
        else:
            days[cell] = tidy(as_text(cell)).casefold()
    order = {day: number for number, day in enumerate(dict.fromkeys(days.values()))}
    return np.array([order[days[entry.cell]] for entry in entries])


def read_times(entries: list[Entry], numerals: Numerals, unit: str | None, notices: list[str]) -> Floats:
    """Minutes after midnight for each row. A date in front, or the end of a span such as 8:00-8:30, is left aside."""
    starts = {cell: Entry(entry.where, _start_in(entry, numerals)) for cell, entry in _firsts(entries).items()}
    distinct = _firsts(list(starts.values()))
    moments = read_moments(list(distinct.values()), numerals, unit)
    notices += moments.notices
    if any((found := _clock_in(cell)) and found.zone.lower() in _UNIVERSAL for cell in starts):
        notices.append("The log's times are in UTC, and are not turned into local times.")
    minutes = dict(zip(distinct, moments.minutes, strict=True))
    for cell, value in minutes.items():
        if value is None or not 0 <= value < 2 * DAY:
            cause = "has no time" if is_blank(cell) else f"{quoted(cell)} is not a time of day, such as 8:30"
            raise InputError(f"{distinct[cell].where}: {cause}")
    return np.array([minutes[starts[entry.cell].cell] for entry in entries], dtype=np.float64)


def refuse_numbered_periods(entries: list[Entry], times: Floats) -> None:
    """Refuse periods that are numbered 1, 2, 3, which would be read as the minutes just after midnight."""
    if all(map(is_number, _firsts(entries))) and not (times % 1).any() and 1 in np.diff(np.unique(times)):
        raise InputError(
            f"{entries[0].where}: the values from {times.min():g} to {times.max():g} look like numbers of periods; "
            "give the time at which each began, such as 8:30, or their unit with --time-unit"
        )


def ends_in_spans(entries: list[Entry]) -> list[Entry]:
    """The end of each span such as 8:00-8:30, and a blank for a time that stands alone."""
    ends = dict.fromkeys(_firsts(entries), "")
    for cell in ends:
        if not is_number(cell) and not parse_clock(cell):
            with suppress(CellError):
                ends[cell] = split_range(cell)[1]
    return [Entry(where, ends[cell]) for where, cell in entries]


def stated_length(ends: list[Entry], times: Floats, numerals: Numerals, unit: str | None) -> float | None:
    """The minutes that every period lasts, where the log gives their ends. An end such as 8:29 means 8:30."""
    rows = [row for row, entry in enumerate(ends) if not is_blank(entry.cell)]
    if not rows:
        return None
    seconds = np.round((read_times([ends[row] for row in rows], numerals, unit, []) - times[rows]) * 60) % (DAY * 60)
    seconds += (seconds % 60 == 59) + 60 * (seconds % 300 == 240) * (seconds > 300)
    usual = Counter(seconds.tolist()).most_common(1)[0][0]
    if odd := np.flatnonzero((seconds != usual) | (seconds == 0)).tolist():
        others = f", but most last {usual / 60:g}; the pools of a log need periods of one length" if usual else ""
        raise InputError(f"{ends[rows[odd[0]]].where}: the period lasts {seconds[odd[0]] / 60:g} minutes{others}")
    return usual / 60


def period_length(entries: list[Entry], days: Indices, times: Floats, given: float | None, notices: list[str]) -> float:
    """The commonest spacing of the times, unless it is given. Every time must lie on the grid that it makes."""
    seconds = np.round(times * 60).astype(np.int64)
    gaps = Counter(np.diff(np.unique(seconds)).tolist())
    order = np.lexsort((seconds, days))
    within_days = Counter(np.diff(seconds[order])[np.diff(days[order]) == 0].tolist())
    if gaps and within_days and min(within_days) >= _LATE_LOG_RATIO * _commonest(gaps):
        gaps = within_days
    if not gaps and not given:
        notices.append(
            f"The log has one time of day, so a period is taken as {DEFAULT_PERIOD_LENGTH:g} minutes; "
            "--period-length sets it."
        )
    step = max(round(given * 60), 1) if given else _commonest(gaps)
    if not step:
        return DEFAULT_PERIOD_LENGTH
    usual = Counter((seconds % step).tolist()).most_common(1)[0][0]
    if strays := np.flatnonzero(seconds % step != usual).tolist():
        entry, first = entries[strays[0]], times[seconds % step == usual].min()
        raise InputError(
            f"{entry.where}: {quoted(entry.cell)} is not the start of a period, if those begin every {step / 60:g} "
            f"minutes from {clock(first)}; correct it, or give their length with --period-length"
        )
    return step / 60


def _commonest(gaps: Counter[int]) -> int:
    return max(sorted(gaps), key=gaps.__getitem__, default=0)


def _firsts(entries: list[Entry]) -> dict[Cell, Entry]:
    """Each value with the first place that holds it. A log says the same few things many times."""
    firsts: dict[Cell, Entry] = {}
    for entry in entries:
        firsts.setdefault(entry.cell, entry)
    return firsts


def _clock_in(cell: Cell) -> Clock | None:
    if (found := parse_clock(cell) or unix_clock(cell)) or is_number(cell):
        return found
    with suppress(CellError):
        return parse_clock(split_range(cell)[0])
    return None


def _date_in(cell: Cell) -> str:
    """The date that stands alone or before a time, or the empty string."""
    if is_number(cell) and not as_text(cell).isdigit():
        return ""
    found = _clock_in(cell) or parse_clock(f"{as_text(cell)} 0:00")
    return found.date if found else ""


def _start_in(entry: Entry, numerals: Numerals) -> Cell:
    if found := _clock_in(entry.cell):
        seconds = round(found.minutes * 60)
    elif is_number(entry.cell) and (serial := number_at(*entry, numerals)) > SERIAL_DATES[0] and serial % 1:
        seconds = round(serial % 1 * DAY) * 60
    else:
        return entry.cell
    return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
