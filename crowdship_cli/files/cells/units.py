"""The one table of units, for headers, cells and matrices alike."""

import functools
import re
from typing import NamedTuple

from .numerals import Cell, Measured, is_number, tidy

WEIGHT, VOLUME, COUNT, DISTANCE, TIME = "weight", "volume", "count", "distance", "time"


class Unit(NamedTuple):
    name: str
    kind: str
    size: float
    """This is the unit's size in the base unit of its kind, which is the first in `UNITS`."""
    spellings: str


UNITS = (
    Unit("kg", WEIGHT, 1.0, "kgs?|kilos?|kilogram(?:me?)?s?|公斤|千克"),
    Unit("g", WEIGHT, 0.001, "g|gr|gram(?:me?)?s?|克"),
    Unit("t", WEIGHT, 1000.0, "t|mt|tons?|tonne[sn]?|吨"),
    Unit("short tons", WEIGHT, 907.18474, "(?:short|us) tons?"),
    Unit("lb", WEIGHT, 0.45359237, "lbs?|pounds?|磅"),
    Unit("oz", WEIGHT, 0.028349523125, "oz|ounces?"),
    Unit("斤", WEIGHT, 0.5, "斤"),
    Unit("m³", VOLUME, 1.0, "m3|cbm|立方米?"),
    Unit("l", VOLUME, 0.001, "l|ltrs?|lit(?:re|er)s?|升"),
    Unit("pieces", COUNT, 1.0, "pcs?|pieces?|items?|units?|parcels?|packages?|件"),
    Unit("boxes", COUNT, 1.0, "box(?:es)?|cartons?|箱"),
    Unit("pallets", COUNT, 1.0, "pallets?"),
    Unit("km", DISTANCE, 1.0, "kms?|kilomet(?:re|er)s?|公里|千米"),
    Unit("m", DISTANCE, 0.001, "m|met(?:re|er)s?|米"),
    Unit("miles", DISTANCE, 1.609344, "mi|miles?|英里"),
    Unit("yards", DISTANCE, 0.0009144, "yds?|yards?"),
    Unit("feet", DISTANCE, 0.0003048, "ft|feet"),
    Unit("minutes", TIME, 1.0, "m|mins?|minute[sn]?|分|分钟"),
    Unit("seconds", TIME, 1 / 60, "s|secs?|seconds?|sekunden|秒"),
    Unit("milliseconds", TIME, 1 / 60_000, "ms|milliseconds?"),
    Unit("hours", TIME, 60.0, "h|hrs?|hours?|std|stunden|小时"),
    Unit("days", TIME, 1440.0, "days?|天"),
)
BY_NAME = {unit.name: unit for unit in UNITS}
_POUNDS_AND_OUNCES = re.compile(r"([0-9]{1,9}) ?lbs?\.?,? ?([0-9]{1,2}(?:\.[0-9]+)?) ?oz\.?")
_AFTER_A_NUMBER = re.compile(r"(.*[0-9]) ?([^\W\d]+3?)\.?")


def base_unit(kind: str) -> Unit:
    return next(unit for unit in UNITS if unit.kind == kind)


def spellings(*kinds: str) -> str:
    """A pattern for every unit of these kinds."""
    return "|".join(unit.spellings for unit in UNITS if unit.kind in kinds)


@functools.lru_cache(maxsize=1024)
def unit_named(word: str, *kinds: str) -> Unit | None:
    """The unit that a word names. The kinds settle whether m is metres or minutes."""
    word = tidy(word).lower().rstrip(".")
    return next((unit for unit in UNITS if unit.kind in kinds and re.fullmatch(unit.spellings, word)), None)


def unit_in(text: str, *kinds: str) -> Unit | None:
    """The one unit that a phrase such as 'in miles' names. A lone letter in it names none, nor does '24 hours'."""
    if unit := unit_named(text.removeprefix("in "), *kinds):
        return unit
    words = re.findall(r"[^\W\d_]{2,}", re.sub("(?<=[a-z])(?=[A-Z])", " ", text[:200]))
    found = {unit_named(word, *kinds) for word in words if word.lower() != "day"} - {None}
    return found.pop() if len(found) == 1 and not re.search(r"(^|\s)\d+ ?[^\W\d]", text) else None


def split_unit(cell: Cell, *kinds: str) -> tuple[Cell, Unit | None]:
    """'750 g' is the number '750' and its unit. Any other cell comes back as it is."""
    if isinstance(cell, Measured):
        return float(cell), unit_named(cell.word, *kinds)
    if WEIGHT in kinds and isinstance(cell, str) and (both := _POUNDS_AND_OUNCES.fullmatch(cell.lower())):
        return int(both[1]) + float(both[2]) / 16, BY_NAME["lb"]
    match = isinstance(cell, str) and _AFTER_A_NUMBER.fullmatch(tidy(cell[:100]))
    if match and (unit := unit_named(match[2], *kinds)) and is_number(match[1]):
        return match[1], unit
    return cell, None


def converted(value: float, unit: Unit, to: Unit) -> float:
    """Convert a value, rounded to twelve digits so that 700 g is exactly 0.7 kg."""
    return value if unit.size == to.size else float(f"{value * unit.size / to.size:.12g}")
