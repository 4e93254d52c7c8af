"""Writing a plan in the format that a path's suffix names: a figure, a workbook, a web page, GeoJSON or CSV files."""

import json
from pathlib import Path

from ...checker.result import Result
from ...files.disk.writing import all_or_nothing, csv_text, write_atomic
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
    return [*files, unserved] if may_leave_out(problem) or _is_earlier_export(unserved) else files


def _is_earlier_export(unserved: Path) -> bool:
    """Whether we wrote this list of orders left out. If so, it must not stay beside a plan that serves them."""
    try:
        with unserved.open(encoding="utf-8-sig", errors="replace") as file:
            return file.readline().startswith("customer,label,price,reason,")
    except OSError:
        return False


def write_view(result: Result, path: Path) -> None:
    """Write the figure if the path names a picture, and else an export."""
    if path.suffix.lower() in FIGURE_SUFFIXES and not path.is_dir():
        from .figure import write_figure

        write_figure(result, path)
    else:
        write_export(result, path)


def write_export(result: Result, path: Path) -> None:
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
        with all_or_nothing():
            for file in files:
                text = plain(csv_text(map(as_plain, row) for row in sheets[file.stem].rows()))
                # Without the mark, Excel takes any text beyond ASCII for the local code page.
                write_atomic(file, text if text.isascii() else "\ufeff" + text)
