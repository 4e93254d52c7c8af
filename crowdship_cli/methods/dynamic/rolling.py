"""The method `rolling`: at each decision it plans the known orders, and lets each trip leave as late as it may."""

from dataclasses import replace

from ...problem.outcome import Monitor, Outcome
from ...problem.problem import Problem
from ..plan_stability import continued
from ..search import ialns
from .play import play

_ITERATIONS, _FOR_EACH_ORDER = 5_000, 1_000
"""A decision's budget, where the settings give none. Only the orders that have not left count."""


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    return play(problem, monitor, decide)


def decide(problem: Problem, monitor: Monitor) -> Outcome:
    settings = problem.settings
    if not (settings.iterations or settings.time_limit):
        waiting = problem.customers - len(problem.departed.customers if problem.departed else ())
        problem = replace(problem, settings=settings.overlay({"iterations": _ITERATIONS + _FOR_EACH_ORDER * waiting}))
    return continued(problem, ialns.solve(problem, monitor))
