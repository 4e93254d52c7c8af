"""Simulations against figures worked out by hand, and against the checker."""

import json
import math

import numpy as np
import pytest
from helpers import ROOT, make_instance
from scipy import stats

from crowdship_cli import Courier, InputError, Plan, Result, Truck, check, read, save
from crowdship_cli.api.crowd import simulate
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.crowd.scenario import BrokenPlanError
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.settings import SettingError, Settings

DAY = make_instance((0, 0, 0, 0, 300, 0), *((x, 0, 10, 0, 300, 30) for x in (3, 4, 5, 6, 40)), capacity=100)
TRUCK = (Truck(((5,),)),)
TRUCK_COST = 519 + 4 * 80
TOGETHER = Plan(TRUCK, tuple(Courier(customer, 0, 1) for customer in (1, 2, 3, 4)))
APART = Plan(TRUCK, tuple(Courier(customer, 0, customer) for customer in (1, 2, 3, 4)))
FIRST_WAGE = 80 / math.log(10)
RANDOM = {"turnout": "random", "backup_cost": 150}


def result_of(plan, **settings):
    problem = build_problem(DAY, Settings(**settings))
    verdict = check_plan(problem, plan)
    assert verdict.feasible
    return Result(problem=problem, status="feasible", plan=plan, cost=verdict.cost, timetable=verdict.timetable)


def foreign(tmp_path, **more):
    couriers = [{"customer": customer, "pickup": 0, "period": 1} for customer in (1, 2, 3, 4)]
    (tmp_path / "plan.json").write_text(json.dumps({"trucks": [{"trips": [[5]]}], "couriers": couriers, **more}))
    return tmp_path / "plan.json"


def bill(parcels, wage, turnout):
    hired = turnout.sf(np.arange(parcels)).sum()
    return wage * hired + 150 * (parcels - hired)


@pytest.mark.parametrize(("spread", "least_bill"), [(0, 375.81), (0.3, 383.10)])
def test_a_plan_for_random_turnout_costs_what_it_promised(spread, least_bill):
    played = simulate(DAY, result_of(TOGETHER, pool_spread=spread, **RANDOM), days=200_000)
    assert played.planned_cost == pytest.approx(TRUCK_COST + least_bill, abs=0.005)
    assert played.expected_cost == pytest.approx(played.planned_cost)
    assert played.mean_cost == pytest.approx(played.expected_cost, abs=4 * played.costs.std() / 200_000**0.5)
    assert played.mean_stranded == pytest.approx(played.expected_stranded, abs=0.01)
    assert played.notices == ()


def test_an_exact_plan_strands_a_lone_parcel_one_time_in_e():
    played = simulate(DAY, result_of(APART), backup_cost=150, days=100_000)
    assert played.planned_cost == pytest.approx(TRUCK_COST + 4 * FIRST_WAGE)
    assert played.expected_stranded == pytest.approx(4 / math.e)
    assert played.expected_cost == pytest.approx(played.planned_cost + 4 / math.e * (150 - FIRST_WAGE))
    assert played.share_of_days_unstranded == pytest.approx((1 - 1 / math.e) ** 4, abs=0.005)
    stranded = stats.binom.ppf([0.05, 0.5, 0.95], 4, 1 / math.e)
    assert [played.p05, played.p50, played.p95] == pytest.approx(played.planned_cost + stranded * (150 - FIRST_WAGE))


def test_one_factor_moves_all_of_a_days_pools():
    played = simulate(DAY, result_of(APART), backup_cost=150, pool_spread=1, days=100_000)
    assert played.expected_stranded == pytest.approx(2)
    assert played.share_of_days_unstranded == pytest.approx(1 / 5, abs=0.005)  # apart, it would be 1 / 16


@pytest.mark.parametrize("own", [{}, RANDOM], ids=["exact", "random"])
def test_flags_change_the_world_and_not_the_plan(own, tmp_path):
    result = result_of(TOGETHER, **own)
    wage = result.timetable.hirings[0].wage
    save(result, tmp_path / "ours.json")
    for plan in (result, tmp_path / "ours.json", foreign(tmp_path, settings=own)):
        played = simulate(DAY, plan, backup_cost=150, delta=100, supply=3, days=10)
        assert (played.planned_cost, played.periods[0].wage) == pytest.approx((result.cost.total, wage))
        expected = TRUCK_COST + bill(4, wage, stats.poisson(3 * math.exp(-100 / wage)))
        assert played.expected_cost == pytest.approx(expected)


