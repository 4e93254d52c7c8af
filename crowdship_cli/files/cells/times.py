"""Times of day and durations, as people and spreadsheets write them."""

import functools
import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

from .dates import ordinals
from .numerals import Cell, CellError, Numerals, as_text, folded, is_number, quoted, tidy
from .units import BY_NAME, TIME, split_unit, unit_in, unit_named

DAY = 1440.0

_CLOCK = re.compile(
    r"(?:(?P<date>.{6,40}?)(?:[ t]|, |(?<=日)))??"
    r"(?P<before>上午|早上|凌晨|中午|下午|晚上)? ?(?P<hour>[0-9]{1,3})"
    r"(?:(?P<mark>[:h点时]|\.(?=[0-9]{2} ?(?:[ap]|uhr))|(?(date)\.(?=[0-9]{2})|(?!)))"
    r"(?:(?P<minute>[0-5][0-9]|(?<=[点时])[0-9]|[0-9](?=:[0-9]))分?|(?P<half>半))?"
    r"(?::(?P<second>[0-5]?[0-9](?:[.,][0-9]+)?))?)?"
    r" ?(?:(?P<after>[ap])\.? ?m\.?|h|uhr)?"
    r" ?(?P<zone>z|utc|gmt|(?(second)|(?!))(?:-[01][0-9]:?[0-5][0-9]|(?(date)-[01][0-9]|(?!)))"
    r"|\+(?:[01][0-9](?::?[0-5][0-9])?|[0-9]:[0-5][0-9])|(?<=t[0-9]{2}:[0-9]{2})-[01][0-9]:[0-5][0-9])?"
)
_UNIX = re.compile(r"(?!10{9})((?:1[0-9]|20)[0-9]{8})(?:[0-9]{3})?(?:[.][0-9]+)?")
_NAMED_SLOT = re.compile(
    r"(?:(?:early |late )?(?:morning|midday|afternoon|evening|night)|between|from)[: ]*(.+)", re.IGNORECASE
)
_AMOUNT = re.compile(r"([0-9][0-9.,]*|[.,][0-9]+) ?([^\W\d]+)\.?,? ?")


class Clock(NamedTuple):
    minutes: float
    """This is the time of day, in minutes after midnight."""
    date: str = ""
    zone: str = ""


def time_unit(word: str) -> str | None:
    """The unit that a word such as 'min' names."""
    unit = unit_in(word, TIME)
    return unit.name if unit else None


@functools.lru_cache(maxsize=4096)
def parse_clock(cell: Cell) -> Clock | None:
    """Read a time such as 8:30, 2:30 PM, 8h30 or 下午2点半, with or without a date. Anything else gives None."""
    text = folded(cell).removeprefix("'")
    match = _CLOCK.fullmatch({"noon": "12:00", "midnight": "0:00"}.get(text, text))
    if not match or not (match["mark"] or match["after"]) or (match["mark"] == ":" and not match["minute"]):
        return None
    if match["date"] and not ordinals(match["date"]):
        return None
    hour = _hour(int(match["hour"]), match["after"] or match["before"])
    if hour is None:
        return None
    minutes = 30 if match["half"] else int(match["minute"] or 0)
    seconds = float((match["second"] or "0").replace(",", "."))
    return Clock(hour * 60 + minutes + seconds / 60, match["date"] or "", match["zone"] or "")


@functools.lru_cache(maxsize=4096)
def unix_clock(cell: Cell) -> Clock | None:
    """Seconds or milliseconds since 1970, for the years 2001 to 2036, as a time in UTC."""
    if not (match := _UNIX.fullmatch(as_text(cell))):
        return None
    return Clock(int(match[1]) % 86_400 / 60, datetime.fromtimestamp(int(match[1]), UTC).date().isoformat(), "unix")


