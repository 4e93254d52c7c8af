"""Which table holds the orders, and which of its columns holds which field."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...problem.errors import InputError
from ..cells.numerals import quoted
from ..cells.tables import Heading, Table, best_heading
from ..draft.options import ReadOptions
from .headers import OPTIONAL, SPELLINGS, field_of, match_field, optional_field, parse_header, squeezed
from .position_pairs import with_pairs_split
from .two_row_headers import with_second_row

IGNORE = "ignore"
"""`--column ignore=A,B` passes over columns that would be used or refused."""
_FIELDS = (*SPELLINGS, *OPTIONAL)
_PAIRS = (("lon", "lat"), ("x", "y"))
_AXES = {"x", "y", "lon", "lat"}


def find_heading(tables: list[Table], source: str, options: ReadOptions) -> Heading | None:
    """The header of the orders: the row that names the most fields, and at least two."""
    for field in options.column:
        if field_named(field) not in (*_FIELDS, IGNORE):
            raise InputError(f"--column: there is no field {field!r}; the fields are {', '.join(_FIELDS)}")
    score = partial(_score, chosen={squeezed(header) for header in options.column.values()})
    tables = asked_sheets(tables, source, options.sheet)
    found = [best_heading(table, score) for table in tables]
    if not options.distance_file and not options.column.keys() & _AXES and not any(map(_has_positions, found)):
        found = [best_heading(with_pairs_split(table, source, bool(options.coordinates)), score) for table in tables]
    headings = [heading for heading in found if heading and heading.score >= 2]
    best = max(headings, key=lambda heading: (not heading.table.hidden, heading.score), default=None)
    if best and best.table.sheet:
        rivals = [h.table.sheet or "" for h in headings if (h.score, h.table.hidden) == (best.score, best.table.hidden)]
        if len(rivals) > 1:
            raise InputError(f"{source}: the sheets {listed(rivals)} each hold orders; --sheet NAME chooses one")
        others = [h.table.sheet or "" for h in headings if h is not best and _has_positions(h) and not h.table.hidden]
        best = replace(best, other_sheets=tuple(others))
    return best and with_second_row(best)


def _has_positions(heading: Heading | None) -> bool:
    fields = set(map(field_of, heading.names)) if heading else set()
    return any(fields >= set(pair) for pair in _PAIRS)


def choose_columns(heading: Heading, source: str, options: ReadOptions) -> dict[str, int]:
    """Each field's column. Those that the user names come first, and are not used for anything else."""
    where, names = f"{source}: {heading.row.where}", heading.names
    chosen, candidates = named_and_matching(heading, source, options, _match)
    for field in _superseded({*chosen, *candidates}, set(chosen), options):
        candidates.pop(field, None)
    for field, surest in candidates.items():
        if len(surest) > 1 and field not in ("id", "type"):
            rivals = listed([names[column] for column in surest])
            raise InputError(f"{where}: {rivals} may each be the {field}; --column {field}=HEADER settles it")
        chosen[field] = surest[0]
    _require_position(where, names, chosen, options)
    return chosen


def named_and_matching(
    heading: Heading, source: str, options: ReadOptions, match: Callable[[str], tuple[str, int] | None]
) -> tuple[dict[str, int], dict[str, list[int]]]:
    """Return the column that the user names for a field, and for each other field the columns that match it best."""
    where, names = f"{source}: {heading.row.where}", heading.names
    named = {field_named(f): named_column(where, names, header) for f, header in options.column.items() if f != IGNORE}
    taken = {*named.values(), *ignored_columns(heading, source, options)}
    ranks: dict[str, dict[int, list[int]]] = {}
    for column, name in enumerate(names):
        if column not in taken and (found := match(name)) and found[0] not in named:
            ranks.setdefault(found[0], {}).setdefault(found[1], []).append(column)
    return named, {field: columns[min(columns)] for field, columns in ranks.items()}


def ignored_columns(heading: Heading, source: str, options: ReadOptions) -> set[int]:
    headers = filter(None, options.column.get(IGNORE, "").split(","))
    return {named_column(f"{source}: {heading.row.where}", heading.names, header) for header in headers}


def field_named(word: str) -> str:
    """Return the field that a word of --column means: 'unserved cost' and 'prize' both mean unserved_cost."""
    return optional_field(word) or word


def _match(header: str) -> tuple[str, int] | None:
    """Match a header to a field. A release time's header is unambiguous, so its cells need not confirm it."""
    return ("release", 0) if optional_field(header) == "release" else match_field(header)


def _score(names: list[str], chosen: set[str]) -> float:
    """Score a row as the header by the fields that it names. Coordinates count more, since titles rarely name them."""
    fields = {squeezed(name) if squeezed(name) in chosen else field_of(name) for name in names} - {""}
    return len(fields) + 0.5 * len(fields & _AXES)


def asked_sheets(tables: list[Table], source: str, sheet: str | None) -> list[Table]:
    sheets = [table.sheet for table in tables if table.sheet]
    if sheet is None or not sheets:
        return tables
    if asked := [table for table in tables if (table.sheet or "").strip().casefold() == sheet.strip().casefold()]:
        return asked
    raise InputError(f"{source}: there is no sheet {quoted(sheet)}; the sheets are {listed(sheets)}")


def named_column(where: str, names: list[str], header: str) -> int:
    """Find a column by its exact header, else ignoring case and punctuation, else the unit; else by its number."""
    for likeness in (str.strip, squeezed, lambda name: parse_header(name).name):
        columns = [column for column, name in enumerate(names) if name and likeness(name) == likeness(header)]
        if len(columns) > 1:
            raise InputError(f"{where}: {len(columns)} columns are named {quoted(header)}; give one's number, from 1")
        if columns:
            return columns[0]
    if header in map(str, range(1, len(names) + 1)):
        return int(header) - 1
    raise InputError(f"{where}: there is no column {quoted(header)}; the columns are {listed(names)}")


def _superseded(present: set[str], chosen: set[str], options: ReadOptions) -> list[str]:
    """List the fields that repeat others: a second pair of coordinates, or a window beside its two ends."""
    spare = ["ready", "due"] if "window" in chosen else ["window"] if {"ready", "due"} <= present else []
    if {"x", "y"} <= present and ({"x", "y"} & chosen or options.coordinates == "xy"):
        return [*spare, "lon", "lat"]
    return [*spare, "x", "y"] if {"lon", "lat"} <= present else spare


def _require_position(where: str, names: list[str], columns: dict[str, int], options: ReadOptions) -> None:
    if any(first in columns and second in columns for first, second in _PAIRS):
        return
    missing = [field for pair in _PAIRS if set(pair) & set(columns) for field in pair if field not in columns]
    if missing:
        raise InputError(
            f"{where}: none of {listed(names)} is known as {missing[0]}; --column {missing[0]}=HEADER names it"
        )
    if not options.distance_file:
        raise InputError(
            f"{where}: none of {listed(names)} is known as a coordinate; name them with --column lon=HEADER "
            "--column lat=HEADER (or x and y), or give --distance-file. Addresses are not looked up"
        )


def listed(names: list[str]) -> str:
    return ", ".join(quoted(name) for name in names[:30] if name)