def test_each_misjudgement_is_the_simulation_of_that_world():
    result = result_of(TOGETHER, pool_spread=0.2, **RANDOM)
    case = simulate(DAY, result, days=1).misjudged[3]
    world = {"delta": 80 * case.delta_factor, "supply": 10 * case.pool_factor}
    assert case.delta_factor != 1 != case.pool_factor
    assert case.expected_cost == pytest.approx(simulate(DAY, result, days=1, **world).expected_cost)


def test_the_rules_of_a_real_day_are_paid_for():
    plan = Plan(TRUCK, TOGETHER.couriers[:3], unserved=(4,))
    rules = {"courier_distance_cost": 2, "hourly_cost": 60, "unserved_cost": 77, "min_wage": 70}
    played = simulate(DAY, result_of(plan, **rules), backup_cost=150)
    certain = TRUCK_COST + 2 * (3 + 4 + 5) + 110 + 77
    assert played.planned_cost == pytest.approx(certain + 3 * 70)
    assert played.expected_cost == pytest.approx(certain + bill(3, 70, stats.poisson(10 * math.exp(-80 / 70))))
    assert played.costs.min() == pytest.approx(played.planned_cost)

    capped = result_of(plan, **rules | {"min_wage": 0, "max_wage": 45}, **RANDOM)
    played = simulate(DAY, capped)
    assert (played.periods[0].wage, played.expected_cost) == pytest.approx((45, capped.cost.total))


def test_listed_wages_are_posted_as_they_stand(tmp_path):
    plan = foreign(tmp_path, wages=[{"period": 1, "wage": 60}], settings={"supply": 4})
    assert not check(DAY, plan).feasible
    played = simulate(DAY, plan, backup_cost=150)
    assert played.planned_cost == TRUCK_COST + 240
    assert played.expected_cost == pytest.approx(TRUCK_COST + bill(4, 60, stats.poisson(4 * math.exp(-80 / 60))))


def test_flags_fill_in_what_another_programs_plan_leaves_unsaid(tmp_path):
    played = simulate(DAY, foreign(tmp_path), backup_cost=150, fixed_cost=0, delta=10)
    assert played.planned_cost == pytest.approx(4 * 80 + 4 * 80 / math.log(10 / 4))
    assert "default settings" in played.notices[0]


def test_a_plan_without_couriers_costs_the_same_every_day():
    played = simulate(DAY, result_of(Plan((Truck(((1, 2, 3, 4, 5),)),)), crowd=False))
    assert (played.p05, played.p95, played.expected_cost) == (TRUCK_COST,) * 3
    assert played.share_of_days_unstranded == 1


def test_the_seed_decides_the_days():
    first, again, other = (simulate(DAY, APART, backup_cost=150, seed=seed, days=50).costs for seed in (1, 1, 2))
    assert first.tolist() == again.tolist() != other.tolist()


@pytest.mark.parametrize(
    ("document", "flags", "error", "message"),
    [
        ({}, {"backup_cost": None}, InputError, "--backup-cost"),
        ({}, {"days": 0}, SettingError, "days: must be a whole number"),
        ({}, {"seed": -1}, SettingError, "seed: must be a whole number"),
        ({"instance": "other", "fingerprint": "0"}, {}, InputError, r"another instance \(other\)"),
        ({"trucks": [{"trips": [[5, 9]]}]}, {}, InputError, "does not belong to tiny: there is no customer 9"),
        ({"trucks": []}, {}, BrokenPlanError, "unserved: customer 5"),
        ({}, {"courier_range": 1}, BrokenPlanError, "range: .* and 3 more"),
        ({"settings": {"supply": 4}}, {}, BrokenPlanError, "no wage for period 1"),
        ({"settings": {"period_length": 30}}, {"period_length": 20}, InputError, "periods last 30 minutes"),
        ({"wages": [{"period": 1, "wage": -1}]}, {}, InputError, r"wages\[0\].wage: must be greater"),
        ({"wages": [{"period": 1, "wage": 40}, {"period": 1, "wage": 50}]}, {}, InputError, r"wages\[1\]: period 1"),
    ],
)
def test_what_cannot_be_played_is_refused(document, flags, error, message, tmp_path):
    with pytest.raises(error, match=message) as raised:
        simulate(DAY, foreign(tmp_path, **document), **{"backup_cost": 150, **flags})
    assert raised.type is error


def test_the_best_exact_plans_strand_a_third_of_their_parcels(shared):
    plans = sorted((ROOT / "results/best").glob("*.json"))
    played = [simulate(read(shared / "solomon" / f"{p.stem}.txt"), p, backup_cost=150, days=1) for p in plans]
    assert sum(p.expected_stranded for p in played) / sum(p.parcels for p in played) == pytest.approx(0.36, abs=0.005)
    assert np.mean([p.expected_cost / p.planned_cost for p in played]) == pytest.approx(1.33, abs=0.005)
