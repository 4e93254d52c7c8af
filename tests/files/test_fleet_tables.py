"""A fleet as a table, as a workbook's sheet, and as a list in YAML or Python."""

import datetime
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from file_samples import run, workbook

import crowdship_cli as crowdship
from crowdship_cli.problem.errors import InputError

ORDERS = """Order,Type,x,y,Weight (kg),Volume (l),Skills,Slot
North,Depot,0,0,,,,6:00-21:00
Centre,Depot,9,0,,,,6:00-21:00
A1,,1,1,5,10,cold,10:00-12:00
A2,,8,1,7,20,,9:00-15:00
"""
FLEET = """name,count,depot,capacity,volume,fixed_cost,distance_cost,start,end,skills,max_shift,break,break_window
van,4,Centre,1200,2500,55,0.3,7:00,16:00,,480,30,11:00-14:00
fridge,1,North,450,,80,0.42,10:00,20:00,cold;id,,,
"""
LISTED = """fleet:
  - {name: van, count: 4, depot: Centre, capacity: 1200, truck_volume: 2500, fixed_cost: 55, distance_cost: 0.3,
     start: 7:00, end: 16:00, max_shift: 480, break_length: 30, break_window: 11:00-14:00}
  - name: fridge
    count: 1
    depot: North
    capacity: 450
    fixed_cost: 80
    distance_cost: 0.42
    start: 10:00
    end: "20:00"
    skills: [cold, id]
"""


@pytest.fixture(autouse=True)
def _in_a_folder_with_orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS)


def types(text=FLEET, name="fleet.csv", **settings):
    Path(name).write_text(text, encoding="utf-8")
    given = {"settings" if name.endswith(".yaml") else "fleet": name}
    return crowdship.prepare("orders.csv", **given, **settings).truck_types


def test_the_standard_form_is_read_value_for_value():
    van, fridge = types()
    assert (van.name, van.count, van.depot.label, van.capacity, van.volume) == ("van", 4, "Centre", 1200, 2500)
    assert (van.start, van.end, van.max_shift, van.break_rule) == (420, 960, 480, (30, 660, 840))
    assert (fridge.fixed_cost, fridge.distance_cost, fridge.skills, fridge.volume) == (80, 0.42, {"cold", "id"}, None)


@pytest.mark.parametrize(
    "text",
    [
        "Our fleet, March\n\n"
        "Vehicle type;Number of vehicles;Store;Payload (t);Capacity (m³);Cost per day (€);Cost/km;Shift;"
        "Equipment;Max hours;Break;Break from;Break to\n"
        "van;4;centre;1,2;2,5;55,00;0,30;7:00-16:00;;8;0:30;11:00;14:00\n"
        'fridge;1;North;0,45;;80;0,42;10-20;"Cold; ID"\n'
        "Total;5\n",
        "Name\tQty\tDepot\tMax load\tVolume\tFixed cost\tPer km\tFrom\tTo\tSkills\t"
        "Shift length\tBreak (min)\tBreak window\n"
        "van\t4\tCentre\t1,200 kg\t2500 l\t£55/day\t£0.30\t7 AM\t4 PM\t-\t8 h\t30\t11am-2pm\n"
        "fridge\t1.0\tNorth\t450\tn/a\t£80\t0.42/km\t10\t2000\tcold, id\n",
    ],
)
def test_other_spellings_and_units_give_the_same_fleet(text):
    assert types(text) == types()


def test_units_may_stand_in_a_row_below_the_header():
    (van,) = types("name,capacity,fixed cost,max shift\n,t,EUR,h\nvan,1.2,55,8\n")
    assert (van.capacity, van.fixed_cost, van.max_shift) == (1200, 55, 480)


def test_a_depot_is_known_by_its_name_too():
    Path("orders.csv").write_text("id,name,type,x,y,demand\n01,North,depot,0,0,\n02,Centre,depot,5,5,\nA1,Ann,,1,1,5\n")
    assert [kind.depot.label for kind in types("name,depot\nvan,centre\nbike,1\n")] == ["02", "01"]


def test_a_setting_that_every_type_overrides_gets_a_note():
    types()
    notices = crowdship.prepare("orders.csv", fleet="fleet.csv", capacity=5, max_shift=400).notices
    assert [notice.split()[0] for notice in notices if "has no effect" in notice] == ["--capacity"]


def test_miles_are_turned_into_km():
    (van,) = types("name,Cost per mile,Speed (mph)\nvan,1.609344,10\n")
    assert (van.distance_cost, van.speed) == (1, 16.09344)


def test_yaml_python_and_a_data_frame_give_the_same_fleet():
    expected = types()
    assert types(LISTED, "firm.yaml") == expected
    frame = pd.read_csv("fleet.csv").rename(columns={"volume": "truck_volume", "break": "break_length"})
    for fleet in (frame, frame.to_dict("records"), crowdship.prepare("orders.csv", fleet=frame).settings.fleet):
        assert crowdship.prepare("orders.csv", fleet=fleet).truck_types == expected


