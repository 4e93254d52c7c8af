"""The cells of a fleet's table, in the units of the model: minutes, km, and those of the orders' loads."""

import re
from dataclasses import dataclass
from typing import Any

from ..cells.numerals import Cell, CellError, Numerals, as_shown, as_text, folded, is_number, quoted, unpadded
from ..cells.times import DAY, colonless_clock, duration, in_minutes, parse_clock, split_range, time_unit
from ..cells.units import BY_NAME, COUNT, VOLUME, WEIGHT, Unit, converted, split_unit, unit_in
from ..columns.ambiguous import without_currency
from ..columns.headers import has_word
from .columns import unit_of

_NO_LIMIT = ("inf", "∞", "infinite", "unlimited", "no limit", "any")
_LIMITS = ("count", "max_trips", "max_shift", "truck_volume")
_PER = re.compile(r"(.+?) ?(?:/|per) ?(km|mi|mile|h|hr|hour|day)")
_MEANS_PER = {"distance_cost": ("km", "mi", "mile"), "hourly_cost": ("h", "hr", "hour"), "fixed_cost": ("day",)}
_SPEED = re.compile(r"(.+?) ?(km/h|kmh|kph|mph)?")
_MILE = BY_NAME["miles"].size
LOADS = (WEIGHT, VOLUME, COUNT)


@dataclass(frozen=True)
class OrdersUnits:
    """What the orders tell of how a fleet is meant."""

    load: str = ""
    volume: str = ""
    clock_times: bool = False
    depots: tuple[tuple[str, str], ...] = ()
    """Each depot's id and name."""


@dataclass(frozen=True)
class FleetCells:
    """Reads the filled cells of one table. Each method raises `CellError`."""

    numerals: Numerals
    units: OrdersUnits

    def read(self, field: str, header: str, cell: Cell) -> Any:
        if field == "depot":
            known = {
                unpadded(folded(names[part])): names[0] for part in (1, 0) for names in self.units.depots if names[0]
            }
            return known.get(unpadded(folded(cell)), as_shown(cell))
        if field in ("name", "skills"):
            return as_shown(cell)
        if folded(cell) in _NO_LIMIT and field in _LIMITS:
            return None
        if field in ("count", "max_trips"):
            return self._whole(cell)
        if field in ("capacity", "truck_volume"):
            return self._load(header, cell, self.units.load if field == "capacity" else self.units.volume)
        if field in _MEANS_PER:
            return self._price(field, header, cell)
        if field == "truck_speed":
            speed = _SPEED.fullmatch(folded(cell))
            assert speed
            factor = _MILE if speed[2] == "mph" or (not speed[2] and "mph" in header.lower()) else 1.0
            return round(self.numerals.read(speed[1] if speed[2] else cell) * factor, 9)
        if field in ("start", "end", "break_from", "break_to"):
            return self._moment(header, cell)
        if field in ("hours", "break_window"):
            return tuple(self._moment(header, end) for end in split_range(cell))
        return self._length(field, header, cell)

    def _whole(self, cell: Cell) -> int:
        if (number := self.numerals.read(cell)) % 1:
            raise CellError(f"{quoted(cell)} is no whole number")
        return int(number)

    def _load(self, header: str, cell: Cell, orders_unit: str) -> float:
        number, own = split_unit(cell, *LOADS)
        value, unit, to = self.numerals.read(number), own or load_unit_in(header), BY_NAME.get(orders_unit)
        if unit and not orders_unit and unit.name in ("t", "g"):
            raise CellError(
                f"{quoted(cell)} is in {unit.name}, but the orders name no unit; name theirs, as in Weight (kg), or "
                "give this as a plain number in the same unit"
            )
        if not unit or not orders_unit or unit.name == orders_unit:
            return value
        if not to or unit.kind != to.kind or unit.kind == COUNT:
            raise CellError(f"{quoted(cell)} is in {unit.name}, which cannot be turned into the orders' {orders_unit}")
        return converted(value, unit, to)

    def _price(self, field: str, header: str, cell: Cell) -> float:
        per = _PER.fullmatch(folded(cell)[:100])
        if per and per[2] not in _MEANS_PER[field]:
            raise CellError(f"{quoted(cell)} is no price for each {_MEANS_PER[field][0]}")
        value = self.numerals.read(without_currency(per[1] if per else cell))
        by_mile = (
            per[2].startswith("mi") if per else has_word("miles?|mi|mileage", header) and "km" not in header.lower()
        )
        value /= 100 if has_word("cents?|ct|pence|p", header) else 1
        return round(value / _MILE, 9) if by_mile else value

    def _moment(self, header: str, cell: Cell) -> float:
        """Read a time of day. Where the orders have those, a plain 7 is 7:00, and 0730 is 7:30."""
        if clock := parse_clock(cell):
            return clock.minutes
        if not is_number(cell):
            raise CellError(f"{quoted(cell)} is not a time, such as 7:30")
        value, text, unit = self.numerals.read(cell, signed=True), as_shown(cell), time_unit(unit_of(header))
        if unit == "minutes" or (not unit and not self.units.clock_times):
            return value
        if unit == "seconds" or 0 < value < 1:
            return in_minutes(value, unit or "days")
        is_clock = value <= 24 and (value % 1 == 0 or re.fullmatch(r"\d+[.,](15|30?|45)", text))
        if (is_clock or re.fullmatch(r"0\d{3}", text) or value > DAY) and (clock := colonless_clock(text)):
            return clock.minutes
        if unit == "hours":
            return in_minutes(value, unit)
        if value <= 24 or value % 100 in (0, 15, 30, 45):
            raise CellError(f"{quoted(cell)} may be read in several ways; write it with a colon, as in 7:30")
        return value

    def _length(self, field: str, header: str, cell: Cell) -> float:
        unit = time_unit(unit_of(header)) or ("hours" if has_word("hours", header) else None)
        if field != "max_shift":
            minutes = duration(cell, self.numerals, unit or "minutes")
            if ":" in as_text(cell) and minutes > 180:
                raise CellError(f"{quoted(cell)} would last {minutes:g} minutes; write a number of minutes")
            return minutes
        if re.fullmatch(r"\d{1,2}:\d\d", as_text(cell)) and (clock := parse_clock(cell)):
            return clock.minutes
        minutes = duration(cell, self.numerals, unit or "minutes")
        if not unit and 0 < minutes <= 24 and is_number(cell):
            raise CellError(f"{quoted(cell)} may be hours or minutes; write {minutes:g} h, or {minutes:g} min")
        return minutes


def load_unit_in(header: str) -> Unit | None:
    return unit_in(unit_of(header), *LOADS)
