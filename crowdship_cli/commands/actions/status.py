"""`status` and `task`, and what other commands share with them. They need neither tables nor figures."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

from ...experiments.cluster.batches import Batch, batches
from ...experiments.cluster.queue import Queue, failed_logs, read_queue
from ...experiments.cluster.slurm import SlurmError
from ...experiments.runner.durations import usable_cores
from ...experiments.runner.execution import execute
from ...experiments.store.folder import Folder
from ...experiments.store.inventory import Inventory, take_inventory
from ...views.common.console import note, say, tell
from ...views.experiment.sentences import failures, title
from ...views.experiment.terminal import RunProgress

_LOGS_LISTED = 10


def status(path: Path, as_json: bool) -> None:
    folder = Folder(path)
    try:  # before the records, or a task that ends in between would seem to have left its runs undone
        queue = read_queue(folder) if batches(folder) else None
    except SlurmError as error:
        note([f"Slurm's queue is unknown: {error}"])
        queue = None
    inventory = take_inventory(folder)
    logs = list(map(str, failed_logs(folder, inventory, queue or Queue())))
    note(inventory.notices())
    if as_json:
        errors = {run.id: inventory.records[run.id].outcome.message for run in inventory.failed}
        print_json(folder, inventory, **(queue.counts() if queue else {}), errors=errors, logs=logs)
    else:
        say(title(inventory.config), "bold")
        lines = [inventory.headline(), *failures(inventory), *([queue.headline()] if queue else [])]
        lines += [f"A task left runs undone; see {log}" for log in logs[:_LOGS_LISTED]]
        if len(logs) > _LOGS_LISTED:
            lines.append(f"and {len(logs) - _LOGS_LISTED:,} more, which --json lists")
        say("\n".join(lines))
    if inventory.failed:
        raise typer.Exit(1)


def task(batch: Batch, number: int) -> int:
    """Do the runs of one task of a Slurm array, and return how many of them failed."""
    runs, cores = batch.runs_of(number), usable_cores()
    tell(f"Task {number}: runs {len(runs)}, cores {cores}.")
    with run_progress() as progress:
        execute(runs, batch.folder, cores, progress)
    undone = sum(1 for run in runs if not batch.folder.has_finished(run.id))
    tell(f"Task {number}: done {len(runs) - undone}, failed {undone}.")
    return undone


@contextmanager
def run_progress(change: str = "") -> Iterator[RunProgress]:
    """Show the progress of runs. After Ctrl-C, say that the same command, with `change`, does the rest."""
    try:
        with RunProgress() as progress:
            yield progress
    except KeyboardInterrupt:
        tell(f"Interrupted. The runs that had ended are stored, and the same command{change} does the rest.", "yellow")
        raise typer.Exit(130) from None


def print_json(folder: Folder, inventory: Inventory, **more: Any) -> None:
    print(json.dumps({"name": inventory.config.name, "folder": str(folder.path), **inventory.counts(), **more}))
