"""Days without a closing time, and pairs without a road, in every method and in the checker."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import make_instance

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.methods.solve import prepare, solve
from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.problem.settings import Settings

NEVER = math.inf
FAR = make_instance(*((x, y, x + y > 0, 0, NEVER, 0) for x, y in ((0, 0), (3000, 0), (3000, 4000), (0, 4000))))
ROADS = [[0, 1, 5, NEVER], [4, 0, NEVER, 6], [NEVER, 9, 0, 1], [1, 7, 8, 0]]
"""Were the missing legs short, 0-1-2-3-0 would be best. As it is, 0-2-3-0 and 0-1-0 are, at 7 + 5."""
DISTANCE = {"crowd": False, "fixed_cost": 0, "distance_cost": 1, "iterations": 300}


def _town(closes=600, **fields):
    return make_instance(*((place, 0, place > 0, 0, closes, 0) for place in range(4)), **fields)


def _cost(instance, method, **settings):
    if method == "pyvrp":
        pytest.importorskip("pyvrp")
    result = solve(instance, Settings().overlay({**DISTANCE, "method": method, **settings}))
    assert result.lower_bound is None or result.lower_bound <= result.cost.total + 1e-6
    return result.cost.total


@pytest.mark.parametrize("method", ["ialns", "ialns-paper", "sa", "milp", "pyvrp"])
def test_each_method_finds_the_optimum(method):
    assert _cost(FAR, method) == pytest.approx(14_000)
    assert _cost(_town(NEVER, distances=np.array(ROADS)), method) == pytest.approx(12)


def test_one_truck_may_make_any_number_of_long_trips():
    assert _cost(FAR, "ialns", capacity=1, max_trucks=1, reload_time=5000) == pytest.approx(24_000)
    assert _cost(FAR, "ialns", crowd=True, delta=1e6, courier_range=9000) == pytest.approx(14_000)


def test_the_periods_of_an_open_day_cover_24_hours():
    problem = prepare(_town(NEVER), Settings())
    assert (problem.periods, problem.day_ends, problem.never_closes) == (48, 1440, True)


@pytest.mark.parametrize("matrix", ["distances", "travel_times"])
@pytest.mark.parametrize("closes", [600, NEVER])
def test_neither_truck_nor_courier_may_use_a_missing_road(matrix, closes):
    problem = prepare(replace(_town(closes), **{matrix: np.array(ROADS)}), Settings())
    assert all(np.isfinite(values).all() for values in (problem.distance, problem.drive, problem.ride, problem.due))
    assert check_plan(problem, Plan((Truck(((2, 3), (1,))),))).feasible
    assert not check_plan(problem, Plan((Truck(((1, 2, 3),)),))).feasible
    assert not check_plan(problem, Plan((Truck(((1, 3, 2),)),))).feasible
    assert check_plan(problem, Plan((Truck(((2, 3),)),), (Courier(1, 0, 1),))).feasible
    assert not check_plan(problem, Plan((Truck(((1, 3),)),), (Courier(2, 1, 1),))).feasible
