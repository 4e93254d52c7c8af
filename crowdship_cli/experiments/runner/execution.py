"""Doing runs on this machine, and storing each as it ends."""

import dataclasses
import re
import shutil
import tempfile
from collections import deque
from contextlib import closing
from pathlib import Path

from ...files.disk.writing import write_atomic
from ...methods import solve as solver
from ...problem.errors import InputError
from ...problem.method_names import BUILT_IN
from ...problem.outcome import Monitor
from ..config.grid import Run
from ..store.folder import Folder
from ..store.records import Record, parse_record
from .durations import balanced_shares
from .processes import Workers


class RunMonitor(Monitor):
    """Receives the progress of an experiment. This base class shows nothing."""

    def opened(self, folder: Folder, done: int, planned: int, notices: list[str]) -> None:
        """The folder is ready, and so many of the runs need not be done again."""

    def begin(self, runs: list[Run]) -> None:
        """The methods are ready, and the first run is about to start."""

    def ended(self, run: Run, record: Record | None) -> None:
        """A run has ended. `record` is None if another process did it."""

    def tick(self) -> None:
        """Called about twice a second, or more often."""


def shard_of(runs: list[Run], shard: str) -> list[Run]:
    """The share of all runs that `I/N` names. It does not depend on which of them are done."""
    found = re.fullmatch(r"\s*(\d{1,9})\s*/\s*(\d{1,9})\s*", shard)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise InputError(f"--shard: must be I/N with I from 1 to N, as in 2/8 (got {shard!r})")
    shares = balanced_shares(runs, int(found[2]))
    return shares[int(found[1]) - 1] if int(found[1]) <= len(shares) else []


def warm_up(runs: list[Run], monitor: Monitor) -> None:
    """Compile the built-in methods. Outside ones are loaded only in the workers, where a crash fails just one run."""
    for settings in dict.fromkeys(run.cell.settings for run in runs):
        if settings.method in BUILT_IN:
            solver.warm_up(settings, monitor)


def execute(runs: list[Run], folder: Folder, cores: int, monitor: RunMonitor, fresh: bool = False) -> None:
    """Do the runs, and store their records. `fresh` workers inherit nothing from this process.

    If a record cannot be stored, no further run starts, and those under way are put in a temporary folder.
    """
    warm_up(runs, monitor)
    monitor.begin(runs)
    waiting = deque(runs)
    fallback = _Fallback()
    with closing(Workers(folder.path, cores, fresh)) as workers:
        while waiting or workers.busy:
            while waiting and workers.has_room_for(waiting[0]):
                run = waiting.popleft()
                if folder.has_finished(run.id):
                    monitor.ended(run, None)
                else:
                    workers.start(run)
            for run, text in workers.finished() if workers.busy else ():
                try:
                    folder.store(run.id, text)
                except InputError as error:
                    waiting.clear()
                    fallback.rescue(run, text, error)
                monitor.ended(run, parse_record(text, run.id, run.id))
            monitor.tick()
    if fallback.cause:
        raise InputError(fallback.explain())


@dataclasses.dataclass
class _Fallback:
    """Puts the records that the result folder cannot take into a temporary one."""

    cause: str = ""
    folder: Path | None = None
    lost: int = 0

    def rescue(self, run: Run, text: str, error: InputError) -> None:
        self.cause = str(error)
        try:
            self.folder = self.folder or Path(tempfile.mkdtemp(prefix="crowdship-"))
            write_atomic(Folder(self.folder).record_path(run.id), text)
        except (OSError, InputError):
            self.lost += 1

    def explain(self) -> str:
        advice = "Make room, then run the same command again"
        if self.folder and any(self.folder.rglob("*.json")):
            advice += f" with --merge {self.folder}, where the runs that had just ended are"
        elif self.folder:
            shutil.rmtree(self.folder, ignore_errors=True)
        lost = f" Runs that could be stored nowhere, and will be repeated: {self.lost}." if self.lost else ""
        return f"{self.cause}. The records so far are safe. {advice}.{lost}"
