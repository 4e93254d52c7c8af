"""Each rule of a real day, and a day under way, with times and costs that are worked out by hand."""

import math
from dataclasses import replace

import hand_worked
import pytest

from crowdship_cli import Courier, Plan, Truck
from crowdship_cli.checker.interruption import Course, departed_at
from crowdship_cli.checker.remarks import left_out
from crowdship_cli.checker.under_way import resumed
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.problem.building.build import build_problem

# Periods last 100 minutes. The truck is at 1 over [30, 40] and at 2 over [80, 90], and home at 140. It must be at 1 by
# 100, so must leave by 70. The couriers ride 10 km from 1 to 3 in 16 minutes, and 15 km from the depot to 4 in 24.
PLAN = Plan((Truck(((1, 2),)),), (Courier(3, 1, 1), Courier(4, 0, 1)))
# Home from 1 at 70, at 2 over [120, 130], and home again at 180.
TWO_TRIPS = replace(PLAN, trucks=(Truck(((1,), (2,))),))
WITHOUT_4 = replace(PLAN, couriers=PLAN.couriers[:1])
WAGES = 2 * 80 / math.log(10 / 2)


@pytest.fixture
def day(tiny):
    """Makes the problem. A dict changes a column for some customers, and any other value is a setting."""

    return lambda **changes: hand_worked.varied(tiny, **{"capacity": 110, "period_length": 100, **changes})


def passed(problem, plan=PLAN):
    return hand_worked.passed(problem, plan)


def faults(problem, plan):
    return {(fault.rule, fault.customer): fault.message for fault in check_plan(problem, plan).violations}


def trips(problem, plan=PLAN):
    return [(trip.departure, trip.back) for trip in passed(problem, plan).timetable.trucks[0]]


LIMITS = [
    # What just passes, what just fails, the faults that it gives, and words of the first.
    ({"release": {2: 70}}, {"release": {2: 71}}, [("release", 2), ("window", 1), ("handover", 3)], "must leave by 70"),
    ({"release": {3: 70}}, {"release": {3: 71}}, [("release", 3), ("window", 1), ("handover", 3)], "released at 71"),
    ({"release": {4: 66}}, {"release": {4: 67}}, [("release", 4), ("courier-window", 4)], "arrives at 91"),
    ({"release": {4: 100}, "due": {4: 200}}, {"release": {4: 101}}, [("release", 4)], "period 1 ends at 100"),
    ({"courier_capacity": 30}, {"courier_capacity": 29}, [("courier-capacity", 4)], "30, but a courier takes 29"),
    # To wait only 3 minutes for a window that opens at 120, the courier would have to leave 1 at 101.
    ({"courier_wait": 4, "ready": {3: 120}}, {"courier_wait": 3}, [("courier-wait", 3)], "before 101"),
    ({"trucks_only": {1: 1}}, {"trucks_only": {3: 1}}, [("no-crowd", 3)], "for trucks only"),
    ({"handover_time": 120}, {"handover_time": 121}, [("window", 2)], "at 201, but the window closes at 200"),
    ({"max_wage": 49.71}, {"max_wage": 49.7}, [("pool", None)], "but the highest is 49.7"),
    ({"max_shift": 140}, {"max_shift": 139}, [("shift", None)], "140, but the limit is 139"),
    # Home at 250, and it cannot leave after 70.
    ({"max_shift": 180, "ready": {2: 190}}, {"max_shift": 179}, [("shift", None)], "180, but the limit is 179"),
]


@pytest.mark.parametrize(("within", "beyond", "named", "words"), LIMITS, ids=[str(row[1]) for row in LIMITS])
def test_each_rule_is_departed_at_its_limit_and_named_beyond_it(day, within, beyond, named, words):
    passed(day(**within))
    found = faults(day(**within | beyond), PLAN)
    assert set(found) == set(named)
    assert words in found[named[0]]


