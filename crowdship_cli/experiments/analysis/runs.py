"""runs.csv, which holds all that a report needs of each run, so that a folder can be published without its records."""

import math
from collections.abc import Iterator

from ...files.disk.setting_files import FILE_SETTINGS
from ...problem.errors import InputError
from ...problem.settings import Settings
from ..config.definition import value_text
from ..config.matching import figures_for
from ..store.inventory import Inventory
from ..store.records import Record, RunOutcome
from .expected_cost import curve_text, offers_text

_SETTINGS = [name for name in Settings.model_fields if name not in ("method", "seed")]
_OUTCOME = list(RunOutcome.model_fields)
_HEADINGS = ["history_file" if name == "history" else name for name in _SETTINGS]
"""The column `history` is the course of the cost, so the setting of that name has another heading."""
_COLUMNS = [
    *("run_id", "instance", "method", "seed", *_HEADINGS, *_OUTCOME, "label", "reference", "reference_gap_pct"),
    *("machine", "software", "history", "offers", "curve_rows"),
]
_POINTS_A_DECADE = 5
_SHORTEST_SECONDS = 1e-3

History = list[tuple[float, float]]
"""Seconds, and the best cost by then."""


def run_rows(inventory: Inventory) -> Iterator[list[str]]:
    """The headings, and a row for each run that has ended. Outcomes keep every digit, for the report's sake."""
    options = [name for name in inventory.config.sweep if name not in _COLUMNS]
    has_days = any(entry.day for entry in inventory.config.instances)
    yield [*_COLUMNS, *options, *["date"] * has_days]
    for cell, reference in zip(inventory.cells, references(inventory), strict=True):
        for run in cell.runs:
            if record := inventory.records.get(run.id):
                settings = {**cell.values, **record.settings, **{name: cell.values[name] for name in FILE_SETTINGS}}
                cost = record.outcome.cost
                row = [run.id, cell.instance.label, cell.settings.method, run.seed]
                row += [settings[name] for name in _SETTINGS] + [getattr(record.outcome, name) for name in _OUTCOME]
                row += [cell.label, reference, 100 * (cost / reference - 1) if reference and cost is not None else None]
                row += [machine_of(record), _software_text(record), _history_text(record)]
                row += [offers_text(record), curve_text(record)] if cell.settings.backup_cost is not None else ["", ""]
                yield list(
                    map(value_text, [*row, *(cell.point[name] for name in options), *[cell.instance.day] * has_days])
                )


def references(inventory: Inventory) -> list[float | None]:
    return [figures.get("cost") for figures in figures_for(inventory.config.reference, inventory.cells)]


def machine_of(record: Record) -> str:
    """A run's machine, or its host in an old record. A record that was read from runs.csv has its row as `settings`."""
    return record.run.machine or (record.run.host and f"host {record.run.host}") or record.settings.get("machine", "")


def software_of(record: Record) -> dict[str, str]:
    """The version of Python and of each library."""
    return dict(item.partition("=")[::2] for item in _software_text(record).split())


def history_of(record: Record) -> History:
    """A run's best cost over time. It is empty if the method keeps none, or if runs.csv lacks the column."""
    text = _history_text(record)
    try:
        history = [(float(seconds), float(cost)) for seconds, cost in (point.split(":") for point in text.split())]
        if history == sorted(history, key=lambda point: point[0]) and all(
            0 < seconds < math.inf and math.isfinite(cost) for seconds, cost in history
        ):
            return history
    except ValueError:
        pass
    raise InputError(f"runs.csv: run {record.run.id}: history: must be like `0.1:950 2:900` (got {text[:60]!r})")


def _software_text(record: Record) -> str:
    versions = (f"{name}={version}" for name, version in record.run.versions.items() if name != "crowdship")
    return " ".join(versions) or record.settings.get("software", "")


def _history_text(record: Record) -> str:
    """The first plan, and the last in each fifth of a tenfold time, which is as fine as a figure shows."""
    points = sorted((max(seconds, _SHORTEST_SECONDS), -cost) for seconds, cost in record.history)
    last = {math.floor(_POINTS_A_DECADE * math.log10(point[0])): point for point in points[1:]}
    texts = (f"{seconds:.3g}:{-negated:.8g}" for seconds, negated in [*points[:1], *last.values()])
    from_table = "run_id" in record.settings
    return record.settings.get("history", "") if from_table else " ".join(texts)
