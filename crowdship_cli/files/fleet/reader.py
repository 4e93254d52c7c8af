"""A fleet's table, from CSV, TSV or a workbook: one row for each type of truck."""

import re
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from pydantic import ValidationError

from ...problem.errors import InputError, cause_of
from ...problem.fleet import FleetRow
from ...problem.limits import MAX_TRUCK_TYPES
from ..cells.numerals import Cell, CellError, Numerals, Uncalculated, decimal_mark, folded, is_blank, quoted
from ..cells.tables import Heading, Row, Table, best_heading
from ..cells.times import DAY, split_range
from ..cells.units import BY_NAME, VOLUME, split_unit
from ..columns.ambiguous import without_currency
from ..columns.choice import listed
from ..columns.headers import SENTENCE, TOTAL_WORD, UNIT_WORD
from .cells import LOADS, FleetCells, OrdersUnits, load_unit_in
from .columns import field_of, refuse_telling_header

SHEET = "fleet"
"""A workbook's sheet of this name, in any letter case, holds the fleet."""


class FleetTable(NamedTuple):
    rows: tuple[FleetRow, ...]
    places: tuple[str, ...]
    """Where each row stands, with the name of its file."""
    notices: list[str]


def is_fleet_sheet(table: Table) -> bool:
    return (table.sheet or "").strip().casefold() == SHEET


def fleet_heading(tables: list[Table]) -> Heading | None:
    """Find the header: the early row that names the most fields. It must name the types, or two fields."""

    def score(names: list[str]) -> float:
        fields = {match[0] for name in names[:200] if (match := field_of(name))}
        return len(fields) + 0.5 * ("name" in fields)

    tables = list(filter(is_fleet_sheet, tables)) or tables
    headings = [heading for table in tables if (heading := best_heading(table, score)) and heading.score > 1]
    return max(headings, key=lambda heading: (not heading.table.hidden, heading.score), default=None)


def read_fleet(heading: Heading | None, source: str, units: OrdersUnits) -> FleetTable:
    if heading is None:
        raise InputError(f"{source}: has no header row with a fleet's columns, such as name, count and capacity")
    rows = [row for row in islice(heading.body(), 2 * MAX_TRUCK_TYPES) if not _is_remark(heading, row)]
    names = heading.names
    if rows and _holds_units(rows[0]):
        below = rows.pop(0)
        names = [
            f"{name} ({unit})" if (unit := folded(below.cell(c)).strip("()[]")) else name
            for c, name in enumerate(names)
        ]
    if not 1 <= len(rows) <= MAX_TRUCK_TYPES:
        raise InputError(f"{source}: a fleet needs from 1 to {MAX_TRUCK_TYPES} types of truck, with a row for each")
    for row in rows:
        heading.check_width(row, source)
    columns, unused = _columns(f"{source}: {heading.row.where}", names, rows, units)
    numbers = (split_unit(without_currency(cell), *LOADS)[0] for row in rows for cell in row.cells)
    cells = FleetCells(Numerals(decimal_mark(numbers), heading.table.delimiter == ";"), units)
    notices = [f"Columns of the fleet that are not used: {listed(unused)}."] if unused else []
    if doubtful := [row for row in rows if row.hidden or row.struck]:
        notices.append(f"A hidden or struck-out row of the fleet ({doubtful[0].where}) is used; a count of 0 parks it.")
    fleet = tuple(_fleet_row(f"{source}: {row.where}", row, names, columns, cells) for row in rows)
    return FleetTable(fleet, tuple(f"{source}: {row.where}" for row in rows), notices)


def _is_remark(heading: Heading, row: Row) -> bool:
    filled = [folded(cell) for cell in row.own if cell != ""]
    is_sentence = len(filled) == 1 and len(heading.names) > 1 and bool(SENTENCE.match(filled[0]))
    return not filled or is_sentence or bool(TOTAL_WORD.fullmatch(filled[0])) or row.cells == heading.row.cells


