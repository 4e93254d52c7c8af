"""Times of day and durations, as people and spreadsheets write them."""

import functools
import re
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from .numerals import Cell, CellError, Numerals, as_text, is_number, quoted, tidy

MINUTES_IN = {"seconds": 1 / 60, "minutes": 1.0, "hours": 60.0, "days": 1440.0}
DAY = 1440.0

_UNITS = {
    "seconds": "s|secs?|seconds?|秒",
    "minutes": "m|mins?|minutes?|分|分钟",
    "hours": "h|hrs?|hours?|小时",
    "days": "days?|天",
}
_CLOCK = re.compile(
    r"(?:(?P<date>.{6,40}?)(?:[ t]|, |(?<=日)))??"
    r"(?P<before>上午|早上|凌晨|中午|下午|晚上)? ?(?P<hour>[0-9]{1,3})"
    r"(?:(?P<mark>[:h点时]|\.(?=[0-9]{2} ?[ap]))(?:(?P<minute>[0-5][0-9]|(?<=[点时])[0-9])分?|(?P<half>半))?"
    r"(?::(?P<second>[0-5][0-9](?:[.,][0-9]+)?))?)?"
    r" ?(?:(?P<after>[ap])\.? ?m\.?|h|uhr)?"
    r" ?(?P<zone>z|utc|(?<=:[0-9]{2}:[0-9]{2})[+-][0-9]{2}:?[0-9]{2}|(?<=[.][0-9]{3})[+-][0-9:]{4,5}|\+[0-9:]{4,5})?"
)
_DATE_FORMS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d", "%m %d", "%d %m", "%Y%m%d")
_NAMED_MONTHS = ("%b %d %Y", "%d %b %Y", "%B %d %Y", "%d %B %Y", "%d %b %y")


class Clock(NamedTuple):
    minutes: float
    """After midnight."""
    date: str = ""
    zone: str = ""


def time_unit(word: str) -> str | None:
    """The unit that a word such as 'min' names."""
    return next((unit for unit, words in _UNITS.items() if re.fullmatch(words, word.lower())), None)


def parse_clock(cell: Cell) -> Clock | None:
    """8:30, 08:30:00, 2:30 PM, 8h30 or 下午2点半, with or without a date in front. None for anything else."""
    text = tidy(as_text(cell)).lower().removeprefix("'")
    match = _CLOCK.fullmatch({"noon": "12:00", "midnight": "0:00"}.get(text, text))
    if not match or not (match["mark"] or match["after"]) or (match["mark"] == ":" and not match["minute"]):
        return None
    if match["date"] and not _days(match["date"]):
        return None
    hour = _hour(int(match["hour"]), match["after"] or match["before"])
    if hour is None:
        return None
    minutes = 30 if match["half"] else int(match["minute"] or 0)
    seconds = float((match["second"] or "0").replace(",", "."))
    return Clock(hour * 60 + minutes + seconds / 60, match["date"] or "", match["zone"] or "")


def day_numbers(dates: Collection[str]) -> dict[str, int]:
    """Each date's distance from the first, in days. Of day/month and month/day, the closer reading is meant."""
    readings = {date: _days(date) for date in dates}
    shared = [form for form in (*_DATE_FORMS, *_NAMED_MONTHS) if all(form in days for days in readings.values())]
    options = [{date: days[form] for date, days in readings.items()} for form in shared]
    options = options or [{date: next(iter(days.values())) for date, days in readings.items()}]
    days = min(options, key=lambda days: max(days.values(), default=0) - min(days.values(), default=0))
    return {date: day - min(days.values()) for date, day in days.items()}


def split_range(cell: Cell) -> tuple[str, str]:
    """The two ends of 8:00-12:00, 8:00 to 12:00 or [0, 600]."""
    text = tidy(as_text(cell)).strip("[]() ")
    for separator in re.finditer(r"\s*(?:[-–—~,;至到]|\bto\b)\s*", text[:200]):
        ends = text[: separator.start()], text[separator.end() :]
        ends = _sharing_the_afternoon(*ends)
        if all(parse_clock(end) for end in ends) or all(is_number(end) for end in ends):
            return ends
    raise CellError(f"{quoted(cell)} is not a span of time, such as 8:00-12:00")


def duration(cell: Cell, numerals: Numerals, unit: str = "minutes") -> float:
    """Minutes, from a number in `unit`, from '10 min', or from 0:10 and 00:10:00."""
    if is_number(cell):
        return in_minutes(numerals.read(cell), unit)
    text = tidy(as_text(cell))
    if (match := re.fullmatch(r"([0-9.,]+) ?([^\W\d]+)\.?", text)) and (named := time_unit(match[2])):
        return in_minutes(numerals.read(match[1]), named)
    if re.fullmatch(r"(0?[4-9]|[1-9][0-9]):[0-9]{2}", text):
        raise CellError(f"{quoted(cell)} may be hours or minutes; write a number of minutes, or H:MM:SS")
    if re.fullmatch(r"[0-9:h]+", text) and (clock := parse_clock(text)):
        return clock.minutes
    raise CellError(f"{quoted(cell)} is not a duration, such as 10, 10 min or 0:10")


def in_minutes(value: float, unit: str) -> float:
    """A spreadsheet's fraction of a day is taken to the second, since 8:30 is 0.354166… in it."""
    if unit == "days":
        return round(value * 86_400) / 60
    return value if unit == "minutes" else round(value * MINUTES_IN[unit], 9)


def _sharing_the_afternoon(first: str, second: str) -> tuple[str, str]:
    """In 2-4 PM and 下午2点-4点 one word serves both ends; in 10-2 PM it does not."""
    closes = parse_clock(second)
    if closes and first.startswith("下午") and second[0].isdigit():
        return first, f"下午{second}"
    if closes and re.search(r"[ap]\.? ?m\.?$", second.lower()):
        for opening in (f"{first} pm", f"{first} am"):
            if (opens := parse_clock(opening)) and opens.minutes <= closes.minutes:
                return opening, second
    return first, second


def _hour(hour: int, half_day: str | None) -> int | None:
    if not half_day:
        return hour
    if half_day in ("p", "下午", "晚上") or (half_day == "中午" and hour < 3):
        return None if hour > 23 else 24 if (half_day, hour) == ("晚上", 12) else hour % 12 + 12
    return None if hour > 12 else hour % 12 if half_day in ("a", "凌晨") else hour


@functools.lru_cache(maxsize=4096)
def _days(date: str) -> dict[str, int]:
    """The day's ordinal under each form that fits the date."""
    words = " ".join(re.findall(r"[0-9]+|[a-z]+", re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", "", date)))
    days = {}
    for form in (*_DATE_FORMS, *_NAMED_MONTHS):
        with suppress(ValueError):
            year = ("", "") if "%y" in form.lower() else (" 2000", " %Y")
            days[form] = datetime.strptime(words + year[0], form + year[1]).toordinal()
    return days
