"""A simulation of a plan with a real fleet and rides with several parcels."""

import json

import pytest
from plan_samples import real_fleet

from crowdship_cli import save, simulate
from crowdship_cli.views.crowd.text import show_simulation


def test_a_ride_is_stranded_as_a_whole_at_one_backup_cost():
    result = real_fleet()
    nobody = simulate(result.problem.instance, result, backup_cost=100, supply=1e-9, days=50)
    certain = result.cost.fixed + result.cost.travel + 4
    assert (nobody.rides, nobody.parcels, nobody.notices[len(nobody.world.notices) :]) == (2, 3, ())
    assert (nobody.expected_cost, nobody.p95) == pytest.approx((certain + 200, certain + 200))
    assert (nobody.planned_cost, nobody.mean_stranded) == pytest.approx((result.cost.total, 2))


def test_the_expected_cost_is_that_of_a_plan_for_random_turnout(tmp_path, capsys):
    result = real_fleet(turnout="random", backup_cost=90, courier_distance_cost=1)
    save(result, tmp_path / "plan.json")
    simulation = simulate(result.problem.instance, tmp_path / "plan.json")
    assert simulation.expected_cost == pytest.approx(result.cost.total)
    show_simulation(simulation)
    assert "Of 2 rides for couriers, with 3 parcels," in " ".join(capsys.readouterr().out.split())
    save(simulation, tmp_path / "days.json")
    periods = json.loads((tmp_path / "days.json").read_text())["periods"]
    assert [(period["rides"], period["parcels"]) for period in periods] == [(1, 2), (1, 1)]
