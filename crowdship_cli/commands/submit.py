"""`crowdship submit`, and `crowdship task`, which its job array calls."""

import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..files.reading import ReadOptions
from .experiment_steps import ConfigArgument, Merge, Out, Seeds, do_runs, load, open_folder, publish
from .options import gather, with_reading, with_settings

if TYPE_CHECKING:
    from ..experiments.folder import Folder

_FIRST_POLL_SECONDS, _LONGEST_POLL_SECONDS = 1.0, 30.0
_UNANSWERED_POLLS = 5


def _option(kind: Any, flag: str, metavar: str, text: str, **more: Any) -> Any:
    return Annotated[kind | None, typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Cluster", **more)]


_CLUSTER_OPTIONS = {
    "partition": _option(str, "--partition", "NAME", "The partition to run in."),
    "account": _option(str, "--account", "NAME", "The account to charge."),
    "time": _option(str, "--time", "H:MM:SS", "Time for each task. Default: from the budgets of its runs."),
    "memory": _option(str, "--memory", "SIZE", "Memory for each task, such as 4G. Default: the site's."),
    "cores": _option(int, "--cores", "N", "Cores for each task. Default: those of one run.", min=1),
    "tasks": _option(int, "--tasks", "N", "Most tasks in the array. Default: from the amount of work.", min=1),
    "at_once": _option(int, "--at-once", "N", "Most tasks that run at the same time.", min=1),
    "setup": _option(list[str], "--setup", "LINE", "A line of shell to run first, such as `module load`. Repeatable."),
    "options": _option(list[str], "--sbatch", "OPTION", "A further option, as in --sbatch=--qos=long. Repeatable."),
}


@with_settings()
@with_reading
@gather("cluster_flags", _CLUSTER_OPTIONS, dict)
def submit(
    config: ConfigArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    cluster_flags: dict[str, Any],
    out: Out = None,
    seeds: Seeds = None,
    merge: Merge = None,
    wait: Annotated[bool, typer.Option("--wait", help="Follow the progress, then print the tables.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Prepare the folder and print the script only.")] = False,
) -> None:
    """Send what is left of an experiment to Slurm, as a job array and a report job."""
    from ..experiments import batches, slurm
    from ..experiments.queues import read_queue
    from ..experiments.running import warm_up
    from ..experiments.scripts import check_cluster
    from ..views.console import note, say, tell
    from ..views.experiment_text import RunProgress
    from ..views.wording import counted

    experiment, folder = load(config, out, flags, seeds, reading)
    cluster = replace(experiment.config.cluster, **cluster_flags)
    check_cluster(cluster, folder.path.resolve())
    if not dry_run:
        slurm.require()
    queue = read_queue(folder)  # before the records, or a task that ends in between would be sent again
    state = open_folder(experiment, folder, merge)
    note(state.notices())
    queued = queue.run_ids
    runs = [run for run in state.to_do if run.id not in queued]
    if queue.tasks:
        held = counted(len(state.to_do) - len(runs), "run")
        tell(f"Job {', '.join(queue.jobs)} is still in the queue with {held} to do, which will not be sent again.")
    if not runs:
        tell(f"Nothing to submit. {state.headline()}")
    elif dry_run:
        batch = batches.prepare(folder, state.config, runs, cluster)
        print((batch.path / "array.sh").read_text(encoding="utf-8"), end="")
        tell(f"Nothing was submitted. The script is {batch.path / 'array.sh'}, ready for sbatch.")
    else:
        warm_up(runs, RunProgress())
        batch = batches.prepare(folder, state.config, runs, cluster)
        array, report = batch.submit()
        size = f"{counted(len(runs), 'run')} in {counted(len(batch.tasks), 'task')}"
        say(f"Submitted {size} as job {array.id}, and the report as job {report.id}.")
        tell(f"The results go to {folder.path}, and `crowdship status` follows them.")
    if not dry_run and (wait or not state.to_do):
        _conclude(folder)


def task(batch_path: Path, number: int) -> None:
    """Do one task of a batch that `submit` has prepared."""
    from ..experiments.batches import Batch
    from ..experiments.budgets import usable_cores
    from ..views.console import tell

    batch = Batch(batch_path.absolute())
    runs, cores = batch.runs_of(number), usable_cores()
    tell(f"Task {number}: runs {len(runs)}, cores {cores}.")
    do_runs(runs, batch.folder, cores)
    undone = sum(1 for run in runs if not batch.folder.has_finished(run.id))
    tell(f"Task {number}: done {len(runs) - undone}, failed {undone}.")
    raise typer.Exit(1 if undone else 0)


def _conclude(folder: "Folder") -> None:
    from ..experiments.queues import Queue, failed_logs
    from ..experiments.state import read_state
    from ..views.console import tell

    try:
        _wait(folder)
    except KeyboardInterrupt:
        tell("No longer waiting. The jobs go on; scancel stops them.", "yellow")
        raise typer.Exit(130) from None
    state = read_state(folder)
    publish(state, folder, as_json=False)
    if logs := failed_logs(folder, state, Queue()):
        tell(f"A task left runs undone; see {logs[0]}", "red")
    raise typer.Exit(1 if state.to_do else 0)


def _wait(folder: "Folder") -> None:
    """Ask less and less often, as sites request, and sit out a controller that is briefly away."""
    from ..experiments.queues import read_queue
    from ..experiments.slurm import SlurmError
    from ..experiments.state import read_state
    from ..views.console import tell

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
            if (line := f"{read_state(folder).headline()} {queue.headline()}") != last_line:
                tell(last_line := line)
        time.sleep(pause)
        pause = min(pause * 1.1, _LONGEST_POLL_SECONDS)
