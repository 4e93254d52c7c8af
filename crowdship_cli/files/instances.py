"""From a path or a name to an instance. A file's content, not its name, tells its format."""

import re
from itertools import islice
from pathlib import Path

from ..problem.errors import InputError
from ..problem.instance import Instance
from .assembly import assemble
from .benchmarks.solomon import COLUMNS, Line, read_solomon, solomon_cells, solomon_header
from .benchmarks.vrplib import is_vrplib, read_vrplib
from .catalogue.lookup import locate
from .cells.formats import is_json, is_workbook, json_in, refuse_other_kinds, tables_in
from .cells.numerals import is_number, quoted
from .cells.tables import Heading, Table, text_tables
from .columns.choice import find_heading
from .columns.headers import field_of, names_a_rule
from .disk.text import decode, guessed_encoding, numbered_lines, read_bytes, refuse_long_lines
from .draft.draft import Draft
from .draft.options import ReadOptions
from .fleet.cells import OrdersUnits
from .fleet.reader import SHEET, fleet_heading, is_fleet_sheet, read_fleet
from .geojson import geojson_table
from .orders.reader import read_orders

_OTHER_TEXTS = {
    r"^Route ?#? ?\d+ ?:": "a solution, with routes and no orders; give its instance",
    r"^(instances|methods|sweep):": "an experiment's config, which `crowdship run` takes",
    r"\A(#.*\n|\s*\n)*([a-z_]+: .*\n\s*){2}": "settings in YAML, which --settings takes, and no orders",
}


def read_instance(source: str | Path, options: ReadOptions | None = None) -> Instance:
    """Read a Solomon, VRPLIB, CSV, TSV, xlsx or GeoJSON file, by path or by an instance's name. Raises `InputError`."""
    path = locate(source)
    return parse_instance(read_bytes(path), path, options or ReadOptions())


def parse_instance(content: bytes, path: Path, options: ReadOptions) -> Instance:
    """`read_instance`, for content that is already in memory."""
    if is_workbook(content) or is_json(content):
        if is_json(content):
            tables = [geojson_table(json_in(content, str(path), options.encoding), str(path))]
        else:
            tables = tables_in(content, str(path))
        is_asked = (options.sheet or "").strip().casefold() == SHEET
        fleets = [table for table in tables if is_fleet_sheet(table) and len(tables) > 1 and not is_asked]
        heading = find_heading([table for table in tables if table not in fleets], str(path), options)
        if not heading:
            raise _no_header(path, "no sheet has")
        draft = read_orders(heading, str(path), options)
        if fleets:
            _add_fleet(draft, fleets[0])
    else:
        refuse_other_kinds(content, str(path))
        if b"_SECTION" not in content[: 2**20].upper():  # VRPLIB may give a whole matrix on one line
            refuse_long_lines(content, str(path))
        draft = _read_text(decode(content, str(path), options.encoding), path, options)
        if not options.encoding and (guess := guessed_encoding(content)):
            draft.notices.append(f"The text is not Unicode, and is read as {guess}; --encoding names another.")
    return assemble(draft, path.stem, options)


def _add_fleet(draft: Draft, sheet: Table) -> None:
    if not (heading := fleet_heading([sheet])):
        draft.notices.append(f"The sheet {quoted(sheet.sheet or '')} has no known header, so it is not the fleet.")
        return
    try:
        depots = tuple((place.label, place.details.get("name", "")) for place in draft.places if place.marked_as_depot)
        units = OrdersUnits(draft.load_unit, draft.volume_unit, draft.clock_times, depots)
        draft.fleet, draft.fleet_rows, assumed = read_fleet(heading, draft.source, units)
    except InputError as error:
        raise InputError(f"{error}. A sheet of another name than Fleet is passed over") from None
    types = f"{len(draft.fleet)} type{'s' * (len(draft.fleet) > 1)} of truck"
    draft.notices += [f"The sheet {quoted(sheet.sheet or '')} is the fleet, with {types}.", *assumed]


def _read_text(text: str, path: Path, options: ReadOptions) -> Draft:
    source = str(path)
    if is_vrplib(text):
        return _without_columns(read_vrplib(text, source), options)
    heading = find_heading(text_tables(text, source), source, options)
    header = solomon_header(text)
    if not heading:
        _refuse_other_text(text, path, header)
    if header is not None and (not heading or _is_solomon_heading(heading, path, options)):
        draft = read_solomon(text, source, header, options.decimal)
        names = heading.names if heading else header[-1][1] if header else []
        if (heading or len(names) == len(COLUMNS)) and not {"ready", "due"} <= set(map(field_of, names)):
            draft.notices.append(f"The columns are taken in Solomon's order: {', '.join(COLUMNS)}.")
        return _without_columns(draft, options)
    if not heading:
        raise _no_header(path, "it is no Solomon or VRPLIB file, and does not have")
    return read_orders(heading, source, options)


def _refuse_other_text(text: str, path: Path, header: list[Line] | None) -> None:
    """Refuse text without a known header that is plainly no Solomon file, and say what it is."""
    for pattern, kind in _OTHER_TEXTS.items():
        if re.search(pattern, text[:2000], re.MULTILINE):
            raise InputError(f"{path}: {kind}")
    if header:
        names, row = (line for _, line in islice(numbered_lines(text), len(header) - 1, len(header) + 1))
        delimiter, cells = max(",;\t|", key=names.count), solomon_cells(row)
        is_table = len(COLUMNS) - 2 <= names.count(delimiter) <= row.count(delimiter)
        if is_table and (len(cells) != len(COLUMNS) or not all(map(is_number, cells))):
            raise _no_header(path, "it is a table, but does not have")


def _is_solomon_heading(heading: Heading, path: Path, options: ReadOptions) -> bool:
    """Whether the columns go by their order. Headers such as CUST NO. fall apart at spaces, but keep their order."""
    delimiter = heading.table.delimiter or ""
    if any(map(names_a_rule, heading.names)):
        return False
    fields = [field_of(name) for name in heading.names]
    if delimiter.startswith(" "):
        known = [field for field in dict.fromkeys(fields) if field]
        return known == [field for field in COLUMNS if field in known] and len(fields) >= len(COLUMNS) - 1
    if delimiter != "\t" or options.column or options.where or path.suffix.lower() in (".csv", ".tsv"):
        return False
    fields = [field for field, name in zip(fields, heading.names, strict=True) if name]
    in_order = len(fields) == len(COLUMNS) and all(f in ("", c) for f, c in zip(fields, COLUMNS, strict=True))
    row = next(heading.body(), None)
    return in_order and row is not None and all(cell == "" or is_number(cell) for cell in row.cells)


def _without_columns(draft: Draft, options: ReadOptions) -> Draft:
    if options.where:
        raise InputError(f"--where chooses rows of a table, and {draft.source} is a Solomon or VRPLIB file")
    for name in ("column", "time_unit", "time_zone", "sheet", "date", "show"):
        if getattr(options, name):
            draft.notices.append(f"--{name.replace('_', '-')} has no effect on a Solomon or VRPLIB file.")
    return draft


def _no_header(path: Path, subject: str) -> InputError:
    return InputError(
        f"{path}: {subject} a header row with known names, such as x, y and demand; "
        "--column FIELD=HEADER gives the names, as in --column lon=East --column lat=North"
    )
