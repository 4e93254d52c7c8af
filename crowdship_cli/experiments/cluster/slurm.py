"""Slurm's commands."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...problem.errors import InputError

DEFAULT_ARRAY_SIZE = 1001
_QUERY_SECONDS = 60
_ENDING = ("COMPLETING", "CANCELLED", "COMPLETED", "FAILED", "TIMEOUT")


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


def submit(script: Path, name: str, *options: str) -> Job:
    answer = _call("sbatch", "--parsable", f"--job-name={name}", *options, str(script), timeout=None)
    found = re.search(r"^(\d+)(?:;(\S+))?\s*$", answer, re.MULTILINE)
    if not found:
        raise SlurmError(f"sbatch gave no job id: {answer.strip() or 'it printed nothing'}")
    return Job(name, found[1], found[2] or "")


def queue(names: Iterable[str], cluster: str = "") -> list[Queued]:
    """This user's jobs of those names."""
    options = ["--noheader", "--array", "--all", f"--user={os.getuid()}", f"--name={','.join(names)}"]
    options += ["--format=%j|%F|%K|%T|%r", *([f"--clusters={cluster}"] if cluster else [])]
    rows = [line.strip().split("|", 4) for line in _call("squeue", *options).splitlines() if line.count("|") >= 4]
    return [Queued(name, job, int(task) if task.isdecimal() else None, *rest) for name, job, task, *rest in rows]


def _call(*command: str, timeout: float | None = _QUERY_SECONDS) -> str:
    """The user's own SQUEUE_ variables could hide jobs, so they are left out."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("SQUEUE_")}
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
