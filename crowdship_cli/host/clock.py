"""A clock that stands still while the process is suspended, as by Ctrl-Z, a laptop's lid or Slurm's pre-emption.

No system tells a process that it was suspended. So a thread looks at the time many times a second, and a long stretch
in which it did not get to look, and the process used no processor either, is taken for a pause.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_BEAT_SECONDS = 0.05
_SHORTEST_PAUSE_SECONDS = 0.3


class _Clock:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.watchers = 0
        self.paused = self.wall = self.processor = 0.0

    def read(self) -> float:
        with self.lock:
            wall, processor = time.perf_counter(), time.process_time()
            idle = (wall - self.wall) - (processor - self.processor)
            if self.watchers and idle > _SHORTEST_PAUSE_SECONDS:
                self.paused += idle
            self.wall, self.processor = wall, processor
            return wall - self.paused

    def count_watcher(self, change: int) -> None:
        self.read()
        with self.lock:
            self.watchers += change


_CLOCK = _Clock()


def now() -> float:
    """Seconds, as `time.perf_counter` gives them, less the pauses that `watching` has seen."""
    return _CLOCK.read()


def paused() -> float:
    """The seconds of all the pauses that `watching` has seen."""
    _CLOCK.read()
    return _CLOCK.paused


@contextmanager
def watching(on_beat: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Look out for pauses. Another thread calls `on_beat` at each look."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(_BEAT_SECONDS):
            _CLOCK.read()
            on_beat()

    watcher = threading.Thread(target=beat, daemon=True)
    _CLOCK.count_watcher(1)
    try:
        watcher.start()
        yield
    finally:
        done.set()
        _CLOCK.count_watcher(-1)
