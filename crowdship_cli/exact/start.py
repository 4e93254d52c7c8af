"""The short search that gives the MILP its first plan: its budget, its progress, and its part in the outcome."""

from dataclasses import replace

from ..problem.outcome import Monitor, Outcome
from ..problem.problem import Problem

SHARE, MOST_SECONDS = 0.08, 10.0
_TINY = 15
"""Up to this many customers, a few iterations find the optimum, and the search need not use up its time."""


def search_problem(problem: Problem) -> Problem:
    """The same problem, with the settings of the search. A number of iterations that the user gave still holds."""
    settings = problem.settings
    seconds = min(SHARE * settings.time_limit, MOST_SECONDS) if settings.time_limit else None
    iterations = settings.iterations or (2_000 * problem.customers if problem.customers <= _TINY else None)
    changes = {"method": "ialns", "time_limit": seconds, "iterations": iterations}
    return replace(problem, settings=settings.overlay(changes))


class Stretch(Monitor):
    """Shows one step's progress as a stretch of the whole."""

    def __init__(self, whole: Monitor, begins: float, ends: float) -> None:
        self.whole, self.begins, self.ends, self.stop = whole, begins, ends, whole.stop

    def notice(self, text: str) -> None:
        self.whole.notice(text)

    def progress(self, share: float, best_cost: float | None, lower_bound: float | None = None) -> None:
        self.whole.progress(self.begins + share * (self.ends - self.begins), best_cost, lower_bound)


def joined(search: Outcome, exact: Outcome, search_seconds: float) -> Outcome:
    """The exact outcome, with a history that begins at the search's start."""
    later = exact.history[1:] if search.plan else exact.history
    return replace(exact, history=(*search.history, *((search_seconds + at, cost) for at, cost in later)))