def test_a_trip_waits_for_its_reload_and_for_all_its_parcels(day):
    assert trips(day(release={3: 50})) == [(50, 190)]
    assert trips(day(release={2: 100}, reload_time=20), TWO_TRIPS) == [(0, 70), (100, 210)]
    assert trips(day(release={2: 80}, reload_time=20), TWO_TRIPS) == [(0, 70), (90, 200)]
    job = passed(day(release={4: 40})).timetable.jobs[1]
    assert (job.handover, job.arrival) == (40, 64)


def test_a_handover_is_put_off_to_spare_the_courier_a_wait_and_the_truck_waits_for_it(day):
    times = passed(day(courier_wait=10, ready={3: 100})).timetable
    assert (times.jobs[0].handover, times.jobs[0].arrival) == (74, 90)
    assert [stop.departure for stop in times.trucks[0][0].stops] == [74, 124]


@pytest.mark.parametrize(("opens", "each", "leaves"), [(0, 5, 45), (50, 15, 60), (50, 25, 65)])
def test_a_handover_takes_time_unless_the_truck_waits_anyway(day, opens, each, leaves):
    assert passed(day(handover_time=each, ready={1: opens})).timetable.trucks[0][0].stops[0].departure == leaves


def test_each_parcel_takes_its_own_handover_time(day):
    both = replace(PLAN, couriers=(Courier(3, 1, 1), Courier(4, 1, 1)))
    assert trips(day(handover_time=5, capacity=140, courier_range=34), both) == [(0, 150)]


@pytest.mark.parametrize(
    ("rules", "couriers", "time"),
    [
        ({}, WAGES, 0),
        ({"courier_distance_cost": 2}, WAGES + 2 * 25, 0),
        ({"min_wage": 49}, WAGES, 0),
        ({"min_wage": 60}, 120, 0),
        ({"hourly_cost": 30}, WAGES, 70),
        ({"hourly_cost": 30, "ready": {2: 190}}, WAGES, 90),
        ({"turnout": "random", "backup_cost": 150}, 149.50, 0),
        # At a wage of 80, a mean of 10/e come. Nobody does with a chance of 0.02525, and one with 0.09290.
        ({"turnout": "random", "backup_cost": 50, "min_wage": 80}, 160 - 30 * (2 * 0.02525 + 0.09290), 0),
    ],
    ids=str,
)
def test_what_the_rules_cost(day, rules, couriers, time):
    cost = passed(day(**rules)).cost
    assert (cost.couriers, cost.time, cost.total) == pytest.approx((couriers, time, 999 + couriers + time), abs=0.005)


@pytest.mark.parametrize(("opens", "trip"), [(60, (0, 140)), (120, (40, 180)), (190, (70, 250))])
def test_a_shift_starts_at_the_earliest_time_that_makes_it_shortest(day, opens, trip):
    assert trips(day(ready={2: opens}, max_shift=300)) == [trip]
    assert trips(day(ready={2: opens})) == [(0, trip[1])]


@pytest.mark.parametrize(
    ("rules", "latest"),
    [({}, [70, 150]), ({"max_shift": 290}, [70, 150]), ({"max_shift": 200}, [20, 90]), ({"hourly_cost": 1}, [0, 70])],
    ids=str,
)
def test_a_trip_may_leave_as_late_as_breaks_no_rule_and_costs_nothing(day, rules, latest):
    assert [trip.latest_departure for trip in passed(day(**rules), TWO_TRIPS).timetable.trucks[0]] == latest


@pytest.mark.parametrize("listed", [(), (4,)])
def test_an_order_is_left_out_only_at_a_price_and_its_own_beats_the_setting(day, tiny, listed):
    plan = replace(WITHOUT_4, unserved=listed)
    assert set(faults(day(), plan)) == set(faults(day(unserved_cost={3: 5}), plan)) == {("unserved", 4)}
    assert passed(day(unserved_cost=70), plan).cost.unserved == 70
    own_price = build_problem(day(unserved_cost={4: 12}).instance, day(unserved_cost=70).settings)
    assert passed(own_price, plan).cost.total == pytest.approx(999 + 80 / math.log(10) + 12)


def test_an_order_is_not_both_served_and_left_out(day):
    assert set(faults(day(unserved_cost=70), replace(PLAN, unserved=(4,)))) == {("served-twice", 4)}


