"""The checked result of solving, the same for every method."""

from dataclasses import dataclass

from ..problem.outcome import OperatorCount, Status
from ..problem.plan import Cost, Plan
from ..problem.problem import Problem
from .timetable import Timetable


@dataclass(frozen=True, kw_only=True)
class Result:
    """`plan`, `cost` and `timetable` are None where the status is infeasible or no_plan; `message` then says why."""

    problem: Problem
    status: Status
    plan: Plan | None = None
    cost: Cost | None = None
    """By the checker's reckoning."""
    timetable: Timetable | None = None
    lower_bound: float | None = None
    seconds: float = 0.0
    iterations: int | None = None
    history: tuple[tuple[float, float], ...] = ()
    """(seconds, best cost so far), whenever the cost fell."""
    operators: tuple[OperatorCount, ...] = ()
    interrupted: bool = False
    message: str = ""

    @property
    def gap(self) -> float | None:
        """(cost - lower bound) / cost, as a fraction."""
        if self.cost is None or self.lower_bound is None:
            return None
        return max(1 - self.lower_bound / self.cost.total, 0.0) if self.cost.total > 0 else 0.0
