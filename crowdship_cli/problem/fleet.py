"""The firm's depots and its types of truck, and the rows of the table that describes them."""

import datetime
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_serializer, model_validator

from .errors import InputError, cause_of
from .limits import MAX_MAGNITUDE, Count, NonNegative, Positive


@dataclass(frozen=True, kw_only=True)
class Depot:
    """A place at which trucks load and couriers collect parcels."""

    place: int
    """Its row in the arrays of a problem."""
    label: str
    opens: float
    closes: float


class BreakRule(NamedTuple):
    """A driver rests for `length` minutes, beginning between `earliest` and `latest`."""

    length: float
    earliest: float
    latest: float


@dataclass(frozen=True, kw_only=True)
class TruckType:
    """Trucks that are alike in every way. Each starts, reloads and ends at the type's depot. None means no limit."""

    name: str
    depot: Depot
    count: int | None
    start: float
    """The earliest moment at which a truck may leave."""
    end: float
    """The latest moment at which it may be back for good."""
    skills: frozenset[str]
    capacity: float
    volume: float | None
    fixed_cost: float
    distance_cost: float
    hourly_cost: float
    speed: float
    pace: float
    """Its driving times, as a multiple of `Problem.drive`."""
    reload_time: float
    max_shift: float | None
    max_trips: int | None
    break_rule: BreakRule | None

    @property
    def has_shift(self) -> bool:
        """Whether the length of its day is limited or paid."""
        return self.max_shift is not None or self.hourly_cost > 0


class FleetError(InputError):
    """A fault in one row of a fleet. `row`, counted from 0, and `cause` let a reader name the line of its file."""

    def __init__(self, row: int, name: str, cause: str) -> None:
        super().__init__(row, name, cause)
        self.row, self.name, self.cause = row, name, cause

    def __str__(self) -> str:
        return f"fleet, row {self.row + 1} ({self.name}): {self.cause}"

    def at(self, places: Sequence[str]) -> InputError:
        """The same fault, led by its row's place in a file if `places` has one for each row."""
        return InputError(f"{places[self.row]}: {self}") if self.row < len(places) else self


def minutes_of(value: Any) -> Any:
    """Read a time of day such as 7:30 as minutes after midnight. Anything else is left as it is."""
    if isinstance(value, datetime.time):
        value = value.strftime("%H:%M:%S")
    if isinstance(value, str) and (time := re.fullmatch(r"\s*(\d{1,2}):([0-5]\d)(?::([0-5]\d))?\s*", value)):
        return 60 * int(time[1]) + int(time[2]) + int(time[3] or 0) / 60
    return value


def _window(value: Any) -> Any:
    ends = re.split(r"\s*(?:[-–—,]|\bto\b)\s*", value.strip()) if isinstance(value, str) else value
    try:
        first, last = (float(minutes_of(end)) for end in ends)
    except (TypeError, ValueError):
        raise ValueError("must be two times, as in 11:00-14:00, or two numbers of minutes") from None
    return first, last


def _words(value: Any) -> Any:
    words = re.split("[;,]", value) if isinstance(value, str) else value
    if not isinstance(words, list | tuple | set | frozenset):
        raise ValueError("must be words, with ; or , between them")
    return sorted({" ".join(str(word).casefold().split()) for word in words} - {""})


def _label(value: Any) -> Any:
    return str(value).strip() if isinstance(value, str | int) and not isinstance(value, bool) else value


_Label = Annotated[str, BeforeValidator(_label), Field(min_length=1)]
_Moment = Annotated[float, BeforeValidator(minutes_of), Field(ge=-MAX_MAGNITUDE, le=MAX_MAGNITUDE)]
Window = Annotated[tuple[_Moment, _Moment], BeforeValidator(_window)]
Skills = Annotated[tuple[str, ...], BeforeValidator(_words)]


