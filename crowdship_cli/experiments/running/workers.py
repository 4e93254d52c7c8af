"""Worker processes.

The standard pools do not serve: one forbids its workers to have children, and the other fails every pending run when
a single worker is killed.
"""

import multiprocessing
import signal
import sys
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

from ..config.grid import Run
from ..store.records import error_text
from .performing import kill_group, serve

_POLL_SECONDS = 0.5
# A forked worker inherits the compiled search. Elsewhere forking is unsafe, and a worker loads it from the cache.
_PROCESSES: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


class Workers:
    """Keeps `cores` busy. A run takes as many of them as it has threads."""

    def __init__(self, folder: Path, cores: int) -> None:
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
        connection, far_end = _PROCESSES.Pipe()
        process = _PROCESSES.Process(target=serve, args=(far_end, self.folder))
        process.start()
        self._processes[connection], self.busy[connection] = process, run
        far_end.close()
        with suppress(OSError):  # `finished` will find the worker dead
            connection.send(run)

    def finished(self) -> Iterator[tuple[Run, str]]:
        """Wait a moment, then give the runs that have ended, each with its record."""
        ready = wait(list(self.busy), _POLL_SECONDS)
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


def _cause_of_death(exit_code: int) -> str:
    if exit_code >= 0:
        return f"the worker ended with exit code {exit_code}"
    hint = ", perhaps for lack of memory" if exit_code == -signal.SIGKILL else ""
    return f"the worker was killed by signal {-exit_code}{hint}"
