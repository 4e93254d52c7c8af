"""On tiny days under the rules and random turnout, each heuristic ends where enumeration does."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from brute_force import brute_force
from exact_cases import CASES, exact_case, mostly_slow
from random_problems import random_case

from crowdship_cli import InputError
from crowdship_cli.methods import solve as solver
from crowdship_cli.problem.settings import RULES, Settings, group_of

WITH_RULES = [case for case in CASES if case[0] in ("rules", "real crowd")]
UNDER_WAY = [case for case in CASES if case[0] == "under way"]
AT_RANDOM = [("random turnout", seed) for seed in range(12)]
MISSED_BY_THE_PAPER = [("rules", 13), ("rules", 14), ("random turnout", 5), ("random turnout", 11)]
MISSED_BY_THE_PAPER += [("real crowd", seed) for seed in (8, 11, 13)]
"""On these, both of the paper's methods end 0.6 to 33 % above the optimum."""


@cache
def tiny_day(kind, seed):
    """Under random turnout, every other day has a lowest wage above the backup cost, so its bill is not convex."""
    if kind != "random turnout":
        return exact_case(kind, seed)
    instance, settings = random_case(seed)
    turnout = {"turnout": "random", "pool_spread": seed % 3 / 2, "crowd": True, "courier_range": 45}
    prices = {"backup_cost": settings.delta * (0.4 if seed % 2 else 2), "min_wage": settings.delta * (seed % 2)}
    problem = solver.prepare(instance, settings.overlay(turnout | prices))
    return problem, brute_force(problem)


def cost_by(method, problem, iterations):
    """None without a plan. A plan that breaks a rule raises."""
    settings = problem.settings.overlay({"method": method, "iterations": iterations})
    result = solver.solve_problem(replace(problem, settings=settings))
    return result.cost and result.cost.total


def near(optimum, share=1e-6):
    return None if optimum is None else pytest.approx(optimum, rel=share, abs=1e-9)


@pytest.mark.slow
def test_the_cases_draw_every_rule():
    days = [tiny_day(*case)[0] for case in WITH_RULES if tiny_day(*case)[1] is not None]
    for name in (name for name in Settings.model_fields if group_of(name) == RULES or name == "turnout"):
        assert any(getattr(day.settings, name) != getattr(Settings(), name) for day in days), name
    for column in ("release", "trucks_only", "unserved_cost", "handover"):
        assert any(getattr(day.instance, column) is not None for day in days), column
    assert sum(bool(day.departed and day.departed.customers) for day, _ in (tiny_day(*case) for case in UNDER_WAY)) >= 5
    bills = (tiny_day(*case)[0].increments(1) for case in AT_RANDOM)
    assert sum((np.diff(increments) < -1e-6).any() for increments in bills) >= 3
    curves = (day.increments(1) for day in days if day.settings.supply_curve and day.settings.turnout == "exact")
    assert sum((np.diff(increments) < -1e-6).any() for increments in curves) >= 2


@pytest.mark.parametrize("case", mostly_slow([*WITH_RULES, *AT_RANDOM, *UNDER_WAY], 4), ids=str)
def test_ialns_finds_the_optimum(case):
    problem, optimum = tiny_day(*case)
    assert cost_by("ialns", problem, 5000) == near(optimum)


@pytest.mark.parametrize("method", ["ialns-paper", "sa"])
@pytest.mark.parametrize("case", mostly_slow([*WITH_RULES, *AT_RANDOM], 8), ids=str)
def test_the_papers_methods_keep_the_rules_and_mostly_find_the_optimum(case, method):
    problem, optimum = tiny_day(*case)
    cost = cost_by(method, problem, 5000)
    assert cost == near(optimum) or (case in MISSED_BY_THE_PAPER and cost > optimum)


@pytest.mark.parametrize("case", mostly_slow([*WITH_RULES, *AT_RANDOM[:4]], 24), ids=str)
def test_pyvrp_keeps_the_rules_and_finds_the_trucks_only_optimum(case):
    pytest.importorskip("pyvrp", reason="the extra pyvrp is not installed")
    problem = tiny_day(*case)[0]
    optimum = brute_force(solver.prepare(problem.instance, problem.settings.overlay({"crowd": False})))
    assert cost_by("pyvrp", problem, 600) == near(optimum, 1e-3)


@pytest.mark.parametrize("method", ["ialns-paper", "sa", "pyvrp"])
def test_a_method_that_cannot_plan_again_says_so(method):
    if method == "pyvrp":
        pytest.importorskip("pyvrp", reason="the extra pyvrp is not installed")
    problem = next(day for day, _ in (tiny_day(*case) for case in UNDER_WAY) if day.departed)
    with pytest.raises(InputError, match=f"{method} takes no --start or --now"):
        cost_by(method, problem, 10)
