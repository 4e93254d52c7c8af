"""The sheets as an Excel workbook, with a page to print for each driver."""

from datetime import timedelta
from itertools import groupby
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from rich.cells import cell_len

from ...files.disk.writing import replacing
from ..common.wording import plain
from .sheets import Sheet, Value, as_plain

_WIDEST = 50
_BOLD = Font(bold=True)
_SHADED = PatternFill("solid", fgColor="EEEEEE")


def write_workbook(sheets: dict[str, Sheet], path: Path) -> None:
    stops = sheets["stops"]
    drivers = {
        f"truck {truck}": Sheet(stops.headers, list(records))
        for truck, records in groupby(stops.records, key=lambda record: record["truck"])
    }
    book = Workbook()
    book.remove(book.active)
    for name, sheet in {**sheets, **drivers}.items():
        _fill(book.create_sheet(name.capitalize()), sheet)
    with replacing(path) as draft:
        book.save(draft)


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
    for column, values in enumerate(zip(*rows, strict=True), 1):
        widest = max(cell_len(str(as_plain(value))) for value in values)
        page.column_dimensions[get_column_letter(column)].width = min(widest + 2, _WIDEST)
    page.freeze_panes = "A2"
    page.print_title_rows = "1:1"
    page.print_options.gridLines = True
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True


def _put(cell: Cell, value: Value) -> None:
    cell.value = plain(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # or =1+1 would be stored as a formula, and #N/A as an error
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
    elif isinstance(value, timedelta):
        cell.number_format = "hh:mm" if value < timedelta(days=1) else "[hh]:mm"
