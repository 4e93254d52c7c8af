"""The sheets of an xlsx workbook, as rows of text and numbers."""

import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

import openpyxl
from openpyxl.utils.datetime import to_excel

from ...problem.errors import InputError
from ...problem.limits import MAX_FILE_BYTES
from .numerals import Cell
from .tables import Row, Table, make_row

_MOST_ROWS = 2**20
_LONGEST_DURATION_DAYS = 59


def sheets_in(content: bytes, source: str) -> list[Table]:
    with _explained(source):
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > MAX_FILE_BYTES:
            raise InputError(f"{source}: the workbook unpacks to more than the limit of {MAX_FILE_BYTES // 2**20} MB")
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
            for computed in (True, False)
        )
        return [
            Table(partial(_rows, source, sheet, twin), sheet=sheet.title, hidden=sheet.sheet_state != "visible")
            for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True)
        ]


def _rows(source: str, sheet: Any, formulas: Any) -> Iterator[Row]:
    """A formula that was never computed is given as its text, so that it is not taken for an empty cell."""
    for view in (sheet, formulas):
        view.reset_dimensions()  # some programs state a size that is too small
    rows = zip(sheet.iter_rows(), formulas.iter_rows(values_only=True), strict=False)
    for number in range(1, _MOST_ROWS + 1):
        with _explained(source):
            if not (pair := next(rows, None)):
                return
            cells = [
                _cell(formula if cell.value is None and cell.data_type != "str" else cell.value, sheet.parent.epoch)
                for cell, formula in zip(*pair, strict=False)
            ]
        row = make_row(source, f"sheet {sheet.title}, row {number}", cells)
        if row.cells:
            yield row


def _cell(value: object, epoch: datetime) -> Cell:
    """Times become text, such as 08:30:00. A time of 24:00 or later is stored as a date in the first days of 1900."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime) and to_excel(value, epoch) > _LONGEST_DURATION_DAYS:
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, date | time | timedelta) and type(value) is not date:
        seconds = round(to_excel(value, epoch) * 86_400)
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else unicodedata.normalize("NFC", str(value))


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
