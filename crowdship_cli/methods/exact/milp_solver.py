"""Solves the MILP, or a restriction of it, and lets no solution count that the checker has not accepted."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from ...checker.timetable import Timetable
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
            if row := matrix.broken_user_row(result.values):
                self.tell(Failure(f"The solver keeps {row} only within its tolerances; give it smaller coefficients."))
                return False
            chosen, accepted = matrix.choices_in(result.values), self._offer(matrix, result.values)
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
            self._offer(matrix, values)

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

    def try_start(self, matrix: Matrix, plan: Plan) -> None:
        """Make a plan the best one, if the model has a solution with just its choices."""
        if (fixed := matrix.only(plan)) and (seconds := self.deadline - time.monotonic()) > 0:
            values = self.run(fixed, seconds, lambda _: None).values
            if values is not None:
                self._offer(fixed, values)

    def _offer(self, matrix: Matrix, values: Floats) -> bool:
        """Pass a solution on if it keeps the user's constraints, and the checker accepts it."""
        plan = plan_of(matrix.choices_in(values))
        verdict = check_plan(self.problem, plan)
        if not verdict.feasible or not verdict.cost or not verdict.timetable or matrix.broken_user_row(values):
            return False
        caveat = self._caveat(matrix, values, verdict.timetable) if self.problem.settings.constraints else ""
        self.tell(Incumbent(plan, verdict.cost.total, caveat))
        return True

    def _caveat(self, matrix: Matrix, values: Floats, timetable: Timetable) -> str:
        """A plan holds no times, and its timetable has no wait that only a user's constraint asks for."""
        stops = [stop for trips in timetable.trucks for trip in trips for stop in trip.stops]
        moments: dict[Key, float] = {("handover", (job.customer,)): job.handover for job in timetable.jobs}
        moments |= {
            (name, (stop.customer,)): getattr(stop, name) for stop in stops for name in ("arrival", "departure")
        }
        times = {key: moment - self.problem.opens for key, moment in moments.items() if key in matrix.columns}
        row = matrix.broken_user_row(values, times)
        return f"The plan keeps {row} only at other times than its timetable shows, such as by waiting." if row else ""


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