def test_a_sheet_named_fleet_is_used_by_itself_unless_a_fleet_is_given():
    orders = [line.split(",") for line in ORDERS.splitlines()]
    fleet = [("Name", "Count", "Depot", "Start"), ("van", 2, "Centre", datetime.time(7, 30))]
    workbook("day.xlsx", FLEET=fleet, Orders=orders)
    problem = crowdship.prepare("day.xlsx")
    assert [(kind.name, kind.count, kind.start) for kind in problem.truck_types] == [("van", 2, 450)]
    assert "The sheet 'FLEET' is the fleet, with 1 type of truck." in problem.notices
    assert crowdship.prepare("orders.csv", fleet="day.xlsx").truck_types == problem.truck_types
    assert types() == crowdship.prepare("day.xlsx", fleet="fleet.csv").truck_types
    workbook("day.xlsx", Orders=orders, Fleet=[*fleet, ("bike", 1, "West")])
    with pytest.raises(InputError, match=r"day.xlsx: sheet Fleet, row 3 \(bike\): no depot is called West"):
        crowdship.prepare("day.xlsx")


BAD = [
    ("depot", "West", "no depot is called West"),
    ("name", "van", "an earlier row has this name"),
    ("count", "2.5", "whole number|integer"),
    ("end", "9:00", "its end is not after its start"),
    ("break_length", "30", "a break needs a window"),
    ("capacity", "0", "greater than 0"),
    ("start", "soon", "not a time|number"),
]


@pytest.mark.parametrize(("column", "cell", "cause"), BAD)
def test_a_bad_fleet_is_refused_by_its_file_and_line(column, cell, cause):
    row = {"name": "fridge", "start": "10:00", column: cell}
    table = f"{','.join(row)}\nvan\n{','.join(row.values())}\n"
    with pytest.raises(InputError, match=f"^fleet.csv: line 3\\b.*({cause})"):
        types(table)
    Path("firm.yaml").write_text(f"fleet:\n- name: van\n- {json.dumps(row)}\n")
    Path("trial.yaml").write_text(f"fleet:\n- name: van\n- {json.dumps(row)}\ninstances: orders.csv\n")
    for name, words in (
        ("firm.yaml", ("solve", "orders.csv", "--settings", "firm.yaml")),
        ("firm.yaml", ("sweep", "--param", "delta", "--instance", "orders.csv", "--settings", "firm.yaml")),
        ("trial.yaml", ("run", "trial.yaml")),
    ):
        done = run(*words)
        assert (done.code, f"{name}: line 3: fleet" in " ".join(done.err.split())) == (2, True), done.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,capacty\nvan,5\n", "line 1: no column is known as 'capacty'; if it is the capacity"),
        ("name,count,Range (km)\nvan,1,90\n", "a limit on a route's length, which the model lacks"),
        ("name,Capacity (pallets)\nvan,5\n", "line 2, .*cannot be turned into the orders' kg"),
        ("name,max_shift\nvan,8\n", "line 2, column max_shift: '8' may be hours or minutes"),
        ("name,start\nvan,700\n", "write it with a colon"),
        ("name,capacity,payload\nvan,5,6\n", "may each be the capacity"),
        ("name,count\nvan,1\n,2\n", "line 3, column name: is empty"),
        ("name,end,break_length,break_window\nvan,10:00,30,11:00-14:00\n", "line 2 .*outside its hours"),
        ("name,count\n", "from 1 to 250 types"),
        ("name,count\n" + "".join(f"v{number},1\n" for number in range(251)), "from 1 to 250 types"),
        ("Dear planner\n", "no header row"),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(InputError, match=f"^fleet.csv: .*{message}"):
        types(text)


def test_unused_columns_and_unmet_skills_get_a_note():
    Path("fleet.csv").write_text("name,skills,Colour\nvan,chilled,red\n")
    notices = " ".join(crowdship.prepare("orders.csv", fleet="fleet.csv").notices)
    assert "not used: 'Colour'" in notices and "no type of truck has: cold" in notices


RULES = {"break_length": 20, "break_window": "9:30-11:00", "courier_skills": "Cold,id", "margin": 5}
RULES |= {"fleet_cells": "van.count=2,fridge.end=19:00"}


def test_the_rules_come_from_flags_and_files_alike_and_return_from_a_stored_plan():
    expected = types(**RULES)
    assert (expected[0].count, expected[1].end, expected[1].break_rule) == (2, 1140, (20, 570, 660))
    lines = "break_length: 20\nbreak_window: 9:30-11:00\ncourier_skills: [Cold, id]\nmargin: 5\n"
    assert types(LISTED + lines + "fleet.van.count: 2\nfleet_cells: {fridge.end: 19:00}", "firm.yaml") == expected
    assert types(LISTED + lines + "fleet.van.count: 3", "firm.yaml", fleet_cells=RULES["fleet_cells"]) == expected
    plan = crowdship.Plan([crowdship.Truck([[1]], type="fridge"), crowdship.Truck([[2]], type="van")])
    crowdship.save(plan, "plan.json", "orders.csv", fleet="fleet.csv", **RULES)
    flags = [part for name, value in RULES.items() for part in ("--" + name.replace("_", "-"), value)]
    shown = json.loads(run("instances", "show", "orders.csv", "--fleet", "fleet.csv", *flags, "--json").out)["settings"]
    Path("fleet.csv").unlink()
    stored = json.loads(Path("plan.json").read_text())["settings"]
    assert stored == shown and (stored["courier_skills"], stored["margin"]) == (["cold", "id"], 5)
    assert (
        run("check", "orders.csv", "plan.json").code
        == run("plot", "orders.csv", "plan.json", "--export", "sheets").code
        == 0
    )
    assert run("check", "orders.csv", "plan.json", "--fleet-cells", "van.count=0").code == 1


