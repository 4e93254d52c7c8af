"""Gathering whatever has finished into tables."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ...files.disk.text import read_bytes
from ...files.disk.writing import csv_text, write_atomic
from ..config.definition import file_name, value_text
from ..store.folder import Folder
from ..store.inventory import Inventory
from ..store.records import plan_text
from .comparisons import comparisons, overview
from .effects import breaches, effects
from .summary import RUN_COLUMNS, run_rows, summarise

_MOST_BREACHES = 10


@dataclass(frozen=True)
class Report:
    inventory: Inventory
    summary: pd.DataFrame
    overview: pd.DataFrame
    comparisons: pd.DataFrame
    effects: pd.DataFrame
    breaches: list[str]
    """Where the means go against the theory."""


def gather(inventory: Inventory) -> Report:
    summary, config = summarise(inventory), inventory.config
    return Report(
        inventory=inventory,
        summary=summary,
        overview=overview(summary, config),
        comparisons=comparisons(summary, config),
        effects=effects(summary, config),
        breaches=list(itertools.islice(breaches(summary, config), _MOST_BREACHES)),
    )


def write_data(report: Report, folder: Folder) -> None:
    """The CSV files, and the best plans. Where runs.csv is the source, it is left alone."""
    if not folder.archived:
        if folder.records.exists():
            write_atomic(folder.path / "runs.csv", csv_text([RUN_COLUMNS, *run_rows(report.inventory)]))
        for name, run_id in _best_runs(report.inventory):
            write_atomic(folder.path / "best" / f"{name}.json", plan_text(read_bytes(folder.record_path(run_id))))
    write_atomic(folder.path / "summary.csv", _csv(report.summary))
    write_atomic(folder.path / "overview.csv", _csv(report.overview))
    for name, table in (("comparisons.csv", report.comparisons), ("effects.csv", report.effects)):
        if len(table):
            write_atomic(folder.path / name, _csv(table))
        else:
            (folder.path / name).unlink(missing_ok=True)


def _csv(table: pd.DataFrame) -> str:
    """Six decimals, so that the last bits of a sum, which differ between machines, do not show."""
    cells = table.round(6).astype(object).where(table.notna(), None).itertuples(index=False)
    rows = ([value_text(cell + 0.0 if isinstance(cell, float) else cell) for cell in row] for row in cells)
    return csv_text([list(table), *rows])


def _best_runs(inventory: Inventory) -> Iterator[tuple[str, str]]:
    """A file name and the cheapest run, of any method and seed, for each instance and combination of swept values."""
    costs: dict[tuple[str, ...], list[tuple[float, str]]] = {}
    for cell in inventory.cells:
        swept = (f"{name}={value_text(value)}" for name, value in cell.point.items())
        found = costs.setdefault((cell.instance.label, *swept), [])
        for run in cell.runs:
            if (record := inventory.records.get(run.id)) and record.outcome.cost is not None:
                found.append((record.outcome.cost, run.id))
    taken: set[str] = set()
    for parts, found in costs.items():
        name = file_name("_".join(parts))
        if name.lower() in taken:
            name += f"_{len(taken)}"
        taken.add(name.lower())
        if found:
            yield name, min(found)[1]
