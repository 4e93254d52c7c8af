"""The best plan of a whole search, whichever walker finds it."""

import math
import threading
from typing import Any

import numpy as np

from ..problem.outcome import Outcome
from .budget import Budget
from .catalogue import PRIORS
from .walker import Walker, operator_counts, plan_of

_REPORT_EVERY_SECONDS = 0.05


class Record:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._lock = threading.Lock()
        self._cost = math.inf
        self._nodes: Any = None
        self._counts = np.zeros((len(PRIORS), 3), np.int64)
        self._history: list[tuple[float, float]] = []
        self._reported = -math.inf
        self._share = 0.0

    def watch(self, walker: Walker, share: float) -> None:
        """Note how a walker is getting on. Any thread may call this."""
        with self._lock:
            seconds = self._budget.elapsed
            if walker.best_cost < (self._history[-1][1] if self._history else math.inf):
                self._history.append((seconds, walker.best_cost))
            self._share = max(self._share, min(share, 1.0))
            if seconds > self._reported + _REPORT_EVERY_SECONDS:
                self._reported = seconds
                self._budget.monitor.progress(self._share, self._history[-1][1] if self._history else None)

    def collect(self, walker: Walker) -> None:
        """Take a walker's plan if it is the best yet. Called in a fixed order, so that a seed settles every tie."""
        self.watch(walker, 0.0)
        self._counts += walker.collect_counts()
        if walker.best_cost < self._cost:
            self._cost, self._nodes = walker.best_cost, walker.best_nodes()

    def outcome(self, operators: list[str]) -> Outcome:
        found = self._nodes is not None
        return Outcome(
            status="feasible" if found else "no_plan",
            plan=plan_of(self._nodes) if found else None,
            cost=self._cost if found else None,
            iterations=int(self._counts[:, 0].sum()),
            history=tuple(self._history),
            operators=operator_counts(self._counts, operators),
            message=""
            if found
            else "The search found no plan that keeps every rule. Give it longer, or relax a limit such as "
            "--max-trucks; --method milp can prove that there is none.",
        )
