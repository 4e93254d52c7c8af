"""PyVRP gets the same problem as our own methods."""

import pytest
from brute_force import brute_force
from random_problems import random_case

from crowdship_cli import InputError, solve
from crowdship_cli.methods import registry
from crowdship_cli.methods import solve as solver

pytest.importorskip("pyvrp", reason="the extra pyvrp is not installed")


@pytest.mark.parametrize("seed", range(30))
def test_it_finds_the_trucks_only_optimum(seed):
    instance, settings = random_case(seed)
    problem = solver.prepare(instance, settings.overlay({"crowd": False, "method": "pyvrp", "iterations": 600}))
    result, optimum = solver.solve_problem(problem), brute_force(problem)
    if optimum is None:
        assert result.plan is None
    else:
        assert result.cost.total == pytest.approx(optimum, rel=1e-3)


def test_it_hires_no_courier_and_keeps_to_the_fleet():
    result = solve("mixed-100", customers=30, method="pyvrp", max_trucks=3, iterations=200)
    assert result.plan.couriers == ()
    assert len(result.plan.trucks) <= 3 < result.plan.trips


def test_its_absence_is_explained(tiny, monkeypatch):
    monkeypatch.setattr(registry, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install pyvrp"):
        solve(tiny, method="pyvrp")


def test_costs_of_very_different_sizes_do_not_overflow(tiny):
    result = solve(tiny, method="pyvrp", fixed_cost=1e9, distance_cost=1e-9, max_trucks=2, iterations=50)
    assert result.cost.fixed in (1e9, 2e9)
