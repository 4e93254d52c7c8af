"""What happens inside a worker process: runs come in, and records go out."""

import functools
import multiprocessing
import os
import signal
import threading
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from ...checker.result import Result
from ...files.disk.setting_files import moved_files
from ...files.draft.options import ReadOptions
from ...files.instances import read_instance
from ...methods import solve as solver
from ...problem.errors import InputError
from ...problem.instance import Instance
from ...problem.method_names import with_file
from ...problem.outcome import MethodError
from ...problem.settings import Settings
from ..config.grid import Run
from ..store.records import error_text, record_text

_MOST_ATTEMPTS = 3


def serve(connection: Connection, folder: Path) -> None:
    """A worker's loop. It leads a process group, so that it can be ended with whatever a method has started."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.set_wakeup_fd(-1)
    if hasattr(os, "setpgid"):
        os.setpgid(0, 0)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            connection.send(perform(connection.recv(), folder))


def perform(run: Run, folder: Path) -> str:
    """The record of a run, whatever becomes of it."""
    entry, settings = run.cell.instance, run.cell.settings.overlay({"seed": run.seed})
    try:
        instance = _instance(folder, entry.source, entry.reading.model_dump_json(), entry.fingerprint)
        settings = settings.overlay(moved_files(dict(settings), folder.joinpath))
        if run.cell.method_file:
            settings = settings.overlay({"method": with_file(settings.method, folder / run.cell.method_file)})
        result = _solve_unsuspended(instance, settings)
        settings = result.problem.settings.overlay(
            run.cell.settings.model_dump(include={"method", "constraints", "history"})
        )
        return record_text(run, replace(result, problem=replace(result.problem, settings=settings)))
    except Exception as error:
        message = str(error) if isinstance(error, InputError | MethodError) else f"{type(error).__name__}: {error}"
        return error_text(run, message.replace(f"{folder}{os.sep}", ""), traceback.format_exc())


def _solve_unsuspended(instance: Instance, settings: Settings) -> Result:
    """Solve, and again if a pause took part of the time limit: such a run is not comparable with the others."""
    for _ in range(_MOST_ATTEMPTS):
        if not (result := solver.solve(instance, settings)).lost_seconds:
            return result
    raise MethodError(f"the run was suspended in each of {_MOST_ATTEMPTS} attempts, and never had its whole time limit")


def kill_group(leader: int) -> None:
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)


@functools.lru_cache(maxsize=16)
def _instance(folder: Path, source: str, reading: str, fingerprint: str) -> Instance:
    options = ReadOptions.model_validate_json(reading).with_paths(lambda matrix: str(folder / matrix))
    instance = read_instance(folder / source, options)
    if instance.fingerprint() != fingerprint:
        raise InputError(f"{source}: has changed since the experiment was frozen")
    return instance


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    kill_group(os.getpid())
    os._exit(1)