class FleetRow(BaseModel):
    """One type of truck as a fleet's table gives it. From `capacity` on, None leaves a value to that setting."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    name: _Label
    count: Annotated[int, Field(ge=0, le=10**15)] | None = None
    depot: _Label | None = None
    start: _Moment | None = None
    end: _Moment | None = None
    skills: Skills = ()
    capacity: Positive | None = None
    truck_volume: Positive | None = None
    fixed_cost: NonNegative | None = None
    distance_cost: NonNegative | None = None
    hourly_cost: NonNegative | None = None
    truck_speed: Positive | None = None
    reload_time: NonNegative | None = None
    max_shift: Positive | None = None
    max_trips: Count | None = None
    break_length: NonNegative | None = None
    break_window: Window | None = None

    @model_validator(mode="before")
    @classmethod
    def _without_empty_cells(cls, row: Any) -> Any:
        if not isinstance(row, Mapping):
            return row
        if switches := [column for column, cell in row.items() if isinstance(cell, bool)]:
            raise ValueError(f"true and false are no values for {switches[0]}")
        return {column: cell for column, cell in row.items() if not (cell is None or cell == "" or cell != cell)}

    @model_serializer(mode="wrap")
    def _only_filled_cells(self, plain: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        return {column: cell for column, cell in plain(self).items() if cell not in (None, (), [])}


TRUCK_SETTINGS = tuple(FleetRow.model_fields)[6:]
"""The settings that a row of the fleet may override."""


def with_cells(rows: tuple[FleetRow, ...], cells: Mapping[str, Any]) -> tuple[FleetRow, ...]:
    """A fleet with some cells replaced. Each is keyed by a type's name and a column, as in van.count."""
    changed, names = list(rows), [row.name for row in rows]
    for key, value in cells.items():
        name, _, column = key.rpartition(".")
        if name not in names:
            raise InputError(f"fleet.{key}: the fleet has no type {name}, only {', '.join(names)}")
        if column not in FleetRow.model_fields:
            raise InputError(f"fleet.{key}: a fleet has no column {column}, only {', '.join(FleetRow.model_fields)}")
        try:
            cell = None if str(value).lower() in ("none", "inf") else value
            changed[names.index(name)] = FleetRow(**{**dict(changed[names.index(name)]), column: cell})
        except ValidationError as error:
            raise InputError(f"fleet.{key}: {cause_of(error.errors()[0])} (got {str(value)[:60]!r})") from None
    return tuple(changed)


def truck_type(row: FleetRow, settings: Mapping[str, Any], depot: Depot, when: Callable[[float], float]) -> TruckType:
    """The type that a row describes, under the `TRUCK_SETTINGS`. Raises `ValueError` where its times make no sense.

    `when` turns a time of day, as people write it, into a moment of this day.
    """
    values = {**settings, **row.model_dump(include=set(TRUCK_SETTINGS), exclude_none=True)}
    start = depot.opens if row.start is None else when(row.start)
    end = depot.closes if row.end is None else when(row.end)
    if row.start is not None and row.end is not None and end <= start:
        raise ValueError("its end is not after its start")
    if (row.start, row.end) != (None, None) and min(end, depot.closes) <= max(start, depot.opens):
        raise ValueError(f"its depot, {depot.label}, is closed from its start to its end; write a time as in 7:00")
    start, end = max(start, depot.opens), min(end, depot.closes)
    length, window = values.pop("break_length"), values.pop("break_window")
    rule = None
    if length:
        if not window:
            raise ValueError("a break needs a window in which it begins, as in --break-window 11:00-14:00")
        try:
            rule = BreakRule(length, when(window[0]), when(window[1]))
        except ValueError as error:
            raise ValueError(f"in the window of the break, {error}") from None
        if rule.latest < rule.earliest:
            raise ValueError("the window of the break ends before it begins")
        if row.break_window and not (rule.latest >= start and rule.earliest <= end):
            raise ValueError("the window of the break lies outside its hours")
        if length >= min(end - start, values["max_shift"] or math.inf):
            raise ValueError(f"a break of {length:g} minutes leaves no time to work")
    elif row.break_window and row.break_length is None:
        raise ValueError("the window of a break needs a break_length")
    speed, volume = values.pop("truck_speed"), values.pop("truck_volume")
    own: dict[str, Any] = {"name": row.name, "count": row.count, "skills": frozenset(row.skills), "break_rule": rule}
    pace = settings["truck_speed"] / speed
    return TruckType(depot=depot, start=start, end=end, speed=speed, pace=pace, volume=volume, **own, **values)