def colonless_clock(cell: Cell) -> Clock | None:
    """Read 9.30, 930 or 0930 as half past nine, and 9 as nine. A spreadsheet stores 9.30 as 9.3."""
    text = tidy(as_text(cell))
    match = re.fullmatch(r"([0-4]?[0-9])(?:[.,]([0-5][0-9]?)|([0-5][0-9]))?", text)
    return Clock(int(match[1]) * 60 + int((match[2] or match[3] or "").ljust(2, "0"))) if match else None


@functools.lru_cache(maxsize=4096)
def split_range(cell: Cell) -> tuple[str, str]:
    """The two ends of 8:00-12:00, 8:00 to 12:00, Morning (8am-12pm) or [0, 600]."""
    text = tidy(as_text(cell))
    if named := _NAMED_SLOT.fullmatch(text[:200]):
        text = named[1]
    text = text.strip("[]() ")
    for separator in re.finditer(r"\s*(?:[-–—~,;至到]|\b(?:to|until|and|bis|à)\b)\s*", text[:200]):
        ends = _with_shared_half_day(text[: separator.start()], text[separator.end() :])
        if all(parse_clock(end) for end in ends) or all(is_number(end) for end in ends):
            if named and _contradicts_its_name(as_text(cell), ends[0]):
                break
            return ends
    raise CellError(f"{quoted(cell)} is not a span of time, such as 8:00-12:00")


def has_several_spans(cell: Cell) -> bool:
    """Tell whether a cell that is no one span of time lists several, as 8:30-12:30, 14:00-18:00 does."""
    spans, start, text = 0, 0, tidy(as_text(cell))[:200]
    for gap in re.finditer(r"\s*(?:[,;/|&+、和]|\b(?:and|or|und|et|y)\b)\s*|\s|$", text):
        with suppress(CellError):
            split_range(text[start : gap.start()])
            spans, start = spans + 1, gap.end()
    return spans > 1


def duration(cell: Cell, numerals: Numerals, unit: str = "minutes") -> float:
    """Read a duration as minutes: a number in `unit`, or text such as '10 min', '1 h 5 min', PT5M or 0:10."""
    if is_number(cell):
        number, shown = split_unit(cell, TIME)
        return in_minutes(numerals.read(number), shown.name if shown else unit)
    text = tidy(as_text(cell))
    spelt = text[:100].removeprefix("PT")
    amounts = [(number, unit_named(word, TIME)) for number, word in _AMOUNT.findall(spelt)]
    if amounts and not _AMOUNT.sub("", spelt) and all(named for _, named in amounts):
        return sum(in_minutes(numerals.read(number), named.name) for number, named in amounts if named)
    if re.fullmatch(r"(0?[4-9]|[1-9][0-9]):[0-9]{2}", text):
        raise CellError(f"{quoted(cell)} may be hours or minutes; write a number of minutes, or H:MM:SS")
    if re.fullmatch(r"[0-9:h]+", text) and (clock := parse_clock(text)):
        return clock.minutes
    raise CellError(f"{quoted(cell)} is not a duration, such as 10, 10 min or 0:10")


def is_duration(cell: Cell) -> bool:
    with suppress(CellError):
        return duration(cell, Numerals("point")) >= 0
    return is_number(cell)


def in_minutes(value: float, unit: str) -> float:
    """Convert to minutes. A fraction of a day is rounded to the second, since 8:30 is 0.354166… days."""
    if unit == "days":
        return round(value * 86_400) / 60
    return value if unit == "minutes" else round(value * BY_NAME[unit].size, 9)


def _contradicts_its_name(slot: str, opening: str) -> bool:
    """Tell whether a slot named for the later day has a morning's times, as Evening (6:00-9:00) does."""
    opens = parse_clock(opening)
    return bool(re.search("afternoon|evening|night", slot.lower())) and (not opens or opens.minutes < DAY / 2)


def _with_shared_half_day(first: str, second: str) -> tuple[str, str]:
    """Give both ends of a span the PM that is written once, as in 2-4 PM and 下午2点-4点, but not in 10-2 PM."""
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
