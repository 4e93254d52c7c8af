"""`crowdship sweep`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.reading import ReadOptions
from .experiment_steps import DryRun, Jobs, Merge, Out, Seeds, Shard, conduct, folder_for
from .options import JsonFlag, with_reading, with_settings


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
    from ..experiments.freezing import freeze
    from ..experiments.sweeps import sweep_config

    experiment = freeze(sweep_config(param, values, instance or [], flags), Path(), flags, seeds, reading)
    folder = folder_for(experiment, out)
    conduct(experiment, folder, jobs=jobs, shard=shard, merge=merge, dry_run=dry_run, as_json=as_json)
