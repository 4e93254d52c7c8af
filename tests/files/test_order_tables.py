"""Tables of orders: CSV, TSV and xlsx, as people save them."""

import math
import zipfile
from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest
from file_samples import HEADER, ROWS, SAMPLES, is_the_day, parse, sample, table, with_times, workbook

from crowdship_cli.files.cells import workbooks
from crowdship_cli.files.disk import text
from crowdship_cli.files.draft.options import ReadOptions
from crowdship_cli.files.instance_writer import write_instance
from crowdship_cli.files.instances import read_instance
from crowdship_cli.problem.errors import InputError

CSV = sample("day.csv")
CHINESE = ("客户编号", "横坐标", "纵坐标", "需求量", "最早送达时间", "最晚送达时间", "服务时间（分钟）", "车辆容量")
DEGREES = "id,x,y,demand\nD,113.650,34.760,0\nA,113.788,34.607,2\n"
NO_DEPOT = table(rows=ROWS[1:])


def _twelve_hours(hour, minute):
    return f"{(hour - 1) % 12 + 1}:{minute:02} {'AM' if hour < 12 else 'PM'}"


SAME_DAY = {
    "clean": CSV,
    "tabs": table(delimiter="\t"),
    "semicolons and decimal commas": table(delimiter=";").replace(".", ","),
    "Excel's hint": "sep=|\n" + table(delimiter="|"),
    "capitals": CSV.upper(),
    "title and empty rows": "Orders, Tuesday\n\n,,,\n" + CSV.replace("\n", "\n\n"),
    "units below the header": table(rows=[("", "km", "km", "kg", "min", "min", "min", "kg"), *ROWS]),
    "totals": CSV + "Total,,,85.75,,,50,\n",
    "totals of every column": CSV + "Total,194.5,169,85.75,,,50,300\n",
    "a remark below": CSV + "Exported on 4 March\n",
    "UTF-8 with a mark": CSV.encode("utf-8-sig"),
    "UTF-16": CSV.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CSV.encode("utf-16-be"),
    "Windows-1252": CSV.encode("cp1252"),
    "GBK": table(CHINESE).encode("gbk"),
    "other spellings": table(
        ("CUST NO.", "XCOORD.", "y_coord", "Weight (kg)", "TW start", "Deadline", "serviceTime", "Truck capacity")
    ),
    "columns reversed": table(HEADER[::-1], [row[::-1] for row in ROWS]),
    "depot marked last": table((*HEADER, "type"), [*((*row, "shop") for row in ROWS[1:]), (*ROWS[0], "Depot")]),
    "depot flagged last": table((*HEADER, "is_depot"), [*((*row, 0) for row in ROWS[1:]), (*ROWS[0], 1)]),
    "seconds": table(rows=with_times(lambda h, m: f"{h:02}:{m:02}:00")),
    "AM and PM": table(rows=with_times(_twelve_hours)),
    "Chinese clock": table(rows=with_times(lambda h, m: f"上午{h}点{m}分" if h < 13 else f"下午{h - 12}：{m:02}")),
    "no colon": table(rows=with_times(lambda h, m: f"{h:02}{m:02}")),
    "ISO date-times": table(rows=with_times(lambda h, m: f"2026-03-04T{h:02}:{m:02}:00+08:00")),
    "US date-times": table(rows=with_times(lambda h, m: f"3/4/2026 {_twelve_hours(h, m)}")),
    "fractions of a day": table(rows=with_times(lambda h, m: round((h + m / 60) / 24, 6))),
    "serial dates": table(rows=with_times(lambda h, m: round(46085 + (h + m / 60) / 24, 6))),
    "hours by header": table(rows=with_times(lambda h, m: h + m / 60)).replace("ready,due", "ready (h),due (h)"),
    "one window column": table(
        (*HEADER[:4], "Time window", *HEADER[6:]),
        [(*row[:4], f"{row[4]}-{row[5]}", *row[6:]) for row in with_times(lambda h, m: f"{h}:{m:02}")],
    ),
    "service as a duration": CSV.replace(",10,50", ",00:10:00,50"),
    "service with its unit": CSV.replace(",10,50", ",10 min,50"),
    "service in seconds": CSV.replace(",10,50", ",600,50").replace("Service", "service_s"),
}


