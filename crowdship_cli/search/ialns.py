"""The method `ialns`."""

from dataclasses import replace

import numpy as np

from ..problem.outcome import Monitor, Outcome
from ..problem.problem import Problem
from . import kernel
from .budget import Budget
from .catalogue import PRIORS, chosen_operators
from .day import PackedDay
from .record import Record
from .units import first_guess
from .walker import Walker

P = {"hot": 0.8, "cold": 0.07, "fleet": 0, "blink": 0.01, "relieves": 1, "leeway": 0}


def search(problem: Problem, monitor: Monitor) -> Outcome:
    settings = problem.settings
    operators = chosen_operators(settings)
    budget = Budget(settings.iterations or (None if settings.time_limit else 200000), settings.time_limit, monitor)
    record = Record(budget)
    walker = Walker(PackedDay(problem), np.random.SeedSequence(settings.seed), {n: PRIORS[n] for n in operators})
    units = first_guess(problem)
    walker.set_penalties(units, hard=True)
    walker.fit_fleet(problem.customers if settings.max_trucks is None else settings.max_trucks)
    walker.state["style"]["blink"] = P["blink"]
    walker.state["style"]["relieves"] = P["relieves"]
    for _, its in budget.slices(0, 0.01):
        walker.run(kernel.ITERATE, its)
    units = replace(units, money=walker.running_cost / problem.customers or units.money)
    walker.set_penalties(units, hard=False)
    walker.state["style"]["leeway"] = P["leeway"] * units.money
    if P["fleet"]:
        walker.fit_fleet(P["fleet"], P["fleet"])
    for f, its in budget.slices(0.01, 1):
        walker.state["temperature"] = units.money * P["hot"] * (P["cold"] / P["hot"]) ** f
        walker.run(kernel.ITERATE, its)
        record.watch(walker, f)
    P["walker"] = walker
    record.collect(walker)
    return record.outcome(operators)
