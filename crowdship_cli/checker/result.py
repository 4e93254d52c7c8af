"""The checked result of solving, the same for every method."""

from dataclasses import dataclass
from functools import cached_property

from ..problem.outcome import OperatorCount, Status
from ..problem.plan import Cost, Plan
from ..problem.problem import Problem
from .changes import Changes, changes
from .remarks import LeftOut, advice, at_decisions, left_out
from .timetable import Timetable
from .trouble import Late, late_orders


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
    decisions: tuple[float, ...] = ()
    """The seconds that each decision took, if the method played the day without seeing ahead."""
    lost_seconds: float = 0.0
    """How much of its time limit the method lost while the process was suspended, if that is enough to matter."""

    def __repr__(self) -> str:
        parts = [f"{self.problem.instance.name} by {self.problem.settings.method}: {self.status}"]
        if self.plan and self.cost:
            parts += [f"cost {self.cost.total:.2f}", f"trucks {self.plan.fleet}", f"couriers {len(self.plan.couriers)}"]
            parts += [f"unserved {len(self.plan.unserved)}"] if self.plan.unserved else []
        return f"<Result of {', '.join([*parts, *(['interrupted'] if self.interrupted else [])])}>"

    @cached_property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The orders that the plan does not serve, each with its price and the reason."""
        problem = at_decisions(self.problem) if self.decisions else self.problem
        return left_out(problem, self.timetable, self.plan.now) if self.plan and self.timetable else ()

    @property
    def late(self) -> tuple[Late, ...]:
        """The orders that a truck's delay makes late."""
        return late_orders(self.problem, self.timetable) if self.timetable else ()

    @cached_property
    def changes(self) -> Changes | None:
        """How the plan differs from the one that it started from, if there was one."""
        start, times = self.problem.start, self.timetable
        return changes(self.problem, start, self.plan, times) if start and self.plan and times else None

    @property
    def advice(self) -> list[str]:
        """Notes on what the settings allow, but the plan's reader may not expect."""
        return advice(self.problem, self.timetable) if self.timetable else []

    @property
    def gap(self) -> float | None:
        """(cost - lower bound) / cost, as a fraction."""
        if self.cost is None or self.lower_bound is None:
            return None
        return max(1 - self.lower_bound / self.cost.total, 0.0) if self.cost.total > 0 else 0.0
