"""Units of loads, and the times and dates of a table of orders."""

import datetime
import math

import pytest
from file_samples import orders, parse

from crowdship_cli.files.orders.details import delivery_date, load_unit
from crowdship_cli.problem.errors import InputError

INF = math.inf
WINDOWS = "Earliest,Latest"


@pytest.mark.parametrize(
    ("table", "demands", "capacity", "unit"),
    [
        (orders("Weight (lbs),Capacity (kg)", ",453.59237", "100,"), [100], 1000, "lb"),
        (orders("Weight [g],Capacity", ",1 t", "100,"), [100], 1e6, "g"),
        (orders("Tonnes,Capacity kg", ",1000", "0.2,"), [0.2], 1, "t"),
        (orders("Weight,Weight unit", ",", "500,g", "2,kg"), [0.5, 2], None, "kg"),
        (orders("Quantity,UoM", ",", "500,G", "2,KG"), [0.5, 2], None, "kg"),
        (orders("Weight,Unit", ",", "500,pcs", "2,kg"), [500, 2], None, ""),
        (orders("Weight", "", "2", "3kg"), [2, 3], None, "kg"),
        (orders("重量", "", "1斤", "3公斤"), [0.5, 3], None, "kg"),
    ],
)
def test_loads_are_brought_to_the_unit_of_the_demands(table, demands, capacity, unit):
    instance = parse(table)
    assert (instance.demand[1:].tolist(), instance.capacity, load_unit(instance)) == (demands, capacity, unit)


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        ("Service (h)", "0.25", 15),
        ("Service (h)", "10 min", 10),
        ("service_ms", "300000", 5),
        ("Service", "PT1H5M", 65),
    ],
)
def test_service_times_are_brought_to_minutes(header, cell, minutes):
    assert parse(orders(header, "", cell)).service[1] == minutes


@pytest.mark.parametrize(
    ("table", "options", "windows"),
    [
        (orders(WINDOWS, ",", "23:00,1:00", "1:00,3:00"), {"depot_hours": "22:00-6:00"}, [(1380, 1500), (1500, 1620)]),
        (orders("Time window", "10 PM - 6 AM", "1 AM - 3 AM"), {}, [(1500, 1620)]),
        (orders(WINDOWS, "18:00,2:00", "17:00,19:00", ",1:00", "0:15,"), {}, [(1020, 1140), (1080, 1500), (1455, INF)]),
        (orders(WINDOWS, "6:00,6:00", "22:00,2:00", "9:00,12:00"), {}, [(1320, 1560), (540, 720)]),
        (orders(WINDOWS, "2026-03-02 22:00,2026-03-03 6:00", "2026-03-03 1:00,2026-03-03 3:00"), {}, [(1500, 1620)]),
        (orders("Time window", "8.00-18.00", "9.30-12.45"), {}, [(570, 765)]),
        (orders(WINDOWS, "8,18", "9.2,12.4"), {"time_unit": "clock"}, [(560, 760)]),
        (orders(WINDOWS, "8,18", "9.5,12.25"), {"time_unit": "hours"}, [(570, 735)]),
        (orders(WINDOWS, "1700035200000,1700071200000", "1700038800000,1700042400000"), {}, [(540, 600)]),
        (orders("Earliest (s),Latest (s)", "28800,64800", "32400,43200"), {}, [(540, 720)]),
        (orders(WINDOWS, "0,9999", "0,600"), {}, [(0, 600)]),
        (
            orders("Slot", "8:00-18:00", "00:00-00:00", "by 12:00", "after 2 PM"),
            {},
            [(480, INF), (480, 720), (840, INF)],
        ),
        (orders("Due date,From,To", ",8:00,18:00", "2026-03-02,9:00,12:00"), {}, [(540, 720)]),
    ],
)
def test_windows_are_minutes_after_the_days_first_midnight(table, options, windows):
    instance = parse(table, **options)
    assert list(zip(instance.ready[1:], instance.due[1:], strict=True)) == windows


@pytest.mark.parametrize(
    "table",
    [
        orders("Delivery date", "", "02/03/2026", "03/03/2026"),
        orders("Lieferdatum", "", "02.03.2026", "03.03.2026"),
        orders("Date", "", "2 March 2026", "2026-03-03"),
        orders("Delivery date", "", "46083", "46084"),
        orders("Due date", "", "2026-03-02", "2026-03-03"),
        orders("Due date,Time window", ",8:00-18:00", "2026-03-02,9:00-12:00", "2026-03-03,9:00-12:00"),
        orders(WINDOWS, "8:00,18:00", "2026-03-02 9:00,2026-03-02 12:00", "2026-03-03 9:00,2026-03-03 12:00"),
    ],
)
def test_several_dates_are_refused_until_one_is_picked(table):
    with pytest.raises(InputError, match=r"the orders are for 2 dates.*--date picks one"):
        parse(table)
    instance = parse(table, date="2026-03-03")
    assert (instance.labels, delivery_date(instance)) == (("Depot", "A2"), datetime.date(2026, 3, 3))
    assert instance.ready[1] < 1440


