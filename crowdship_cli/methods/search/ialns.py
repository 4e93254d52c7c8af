"""The method `ialns`: build a plan, then recombine the trips of many short searches, or cool a team of long ones."""

import math
import time
from dataclasses import replace

from ...problem.errors import InputError
from ...problem.outcome import Monitor, Outcome
from ...problem.problem import Problem
from .annealing import COLD, HOT, Annealer
from .bridge.packed_day import PackedDay
from .bridge.rest_of_day import RestOfDay
from .bridge.scales import first_guess, refined
from .bridge.search_state import SearchState
from .budget import Budget
from .feasibility import made_feasible
from .fleet_mix import MixRace
from .fleet_size import LargeFleetRace, Race, is_worth_racing, sizes_around
from .kernel import entry
from .kernel.destroy.priors import PRIORS
from .operators import useful_operators
from .recombination import HOT_RUN_HEATS, Recombination
from .remove_waiting import without_waiting
from .replanning import planned_again
from .warm_start import what_still_fits

_WARM_UP, _POLISH = 0.01, 0.01
"""Shares of the budget."""
_FULL_HEAT = 3_000
"""With fewer iterations than this for each customer, a team starts cooler."""
_SCOUTING_ITERATIONS, _SCOUTING_SHARES = 30, (0.01, 0.06)
"""A first look at a fleet size takes so many iterations for each customer. Past the upper share, there is no race."""
_STAGES, _LARGEST_TEAM, _COLDEST = 6, 24, 0.055
_COMBINING_CUSTOMERS, _COMBINING_ITERATIONS = range(20, 401), 700
"""Combining trips pays on days of these sizes, given so many iterations for each customer."""


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    try:
        return planned_again(problem, monitor, _search) if problem.departed else _search(problem, monitor)
    except (MemoryError, OSError, RuntimeError) as error:
        if isinstance(error, MemoryError) or "allocate memory" in str(error) or "start new thread" in str(error):
            remedy = "give fewer --threads, or raise" if problem.settings.threads > 1 else "raise"
            raise InputError(f"the search ran out of memory; {remedy} the limit on it (ulimit -v)") from None
        raise


def _search(problem: Problem, monitor: Monitor) -> Outcome:
    settings, customers = problem.settings, problem.customers
    operators = useful_operators(problem)
    budget = Budget(settings.iterations, settings.time_limit, monitor)
    whole = problem.whole if isinstance(problem, RestOfDay) else problem
    annealer = Annealer(budget, first_guess(whole), settings.seed, settings.threads)

    search = SearchState(PackedDay(problem), annealer.next_seed(), {name: PRIORS[name] for name in operators})
    if problem.start:
        search.load(problem.start if whole.departed else what_still_fits(problem, problem.start))
    speed = _warm_up(annealer, search)
    is_tight = not search.has_plan
    if is_tight:
        search = made_feasible(annealer, search)
        search.set_penalties(annealer.scales, hard=False)
    in_time = speed * settings.time_limit * (1 - annealer.spent) if settings.time_limit else math.inf
    expected = in_time if settings.iterations is None else min(settings.iterations, in_time)
    scouting = max(_SCOUTING_ITERATIONS * customers / max(expected, 1), _SCOUTING_SHARES[0])
    raced, mixed = scouting <= _SCOUTING_SHARES[1] and is_worth_racing(search, annealer.scales), search.day.is_mixed
    race: Race | MixRace | None = MixRace(annealer, scouting) if raced and mixed else None
    if customers in _COMBINING_CUSTOMERS and expected >= _COMBINING_ITERATIONS * customers and not whole.departed:
        if raced and not mixed:
            race = Race(annealer, sizes_around(search), scouting, *HOT_RUN_HEATS)
        keep_first = problem.start is not None or (is_tight and search.has_plan)
        search = Recombination(annealer, race, search, expected).best_search(keep_first=keep_first)
    else:
        hot = max(HOT * min(math.sqrt(expected / customers / _FULL_HEAT), 1.0), 2 * _COLDEST)
        if raced and not mixed:
            sizes = sizes_around(search)
            race = (Race if sizes.step == 1 else LargeFleetRace)(annealer, sizes, scouting, hot)
        search = race.winner(search) if race else search
        copies = math.sqrt(expected * settings.threads / 3) / customers  # two at 1,000 customers and 12 million
        search = _cool_team(annealer, search, copies, hot)
    _polish(annealer, search)

    outcome = annealer.incumbent.outcome(operators)
    return replace(outcome, plan=outcome.plan and without_waiting(whole, outcome.plan))


def _warm_up(annealer: Annealer, search: SearchState) -> float:
    """Build a first plan, improve it a little within the rules, and take the scale of costs from it.

    Returns the iterations in a second of the processor's time, which a busy moment on the machine does not distort.
    """
    search.set_penalties(annealer.scales, hard=True)
    search.fit_fleet()
    annealer.incumbent.collect(search)
    started = time.thread_time()
    annealer.cool([search], _WARM_UP, HOT / 2, COLD)
    speed = search.iterations / max(time.thread_time() - started, 1e-3)
    annealer.scales = refined(annealer.scales, max(search.served, 1), *search.running_costs[:2])
    search.set_penalties(annealer.scales, hard=False)
    return speed


def _cool_team(annealer: Annealer, first: SearchState, copies: float, hot: float) -> SearchState:
    """Cool about so many copies of a search in stages. After each, the least promising drop out."""
    threads = annealer.threads
    per_thread = max(min(copies, _LARGEST_TEAM) / threads, 1.0)
    sizes = [threads * round(per_thread ** (1 - stage / (_STAGES - 1))) for stage in range(_STAGES)]
    weights = [size**0.7 for size in sizes]
    rest = max(1 - annealer.spent - _POLISH, 0.0)
    first.forget_best()
    team = [first]
    for stage, (size, weight) in enumerate(zip(sizes, weights, strict=True)):
        if annealer.budget.over:
            break
        # Once each thread has just one search, the better half's plans take the place of the others'.
        one_each = size == threads and len(team) <= size
        survivors = math.ceil(size / 2) if one_each else size
        team = sorted(team, key=lambda search: search.average)[:survivors]
        team += [annealer.clone(team[number % len(team)]) for number in range(size - len(team))]
        temperatures = (hot * (_COLDEST / hot) ** (step / _STAGES) for step in (stage, stage + 1))
        annealer.cool(team, rest * weight / sum(weights), *temperatures)
    return min(team, key=lambda search: search.score(annealer.scales))


def _polish(annealer: Annealer, search: SearchState) -> None:
    """Spend what is left on the best plan, nearly without heat."""
    search.run(entry.RETURN_TO_BEST)
    team = [search, *(annealer.clone(search) for _ in range(annealer.threads - 1))]
    annealer.cool(team, 1.0, _COLDEST, COLD / 10)
