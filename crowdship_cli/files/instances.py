"""From a path or a name to an instance. A file's content, not its name, tells its format."""

from pathlib import Path

from ..problem.errors import InputError
from ..problem.instance import Instance
from .assembly import assemble
from .benchmarks.solomon import COLUMNS, read_solomon, solomon_header
from .benchmarks.vrplib import is_vrplib, read_vrplib
from .catalogue.lookup import locate
from .cells.formats import is_workbook, tables_in
from .cells.numerals import is_number
from .cells.tables import Heading, text_tables
from .disk.text import decode, guessed_encoding, read_bytes, refuse_long_lines
from .draft.draft import Draft
from .draft.options import ReadOptions
from .orders.columns import find_heading
from .orders.headers import RULES, field_of, lacking_feature, optional_field
from .orders.reader import read_orders


def read_instance(source: str | Path, options: ReadOptions | None = None) -> Instance:
    """Read a Solomon, VRPLIB, CSV, TSV or xlsx file, by its path or by an instance's name. Raises `InputError`."""
    path = locate(source)
    return parse_instance(read_bytes(path), path, options or ReadOptions())


def parse_instance(content: bytes, path: Path, options: ReadOptions) -> Instance:
    """`read_instance`, for content that is already in memory."""
    if is_workbook(content):
        heading = find_heading(tables_in(content, str(path)), str(path), options)
        if not heading:
            raise _no_header(path, "no sheet has")
        draft = read_orders(heading, str(path), options)
    else:
        if b"_SECTION" not in content[: 2**20].upper():  # VRPLIB may give a whole matrix on one line
            refuse_long_lines(content, str(path))
        draft = _read_text(decode(content, str(path), options.encoding), path, options)
        if not options.encoding and (guess := guessed_encoding(content)):
            draft.notices.append(f"The text is not Unicode, and is read as {guess}; --encoding names another.")
    return assemble(draft, path.stem, options)


def _read_text(text: str, path: Path, options: ReadOptions) -> Draft:
    source = str(path)
    if is_vrplib(text):
        return _without_columns(read_vrplib(text, source), options)
    heading = find_heading(text_tables(text, source), source, options)
    header = solomon_header(text)
    if header is not None and (not heading or _is_solomon_heading(heading, path, options)):
        draft = read_solomon(text, source, header, options.decimal)
        if heading and not {"ready", "due"} <= {field_of(name) for name in heading.names}:
            draft.notices.append(f"The columns are taken in Solomon's order: {', '.join(COLUMNS)}.")
        return _without_columns(draft, options)
    if not heading:
        raise _no_header(path, "it is no Solomon or VRPLIB file, and does not have")
    return read_orders(heading, source, options)


def _is_solomon_heading(heading: Heading, path: Path, options: ReadOptions) -> bool:
    """Whether the columns go by their order. Headers such as CUST NO. fall apart at spaces, but keep their order."""
    delimiter = heading.table.delimiter or ""
    if any(lacking_feature(name) or optional_field(name) in RULES for name in heading.names):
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
    for name in ("column", "time_unit", "sheet", "date"):
        if getattr(options, name):
            draft.notices.append(f"--{name.replace('_', '-')} has no effect on a Solomon or VRPLIB file.")
    return draft


def _no_header(path: Path, subject: str) -> InputError:
    return InputError(
        f"{path}: {subject} a header row with known names, such as x, y and demand; "
        "--column FIELD=HEADER gives the names, as in --column lon=East --column lat=North"
    )