def test_a_wrong_part_of_the_cost_is_named_in_words(day):
    (fault,) = check_plan(day(unserved_cost=70), WITHOUT_4, {"unserved": 60}).violations
    assert fault.message == "the plan states a cost for orders left out of 60.00, but it comes to 70.00"


def reason(problem, now=None):
    (order,) = left_out(problem, passed(problem, WITHOUT_4).timetable, now)
    return order.reason


def test_the_reason_tells_too_dear_from_out_of_reach(day):
    assert reason(day(unserved_cost=5)) == "serving it would cost more than its price of 5.00"
    late = day(unserved_cost=5, release={4: 75.2})
    late = replace(late, instance=replace(late.instance, clock_times=True))
    assert "(it closes at 01:30; a truck is there at 01:31 at the earliest, since" in reason(late)
    assert "minute" not in reason(late)


def test_the_reason_says_when_time_has_run_out_for_an_order_that_was_left_out_before(day):
    problem = day(unserved_cost=5)
    assert reason(problem, now=10).startswith("serving it would cost more")
    assert reason(problem, now=80).startswith("the window is out of reach")
    again = replace(problem, start=replace(WITHOUT_4, unserved=(4,)))
    assert reason(again, now=80).startswith("the earlier plan left it out too, and by now the window is out of reach")


def test_nothing_leaves_before_now_but_what_has_left(day):
    assert trips(day(), replace(PLAN, now=50)) == [(50, 190)]
    assert passed(day(), replace(PLAN, now=50)).timetable.jobs[1].handover == 50
    under_way = Plan((Truck(((1,), (2,)), left=(5,)),), (Courier(3, 1, 1), Courier(4, 0, 1, left=8)), now=95)
    assert trips(day(), under_way) == [(5, 75), (95, 205)]
    assert passed(day(), under_way).timetable.jobs[1].arrival == 32
    assert ("window", 1) in faults(day(), replace(under_way, trucks=TWO_TRIPS.trucks))


def test_what_is_said_to_have_left_must_have_been_able_to(day):
    too_soon = Plan((Truck(((1,), (2,)), left=(0, 69)),), (Courier(3, 1, 1), Courier(4, 0, 1, left=8)), now=95)
    assert "trip 2 cannot leave before 70" in faults(day(), too_soon)["kept", None]
    assert "cannot leave before 9" in faults(day(release={4: 9}), too_soon)["kept", 4]


def at_20(problem):
    """The first trip has left with the parcel for 3. Period 1 has begun, and 4's courier is not due until period 4."""
    plan = replace(TWO_TRIPS, couriers=(Courier(3, 1, 2), Courier(4, 0, 4)))
    return resumed(problem, plan, departed_at(problem, 20, plan, Course.of(check_plan(problem, plan).timetable)))


@pytest.mark.parametrize(
    ("trucks", "couriers", "named"),
    [
        ([[[1], [2]]], [(3, 1, 2), (4, 0, 4)], []),
        ([[[4, 2]], [[1]]], [(3, 1, 2)], []),
        ([[[1, 2]]], [(3, 1, 2), (4, 0, 4)], [1]),
        ([[[1], [2]]], [(3, 1, 3), (4, 0, 4)], [3]),
        ([[[1], [3, 2]]], [(4, 0, 4)], [3]),
        ([[[1], [2]]], [(3, 1, 2), (4, 1, 3)], [4]),
        ([[[1], [2]]], [(3, 1, 2), (4, 0, 2)], [4]),
    ],
    ids=["same", "rest", "longer trip", "other period", "parcel back", "parcel added", "begun period"],
)
def test_a_plan_for_a_day_under_way_must_keep_what_has_left(day, trucks, couriers, named):
    problem = at_20(day(period_length=15, courier_range=34))
    assert problem.departed.customers == [1, 3]
    plan = Plan([Truck(trips) for trips in trucks], [Courier(*courier) for courier in couriers])
    found = faults(problem, plan)
    assert [customer for rule, customer in found if rule == "kept" and customer] == named
    assert bool(found) == bool(named)