def test_a_date_that_has_two_readings_is_not_told_to_drivers():
    assert delivery_date(parse(orders("Delivery date", "", "02/03/2026"))) is None


def test_the_rules_of_a_real_day_have_columns():
    rows = ("9:00,12:00,10:30,no,€12", "9:00,12:00,,,", "9:00,12:00,7:00,Yes,0")
    instance = parse(orders(f"{WINDOWS},Release,Crowd,Unserved cost", "8:00,18:00,,,", *rows))
    assert instance.release[1:].tolist() == [630, -INF, 420]
    assert instance.trucks_only[1:].tolist() == [1, 0, 0]
    assert instance.unserved_cost[1:].tolist() == [12, INF, 0]
    assert parse(orders("prize", "0", "5")).unserved_cost[1] == 5


def test_a_parcel_that_was_released_yesterday_lies_ready():
    rows = ("2026-03-02,2026-03-01 16:00", "2026-03-02,2026-03-02 10:00")
    assert parse(orders("Delivery date,Release", ",", *rows)).release[1:].tolist() == [-INF, 600]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("release", ("0", "")), ("crowd", ("yes", "")), ("crowd", ("12", "30")), ("prize", ("a mug", "a pen"))],
)
def test_a_column_that_sets_no_rule_leaves_the_fingerprint(header, cells):
    assert parse(orders(header, "", *cells)).fingerprint() == parse(orders("other", "", *cells)).fingerprint()


@pytest.mark.parametrize(
    ("table", "note"),
    [
        (orders("Weight (t),Capacity", ",1000", "0.5,"), "the capacity and --capacity are in t too"),
        (orders("Weight,Capacity (t)", ",1", "100,"), "they are taken in the capacity's t"),
        (orders("Ship date", "", "2026-03-02", "2026-03-03"), "'Ship date' names 2 days, which are planned as one"),
        (orders("crowd", "", "0", "1"), "By the column 'crowd', 1 row may not go by courier"),
        (orders("prize", "", "5", "6"), "By the column 'prize', 2 rows may be left out"),
    ],
)
def test_what_a_user_may_not_expect_gets_a_note(table, note):
    assert note in " ".join(parse(table).notices)


def test_a_clean_table_gets_no_note():
    header = f"Delivery date,Weight (t),Capacity (t),{WINDOWS},Service,Release"
    assert parse(orders(header, ",,3,8:00,18:00,,", "2026-03-02,1,,9:00,12:00,5,8:30")).notices == ()


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (
            orders("Weight (kg),Capacity (m3)", ",12", "500,"),
            {},
            "is in m³, which cannot be turned into the demands' kg",
        ),
        (orders("Weight", "", "2", "750 g"), {}, "line 3, column Weight: '2' has no unit"),
        (orders("Weight", "", "200", "1 t"), {}, "line 3, column Weight: '200' has no unit"),
        (orders(WINDOWS, ",", "23:00,1:00"), {}, "closes at 01:00, before it opens at 23:00.*--depot-hours 22:00-6:00"),
        (orders(WINDOWS, "8.00,18.00", "9.20,12.40"), {}, "--time-unit clock reads 9.30 as 09:30"),
        (orders(WINDOWS, "0,86400", "0,43200"), {}, "the times may be seconds"),
        (orders("Date", "", "02/03/2026", "03/02/2026"), {"date": "2026-03-02"}, "may be either of two dates"),
        (
            orders("Date", "", "2026-03-02"),
            {"date": "2026-03-05"},
            r"no order .* is for '2026-03-05'.*2026-03-02 \(1\)",
        ),
        (orders("Crowd", "", "no", "maybe"), {}, "line 4, column Crowd: 'maybe' is neither yes nor no"),
        (orders("Unserved cost", "", "high"), {}, "line 3, column Unserved cost: 'high' is not a number"),
        (orders("Release", "", "soon"), {}, "line 3, column Release: 'soon' is not a time"),
    ],
)
def test_what_cannot_be_reconciled_is_refused(table, options, message):
    with pytest.raises(InputError, match=message):
        parse(table, **options)


@pytest.mark.parametrize(
    ("header", "cells", "demand", "capacity"),
    [
        ("Weight,Capacity", "2 lb 4 oz,9 lb", 2.25, 9),
        ("Weight (100 kg),Capacity (kg)", "3,1000", 3, 10),
        ("Weight (MT),Capacity (kg)", "3,5000", 3, 5),
        ("Weight (short tons),Capacity (lbs)", "3,8000", 3, 4),
    ],
)
def test_the_capacity_follows_a_rarer_unit(header, cells, demand, capacity):
    instance = parse(orders(header, ",", cells))
    assert (instance.demand[1], instance.capacity) == (demand, capacity)


