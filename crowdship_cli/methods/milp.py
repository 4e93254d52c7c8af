"""The method `milp`: a short search for a starting plan, and then the exact solve."""

import time
from dataclasses import replace

from ..checker.verdict import check_plan
from ..problem.outcome import Monitor, Outcome, Stretch
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.settings import Settings
from .checked_result import checked
from .exact import supervisor
from .exact.model.network import BRANCH_AND_PRICE_FROM
from .registry import METHODS

_SEARCH_SHARE, _SECONDS_PER_CUSTOMER = 0.2, 0.25
_TINY = 15
"""Up to this many customers, a few iterations find the optimum, and the search need not use up its time."""


def warm_up(settings: Settings, monitor: Monitor) -> None:
    """Compile the search and the labelling, where they will be used and have not been compiled yet."""
    if settings.warm_start:
        METHODS["ialns"].warm_up(settings, monitor)
    if settings.customers is None or settings.customers >= BRANCH_AND_PRICE_FROM:
        from .exact.branch_and_price.machine_code import LABELLING

        LABELLING.fill_cache(monitor.notice)


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    supervisor.admit(problem)
    limit, started = problem.settings.time_limit, time.perf_counter()
    if not problem.settings.warm_start:
        return supervisor.solve(problem, given_start(problem), limit, monitor)
    short = search_problem(problem)
    first = METHODS["ialns"].solve(short, Stretch(monitor, 0, _SEARCH_SHARE))
    spent = time.perf_counter() - started
    plan = checked(short, first, spent, interrupted=False).plan
    outcome = supervisor.solve(problem, plan, limit - spent if limit else None, Stretch(monitor, _SEARCH_SHARE, 1))
    return joined(first, outcome, spent)


def search_problem(problem: Problem) -> Problem:
    """The same problem, with the settings of the search. A number of iterations that the user gave still holds."""
    settings, limit = problem.settings, problem.settings.time_limit
    seconds = min(_SEARCH_SHARE * limit, _SECONDS_PER_CUSTOMER * problem.customers) if limit else None
    iterations = settings.iterations or (2_000 * problem.customers if problem.customers <= _TINY else None)
    changes = {"method": "ialns", "time_limit": seconds, "iterations": iterations}
    return replace(problem, settings=settings.overlay(changes))


def given_start(problem: Problem) -> Plan | None:
    """The plan that the user gave to start from, if it passes the check as it is."""
    return problem.start if problem.start and check_plan(problem, problem.start).feasible else None


def joined(search: Outcome, exact: Outcome, search_seconds: float) -> Outcome:
    """The exact outcome, with a history that begins at the search's start."""
    later = exact.history[1:] if search.plan else exact.history
    return replace(exact, history=(*search.history, *((search_seconds + at, cost) for at, cost in later)))
