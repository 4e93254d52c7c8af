"""`--supply-file`: measured pools of potential couriers, by period or by clock time."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from ..problem.building.build import build_problem
from ..problem.errors import InputError
from ..problem.instance import Floats, Instance
from ..problem.limits import MAX_PERIODS
from ..problem.problem import Problem
from ..problem.settings import Settings
from .cells.formats import tables_in
from .cells.numerals import CellError, Numerals, as_text, decimal_mark, is_number, number_at, quoted
from .cells.tables import Row, Table, best_heading
from .cells.time_columns import Entry, read_moments
from .cells.times import DAY, parse_clock, split_range, time_unit
from .columns.headers import TOTAL_WORD, parse_header
from .disk.setting_files import file_in
from .disk.text import read_bytes
from .supply_curve import read_curve

_SPELLINGS = {
    "period": "period(id|no|number|index)?|t|slot|时段|时段编号|周期",
    "start": "(start|from|begin|clock)(time)?|time|timeofday|timeslot|timestamp|hour|minute|时间|时刻|开始时间|时间段",
    "end": "(end|to|until)(time)?|结束时间",
    "pool": "pools?|poolsize|supply|(available|potential)?(couriers|riders|drivers)|count|n|nt"
    "|人数|供给量?|(骑手|众包人|配送员)数量?",
}


def build_with_files(instance: Instance, settings: Settings) -> Problem:
    """`build_problem`, with the numbers of a supply file or curve in the settings, so that a plan needs no file."""
    if path := file_in("supply_curve", settings.supply_curve):
        settings = settings.overlay({"supply_curve": read_curve(path)})
    if settings.supply_file is None:
        return build_problem(instance, settings)
    problem = build_problem(instance, settings.overlay({"supply": 0}))
    pools, notices = read_pools(settings.supply_file, problem)
    filled = problem.settings.overlay({"supply": pools.tolist()})
    return replace(problem, settings=filled, pools=pools, notices=(*problem.notices, *notices))


def read_pools(path: str, problem: Problem) -> tuple[Floats, list[str]]:
    """The pool of each period, and what was assumed."""
    table, rows, columns, unit = _layout(path, tables_in(read_bytes(path), path))
    rows = [row for row in rows if not TOTAL_WORD.fullmatch(as_text(row.cells[0]).lower())]
    if not rows or len(rows) > MAX_PERIODS:
        raise InputError(f"{path}: there must be from 1 to {MAX_PERIODS:,} rows of pools")
    numerals = Numerals(decimal_mark(cell for row in rows for cell in row.cells), table.delimiter == ";")
    values = [number_at(f"{path}: {row.where}: pool", row.cell(columns["pool"]), numerals) for row in rows]
    if "period" in columns and is_number(rows[0].cell(columns["period"])):
        return _by_period(path, rows, columns["period"], values, problem.periods)
    if (start := columns.get("start", columns.get("period"))) is not None:
        spans = _spans(path, [_ends(row, start, columns.get("end")) for row in rows], rows, numerals, unit, problem)
        return _by_time(path, spans, values, problem)
    if len(values) != problem.periods:
        raise InputError(f"{path}: lists {len(values)} pools, but the day has {problem.periods} periods")
    return np.array(values), []


def _fields(names: list[str]) -> dict[str, list[int]]:
    found = {
        field: [column for column, name in enumerate(names) if re.fullmatch(pattern, parse_header(name).name)]
        for field, pattern in _SPELLINGS.items()
    }
    return {field: columns for field, columns in found.items() if columns}


def _layout(path: str, tables: list[Table]) -> tuple[Table, list[Row], dict[str, int], str | None]:
    """The table, its rows of data, each field's column, and the unit of plain times."""
    found = [best_heading(table, lambda names: len(_fields(names)) * ("pool" in _fields(names))) for table in tables]
    heading = max(filter(None, found), key=lambda heading: heading.score, default=None)
    if heading and heading.score:
        fields = _fields(heading.names)
        for field, rivals in fields.items():
            if len(rivals) > 1:
                raise InputError(f"{path}: {heading.row.where}: {len(rivals)} columns may each be the {field}")
        if len(fields) == 1 and len(heading.names) > 1:
            raise InputError(f"{path}: {heading.row.where}: no column is named period or time")
        table, rows = heading.table, list(islice(heading.body(), MAX_PERIODS + 1))
        columns, width = {field: column for field, (column,) in fields.items()}, len(heading.names)
        start = parse_header(heading.names[columns.get("start", 0)])
        unit = time_unit(start.unit or start.name)
    else:
        table, rows = tables[0], list(islice(tables[0].rows(), MAX_PERIODS + 1))
        width, unit = len(rows[0].cells) if rows else 1, None
        if rows and (width > 2 or not is_number(rows[0].cells[-1])):
            raise InputError(f"{path}: {rows[0].where}: the columns must be named period and pool, or time and pool")
        columns = {"pool": 0} if width == 1 else {"period": 0, "pool": 1}
    for row in rows:
        if len(row.cells) > width:
            raise InputError(f"{path}: {row.where}: has {len(row.cells)} cells, but the first row has {width}")
    return table, rows, columns, unit


