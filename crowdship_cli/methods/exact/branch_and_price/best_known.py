"""The best plan and the best bound that are known so far, and the status that they support."""

import math
import time
from dataclasses import dataclass, field

import numpy as np

from ....problem.outcome import Outcome
from ....problem.plan import Plan
from ....problem.problem import Problem

MARGIN = 1e-9
"""The share of the costs at stake that is taken off a bound, to allow for rounding and a solver's tolerances."""
_PROOF = 1e-7
"""The widest relative gap that counts as closed."""


@dataclass(frozen=True)
class Incumbent:
    """A plan that has passed the checker, with its cost."""

    plan: Plan
    cost: float
    caveat: str = ""
    """What a user should know if this plan is the result."""


@dataclass(frozen=True)
class Bound:
    """A lower bound: no plan costs less. It is infinite if there is no plan."""

    cost: float


@dataclass(frozen=True)
class Failure:
    """A report of why the solver ended early."""

    message: str


Update = Incumbent | Bound | Failure


def absolute_gap(problem: Problem) -> float:
    """The most money that a proof may overlook: a tenth of a cent, or else a sliver of the smallest price."""
    settings, truck, distance = problem.settings, problem.truck_type, problem.distance[problem.distance > 0]
    way = float(np.median(distance)) if len(distance) else 0.0
    prices = [truck.fixed_cost, truck.distance_cost * way, truck.hourly_cost, *problem.unserved_cost]
    if settings.crowd:
        prices += [settings.delta, settings.courier_distance_cost * way, settings.backup_cost or 0.0]
    return max(1e-3, 1e-4 * min(filter(None, prices)))


@dataclass
class BestKnown:
    absolute_gap: float = math.inf
    best: Incumbent | None = None
    bounds: list[float] = field(default_factory=lambda: [0.0])
    history: list[tuple[float, float]] = field(default_factory=list)
    message: str = ""
    started: float = field(default_factory=time.monotonic)

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def bound(self) -> float:
        """The best bound that no checked plan contradicts."""
        return min(next(bound for bound in reversed(self.bounds) if bound <= self.cost * (1 + MARGIN)), self.cost)

    @property
    def goal(self) -> float:
        """The bound at which the gap counts as closed, and at which a branch is pruned."""
        return (
            self.cost - min(_PROOF * self.cost, max(self.absolute_gap, 8 * MARGIN * self.cost))
            if self.best
            else math.inf
        )

    @property
    def gap_closed(self) -> bool:
        return self.bound >= self.goal

    def record(self, update: Update) -> bool:
        """Take in a plan, a bound or a failure, and say whether it adds anything to what is known."""
        match update:
            case Incumbent() if update.cost < self.cost * (1 - 1e-12):
                self.best = update
                self.history.append((time.monotonic() - self.started, update.cost))
            case Bound() if update.cost > self.bounds[-1]:
                self.bounds.append(update.cost)
            case Failure():
                self.message = update.message
            case _:
                return False
        return True

    def outcome(self, interrupted: bool = False, rules: str = "the rules") -> Outcome:
        if self.best is None and self.gap_closed:
            return Outcome(status="infeasible", message=f"The solver proved that no plan keeps all {rules}.")
        if self.best is None:
            cause = "before the interruption" if interrupted else "in time; one may still exist"
            message = self.message or f"No plan was found {cause}."
            return Outcome(status="no_plan", lower_bound=self.bound, message=message)
        message, proven = self.message, self.gap_closed and self.cost - self.bound <= self.absolute_gap
        if self.bounds[-1] > self.cost * (1 + MARGIN):
            message = "The solver's last bound is set aside: this plan, which passes its check, costs less."
            proven = False
        elif self.gap_closed and not proven:
            message = "The costs differ too much in size for a proof: rounding could hide a slightly cheaper plan."
        return Outcome(
            status="optimal" if proven else "feasible",
            plan=self.best.plan,
            cost=self.cost,
            lower_bound=self.cost if proven else self.bound,
            history=tuple(self.history),
            message=f"{message} {self.best.caveat}".strip(),
        )
