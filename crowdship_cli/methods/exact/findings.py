"""What is known so far about a problem, and the status that it honestly supports."""

import math
import time
from dataclasses import dataclass, field

import numpy as np

from ...problem.outcome import Outcome
from ...problem.plan import Plan
from ...problem.problem import Problem

MARGIN = 1e-9
"""The share of the costs at stake that is taken off a bound, to allow for rounding and a solver's tolerances."""
_PROOF = 1e-7
"""The widest relative gap that counts as closed."""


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


def grain(problem: Problem) -> float:
    """The most money that a proof may overlook: a tenth of a cent, or else a sliver of the smallest price."""
    settings, distance = problem.settings, problem.distance[problem.distance > 0]
    way = float(np.median(distance)) if len(distance) else 0.0
    prices = [settings.fixed_cost, settings.distance_cost * way, settings.hourly_cost, *problem.unserved_cost]
    if settings.crowd:
        prices += [settings.delta, settings.courier_distance_cost * way, settings.backup_cost or 0.0]
    return max(1e-3, 1e-4 * min(filter(None, prices)))


@dataclass
class Findings:
    grain: float = math.inf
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
        return min(next(bound for bound in reversed(self.bounds) if bound <= self.cost * (1 + MARGIN)), self.cost)

    @property
    def proven(self) -> bool:
        return self.settled and self.cost - self.bound <= self.grain

    @property
    def goal(self) -> float:
        """A bound this high is a proof, or as near to one as the numbers can come."""
        return self.cost - min(_PROOF * self.cost, max(self.grain, 8 * MARGIN * self.cost)) if self.best else math.inf

    @property
    def settled(self) -> bool:
        return self.bound >= self.goal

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
        if self.bounds[-1] > self.cost * (1 + MARGIN):
            message = "The solver's last bound is set aside: this plan, which passes its check, costs less."
            proven = False
        elif self.settled and not self.proven:
            message = "The costs differ too much in size for a proof: rounding could hide a slightly cheaper plan."
            proven = False
        else:
            message, proven = self.message, self.proven
        return Outcome(
            status="optimal" if proven else "feasible",
            plan=self.best.plan,
            cost=self.cost,
            lower_bound=self.cost if proven else self.bound,
            history=tuple(self.history),
            message=message,
        )
