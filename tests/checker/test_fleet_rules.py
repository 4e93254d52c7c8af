"""Depots, types of truck, skills, volume, returns, breaks and the margin: each at its limit, and just past it."""

import pytest
from hand_worked import HAIR, broken, passed, varied, wage
from helpers import make_instance

from crowdship_cli import Courier, Plan, Truck
from crowdship_cli.checker.remarks import left_out

# Trucks and couriers go 1 km a minute, and every stop takes 10 minutes. The depots are places 0 and 4.
DAY = make_instance(
    (0, 0, 0, 0, 600, 0),
    (30, 0, 40, 0, 600, 10),
    (30, 40, 50, 0, 600, 10),
    (45, 0, 20, 0, 600, 10),
    (60, 0, 0, 60, 400, 0),
    depots=2,
)
VAN = Truck([[1, 2]], type="van")
# The van is at 1 over [30, 40] and at 2 over [80, 90], and home at 140. The bike leaves depot 4 at 60, is at 3 over
# [75, 85], and home at 100.
PLAN = Plan([VAN, Truck([[3]], type="bike")])
# The van is at 1 over [30, 40], home at 70, at 2 over [120, 130], and home again at 180.
TWO_TRIPS = Plan([Truck([[1], [2]], type="van"), PLAN.trucks[1]])
HANDED_OVER = Plan([VAN], [Courier(3, 1, 1)])
FROM_THE_DEPOT = Plan([VAN], [Courier(3, 4, 1)])


def day(van=(), bike=(), **changes):
    """`van` and `bike` change those types' cells."""
    fleet = [{"name": "van", **dict(van)}, {"name": "bike", "depot": "4", **dict(bike)}]
    usual = {"fleet": fleet, "capacity": 110, "period_length": 100, "courier_speed": 60, "courier_range": 50}
    return varied(DAY, **usual | changes)


def rests(window, length=30, **changes):
    """The day on which the van's driver needs a break."""
    return day(van={"break_length": length, "break_window": window, **changes.pop("van", {})}, **changes)


def vans_trips(problem, plan=PLAN):
    return passed(problem, plan).timetable.trucks[0]


def test_each_type_has_its_own_depot_speed_and_prices():
    van = {"fixed_cost": 100, "distance_cost": 2, "hourly_cost": 30}
    verdict = passed(day(van, bike={"fixed_cost": 7, "distance_cost": 0.5, "truck_speed": 20}), PLAN)
    (trip,) = verdict.timetable.trucks[1]
    assert (trip.departure, trip.stops[0].arrival, trip.back) == pytest.approx((60, 105, 160))
    assert (verdict.cost.fixed, verdict.cost.travel, verdict.cost.time) == (107, 2 * 120 + 0.5 * 30, 30 * 140 / 60)


