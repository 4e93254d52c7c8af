"""The time windows of a table. A column is judged as a whole, since a plain 9 may be minutes or hours."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ...problem.errors import InputError
from ..cells.numerals import Cell, Numerals, as_text, is_blank, is_number, number_at, quoted
from ..cells.times import DAY, Clock, day_numbers, in_minutes, parse_clock

_NEVER = ("inf", "infinity", "+inf", "∞")
_SERIAL_DATES = (30_000, 80_000)
"""The days, counted from 1900, under which spreadsheets keep the dates of 1982 to 2119."""


class Entry(NamedTuple):
    where: str
    cell: Cell


@dataclass
class Moments:
    minutes: list[float | None]
    """None where the cell is empty."""
    clock_times: bool = False
    unit: str = "minutes"
    """Of the plain numbers."""
    notices: list[str] = field(default_factory=list)


def read_moments(entries: list[Entry], numerals: Numerals, unit: str | None) -> Moments:
    """Minutes for each entry. Plain numbers are in `unit`, or in the one that they leave no doubt about."""
    filled = [entry for entry in entries if not is_blank(entry.cell) and as_text(entry.cell).lower() not in _NEVER]
    military = unit is None and _are_military_times(filled)
    clocks = {entry: _clock(entry, military) for entry in filled if military or not is_number(entry.cell)}
    numbers = {entry: number_at(*entry, numerals, signed=True) for entry in filled if entry not in clocks}
    moments = Moments([])
    moments.unit = unit or _evident_unit(numbers, bool(clocks), moments.notices)
    moments.clock_times = bool(clocks) or moments.unit in ("hours", "days")
    if moments.unit == "days" and (first := min(filter(None, numbers.values()), default=0) // 1) > _SERIAL_DATES[0]:
        numbers = {entry: max(value - first, 0) for entry, value in numbers.items()}
    minutes = {entry: in_minutes(value, moments.unit) for entry, value in numbers.items()}
    minutes |= _on_one_axis(clocks, moments.notices)
    moments.minutes = [minutes.get(entry) for entry in entries]
    return moments


def _clock(entry: Entry, military: bool) -> Clock:
    text = as_text(entry.cell)
    if clock := parse_clock(f"{text[:2]}:{text[2:]}" if military else text):
        return clock
    raise InputError(f"{entry.where}: {quoted(entry.cell)} is not a time, such as 510, 8:30 or 2:30 PM")


def _are_military_times(entries: list[Entry]) -> bool:
    """Such as 0830 and 1700."""
    texts = [as_text(entry.cell) for entry in entries]
    four_digits = all(re.fullmatch("([01][0-9]|2[0-4])[0-5][0-9]", text) for text in texts)
    return four_digits and any(text.startswith("0") for text in texts)


def _evident_unit(numbers: dict[Entry, float], beside_clocks: bool, notices: list[str]) -> str:
    telling = {entry: value for entry, value in numbers.items() if value}
    if not telling:
        return "minutes"
    entry, lowest, highest = next(iter(telling)), min(telling.values()), max(telling.values())
    serial_dates = _SERIAL_DATES[0] < lowest < highest < min(lowest + 2, _SERIAL_DATES[1])
    if (lowest > 0 and highest <= 1 and (lowest < 1 or beside_clocks)) or serial_dates:
        notices.append("Plain times are taken as a spreadsheet's, in days; --time-unit minutes overrides that.")
        return "days"
    settle = "--time-unit minutes or --time-unit hours settles it"
    if beside_clocks:
        raise InputError(f"{entry.where}: {quoted(entry.cell)} is a plain number among times of day; {settle}")
    if highest <= 24 and min(numbers.values()) >= 4:
        raise InputError(f"{entry.where}: times from {lowest:g} to {highest:g} may be hours of the day; {settle}")
    if highest <= 24:
        notices.append("Times are taken as minutes, though none is above 24; --time-unit hours reads them as hours.")
    elif DAY < highest <= 2400 and min(numbers.values()) >= 400 and all(n % 100 < 60 for n in numbers.values()):
        raise InputError(
            f"{entry.where}: {quoted(entry.cell)} may be minutes, or a time of day without its colon; "
            "give --time-unit minutes, or write 830 as 8:30"
        )
    return "minutes"


def _on_one_axis(clocks: dict[Entry, Clock], notices: list[str]) -> dict[Entry, float]:
    """Minutes after the midnight at which the first date begins."""
    days = day_numbers({clock.date for clock in clocks.values() if clock.date})
    zone = next((clock.zone for clock in clocks.values() if clock.zone), "")
    for entry, clock in clocks.items():
        if clock.zone not in ("", zone):
            raise InputError(f"{entry.where}: {quoted(entry.cell)} is in another time zone than the times above it")
        if days.get(clock.date, 0) > 1:
            raise InputError(
                f"{entry.where}: {quoted(entry.cell)} is {days[clock.date]} days after the file's first date; "
                "a plan covers one day, which may run past midnight"
            )
    if any(days.values()):
        notices.append("The times fall on two dates; those of the second are shown as 24:00 and later.")
    return {entry: clock.minutes + DAY * days.get(clock.date, 0) for entry, clock in clocks.items()}
