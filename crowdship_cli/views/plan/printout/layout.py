"""Rows of wrapped text on A4. LibreOffice does not fit a row's height to its text, so heights are worked out here."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet
from rich.cells import cell_len, chop_cells

_FONT, _POINTS = "Calibri", 10
_DEFAULT_POINTS = 11
"""The size of type in whose digits a spreadsheet measures a column's width."""
_LINE, _TALL_LINE, _PAGE = 13.0, 15.0, 750.0
"""The heights in points of a line, of a line with Chinese characters, and of a page."""
_HIGHEST_ROW = 390.0
"""A spreadsheet cuts a row off at 409 points."""
_WRAPPED = Alignment(wrap_text=True, vertical="top", horizontal="left")


class Bold(str):
    """A line in bold type."""


Lines = Sequence[str]
"""A cell's text. Empty lines are left out, and a blank is a line of space."""


class Row(NamedTuple):
    cells: Sequence[Lines]
    """The text of each column. A row with a single cell runs across the page."""
    border: Border | None = None
    fill: PatternFill | None = None
    points: int = _POINTS


class Page:
    """A sheet whose title stands on each printed page, and whose page breaks fall between rows."""

    def __init__(self, sheet: Worksheet, widths: tuple[float, ...], title: str) -> None:
        self.sheet, self.widths = sheet, widths
        self.rows, self.filled, self.head = 0, 0.0, 0.0
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        set_up_a4(sheet, "portrait")
        sheet.sheet_view.showGridLines = False
        sheet.print_options.horizontalCentered = True
        self.add(Row([[Bold(title)]], points=14))
        self.head = self.filled

    def keep_together(self, *rows: Row, heading: Sequence[Row] = ()) -> None:
        """Start a new page for rows that fit on one, but not on this. Longer ones need room for their first few."""
        heights = [self._height(row) for row in rows]
        if self._make_room(sum(heights if self.head + sum(heights) + 4 * _LINE <= _PAGE else heights[:5])):
            self.add(*heading)

    def add(self, *rows: Row, heading: Sequence[Row] = ()) -> None:
        """Append rows, and write `heading` at the top of each new page that they run on to."""
        for row in rows:
            parts = list(zip_longest(*map(_in_parts, row.cells, self._cell_widths(row)), fillvalue=()))
            for part in parts:
                piece = row._replace(cells=part, border=row.border if part is parts[-1] else None)
                if self._make_room(self._height(piece)):
                    self.add(*heading)
                self._write(piece)
        self.sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self.rows}"

    def _write(self, row: Row) -> None:
        height = self._height(row)
        self.rows, self.filled = self.rows + 1, self.filled + height
        self.sheet.row_dimensions[self.rows].height = height
        for column, lines in enumerate(row.cells, 1):
            cell = self.sheet.cell(self.rows, column, _rich_text(lines, row.points))
            cell.font, cell.alignment = Font(_FONT, row.points), _WRAPPED
            if row.fill:
                cell.fill = row.fill
            if row.border:
                cell.border = row.border
        if len(row.cells) == 1:
            self.sheet.merge_cells(start_row=self.rows, end_row=self.rows, start_column=1, end_column=len(self.widths))

    def _make_room(self, height: float) -> bool:
        """Begin a new page if this one lacks room for `height`, and return whether it did."""
        if is_full := self.filled + height > _PAGE and self.filled > self.head + 3 * _LINE:
            self.sheet.row_breaks.append(Break(self.rows))
            self.filled = self.head
        return is_full

    def _cell_widths(self, row: Row) -> list[float]:
        """The width of each cell, in digits of the row's own size of type."""
        widths = self.widths if len(row.cells) > 1 else [sum(self.widths)]
        return [(width - 0.7) * _DEFAULT_POINTS / row.points for width in widths]

    def _height(self, row: Row) -> float:
        return max(_LINE, *map(_text_height, row.cells, self._cell_widths(row))) * row.points / _POINTS + 3


def set_up_a4(sheet: Worksheet, orientation: str) -> None:
    """Print a sheet one page wide, with its first row on every page, and its name, date and page at the foot."""
    sheet.page_setup.paperSize, sheet.page_setup.orientation = sheet.PAPERSIZE_A4, orientation
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    margins = sheet.page_margins
    margins.left = margins.right = margins.footer = 0.4
    margins.top, margins.bottom = 0.45, 0.7
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.center.text, sheet.oddFooter.center.size = "&A, printed on &D, page &P", _DEFAULT_POINTS


def _text_height(lines: Lines, room: float) -> float:
    return sum(
        _line_count(line, room / (1.12 if isinstance(text, Bold) else 1))
        * (_TALL_LINE if cell_len(line) > len(line) else _LINE)
        for text in filter(None, lines)
        for line in text.split("\n")
    )


def _line_count(line: str, room: float) -> int:
    """How many lines a text takes when it is wrapped to a width of `room` digits."""
    count, filled = 1, 0.0
    for word in re.findall(r" *[^ ]+", line):
        width = sum(map(_width, word))
        if filled and filled + width > room:
            count, filled = count + 1, 0.0
        more = math.ceil((filled + width) / room) - 1
        count, filled = count + more, filled + width - more * room
    return count


def _width(letter: str) -> float:
    """A letter's width in digits. It errs on the wide side, since the reader's font is not known."""
    if cell_len(letter) > 1:
        return 2.0
    if letter in " .,:;'ijlI":
        return 0.55
    if letter in "MWmw@%&—ЖШЩЮМжшщюмф":
        return 1.75
    return 1.3 if letter.isupper() else 1.0 if letter.isascii() else 1.1


def _in_parts(lines: Lines, room: float) -> list[list[str]]:
    """Split a cell's text into parts, each of which fits the highest row that a spreadsheet allows."""
    parts: list[list[str]] = [[]]
    for text in filter(None, lines):
        for line in text.split("\n"):
            fits = _text_height([type(text)(line)], room) <= _HIGHEST_ROW
            for piece in map(type(text), [line] if fits else chop_cells(line, 10 * int(room))):
                if _text_height([*parts[-1], piece], room) > _HIGHEST_ROW:
                    parts.append([])
                parts[-1].append(piece)
    return parts


def _rich_text(lines: Lines, points: int) -> CellRichText | None:
    """Lines as rich text, which is never taken for a formula. Excel refuses a blank run, so it joins a neighbour."""
    blocks: list[TextBlock] = []
    lead = ""
    for line in filter(None, lines):
        if line.strip():
            blocks.append(TextBlock(InlineFont(_FONT, sz=points, b=isinstance(line, Bold)), f"{lead}{line}\n"))
            lead = ""
        elif blocks:
            blocks[-1].text += " \n"
        else:
            lead += " \n"
    if not blocks:
        return None
    blocks[-1].text = blocks[-1].text.rstrip()
    return CellRichText(blocks)