LIMITS = {
    # The plan, the day as a function of one figure, that figure's limit, the step past it, and the rule that breaks.
    "a type's capacity": (PLAN, lambda x: day({"capacity": x}), 90, -HAIR, "capacity"),
    "its end": (PLAN, lambda x: day({"end": x}), 140, -HAIR, "depot-hours"),
    "its start": (PLAN, lambda x: day({"start": x}, due={1: 50}), 20, HAIR, "window"),
    "its shift": (PLAN, lambda x: day({"max_shift": x}), 140, -HAIR, "shift"),
    "its speed": (PLAN, lambda x: day({"truck_speed": x}, due={1: 45}), 40, -HAIR, "window"),
    "its reloading": (TWO_TRIPS, lambda x: day({"reload_time": x, "end": 200}), 20, HAIR, "depot-hours"),
    "its trips": (TWO_TRIPS, lambda x: day({"max_trips": x}), 2, -1, "max-trips"),
    "its count": (PLAN, lambda x: day({"count": x}), 1, -1, "max-trucks"),
    "the sum of the types": (PLAN, lambda x: day(max_trucks=x), 2, -1, "max-trucks"),
    "a second depot's opening": (PLAN, lambda x: day(ready={4: x}, due={3: 75}), 60, HAIR, "window"),
    "its closing": (PLAN, lambda x: day(due={4: x}), 100, -HAIR, "depot-hours"),
    "its opening, for a courier": (FROM_THE_DEPOT, lambda x: day(ready={4: x}), 100, HAIR, "handover"),
    "its closing, for a courier": (
        Plan([VAN], [Courier(3, 4, 3)]),
        lambda x: day(due={4: x}),
        200,
        -HAIR,
        "depot-hours",
    ),
    "volume": (PLAN, lambda x: day({"truck_volume": x}, volume={1: 3, 2: 4, 3: 5}), 7, -HAIR, "volume"),
    "volume, by the trip": (TWO_TRIPS, lambda x: day({"truck_volume": x}, volume={1: 3, 2: 4}), 4, -HAIR, "volume"),
    "volume to hand over": (HANDED_OVER, lambda x: day(truck_volume=x, volume={1: 3, 3: 5}), 8, -HAIR, "volume"),
    "a courier's volume": (HANDED_OVER, lambda x: day(courier_volume=x, volume={3: 5}), 5, -HAIR, "volume"),
    "a return beside the next parcel": (PLAN, lambda x: day(collect={1: x}), 60, HAIR, "capacity"),
    "a return after a handover": (HANDED_OVER, lambda x: day(collect={1: x}), 60, HAIR, "capacity"),
    "returns to the trip's end": (PLAN, lambda x: day(collect={1: 30, 2: x}), 80, HAIR, "capacity"),
    "returns, unloaded between trips": (TWO_TRIPS, lambda x: day(collect={1: 110, 2: x}), 110, HAIR, "capacity"),
    "a margin to a window": (PLAN, lambda x: day(margin=x, due={2: 95}), 15, HAIR, "margin"),
    "a margin to a type's end": (PLAN, lambda x: day({"end": 150}, margin=x), 10, HAIR, "margin"),
    "a margin to the depot's closing": (PLAN, lambda x: day(margin=x, due={4: 125}), 25, HAIR, "margin"),
    "a margin to a period's end": (HANDED_OVER, lambda x: day(margin=x), 70, HAIR, "margin"),
    "a margin to a courier's window": (HANDED_OVER, lambda x: day(margin=x, due={3: 50}), 5, HAIR, "margin"),
    "a margin that waiting gives": (PLAN, lambda x: day(margin=x, ready={1: 50}, due={1: 50}), 20, HAIR, "margin"),
    "no margin for the shift": (PLAN, lambda x: day({"max_shift": x}, margin=50), 140, -HAIR, "shift"),
    "a break before the end": (PLAN, lambda x: rests((40, 100), x, van={"end": 170}), 30, HAIR, "break"),
    "a break within the shift": (
        PLAN,
        lambda x: rests((40, 100), x, van={"max_shift": 170}, due={1: 30}),
        30,
        HAIR,
        "break",
    ),
    "a break after the first stop": (PLAN, lambda x: rests((20, x), due={1: 30}), 40, -HAIR, "break"),
    "no margin for the break": (PLAN, lambda x: rests((20, x), margin=9, due={1: 39}), 40, -HAIR, "break"),
    "a break that leaves the margin": (PLAN, lambda x: rests((40, 50), margin=x, due={2: 120}), 10, HAIR, "break"),
    "waiting for the break": (PLAN, lambda x: rests((x, 80), due={2: 130}), 60, HAIR, "break"),
    "no break if back in time": (PLAN, lambda x: rests((100, x), van={"end": 140}), 140, -HAIR, "break"),
    "no break after a late start": (PLAN, lambda x: rests((x, 25), due={1: 70}), 10, HAIR, "break"),
    "a break before reloading": (
        TWO_TRIPS,
        lambda x: rests((70, 70), van={"reload_time": x}, due={1: 30, 2: 155}),
        5,
        HAIR,
        "break",
    ),
}


@pytest.mark.parametrize("case", LIMITS)
def test_a_rule_holds_at_its_limit_and_is_named_just_past_it(case):
    plan, day_with, limit, step, rule = LIMITS[case]
    assert broken(day_with(limit), plan) == set()
    assert broken(day_with(limit + step), plan) == {rule}


@pytest.mark.parametrize("name", ["lorry", None])
def test_a_truck_needs_one_of_the_fleets_types(name):
    assert broken(day(), Plan([VAN, Truck([[3]], type=name)])) == {"unknown-type"}


