"""Days and plans that are small enough to follow by hand, for the tests of what shows a plan."""

import os
import shutil
from dataclasses import replace

import pytest
from file_samples import parse

from crowdship_cli.checker.result import Result
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.methods.solve import prepare
from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.problem.settings import Settings

ORDERS = """id,x,y,demand,ready,due,service,Street,Town
Depot,0,0,,8:00,10:00,,,
=1+1,30,0,40,8:45,9:30,10,1 Mill Lane,Ely
$\\frac$,40,0,5,8:00,10:00,10,@home,
"""
PLAN = Plan((Truck(((1,),)),), (Courier(customer=2, pickup=1, period=3),))
"""The truck comes at 8:30, serves from 8:45 to 8:55, and waits for period 3 at 9:00. The ride of 10 km takes 16 min."""

MARKUP = "</script><b>"
TOWN = f"""id,lat,lon,Weight (kg),ready,due,service,release,Delivery date,Name,Street,Postcode,Phone,Notes
Depot,52.0,0.0,,8:00,12:00,,,,,Dock Road,,,
{MARKUP},52.1,0.0,40,8:30,9:30,10,,2026-03-02,<img src=x>,1 Mill Lane,,+44 (0)1632 960001,{{{{ 1 + 1 }}}} <!-- ring
B,52.1,0.1,5,8:00,10:00,10,,2026-03-02,Bakery,2 Fen Way,04501,ask at the gate,
C,52.0,0.2,20,9:00,11:00,10,9:00,2026-03-02,Chemist,3 High Street,,,
Far,52.0,-0.2,1,8:00,8:05,10,,2026-03-02,Farm,4 Long Drove,,,
"""
TOWN_RULES = {
    "turnout": "random",
    "backup_cost": 150,
    "unserved_cost": 70,
    "hourly_cost": 30,
    "courier_distance_cost": 2,
    "truck_speed": 60,
}
TOWN_PLAN = Plan((Truck(((1,), (3,))),), (Courier(customer=2, pickup=1, period=2),), unserved=(4,))
"""Nothing reaches Far in time. One parcel in a pool of 10 is posted at 49.88, and 0.134 of it is stranded."""


def checked(instance, plan=PLAN, **settings):
    problem = prepare(instance, Settings(period_length=30, **settings))
    verdict = check_plan(problem, plan)
    assert verdict.violations == ()
    return Result(problem=problem, status="feasible", plan=plan, cost=verdict.cost, timetable=verdict.timetable)


def town(plan=TOWN_PLAN):
    """A day with a date, random turnout and the rules. The parcel for C is at the depot from 9:00."""
    return checked(parse(TOWN), plan, **TOWN_RULES)


def town_under_way():
    """At 8:25, truck 2 has been out for six minutes, and takes C over from truck 1."""
    result = town(replace(TOWN_PLAN, trucks=(Truck(()), Truck(((1,), (3,)), left=(499.0,))), now=505.0))
    before = replace(TOWN_PLAN, trucks=(Truck(((3,),)), Truck(((1,),))))
    return replace(result, problem=replace(result.problem, start=before))


def program(switch, *names):
    """The path of the first that is installed. Without one the test skips, or fails if the variable `switch` is set."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    return (pytest.fail if os.environ.get(switch) else pytest.skip)(f"{names[0]} is not installed")


def two_depots():
    """A van from North serves A and hands B and C to one courier. A bike from South serves D; E rides from South."""
    rows = ["North,52.0,0.0,0", "A,52.05,0.0,10", "B,52.06,0.02,2", "C,52.07,0.04,3", "D,51.92,0.1,4", "E,51.9,0.14,1"]
    day = parse(
        "id,lat,lon,demand,ready,due,service\n" + "".join(f"{r},8:00,12:00,5\n" for r in [*rows, "South,51.9,0.1,0"]),
        depot="North",
    )
    fleet = [{"name": "van"}, {"name": "bike", "depot": "South", "capacity": 5, "hourly_cost": 12}]
    problem = prepare(replace(day, depots=2), Settings(period_length=30, fleet=fleet, courier_parcels=2))
    trucks = Truck(((1,),), type="van"), Truck(((4,),), type="bike")
    plan = Plan(trucks, (Courier(2, 1, 1, then=(3,)), Courier(5, 6, 2)))
    verdict = check_plan(problem, plan)
    assert verdict.feasible, verdict.violations
    return Result(problem=problem, status="feasible", plan=plan, cost=verdict.cost, timetable=verdict.timetable)


def real_fleet(**settings):
    """`two_depots` with volumes, skills, returns, breaks and pay by the parcel. The van now takes D after A.

    The van rests after A, and the only fridge at its depot between its two trips. D gets nothing, and returns 7.
    """
    rows = ["North,52.0,0.0,0", "A,52.05,0.0,10", "B,52.06,0.02,2", "C,52.07,0.04,3", "D,52.1,-0.1,0", "E,51.9,0.14,1"]
    rows += ["F,51.92,0.1,4", "G,51.8,0.2,5", "South,51.9,0.1,0"]
    day = parse("id,lat,lon,kg,ready,due,service\n" + "".join(f"{r},8:00,12:00,5\n" for r in rows), depot="North")
    orders = {"volume": [0, 6, 1, 2, 0, 1, 3, 4, 0], "collect": [0, 2, 0, 0, 7, 0, 0, 0, 0]}
    day = replace(day, depots=2, skills=tuple({"cold"} if row[0] in "FG" else () for row in rows), **orders)
    fridge = {"name": "fridge", "count": 1, "depot": "South", "skills": "cold", "start": "8:05", "end": "11:00"}
    fleet = [{"name": "van", "truck_volume": 20, "break_window": "8:10-8:15"}, fridge | {"break_window": "8:15-8:20"}]
    rules = {"fleet": fleet, "break_length": 20, "courier_parcels": 2, "parcel_pay": 4, "margin": 5, **settings}
    trucks = Truck(((1, 4),), type="van"), Truck(((6,), (7,)), type="fridge")
    return checked(day, Plan(trucks, (Courier(2, 1, 1, then=(3,)), Courier(5, 8, 2))), **rules)
