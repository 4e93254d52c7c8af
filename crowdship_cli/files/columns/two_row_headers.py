"""Headers of two rows, such as Time window above From and To."""

from dataclasses import replace
from itertools import islice, pairwise, zip_longest

from ..cells.numerals import as_text, is_number
from ..cells.tables import Heading, Row
from ..cells.times import parse_clock
from .detail_headers import detail_of
from .headers import UNIT_WORD, field_of, names_a_rule, optional_field, parse_header


def with_second_row(heading: Heading) -> Heading:
    """The header joined with the row above or below it, if that names more columns and loses none."""
    first = max(heading.position - 1, 0)
    rows = list(islice(heading.table.rows(), first, heading.position + 2))
    best, known = heading, _fields(heading.names)
    for position, (upper, lower) in enumerate(pairwise(rows), first + 1):
        has_values = any(is_number(cell) or parse_clock(cell) for cell in (*upper.cells, *lower.cells))
        if has_values or sum(cell != "" for cell in upper.own) < 2:
            continue
        names = _joined(upper, lower)
        fields = _fields(names)
        if (
            known <= fields
            and not (fields - known) & {"type", "depot"}
            and _known_counts(names) > _known_counts(best.names)
        ):
            best = replace(heading, row=Row(upper.where, list(names)), position=position)
    return best


def _joined(upper: Row, lower: Row) -> list[str]:
    """An upper name holds for the columns to its right too, as long as they have only a lower one."""
    names, group = [], ""
    for above, below in zip_longest(map(as_text, upper.own), map(as_text, lower.own), fillvalue=""):
        group = (above or group) if below else ""
        names.append(_name(group, below) if group else above or below)
    return names


def _name(above: str, below: str) -> str:
    if UNIT_WORD.fullmatch(below.lower()):
        return f"{above} ({below.strip('()[]')})"
    header = parse_header(above)
    unit = f" ({header.unit})" if header.unit and not parse_header(below).unit else ""
    both = f"{header.name if unit else above} {below}{unit}"
    return both if _is_known(both) or not _is_known(below) else below + unit


def _is_known(name: str) -> bool:
    return bool(field_of(name) or optional_field(name) or names_a_rule(name) or detail_of(name))


def _fields(names: list[str]) -> set[str]:
    fields = set(map(field_of, names)) - {""}
    return fields - {"window"} | {"ready", "due"} if "window" in fields else fields


def _known_counts(names: list[str]) -> tuple[int, int]:
    return len(_fields(names)), sum(map(_is_known, names))
