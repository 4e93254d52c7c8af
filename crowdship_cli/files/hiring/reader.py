"""A hiring log from CSV, TSV or a workbook, by its path or by the name of the one that is shipped."""

import os
from pathlib import Path

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats, clock
from ...problem.limits import MAX_MAGNITUDE
from ..cells.formats import tables_in
from ..cells.tables import Row
from ..cells.times import time_unit
from ..columns.headers import parse_header
from ..disk.shipped import shipped_folder
from ..disk.text import read_bytes
from ..draft.options import ReadOptions
from .calendar import ends_in_spans, period_length, read_days, read_times, refuse_numbered_periods, stated_length
from .columns import find_heading
from .log import HiringLog, Indices
from .rows import LogRows


def find_log(source: str | Path) -> Path:
    """A path, or else the name of a shipped log."""
    if not os.path.exists(source):  # noqa: PTH110 - pathlib raises on odd names
        for path in (shipped_folder("instances") / "logs").glob("*.csv"):
            if str(source).lower() in (path.stem, path.name):
                return path
    return Path(source)


def read_log(source: str | Path, options: ReadOptions | None = None, length: float | None = None) -> HiringLog:
    """Read a log by path or name. `length` is a period's minutes, where the spacing of the times does not give it."""
    return parse_log(read_bytes(find_log(source)), str(source), options, length)


def parse_log(
    content: bytes, source: str, options: ReadOptions | None = None, length: float | None = None
) -> HiringLog:
    """`read_log`, for content that is already in memory."""
    options = options or ReadOptions()
    table = LogRows(find_heading(tables_in(content, source, options.encoding), source, options), source, options)
    columns, notices = table.columns, table.notices
    if content.startswith(b"# Generated"):
        notices.append(f"{source} says that it is generated, so it describes no real crowd.")

    moments = table.entries("time" if "time" in columns else "date")
    header = parse_header(table.names[columns.get("time", columns.get("date", 0))])
    unit = options.time_unit or time_unit(header.unit or header.name)
    times = read_times(moments, table.numerals, unit, notices)
    if unit is None:
        refuse_numbered_periods(moments, times)
    shared = columns.get("date") in (None, columns.get("time"))
    days = read_days(moments if shared else table.entries("date"), table.numerals, with_times=shared)
    _refuse_repeats(table, days, times)
    ends = table.entries("end") if "end" in columns else ends_in_spans(moments)
    length = period_length(moments, days, times, length or stated_length(ends, times, table.numerals, unit), notices)

    wanted = table.counts("wanted") if "wanted" in columns else np.full(len(times), np.inf)
    offered = wanted > 0
    hired, wages = table.counts("hired", needed=offered), table.numbers("wage", needed=offered)
    table.refuse("hired", hired > wanted, lambda row: f"{hired[row]:g} were hired, but only {wanted[row]:g} wanted")
    table.refuse(
        "wage", offered & (wages < 1 / MAX_MAGNITUDE), lambda _: "the wage is zero, which attracts nobody in this model"
    )
    if not offered.any():
        raise InputError(f"{source}: {table.span}: no parcel was ever wanted, so the log says nothing of the crowd")
    if idle := np.setdiff1d(times, times[offered]).tolist():
        notices.append(f"No parcel was ever on offer at {', '.join(map(clock, idle))}, so no pool is fitted there.")
    return HiringLog(
        source=source,
        span=table.span,
        period_length=length,
        day=days[offered],
        time=times[offered],
        wage=wages[offered],
        wanted=wanted[offered],
        hired=hired[offered],
        notices=tuple(notices),
    )


def _refuse_repeats(table: LogRows, days: Indices, times: Floats) -> None:
    seen: dict[tuple[int, float], Row] = {}
    for row, period in zip(table.rows, zip(days.tolist(), times.tolist(), strict=True), strict=True):
        if (first := seen.setdefault(period, row)) is not row:
            raise InputError(
                f"{table.source}: {row.where}: the period at {clock(period[1])} is repeated; "
                f"{first.where} has the same day and time"
            )
