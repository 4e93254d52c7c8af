"""The checker refuses each broken rule by name, and prices a plan as worked out here."""

import json
from dataclasses import replace

import pytest

import crowdship_cli as crowdship
from crowdship_cli import Courier, Plan, Truck
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.settings import Settings

# Periods last 10 minutes. The truck is at 1 over [30, 40] and at 2 over [80, 90], and home at 140: 30 + 40 + 50 km.
# A courier takes 3's parcel at 1 in period 4, [30, 40], and another takes 4's at the depot in period 1.
GOOD = Plan((Truck(((1, 2),)),), (Courier(3, 1, 4), Courier(4, 0, 1)))


def judge(instance, plan, stated=None, **settings):
    return check_plan(build_problem(instance, Settings(**{"capacity": 110, **settings})), plan, stated)


def with_couriers(*couriers):
    return replace(GOOD, couriers=tuple(Courier(*courier) for courier in couriers))


def test_a_good_plan_is_priced(tiny):
    verdict = judge(tiny, GOOD)
    assert verdict.feasible
    # Each courier is alone in a period: 80 / ln(10) = 34.7436.
    assert (verdict.cost.fixed, verdict.cost.travel) == (519, 480)
    assert verdict.cost.couriers == pytest.approx(69.4871, abs=1e-4)


def test_couriers_of_one_period_all_get_the_higher_wage(tiny):
    # 2 × 80 / ln(10 / 2) = 99.4136
    assert judge(tiny, with_couriers((3, 1, 4), (4, 0, 4))).cost.couriers == pytest.approx(99.4136, abs=1e-4)


BROKEN = [
    ("unserved", 4, with_couriers((3, 1, 4)), {}, "not served"),
    ("served-twice", 4, with_couriers((3, 1, 4), (4, 0, 1), (4, 0, 2)), {}, "2 times"),
    ("unknown-customer", 9, with_couriers((3, 1, 4), (9, 0, 1)), {}, "1 to 4"),
    ("unknown-customer", 0, replace(GOOD, trucks=(Truck(((1, 0, 2),)),)), {}, "no customer 0"),
    ("unknown-period", 4, with_couriers((3, 1, 4), (4, 0, 31)), {}, "1 to 30"),
    ("unknown-period", 4, with_couriers((3, 1, 4), (4, 0, 0)), {}, "period 0"),
    ("capacity", 1, GOOD, {"capacity": 109}, "110, but the capacity is 109"),  # 40 + 50, and 20 handed over
    ("window", 1, Plan((Truck(((2, 1),)), Truck(((4,), (3,))))), {"truck_speed": 70}, "104.29, but"),  # 70 + 40 × 6/7
    ("max-trucks", None, Plan((Truck(((1, 2),)), Truck(((4, 3),)))), {"max_trucks": 1}, "2 trucks"),
    ("max-trips", None, replace(GOOD, trucks=(Truck(((1,), (2,))),)), {"max_trips": 1}, "2 trips"),
    # Home at 70, off again at 151, and at customer 2 at 201.
    ("window", 2, replace(GOOD, trucks=(Truck(((1,), (2,))),)), {"reload_time": 81}, "201, but"),
    ("pickup", 3, with_couriers((3, 4, 1), (4, 0, 2)), {"courier_range": 50}, "no truck stops"),
    ("range", 4, GOOD, {"courier_range": 14}, "15, but the range is 14"),
    ("handover", 3, with_couriers((3, 1, 2), (4, 0, 1)), {}, "30, but period 2 ends at 20"),
    ("courier-window", 4, with_couriers((3, 1, 4), (4, 0, 8)), {}, "94, but"),  # 70 + 15 km at 37.5 km/h
    ("pool", None, with_couriers((3, 1, 4), (4, 0, 4)), {"supply": 2}, "hires 2"),
    ("no-crowd", 3, Plan((Truck(((4, 1, 2),)),), (Courier(3, 1, 6),)), {"crowd": False, "capacity": 140}, "off"),
]


@pytest.mark.parametrize(("rule", "customer", "plan", "settings", "words"), BROKEN)
def test_each_broken_rule_is_named(tiny, rule, customer, plan, settings, words):
    (violation,) = judge(tiny, plan, **settings).violations
    assert (violation.rule, violation.customer) == (rule, customer)
    assert words in violation.message


def test_a_truck_must_be_home_when_the_depot_closes(tiny):
    early = replace(tiny, due=tiny.due - [161, 0, 0, 0, 0])
    (violation,) = judge(early, GOOD).violations
    assert violation.rule == "depot-hours"
    assert "140, but the depot closes at 139" in violation.message


def test_times_of_day_are_given_where_the_file_had_them(tiny):
    (violation,) = judge(replace(tiny, clock_times=True), with_couriers((3, 1, 4), (4, 0, 8))).violations
    assert violation.message.endswith("01:34 (minute 94), but the window closes at 01:30 (minute 90)")


def test_a_period_includes_its_end(tiny):
    assert judge(tiny, with_couriers((3, 1, 3), (4, 0, 1))).feasible  # the truck comes at 30, as period 3 ends


def test_a_truck_that_waits_for_a_period_is_later_from_there_on(tiny):
    verdict = judge(tiny, with_couriers((3, 1, 10), (4, 0, 1)))  # period 10 begins at 90
    assert verdict.feasible
    assert [stop.departure for stop in verdict.timetable.trucks[0][0].stops] == [90, 140]


def test_a_stated_cost_must_be_right_to_the_cent(tiny):
    assert judge(tiny, GOOD, {"total": 1068.49}).feasible
    assert [violation.rule for violation in judge(tiny, GOOD, {"total": 1068.46}).violations] == ["cost"]


def test_the_reference_plans_pass_at_their_stated_cost(shared):
    files = sorted((shared / "reference" / "plans").glob("*.json"))
    assert len(files) == 3
    for file in files:
        stated = json.loads(file.read_text())
        verdict = crowdship.check(shared / "solomon" / f"{stated['instance']}.txt", file, capacity=100)
        assert verdict.feasible
        assert verdict.cost.total == pytest.approx(stated["cost"]["total"], abs=1e-5)
