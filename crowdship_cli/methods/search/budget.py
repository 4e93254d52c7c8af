"""A search's allowance of iterations or seconds, spent in slices so short that Ctrl-C is heard."""

import math
import threading
from collections.abc import Iterator

from ...host import clock
from ...problem.outcome import Monitor

_SLICE = 400
_FEWEST_SLICES = 20


class Budget:
    """The iterations or seconds that each thread may spend. A stretch of it is given by shares from 0 to 1."""

    def __init__(self, iterations: int | None, seconds: float | None, monitor: Monitor) -> None:
        self.iterations, self.seconds, self.monitor = iterations, seconds, monitor
        self._started = clock.now()
        self.cancelled = threading.Event()

    @property
    def elapsed(self) -> float:
        return clock.now() - self._started

    @property
    def time_share(self) -> float:
        """The share that the clock has spent.

        With both limits the clock has no say in the first half of its time, so a generous one changes no plan.
        """
        share = self.elapsed / self.seconds if self.seconds else 0.0
        return share if self.iterations is None else max(2 * share - 1, 0.0)

    @property
    def over(self) -> bool:
        return self.monitor.stop.is_set() or self.cancelled.is_set() or self.time_share >= 1

    def slices(self, start: float, end: float, effort: float = 1.0) -> Iterator[tuple[float, int]]:
        """For each slice of a stretch: how much of the stretch lies behind it, from 0 to 1, and its iterations.

        Slices are shorter where an iteration takes `effort` times the usual.
        """
        size = math.ceil(_SLICE / max(effort, 1.0))
        if self.iterations is None:
            start, total = max(start, self.time_share), math.inf
        else:
            total = round(end * self.iterations) - round(start * self.iterations)
            size = max(min(size, int(total) // _FEWEST_SLICES), 1)
        done = 0
        while start < end and not self.over:
            progress = max(done / total if total else 1.0, (self.time_share - start) / (end - start))
            if progress >= 1:
                return
            yield progress, int(min(size, total - done))
            done += size
