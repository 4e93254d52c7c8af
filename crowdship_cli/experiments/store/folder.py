"""A result folder: the frozen config, copies of its inputs, and a record for each run."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ...files.disk.text import read_bytes
from ...files.disk.writing import check_writable, remove_file, write_atomic
from ...host.text import plain
from ...problem.errors import InputError
from ..config.definition import Config, config_text
from ..config.freeze import Experiment
from ..config.grid import Run
from ..config.parser import read_config
from .records import DamagedRecordError, Record, parse_record

CONFIG = "experiment.yaml"
REPORT_FILES = (
    *("runs.csv", "summary.csv", "overview.csv", "comparisons.csv", "instance-comparisons.csv"),
    *("effects.csv", "overall-effects.csv", "report.md", "report.tex", "report.html"),
    *("figure.png", "figure.pdf", "convergence.png", "convergence.pdf", "best"),
    *("savings.csv", "savings.png", "savings.pdf", "interactions.csv", "heat-map.png", "heat-map.pdf"),
    *("friedman.csv", "performance-profile.png", "performance-profile.pdf"),
    *("sensitivity.csv", "scatter.png", "scatter.pdf"),
)
_OURS = (CONFIG, "inputs", "records", "slurm", "earlier", *REPORT_FILES)
_COMMAND = re.compile(rb"^# \$ (.*?)\r?\n", re.MULTILINE)


def commands_in(config: Path) -> tuple[str, ...]:
    """The command lines that a frozen config notes in comments, which older releases pass over."""
    lines = _COMMAND.findall(read_bytes(config)) if config.is_file() else []
    return tuple(line.decode(errors="replace") for line in lines)


class Folder:
    """A result folder. Many processes may use it at once, since each run has its own file, written atomically."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.records = path / "records"

    @property
    def archived(self) -> bool:
        """Whether runs.csv is all that is left of the runs, as in a folder that was published."""
        return (self.path / "runs.csv").exists() and not self.records.exists()

    def config(self) -> Config:
        if not (self.path / CONFIG).is_file():
            raise InputError(f"{self.path}: not a result folder, since it has no {CONFIG}")
        config = read_config(self.path / CONFIG)
        if not config.frozen or not all(entry.fingerprint and entry.size and entry.label for entry in config.instances):
            raise InputError(f"{self.path}: not a result folder, since Crowdship did not write its {CONFIG}")
        return config

    def check_claim(self, config: Config) -> None:
        """Refuse a folder in which something that is not this experiment's could be overwritten."""
        check_writable(self.path, folder=True)
        taken = [name for name in _OURS if os.path.lexists(self.path / name)]
        if not taken:
            return
        if not (self.path / CONFIG).exists():  # asked again, since another shard may have written it by now
            raise InputError(f"{self.path}: holds {taken[0]}, which is not from this experiment; choose another --out")
        try:
            owner = self.config().name
        except InputError as error:
            raise InputError(f"{error}; choose another --out") from None
        if owner != config.name:
            raise InputError(f"{self.path}: holds the experiment {owner}, not {config.name}; choose another --out")
        if self.archived:
            raise InputError(
                f"{self.path}: its runs.csv has no records behind it and would be lost; choose another --out"
            )

    def claim(self, experiment: Experiment) -> None:
        """Write the config and then the inputs, so that whatever a killed program leaves is known to be its own."""
        self.check_claim(experiment.config)
        text, stored = config_text(experiment.config).encode(), self.path / CONFIG
        if not (stored.exists() and _COMMAND.sub(b"", read_bytes(stored)) == text):  # resuming is no new command
            lines = (f"# $ {' '.join(plain(command).split())}\n" for command in experiment.commands)
            write_atomic(stored, "".join(lines).encode() + text)
        for name, source in experiment.inputs.items():
            self._update(name, read_bytes(source))
        try:
            self.records.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.records}: cannot be written: {error.strerror}") from None

    def record_path(self, run_id: str) -> Path:
        return self.records / f"{run_id}.json"

    def record(self, run_id: str) -> Record | None:
        """A run's record, or None if it has none. Raises `DamagedRecordError`."""
        path = self.record_path(run_id)
        try:
            return parse_record(path.read_bytes(), run_id, str(path))
        except FileNotFoundError:
            return None
        except OSError:
            raise DamagedRecordError from None

    def has_finished(self, run_id: str) -> bool:
        try:
            record = self.record(run_id)
        except DamagedRecordError:
            return False
        return record is not None and not record.failed

    def store(self, run_id: str, text: str | bytes) -> None:
        """Store a record, unless another process has finished the same run meanwhile."""
        if not self.has_finished(run_id):
            write_atomic(self.record_path(run_id), text)

    def delete_records(self, run_ids: Iterable[str]) -> None:
        for run_id in run_ids:
            remove_file(self.record_path(run_id))

    def check_mergeable(self) -> None:
        if not self.records.is_dir():
            raise InputError(f"{self.path}: has no records to merge")

    def merge(self, other: "Folder", runs: Iterable[Run]) -> int:
        """Copy those of the runs that are finished there and not here, and count them."""
        other.check_mergeable()
        wanted = [run.id for run in runs if other.has_finished(run.id) and not self.has_finished(run.id)]
        for run_id in wanted:
            self.store(run_id, read_bytes(other.record_path(run_id)))
        return len(wanted)

    def _update(self, name: str, content: bytes) -> None:
        with suppress(OSError):
            if (self.path / name).read_bytes() == content:
                return
        write_atomic(self.path / name, content)
