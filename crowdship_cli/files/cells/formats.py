"""Tells a file's format by its first bytes, and names one that holds no table for what it is."""

import io
import json
import re
import zipfile
from contextlib import suppress
from typing import Any

from ...problem.errors import InputError
from ..disk.text import decode, refuse_long_lines
from .tables import Table, text_tables

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE = "save it as a plain .xlsx or as CSV"
_EXPORT = "export its table as CSV or .xlsx"
_UNPACK = "unpack it, and give the table inside"
_NO_TABLE = "give a table, as CSV or .xlsx"
_SIGNATURES = {
    re.escape(_OLD_OFFICE): f"an old .xls workbook, or one with a password; {_SAVE}",
    rb"%PDF-": f"a PDF document; {_NO_TABLE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"a picture; {_NO_TABLE}",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": f"a compressed file; {_UNPACK}",
    rb"PAR1\x15": f"a Parquet file; {_EXPORT}",
    rb"ARROW1\0": f"an Arrow or Feather file; {_EXPORT}",
    rb"SQLite format 3\0": f"an SQLite database or a GeoPackage; {_EXPORT}",
    rb"\0\0\x27\x0a": f"a shapefile; {_EXPORT}",
}
_MARKUP = {
    r"\{\\rtf": f"an RTF document; {_NO_TABLE}",
    r"<(.*<)?kml\b": f"a KML map; {_EXPORT}",
    r"<(.*<)?gpx\b": f"a GPX file; {_EXPORT}",
    r"<.*(office:spreadsheet|opendocument)": f"a spreadsheet in XML; {_SAVE}",
    r"<(.*<)?(!doctype html|html|table)\b": f"a web page (HTML); open it in a spreadsheet, and {_SAVE}",
    r"<\?xml": f"an XML file; {_EXPORT}",
}
_ARCHIVE_MEMBERS = {
    r"xl/workbook\.bin": f"a binary .xlsb workbook; {_SAVE}",
    r"content\.xml": f"an OpenDocument file, such as .ods; {_SAVE}",
    r"Index/.*\.iwa": "an Apple Numbers document; export it as .xlsx or as CSV",
    r"(word|ppt)/.*": f"a Word or PowerPoint document; {_NO_TABLE}",
    r"[^/]*\.kml": f"a KMZ map; {_EXPORT}",
    r"\[Content_Types\]\.xml|xl/.*": "",
    r".*": f"a zip archive; {_UNPACK}",
}
"""The first pattern that a member of a zip archive matches names its kind. An xlsx workbook has no complaint."""
_JSON = re.compile(r'((```|//|/\*|#).*\n\s*){0,20}(\{\s*["}/]|\[\s*[\[{])')
"""JSON is known as such even within the fence of a copied text, or below comments, which it does not allow."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def is_json(content: bytes) -> bool:
    return bool(_JSON.match(_beginning(content)))


def json_in(content: bytes, source: str, encoding: str | None = None) -> Any:
    text = decode(content, source, encoding)
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: not JSON: {error}") from None


def tables_in(content: bytes, source: str, encoding: str | None = None) -> list[Table]:
    """Return each sheet of a workbook, or each way to part a text into cells."""
    refuse_other_kinds(content, source)
    if is_workbook(content):
        from .workbooks import sheets_in

        return sheets_in(content, source)
    refuse_long_lines(content, source)
    return text_tables(decode(content, source, encoding), source)


def refuse_other_kinds(content: bytes, source: str) -> None:
    """Refuse a file that is known to be neither plain text nor an xlsx workbook, and say what it is."""
    beginning = _beginning(content)
    kinds = [kind for signature, kind in _SIGNATURES.items() if re.match(signature, content)]
    kinds += [kind for start, kind in _MARKUP.items() if re.match(start, beginning, re.IGNORECASE | re.DOTALL)]
    kinds += [f"a JSON file; {_EXPORT}"] if is_json(content) else []
    if content.startswith(_ZIP):
        with suppress(Exception):  # a damaged archive raises errors of any type, and the workbook's reader names it
            members = zipfile.ZipFile(io.BytesIO(content)).namelist()
            kinds += [kind for name, kind in _ARCHIVE_MEMBERS.items() if any(re.fullmatch(name, m) for m in members)]
    if kinds and kinds[0]:
        raise InputError(f"{source}: {kinds[0]}")


def _beginning(content: bytes) -> str:
    """Return the first ASCII characters of a text in any encoding, without a byte-order mark or white space."""
    return content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("ascii", "replace").lstrip()
