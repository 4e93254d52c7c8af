"""The methods `ialns-paper` and `sa`: the paper's own parameters, on the same operators as `ialns`."""

import math

import numpy as np

from ...problem.outcome import Monitor, Outcome
from ...problem.problem import Problem
from .bridge.packed_day import PackedDay
from .bridge.scales import first_guess
from .bridge.search_state import SearchState
from .budget import Budget
from .incumbent import Incumbent
from .kernel import entry
from .operators import chosen_operators

_ENDLESS = 10**15


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    """The cooling schedule ends it, unless a limit on iterations or time comes first."""
    settings = problem.settings
    operators = chosen_operators(settings)
    budget = Budget(settings.iterations or _ENDLESS, settings.time_limit, monitor)
    best = Incumbent(budget)
    weights = dict.fromkeys(operators, settings.start_weight)
    search = SearchState(PackedDay(problem), np.random.SeedSequence(settings.seed), weights)
    search.set_penalties(first_guess(problem), hard=True)
    _configure(search, problem)
    search.fit_fleet()

    paper = search.state["paper"]
    fall = math.log(settings.end_temperature) - math.log(settings.start_temperature)
    loops = max(min(settings.outer_loops, fall / math.log(settings.cooling)), 1)
    effort = min(settings.removals, problem.customers) * problem.customers / 1000  # every repair tries every trip
    for share, iterations in budget.slices(0.0, 1.0, effort):
        search.run(entry.ITERATE_AS_PAPER, iterations)
        best.watch(search, max(share, paper["outer"] / loops))
        if paper["finished"]:
            break
    best.collect(search)
    return best.outcome(operators)


def _configure(search: SearchState, problem: Problem) -> None:
    settings, state = problem.settings, search.state
    state["temperature"] = settings.start_temperature
    paper = state["paper"]
    for name in ("removals", "inner_loops", "outer_loops", "cooling", "end_temperature"):
        paper[name] = getattr(settings, name)
    paper["adaptive"] = settings.method == "ialns-paper"
    paper["reset_on_accept"] = settings.inner_reset == "accepted"
    paper["scores"] = settings.best_score, settings.accepted_score, settings.rejected_score
