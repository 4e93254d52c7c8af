"""The method `lookahead`: iterative conditional dispatch (Lan, van Doorn, Wouda, Rijal and Bhulai, 2024).

A decision solves several scenarios, each the known orders with a future sampled from past days. An order that leaves
before the next decision in most of them is sent, and one that does in few is held. The scenarios are solved on under
these conditions, in rounds, until every order is settled. Trips and couriers are then taken from the scenario that
agreed most with the others, as in the multiple scenario approach of Bent and Van Hentenryck (2004).
"""

import functools
import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...files.dynamic.dynamism import made_up_history
from ...files.dynamic.history import History
from ...files.dynamic.history_reader import read_history
from ...problem.errors import InputError
from ...problem.instance import Instance
from ...problem.outcome import Monitor, Outcome
from ...problem.problem import Problem
from ..plan_stability import in_old_order
from ..search.annealing import COLD, Annealer
from ..search.bridge.reduction import Reduction
from ..search.bridge.scales import first_guess
from ..search.budget import Budget
from ..search.delays import allowances_needed
from ..search.warm_start import what_still_fits
from . import rolling
from .consensus import REHEAT, agreed, choose_fleet
from .dispatch import has_independent_trips, polished, sent_off
from .known import problem_like
from .play import play
from .sampling import Future, sampled_futures, with_future
from .scenario import Scenario

_ITERATIONS = 150_000
"""A decision's budget, where the settings give none."""
_SPEED = 160_000
"""Iterations in a second. It only turns a time limit into a number of scenarios."""
_SCENARIOS, _EFFORT, _FEWEST = 12, 250_000, 3
"""There are so many scenarios for so many iterations. Their number grows with the square root of the budget."""
_SAMPLED = 200
"""A scenario reaches as many decisions ahead as bring about so many orders."""
_PACKING = 0.2
"""Once this share of a time limit has gone on building scenarios, no more are built."""


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    history = history_of(problem)
    if history is None and problem.settings.dynamism:
        history = made_up_history(problem, functools.partial(problem_like, problem))
    return play(problem, monitor, rolling.decide if history is None else functools.partial(decide, history=history))


def history_of(problem: Problem) -> History | None:
    """The past days that `--history` names. Raises `InputError` if they cannot be read, or are needed and missing."""
    settings = problem.settings
    if path := settings.history:
        return _read(path, problem.instance, Path(path).stat().st_mtime_ns if Path(path).exists() else 0)
    if not settings.dynamism and (problem.departed or (problem.known > problem.opens).any()):
        raise InputError("the method lookahead needs --history, a table of past days' orders; rolling does without")
    return None


@functools.lru_cache(maxsize=1)
def _read(path: str, today: Instance, changed: int) -> History:
    return read_history(path, today)


def decide(problem: Problem, monitor: Monitor, history: History) -> Outcome:
    """Where no order is expected any more, or no scenario has a plan, this decides as `rolling` does."""
    settings = problem.settings
    budget = Budget(settings.iterations or (None if settings.time_limit else _ITERATIONS), settings.time_limit, monitor)
    effort = settings.threads * (budget.iterations or _SPEED * (settings.time_limit or 0))
    count = max(_SCENARIOS * math.sqrt(effort / _EFFORT), _FEWEST)
    rng = np.random.default_rng([settings.seed, abs(round(problem.now))])
    futures = sampled_futures(problem, history, settings.threads * math.ceil(count / settings.threads), _SAMPLED, rng)
    if any(futures) and not monitor.stop.is_set():
        annealer = Annealer(budget, first_guess(problem), int(rng.integers(2**63)), settings.threads)
        if (outcome := _by_scenarios(problem, history, futures, annealer)).plan:
            return outcome
        problem = replace(problem, settings=settings.overlay({"time_limit": _seconds_left(budget)}))
    return rolling.decide(problem, monitor)


def _by_scenarios(problem: Problem, history: History, futures: list[Future], annealer: Annealer) -> Outcome:
    assert problem.departed and problem.start
    budget, monitor = annealer.budget, annealer.budget.monitor
    allowances, start = allowances_needed(problem, problem.departed.carried_on(problem.start), monitor)
    if not (reduction := Reduction(problem, allowances)).orders:
        return Outcome(status="no_plan")
    rest, scenarios = reduction.rest_of_day(what_still_fits(problem, start)), list[Scenario]()
    for future in futures:
        if len(scenarios) < _FEWEST or (budget.time_share < _PACKING and not budget.over):
            scenarios.append(Scenario(with_future(rest, history, future), rest.customers, annealer))
    choose_fleet(scenarios, annealer)
    if not (best := agreed(rest, scenarios, annealer)):
        return Outcome(status="no_plan")
    if not has_independent_trips(rest):
        annealer.cool([best.search], 1.0, REHEAT, COLD / 2)
    plan, send, iterations = best.plan_for_today(rest), best.leaving(), 0
    if has_independent_trips(rest) and (send := send | best.sent).any():
        left = budget.iterations and max(round(budget.iterations * (1 - annealer.spent)), 1)
        limits = {"iterations": left, "time_limit": _seconds_left(budget)}
        plan, send, iterations = polished(rest, plan, send, limits, monitor)
    held = [rest.places[place] for place in range(1, len(send)) if not (send[place] or rest.anchor[place])]
    whole = sent_off(problem, in_old_order(problem, start, reduction.whole_plan(rest, plan)), held, monitor)
    return Outcome(plan=whole, iterations=iterations + annealer.incumbent.iterations)


def _seconds_left(budget: Budget) -> float | None:
    return budget.seconds and max(budget.seconds - budget.elapsed, budget.seconds / 20)
