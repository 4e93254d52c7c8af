"""What is known so far about a problem, and the status that it honestly supports."""

import math
import time
from dataclasses import dataclass, field

from ...problem.outcome import Outcome
from ...problem.plan import Plan

PROOF = 1e-7
"""The relative gap that counts as closed."""
_NOISE = 1e-5
"""The share of a plan's cost by which a bound may pass it through a solver's tolerances alone."""


@dataclass(frozen=True)
class Found:
    """A plan that has passed the checker."""

    plan: Plan
    cost: float


@dataclass(frozen=True)
class Bound:
    """No plan costs less. It is infinite if there is no plan."""

    cost: float


@dataclass(frozen=True)
class Trouble:
    """Why the solver ended early."""

    message: str


News = Found | Bound | Trouble


@dataclass
class Findings:
    best: Found | None = None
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
        return min(next(bound for bound in reversed(self.bounds) if bound <= self.cost * (1 + _NOISE)), self.cost)

    @property
    def settled(self) -> bool:
        return self.bound >= self.cost * (1 - PROOF)

    def hear(self, news: News) -> bool:
        """Take note, and say whether it adds anything."""
        match news:
            case Found() if news.cost < self.cost * (1 - 1e-12):
                self.best = news
                self.history.append((time.monotonic() - self.started, news.cost))
            case Bound() if news.cost > self.bounds[-1]:
                self.bounds.append(news.cost)
            case Trouble():
                self.message = news.message
            case _:
                return False
        return True

    def outcome(self, interrupted: bool = False) -> Outcome:
        if self.best is None and self.settled:
            return Outcome(status="infeasible", message="The solver proved that no plan keeps all the rules.")
        if self.best is None:
            cause = "before the interruption" if interrupted else "in time; one may still exist"
            message = self.message or f"No plan was found {cause}."
            return Outcome(status="no_plan", lower_bound=self.bound, message=message)
        if self.bounds[-1] > self.cost * (1 + _NOISE):
            message = "The solver's last bound is set aside: this plan, which passes its check, costs less."
            proven = False
        else:
            message, proven = self.message, self.settled
        return Outcome(
            status="optimal" if proven else "feasible",
            plan=self.best.plan,
            cost=self.cost,
            lower_bound=self.cost if proven else self.bound,
            history=tuple(self.history),
            message=message,
        )
