"""The flags of `run`, `sweep`, `status` and `report`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from .options import JsonFlag, with_experiment_settings, with_reading
from .repeats import ORDER

ConfigArgument = Annotated[
    str, typer.Argument(metavar="CONFIG", help="A YAML file, a shipped config such as quick, or a result folder.")
]
FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="An experiment's result folder.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The result folder. Default: runs/NAME.")]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Cores to keep busy. Default: all that it may use.")]
Seeds = Annotated[
    str | None, typer.Option(metavar="N", help="Seeds 1 to N, a list with commas, or a range such as 6-10.")
]
Shard = Annotated[str | None, typer.Option(metavar="I/N", help="Do only the Ith of N shares of the runs.")]
Merge = Annotated[
    list[Path] | None, typer.Option(metavar="DIR", help="Take the runs that another result folder has. Repeatable.")
]
Redo = Annotated[
    list[str] | None, typer.Option(metavar="LABEL", help="Repeat the runs of this method entry. Repeatable.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check everything and say what would be run.")]


@with_experiment_settings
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
    redo: Redo = None,
    dry_run: DryRun = False,
    as_json: JsonFlag = False,
) -> None:
    """Run an experiment, or what is left of it, and report. A flag beats the config."""
    from .actions import experimenting

    how = experimenting.How(jobs, shard, merge, redo, dry_run, as_json)
    experimenting.run(config, out, flags, seeds, reading, how)


@with_experiment_settings
@with_reading
def sweep(
    ctx: typer.Context,
    param: Annotated[
        list[str],
        typer.Option(
            metavar="NAME",
            help="The setting to vary: delta, wl, cd, sigma or any other. Repeat it for every combination.",
        ),
    ],
    flags: dict[str, Any],
    reading: ReadOptions,
    values: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B,C", help="Its values, or a range such as 10:50:10. Default: the paper's."),
    ] = None,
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
    redo: Redo = None,
    dry_run: DryRun = False,
    as_json: JsonFlag = False,
) -> None:
    """Vary a setting, with five seeds unless told otherwise, and report."""
    from .actions import experimenting

    varied = experimenting.paired(param, values or [], ctx.meta[ORDER])
    how = experimenting.How(jobs, shard, merge, redo, dry_run, as_json)
    experimenting.sweep(varied, instance or [], out, flags, seeds, reading, how)


def status(path: FolderArgument, as_json: JsonFlag = False) -> None:
    """Count an experiment's runs that are done, failed and missing, and its tasks in Slurm's queue."""
    from .actions import following

    following.status(path, as_json)


def report(path: FolderArgument, merge: Merge = None, as_json: JsonFlag = False) -> None:
    """Gather an experiment's finished runs into CSV files, tables and a figure."""
    from .actions import experimenting

    experimenting.report(path, merge, as_json)
