"""Plans a day under way, by a search of the rest of it."""

from collections.abc import Callable
from dataclasses import replace

from ...checker.verdict import check_plan
from ...problem.outcome import Monitor, Outcome, Stretch
from ...problem.problem import Problem
from .bridge.reduction import Reduction
from .delays import allowances_needed
from .warm_start import what_still_fits


class _WholeDay(Stretch):
    """Adds what is settled to the costs that it hears."""

    def __init__(self, whole: Monitor, settled: float) -> None:
        super().__init__(whole, 0.0, 1.0)
        self.settled = settled

    def progress(self, share: float, best_cost: float | None, lower_bound: float | None = None) -> None:
        super().progress(share, None if best_cost is None else best_cost + self.settled)


def planned_again(problem: Problem, monitor: Monitor, search: Callable[[Problem, Monitor], Outcome]) -> Outcome:
    assert problem.departed and problem.start
    allowances, start = allowances_needed(problem, problem.departed.carried_on(problem.start), monitor)
    reduction = Reduction(problem, allowances)
    if not reduction.orders:
        verdict = check_plan(problem, plan := reduction.whole_plan())
        if verdict.feasible:
            return Outcome(plan=plan, iterations=0)
        return Outcome(status="no_plan", message=f"What has left breaks a rule: {verdict.violations[0].message}.")
    rest, settled = reduction.rest_of_day(what_still_fits(problem, start)), reduction.settled_cost()
    outcome = search(rest, _WholeDay(monitor, settled))
    return replace(
        outcome,
        plan=outcome.plan and reduction.whole_plan(rest, outcome.plan),
        cost=None if outcome.cost is None else outcome.cost + settled,
        history=tuple((seconds, cost + settled) for seconds, cost in outcome.history),
    )
