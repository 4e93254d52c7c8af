"""`submit`: send an experiment to Slurm, and perhaps wait for it."""

import os
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import typer

from ...experiments.cluster import batches, slurm
from ...experiments.cluster.queue import Queue, failed_logs, read_queue
from ...experiments.cluster.scripts import check_cluster
from ...experiments.cluster.slurm import SlurmError
from ...experiments.runner.execution import warm_up
from ...experiments.steps import define, open_folder
from ...experiments.store.folder import Folder
from ...experiments.store.inventory import take_inventory
from ...files.draft.options import ReadOptions
from ...problem.errors import InputError
from ...views.common.console import note, say, tell
from ...views.common.wording import counted
from ...views.experiment.terminal import RunProgress
from .command_line import typed_command
from .experiments import publish

_FIRST_POLL_SECONDS, _LONGEST_POLL_SECONDS = 1.0, 30.0
_UNANSWERED_POLLS = 5


def submit(
    config: str,
    flags: dict[str, Any],
    reading: ReadOptions,
    cluster_flags: dict[str, Any],
    out: Path | None,
    seeds: str | None,
    merge: list[Path] | None,
    redo: list[str] | None,
    wait: bool,
    dry_run: bool,
) -> None:
    experiment, folder = define(config, out, flags, seeds, reading, command=typed_command())
    cluster = replace(experiment.config.cluster, **cluster_flags)
    check_cluster(cluster, folder.path.resolve())
    if redo and dry_run:
        raise InputError("--redo: cannot go with --dry-run, whose script would pass over the runs that are stored")
    if not dry_run:
        slurm.require()
    queue = read_queue(folder)  # before the records, or a task that ends in between would be sent again
    if redo and queue.tasks:
        raise InputError(f"--redo: job {', '.join(queue.jobs)} is still in the queue; wait for it, or scancel it")
    note(experiment.notices)
    inventory = open_folder(experiment, folder, merge, RunProgress(), redo=redo)
    note(notice for notice in inventory.notices() if notice not in experiment.notices)
    queued = queue.run_ids
    runs = [run for run in inventory.to_do if run.id not in queued]
    if queue.tasks:
        held = counted(len(inventory.to_do) - len(runs), "run")
        tell(f"Job {', '.join(queue.jobs)} is still in the queue with {held} to do, which will not be sent again.")
    if not runs:
        tell(f"Nothing to submit. {inventory.headline()}")
    elif dry_run:
        batch, notices = batches.prepare(folder, inventory.config, runs, cluster)
        if variables := sorted(name for name in os.environ if name.startswith("SBATCH_")):
            notices.append(f"If you call sbatch yourself, these variables beat the script: {', '.join(variables)}.")
        note(notices)
        print((batch.path / "array.sh").read_text(encoding="utf-8", errors="replace"), end="")
        tell(f"Nothing was submitted. The script is {batch.path / 'array.sh'}, ready for sbatch.")
    else:
        warm_up(runs, RunProgress())
        batch, notices = batches.prepare(folder, inventory.config, runs, cluster)
        note(notices)
        array, report = batch.submit()
        size = f"{counted(len(runs), 'run')} in {counted(len(batch.tasks), 'task')}"
        say(f"Submitted {size} as job {array.id}, and the report as job {report.id}.")
        tell(f"The results go to {folder.path}, and `crowdship status` follows them.")
    if not dry_run and (wait or not inventory.to_do):
        _wait_and_report(folder)


def _wait_and_report(folder: Folder) -> None:
    try:
        _wait(folder)
    except KeyboardInterrupt:
        tell("No longer waiting. The jobs go on; scancel stops them.", "yellow")
        raise typer.Exit(130) from None
    inventory = take_inventory(folder)
    publish(inventory, folder, as_json=False)
    if logs := failed_logs(folder, inventory, Queue()):
        tell(f"A task left runs undone; see {logs[0]}", "red")
    raise typer.Exit(1 if inventory.to_do else 0)


def _wait(folder: Folder) -> None:
    """Poll Slurm until the jobs end, ever less often as sites request, and bear a controller that is briefly away."""
    pause, unanswered, last_line = _FIRST_POLL_SECONDS, 0, ""
    while True:
        try:
            queue, unanswered = read_queue(folder), 0
        except SlurmError:
            if (unanswered := unanswered + 1) == _UNANSWERED_POLLS:
                raise
        else:
            if not queue.tasks and not queue.others:
                return
            if queue.stuck:
                raise SlurmError(queue.headline())
            if (line := f"{take_inventory(folder).headline()} {queue.headline()}") != last_line:
                tell(last_line := line)
        time.sleep(pause)
        pause = min(pause * 1.1, _LONGEST_POLL_SECONDS)
