"""An Excel workbook: first the pages to print, so that printing begins with them, and then the data sheets."""

import gc
import io
import math
import sys
from datetime import timedelta
from itertools import accumulate, groupby
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from rich.cells import cell_len

from ...checker.result import Result
from ...files.disk.writing import replacing
from ..common.wording import plain
from .content.briefings import plan_briefings
from .content.costs import may_leave_out
from .printout.layout import set_up_a4
from .printout.pages import fill_driver_page, fill_slips
from .sheets import Sheet, Value, as_plain, plan_sheets

_WIDEST, _MOST_LINES, _LINE = 70, 27, 15
_PRINTED_WIDTH = 132
"""The width in digits that fits A4 at 9 pt. A data sheet prints only the columns within it."""
_BOLD = Font("Calibri", 11, bold=True)
_WRAPPED = Alignment(wrap_text=True)
_SHADED = PatternFill("solid", fgColor="EEEEEE")


def write_workbook(result: Result, path: Path) -> None:
    sheets, briefings = plan_sheets(result), plan_briefings(result)
    left_out = sheets.pop("unserved")
    book = Workbook()
    book.remove(book.active)
    for driver in briefings.drivers:
        fill_driver_page(book.create_sheet(f"Driver {driver.truck}"), briefings, driver)
    if briefings.slips:
        fill_slips(book.create_sheet("Slips"), briefings)
    for name, sheet in sheets.items():
        _fill(book.create_sheet(name.capitalize()), sheet)
    for truck, records in groupby(sheets["stops"].records, key=lambda record: record["truck"]):
        page = book.create_sheet(f"Truck {truck}")
        page.sheet_state = "hidden"  # programs read these, and people the drivers' pages
        _fill(page, Sheet(sheets["stops"].headers, list(records)))
        page.print_area = None  # or LibreOffice prints it, hidden as it is
    if may_leave_out(result.problem):
        _fill(book.create_sheet("Unserved"), left_out)
    with replacing(path) as draft:
        draft.write_bytes(_as_bytes(book))


def _as_bytes(book: Workbook) -> bytes:
    """The workbook's file. openpyxl makes it through temporary files, so this too may find the disk full."""
    try:
        book.save(content := io.BytesIO())
        return content.getvalue()
    except OSError as error:
        failure = OSError(error.errno, error.strerror)
    # The writer that openpyxl has left open fails again when it is collected, which would print a traceback.
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
    try:
        gc.collect()
    finally:
        sys.unraisablehook = hook
    raise failure


def _fill(page: Worksheet, sheet: Sheet) -> None:
    rows = sheet.rows()
    for number, (row, record) in enumerate(zip(rows, [None, *sheet.records], strict=True), 1):
        for column, value in enumerate(row, 1):
            cell = page.cell(number, column)
            _put(cell, value)
            if record is None:
                cell.font = _BOLD
            elif record.get("stop") == 0:
                cell.fill = _SHADED
    longest = [max(cell_len(str(as_plain(value))) for value in values) for values in zip(*rows, strict=True)]
    widths = [min(length + 2, _WIDEST) for length in longest]
    for column, (length, width) in enumerate(zip(longest, widths, strict=True), 1):
        page.column_dimensions[get_column_letter(column)].width = width
        for number, row in enumerate(rows if length > width else (), 1):
            lines = min(math.ceil(cell_len(str(row[column - 1])) / (0.9 * width)), _MOST_LINES)
            page.cell(number, column).alignment = _WRAPPED
            page.row_dimensions[number].height = max(page.row_dimensions[number].height or 0, _LINE * lines)
    page.freeze_panes = "A2"
    page.print_options.gridLines = True
    set_up_a4(page, "landscape")
    printed = sum(total <= _PRINTED_WIDTH for total in accumulate(widths))
    page.print_area = f"A1:{get_column_letter(printed)}{len(rows)}"


def _put(cell: Cell, value: Value) -> None:
    cell.value = plain(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # or =1+1 would be stored as a formula, and #N/A as an error
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
    elif isinstance(value, timedelta):
        cell.number_format = "hh:mm" if value < timedelta(days=1) else "[hh]:mm"
