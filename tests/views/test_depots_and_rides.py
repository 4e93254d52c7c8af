"""Every view of a plan with two depots, two types of truck, and a ride to two doors."""

import json
import re

import openpyxl
import pytest
from plan_samples import two_depots

from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.figure import plan_figure
from crowdship_cli.views.plan.inputs import show_places, show_problem
from crowdship_cli.views.plan.sheets import plan_sheets
from crowdship_cli.views.plan.text import show_result


def test_the_text_names_each_depot_type_and_door(capsys):
    result = two_depots()
    show_problem(result.problem)
    show_places(result.problem, everything=True)
    show_result(result)
    text = re.sub(r"\s+", " ", capsys.readouterr().out)
    wanted = ["5 customers", "depot South open 08:00–12:00", "bike at South, capacity 5,", "drivers get 12 an hour"]
    wanted += ["1 (A) +2", "1 (A) → 2 (B) → 3 (C)", "depot South → 5 (E)", "1 from depots, 1 from trucks"]
    assert [words for words in wanted if words not in text] == []


def test_the_sheets_have_each_trucks_depot_and_pay_each_ride_once():
    sheets = plan_sheets(two_depots())
    stops, doors = sheets["stops"].shown(), sheets["couriers"].shown()
    assert [stop["label"] for stop in stops] == ["North", "A", "North", "South", "D", "South"]
    assert (stops[1]["hand_over"], stops[3]["type"], stops[3]["lat"]) == ("B; C", "bike", 51.9)
    assert [(door["courier"], door["label"], door["wage"]) for door in doors] == [
        (1, "B", 34.74),
        (1, "C", None),
        (2, "E", 34.74),
    ]


def test_the_maps_draw_trips_from_their_own_depot_and_rides_through_every_door(tmp_path):
    write_export(two_depots(), tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    depots, rides = (
        [each["geometry"]["coordinates"] for each in features if each["properties"]["kind"] == kind]
        for kind in ("depot", "ride")
    )
    assert depots == [[0, 52], [0.1, 51.9]] and rides[0] == [[0, 52.05], [0.02, 52.06], [0.04, 52.07]]
    lines = {line.get_label(): line.get_xydata() for line in plan_figure(two_depots()).axes[0].lines}
    assert lines["truck 2"][:, 1] == pytest.approx([51.9, 51.92, 51.9]) and len(lines["depot"]) == 2


def test_the_pages_brief_each_driver_and_courier(tmp_path):
    write_export(two_depots(), tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert sorted(re.findall(r'<li id="place-(\d)"', page)) == list("0123456")
    write_export(two_depots(), tmp_path / "plan.xlsx")
    paper = str([list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")])
    for words in ("Truck 2 (bike)", "Back at South", "Hand B, C to courier 1", "Collect from South"):
        assert words in page and words in paper, words
