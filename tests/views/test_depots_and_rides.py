"""Every view of a plan with two depots, two types of truck, and a ride to two doors; and with breaks and returns."""

import json
import re
from dataclasses import replace

import openpyxl
import pytest
from plan_samples import real_fleet, two_depots

import crowdship_cli as crowdship
from crowdship_cli.views.common import console
from crowdship_cli.views.common.colours import COURIER_GREY, LEFT_OUT_RED, truck_colour
from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.figure import plan_figure
from crowdship_cli.views.plan.inputs import problem_document, show_places, show_problem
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
    assert lines["2 · bike"][:, 1] == pytest.approx([51.9, 51.92, 51.9]) and len(lines["depot"]) == 2


def test_the_pages_brief_each_driver_and_courier(tmp_path):
    write_export(two_depots(), tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert sorted(re.findall(r'<li id="place-(\d)"', page)) == list("0123456")
    write_export(two_depots(), tmp_path / "plan.xlsx")
    paper = str([list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")])
    for words in ("Truck 2 (bike)", "Back at South", "Hand B, C to courier 1", "Collect from South"):
        assert words in page and words in paper, words


def test_the_text_has_each_rule_of_a_real_fleet(capsys):
    result = real_fleet()
    show_problem(result.problem)
    show_places(result.problem, everything=True)
    show_result(result, [(result, result)])
    text = re.sub(r"\s+", " ", capsys.readouterr().out)
    wanted = ["volume 20", "skills cold, from 08:05 until 11:00", "a break of 20 min that begins 08:10–08:15"]
    wanted += ["a margin of 5 min", "9 to collect at 2 stops", "Volume Collect Skills", "1 (A) +2, [break], 4 (D)"]
    wanted += [
        "2 fridge South 08:05–09:06 08:15–08:35 2 30.6",
        "2 trucks: 1 × van, 1 × fridge",
        "2 couriers with 3 parcels",
    ]
    wanted += ["includes 4.00 for 1 further parcel", "With the crowd: 1 × van, 1 × fridge"]
    assert [words for words in wanted if words not in text] == []
    document = json.loads(json.dumps(problem_document(result.problem)))
    assert (document["truck_types"][1]["depot"], document["depots"][1]["place"]) == ("South", 8)


def test_the_sheets_and_geojson_have_breaks_returns_and_each_parcels_pay(tmp_path):
    result = real_fleet()
    sheets = {name: sheet.shown() for name, sheet in plan_sheets(result).items()}
    assert [stop["load"] for stop in sheets["stops"][:4]] == [15, 2, 9, 0]
    breaks = [(stop["label"], str(stop["break_end"])) for stop in sheets["stops"] if stop["break_start"]]
    assert breaks == [("A", "8:31:00"), ("South", "8:35:00")]
    pay = sum(door[part] or 0 for door in sheets["couriers"] for part in ("wage", "parcel_pay"))
    assert pay == pytest.approx(result.cost.couriers, abs=0.011)
    assert [row["value"] for row in sheets["summary"][-5:]] == ["van=1; fridge=1", 2, 2, 9, 3]
    write_export(result, tmp_path / "plan.geojson")
    van = json.loads((tmp_path / "plan.geojson").read_text())["features"][2]["properties"]
    assert [van[key] for key in ("type", "depot", "break_start", "collected")] == ["van", "North", "08:11", 9]


def test_the_pages_tell_of_the_vehicle_breaks_returns_and_the_whole_pay(tmp_path):
    for name in ("plan.html", "plan.xlsx"):
        write_export(real_fleet(), tmp_path / name)
    page = (tmp_path / "plan.html").read_text("utf-8")
    paper = str([list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")])
    wanted = ["fridge (truck 2)", "from South, 08:05–09:06", "Break of 20 min, 08:11–08:31", "Collect 7 kg"]
    wanted += ["Break of 20 min, 08:15–08:35", "Unload the 9 kg collected", "Needs: cold", "from truck 1 (van)"]
    wanted += ["Pay 38.74", "wage 34.74 + 4.00 for 1 further parcel", "2 stops, 3 parcels, load 15 kg, volume 9"]
    assert [words for words in wanted if words not in page or words not in paper] == []
    assert "B at 08:08, C at 08:16" in page and "Deliver C at 08:16" in paper
    assert "<td>4.00</td><td>38.74</td>" in page


def test_the_figure_names_types_and_depots_and_marks_breaks_and_returns():
    plan, timeline = plan_figure(real_fleet()).axes[:2]
    assert {"North", "South"} <= {text.get_text() for text in plan.texts}
    assert "collection" in [text.get_text() for text in plan.get_legend().texts]
    assert [label.get_text() for label in timeline.get_yticklabels()] == ["1 · van", "2 · fridge"]
    assert sum(bool(bars.get_hatch()) for bars in timeline.collections) == 2


@pytest.mark.parametrize("width", [40, 80])
def test_a_narrow_terminal_cuts_no_figure_short(width, capsys, monkeypatch):
    monkeypatch.setattr(console.out, "_width", width)
    result = real_fleet(hourly_cost=30, unserved_cost=99)
    show_result(result, [(result, result)])
    text = capsys.readouterr().out
    assert text.count(f"{result.cost.total:,.2f}") == 3 and re.search(r"\d\d:\d\d–\d\d:\d\d  26\.1 +5 +4 ", text)


def test_no_two_trucks_share_a_colour():
    colours = [truck_colour(truck) for truck in range(200)]
    assert len({*colours, COURIER_GREY, LEFT_OUT_RED}) == 202
    assert all(re.fullmatch("#[0-9A-F]{6}", colour) for colour in colours)


def test_the_text_says_by_how_much_a_types_speed_stretches_given_travel_times(tiny, capsys):
    day = replace(tiny, travel_times=crowdship.prepare(tiny).distance)
    show_problem(crowdship.prepare(day, fleet=[{"name": "van"}, {"name": "bike", "truck_speed": 15}]))
    text = " ".join(capsys.readouterr().out.split())
    assert "given travel times Trucks bike" in text
    assert "given travel times × 4 (--truck-speed 60 ÷ 15 km/h)" in text
