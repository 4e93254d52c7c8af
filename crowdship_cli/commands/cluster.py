"""The flags of `submit`, and of `task`, which its job array calls."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from .experiments import ConfigArgument, Merge, Out, Points, Redo, Seeds
from .options import flag_group, option, with_experiment_settings, with_reading


def _option(kind: Any, flag: str, metavar: str, text: str, **more: Any) -> Any:
    return Annotated[kind | None, option(text, metavar, "Cluster", flag, **more)]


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


@with_experiment_settings
@with_reading
@flag_group("cluster_flags", _CLUSTER_OPTIONS, dict)
def submit(
    config: ConfigArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    cluster_flags: dict[str, Any],
    out: Out = None,
    seeds: Seeds = None,
    points: Points = None,
    merge: Merge = None,
    redo: Redo = None,
    wait: Annotated[bool, typer.Option("--wait", help="Follow the progress, then print the tables.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Prepare the folder and print the script only.")] = False,
) -> None:
    """Send what is left of an experiment to Slurm, as a job array and a report job."""
    from .actions import submit as action

    action.submit(config, flags | {"points": points}, reading, cluster_flags, out, seeds, merge, redo, wait, dry_run)


def task(batch_path: Path, number: int) -> None:
    """Do one task of a batch that `submit` has prepared."""
    from ..experiments.cluster.batches import Batch
    from .actions import status

    batch = Batch(batch_path.absolute())
    undone = status.task(batch, number)
    raise typer.Exit(1 if undone else 0)
