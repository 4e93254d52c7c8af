"""Keeping jobs within the partition's MaxTime. Slurm accepts one that asks for more, and never starts it."""

import math
import os
from dataclasses import dataclass

from ..config.definition import Cluster
from ..config.grid import Run
from . import slurm
from .scripts import clock, split_option

_LIMIT_OVERRIDES = ("--qos", "-q", "--time-min", "--reservation")
"""With one of these, a job may start though it asks for more than the partition allows."""


@dataclass(frozen=True)
class Limit:
    partition: str = ""
    minutes: float = math.inf

    def __str__(self) -> str:
        return f"partition {self.partition} allows {clock(int(self.minutes))}"


def limit_for(cluster: Cluster, runs: list[Run]) -> Limit:
    """The most that a job may ask for, as far as Slurm says. Refuses what can never be done within it."""
    limit = _longest_allowed(cluster)
    asked = _option(cluster, "--time", "-t") or cluster.time
    advice = "or choose another --partition. If a QOS lifts the limit, name it with --sbatch=--qos=NAME"
    if asked and slurm.minutes(asked) > limit.minutes:
        raise slurm.SlurmError(f"time: {limit}, so a job of {asked} would never start. Ask for less, {advice}")
    longest = max(run.cell.settings.time_limit or 0 for run in runs)
    if longest >= 60 * limit.minutes:
        raise slurm.SlurmError(
            f"time_limit: {limit}, which is too short for a run of {longest:g} s. Lower it, {advice}"
        )
    return limit


def _longest_allowed(cluster: Cluster) -> Limit:
    if _option(cluster, *_LIMIT_OVERRIDES) or os.environ.get("SBATCH_QOS") or os.environ.get("SBATCH_RESERVATION"):
        return Limit()
    named = _option(cluster, "--partition", "-p") or cluster.partition or os.environ.get("SBATCH_PARTITION")
    clusters = _option(cluster, "--clusters", "--cluster", "-M") or os.environ.get("SBATCH_CLUSTERS", "")
    limits = [
        Limit(partition.name, partition.minutes)
        for partition in slurm.partitions(clusters)
        if (partition.name in named.split(",") if named else partition.is_default)
    ]
    return max(limits, key=lambda limit: limit.minutes, default=Limit())


def _option(cluster: Cluster, *spellings: str) -> str:
    """An option's value among the user's own options for sbatch, of which the last wins."""
    return next((value for name, value in map(split_option, reversed(cluster.options)) if name in spellings), "")
