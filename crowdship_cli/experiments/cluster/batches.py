"""A batch is one submission: a folder with its own copy of the config, the runs of each task, scripts and logs."""

import hashlib
import json
import math
import os
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

from ...files.disk.text import read_text
from ...files.disk.writing import write_atomic
from ...problem.errors import InputError
from ..config.definition import Cluster, Config, config_text, file_name
from ..config.grid import Run, cells_of, distinct_runs
from ..config.parser import read_config
from ..runner.durations import balanced_shares, expected_seconds, runs_at_once
from ..store.folder import CONFIG, Folder
from . import slurm
from .limits import limit_for
from .scripts import array_script, clock, report_script, task_minutes

_SHORTEST_TASK_SECONDS = 120
"""Schedulers dislike swarms of short jobs, so a task is given this much work, if there is enough for a few tasks."""
_FEW_TASKS = 8


@dataclass(frozen=True)
class Batch:
    path: Path

    @property
    def folder(self) -> Folder:
        return Folder(self.path.parent.parent)

    @cached_property
    def tasks(self) -> list[list[str]]:
        """The run ids of each task."""
        return [line.split() for line in read_text(self.path / "tasks.txt").splitlines()]

    def runs_of(self, task: int) -> list[Run]:
        if not 0 <= task < len(self.tasks):
            raise InputError(f"{self.path}: has the tasks 0 to {len(self.tasks) - 1}, and no task {task}")
        runs = {run.id: run for run in distinct_runs(cells_of(read_config(self.path / CONFIG)))}
        if unknown := [run_id for run_id in self.tasks[task] if run_id not in runs]:
            raise InputError(f"{self.path / 'tasks.txt'}: line {task + 1}: the experiment has no run {unknown[0]}")
        return [runs[run_id] for run_id in self.tasks[task]]

    def log(self, task: int) -> Path:
        return self.path / f"task-{task}.log"

    def job(self) -> slurm.Job:
        """The job array. It has no id until `submit` has sent it, but is found by its name if a person has."""
        path = self.path / "job.json"
        try:
            stored = json.loads(read_text(path))
            return slurm.Job(*(str(stored[key]) for key in ("name", "id", "cluster")))
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{path}: is damaged; delete its folder once the job has left the queue") from None

    def keep_job(self, job: slurm.Job) -> None:
        write_atomic(self.path / "job.json", json.dumps({"format": 1, **asdict(job)}) + "\n")

    def submit(self) -> tuple[slurm.Job, slurm.Job]:
        """Submit the array, and the report job that follows it however its tasks end."""
        array = slurm.submit(self.path / "array.sh", self.job().name)
        self.keep_job(array)
        after = [f"--dependency=afterany:{array.id}", *slurm.on_clusters(array.cluster)]  # ids are a cluster's own
        try:
            return array, slurm.submit(self.path / "report.sh", array.name, *after)
        except slurm.SlurmError as error:
            raise slurm.SlurmError(
                f"{error}\nThat was the report job. The runs were accepted as job {array.id}; "
                "call `crowdship report` when they have ended"
            ) from None


def batches(folder: Folder) -> list[Batch]:
    """A result folder's batches, the oldest first."""
    paths = [path.parent for path in folder.path.glob("slurm/*/tasks.txt") if path.parent.name.isdecimal()]
    return [Batch(path) for path in sorted(paths, key=lambda path: int(path.name))]


def _job_name(config: Config, batch: Batch) -> str:
    """The name of a batch's jobs. It ends in a digest of the path, which tells them from all others in the queue."""
    return f"{file_name(config.name)[:30]}-{hashlib.sha256(bytes(batch.path.resolve())).hexdigest()[:6]}"


def pack(runs: list[Run], cores: int, most_tasks: int | None, array_size: int) -> list[list[Run]]:
    if array_size < 1:
        raise slurm.SlurmError("This cluster allows no job arrays (its MaxArraySize is 0); use `crowdship run --shard`")
    side_by_side = runs_at_once(runs, cores)
    worthwhile = max(int(sum(map(expected_seconds, runs)) / side_by_side / _SHORTEST_TASK_SECONDS), _FEW_TASKS)
    return balanced_shares(runs, min(most_tasks or worthwhile, math.ceil(len(runs) / side_by_side), array_size))


def prepare(folder: Folder, config: Config, runs: list[Run], cluster: Cluster) -> tuple[Batch, list[str]]:
    """Write a new batch for these runs, and return it with notices for the user."""
    threads = max(run.cell.settings.threads for run in runs)
    cores = cluster.cores or threads
    if cores < threads:
        raise InputError(f"cores: a task of {cores} is too small for a run with {threads} threads")
    tasks = pack(runs, cores, cluster.tasks, slurm.max_array_size())
    limit, notices = limit_for(cluster, runs), []
    minutes = max(task_minutes(task, cores) for task in tasks)
    if minutes > limit.minutes and not cluster.time:
        notices.append(
            f"A task may need up to {clock(minutes)}, but {limit}, so that is what it asks for. "
            "If one runs out of time, submit again for the rest."
        )
        minutes = int(limit.minutes)
    batch = _new_batch(folder)
    name = _job_name(config, batch)
    batch.keep_job(slurm.Job(name))
    write_atomic(batch.path / CONFIG, config_text(config))
    array = array_script(name, batch.path, len(tasks), cores, minutes, cluster)
    report = report_script(name, batch.path, batch.folder.path, limit.minutes, cluster)
    for file, script in (("array.sh", array), ("report.sh", report)):
        write_atomic(batch.path / file, os.fsencode(script))  # a path keeps its own bytes, though they be no UTF-8
    write_atomic(batch.path / "tasks.txt", "".join(" ".join(run.id for run in runs) + "\n" for runs in tasks))
    return batch, notices


def _new_batch(folder: Folder) -> Batch:
    number = 1
    while True:
        path = folder.path.resolve() / "slurm" / str(number)
        try:
            path.mkdir(parents=True)
            return Batch(path)
        except FileExistsError:
            number += 1
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None
