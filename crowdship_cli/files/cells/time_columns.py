"""Columns of times. A column is judged as a whole, since a plain 9 may be minutes or hours."""

import re
from collections.abc import Set
from dataclasses import dataclass, field
from typing import NamedTuple

from ...problem.errors import InputError
from .dates import SERIAL_DATES, day_numbers
from .numerals import Cell, Numerals, as_shown, as_text, is_blank, is_number, number_at, quoted
from .times import DAY, Clock, colonless_clock, in_minutes, parse_clock, unix_clock
from .zones import minutes_ahead

_NEVER = ("inf", "infinity", "+inf", "∞", "2147483647", "9999999999")


class Entry(NamedTuple):
    where: str
    cell: Cell


@dataclass
class Moments:
    minutes: list[float | None]
    """There is a value for each entry, which is None where the cell is empty."""
    clock_times: bool = False
    unit: str = "minutes"
    """This is the unit in which plain numbers were read."""
    notices: list[str] = field(default_factory=list)


def read_moments(
    entries: list[Entry], numerals: Numerals, unit: str | None, early: Set[Entry] = frozenset()
) -> Moments:
    """Minutes for each entry. Plain numbers are in `unit`, or in the one that they leave no doubt about.

    The `early` entries may lie before the day, as release times may, and so have no say in which day that is.
    """
    filled = [entry for entry in entries if not is_blank(entry.cell) and as_text(entry.cell).lower() not in _NEVER]
    military = unit is None and _are_military_times(filled)
    plain = [entry for entry in filled if is_number(entry.cell) and not unix_clock(entry.cell)]
    moments = Moments([])
    if unit is None and not military and are_dotted(plain, surely=True):
        unit = "clock"
        moments.notices.append(
            "Times such as 9.30 are taken as times of day; --time-unit hours reads them as decimals."
        )
    if military or unit == "clock":
        unit, plain = "minutes", []
    numbers = {entry: number_at(entry.where, entry.cell, numerals, signed=True) for entry in plain}
    clocks = {entry: _clock(entry) for entry in filled if entry not in numbers}
    if any(clock.zone == "unix" for clock in clocks.values()):
        unit = unit or ("seconds" if not any(numbers.values()) else None)
        moments.notices.append("The times are Unix times, and are shown in UTC.")
    judged = {entry: value for entry, value in numbers.items() if entry not in early}
    judged = judged if any(judged.values()) else numbers
    moments.unit = unit or _evident_unit(judged, bool(clocks), moments.notices)
    moments.clock_times = bool(clocks) or moments.unit in ("hours", "days")
    if moments.unit == "days" and (first := min(filter(None, judged.values()), default=0) // 1) > SERIAL_DATES[0]:
        numbers = {entry: max(value - first, 0) for entry, value in numbers.items()}
    minutes = {entry: in_minutes(value, moments.unit) for entry, value in numbers.items()}
    minutes |= _on_one_axis(clocks, early, moments.notices)
    moments.minutes = [minutes.get(entry) for entry in entries]
    return moments


def are_dotted(entries: list[Entry], surely: bool = False) -> bool:
    """Tell whether all entries may be times such as 9.30. With `surely`, their endings must also rule out decimals."""
    texts = [as_text(entry.cell) for entry in entries]
    times = [clock.minutes for text in texts if re.match(r"\d\d?([.,]|$)", text) and (clock := colonless_clock(text))]
    if not times or len(times) < len(texts) or not 60 < max(times) <= DAY:
        return False
    minutes = {time % 60 for time in times}
    is_day = min(times) >= 240 or all(re.fullmatch(r"\d+[.,]\d\d|0", text) for text in texts)
    return not surely or (is_day and bool(minutes & {15, 30, 45}) and minutes <= {*range(0, 60, 5), 59} - {25, 50})


def _clock(entry: Entry) -> Clock:
    if clock := unix_clock(entry.cell) or parse_clock(entry.cell) or colonless_clock(as_shown(entry.cell)):
        return clock
    raise InputError(f"{entry.where}: {quoted(entry.cell)} is not a time, such as 510, 8:30 or 2:30 PM")


def _are_military_times(entries: list[Entry]) -> bool:
    """Tell whether all entries are times of four digits, such as 0830 and 1700, and some begin with a zero."""
    texts = [as_shown(entry.cell) for entry in entries]
    four_digits = all(re.fullmatch("([01][0-9]|2[0-4])[0-5][0-9]", text) for text in texts)
    return four_digits and any(text.startswith("0") for text in texts)


def _evident_unit(numbers: dict[Entry, float], beside_clocks: bool, notices: list[str]) -> str:
    telling = {entry: value for entry, value in numbers.items() if value}
    if not telling:
        return "minutes"
    entry, lowest, highest = next(iter(telling)), min(telling.values()), max(telling.values())
    serial_dates = SERIAL_DATES[0] < lowest < highest < min(lowest + 2, SERIAL_DATES[1])
    if (lowest > 0 and highest <= 1 and (lowest < 1 or beside_clocks)) or serial_dates:
        notices.append("Plain times are taken as a spreadsheet's, in days; --time-unit minutes overrides that.")
        return "days"
    settle = "--time-unit minutes or --time-unit hours settles it"
    if highest <= 24 and any(value % 1 for value in numbers.values()) and are_dotted(list(numbers)):
        settle = "--time-unit clock reads 9.30 as 09:30, and --time-unit hours reads 9.5 so"
    if beside_clocks:
        raise InputError(f"{entry.where}: {quoted(entry.cell)} is a plain number among times of day; {settle}")
    if highest <= 24 and min(numbers.values()) >= 4:
        raise InputError(f"{entry.where}: times from {lowest:g} to {highest:g} may be hours of the day; {settle}")
    if highest <= 24:
        notices.append("Times are taken as minutes, though none is above 24; --time-unit hours reads them as hours.")
    elif DAY < highest <= 2400 and min(numbers.values()) >= 400 and all(n % 100 < 60 for n in numbers.values()):
        raise InputError(
            f"{entry.where}: {quoted(entry.cell)} may be minutes, or a time of day without its colon; "
            "--time-unit clock reads 830 as 8:30, and --time-unit minutes as it stands"
        )
    return "minutes"


def _on_one_axis(clocks: dict[Entry, Clock], early: Set[Entry], notices: list[str]) -> dict[Entry, float]:
    """Convert times with dates and zones to minutes after the midnight at which the first date begins."""
    days = day_numbers({clock.date for clock in clocks.values() if clock.date})
    own = {days[clock.date] for entry, clock in clocks.items() if clock.date and entry not in early}
    first = min(own, default=max(days.values(), default=0))
    days = {date: day - first for date, day in days.items()}
    zones = list(dict.fromkeys(clock.zone for clock in clocks.values() if clock.zone))
    ahead = {zone: minutes_ahead(zone) - minutes_ahead(zones[0]) for zone in zones}
    if any(ahead.values()):
        shown = f"UTC{zones[0]}" if minutes_ahead(zones[0]) else "UTC"
        notices.append(f"The times are in several time zones, and are all shown in {shown}.")
    for entry, clock in clocks.items():
        if days.get(clock.date, 0) > 1:
            raise InputError(
                f"{entry.where}: {quoted(entry.cell)} is {days[clock.date]} days after the file's first date; "
                "a plan covers one day, which may run past midnight, and --date picks it"
            )
    if len(own) > 1:
        notices.append("The times fall on two dates; those of the second are shown as 24:00 and later.")
    return {
        entry: clock.minutes + DAY * days.get(clock.date, 0) - ahead.get(clock.zone, 0)
        for entry, clock in clocks.items()
    }
