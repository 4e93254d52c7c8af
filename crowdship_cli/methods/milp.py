"""The method `milp`: a short search for a first plan, and then the exact solve."""

import time

from ..problem.outcome import Monitor, Outcome, Stretch
from ..problem.problem import Problem
from ..problem.settings import Settings
from . import exact
from .checking import checked
from .exact import start
from .registry import METHODS


def warm_up(settings: Settings, monitor: Monitor) -> None:
    if settings.warm_start:
        METHODS["ialns"].warm_up(settings, monitor)
    exact.warm_up(settings, monitor)


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    exact.admit(problem)
    limit, started = problem.settings.time_limit, time.perf_counter()
    if not problem.settings.warm_start:
        return exact.solve(problem, start.given(problem), limit, monitor)
    short = start.search_problem(problem)
    first = METHODS["ialns"].solve(short, Stretch(monitor, 0, start.SHARE))
    spent = time.perf_counter() - started
    plan = checked(short, first, spent, interrupted=False).plan
    outcome = exact.solve(problem, plan, limit - spent if limit else None, Stretch(monitor, start.SHARE, 1))
    return start.joined(first, outcome, spent)
