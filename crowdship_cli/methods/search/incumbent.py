"""The incumbent: the best plan of a whole run, whichever of its searches finds it."""

import math
import threading

import numpy as np

from ...problem.outcome import OperatorCount, Outcome
from ...problem.plan import Plan
from .bridge.search_state import SearchState
from .budget import Budget
from .kernel.destroy.priors import PRIORS

_REPORT_EVERY_SECONDS = 0.05
_NO_PLAN = (
    "The search found no plan that keeps every rule. Give it longer, or relax a limit such as --max-trucks; "
    "--method milp can prove that there is none."
)


class Incumbent:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._lock = threading.Lock()
        self._cost = math.inf
        self._plan: Plan | None = None
        self._counts = np.zeros((len(PRIORS), 3), np.int64)
        self._history: list[tuple[float, float]] = []
        self._reported = -math.inf
        self._share = 0.0

    def watch(self, search: SearchState, share: float) -> None:
        """Note how a search is getting on. Any thread may call this."""
        with self._lock:
            seconds = self._budget.elapsed
            if search.best_cost < (self._history[-1][1] if self._history else math.inf):
                self._history.append((seconds, search.best_cost))
            self._share = max(self._share, min(share, 1.0))
            if seconds > self._reported + _REPORT_EVERY_SECONDS:
                self._reported = seconds
                self._budget.monitor.progress(self._share, self._history[-1][1] if self._history else None, None)

    def collect(self, search: SearchState) -> None:
        """Take a search's plan if it is the best yet. Called in a fixed order, so that a seed settles every tie."""
        self.watch(search, 0.0)
        self._counts += search.collect_counts()
        if search.best_cost < self._cost:
            self._cost, self._plan = search.best_cost, search.best_plan()

    @property
    def iterations(self) -> int:
        return int(self._counts[:, 0].sum())

    def outcome(self, operators: list[str]) -> Outcome:
        if not self._counts.any() and self._budget.time_share >= 1:
            self._budget.monitor.notice("Building the first plan took all the time, so it has not been improved.")
        counts = zip(PRIORS, self._counts.tolist(), strict=True)
        return Outcome(
            status="feasible" if self._plan else "no_plan",
            plan=self._plan,
            cost=self._cost if self._plan else None,
            iterations=self.iterations,
            history=tuple(self._history),
            operators=tuple(OperatorCount(name, *row) for name, row in counts if name in operators),
            message="" if self._plan else _NO_PLAN,
        )
