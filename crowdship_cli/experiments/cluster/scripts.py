"""The batch scripts. All that a user gives stays text in them, except the set-up lines, which are shell by design."""

import math
import re
import shlex
import sys
from pathlib import Path

from ...problem.errors import InputError
from ..config.definition import Cluster
from ..config.grid import Run
from ..runner.durations import allowed_seconds, runs_at_once
from .slurm import TIME

_START_MINUTES = 10
"""Time to start Python from a busy shared disk, and to compile if the node's processor is not the login node's."""
_REPORT_MINUTES = 15
_OWN_OPTIONS = ("--array", "-a", "--wrap", "--job-name", "-J", "--chdir", "-D", "--output", "-o", "--wait", "-W")
_PATTERNS = {
    "time": (TIME, "minutes, H:MM:SS or D-HH:MM"),
    "memory": (r"\d+([KMGTkmgt][Bb]?)?", "a size such as 4G"),
}


def check_cluster(cluster: Cluster, folder: Path) -> None:
    """Refuse what a line of #SBATCH cannot carry."""
    for key, (pattern, form) in _PATTERNS.items():
        if (value := getattr(cluster, key)) is not None and not re.fullmatch(pattern, value):
            raise InputError(f"{key}: must be {form} (got {value!r})")
    for text in (str(folder), cluster.partition or "", cluster.account or "", *cluster.options):
        if re.search(r"[\0-\x1f\x7f\\]", text):
            raise InputError(f"{text!r}: a batch script cannot carry a line break, a control character or a backslash")
    for option in cluster.options:
        name = split_option(option)[0]
        if not re.fullmatch(r"--[A-Za-z][\w-]*|-[A-Za-z]", name):
            raise InputError(f"{option!r}: an sbatch option must have the form --name=value or --name")
        if name in _OWN_OPTIONS:
            raise InputError(f"{option!r}: Crowdship sets this option of sbatch itself")


def array_script(name: str, batch: Path, tasks: int, cores: int, minutes: int, cluster: Cluster) -> str:
    limit = f"%{cluster.at_once}" if cluster.at_once else ""
    options = {
        "array": f"0-{tasks - 1}{limit}",
        "cpus-per-task": str(cores),
        "time": cluster.time or clock(minutes),
        "output": _log_pattern(batch, "task-%a.log"),
        "open-mode": "append",
    }
    command = [
        "# Task N does the runs on line N + 1 of tasks.txt, and passes over those that are done.",
        f'exec {_crowdship("task", batch)} "$SLURM_ARRAY_TASK_ID"',
    ]
    return _script(name, options, cluster, command)


def report_script(name: str, batch: Path, folder: Path, most_minutes: float, cluster: Cluster) -> str:
    time = clock(int(min(_REPORT_MINUTES, most_minutes)))
    options = {"cpus-per-task": "1", "time": time, "output": _log_pattern(batch, "report.log")}
    return _script(name, options, cluster, [f"exec {_crowdship('report', folder)}"])


def _script(name: str, options: dict[str, str], cluster: Cluster, command: list[str]) -> str:
    site = {"partition": cluster.partition, "account": cluster.account, "mem": cluster.memory}
    given = {"job-name": name, "nodes": "1", "ntasks": "1", **options, **site}
    directives = [(f"--{key}", value) for key, value in given.items() if value]
    directives += map(split_option, cluster.options)
    lines = [
        "#!/bin/bash -l" if cluster.setup else "#!/bin/bash",  # `module` is defined by a login shell
        *(f"#SBATCH {_directive(key, value)}" for key, value in directives),
        "",
        "set -e",
        *cluster.setup,
        "export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1",
        *_checkout(),
        *command,
    ]
    return "\n".join(lines) + "\n"


def _checkout() -> list[str]:
    """A line that sets PYTHONPATH, if this process found the package in the current folder, which -P ignores."""
    home = Path(__file__).parents[3]
    if Path(sys.path[0]).resolve() != home.resolve():
        return []
    return [f'export PYTHONPATH={shlex.quote(str(home))}"${{PYTHONPATH:+:$PYTHONPATH}}"']


def _crowdship(command: str, path: Path) -> str:
    """A job's command line. Without -P, a random.py in the job's folder would be taken for Python's own."""
    return shlex.join([sys.executable, "-P", "-m", "crowdship_cli", command, str(path)])


def split_option(option: str) -> tuple[str, str]:
    name, *value = re.split(r"=|\s+", option.strip(), maxsplit=1)
    return name, "".join(value)


def _directive(name: str, value: str) -> str:
    """An option for an #SBATCH line, where quotes work as in a shell and nothing is expanded."""
    return f"{name}{'=' if name.startswith('--') else ' '}{shlex.quote(value)}" if value else name


def _log_pattern(batch: Path, name: str) -> str:
    return f"{str(batch).replace('%', '%%')}/{name}"


def task_minutes(runs: list[Run], cores: int) -> int:
    """The time to ask for: the cores are busy until the last run starts, and that may be the longest."""
    side_by_side = runs_at_once(runs, cores)
    seconds = [allowed_seconds(run) for run in runs]
    return math.ceil(((sum(seconds) - max(seconds)) / side_by_side + max(seconds)) / 60) + _START_MINUTES


def clock(minutes: int) -> str:
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    return f"{f'{days}-' if days else ''}{hours:02}:{minutes:02}:00"
