"""How far an experiment has come, from its records, or from runs.csv where they are gone."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import ValidationError

from ...files.disk.text import read_text
from ...problem.errors import InputError, cause_of
from ...version import __version__
from ..config.definition import Config
from ..config.grid import Cell, Run, cells_of, distinct_runs
from ..config.ineffective_sweeps import ineffective_sweeps
from ..config.matching import unmatched_figures
from .folder import CONFIG, Folder, commands_in
from .records import DamagedRecordError, Record, RunOutcome


@dataclass
class Inventory:
    config: Config
    cells: list[Cell]
    runs: list[Run]
    records: dict[str, Record] = field(default_factory=dict)
    """The records by run id, those of failed runs included."""
    damaged: list[Path] = field(default_factory=list)
    unused: int = 0
    """The number of records of runs that the config no longer asks for."""
    commands: tuple[str, ...] = ()

    @property
    def failed(self) -> list[Run]:
        return [run for run in self.runs if run.id in self.records and self.records[run.id].failed]

    @property
    def to_do(self) -> list[Run]:
        return [run for run in self.runs if run.id not in self.records or self.records[run.id].failed]

    def counts(self) -> dict[str, int]:
        statuses = Counter(record.outcome.status for record in self.records.values())
        return {
            "planned": len(self.runs),
            "done": len(self.records) - statuses["error"],
            "failed": statuses["error"],
            "missing": len(self.runs) - len(self.records),
            "without_plan": statuses["infeasible"] + statuses["no_plan"],
        }

    def headline(self) -> str:
        counts = self.counts()
        without = f" ({counts['without_plan']:,} of them without a plan)" if counts["without_plan"] else ""
        return "{done:,} of {planned:,} runs done{0}, {failed:,} failed, {missing:,} missing.".format(without, **counts)

    def notices(self) -> list[str]:
        notices = [f"{path} is damaged, so its run counts as missing." for path in self.damaged]
        versions = Counter(record.outcome.version for record in self.records.values() if not record.failed)
        for version, count in sorted(versions.items()):
            if version != __version__:
                notices.append(f"Runs made by version {version}, not by this one ({__version__}): {count:,}.")
        if self.unused:
            notices.append(f"Records that the config no longer asks for, which are kept but not used: {self.unused:,}.")
        return [*notices, *ineffective_sweeps(self.config, self.cells), *unmatched_figures(self.config, self.cells)]


def take_inventory(folder: Folder, config: Config | None = None, cells: list[Cell] | None = None) -> Inventory:
    config = config or folder.config()
    cells = cells or cells_of(config)
    inventory = Inventory(config, cells, distinct_runs(cells), commands=commands_in(folder.path / CONFIG))
    ids = {run.id for run in inventory.runs}
    if folder.archived:
        inventory.records = _from_csv(folder.path / "runs.csv", ids)
        return inventory
    stored = {path.stem for path in folder.records.glob("[!.]*.json")}
    inventory.unused = len(stored - ids)
    for run_id in sorted(stored & ids):
        try:
            if record := folder.record(run_id):
                inventory.records[run_id] = record
        except DamagedRecordError:
            inventory.damaged.append(folder.record_path(run_id))
    return inventory


def _from_csv(path: Path, ids: set[str]) -> dict[str, Record]:
    reader = csv.DictReader(io.StringIO(read_text(path)))
    records = {}
    try:
        for row in reader:
            place = f"{path}: line {reader.line_num}"
            if None in row or None in row.values() or "run_id" not in row:
                raise InputError(f"{place}: the row does not have the columns of a runs.csv")
            if row["run_id"] not in ids:
                raise InputError(f"{place}: the config beside it has no run {row['run_id']}")
            outcome = RunOutcome.model_validate({key: cell for key, cell in row.items() if cell}, strict=False)
            if (outcome.cost is None) == (outcome.status in ("optimal", "feasible")):
                raise InputError(f"{place}: the cost does not fit the status {outcome.status}")
            records[row["run_id"]] = Record.model_validate(
                {"settings": row, "run": {"id": row["run_id"], "outcome": outcome}}
            )
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}") from None
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: line {reader.line_num}: {first['loc'][0]}: {cause_of(first)}") from None
    return records
