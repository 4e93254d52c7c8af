"""`crowdship status`"""

import typer

from .experiment_steps import FolderArgument, print_json
from .options import JsonFlag

_LOGS_LISTED = 10


def status(path: FolderArgument, as_json: JsonFlag = False) -> None:
    """Count an experiment's runs that are done, failed and missing, and its tasks in Slurm's queue."""
    from ..experiments.batches import batches
    from ..experiments.folder import Folder
    from ..experiments.queues import Queue, failed_logs, read_queue
    from ..experiments.slurm import SlurmError
    from ..experiments.state import read_state
    from ..views.console import note, say
    from ..views.experiment_wording import failures, title

    folder = Folder(path)
    try:  # before the records, or a task that ends in between would seem to have left its runs undone
        queue = read_queue(folder) if batches(folder) else None
    except SlurmError as error:
        note([f"Slurm's queue is unknown: {error}"])
        queue = None
    state = read_state(folder)
    logs = list(map(str, failed_logs(folder, state, queue or Queue())))
    note(state.notices())
    if as_json:
        errors = {run.id: state.records[run.id].outcome.message for run in state.failed}
        print_json(folder, state, **(queue.counts() if queue else {}), errors=errors, logs=logs)
    else:
        say(title(state.config), "bold")
        lines = [state.headline(), *failures(state), *([queue.headline()] if queue else [])]
        lines += [f"A task left runs undone; see {log}" for log in logs[:_LOGS_LISTED]]
        if len(logs) > _LOGS_LISTED:
            lines.append(f"and {len(logs) - _LOGS_LISTED:,} more, which --json lists")
        say("\n".join(lines))
    if state.failed:
        raise typer.Exit(1)