def test_later_settings_files_win():
    Path("a.yaml").write_text("delta: 5\nmargin: 7\nsigma: 3\ndepot_hours: 7:00-20:00\n")
    Path("b.yaml").write_text("delta: 6\nsupply: 2\n")
    problem = crowdship.prepare("orders.csv", settings=["a.yaml", Path("b.yaml")])
    assert (problem.settings.delta, problem.settings.margin, problem.pools[0], problem.opens) == (6, 7, 2, 420)
    shown = run("instances", "show", "orders.csv", "--settings", "b.yaml", "--settings", "a.yaml", "--json")
    assert [json.loads(shown.out)["settings"][name] for name in ("delta", "sigma", "supply")] == [5, 3, None]


def test_a_plan_to_start_from_brings_its_fleet():
    expected = types()
    first = crowdship.solve("orders.csv", fleet="fleet.csv", iterations=50)
    crowdship.save(first, "plan.json")
    Path("fleet.csv").unlink()
    for start in (first, "plan.json"):
        assert crowdship.solve("orders.csv", start=start, iterations=50).problem.truck_types == expected
    done = run(
        "solve", "orders.csv", "--start", "plan.json", "--fleet-cells", "van.count=0", "--iterations", 50, "--json"
    )
    assert [(row["name"], row["count"]) for row in json.loads(done.out)["settings"]["fleet"]] == [
        ("van", 0),
        ("fridge", 1),
    ]


@pytest.fixture
def plan_file():
    """A plan with the fleet of FLEET, in which the fridge truck serves both orders."""
    types()
    plan = crowdship.Plan([crowdship.Truck([[1, 2]], type="fridge")])
    crowdship.save(plan, "plan.json", "orders.csv", fleet="fleet.csv")
    return "plan.json"


def test_a_fault_in_a_plans_own_fleet_names_the_plan(plan_file):
    Path("orders.csv").write_text(ORDERS.replace("Centre", "Middle"))
    cause = "plan.json: fleet, row 1 .van.: no depot is called Centre;.*--fleet gives another"
    for command in (["check"], ["plot", "--out", "p.png"], ["simulate"], ["solve", "--start"]):
        assert re.search(cause, " ".join(run(command[0], "orders.csv", *command[1:], plan_file).err.split()))
    for call in (crowdship.check, crowdship.simulate, lambda day, plan: crowdship.solve(day, start=plan)):
        with pytest.raises(InputError, match=cause):
            call("orders.csv", plan_file)


@pytest.mark.parametrize("given", [{"settings": "firm.yaml"}, {"fleet": "other.csv"}])
def test_a_fault_in_a_fleet_that_is_given_beside_a_plan_names_its_own_file(plan_file, given):
    Path("firm.yaml").write_text(LISTED.replace("Centre", "West"))
    Path("other.csv").write_text(FLEET.replace("Centre", "West"))
    ((keyword, file),) = given.items()
    for call in (
        lambda: crowdship.prepare("orders.csv", **given),
        lambda: crowdship.solve("orders.csv", **given),
        lambda: crowdship.solve("orders.csv", start=plan_file, **given),
        lambda: crowdship.check("orders.csv", plan_file, **given),
        lambda: crowdship.check(crowdship.prepare("orders.csv"), plan_file, **given),
        lambda: crowdship.simulate("orders.csv", plan_file, **given),
    ):
        with pytest.raises(InputError, match=f"^{file}: line 2.*no depot is called West"):
            call()
    for command in ("check", "simulate"):
        assert f"Error: {file}: line 2" in run(command, "orders.csv", plan_file, f"--{keyword}", file).err


def test_a_simulation_reads_a_fleets_file(plan_file):
    Path("dear.csv").write_text(FLEET.replace(",80,", ",180,"))
    usual, dear = (
        json.loads(run("simulate", "orders.csv", plan_file, "--fleet", name, "--json").out)
        for name in ("fleet.csv", "dear.csv")
    )
    assert dear["expected_cost"] - usual["expected_cost"] == pytest.approx(100)


def test_bare_hours_in_the_window_of_the_break_are_named():
    with pytest.raises(InputError, match="in the window of the break, 11 would be minutes after midnight"):
        crowdship.prepare("orders.csv", break_length=30, break_window="11-14")
