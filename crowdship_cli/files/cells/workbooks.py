"""The sheets of an xlsx workbook, as rows of text and numbers.

python-calamine is quicker than openpyxl, but tells nothing of formulas, hidden rows or number formats.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet

from ...problem.errors import InputError
from ...problem.limits import MAX_FILE_BYTES
from .tables import Row, Table
from .worksheets import Worksheet

_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](1|true)")


def sheets_in(content: bytes, source: str) -> list[Table]:
    with _explained(source):
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > MAX_FILE_BYTES:
            raise InputError(f"{source}: the workbook unpacks to more than the limit of {MAX_FILE_BYTES // 2**20} MB")
        book = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
        book.read_manifest()
        book.read_strings()
        book.read_workbook()
        apply_stylesheet(book.archive, book.wb)
        unopened = bool(_TO_BE_CALCULATED.search(book.archive.read(book.parser.workbook_part_name)))
        return [
            Table(
                partial(_rows, Worksheet(book, part.target, source, sheet.name, unopened)),
                sheet=sheet.name,
                hidden=sheet.state != "visible",
            )
            for sheet, part in book.parser.find_sheets()
            if part.target in book.valid_files and "chartsheet" not in part.Type
        ]


def _rows(sheet: Worksheet) -> Iterator[Row]:
    rows = sheet.rows()
    while True:
        with _explained(sheet.source):
            row = next(rows, None)
        if row is None:
            return
        yield row


@contextmanager
def _explained(source: str) -> Iterator[None]:
    """openpyxl warns of styles that it does not know, and raises errors of any type on a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{source}: not an xlsx workbook, or a damaged one ({type(error).__name__})") from None