def _holds_units(row: Row) -> bool:
    """Tell whether a row begins with a blank, has no digit, and has a unit or a currency."""
    filled = [folded(cell) for cell in row.own if cell != ""]
    are_units = [UNIT_WORD.fullmatch(cell) or not without_currency(cell.strip("()[]")) for cell in filled]
    has_digits = any(re.search(r"(?<!m)\d", cell) for cell in filled)
    return not has_digits and any(are_units) and is_blank(row.cell(0))


def _columns(where: str, names: list[str], rows: list[Row], units: OrdersUnits) -> tuple[dict[str, int], list[str]]:
    """Return each field's column, and the headers of the filled columns that hold none."""
    found: dict[str, list[tuple[int, int]]] = {}
    filled = {c: cells for c in range(len(names)) if (cells := [r.cell(c) for r in rows if not is_blank(r.cell(c))])}
    for column, cells in filled.items():
        if match := field_of(names[column]):
            found.setdefault(_settled(match[0], names[column], cells, units), []).append((match[1], column))
    columns = {}
    for field, ranked in found.items():
        rivals = [column for rank, column in ranked if rank == min(ranked)[0]]
        if len(rivals) > 1 and field != "name":
            raise InputError(
                f"{where}: {listed([names[column] for column in rivals])} may each be the {field}; keep one"
            )
        columns[field] = rivals[0]
    if "name" not in columns:
        raise InputError(f"{where}: no column has the names of the types of truck; give them under the header name")
    for whole, parts in (("hours", {"start", "end"}), ("break_window", {"break_from", "break_to"})):
        if whole in columns and (twins := [names[columns[part]] for part in parts & columns.keys()]):
            raise InputError(
                f"{where}: {listed([names[columns[whole]], *sorted(twins)])} give the same times; keep one"
            )
    unused = [names[column] or f"column {column + 1}" for column in filled if column not in columns.values()]
    for header in unused:
        if not field_of(header):
            refuse_telling_header(where, header, set(columns))
    return columns, unused


def _settled(field: str, header: str, cells: list[Cell], units: OrdersUnits) -> str:
    """Settle a field that its header leaves open: a Capacity in litres is a volume, and a Shift may be hours."""
    if field in ("shift", "break"):
        with suppress(CellError):
            split_range(cells[0])
            return "hours" if field == "shift" else "break_window"
        return "max_shift" if field == "shift" else "break_length"
    unit, load = load_unit_in(header) or split_unit(cells[0], *LOADS)[1], BY_NAME.get(units.load)
    if field == "capacity" and unit and unit.name != units.load:
        is_second = unit.name == units.volume or (
            unit.kind == VOLUME and (load.kind != VOLUME if load else units.volume)
        )
        return "truck_volume" if is_second else field
    return field


def _fleet_row(where: str, row: Row, names: list[str], columns: dict[str, int], cells: FleetCells) -> FleetRow:
    values: dict[str, Any] = {}
    for field, column in columns.items():
        try:
            if isinstance(cell := row.cell(column), Uncalculated):
                raise CellError(cell.cause)
            if not is_blank(cell):
                values[field] = cells.read(field, names[column], cell)
        except CellError as error:
            cause = re.sub("--decimal .*", "write it without a separator of thousands", str(error))
            raise InputError(f"{where}, column {names[column]}: {cause}") from None
    if "name" not in values:
        raise InputError(f"{where}, column {names[columns['name']]}: is empty, but every type needs a name")
    if "hours" in values:
        values["start"], values["end"] = values.pop("hours")
    if values.get("end") == 0 and cells.units.clock_times:
        values["end"] = DAY
    if ends := [values.pop(field) for field in ("break_from", "break_to") if field in values]:
        if len(ends) == 1:
            raise InputError(f"{where}: the window of the break needs both its ends")
        values["break_window"] = ends
    try:
        return FleetRow(**values)
    except ValidationError as error:
        fault = error.errors()[0]
        at = columns.get(str(fault["loc"][0]))
        place = f": {fault['loc'][0]}" if at is None else f", column {names[at]}: {quoted(row.cell(at))}"
        raise InputError(f"{where}{place} {cause_of(fault)}") from None
