"""How long a run may be expected to take, and how many cores there are for it."""

import math
import os
from contextlib import suppress
from pathlib import Path

from ...methods.registry import method_of
from ..config.grid import Run


def expected_seconds(run: Run) -> float:
    method, settings = method_of(run.cell.settings), run.cell.settings
    return method.decisions(settings) * method.usual_seconds(settings, run.cell.values["customers"])


def allowed_seconds(run: Run) -> float:
    """The time to reserve for a run, with room for a slow node unless a time limit binds it."""
    limit = (run.cell.settings.time_limit or 0) * method_of(run.cell.settings).decisions(run.cell.settings)
    return min(5 * expected_seconds(run), 1.2 * limit + 15 if limit else math.inf) + 1


def runs_at_once(runs: list[Run], cores: int) -> int:
    """How many runs fit on the cores at once, if each has as many threads as the one with the most."""
    return max(cores // max(run.cell.settings.threads for run in runs), 1)


def balanced_shares(runs: list[Run], shares: int) -> list[list[Run]]:
    """The runs in shares of about equal work, each shuffled. The same runs are always divided in the same way."""
    longest_first = sorted(runs, key=lambda run: (-expected_seconds(run), run.id))
    return [sorted(longest_first[share::shares], key=lambda run: run.id) for share in range(min(shares, len(runs)))]


def usable_cores() -> int:
    """The cores that this process is bound to, less what Slurm or a container's quota holds back."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    with suppress(KeyError, ValueError):
        limits.append(int(os.environ["SLURM_CPUS_PER_TASK"]))
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        limits.append(int(quota) // int(period))
    return max(min(limits), 1)
