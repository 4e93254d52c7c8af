"""What the forms of road data share: places by their labels, and values with their units or with no road."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ...problem.limits import MAX_MAGNITUDE
from ..cells.numerals import (
    Cell,
    CellError,
    Measured,
    Numerals,
    as_shown,
    as_text,
    is_number,
    numbers_at,
    quoted,
    unpadded,
)
from ..cells.times import duration, is_duration
from ..cells.units import DISTANCE, TIME, Unit, base_unit, converted, split_unit, unit_in
from ..columns.headers import parse_header

NO_ROAD_FROM = 2**31 - 1
"""Map services write the largest whole number that they have where there is no road."""
UNIT_FLAGS = {DISTANCE: "--distance-unit", TIME: "--time-file-unit"}
_NO_ROAD = re.compile("[-–—]{0,2}|x|∞|null|none|nil|nan|na|#?n/a|unreachable|zero_results|(route_)?not_found")
_WORDS = {DISTANCE: "dist|length|mileage|距离|里程", TIME: "time|duration|dauer|zeit|时间|时长|耗时"}


@dataclass
class Roads:
    """A file that is being read for one kind of value."""

    path: str
    kind: str
    labels: list[str]
    unit: Unit | None
    """This is the unit of the file's plain numbers: the flag's, or else the one that the file names."""
    numerals: Numerals = field(default_factory=Numerals)
    notices: list[str] = field(default_factory=list)
    units_seen: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.place_of = _lookup(self.labels)

    def take_unit(self, *texts: str) -> None:
        """Take the unit from the first of these headers and titles that names one, unless a flag has set it."""
        named = next(filter(None, (_unit_of(text, self.kind) for text in texts)), None)
        other = DISTANCE if self.kind == TIME else TIME
        if named and self.unit and named != self.unit:
            self.notices.append(
                f"{self.path} names {named.name}, but {UNIT_FLAGS[self.kind]} {self.unit.name} is used."
            )
        self.unit = self.unit or named
        if self.unit or not texts or kind_of(texts[0]) != other:
            return
        if _unit_of(texts[0], other):
            raise InputError(
                f"{self.path}: {quoted(texts[0])} is a {other}, not a {self.kind}; give the file as --{other}-file, "
                f"or {UNIT_FLAGS[self.kind]} {base_unit(self.kind).name} to take its numbers as they are"
            )
        self.notices.append(
            f"{quoted(texts[0])} in {self.path} sounds like a {other}, but is taken as the {self.kind}."
        )

    def value(self, where: str, cell: Cell, name: str) -> float:
        """Read one cell as `values` would, without NumPy's overhead."""
        with suppress(ValueError):
            if self.numerals.are_plain and type(cell) is not Measured and 0 <= (number := float(cell)) <= MAX_MAGNITUDE:
                return number
        return float(self.values(where, [cell], [name])[0])

    def values(self, where: str, cells: Sequence[Cell], names: Sequence[str] = ()) -> Floats:
        """Read cells in the unit of the file's plain numbers. A value is infinite where there is no road."""
        where = f"{self.path}: {where}"
        with suppress(ValueError, InputError):
            np.array(cells, dtype=np.float64)  # fails at once for a row that needs a closer look
            if Measured not in map(type, cells):
                return numbers_at(where, cells, self.numerals, names, NO_ROAD_FROM)
        try:
            return numbers_at(where, list(map(self._plain, cells)), self.numerals, names, NO_ROAD_FROM)
        except InputError as error:
            is_mark = str(error).endswith("is negative")
            raise InputError(f"{error}{'; write null where there is no road' * is_mark}") from None

    def _plain(self, cell: Cell) -> Cell:
        if type(cell) is float or (isinstance(cell, str) and cell[-1:].isdigit() and ":" not in cell):
            return cell
        if _NO_ROAD.fullmatch(as_text(cell).lower()):
            return math.inf
        number, unit = split_unit(cell, self.kind)
        with suppress(CellError):
            if unit:
                self.units_seen.add(unit.name)
                return converted(self.numerals.read(number), unit, self.unit or base_unit(self.kind))
            if self.kind == TIME:
                return converted(duration(cell, self.numerals), base_unit(TIME), self.unit or base_unit(TIME))
        return cell


def is_value(cell: Cell) -> bool:
    """Tell whether a cell is a distance or a time, such as 7, '850 m', '1 hour 5 mins' or 0:14:00."""
    return is_number(split_unit(cell, DISTANCE, TIME)[0]) or is_duration(cell)


def kind_of(header: str) -> str | None:
    """Whether a header speaks of distances or of times, by its words or else by its unit."""
    for kinds in (
        [kind for kind, words in _WORDS.items() if re.search(words, header.lower())],
        [kind for kind in _WORDS if _unit_of(header, kind)],
    ):
        if len(kinds) == 1:
            return kinds[0]
    return None


def _unit_of(header: str, kind: str) -> Unit | None:
    if re.search(r"km ?/ ?h|kmh|mph", header.lower()):
        return None
    return unit_in(parse_header(header).unit, kind) or unit_in(header, kind)


def _lookup(labels: list[str]) -> Callable[[Cell], int | None]:
    """Make a look-up of places by label. It tries the exact label, then ignores case, then leading zeros."""
    exact = {label: place for place, label in enumerate(labels)}
    loose = {label.casefold(): place for label, place in exact.items()}
    bare = [unpadded(label) for label in labels]
    loosest = {label: place for place, label in enumerate(bare)} if len(set(bare)) == len(bare) else {}

    def place_of(cell: Cell) -> int | None:
        if cell in exact:
            return exact[str(cell)]
        if (name := as_shown(cell)) in exact:
            return exact[name]
        return loose.get(name.casefold(), loosest.get(unpadded(name)))

    return place_of
