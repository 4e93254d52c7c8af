"""Slurm's commands."""

import itertools
import math
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...files.disk.text import read_bytes
from ...problem.errors import InputError

DEFAULT_ARRAY_SIZE = 1001
TIME = r"(?:\d+-)?\d+(?::\d+){0,2}|(?i:unlimited|infinite)"
_QUERY_SECONDS = 60
_ENDING = ("COMPLETING", "CANCELLED", "COMPLETED", "FAILED", "TIMEOUT")
_TOO_LONG = ("PartitionTimeLimit", "QOSMaxWallDurationPerJobLimit", "AssocMaxWallDurationPerJobLimit")
_INTERFERING = ("SQUEUE_", "SINFO_", "SBATCH_ARRAY_INX", "SBATCH_ERROR", "SBATCH_WAIT=")
"""These variables would hide jobs, make an array of the report job, empty the logs, or keep sbatch from returning."""


class SlurmError(InputError):
    """Slurm is absent, or has refused something. The message has its own words."""


@dataclass(frozen=True)
class Job:
    name: str
    id: str = ""
    cluster: str = ""


@dataclass(frozen=True)
class Queued:
    """A job in the queue, or one task of an array."""

    name: str
    job: str
    task: int | None
    state: str
    reason: str

    @property
    def ending(self) -> bool:
        return self.state in _ENDING

    @property
    def too_long(self) -> bool:
        """Whether the job asks for more time than the site allows, and so waits for ever."""
        return self.state == "PENDING" and self.reason in _TOO_LONG


@dataclass(frozen=True)
class Partition:
    name: str
    is_default: bool
    minutes: float
    """The partition's MaxTime."""


def require() -> None:
    if not shutil.which("sbatch"):
        raise SlurmError(
            "sbatch: command not found. Submit from a login node of a Slurm cluster; "
            "under another scheduler, use `crowdship run --shard`"
        )


def max_array_size() -> int:
    """The site's limit on the tasks of one array, or Slurm's default where the site does not say."""
    try:
        settings = _call("scontrol", "show", "config")
    except SlurmError:
        return DEFAULT_ARRAY_SIZE
    limits = re.findall(r"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)", settings, re.IGNORECASE)
    return min(map(int, limits), default=DEFAULT_ARRAY_SIZE)


def partitions(clusters: str = "") -> list[Partition]:
    """The site's partitions, or none where it does not say."""
    try:
        answer = _call("sinfo", "--noheader", "--all", "--format=%P|%l", *on_clusters(clusters))
    except SlurmError:
        return []
    rows = re.findall(rf"^([^|*\s]+)(\*?)\|({TIME})\s*$", answer, re.MULTILINE)
    return [Partition(name, bool(star), minutes(time)) for name, star, time in rows]


def minutes(time: str) -> float:
    """Slurm's M, M:S, H:M:S, D-H, D-H:M or D-H:M:S, rounded up as Slurm does. Anything else, or 0, is no limit."""
    if not (re.fullmatch(TIME, time) and time[0].isdecimal()):
        return math.inf
    days, _, rest = time.rpartition("-")
    parts = list(map(int, rest.split(":")))
    units = (3600, 60, 1) if days or len(parts) == 3 else (60, 1)
    seconds = 86_400 * int(days or 0) + sum(part * unit for part, unit in zip(parts, units, strict=False))
    return -(-seconds // 60) or math.inf


def on_clusters(names: str) -> list[str]:
    return [f"--clusters={names}"] if names else []


def submit(script: Path, name: str, *options: str) -> Job:
    """Call sbatch. The #SBATCH lines are repeated as its arguments, since only those beat SBATCH_ variables."""
    lines = itertools.takewhile(bool, os.fsdecode(read_bytes(script)).split("\n"))
    own = [word for line in lines if line.startswith("#SBATCH ") for word in shlex.split(line)[1:]]
    answer = _call("sbatch", "--parsable", *own, *options, str(script), timeout=None)
    found = re.search(r"^(\d+)(?:;(\S+))?\s*$", answer, re.MULTILINE)
    if not found:
        raise SlurmError(f"sbatch gave no job id: {answer.strip() or 'it printed nothing'}")
    return Job(name, found[1], found[2] or "")


def queue(names: Iterable[str], cluster: str = "") -> list[Queued]:
    """This user's jobs of those names."""
    user = [f"--user={os.getuid()}"] if hasattr(os, "getuid") else []
    options = ["--noheader", "--array", "--all", *user, f"--name={','.join(names)}"]
    options += ["--format=%j|%F|%K|%T|%r", *on_clusters(cluster)]
    rows = [line.strip().split("|", 4) for line in _call("squeue", *options).splitlines() if line.count("|") >= 4]
    return [Queued(name, job, int(task) if task.isdecimal() else None, *rest) for name, job, task, *rest in rows]


def _call(*command: str, timeout: float | None = _QUERY_SECONDS) -> str:
    environment = {name: value for name, value in os.environ.items() if not f"{name}=".startswith(_INTERFERING)}
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", env=environment, timeout=timeout
        )
    except OSError as error:
        raise SlurmError(f"{command[0]}: cannot be run: {error.strerror}") from None
    except subprocess.TimeoutExpired:
        raise SlurmError(f"{command[0]}: no answer within {timeout} s") from None
    if done.returncode:
        raise SlurmError(f"{command[0]} failed:\n{done.stderr.strip() or done.stdout.strip()}")
    return done.stdout
