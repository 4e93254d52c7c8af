"""Starting, feeding and ending the worker processes.

The standard pools do not serve: one forbids its workers to have children, and the other fails every pending run when
a single worker is killed.
"""

import multiprocessing
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from types import ModuleType
from typing import Any

from ..config.grid import Run
from ..store.records import error_text
from .worker import kill_group, serve

WORKER = "crowdship-worker"
"""The name of each worker's process."""
_POLL_SECONDS = 0.5
_MOST_AWAITED = 60
"""Windows waits for no more than 63 things at once."""
_SIGKILL = 9
"""The `signal` module lacks this constant on Windows."""


class Workers:
    """Worker processes that keep `cores` busy. A run takes as many of them as it has threads."""

    def __init__(self, folder: Path, cores: int, fresh: bool = False) -> None:
        """A forked worker inherits the compiled search, and a `fresh` one loads it from the cache.

        Forking is safe only on Linux, and only where we know all that the process has done, as we do in a command.
        """
        self._context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" and not fresh else "spawn")
        self.folder = folder.absolute()
        self.cores = cores
        self.busy: dict[Connection, Run] = {}
        self._processes: dict[Connection, multiprocessing.Process] = {}

    def has_room_for(self, run: Run) -> bool:
        threads = sum(other.cell.settings.threads for other in (*self.busy.values(), run))
        return not self.busy or threads <= self.cores

    def start(self, run: Run) -> None:
        for connection in [connection for connection in self._processes if connection not in self.busy]:
            try:
                connection.send(run)
            except OSError:  # the worker died while it was idle
                self._end(connection)
            else:
                self.busy[connection] = run
                return
        connection, far_end = self._context.Pipe()
        process = self._context.Process(name=WORKER, target=serve, args=(far_end, self.folder))
        with _script_hidden():
            process.start()
        self._processes[connection], self.busy[connection] = process, run
        far_end.close()
        with suppress(OSError):  # `finished` will find the worker dead
            connection.send(run)

    def finished(self) -> Iterator[tuple[Run, str]]:
        """Wait a moment, then give the runs that have ended, each with its record."""
        ready = _ready(list(self.busy))
        for connection, run in list(self.busy.items()):
            if connection in ready or not self._processes[connection].is_alive():
                del self.busy[connection]
                yield run, self._receive(connection, run)

    def close(self) -> None:
        for connection in list(self._processes):
            self._end(connection)

    def _receive(self, connection: Connection, run: Run) -> str:
        try:
            if connection.poll():
                return str(connection.recv())
        except (EOFError, OSError):
            pass
        self._processes[connection].join(_POLL_SECONDS)
        return error_text(run, _cause_of_death(self._end(connection)))

    def _end(self, connection: Connection) -> int:
        process = self._processes.pop(connection)
        assert process.pid
        kill_group(process.pid)
        process.kill()
        process.join()
        connection.close()
        return process.exitcode or 0


def _ready(connections: list[Connection]) -> list[Any]:
    groups = [connections[first : first + _MOST_AWAITED] for first in range(0, len(connections), _MOST_AWAITED)]
    seconds = _POLL_SECONDS if len(groups) == 1 else _POLL_SECONDS / 10 / len(groups)
    return [connection for group in groups for connection in wait(group, seconds)]


@contextmanager
def _script_hidden() -> Iterator[None]:
    """Hide the user's script, which a spawned worker would run again unless it has a `__main__` guard."""
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _cause_of_death(exit_code: int) -> str:
    if exit_code >= 0:
        return f"the worker ended with exit code {exit_code}"
    hint = ", perhaps for lack of memory" if exit_code == -_SIGKILL else ""
    return f"the worker was killed by signal {-exit_code}{hint}"
