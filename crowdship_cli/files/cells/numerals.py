"""Numbers as people write them: with either decimal mark, with separators, or left out."""

import functools
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ...problem.limits import MAX_MAGNITUDE

Cell = str | float
"""Text, or a number that a workbook stores as one."""

_CACHE_SIZE = 2**15
"""Parsed cells are cached, since each is looked at several times and many are alike."""
_BLANKS = frozenset({"", "-", "--", "–", "—", "/", "n/a", "na", "null", "none", "无"})
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}


class Padded(float):
    """A whole number that a workbook shows with zeros in front, as ids and postcodes are."""

    shown: str

    def __new__(cls, value: float, shown: str) -> "Padded":
        number = super().__new__(cls, value)
        number.shown = shown
        return number


class Measured(float):
    """A number that a workbook shows with a word behind it, which may be its unit."""

    word: str

    def __new__(cls, value: float, word: str) -> "Measured":
        number = super().__new__(cls, value)
        number.word = word
        return number


class Uncalculated(str):
    """A workbook's formula for which no result is stored."""

    @property
    def cause(self) -> str:
        return (
            f"the formula {quoted(self)} was never calculated; open the workbook and save it "
            "(in LibreOffice, press Ctrl+Shift+F9 first)"
        )


class CellError(InputError):
    """What is wrong with a value. Whoever knows where it stands puts the place in front."""


@functools.lru_cache(maxsize=_CACHE_SIZE)
def tidy(text: str) -> str:
    """Text with full-width characters, odd spaces and the typographic minus made plain."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").replace("\u200b", "").split())


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and tidy(cell).lower() in _BLANKS


def is_number(cell: Cell) -> bool:
    return bool(_readings(cell))


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def folded(cell: Cell) -> str:
    """Return a cell's text in the form in which it is compared: tidied, and in lower case."""
    return tidy(as_text(cell)).lower()


def as_shown(cell: Cell) -> str:
    """Return a label as a spreadsheet shows it: on one line, and with its leading zeros."""
    return " ".join((cell.shown if isinstance(cell, Padded) else as_text(cell)).split())


def unpadded(label: str) -> str:
    """Strip a number's leading zeros, since 00003 and 3 name the same place."""
    return label.lstrip("0") or "0" if label.isdigit() else label


def quoted(cell: Cell) -> str:
    """A value for a message: short, and free of control characters."""
    text = as_text(cell)
    return repr(text if len(text) <= 40 else text[:39] + "…")


def and_more(items: Sequence[object]) -> str:
    """Word how many items follow the first, which a message has named. It is empty if none does."""
    return f" and {len(items) - 1:,} more" if len(items) > 1 else ""


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """Find the decimal mark that these cells leave no doubt about: 1,5 proves a comma, but 1,500 does not."""
    marked = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    marks = {next(iter(readings)) for readings in map(_readings, marked) if len(readings) == 1}
    return marks.pop() if len(marks) == 1 else None


@dataclass(frozen=True)
class Numerals:
    """Reads numbers. The decimal mark settles those that could be read either way, such as 1,500."""

    mark: str | None = None
    semicolons: bool = False
    """Whether semicolons part the cells, as they do where the point may separate thousands."""

    @property
    def are_plain(self) -> bool:
        """Whether a number that Python can read means the same here."""
        return self.mark == "point" or not (self.mark or self.semicolons)

    def read(self, cell: Cell, signed: bool = False) -> float:
        value = self._value(cell)
        if not abs(value) <= MAX_MAGNITUDE:
            raise CellError(f"{quoted(cell)} is beyond the limit of {MAX_MAGNITUDE:,.0f}")
        if value < 0 and not signed:
            raise CellError(f"{quoted(cell)} is negative")
        return value

    def _value(self, cell: Cell) -> float:
        readings = _readings(cell)
        if isinstance(cell, Uncalculated):
            raise CellError(cell.cause)
        if not readings:
            raise CellError("is empty" if cell == "" else f"{quoted(cell)} is not a number")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if self.mark or ("," not in str(cell) and not self.semicolons):
            return readings[self.mark or "point"]
        raise CellError(
            f"{quoted(cell)} may be {readings['point']:g} or {readings['comma']:g}; "
            "--decimal point or --decimal comma settles it"
        )


def _readings(cell: Cell) -> dict[str, float]:
    """The value under each decimal mark that makes the cell a number."""
    return _readings_of_text(cell) if isinstance(cell, str) else dict.fromkeys(_FORMS, cell)


@functools.lru_cache(maxsize=_CACHE_SIZE)
def _readings_of_text(cell: str) -> dict[str, float]:
    text = tidy(cell).removeprefix("'")
    return {
        mark: float(re.sub("[, '’]" if mark == "point" else "[. '’]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


def number_at(where: str, cell: Cell, numerals: Numerals, signed: bool = False) -> float:
    """Read a number. An error names `where` it stands."""
    try:
        return numerals.read(cell, signed)
    except CellError as error:
        raise InputError(f"{where}: {error}") from None


def numbers_at(
    where: str, cells: Sequence[Cell], numerals: Numerals, names: Sequence[str] = (), endless: float = math.nan
) -> Floats:
    """Read a row of a matrix, with NumPy where the numbers are plain. Values from `endless` up become infinite."""
    with suppress(ValueError):
        if numerals.are_plain:
            values = np.array(cells, dtype=np.float64)
            if ((values >= 0) & (values <= MAX_MAGNITUDE) | (values >= endless)).all():
                return np.where(values >= endless, np.inf, values)

    def number(name: str, cell: Cell) -> float:
        is_infinite = as_text(cell).lower() in ("inf", "+inf", "infinity")
        if min(_readings(math.inf if is_infinite else cell).values(), default=0) >= endless:
            return math.inf
        return number_at(f"{where}, {name}", cell, numerals)

    names = names or [f"value {position}" for position in range(1, len(cells) + 1)]
    return np.array([number(name, cell) for name, cell in zip(names, cells, strict=True)])
