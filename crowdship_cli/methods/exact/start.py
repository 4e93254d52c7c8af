"""The short search that gives the MILP its first plan: its budget, and its part in the outcome."""

from dataclasses import replace

from ...checker.verdict import check_plan
from ...problem.outcome import Outcome
from ...problem.plan import Plan
from ...problem.problem import Problem

SHARE, SECONDS_PER_CUSTOMER = 0.2, 0.25
_TINY = 15
"""Up to this many customers, a few iterations find the optimum, and the search need not use up its time."""


def search_problem(problem: Problem) -> Problem:
    """The same problem, with the settings of the search. A number of iterations that the user gave still holds."""
    settings = problem.settings
    seconds = (
        min(SHARE * settings.time_limit, SECONDS_PER_CUSTOMER * problem.customers) if settings.time_limit else None
    )
    iterations = settings.iterations or (2_000 * problem.customers if problem.customers <= _TINY else None)
    changes = {"method": "ialns", "time_limit": seconds, "iterations": iterations}
    return replace(problem, settings=settings.overlay(changes))


def given(problem: Problem) -> Plan | None:
    """The plan that the user gave to start from, if it passes the check as it is."""
    return problem.start if problem.start and check_plan(problem, problem.start).feasible else None


def joined(search: Outcome, exact: Outcome, search_seconds: float) -> Outcome:
    """The exact outcome, with a history that begins at the search's start."""
    later = exact.history[1:] if search.plan else exact.history
    return replace(exact, history=(*search.history, *((search_seconds + at, cost) for at, cost in later)))
