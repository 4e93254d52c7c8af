"""The exact methods: `milp`, which starts from a plan of the search, and `milp-paper`, the compact model alone."""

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


def warm_up_paper(settings: Settings, monitor: Monitor) -> None:
    """The compact model needs nothing compiled."""


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    """Either method. The stages leave out branch and price for `milp-paper`."""
    supervisor.admit(problem)
    settings, started, constrained = problem.settings, time.perf_counter(), None
    if settings.constraints:
        from .exact.user_constraints import constrained_matrix

        if not (constrained := constrained_matrix(problem, monitor)):
            return Outcome(status="infeasible", message="One of your constraints has no variable left, and fails.")
    first, plan = Outcome(), given_start(problem)
    if settings.warm_start and settings.method == "milp":
        short = search_problem(problem)
        first = METHODS["ialns"].solve(short, Stretch(monitor, 0, _SEARCH_SHARE))
        plan = checked(short, first, 0.0, interrupted=False).plan
        monitor = Stretch(monitor, _SEARCH_SHARE, 1)
    spent = time.perf_counter() - started
    outcome = supervisor.solve(problem, plan, settings.time_limit and settings.time_limit - spent, monitor, constrained)
    return joined(Outcome() if constrained else first, outcome, spent)  # the search's plans may break the constraints


def search_problem(problem: Problem) -> Problem:
    """The same problem, with the settings of the search. A number of iterations that the user gave still holds."""
    settings, limit = problem.settings, problem.settings.time_limit
    seconds = min(_SEARCH_SHARE * limit, _SECONDS_PER_CUSTOMER * problem.customers) if limit else None
    iterations = settings.iterations or (2_000 * problem.customers if problem.customers <= _TINY else None)
    changes = {"method": "ialns", "constraints": None, "time_limit": seconds, "iterations": iterations}
    return replace(problem, settings=settings.overlay(changes))


def given_start(problem: Problem) -> Plan | None:
    """The plan that the user gave to start from, if it passes the check as it is."""
    return problem.start if problem.start and check_plan(problem, problem.start).feasible else None


def joined(search: Outcome, exact: Outcome, search_seconds: float) -> Outcome:
    """The exact outcome, with a history that begins at the search's start."""
    later = exact.history[1:] if search.plan else exact.history
    return replace(exact, history=(*search.history, *((search_seconds + at, cost) for at, cost in later)))
