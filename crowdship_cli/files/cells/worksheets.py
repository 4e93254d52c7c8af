"""One sheet of a workbook as its owner sees it: merged cells filled, hidden rows marked, ids with their zeros."""

import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ...problem.limits import MAX_COLUMNS
from .numerals import Cell, Measured, Padded, Uncalculated
from .tables import Row, make_row

_LONGEST_DURATION_DAYS = 59
_EMPTY_CELL = re.compile(rb"<c [^<>]*(?:/>|></c>)")
_EMPTY_ROW = re.compile(rb"<row [^<>]*(?:/>|></row>)")
_UNNUMBERED = re.compile(rb'<(?:c|row)(?:[/>]| (?!r="))')
_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=[\"']([A-Z]+[0-9]+:[A-Z]+[0-9]+)")
_RESULT = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*<v>(?!0</v>|</v>)")
_ZEROS = re.compile(r'((?:"[^"]*"|\\.)*)(00+(?:\\?[ -]0+)*)(?:;.*)?')
_WORD_BEHIND = re.compile(r'(?:[#,0.?]*[#0?]|General)[\\ ]*((?:"[^"]+"|\\.|[^\W\d])+) *(?:;.*)?')
_LAYOUT = re.compile(r'("[^"]*"|\\.)|[_*].|\[[^\]]*\]')
"""This matches a format's padding and colours, and captures quoted text, in which those signs are literal."""
_COLON = re.compile(r'[#0]{1,2}(?:\\?:|":")00')


@dataclass(frozen=True)
class Worksheet:
    book: Any
    """openpyxl's reader of the workbook."""
    part: str
    source: str
    title: str
    unopened: bool
    """Whether the workbook asks to be calculated, as those do that a program wrote and nobody has saved since."""

    def rows(self) -> Iterator[Row]:
        """The rows that hold something of their own. A cell that is merged downwards stands in each of its rows."""
        parser = _Parser(self)
        starts = sorted(self._merges, reverse=True)
        merged: dict[int, tuple[int, Cell]] = {}
        for number, parsed in parser.parse():
            own = {cell["column"] - 1: value for cell in parsed if (value := self._cell(cell)) != ""}
            while starts and starts[-1] <= number:
                if starts.pop() == number:
                    merged |= {column: (last, own[column]) for column, last in self._merges[number] if column in own}
            if not own:
                continue
            merged = {column: reach for column, reach in merged.items() if reach[0] >= number}
            copied = {column: value for column, (_, value) in merged.items() if column not in own}
            cells: list[Cell] = [""] * (min(max([*own, *copied]), MAX_COLUMNS) + 1)
            for column, value in (own | copied).items():
                cells[min(column, MAX_COLUMNS)] = value
            row = make_row(self.source, f"sheet {self.title}, row {number}", cells)
            if row.cells:
                look = parser.row_dimensions.get(str(number), {})
                hidden = look.get("hidden") in ("1", "true") or look.get("ht") == "0"
                struck = sum(cell["style_id"] in self._struck and cell["column"] - 1 in own for cell in parsed)
                yield row._replace(
                    width=MAX_COLUMNS, hidden=hidden, struck=2 * struck > len(own), copied=frozenset(copied)
                )

    @cached_property
    def xml(self) -> bytes:
        """This is the sheet's XML without the cells that hold only a format, of which there may be millions."""
        xml: bytes = self.book.archive.read(self.part)
        return xml if _UNNUMBERED.search(xml) else _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", xml))

    @cached_property
    def _merges(self) -> dict[int, list[tuple[int, int]]]:
        """For each row, the column and the last row of the merged cells that begin in it."""
        merges = defaultdict(list)
        for extent in _MERGE.findall(self.xml) if b"mergeCell" in self.xml else ():
            column, first, _, last = (bound or 0 for bound in range_boundaries(extent.decode()))
            merges[first].append((column - 1, last))
        return merges

    @cached_property
    def _struck(self) -> set[int]:
        """The styles whose text is struck through."""
        fonts = {number for number, font in enumerate(self.book.wb._fonts) if font.strike}
        return {number for number, style in enumerate(self.book.wb._cell_styles) if style.fontId in fonts}

    @cached_property
    def _zeros_are_no_results(self) -> bool:
        """Tell whether the writing program stored 0 in place of every formula's result, as some do."""
        return self.unopened and not _RESULT.search(self.xml)

    def _cell(self, cell: dict[str, Any]) -> Cell:
        """Times become text, such as 08:30:00. A time of 24:00 or later is stored as a date in January 1900."""
        value, epoch = cell["value"], self.book.wb.epoch
        if cell["formula"] is not None and (
            cell["stored"] is None or (cell["stored"] == "0" and self._zeros_are_no_results)
        ):
            return Uncalculated(f"={cell['formula']}")
        if isinstance(value, int | float) and not isinstance(value, bool):
            return _number(value, self._format(cell))
        if isinstance(value, datetime) and to_excel(value, epoch) > _LONGEST_DURATION_DAYS:
            if value.time() == time() and "h" not in self._format(cell).lower():
                return value.date().isoformat()
            return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        if isinstance(value, date | time | timedelta) and type(value) is not date:
            seconds = round(to_excel(value, epoch) * 86_400)
            return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()

    def _format(self, cell: dict[str, Any]) -> str:
        if not cell["style_id"]:
            return ""
        number = self.book.wb._cell_styles[cell["style_id"]].numFmtId
        if number < BUILTIN_FORMATS_MAX_SIZE:
            return BUILTIN_FORMATS.get(number, "")
        return str(self.book.wb._number_formats[number - BUILTIN_FORMATS_MAX_SIZE])


def _number(value: float, form: str) -> Cell:
    """Attach what a number's format shows: leading zeros, as in "No. "000-00, a unit, as in 0.0 "kg", or a colon."""
    form = _LAYOUT.sub(lambda part: part[1] or "", form).strip()
    if isinstance(value, int) and value >= 0 and _COLON.fullmatch(form):
        return f"{value // 100:02}:{value % 100:02}"
    if isinstance(value, int) and value >= 0 and (zeros := _ZEROS.fullmatch(form)):
        prefix, pattern = (re.sub(r'["\\]', "", part) for part in zeros.groups())
        digits = list(str(value).zfill(pattern.count("0")))
        shown = [digits.pop() if sign == "0" else sign for sign in reversed(pattern)]
        return Padded(value, "".join([prefix, *digits, *reversed(shown)]))
    if word := _WORD_BEHIND.fullmatch(form):
        return Measured(value, re.sub(r'["\\]', "", word[1]).strip())
    return float(value)


class _Parser(WorkSheetParser):
    """openpyxl gives either a cell's formula or its result. This gives both."""

    def __init__(self, sheet: Worksheet) -> None:
        book = sheet.book
        formats = {"date_formats": book.wb._date_formats, "timedelta_formats": book.wb._timedelta_formats}
        super().__init__(io.BytesIO(sheet.xml), book.shared_strings, data_only=True, epoch=book.wb.epoch, **formats)

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        cell["formula"] = element.findtext(FORMULA_TAG)
        if cell["formula"] is not None:
            is_text = element.get("t") in ("str", "inlineStr")  # whose result may well be empty
            cell["stored"] = element.findtext("{*}v") or ("" if is_text else None)
        return cell
