"""Solves the MILP, or a restriction of it, and lets no solution count that the checker has not accepted."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from ...checker.verdict import check_plan
from ...problem.instance import Floats
from ...problem.plan import Plan
from ...problem.problem import Problem
from .branch_and_price.best_known import MARGIN, BestKnown, Failure, Incumbent, Update
from .model.matrix import Key, Matrix, choices, plan_of
from .model.solvers import SOLVERS, Run, SolverResult


@dataclass(frozen=True)
class MilpSolver:
    """Runs HiGHS or Gurobi until the monotonic time `deadline`. `tell` gets each plan, and updates `known`."""

    problem: Problem
    known: BestKnown
    tell: Callable[[Update], None]
    deadline: float

    def close(self, matrix: Matrix, on_bound: Callable[[float], None]) -> bool:
        """Close the gap: solve until no solution can beat the best plan. False if time runs out, or the solver fails.

        A solver's tolerances are wider than the checker's. An optimum that relies on them is removed by a no-good cut.
        """
        bound = 0.0

        def on_new_bound(value: float) -> None:
            nonlocal bound
            bound = max(bound, value)
            on_bound(value)

        while bound < self.known.goal and not self.known.gap_closed:
            if (seconds := self.deadline - time.monotonic()) <= 0:
                return False
            ceiling = self._ceiling(matrix)
            result = self.run(matrix, seconds, on_new_bound)
            if result.kind == "infeasible":
                on_new_bound(self.known.cost)
                break
            if result.kind == "failed":
                self.tell(Failure(f"The solver gave up ({result.detail})."))
            if result.values is None:
                return False
            chosen = matrix.choices_in(result.values)
            accepted = self._offer(chosen)
            if result.kind != "optimal":
                return False
            if not accepted or ceiling / 2 <= self._ceiling(matrix) <= ceiling:  # or else the unit was at fault
                spent = chosen if accepted else _faulty_part(self.problem, chosen)
                matrix = matrix.with_row(spent, -math.inf, len(spent) - 1)
        return True

    def run(self, matrix: Matrix, seconds: float, on_bound: Callable[[float], None]) -> SolverResult:
        """One run of the solver. Its bounds leave out the plans that are cut off, so none is above the best plan."""
        settings, best, ceiling = self.problem.settings, self.known.best, self._ceiling(matrix)
        matrix = matrix.priced_up_to(ceiling)

        def on_solution(values: Floats) -> None:
            self._offer(matrix.choices_in(values))

        def on_solver_bound(bound: float) -> None:
            if math.isfinite(bound := bound * matrix.cost_unit):
                on_bound(min(bound - MARGIN * max(bound, ceiling), self.known.cost))

        start = matrix.values_of(best.plan) if best else None
        run = Run(
            matrix=matrix,
            start=start,
            cutoff=1.00001 * best.cost / matrix.cost_unit if best and start is None else math.inf,
            seconds=seconds,
            threads=settings.threads,
            seed=settings.seed % 2_000_000_000,
            on_solution=on_solution,
            on_bound=on_solver_bound,
        )
        return SOLVERS[settings.solver](run)

    def _ceiling(self, matrix: Matrix) -> float:
        return 2 * self.known.cost if self.known.best else float(matrix.cost.max())

    def _offer(self, chosen: list[Key]) -> bool:
        """Pass a solution on if the checker accepts it."""
        plan = plan_of(chosen)
        verdict = check_plan(self.problem, plan)
        if verdict.feasible and verdict.cost:
            self.tell(Incumbent(plan, verdict.cost.total))
        return verdict.feasible


def _faulty_part(problem: Problem, chosen: list[Key]) -> list[Key]:
    """The few choices of a refused solution that break a rule by themselves, so that a cut on them removes more."""

    def is_faulty(plan: Plan) -> bool:
        return any(fault.rule not in ("unserved", "pickup", "kept") for fault in check_plan(problem, plan).violations)

    plan = plan_of(chosen)
    if not is_faulty(plan):
        return chosen
    for part in (*plan.couriers, *plan.trucks):
        trucks = tuple(truck for truck in plan.trucks if truck != part)
        smaller = replace(plan, trucks=trucks, couriers=tuple(courier for courier in plan.couriers if courier != part))
        plan = smaller if is_faulty(smaller) else plan
    return list(choices(plan))