@pytest.mark.parametrize("variant", SAME_DAY)
def test_every_variant_gives_the_same_day(variant):
    assert is_the_day(parse(SAME_DAY[variant]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_labels_and_clock_times_are_kept(encoding):
    day = parse(CSV.encode(encoding))
    assert day.labels[:3] == ("Depot", "Café Müller", "Baker, north")
    assert day.clock_times


@pytest.mark.parametrize(
    "spell",
    [
        time,
        lambda h, m: datetime(2026, 3, 4, h, m),
        lambda h, m: timedelta(hours=h, minutes=m),
        lambda h, m: (h + m / 60) / 24,
    ],
)
def test_a_workbook_gives_the_same_day(tmp_path, spell):
    path = workbook(tmp_path / "day.xlsx", notes=[["Read me"]], orders=[["Tuesday"], [], HEADER, *with_times(spell)])
    assert is_the_day(read_instance(path))


def test_two_sheets_of_orders_need_a_choice(tmp_path):
    path = workbook(tmp_path / "week.xlsx", Monday=[HEADER, *ROWS[:3]], Tuesday=[HEADER, *ROWS])
    with pytest.raises(InputError, match="'Monday', 'Tuesday' each hold orders; --sheet"):
        read_instance(path)
    assert is_the_day(read_instance(path, ReadOptions(sheet="tuesday")))


def test_a_formula_without_a_value_is_not_taken_for_an_empty_cell(tmp_path):
    path = workbook(tmp_path / "day.xlsx", orders=[HEADER, ROWS[0], (1, 50, 20, 5, 510, "=E3+60", 10, 50)])
    with pytest.raises(InputError, match=r"sheet orders, row 3, column due: the formula '=E3\+60' was never calc"):
        read_instance(path)


def test_absent_columns_get_stated_defaults():
    day = parse("x,y\n0,0\n3,4\n")
    assert (day.demand[1], day.ready[1], day.due[1], day.service[1]) == (0, 0, float("inf"), 0)
    assert all(any(f"--column {field}=" in notice for notice in day.notices) for field in HEADER[3:7])


def test_a_column_can_be_named():
    renamed = table((*HEADER[:3], "Gewicht", *HEADER[4:]))
    assert is_the_day(parse(renamed, column={"demand": "gewicht"}))
    assert is_the_day(parse(renamed, column={"demand": "4"}))


def test_the_depot_can_be_a_label_or_a_position():
    assert is_the_day(parse(table(rows=[*ROWS[1:], ROWS[0]]), depot="0"))
    assert is_the_day(parse(NO_DEPOT, depot="20,20", depot_hours="8:00-18:00"))


def test_degrees_are_held_as_longitude_then_latitude():
    swapped = "id,x,y,demand\nD,34.760,113.650,0\nA,34.607,113.788,2\n"
    named = parse(swapped.replace("x,y", "纬度,经度"))
    for day in (named, parse(DEGREES, coordinates="lonlat"), parse(swapped, coordinates="latlon")):
        assert day.geographic
        assert day.coordinates.tolist() == [[113.65, 34.76], [113.788, 34.607]]
    assert not parse(DEGREES, coordinates="xy").geographic


@pytest.mark.parametrize(
    ("window", "hours"),
    [("2:00-4:00 PM", (14, 16)), ("10 to 2 pm", (10, 14)), ("9 AM – 1 PM", (9, 13)), ("下午2点-4点", (14, 16))],
)
def test_one_word_for_the_afternoon_may_serve_both_ends(window, hours):
    day = parse(f"x,y,window\n0,0,\n1,1,{window}\n")
    assert (day.ready[1] / 60, day.due[1] / 60) == hours


def test_times_run_on_past_midnight():
    day = parse("x,y,ready,due\n0,0,31/12/2026 20:00,01/01/2027 04:00\n1,1,31/12/2026 23:00,01/01/2027 00:30\n")
    assert day.due.tolist() == [28 * 60, 24.5 * 60]
    assert parse("x,y,ready,due\n0,0,8:00,00:00\n1,1,12:00 AM,12:30 PM\n").due.tolist() == [1440, 750]


@pytest.mark.parametrize(
    ("cells", "options", "demands"),
    [
        (["1,500", "2,5"], {}, [1.5, 2.5]),
        (["1,500", "2.5"], {}, [1500, 2.5]),
        (["1.500", "1.234,5"], {}, [1500, 1234.5]),
        (["1,500", "2"], {"decimal": "point"}, [1500, 2]),
        (["3 kg", "１ ２００ kg"], {}, [3, 1200]),
    ],
)
def test_the_column_settles_its_decimal_mark(cells, options, demands):
    assert parse(f"x;y;demand\n0;0;0\n1;1;{cells[0]}\n2;2;{cells[1]}\n", **options).demand[1:].tolist() == demands


REFUSED = [
    (DEGREES, {}, "look like degrees.*--coordinates lonlat"),
    (DEGREES.replace("x,y", "lat,lon"), {}, "line 2: .* no place on Earth; are the two swapped"),
    ("lon,lat,demand\n-3.7,40.4,1\n", {"depot": "40.39,-3.69"}, "--depot: .* swapped"),
    (NO_DEPOT, {}, "line 2: the first row has a demand of 12.5, so it may be no depot.*--depot"),
    (CSV, {"depot": "Dept"}, "--depot: 'Dept' is no label"),
    (CSV, {"column": {"demand": "Mass"}}, "no column 'Mass'; the columns are 'Name'"),
    (CSV, {"column": {"weight": "Demand"}}, "no field 'weight'"),
    ("x;y;demand\n0;0;0\n1;1;1,500\n", {}, "line 3, column demand: '1,500' may be 1500 or 1.5; --decimal"),
    ("x;y;demand\n0;0;0\n1;1;3 km\n2;2;1 t\n", {}, "'3 km' is not a number"),
    ("x,y,weight,quantity\n0,0,0,0\n1,1,2,3\n", {}, "'weight', 'quantity' may each be the demand; --column"),
    ("x,y,ready,due\n0,0,8,18\n1,1,9,12\n", {}, "may be hours of the day; --time-unit"),
    ("x,y,ready,due\n0,0,800,1800\n1,1,930,1200\n", {}, "without its colon"),
    ("x,y,ready,due\n0,0,8:00,18:00\n1,1,9,12:00\n", {}, "line 3, column ready: .* plain number among times"),
    ("x,y,due\n0,0,2026-03-04 18:00\n1,1,2026-03-09 12:00\n", {}, "5 days after"),
    ("name,address,demand\nA,High Street,1\n", {}, "Addresses are not looked up"),
    (CSV.replace("12:00", "12:60"), {}, "line 3, column Due: '12:60' is not a time"),
    (CSV.replace("12:00", "2:00"), {}, "line 3: the window closes"),
    (CSV.replace("12.5", "-1"), {}, "line 3, column Demand: '-1' is negative"),
    (CSV.replace("12.5", "NaN"), {}, "'NaN' is not a number"),
    (CSV.replace("12.5", ""), {}, "line 3: the demand is empty"),
    (CSV.replace("12.5", "12,5"), {}, "line 3: has 9 cells"),
    (CSV.replace("58.5", ""), {}, "line 5, column x: has no value"),
    (CSV.replace("School", '"School'), {}, "line 5: a quotation mark is not closed"),
    (CSV.replace("Mill", "Clinic"), {}, "line 7: the id 'Clinic' is repeated"),
    (
        "id,x,y,demand\n0,0,0,0\nWarehouse 5,1,1,7\n",
        {},
        "line 3: 'Warehouse 5' is named like a depot, but has a demand",
    ),
    ("x,y,ready (h),due (min)\n0,0,8,600\n1,1,9,600\n", {}, "open in hours but close in minutes"),
    (CSV.replace("Mill", "Depot 2"), {}, "line 7: 'Depot 2' is named like a depot, but has a demand"),
    (CSV.replace("17:00,10,50", "17:00,10,80"), {}, "different capacities"),
    ("x,y,depot\n0,0,North\n1,1,South\n", {}, "several depots"),
    ("x,y,weight,pickup_qty\n0,0,0,0\n1,1,1,6\n", {}, "may be the field collect"),
    ("x,y,type\n0,0,depot\n1,1,Pickup\n", {}, "may be a return"),
    ("x,y\n" + "1,1\n" * 5002, {}, "limit of 5,000"),
    (CSV.encode() + b"\xe9\n" + "éééé".encode(), {}, "line 8: not text, or not in utf-8"),
    (b"PK\x03\x04 and nothing more", {}, "not an xlsx workbook"),
    (b"\xd0\xcf\x11\xe0 and so on", {}, "old .xls workbook"),
    ("", {}, "empty"),
]


@pytest.mark.parametrize(("content", "options", "message"), REFUSED, ids=[case[2] for case in REFUSED])
def test_what_is_wrong_or_unclear_is_refused_with_its_cause(content, options, message):
    with pytest.raises(InputError, match=message):
        parse(content, **options)


def test_a_column_that_the_model_lacks_can_be_ignored_on_request():
    assert parse("x,y,pickup weight\n0,0,0\n1,1,60\n", column={"ignore": "pickup weight"}).customers == 1


def test_a_customer_called_total_is_a_customer():
    assert is_the_day(parse(CSV.replace("Mill", "Total")))


def test_large_files_are_refused_unread(tmp_path, monkeypatch):
    for module in (text, workbooks):
        monkeypatch.setattr(module, "MAX_FILE_BYTES", 2**20)
    (tmp_path / "big.csv").write_bytes(b" " * (2**20 + 1))
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (2**20 + 1))
    for name in ("big.csv", "big.xlsx"):
        with pytest.raises(InputError, match="limit of 1 MB"):
            read_instance(tmp_path / name)


def test_parcels_are_the_demand_beside_an_id():
    assert read_instance(SAMPLES / "orders" / "parcels-header.csv").demand.tolist() == [0, 6, 6]


def test_minutes_and_seconds_may_have_one_digit():
    day = read_instance(SAMPLES / "orders" / "time-forms.csv")
    assert (day.ready.tolist(), day.due.tolist()) == ([360, 540, 845], [1140, 750, 1020])


@pytest.mark.parametrize("where", ["lat!=0", "weight=5.0,9", "lat!=-0.0"])
def test_where_compares_numbers_by_their_value(where):
    assert parse(sample("orders/where-number.csv"), where=where).demand.tolist() == [0, 5, 9]


def test_where_compares_ids_as_they_are_written():
    assert parse("id,x,y\nDepot,0,0\n7,1,1\n007,2,2\n", where="id!=7").labels == ("Depot", "007")


def test_a_shops_table_of_many_numbers_is_no_solomon_file():
    day = parse(sample("orders/taken-for-solomon.csv"), depot="106.85,-6.2")
    assert (day.customers, day.demand.sum(), day.due[1:].tolist()) == (3, 40, [360, 360, 420])


@pytest.mark.parametrize("opens", [0, 480])
@pytest.mark.parametrize("after_opening", [(0, 0, 0), (0, 0, 30), (-math.inf, 0, -math.inf), (0, -20, 30)])
def test_saving_keeps_the_fingerprint_whatever_the_releases(tmp_path, opens, after_opening):
    day = parse(f"id,x,y,demand,ready,due\nDepot,0,0,,{opens},900\nA,1,1,5,500,900\nB,2,2,5,500,900\n")
    day = replace(day, release=[opens + minutes for minutes in after_opening], required=[0, 1, 0], trucks_only=[0] * 3)
    write_instance(day, tmp_path / "day.csv")
    assert read_instance(tmp_path / "day.csv").fingerprint() == day.fingerprint()
