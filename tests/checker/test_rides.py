"""Rides with several parcels: their times and pay by hand, and each rule at its limit and just past it."""

import math

import pytest
from hand_worked import HAIR, broken, passed, varied, wage
from helpers import make_instance

from crowdship_cli import Courier, Plan, Truck

# A truck goes 1 km a minute and a courier half as fast. Every door takes 10 minutes, and periods last 100.
DAY = make_instance(
    (0, 0, 0, 0, 600, 0),
    (12, 0, 40, 0, 600, 10),
    (12, 5, 10, 0, 600, 10),
    (12, 9, 20, 0, 600, 10),
    (9, 13, 30, 0, 600, 10),
)
# The truck is at 1 over [12, 22], and home at 34. The courier rides 5, 4 and 5 km, and arrives at 22, 40 and 60.
MET = Plan([Truck([[1]])], [Courier(2, 1, 1, then=[3, 4])])
# From the depot it is 13 km to 2, so the courier comes to the doors at 26, 44 and 64.
FROM_THE_DEPOT = Plan(MET.trucks, [Courier(2, 0, 1, then=[3, 4])])
TWO_RIDES = Plan(MET.trucks, [Courier(2, 1, 1), Courier(3, 1, 1, then=[4])])


def day(**changes):
    return varied(
        DAY, **{"courier_parcels": 3, "courier_speed": 30, "courier_range": 50, "period_length": 100} | changes
    )


def times(problem, plan=MET):
    """The handover, and the arrival at each door."""
    (job,) = passed(problem, plan).timetable.jobs
    return [job.handover, *(door.arrival for door in job.doors)]


def test_the_courier_spends_the_service_time_at_each_door_and_waits_for_its_window():
    assert times(day()) == [12, 22, 40, 60]
    assert times(day(), FROM_THE_DEPOT) == [0, 26, 44, 64]
    assert times(day(ready={3: 70})) == [12, 22, 40, 90]


def test_a_ride_sets_out_late_enough_to_wait_too_long_at_no_door():
    assert times(day(ready={4: 100}, courier_wait=15)) == [37, 47, 65, 85]


def test_a_ride_leaves_the_depot_with_its_last_parcel():
    assert times(day(release={4: 30}), FROM_THE_DEPOT) == [30, 56, 74, 94]
    assert times(day(release={4: 30})) == [42, 52, 70, 90]


def test_a_ride_earns_one_wage_with_pay_for_further_parcels_and_its_whole_length():
    problem = day(parcel_pay=7, courier_distance_cost=0.5)
    assert passed(problem, MET).cost.couriers == pytest.approx(wage(1) + 2 * 7 + 0.5 * 14)
    assert passed(problem, TWO_RIDES).cost.couriers == pytest.approx(2 * wage(2) + 7 + 0.5 * (5 + 9 + 5))


def test_a_ride_takes_one_courier_from_the_pool():
    assert broken(day(supply=2), MET) == set()
    assert broken(day(supply=2), TWO_RIDES) == {"pool"}


def test_a_ride_is_stranded_as_a_whole():
    """At a wage of 50, one courier comes on average, and none on a share 1/e of the days."""
    crowd = {"supply_curve": [(0, 0), (100, 0.2)], "min_wage": 50, "max_wage": 50}
    verdict = passed(day(turnout="random", backup_cost=200, parcel_pay=7, **crowd), MET)
    assert verdict.timetable.hirings[0].stranded == pytest.approx(1 / math.e)
    assert verdict.cost.couriers == pytest.approx(50 * (1 - 1 / math.e) + 200 / math.e + 2 * 7)


LIMITS = {
    # The plan, the day as a function of one figure, that figure's limit, the step past it, and the rules that break.
    "parcels": (MET, lambda x: day(courier_parcels=x), 3, -1, {"courier-parcels"}),
    "the whole length": (MET, lambda x: day(courier_range=x), 14, -HAIR, {"range"}),
    "the sum of the loads": (MET, lambda x: day(courier_capacity=x), 60, -HAIR, {"courier-capacity"}),
    "the sum of the volumes": (MET, lambda x: day(courier_volume=x, volume={2: 1, 4: 2}), 3, -HAIR, {"volume"}),
    "the truck carries them all": (MET, lambda x: day(capacity=x), 100, -HAIR, {"capacity"}),
    "the truck carries none": (FROM_THE_DEPOT, lambda x: day(capacity=x), 40, -HAIR, {"capacity"}),
    "a middle window": (MET, lambda x: day(due={3: x}), 40, -HAIR, {"courier-window"}),
    "the last window": (MET, lambda x: day(due={4: x}), 60, -HAIR, {"courier-window"}),
    "a wait on the way": (MET, lambda x: day(ready={2: x}, due={4: 90}), 52, HAIR, {"courier-window"}),
    "handing over each parcel": (MET, lambda x: day(handover_time=x, due={0: 40}), 2, HAIR, {"depot-hours"}),
    "the last release": (FROM_THE_DEPOT, lambda x: day(release={4: x}), 100, HAIR, {"release"}),
    "a wait that ends the period": (MET, lambda x: day(ready={4: x}, courier_wait=15), 163, HAIR, {"courier-wait"}),
    "a wait that closes a window": (
        MET,
        lambda x: day(ready={4: 100}, due={2: 47}, courier_wait=x),
        15,
        -HAIR,
        {"courier-window"},
    ),
    "a margin to the last window": (MET, lambda x: day(margin=x, due={4: 68}), 8, HAIR, {"margin"}),
}


@pytest.mark.parametrize("case", LIMITS)
def test_a_rule_holds_at_its_limit_and_is_named_just_past_it(case):
    plan, day_with, limit, step, rules = LIMITS[case]
    assert broken(day_with(limit), plan) == set()
    assert broken(day_with(limit + step), plan) == rules


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"trucks_only": {4: 1}}, "no-crowd"),
        ({"collect": {3: 1}}, "no-crowd"),
        ({"skills": {4: "cold"}, "fleet": [{"name": "van", "skills": "cold"}]}, "skills"),
        ({"skills": {4: "cold"}, "fleet": [{"name": "van"}], "courier_skills": "cold"}, "skills"),
        ({"handover": {1: 0}}, "pickup"),
        ({"handovers": False}, "pickup"),
    ],
)
def test_the_rules_of_single_orders_hold_for_every_door(changes, rule):
    assert broken(day(**changes), MET) == {rule}


@pytest.mark.parametrize(
    ("then", "rules"),
    [
        ([3], {"unserved"}),
        ([3, 3], {"served-twice", "unserved"}),
        ([3, 5], {"unknown-customer"}),
        ([0], {"unknown-customer"}),
    ],
)
def test_each_further_door_is_a_customer_who_is_served_once(then, rules):
    assert broken(day(), Plan(MET.trucks, [Courier(2, 1, 1, then=then)])) == rules


def test_a_courier_takes_no_parcel_from_another():
    assert broken(day(), Plan(MET.trucks, [Courier(2, 1, 1, then=[3]), Courier(4, 3, 1)])) == {"pickup"}
