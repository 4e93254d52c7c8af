"""Tells a workbook from text by its first bytes, and hands it to the reader of its format."""

from ...problem.errors import InputError
from ..disk.text import decode, refuse_long_lines
from .tables import Table, text_tables

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def tables_in(content: bytes, source: str, encoding: str | None = None) -> list[Table]:
    """Each sheet of a workbook, or each way to part a text into cells."""
    if content.startswith(_OLD_OFFICE):
        raise InputError(f"{source}: an old .xls workbook, or one with a password; save it as a plain .xlsx or as CSV")
    if content.startswith(_ZIP):
        from .workbooks import sheets_in

        return sheets_in(content, source)
    refuse_long_lines(content, source)
    return text_tables(decode(content, source, encoding), source)
