"""Settings, pools and windows: from what the user gives to the numbers that methods work from."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import make_instance

import crowdship_cli as crowdship
from crowdship_cli.problem.bill import bill_increments
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.reach import unservable
from crowdship_cli.problem.settings import Settings


def problem_of(instance, **settings):
    return build_problem(instance, Settings().overlay(settings))


def test_the_bill_grows_by_ever_more():
    # 80 n / ln(10 / n) for n = 1, 2, 3 is 34.74, 99.41, 199.34.
    assert bill_increments(10, Settings(), 3) == pytest.approx([34.74, 64.67, 99.93], abs=0.01)


@pytest.mark.parametrize(("pool", "most"), [(0, 0), (1, 0), (1.01, 1), (2, 1), (2.5, 2)])
def test_a_wage_attracts_fewer_than_the_pool(pool, most):
    assert len(bill_increments(pool, Settings(), 100)) == most


def test_the_normal_shape(tiny):
    # Five periods of an hour. The middle one has erf(0.5 / √2) / erf(2.5 / √2) = 0.38292 / 0.98758 of the day.
    pools = problem_of(tiny, period_length=60, sigma=1).pools
    assert pools[2] == pytest.approx(200 * 0.38774, abs=0.01)
    assert pools.sum() == pytest.approx(200)
    assert problem_of(tiny, period_length=60, sigma="inf").pools.tolist() == [40] * 5
    assert problem_of(tiny, period_length=60, sigma=0).pools.tolist() == [0, 0, 200, 0, 0]


def test_blocks_give_the_papers_peaks(shared):
    with (shared / "paper" / "table6.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 18
    for row in rows:
        instance = crowdship.read(shared / "solomon" / f"{row['instance']}.txt")
        pools = problem_of(instance, sigma=row["sigma"], supply_shape="blocks").pools
        assert pools.max() == pytest.approx(float(row["peak_supply"]), abs=0.051)


def test_windows_grow_about_their_centre_within_the_depots_hours(tiny):
    problem = problem_of(tiny, window_extension=0.5)
    assert (problem.ready[2], problem.due[2]) == (25, 235)  # [60, 200] gains 35 on each side
    assert (problem.ready[1], problem.due[1]) == (0, 125)
    assert (problem.opens, problem.closes) == (0, 300)


def test_periods_follow_the_common_service_time(tiny):
    assert problem_of(tiny).periods == 30
    assert problem_of(replace(tiny, service=np.array([0, 5, 10, 10, 10.0]))).periods == 10
    assert problem_of(tiny, period_length=70).periods == math.ceil(300 / 70)


def test_dimacs_cuts_distances_to_one_decimal(tiny):
    assert problem_of(tiny, rounding="dimacs").distance[2, 4] == 39.0  # √(30² + 25²) = 39.05


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"delta": 0}, "delta: must be greater than 0"),
        ({"capacity": "nan"}, "capacity"),
        ({"seed": True}, "true and false"),
        ({"dleta": 3}, "the nearest is delta"),
        ({"customers": 5}, "only 4 customers"),
        ({"supply": "1,2"}, "2 pools are given, but the day has 30 periods"),
        ({"supply": 3, "sigma": 1}, "give only one"),
        ({"period_length": 0.001}, "the limit is 10,000"),
    ],
)
def test_a_bad_setting_is_named(tiny, settings, words):
    with pytest.raises(crowdship.InputError, match=words):
        problem_of(tiny, **settings)


@pytest.mark.parametrize(
    ("customer", "words"),
    [
        ((50, 0, 120, 0, 100, 0), "120 is too heavy for a capacity of 100"),
        ((50, 0, 10, 0, 40, 0), "closes at 40; a truck is there at 50.00"),
        ((50, 0, 10, 280, 290, 0), "back when the depot closes at 300"),
    ],
)
def test_a_customer_whom_nothing_can_serve_is_named(customer, words):
    (reason,) = unservable(problem_of(make_instance((0, 0, 0, 0, 300, 0), customer)))
    assert reason.startswith("customer 1 cannot be served")
    assert words in reason


def test_a_courier_can_take_what_no_truck_can():
    assert unservable(problem_of(make_instance((0, 0, 0, 0, 300, 0), (10, 0, 120, 0, 100, 0)))) == []


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"max_shift": "8h"}, "max_shift: must be a number of minutes"),
        ({"courier_wait": "0:15"}, "courier_wait: must be a number of minutes"),
        ({"time_limit": "2min"}, "time_limit: must be a number of seconds"),
        ({"min_wage": 50, "max_wage": 40}, "^--max-wage 40 is below the --min-wage of 50"),
        ({"turnout": "random"}, "^--turnout random needs --backup-cost"),
    ],
)
def test_a_bad_rule_is_explained(tiny, settings, words):
    with pytest.raises(InputError, match=words):
        build_problem(tiny, Settings().overlay(settings))


def test_a_shift_that_looks_like_hours_gets_a_note(tiny):
    assert "8 hours are 480" in problem_of(tiny, max_shift=8).notices[-1]
    assert problem_of(tiny, max_shift=480).notices == ()


def test_an_endless_price_means_that_every_order_must_be_served():
    assert Settings(unserved_cost=5).overlay({"unserved_cost": "inf"}).unserved_cost is None


def test_a_notebook_shows_one_line(tiny):
    assert repr(tiny) == "<Instance tiny: 4 customers>"
    assert repr(problem_of(tiny)) == "<Problem of tiny: 4 customers, 30 periods>"
