"""How long a run may be expected to take, and how many cores there are for it."""

import math
import os
from contextlib import suppress
from pathlib import Path

from ...methods.registry import method_of
from ..config.grid import Run


def expected_seconds(run: Run) -> float:
    return method_of(run.cell.settings).usual_seconds(run.cell.settings, run.cell.values["customers"])


def allowed_seconds(run: Run) -> float:
    """Enough on a slow node too. A time limit holds on any machine, but iterations take as long as they take."""
    limit = run.cell.settings.time_limit
    return min(5 * expected_seconds(run), 1.2 * limit + 15 if limit else math.inf) + 1


def runs_at_once(runs: list[Run], cores: int) -> int:
    """How many of the widest fit side by side."""
    return max(cores // max(run.cell.settings.threads for run in runs), 1)


def dealt(runs: list[Run], hands: int) -> list[list[Run]]:
    """The runs in shares of about equal work, each shuffled. The same runs are always dealt in the same way."""
    longest_first = sorted(runs, key=lambda run: (-expected_seconds(run), run.id))
    return [sorted(longest_first[hand::hands], key=lambda run: run.id) for hand in range(min(hands, len(runs)))]


def usable_cores() -> int:
    """Those that this process is bound to, less what Slurm or a container's quota holds back."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    with suppress(KeyError, ValueError):
        limits.append(int(os.environ["SLURM_CPUS_PER_TASK"]))
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        limits.append(int(quota) // int(period))
    return max(min(limits), 1)
