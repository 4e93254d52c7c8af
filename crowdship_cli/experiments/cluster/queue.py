"""What Slurm still holds of an experiment, and which of its tasks have ended badly."""

from dataclasses import dataclass, field
from pathlib import Path

from ..store.folder import Folder
from ..store.inventory import Inventory
from . import slurm
from .batches import Batch, batches


@dataclass
class Queue:
    tasks: list[tuple[Batch, slurm.Queued]] = field(default_factory=list)
    """The tasks that wait or run."""
    others: int = 0
    """The number of report jobs, and of tasks that are being cleared away."""

    @property
    def jobs(self) -> list[str]:
        return list(dict.fromkeys(task.job for _, task in self.tasks))

    @property
    def run_ids(self) -> set[str]:
        return {run_id for batch, task in self.tasks for run_id in batch.tasks[task.task or 0]}

    @property
    def stuck(self) -> bool:
        return bool(self.tasks) and all(task.too_long for _, task in self.tasks)

    def counts(self) -> dict[str, int]:
        running = sum(1 for _, task in self.tasks if task.state == "RUNNING")
        return {"tasks_running": running, "tasks_queued": len(self.tasks) - running}

    def headline(self) -> str:
        if not self.tasks:
            return "Slurm has no task of this experiment" + (", but its report is to come." if self.others else ".")
        reasons = sorted({task.reason for _, task in self.tasks if task.state != "RUNNING"} - {"None"})
        why = f" ({', '.join(reasons)})" if reasons else ""
        text = "Slurm job {0}: tasks running {tasks_running:,}, queued {tasks_queued:,}{1}."
        if jobs := " ".join(dict.fromkeys(task.job for _, task in self.tasks if task.too_long)):
            text += f" They ask for more time than the site allows: `scancel {jobs}`, and submit with a shorter --time."
        return text.format(", ".join(self.jobs), why, **self.counts())


def read_queue(folder: Folder) -> Queue:
    """The experiment's jobs in the queue. Raises `SlurmError` if one was submitted and Slurm cannot be asked."""
    jobs = {batch: batch.job() for batch in batches(folder)}
    by_name = {job.name: batch for batch, job in jobs.items()}
    try:
        entries = [
            entry for cluster in {job.cluster for job in jobs.values()} for entry in slurm.queue(by_name, cluster)
        ]
    except slurm.SlurmError:
        if any(job.id for job in jobs.values()):
            raise
        entries = []
    queue = Queue()
    for entry in dict.fromkeys(entries):
        batch = by_name.get(entry.name)
        if batch and entry.task is not None and entry.task < len(batch.tasks) and not entry.ending:
            queue.tasks.append((batch, entry))
        else:
            queue.others += 1
    return queue


def failed_logs(folder: Folder, inventory: Inventory, queue: Queue) -> list[Path]:
    """The log of the last task that took up each run that is neither done nor in the queue."""
    undone = {run.id for run in inventory.to_do} - queue.run_ids
    logs: dict[str, Path] = {}
    for batch in batches(folder):
        for task, run_ids in enumerate(batch.tasks):
            if (left := undone.intersection(run_ids)) and batch.log(task).exists():
                logs |= dict.fromkeys(sorted(left), batch.log(task))
    return list(dict.fromkeys(logs.values()))
