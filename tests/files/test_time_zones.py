"""Stamps with a time zone, and nights on which the clocks change."""

import datetime

import openpyxl
import pytest
from file_samples import SAMPLES, orders, parse, run, sample

import crowdship_cli as crowdship
from crowdship_cli.files.orders.details import delivery_date
from crowdship_cli.problem.errors import InputError

FILES = SAMPLES / "orders"
WINDOWS = "Weight,Earliest,Latest"
STAMPS = [
    (WINDOWS, "2026-07-06T06:00:00Z,2026-07-06T07:00:00Z"),
    (WINDOWS, "2026-07-06T06:00:00.000Z,2026-07-06T07:00:00.000Z"),
    (WINDOWS, "2026-07-06 06:00:00+00,2026-07-06 07:00:00+00"),
    (WINDOWS, "2026-07-06 06:00:00 UTC,2026-07-06 07:00:00 +0000"),
    (WINDOWS, "2026-07-06 01:00:00 -0500,2026-07-06T02:00-05:00"),
    (WINDOWS, "1783317600,1783321200000"),
    ("Weight,Slot,Colour", "2026-07-06T06:00Z - 2026-07-06T07:00Z,"),
    ("Weight,Slot,Delivery date", "06:00-07:00 GMT,2026-07-06"),
]


def windows(instance):
    return list(zip(instance.ready.tolist(), instance.due.tolist(), strict=True))


@pytest.mark.parametrize(("header", "cells"), STAMPS)
def test_stamps_meet_local_hours_only_in_a_named_zone(header, cells):
    content = orders(header, ",,", f"5,{cells}")
    with pytest.raises(InputError, match=r"line 3: .*--depot-hours is by the local clock; --time-zone"):
        parse(content, depot_hours="7:00-18:00")
    assert windows(parse(content, depot_hours="7:00-18:00", time_zone="europe/london")) == [(420, 1080), (420, 480)]


def test_the_depots_own_row_is_local_too():
    with pytest.raises(InputError, match="'8:00' on line 2 is by the local clock"):
        parse(orders(WINDOWS, ",8:00,18:00", f"5,{STAMPS[0][1]}"))


def test_stamps_with_the_places_own_offset_are_local_times():
    instance = parse(orders(WINDOWS, ",8:00,18:00", "5,2026-07-06T09:00:00+01:00,2026-07-06T10:00:00+01:00"))
    assert windows(instance) == [(480, 1080), (540, 600)]
    assert any("UTC+01:00" in note for note in instance.notices)


def test_both_orders_of_the_sample_are_served_in_berlin():
    options = {"depot_hours": "8:00-18:00", "time_zone": "Europe/Berlin"}
    assert windows(crowdship.read(FILES / "utc-windows.csv", **options))[1] == (480, 540)
    assert sorted(crowdship.solve(FILES / "utc-windows.csv", iterations=50, **options).plan.served) == [1, 2]


def test_a_deadline_under_the_opening_is_converted_in_place():
    assert windows(parse(orders("Earliest,Slot", ",", "by 07:00Z,"), time_zone="+02:00"))[1] == (0, 540)


def test_the_date_is_the_local_one():
    rows = "5,2026-07-05T22:00:00Z,2026-07-06T01:00:00Z", "5,2026-07-06T22:00:00Z,2026-07-06T23:00:00Z"
    instance = parse(orders(WINDOWS, ",,", *rows), time_zone="Australia/Sydney", date="2026-07-06")
    assert (windows(instance)[1:], delivery_date(instance)) == ([(480, 660)], datetime.date(2026, 7, 6))


@pytest.mark.parametrize(
    ("cells", "zone", "message"),
    [
        (STAMPS[0][1], "Berlin", "did you mean Europe/Berlin"),
        (STAMPS[0][1], "../nowhere", "there is no zone"),
        ("06:00+99:99,", None, "is not a time"),
        ("06:00Z,07:00Z", "Europe/Berlin", "without a sure date"),
        ("03/04/2026 06:00 UTC,03/04/2026 07:00 UTC", "Europe/Berlin", "without a sure date"),
    ],
)
def test_what_cannot_be_converted_is_refused(cells, zone, message):
    with pytest.raises(InputError, match=message):
        parse(orders(WINDOWS, ",,", f"5,{cells}"), time_zone=zone)


@pytest.mark.parametrize("zone", [None, "Europe/Vienna"])
def test_the_skipped_hour_does_not_elapse(zone):
    instance = crowdship.read(FILES / "clock-change.csv", time_zone=zone)
    assert windows(instance) == [(1380, 1860), (1470, 1530), (1380 + 300, 1710)]
    assert list(map(instance.moment, (1499, 1559, 1560, 1680))) == ["24:59", "25:59", "27:00", "29:00"]


def test_local_times_on_such_a_night_are_read_by_the_wall_clock():
    content = orders("Weight,Slot,Delivery date", ",,", "5,23:00-1:00,2026-10-24", "5,4:00-5:00,2026-10-24")
    instance = parse(content, depot_hours="22:00-6:00", time_zone="Europe/Berlin")
    assert windows(instance) == [(1320, 1860), (1380, 1500), (1740, 1800)]
    assert instance.elapsed_minutes(28 * 60) == 1740


def test_the_repeated_hour_is_told_by_its_offset():
    rows = ",2026-10-24T21:00Z,2026-10-25T05:00Z", "5,2026-10-25T00:30Z,2026-10-25T01:15Z"
    instance = parse(orders(WINDOWS, *rows), time_zone="Europe/Berlin")
    assert windows(instance) == [(1380, 1860), (1590, 1635)]
    assert list(map(instance.moment, windows(instance)[1])) == ["26:30", "26:15"]


def test_a_day_that_begins_after_the_change_has_none():
    instance = parse(orders(WINDOWS, ",8:00,18:00", "5,2026-03-29T07:00Z,2026-03-29T08:00Z"), time_zone="Europe/Berlin")
    assert (windows(instance), instance.clock_change) == ([(480, 1080), (540, 600)], None)


def test_the_terminal_and_the_drivers_pages_show_the_clock_on_the_wall(tmp_path):
    assert "29:00" in run("instances", "show", FILES / "clock-change.csv").out
    flags = "--no-crowd", "--iterations", 50, "--export", tmp_path / "plan.xlsx"
    assert run("solve", FILES / "clock-change.csv", *flags).code == 0
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in sheet.values for cell in row]
    text = " ".join(map(str, cells))
    assert "05:00–05:30 (next day)" in text
    assert "04:30" not in text
    assert datetime.timedelta(hours=29, minutes=30) in cells


def test_the_reason_for_an_order_that_is_left_out_is_shifted_once(tmp_path):
    far = sample("orders/clock-change.csv").replace("48.180,16.330", "58.180,16.330")
    crowdship.save(crowdship.solve(parse(far), unserved_cost=900, iterations=20), tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "05:30 (next day)" in page
    assert "06:30 (next day)" not in page
