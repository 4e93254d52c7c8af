"""The small sample day that the tests of files share, and ways to read variants of it."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import openpyxl
import pytest

from crowdship_cli.commands.app import main
from crowdship_cli.files.draft.options import ReadOptions
from crowdship_cli.files.instances import parse_instance, read_instance

SAMPLES = Path(__file__).parents[1] / "files" / "samples"
HEADER = ("id", "x", "y", "demand", "ready", "due", "service", "capacity")
ROWS = (
    (0, 20, 20, 0, 480, 1080, 0, 50),
    (1, 50, 20, 12.5, 510, 720, 10, 50),
    (2, 50, 60, 30, 540, 870, 10, 50),
    (3, 58.5, 21, 8, 600, 780, 10, 50),
    (4, 20, 35, 20.25, 480, 660, 10, 50),
    (5, -4, 13, 15, 810, 1020, 10, 50),
)
"""The day of samples/day.txt, day.vrp and day.csv."""


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def parse(content, name="orders.csv", **options):
    return parse_instance(content.encode() if isinstance(content, str) else content, Path(name), ReadOptions(**options))


def is_the_day(instance):
    return instance.fingerprint() == read_instance(SAMPLES / "day.txt").fingerprint()


def table(header=HEADER, rows=ROWS, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in (header, *rows) if row)


def orders(header, depot, *customers):
    """A table of places in London, with these further columns."""
    positions = ("51.52,-0.10", "51.48,-0.15", "51.55,-0.05")
    rows = [f"A{number + 1},{positions[number]},{cells}\n" for number, cells in enumerate(customers)]
    return f"Order,Lat,Lon,{header}\nDepot,51.5,-0.12,{depot}\n" + "".join(rows)


def with_times(spell):
    """The rows, with each opening and closing spelt by a function of hour and minute."""
    return [(*row[:4], *(spell(*divmod(minutes, 60)) for minutes in row[4:6]), *row[6:]) for row in ROWS]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def run(*arguments):
    """The command, in this process: far quicker than a process of its own, which has to load the search."""
    out, err = io.StringIO(), io.StringIO()
    argv = mock.patch.object(sys, "argv", ["crowdship", *map(str, arguments)])
    with argv, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main()
    return Ran(ended.value.code or 0, out.getvalue(), err.getvalue())
