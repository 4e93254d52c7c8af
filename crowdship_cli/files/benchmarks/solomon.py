"""Solomon and Homberger files: seven numbers to a row, under any header or none."""

import re
from itertools import islice

from ...problem.errors import InputError
from ...problem.limits import MAX_CUSTOMERS
from ..cells.numerals import Numerals, decimal_mark, is_number, number_at, quoted
from ..disk.text import numbered_lines
from ..draft.draft import PICKUPS, Draft, Place, check_size, not_modelled

COLUMNS = ("id", "x", "y", "demand", "ready", "due", "service")
_HEADER_LINES = 40
_LONGEST_LINE = 10_000
_MOST_LINES = MAX_CUSTOMERS + 2 * _HEADER_LINES
_CAPACITY = re.compile(r"capaci|kapazit|容量|载重|\bq\b", re.IGNORECASE)

Line = tuple[int, list[str]]


def solomon_header(text: str) -> list[Line] | None:
    """The lines above the first row of seven or more numbers; None if no such row comes early."""
    header: list[Line] = []
    for number, line in islice(numbered_lines(text), _HEADER_LINES):
        cells = solomon_cells(line)
        # A row with a typo in it is still a row: as part of the header, it would be lost without a word.
        if len(cells) >= len(COLUMNS) - 1 and is_number(cells[0]) and sum(map(is_number, cells)) >= len(COLUMNS) - 2:
            return header
        header.append((number, cells))
    return None


def read_solomon(text: str, source: str, header: list[Line], decimal: str | None = None) -> Draft:
    lines = [(number, solomon_cells(line)) for number, line in islice(numbered_lines(text), len(header), _MOST_LINES)]
    while lines and (_is_closing_row(lines[-1][1]) or [cell.upper() for cell in lines[-1][1]] == ["EOF"]):
        lines.pop()
    check_size(source, len(lines))
    _refuse_other_problems(source, header, lines)
    numerals = Numerals(decimal or decimal_mark(cell for _, cells in lines for cell in cells))
    draft = Draft(source=source, places=[_place(source, line, numerals) for line in lines])
    _set_capacity(draft, header, numerals)
    return draft


def solomon_cells(line: str) -> list[str]:
    """Split a line into cells. Commas part them only where nothing else does, since they may be decimal marks."""
    line = line[:_LONGEST_LINE]
    if ";" in line or line.count(",") >= len(COLUMNS) - 1 > len(re.findall(r"[^,\s]\s+[^,\s]", line)):
        return [cell.strip(' \t"') for cell in line.rstrip(",;").split(";" if ";" in line else ",")]
    return line.split()


def _is_closing_row(cells: list[str]) -> bool:
    return bool(re.fullmatch(r"999+( 0+([.,]0*)?)*", " ".join(cells)))


def _refuse_other_problems(source: str, header: list[Line], lines: list[Line]) -> None:
    if lines and all(len(cells) == 9 and cells[7].isdigit() and "0" in cells[7:] for _, cells in lines):
        raise not_modelled(f"{source}: line {lines[0][0]}: nine columns, as in Li and Lim's instances", PICKUPS)
    if header and re.fullmatch(r"[26] \d+ \d+ \d+", " ".join(header[0][1])):
        raise InputError(
            f"{source}: line {header[0][0]}: the header of Cordeau's instances with several depots, whose format is "
            "not read; give the instance as a VRPLIB file"
        )


def _place(source: str, line: Line, numerals: Numerals) -> Place:
    number, cells = line
    where = f"{source}: line {number}"
    if len(cells) != len(COLUMNS):
        raise InputError(
            f"{where}: {quoted(' '.join(cells))} has {len(cells)} values, but a Solomon row has 7: {', '.join(COLUMNS)}"
        )
    x, y, demand, ready, due, service = (
        number_at(f"{where}: {name}", cell, numerals, signed=name not in ("demand", "service"))
        for name, cell in zip(COLUMNS[1:], cells[1:], strict=True)
    )
    label = re.sub(r"[.,]0*$", "", cells[0])
    return Place(
        where=f"line {number}", label=label, position=(x, y), demand=demand, ready=ready, due=due, service=service
    )


def _set_capacity(draft: Draft, header: list[Line], numerals: Numerals) -> None:
    stated = _named_capacity(header)
    found = stated or _unnamed_capacity(header, len(draft.places))
    if found:
        draft.capacity = number_at(f"{draft.source}: line {found[0]}: capacity", found[1], numerals)
    if found and not stated:
        draft.notices.append(f"The {found[1]} on line {found[0]} is taken as the capacity; --capacity overrides it.")


def _named_capacity(header: list[Line]) -> tuple[int, str] | None:
    """Find the line and text of a capacity that stands after a word such as CAPACITY, or under it."""
    for (number, cells), below in zip(header, [*header[1:], None], strict=False):
        words = re.split(r"[\s:=]+", " ".join(cells))
        for position, word in enumerate(words):
            if not _CAPACITY.search(word):
                continue
            if beside := next(filter(is_number, words[position + 1 :]), None):
                return number, beside
            if below and below[1] and is_number(below[1][0]):
                return below[0], below[1][0 if position == 0 else -1]
    return None


def _unnamed_capacity(header: list[Line], places: int) -> tuple[int, str] | None:
    """Find an unlabelled capacity: the second number of a pair, else the last lone number that is no row count."""
    bare = [(number, cells) for number, cells in header if cells and all(map(is_number, cells))]
    pairs = [(number, cells[1]) for number, cells in bare if len(cells) in (2, 3)]
    counts = (str(places), str(places - 1))
    singles = [(number, cells[0]) for number, cells in bare if len(cells) == 1]
    others = [single for single in singles if single[1] not in counts] or singles[1:]
    return next(reversed(pairs or others), None)