@pytest.mark.parametrize(
    ("header", "cells", "note"),
    [
        ("Weight (tons),Capacity (lbs)", "3,8000", "A ton is taken as 1,000 kg"),
        ("Weight (cwt),Capacity (kg)", "3,8000", "'cwt' in the header of the demand is no known unit"),
        ("Weight,Service", "3,02:30", "'02:30' (line 3) is taken as 150 minutes"),
        ("Quantity,Unit weight", "3,2", "--column 'demand=Unit weight' --column quantity=Quantity"),
        ("Weight,Lineitem quantity", "3,2", "add --column 'quantity=Lineitem quantity'"),
    ],
)
def test_a_doubtful_unit_gets_a_note(header, cells, note):
    assert note in " ".join(parse(orders(header, ",", cells)).notices)


def test_a_named_quantity_multiplies_each_lines_weight():
    table = orders("Order line,Quantity,Weight (kg)", ",,", "a,3,500 g") + "A1,,,b,2,4\nA1,,,c,,0.25\n"
    assert parse(table, column={"quantity": "Quantity"}).demand[1] == 1.5 + 8 + 0.25


def test_a_header_may_say_that_service_times_are_minutes_and_seconds():
    assert parse(orders("Service (mm:ss)", "", "02:30", "10:00")).service.tolist() == [0, 2.5, 10]


@pytest.mark.parametrize("slot", ["Afternoon (2-4pm)", "14h00 à 16h00", "between 2pm and 4pm", "14:00 bis 16:00 Uhr"])
def test_a_slot_may_have_words_about_it(slot):
    instance = parse(orders("Slot", "", slot))
    assert (instance.ready[1], instance.due[1]) == (840, 960)


def test_an_evening_slot_is_not_read_as_the_mornings():
    with pytest.raises(InputError, match="is not a span of time"):
        parse(orders("Slot", "", "Evening (6:00-9:00)"))


def test_times_in_several_zones_are_brought_to_the_first():
    day = "2026-03-02T{}:00:00{},2026-03-02T{}:00:00{}".format
    rows = day("08", "+01:00", 18, "+01:00"), day("09", "Z", 11, "Z"), day("05", "-05:00", 17, "+0530")
    instance = parse(orders(WINDOWS, *rows))
    assert (instance.ready.tolist(), instance.due.tolist()) == ([480, 600, 660], [1080, 720, 750])


@pytest.mark.parametrize(
    ("header", "depot", "spell"),
    [
        (WINDOWS, "8:00,18:00", "2026-03-{} {},2026-03-{} {}".format),
        (WINDOWS, ",", "{}.03.2026 {},{}.03.2026 {}".format),
        ("Slot", "8:00-18:00", "2026-03-{} {} - 2026-03-{} {}".format),
    ],
)
@pytest.mark.parametrize(
    ("day", "windows"),
    [
        (14, {"A1": (600, 1440)}),
        (15, {"A1": (0, 1440), "A2": (540, 720)}),
        (16, {"A1": (0, 1440)}),
        (17, {"A1": (0, 900)}),
    ],
)
def test_a_window_of_several_days_is_open_on_each_of_them(header, depot, spell, day, windows):
    table = orders(header, depot, spell(14, "10:00", 17, "15:00"), spell(15, "9:00", 15, "12:00"))
    instance = parse(table, date=f"2026-03-{day}")
    assert (
        dict(zip(instance.labels[1:], zip(instance.ready[1:], instance.due[1:], strict=True), strict=True)) == windows
    )
    assert delivery_date(instance) == datetime.date(2026, 3, day)
    assert "Orders that may go on several dates are planned on this one: line 3." in instance.notices


def test_an_order_is_planned_between_its_first_and_last_date_only():
    table = orders("Earliest date,Latest date", ",", "2026-03-01,2026-03-04", "2026-03-05,2026-03-05")
    assert [parse(table, date=f"2026-03-0{day}").labels[1:] for day in (1, 2, 4, 5)] == [("A1",)] * 3 + [("A2",)]


@pytest.mark.parametrize(
    ("table", "note"),
    [
        (orders("Delivery date", "", "2026-03-02 14:00"), "--column 'due=Delivery date' makes them deadlines"),
        (orders(WINDOWS, ",", "22:00,23:30", "0:30,2:00"), "'A2' is planned in the morning before 'A1'"),
        (orders("Slot,Duration", "8:00-18:00,", ",300", ",600"), "name the column 'Duration (s)'"),
        (orders("Shipping Method", "", "Flat rate", "Local pickup"), "--where 'Shipping Method!=Local pickup'"),
    ],
)
def test_what_may_have_been_meant_otherwise_gets_a_note(table, note):
    assert note in " ".join(parse(table).notices)


def test_a_chinese_shops_slots_are_read_with_their_dates():
    instance = parse(orders("期望送达时间", "", "2026-03-02 09:00-11:00", "2026-03-03 14:00-16:00"), date="2026-03-03")
    assert (instance.labels[1:], instance.ready[1], instance.due[1]) == (("A2",), 840, 960)
