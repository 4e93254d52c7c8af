"""`crowdship run`"""

from typing import Any

from ..files.reading import ReadOptions
from .experiment_steps import ConfigArgument, DryRun, Jobs, Merge, Out, Seeds, Shard, conduct, load
from .options import JsonFlag, with_reading, with_settings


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
    experiment, folder = load(config, out, flags, seeds, reading)
    conduct(experiment, folder, jobs=jobs, shard=shard, merge=merge, dry_run=dry_run, as_json=as_json)
