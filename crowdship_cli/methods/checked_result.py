"""From a method's claim to a result, by way of the checker."""

from dataclasses import replace

from ..checker.result import Result
from ..checker.verdict import COST_TOLERANCE, check_plan
from ..problem.method_names import BUILT_IN, short_name
from ..problem.outcome import MethodError, Outcome
from ..problem.problem import Problem

_SOLVERS_GAP = 1e-4
"""At this gap, the usual solvers call a plan optimal."""


class PlanRejectedError(MethodError):
    """A method returned a plan that the checker refuses, or a lower bound that its own plan refutes."""


def checked(problem: Problem, outcome: Outcome, seconds: float, interrupted: bool) -> Result:
    method = short_name(problem.settings.method)
    verdict = check_plan(problem, outcome.plan) if outcome.plan else None
    if outcome.decisions and problem.departed:  # beyond keeping the past, the plan sends trips off and holds the others
        problem = replace(problem, settings=problem.settings.overlay({"leave": "latest"}))
        if outcome.plan and verdict and verdict.feasible:
            verdict = check_plan(replace(problem, departed=None), outcome.plan)
    if verdict and not verdict.feasible:
        faults = "; ".join(violation.message for violation in verdict.violations[:5])
        raise PlanRejectedError(f"the method {method} made a plan that fails its check: {faults}")
    bound, cost = outcome.lower_bound, verdict and verdict.cost
    if method not in BUILT_IN and bound is not None and cost and bound > cost.total + COST_TOLERANCE:
        raise PlanRejectedError(
            f"the method {method} gave a lower bound of {bound:.2f}, but its plan costs {cost.total:.2f}"
        )
    if method not in BUILT_IN and cost:
        outcome = _borne_out(outcome, cost.total)
    plan = outcome.plan
    if plan and verdict and verdict.timetable:
        plan = problem.departed.dated(plan) if problem.departed and not outcome.decisions else plan
        plan = replace(plan, unserved=verdict.timetable.unserved)
        if problem.names_types:
            plan = replace(
                plan, trucks=tuple(replace(t, type=problem.type_of(t).name) if t.goes_out else t for t in plan.trucks)
            )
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
        decisions=outcome.decisions,
    )


def _borne_out(outcome: Outcome, cost: float) -> Outcome:
    """An outside method's outcome, without the claims that its own plan and bound contradict."""
    outcome = replace(outcome, history=tuple(point for point in outcome.history if point[1] >= cost - COST_TOLERANCE))
    bound = outcome.lower_bound
    if outcome.status == "optimal" and bound is not None and cost - bound > _SOLVERS_GAP * cost + COST_TOLERANCE:
        doubt = f"The method called its plan optimal, but its lower bound is only {bound:.2f}."
        return replace(outcome, status="feasible", message=f"{outcome.message} {doubt}".strip())
    return outcome
