"""The flags of `run`, `sweep`, `status` and `report`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from .options import JsonFlag, flag_group, option, with_experiment_settings, with_reading
from .repeats import ORDER

ConfigArgument = Annotated[
    str, typer.Argument(metavar="CONFIG", help="A YAML file, a shipped config such as quick, or a result folder.")
]
FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="An experiment's result folder.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The result folder. Default: runs/NAME.")]
Seeds = Annotated[str | None, option("Seeds 1 to N, a list with commas, or a range such as 6-10.")]
Points = Annotated[
    int | None, option("Sample the ranges with a Sobol design of N points, a power of two.", "N", None, "--points")
]
Merge = Annotated[list[Path] | None, option("Take the runs that another result folder has. Repeatable.", "DIR")]
Redo = Annotated[list[str] | None, option("Repeat the runs of this method entry. Repeatable.", "LABEL")]
_RUN_OPTIONS = {
    "jobs": Annotated[int | None, option("Cores to keep busy. Default: all that it may use.", min=1)],
    "shard": Annotated[str | None, option("Do only the Ith of N shares of the runs.", "I/N")],
    "merge": Merge,
    "redo": Redo,
    "dry_run": Annotated[bool, typer.Option("--dry-run", help="Check everything and say what would be run.")],
    "as_json": JsonFlag,
}


@with_experiment_settings
@with_reading
@flag_group("how", _RUN_OPTIONS, dict)
def run(
    config: ConfigArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    how: dict[str, Any],
    out: Out = None,
    seeds: Seeds = None,
    points: Points = None,
) -> None:
    """Run an experiment, or what is left of it, and report. A flag beats the config."""
    from ..experiments.steps import define
    from .actions import command_line, experiments

    experiment, folder = define(
        config, out, flags | {"points": points}, seeds, reading, command=command_line.typed_command()
    )
    experiments.run_and_report(experiment, folder, experiments.RunOptions(**how))


@with_experiment_settings
@with_reading
@flag_group("how", _RUN_OPTIONS, dict)
def sweep(
    ctx: typer.Context,
    param: Annotated[
        list[str],
        option(
            "Any setting, such as delta or wl; fleet.van.count; or date. Repeat it for every combination.",
            "NAME",
        ),
    ],
    flags: dict[str, Any],
    reading: ReadOptions,
    how: dict[str, Any],
    values: Annotated[
        list[str] | None,
        option(
            "Its values, a range such as 10:50:10, or with --points 8..128 or 8..128:log. Default: the paper's.",
            "A,B,C",
        ),
    ] = None,
    instance: Annotated[
        list[str] | None,
        option("Repeatable. Default: the three shipped with 100 customers.", "INSTANCE", None, "--instance"),
    ] = None,
    out: Out = None,
    seeds: Seeds = None,
    points: Points = None,
) -> None:
    """Vary a setting, with five seeds unless told otherwise, and report."""
    from ..experiments.config.definition import InstanceEntry
    from ..experiments.config.sweeps import sweep_config
    from ..experiments.steps import define
    from .actions import command_line, experiments

    varied = experiments.paired(param, values or [], ctx.meta[ORDER])
    entries = [InstanceEntry(source=source) for source in instance or []]
    config = sweep_config(varied, entries, flags | {"points": points})
    experiment, folder = define(
        config, out, flags | {"points": points}, seeds, reading, command=command_line.typed_command()
    )
    experiments.run_and_report(experiment, folder, experiments.RunOptions(**how))


def status(path: FolderArgument, as_json: JsonFlag = False) -> None:
    """Count an experiment's runs that are done, failed and missing, and its tasks in Slurm's queue."""
    from .actions import status as action

    action.status(path, as_json)


def report(path: FolderArgument, merge: Merge = None, as_json: JsonFlag = False) -> None:
    """Gather an experiment's finished runs into CSV files, tables and a figure."""
    from .actions import experiments

    experiments.report(path, merge, as_json)
