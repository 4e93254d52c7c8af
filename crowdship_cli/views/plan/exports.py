"""`solve --export`: the path's ending chooses a workbook, a web page, GeoJSON or a folder of CSV files."""

import json
from pathlib import Path

from ...checker.result import Result
from ...files.disk.writing import csv_text, write_atomic
from ...problem.errors import InputError
from ...problem.problem import Problem
from ..common.wording import plain
from .content.costs import may_leave_out
from .geojson import plan_features
from .sheets import as_plain, plan_sheets

FIGURE_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
PAGE_SUFFIXES = (".html", ".htm")
_CSV_FILES = ("summary.csv", "stops.csv", "couriers.csv", "wages.csv")
_NO_FOLDER = (".csv", ".tsv", ".txt", ".json", ".xls", ".xlsm", ".ods", ".kml", ".gpx", *FIGURE_SUFFIXES)


def export_files(problem: Problem, path: Path) -> list[Path]:
    """The files that an export to `path` writes. Raises `InputError` if there can be no such export."""
    instance, suffix = problem.instance, path.suffix.lower()
    if suffix == ".geojson" and not instance.geographic:
        raise InputError(f"{path}: GeoJSON needs longitude and latitude, which {instance.name} does not have")
    if suffix in (".xlsx", ".geojson") or (suffix in PAGE_SUFFIXES and not path.is_dir()):
        return [path]
    if suffix in _NO_FOLDER and not path.is_dir():
        raise InputError(
            f"{path}: --export takes a file that ends in .xlsx, .html or .geojson, or a folder for CSV files"
        )
    files, unserved = [path / name for name in _CSV_FILES], path / "unserved.csv"
    return [*files, unserved] if may_leave_out(problem) or _is_ours(unserved) else files


def _is_ours(unserved: Path) -> bool:
    """An earlier export's list must not stay beside a plan that serves those orders."""
    try:
        with unserved.open(encoding="utf-8-sig", errors="replace") as file:
            return file.readline().startswith("customer,label,price,reason,")
    except OSError:
        return False


def write_export(result: Result, path: str | Path) -> None:
    path = Path(path)
    files = export_files(result.problem, path)
    if path.suffix.lower() == ".xlsx":
        from .workbook import write_workbook

        write_workbook(result, path)
    elif path.suffix.lower() == ".geojson":
        write_atomic(path, json.dumps(plan_features(result), ensure_ascii=False) + "\n")
    elif files == [path]:
        from .web.page import write_page

        write_page(result, path)
    else:
        sheets = plan_sheets(result)
        for file in files:
            text = plain(csv_text(map(as_plain, row) for row in sheets[file.stem].rows()))
            # Without the mark, Excel takes any text beyond ASCII for the local code page.
            write_atomic(file, text if text.isascii() else "\ufeff" + text)
