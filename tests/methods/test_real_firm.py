"""On tiny days with a real fleet, or with rides, the searches end where enumeration does."""

from dataclasses import replace
from functools import cache

import pytest
from brute_force import best_plan, part_way_through
from exact_cases import mostly_slow
from random_fleets import firm_case

from crowdship_cli import InputError
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.methods.features import used_features
from crowdship_cli.methods.solve import solve_problem
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.settings import Settings

RULES = ("start", "depots", "types", "skills", "volume", "returns", "breaks", "margin", "hours", "rides")
FLEETS = [("fleet", seed) for seed in range(60)]
RIDES = [("rides", seed) for seed in range(60, 100)]
UNDER_WAY = [(f"{kind} under way", seed) for kind in ("fleet", "rides") for seed in range(100, 125)]


@cache
def tiny_day(kind, seed):
    """A problem, its optimum and a plan that costs that."""
    problem = build_problem(*firm_case(seed, rides="rides" in kind))
    problem = part_way_through(problem, seed) if "under way" in kind else problem
    return problem, *best_plan(problem)


def cost_by(method, problem):
    result = solve_problem(replace(problem, settings=problem.settings.overlay({"method": method, "iterations": 8000})))
    return result.cost.total if result.cost else float("inf")


@pytest.mark.slow
def test_the_optima_use_every_rule():
    days = [(problem, plan) for problem, _, plan in (tiny_day(*case) for case in (*FLEETS, *RIDES, *UNDER_WAY)) if plan]
    assert {name for problem, _ in days for name in used_features(problem)} >= set(RULES)
    trips = [trip for day in days for truck in check_plan(*day).timetable.trucks for trip in truck]
    assert sum(trip.rest is not None for trip in trips) >= 8
    assert sum(len({truck.type for truck in plan.trucks}) > 1 for _, plan in days) >= 8
    assert sum(any(courier.then for courier in plan.couriers) for _, plan in days) >= 8
    assert sum(any(courier.pickup > problem.customers for courier in plan.couriers) for problem, plan in days) >= 8


@pytest.mark.parametrize("case", mostly_slow([*FLEETS, *RIDES, *UNDER_WAY], 20), ids=str)
def test_ialns_finds_the_optimum(case):
    problem, optimum, _ = tiny_day(*case)
    assert cost_by("ialns", problem) == pytest.approx(optimum, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("method", ["ialns-paper", "sa"])
def test_the_papers_methods_keep_a_fleets_rules(method):
    pairs = [(cost_by(method, problem), optimum) for problem, optimum, _ in (tiny_day(*case) for case in FLEETS[::20])]
    assert all(cost >= optimum * (1 - 1e-6) for cost, optimum in pairs)
    assert sum(cost <= optimum * (1 + 1e-6) for cost, optimum in pairs) > len(pairs) / 2


@pytest.mark.parametrize("method", ["ialns-paper", "sa", "milp", "milp-paper"])
def test_a_method_that_lacks_rides_refuses_them(method, tiny):
    problem = build_problem(tiny, Settings(courier_parcels=2))
    with pytest.raises(InputError, match=f"{method} takes no rides with several parcels; ialns does"):
        cost_by(method, problem)
