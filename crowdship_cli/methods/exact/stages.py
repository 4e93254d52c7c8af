"""The work of an exact solve, from a problem to a stream of plans and bounds."""

import math
import time
from collections.abc import Callable
from functools import cached_property

from ...problem.problem import Problem
from .findings import Bound, Findings, Found, News, grain
from .model.building import build_network
from .model.matrix import Matrix, compile_model
from .model.network import BOUND_FROM_CUSTOMERS, Flags
from .solving import Solving

_BOUND_SHARE = 0.8
"""The most of the time that goes to column generation, where the solver is to have the whole model afterwards."""
_SMALL = 12
"""Up to so many customers, the solver is better at shifts and at a day under way, which the trips know little of."""
_SMALL_SECONDS = 5.0
"""Branching on so few customers is over by then, unless many plans tie. The solver copes better with that."""


class Stages:
    """Solves in this process, and tells `report` of whatever is better than before. `deadline` is a monotonic time."""

    def __init__(self, problem: Problem, start: Found | None, deadline: float, report: Callable[[News], None]) -> None:
        self.problem, self.deadline, self.report = problem, deadline, report
        self.network = build_network(problem)
        self.findings = Findings(grain(problem), start)
        self.solving = Solving(problem, self.findings, self._tell, deadline)

    def run(self) -> None:
        if self.problem.settings.solver == "gurobi":
            self.solving.run(self._matrix, 0.0, lambda _: None)  # a refusal should come now, and not after the bound
        fleets, elsewhere = self._bound_by_trips() if _suits_trips(self.problem) else (None, math.inf)
        if self.findings.settled or time.monotonic() >= self.deadline:
            return
        matrix = self._matrix.with_row([("trucks", ())], *fleets) if fleets else self._matrix
        self.solving.close(matrix, lambda bound: self._tell(Bound(min(bound, elsewhere))))

    @cached_property
    def _matrix(self) -> Matrix:
        return compile_model(self.network)

    def _bound_by_trips(self) -> tuple[tuple[int, int], float]:
        """Raise the bound by column generation. Returns the fleets that are left to search, and the others' bound.

        Given a plan to beat, and HiGHS, it goes on to branch, and the solver gets only the plans on a few roads.
        """
        from .bound.tree import Tree

        branches = self.findings.best is not None and self.problem.settings.solver == "highs"
        now = time.monotonic()
        ends = self.deadline if branches else now + _BOUND_SHARE * (self.deadline - now)
        if self.problem.customers <= _SMALL:
            ends = min(ends, now + _SMALL_SECONDS)
        tree = Tree(self.network, self.findings)
        for bound in tree.rounds(self._settle if branches else None):
            self._tell(Bound(min(bound, self.findings.cost)))
            if self.findings.settled or time.monotonic() > ends:
                break
        return tree.fleets, tree.closed

    def _settle(self, roads: Flags) -> float | None:
        bounds = [0.0]
        return max(bounds) if self.solving.close(self._matrix.on_roads(roads), bounds.append) else None

    def _tell(self, news: News) -> None:
        if self.findings.hear(news):
            self.report(news)


def _suits_trips(problem: Problem) -> bool:
    return problem.customers >= BOUND_FROM_CUSTOMERS and (
        problem.customers > _SMALL or not (problem.departed or problem.has_shifts)
    )
