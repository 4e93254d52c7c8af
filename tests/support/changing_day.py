"""A small table of orders and a plan for it, for tests in which the table then changes."""

from pathlib import Path

import crowdship_cli as crowdship
from crowdship_cli import Courier, Plan, Truck

HEADER = "id,x,y,demand,ready,due,service,release,date"
ROWS = {
    "Depot": "0,0,0,08:00,18:00,0,",
    "A": "30,0,40,08:00,10:00,10,",
    "B": "30,40,50,12:00,16:00,10,11:00",
    "C": "40,0,20,08:00,12:00,10,",
    "D": "0,15,30,08:00,12:00,10,",
    "E": "0,-15,5,08:00,17:00,10,",
}
NEW = {"F": "30,30,5,08:00,17:00,10,"}
# The truck leaves for A at 08:00 with C's parcel, and for B at 11:00. D's courier leaves at 08:00, and E's at 14:00.
PLAN = Plan([Truck([[1], [2]])], [Courier(3, 1, 2), Courier(4, 0, 1), Courier(5, 0, 13)])
SETTINGS = {"capacity": 100, "period_length": 30}


def write_day(rows=ROWS, without="", date="2026-03-02", name="day.csv"):
    lines = (f"{label},{row},{date}" for label, row in rows.items() if label not in without.split())
    Path(name).write_text("\n".join([HEADER, *lines]) + "\n", encoding="utf-8")


def write_day_and_plan(**settings):
    """As day.csv and plan.json, in the working directory."""
    write_day()
    crowdship.save(PLAN, "plan.json", "day.csv", **SETTINGS, **settings)
