"""The stages of an exact solve: branch and price, and then the compact MILP for whatever is still open."""

import math
import time
from collections.abc import Callable
from functools import cached_property

from ...problem.problem import Problem
from .branch_and_price.best_known import BestKnown, Bound, Incumbent, Update, absolute_gap
from .milp_solver import MilpSolver
from .model.matrix import Matrix, compile_model
from .model.network import BRANCH_AND_PRICE_FROM, Flags
from .model.preprocessing import build_network

_BOUND_SHARE = 0.8
"""The most of the time that goes to column generation, where the solver is to have the whole model afterwards."""
_SMALL = 12
"""Up to so many customers, the MILP is better at shifts and at a day under way, which pricing mostly relaxes."""
_SMALL_SECONDS = 5.0
"""Branching on so few customers is over by then, unless many plans tie. The solver copes better with that."""


class Stages:
    """Solves in this process, and tells `report` of whatever is better than before. `deadline` is a monotonic time.

    `constrained` is the model with a user's constraints, if there are any. The start counts only if it keeps them.
    """

    def __init__(
        self,
        problem: Problem,
        start: Incumbent | None,
        deadline: float,
        report: Callable[[Update], None],
        constrained: Matrix | None = None,
    ) -> None:
        self.start, self.constrained = start, constrained
        self.problem, self.deadline, self.report = problem, deadline, report
        self.network = build_network(problem)
        self.known = BestKnown(absolute_gap(problem), None if constrained else start)
        self.solver = MilpSolver(problem, self.known, self._tell, deadline)

    def run(self) -> None:
        if self.problem.settings.solver == "gurobi":
            self.solver.run(self._matrix, 0.0, lambda _: None)  # a refusal should come now, and not after the bound
        if self.constrained and self.start:
            self.solver.try_start(self.constrained, self.start.plan)
        fleets, elsewhere = self._branch_and_price() if _suits_branch_and_price(self.problem) else (None, math.inf)
        if self.known.gap_closed or time.monotonic() >= self.deadline:
            return
        matrix = self._matrix.with_row([("trucks", ())], *fleets) if fleets else self._matrix
        self.solver.close(matrix, lambda bound: self._tell(Bound(min(bound, elsewhere))))

    @cached_property
    def _matrix(self) -> Matrix:
        return self.constrained or compile_model(self.network)

    def _branch_and_price(self) -> tuple[tuple[int, int], float]:
        """Raise the bound. Returns the range of trucks that is left to search, and the bound of all other plans.

        Without a plan to beat, or with Gurobi, it branches only on the number of trucks.
        """
        from .branch_and_price.tree import Tree

        branches = self.known.best is not None and self.problem.settings.solver == "highs"
        now = time.monotonic()
        ends = self.deadline if branches else now + _BOUND_SHARE * (self.deadline - now)
        if self.problem.customers <= _SMALL:
            ends = min(ends, now + _SMALL_SECONDS)
        tree = Tree(self.network, self.known)
        for bound in tree.rounds(self._solve_on_roads if branches else None):
            self._tell(Bound(min(bound, self.known.cost)))
            if self.known.gap_closed or time.monotonic() > ends:
                break
        return tree.fleets, tree.closed

    def _solve_on_roads(self, roads: Flags) -> float | None:
        bounds = [0.0]
        return max(bounds) if self.solver.close(self._matrix.on_roads(roads), bounds.append) else None

    def _tell(self, update: Update) -> None:
        if self.known.record(update):
            self.report(update)


def _suits_branch_and_price(problem: Problem) -> bool:
    if problem.settings.method == "milp-paper" or problem.customers < BRANCH_AND_PRICE_FROM:
        return False
    return problem.customers > _SMALL or not (problem.departed or problem.has_shifts)