def test_a_further_depot_is_no_stop():
    assert broken(day(), Plan([VAN, Truck([[3, 4]], type="bike")])) == {"unknown-customer"}


@pytest.mark.parametrize(("plan", "depot"), [(PLAN, 4), (HANDED_OVER, 0), (FROM_THE_DEPOT, 4)])
def test_a_parcel_leaves_from_the_depot_that_holds_it(plan, depot):
    assert broken(day(origin={3: depot}), plan) == set()
    assert broken(day(origin={3: 4 - depot}), plan) == {"origin"}


def test_whoever_has_a_parcel_on_board_needs_all_its_skills():
    needs, both = {"skills": {3: "cold;id"}}, {"skills": "id,cold"}
    assert broken(day(bike=both, **needs), PLAN) == set()
    assert broken(day(both, bike={"skills": "cold"}, **needs), PLAN) == {"skills"}
    assert broken(day(both, courier_skills="cold,id", **needs), HANDED_OVER) == set()
    assert broken(day(both, courier_skills="cold", **needs), HANDED_OVER) == {"skills"}
    assert broken(day(courier_skills="cold,id", **needs), HANDED_OVER) == {"skills"}
    assert broken(day(courier_skills="cold,id", **needs), FROM_THE_DEPOT) == set()


def test_without_a_fleet_each_depot_has_a_type_and_skills_bind_nobody():
    assert (
        broken(day(fleet=None, skills={3: "cold"}), Plan([Truck([[1, 2]], type="0"), Truck([[3]], type="4")])) == set()
    )


def test_no_courier_collects():
    assert broken(day(collect={3: 1}), HANDED_OVER) == {"no-crowd"}


def test_all_depots_hire_from_one_crowd():
    plan = Plan([Truck([[2]], type="van")], [Courier(1, 0, 1), Courier(3, 4, 1)])
    assert passed(day(), plan).cost.couriers == pytest.approx(2 * wage(2))
    assert broken(day(supply=2), plan) == {"pool"}


def test_the_break_is_put_where_the_truck_would_wait_anyway():
    (trip,) = vans_trips(rests((40, 140), ready={2: 120}))
    assert (trip.rest.after, trip.rest.start, trip.rest.end, trip.back) == (1, 40, 70, 180)


def test_the_break_is_paid_and_a_late_start_spares_the_wait_for_it():
    problem = rests((100, 300), van={"hourly_cost": 60}, ready={2: 300}, due={1: 200})
    (trip,) = vans_trips(problem)
    assert (trip.departure, trip.rest, trip.back) == (170, None, 360)
    problem = rests((100, 250), van={"hourly_cost": 60}, ready={2: 200}, due={1: 130})
    (trip,) = vans_trips(problem)
    assert (trip.departure, trip.rest.start, trip.back, passed(problem, PLAN).cost.time) == (90, 130, 260, 170)


def test_a_break_is_not_put_where_it_breaks_a_rule_that_the_plan_keeps():
    """The van is home too late in any case. Only the break after the second stop keeps that stop's window."""
    problem = rests((40, 95), van={"end": 100}, due={1: 30, 2: 85}, ready={2: 80})
    assert broken(problem, PLAN) == {"depot-hours"}


def test_a_left_out_order_is_put_down_to_the_types_that_could_serve_it_if_they_are_all_out():
    def reason(van, **changes):
        problem = day(van, unserved_cost=900, **changes)
        (order,) = left_out(problem, passed(problem, Plan([VAN], unserved=[3])).timetable)
        return order.reason

    dear = "serving it would cost more than its price of 900.00"
    lacking = f"{dear}, or take more trucks than there are of the type van (1)"
    assert reason({"count": 1}) == reason({"count": 2}, origin={3: 0}) == dear
    assert reason({"count": 1}, origin={3: 0}) == lacking
    assert reason({"count": 1, "skills": "cold"}, skills={3: "cold"}) == lacking
    assert reason({"count": 1}, bike={"capacity": 19}) == reason({"count": 1}, bike={"end": 99}) == lacking
    assert reason({"count": 1}, bike={"count": 0}) == f"{dear}, or take more trucks than the 1 allowed"
    assert "for bike, the fleet's count is 0" in reason({}, bike={"count": 0}, origin={3: 4}, crowd=False)
