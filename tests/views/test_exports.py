"""Sheets, GeoJSON and the figure, for a plan that is small enough to follow by hand."""

import csv
import json
from datetime import time

import openpyxl
import pytest
from file_samples import parse
from plan_samples import ORDERS, PLAN, checked

from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.figure import plan_figure, write_figure


def _columns(path, *names):
    with path.open(encoding="utf-8-sig") as file:
        return [tuple(row[name] for name in names) for row in csv.DictReader(file)]


def test_csv_files_hold_stops_jobs_and_wages(tmp_path):
    write_export(checked(parse(ORDERS)), tmp_path)
    assert _columns(tmp_path / "stops.csv", "label", "arrival", "departure", "load", "hand_over_at", "address") == [
        ("Depot", "", "08:00", "45", "", ""),
        ("'=1+1", "08:30", "09:00", "0", "09:00", "1 Mill Lane, Ely"),
        ("Depot", "09:30", "", "0", "", ""),
    ]
    assert _columns(tmp_path / "couriers.csv", "pickup_address", "truck", "handover", "address", "arrival", "wage") == [
        ("1 Mill Lane, Ely", "1", "09:00", "'@home", "09:16", "34.74")
    ]
    assert _columns(tmp_path / "wages.csv", "start", "wage") == [
        ("08:00", ""),
        ("08:30", ""),
        ("09:00", "34.74"),
        ("09:30", ""),
    ]
    assert ("cost", "793.74") in _columns(tmp_path / "summary.csv", "item", "value")  # 519 + 4 × 60 + 34.74


def test_a_workbook_keeps_text_as_text_and_times_as_times(tmp_path):
    write_export(checked(parse(ORDERS)), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Driver 1", "Slips", "Summary", "Stops", "Couriers", "Wages", "Truck 1"]
    stop = {header.value: cell for header, cell in zip(book["Truck 1"][1], book["Truck 1"][3], strict=True)}
    assert (stop["label"].value, stop["label"].data_type) == ("=1+1", "s")
    assert (stop["arrival"].value, stop["hand_over"].value) == (time(8, 30), "$\\frac$")


def test_geojson_has_longitude_first(tmp_path):
    day = parse("id,lat,lon,demand\nD,34.7,113.6,0\nA,34.8,113.6,1\nB,34.8,113.7,1\n")
    write_export(checked(day), tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert {feature["properties"]["kind"]: feature["geometry"]["coordinates"] for feature in features} == {
        "depot": [113.6, 34.7],
        "trip": [[113.6, 34.7], [113.6, 34.8], [113.6, 34.7]],
        "stop": [113.6, 34.8],
        "ride": [[113.6, 34.8], [113.7, 34.8]],
        "delivery": [113.7, 34.8],
    }


@pytest.mark.parametrize("east", [-179.9, 180.1])
def test_a_day_across_the_date_line_is_cut_there_and_drawn_in_one_piece(east, tmp_path):
    result = checked(parse(f"id,lat,lon,demand\nD,-16.8,179.9,0\nA,-16.6,{east},1\nB,-16.7,{east},1\n"))
    write_export(result, tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    shapes = {feature["properties"]["kind"]: feature["geometry"] for feature in features}
    assert shapes["stop"]["coordinates"] == [-179.9, -16.6]
    assert shapes["ride"] == {"type": "LineString", "coordinates": [[-179.9, -16.6], [-179.9, -16.7]]}
    assert shapes["trip"] == {
        "type": "MultiLineString",
        "coordinates": [
            [[179.9, -16.8], [180, -16.7]],
            [[-180, -16.7], [-179.9, -16.6], [-180, -16.7]],
            [[180, -16.7], [179.9, -16.8]],
        ],
    }
    assert plan_figure(result).axes[0].dataLim.width == pytest.approx(0.2)


def test_a_pdf_has_no_type_3_font(tmp_path):
    write_figure(checked(parse(ORDERS)), tmp_path / "plan.pdf")
    content = (tmp_path / "plan.pdf").read_bytes()
    assert b"/CIDFontType2" in content and b"/Type3" not in content


@pytest.mark.filterwarnings("error")
def test_a_label_is_not_taken_for_mathematics(tmp_path):
    write_figure(checked(parse(ORDERS, "订单 $\\x$.csv")), tmp_path / "plan.svg")
    assert "订单 $\\x$: cost 793.74" in (tmp_path / "plan.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("plan", "settings", "titles"),
    [
        (PLAN, {}, ["", "Trucks", "Couriers", "Wage to post"]),
        (Plan((Truck(((1, 2),)),)), {"crowd": False, "truck_speed": 120}, ["", "Trucks"]),
        (Plan((), (Courier(1, 0, 1), Courier(2, 0, 1))), {"courier_range": 50}, ["", "Couriers", "Wage to post"]),
    ],
)
def test_the_figure_leaves_out_empty_panels(plan, settings, titles):
    assert [axes.get_title() for axes in plan_figure(checked(parse(ORDERS), plan, **settings)).axes] == titles
