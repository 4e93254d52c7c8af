"""The flags of `run`, `sweep`, `status` and `report`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from .options import JsonFlag, with_reading, with_settings

ConfigArgument = Annotated[
    str, typer.Argument(metavar="CONFIG", help="A YAML file, a shipped config such as quick, or a result folder.")
]
FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="An experiment's result folder.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The result folder. Default: runs/NAME.")]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Cores to keep busy. Default: all that it may use.")]
Seeds = Annotated[str | None, typer.Option(metavar="N", help="Seeds 1 to N, or a list with commas.")]
Shard = Annotated[str | None, typer.Option(metavar="I/N", help="Do only the Ith of N shares of the runs.")]
Merge = Annotated[
    list[Path] | None, typer.Option(metavar="DIR", help="Take the runs that another result folder has. Repeatable.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check everything and say what would be run.")]


@with_settings()
@with_reading
def run(
    config: ConfigArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Out = None,
    jobs: Jobs = None,
    seeds: Seeds = None,
    shard: Shard = None,
    merge: Merge = None,
    dry_run: DryRun = False,
    as_json: JsonFlag = False,
) -> None:
    """Run an experiment, or what is left of it, and report. A flag beats the config."""
    from .actions import experimenting

    experimenting.run(config, flags, reading, out, jobs, seeds, shard, merge, dry_run, as_json)


@with_settings()
@with_reading
def sweep(
    param: Annotated[str, typer.Option(metavar="NAME", help="The setting to vary: delta, wl, cd, sigma or any other.")],
    flags: dict[str, Any],
    reading: ReadOptions,
    values: Annotated[str | None, typer.Option(metavar="A,B,C", help="Its values. Default: the paper's.")] = None,
    instance: Annotated[
        list[str] | None,
        typer.Option(
            "--instance", metavar="INSTANCE", help="Repeatable. Default: the three shipped with 100 customers."
        ),
    ] = None,
    out: Out = None,
    jobs: Jobs = None,
    seeds: Seeds = None,
    shard: Shard = None,
    merge: Merge = None,
    dry_run: DryRun = False,
    as_json: JsonFlag = False,
) -> None:
    """Vary one setting, with five seeds unless told otherwise, and report."""
    from .actions import experimenting

    experimenting.sweep(param, flags, reading, values, instance, out, jobs, seeds, shard, merge, dry_run, as_json)


def status(path: FolderArgument, as_json: JsonFlag = False) -> None:
    """Count an experiment's runs that are done, failed and missing, and its tasks in Slurm's queue."""
    from .actions import following

    following.status(path, as_json)


def report(path: FolderArgument, merge: Merge = None, as_json: JsonFlag = False) -> None:
    """Gather an experiment's finished runs into CSV files, tables and a figure."""
    from .actions import experimenting

    experimenting.report(path, merge, as_json)
