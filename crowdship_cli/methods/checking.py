"""From a method's claim to a result, by way of the checker."""

from dataclasses import replace

from ..checker.result import Result
from ..checker.verdict import check_plan
from ..problem.outcome import Outcome
from ..problem.problem import Problem


class PlanRejectedError(RuntimeError):
    """A method returned a plan that the checker refuses. That is a fault of the program, never of the input."""


def checked(problem: Problem, outcome: Outcome, seconds: float, interrupted: bool) -> Result:
    verdict = check_plan(problem, outcome.plan) if outcome.plan else None
    if verdict and not verdict.feasible:
        faults = "; ".join(violation.message for violation in verdict.violations[:5])
        raise PlanRejectedError(f"the method {problem.settings.method} made a plan that fails its check: {faults}")
    plan = outcome.plan
    if plan and verdict and verdict.timetable:
        plan = replace(problem.kept.dated(plan) if problem.kept else plan, unserved=verdict.timetable.unserved)
    return Result(
        problem=problem,
        status=outcome.status,
        plan=plan,
        cost=verdict.cost if verdict else None,
        timetable=verdict.timetable if verdict else None,
        lower_bound=outcome.lower_bound,
        seconds=seconds,
        iterations=outcome.iterations,
        history=outcome.history,
        operators=outcome.operators,
        interrupted=interrupted,
        message=outcome.message,
    )
