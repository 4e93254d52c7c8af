"""Positions as maps write them: in degrees and minutes, with a hemisphere, or both coordinates in one cell."""

import re

from .numerals import Cell, CellError, Numerals, folded, is_number, quoted

_PART = "[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsew-])? ?(?P<degrees>{_PART}) ?(?:[°o] ?(?:(?P<minutes>{_PART}) ?['′’] ?"
    rf"(?:(?P<seconds>{_PART}) ?(?:[\"”]|['′’]{{2}}))?)?)? ?(?P<after>[nsew])?"
)
_SIGNS = {"lon": {"e": 1, "w": -1}, "lat": {"n": 1, "s": -1}}
_NUMBER = r"[+-]?[0-9]+(?:\.[0-9]+)?"
_POINT = re.compile(rf"point ?z? ?\( ?({_NUMBER}) ({_NUMBER})(?: {_NUMBER})? ?\)")
_PAIR = re.compile(rf"[(\[]?({_NUMBER})(?: ?[,;] ?| )({_NUMBER})[)\]]?")


def coordinate(cell: Cell, numerals: Numerals, axis: str) -> float:
    """Read a number. Where the axis is lon or lat, it may also be an angle such as 74.0 W or 40°45'30"N."""
    plain = cell.removesuffix("°") if isinstance(cell, str) else cell
    angle = axis in _SIGNS and not is_number(plain) and _ANGLE.fullmatch(folded(cell))
    if not angle or (angle["before"] and angle["after"]):
        return numerals.read(plain, signed=True)
    sign = {**_SIGNS[axis], "": 1, "-": -1}.get(angle["before"] or angle["after"] or "")
    degrees, minutes, seconds = (float((angle[p] or "0").replace(",", ".")) for p in ("degrees", "minutes", "seconds"))
    if sign is None or max(minutes, seconds) >= 60:
        raise CellError(f"{quoted(cell)} is no {'longitude' if axis == 'lon' else 'latitude'}")
    return sign * (degrees + minutes / 60 + seconds / 3600)


def is_point(cell: Cell) -> bool:
    """Tell whether a cell is a point in well-known text (WKT), such as POINT (11.5 48.1), which gives east first."""
    return bool(_POINT.fullmatch(folded(cell)))


def pair_in(cell: Cell) -> tuple[str, str] | None:
    """The two numbers of '48.1, 11.5' or of a point, in their order. 48,1 is one number."""
    text = folded(cell)
    match = not is_number(cell) and (_POINT.fullmatch(text) or _PAIR.fullmatch(text))
    return (match[1], match[2]) if match else None
