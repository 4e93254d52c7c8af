"""Gathering whatever has finished into tables."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ...files.disk.text import read_bytes
from ...files.disk.writing import csv_text, remove_file, write_atomic
from ..config.definition import value_text
from ..store.folder import Folder
from ..store.inventory import Inventory
from .best import write_best
from .comparisons import comparisons, friedman, instance_comparisons
from .effects import effects, overall_effects
from .interactions import interactions
from .monotonicity import breaches
from .overview import overview, totals
from .runs import run_rows
from .savings import savings
from .sensitivity import sensitivity
from .summary import as_expected, summarise
from .unsolved import unsolved_warning

P_VALUES = ("p_value", "p_holm", "anova_p", "wilcoxon_p", "wilcoxon_holm")
_MOST_BREACHES = 10


@dataclass(frozen=True)
class Report:
    inventory: Inventory
    unsolved: str
    """Which methods and values have runs without a plan, if any have."""
    summary: pd.DataFrame
    overview: pd.DataFrame = field(default_factory=pd.DataFrame)
    comparisons: pd.DataFrame = field(default_factory=pd.DataFrame)
    instance_comparisons: pd.DataFrame = field(default_factory=pd.DataFrame)
    effects: pd.DataFrame = field(default_factory=pd.DataFrame)
    overall_effects: pd.DataFrame = field(default_factory=pd.DataFrame)
    savings: pd.DataFrame = field(default_factory=pd.DataFrame)
    interactions: pd.DataFrame = field(default_factory=pd.DataFrame)
    friedman: pd.DataFrame = field(default_factory=pd.DataFrame)
    sensitivity: pd.DataFrame = field(default_factory=pd.DataFrame)
    totals: pd.DataFrame = field(default_factory=pd.DataFrame)
    breaches: list[str] = field(default_factory=list)
    """A sentence for each two means that differ in a direction in which the optimal cost cannot."""

    @property
    def frames(self) -> dict[str, pd.DataFrame]:
        """Every table, by name."""
        return {name: value for name, value in vars(self).items() if isinstance(value, pd.DataFrame)}

    def as_json(self) -> dict[str, list[dict[str, Any]]]:
        """Every table as a list of rows, ready for `json.dumps`."""
        return {name: _rows(frame, decimals=10) for name, frame in self.frames.items()}


def gather(inventory: Inventory) -> Report:
    summary, config = summarise(inventory), inventory.config
    real, warning = as_expected(summary), unsolved_warning(summary, config)
    if config.sample:  # the other tables compare the rows of a grid
        return Report(inventory, warning, summary=summary, sensitivity=sensitivity(real, config))
    return Report(
        inventory,
        warning,
        summary=summary,
        overview=overview(summary, config),
        totals=totals(summary, config),
        comparisons=comparisons(real, config),
        instance_comparisons=instance_comparisons(real, config),
        effects=effects(real, config),
        overall_effects=overall_effects(real, config),
        savings=savings(summary, inventory),
        interactions=interactions(real, config),
        friedman=friedman(real, config),
        breaches=list(itertools.islice(breaches(summary, config, inventory.cells), _MOST_BREACHES)),
    )


def write_data(report: Report, folder: Folder) -> None:
    """The CSV files, and the best plans. Where runs.csv is the source, it is left alone."""
    if not folder.archived:
        if folder.records.exists():
            write_atomic(folder.path / "runs.csv", csv_text(run_rows(report.inventory)))
        write_best(report.inventory, folder)
    for name, table in report.frames.items():
        path = folder.path / f"{name.replace('_', '-')}.csv"
        if len(table):
            rows = (map(value_text, row.values()) for row in _rows(table, decimals=6))
            write_atomic(path, csv_text([list(table), *rows]))
        elif path.is_file() and b"label," in read_bytes(path).partition(b"\n")[0]:  # or else it is the user's own
            remove_file(path)


def _rows(table: pd.DataFrame, decimals: int) -> list[dict[str, Any]]:
    """The rows, rounded to hide last bits that differ between machines. A p keeps that many significant digits."""
    rounded = table.round(decimals)
    for name in P_VALUES:
        if name in table:
            rounded[name] = [float(f"{p_value:.{decimals}g}") for p_value in table[name]]
    return [{name: _plain(cell) for name, cell in row.items()} for row in rounded.to_dict("records")]


def _plain(cell: Any) -> Any:
    if not isinstance(cell, float):
        return cell
    return cell + 0.0 if math.isfinite(cell) else None
