"""Dates as people write them. 02/03/2026 has two readings, which the other dates of its file may settle."""

import functools
import re
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime

from .numerals import Cell, as_text, is_number, tidy

_FORMS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d", "%m %d", "%d %m", "%Y%m%d"),
    *("%b %d %Y", "%d %b %Y", "%B %d %Y", "%d %B %Y", "%d %b %y", "%d %b", "%b %d", "%d %B", "%B %d"),
)
SERIAL_DATES = (30_000, 80_000)
"""Spreadsheets store the dates from 1982 to 2119 as these numbers of days since 1900."""
NO_YEAR = 1904
"""This year stands in for a date that has none. It is a leap year, so that 29 February exists."""


def bare_date(cell: Cell) -> str:
    """The cell, if it is a date without a time; else empty. 9-12 and 8.30.00 might be times, so they are none."""
    text = tidy(as_text(cell)[:40]).lower()
    is_whole = re.search(r"\d{4}|[a-z]{3}|月|\d[/-]\d+[/-]\d", text) and ":" not in text and not is_number(cell)
    return text if is_whole and ordinals(text) else ""


def readings(dates: Collection[str]) -> list[dict[str, int]]:
    """List the ways to read all the dates as day ordinals. Those that put the dates closest together come first."""
    each = {date: ordinals(date) for date in dates}
    shared = [form for form in _FORMS if all(form in days for days in each.values())]
    found = [
        {date: days.get(form, next(iter(days.values()))) for date, days in each.items()} for form in shared or _FORMS
    ]
    distinct = {tuple(days.values()): days for days in found}.values()
    return sorted(distinct, key=lambda days: max(days.values(), default=0) - min(days.values(), default=0))


def day_numbers(dates: Collection[str]) -> dict[str, int]:
    """Each date's distance from the first, in days. Of day/month and month/day, the closer reading is meant."""
    days = readings(dates)[0]
    first = min(days.values(), default=0)
    return {date: day - first for date, day in days.items()}


@functools.lru_cache(maxsize=4096)
def ordinals(date: str) -> dict[str, int]:
    """The day's ordinal under each form that fits a date in lower case."""
    date = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=[0-9])(st|nd|rd|th)\b", "", date)
    words = " ".join(re.findall(r"[0-9]+|[a-z]+", date))
    days = {}
    for form in _FORMS if re.search("[0-9]", words) else ():
        with suppress(ValueError):
            year = ("", "") if "%y" in form.lower() else (f" {NO_YEAR}", " %Y")
            days[form] = datetime.strptime(words + year[0], form + year[1]).toordinal()
    return days
