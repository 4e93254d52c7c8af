"""What happens inside a worker process: runs come in, and records go out."""

import functools
import multiprocessing
import os
import signal
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from ...files.draft.options import ReadOptions
from ...files.instances import read_instance
from ...methods import door
from ...problem.errors import InputError
from ...problem.instance import Instance
from ..config.grid import Run
from ..store.records import error_text, record_text


def serve(connection: Connection, folder: Path) -> None:
    """A worker leads a process group, so that it can be ended together with whatever a method has started."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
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
        if settings.supply_file:
            settings = settings.overlay({"supply_file": str(folder / settings.supply_file)})
        return record_text(run, door.solve(instance, settings))
    except Exception as error:
        message = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return error_text(run, message.replace(f"{folder}{os.sep}", ""), traceback.format_exc())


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