def _by_period(path: str, rows: list[Row], column: int, values: list[float], periods: int) -> tuple[Floats, list[str]]:
    pools = np.full(periods, np.nan)
    for row, value in zip(rows, values, strict=True):
        period = number_at(f"{path}: {row.where}: period", row.cell(column), Numerals())
        if period % 1 or not 1 <= period <= periods:
            raise InputError(f"{path}: {row.where}: there is no period {period:g}; they are numbered 1 to {periods}")
        if not np.isnan(pools[int(period) - 1]):
            raise InputError(f"{path}: {row.where}: period {period:g} is repeated")
        pools[int(period) - 1] = value
    missing = int(np.isnan(pools).sum())
    notices = [f"{path} leaves out {missing} of the {periods} periods, which get no pool."] if missing else []
    return np.nan_to_num(pools), notices


def _ends(row: Row, start: int, end: int | None) -> tuple[str, str]:
    cell = row.cell(start)
    if end is None and not is_number(cell) and not parse_clock(cell):
        with suppress(CellError):
            return split_range(cell)
    return as_text(cell), "" if end is None else as_text(row.cell(end))


def _spans(
    path: str, ends: list[tuple[str, str]], rows: list[Row], numerals: Numerals, unit: str | None, problem: Problem
) -> Floats:
    """Return each row's start and end in minutes. A row without an end lasts until the next, or to the day's end."""
    entries = [Entry(f"{path}: {row.where}", end) for row, pair in zip(rows, ends, strict=True) for end in pair]
    try:
        minutes = read_moments(entries, numerals, unit).minutes
    except InputError as error:
        raise InputError(re.sub("--time-unit .*", "name the column hour or minute", str(error))) from None
    spans = np.array(minutes, dtype=np.float64).reshape(-1, 2)
    if problem.instance.clock_times and problem.closes > DAY and not problem.never_closes and spans[:, 0].max() < DAY:
        spans += DAY * (spans[:, :1] + DAY < problem.closes)  # on a night shift, 01:00 comes after 23:00
        spans[:, 1] += DAY * (spans[:, 1] < spans[:, 0])
    spans = np.vectorize(problem.instance.elapsed_minutes, otypes=[float])(spans)
    order = np.argsort(spans[:, 0], kind="stable").tolist()
    for row, following in zip(order, [*order[1:], None], strict=True):
        start, end = spans[row]
        limit = np.inf if following is None or np.isnan(spans[following, 0]) else spans[following, 0]
        spans[row, 1] = limit if np.isnan(end) else end or DAY
        if not start < spans[row, 1] <= limit:
            cause = "is no time, ends before it starts, or overlaps another row"
            raise InputError(f"{path}: {rows[row].where}: {quoted('-'.join(filter(None, ends[row])))} {cause}")
    return spans


def _by_time(path: str, spans: Floats, values: list[float], problem: Problem) -> tuple[Floats, list[str]]:
    """Each period gets the mean of the pools that hold during it."""
    edges = np.minimum(problem.period_edges, problem.day_ends)
    lengths = np.maximum(np.diff(edges), 1e-9)
    pools, covered, notices = np.zeros(problem.periods), np.zeros(problem.periods), []
    aligned = True
    for (start, end), value in zip(spans, values, strict=True):
        shares = np.diff(np.clip(edges, start, end)) / lengths
        pools += value * shares
        covered += shares
        aligned &= bool(np.isclose(shares.sum(), shares.max()) and np.isclose(shares.max(), round(shares.max())))
    if not covered.any():
        raise InputError(f"{path}: no time falls in the depot's hours, minutes {edges[0]:g} to {edges[-1]:g}")
    if not aligned:
        notices.append(f"Each pool of {path} holds in every period of its span; it is not shared out among them.")
    if covered.min() < 1 - 1e-9:
        notices.append(f"{path} does not cover all the depot's hours; there is no pool outside its times.")
    if not problem.instance.clock_times:
        notices.append(f"The instance has no times of day, so 00:00 in {path} is its minute 0.")
    return np.round(pools, 10), notices
