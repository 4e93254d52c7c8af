"""Whole files as planners have them, each a sample of a kind, given to the command as a user would give them."""

import json
import shlex
import shutil

import pytest
from file_samples import SAMPLES, run

from crowdship_cli.experiments.config.parser import read_config
from crowdship_cli.experiments.store.folder import CONFIG
from crowdship_cli.files.draft.options import ReadOptions
from crowdship_cli.files.instances import read_instance
from crowdship_cli.files.orders.details import delivery_date, details

BY_DISTANCE = "--no-crowd --fixed-cost 0 --distance-cost 1"
INF = float("inf")


@pytest.fixture(autouse=True)
def among_the_sheets(monkeypatch):
    monkeypatch.chdir(SAMPLES / "sheets")


def read(name, **options):
    return read_instance(name, ReadOptions(**options))


def solve(arguments):
    solved = run("solve", *shlex.split(arguments), "--iterations", 100, "--json")
    assert solved.code == 0, solved.err
    return json.loads(solved.out), solved.err


def windows(instance):
    return list(zip(instance.ready.tolist(), instance.due.tolist(), strict=True))


@pytest.mark.parametrize(
    ("arguments", "cost"),
    [
        ("cvrp-no-windows.vrp", 14_000),
        ("customer-repeated.csv", 23.00),
        ("zero-window.csv", 11.30),
        ("duedate.xlsx", 11.30),
        ("night.csv", 20.86),
        ("square.csv --distance-file list-miles.csv", 45.06),
        ("square.csv --distance-file matrix-null.csv", 28),
        ("square.csv --distance-file list-distance-and-time.csv --time-file list-distance-and-time.csv", 28),
        ("square.csv --distance-file list-qneat.csv --distance-unit m --distance-column total_cost", 28),
        ("square.csv --distance-file osrm-table.json --time-file osrm-table.json", 28),
    ],
)
def test_the_shortest_plan_has_its_true_length(arguments, cost):
    assert solve(f"{arguments} {BY_DISTANCE}")[0]["cost"]["total"] == pytest.approx(cost, abs=0.005)


def test_windows_in_seconds_need_two_trucks():
    plan, _ = solve("windows-in-seconds.csv --no-crowd --time-unit seconds")
    assert plan["cost"]["total"] == pytest.approx(1443.25, abs=0.005)


def test_tonnes_do_not_fit_a_truck_of_kilograms():
    plan, notes = solve(f"cap-tonnes.csv {BY_DISTANCE}")
    assert sum(len(truck["trips"]) for truck in plan["trucks"]) == 3
    assert "--capacity is in t" in notes


def test_defaults_that_a_user_may_not_expect_get_a_note():
    assert "the file lists 1; --max-trucks 1" in solve("one-vehicle.vrp --no-crowd")[1]
    assert "the periods last 5 minutes too, each with a pool of its own; --period-length" in solve("svc5.csv")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("windows-in-seconds.csv", "--time-unit seconds"),
        ("twodates-col.csv", "2026-03-02 (1), 2026-03-03 (1), 2026-03-09 (1); --date picks one"),
        ("woo.csv --depot -0.12,51.5 --column demand=Weight", "2026-03-02 (1), 2026-03-03 (1); --date picks one"),
        ("formula-zero.xlsx", "row 3, column Demand: the formula '=2*4' was never calculated; open the workbook"),
        ("formula-nocache.xlsx", "was never calculated; open the workbook and save it"),
        ("one-row-swapped.csv", "line 4: 'B' lies 5,288 km from the other places"),
        ("square.csv --distance-file matrix-zero-row.csv", "the distances of 'B' are 0"),
        ("square.csv --distance-file list-qneat.csv --distance-unit m", "--distance-column HEADER picks it"),
    ],
)
def test_a_refusal_names_its_cause(arguments, message):
    shown = run("instances", "show", *shlex.split(arguments))
    assert shown.code == 2
    assert message in " ".join(shown.err.split())


@pytest.mark.parametrize(
    ("arguments", "customers", "demand", "note"),
    [
        ("cells-g-header-kg.csv", 2, 1.25, "Loads in g are turned into kg"),
        ("weight-units.csv", 3, 7.25, "Loads in g are turned into kg"),
        ("twodates-col.csv --date 2026-03-03", 1, 2, ""),
        ("filtered.xlsx", 4, 14, "2 hidden rows"),
        ("filtered.xlsx --where Status=open", 2, 6, ""),
        ("styledwide.xlsx", 4, 14, ""),
        ("lineitems.csv", 2, 9, "The 3 lines of '1001' have become one stop"),
        ("customer-repeated.csv", 3, 24, "The 3 lines of 'A' have become one stop"),
        ("totals-blank.csv", 3, 9, "Passed over line 6"),
        ("service-twice.vrp", 2, 16, "the section is used"),
    ],
)
def test_the_orders_are_counted_and_weighed(arguments, customers, demand, note):
    shown = run("instances", "show", *shlex.split(arguments), "--json")
    document = json.loads(shown.out)
    assert (document["customers"], document["total_demand"]) == (customers, demand)
    assert note in shown.err


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("unix-times.csv", {"time_unit": "seconds"}, [(480, 1080), (540, 600)]),
        ("dt-dotted-all.csv", {}, [(480, 1080), (570, 750), (825, 1020), (615, 705)]),
        ("zero-window.csv", {}, [(480, 1080), (480, INF), (540, 720)]),
        ("duedate.xlsx", {}, [(0, INF), (0, 1440), (0, 1440)]),
        ("night.csv", {}, [(1320, 1800), (1380, 1500), (1500, 1620), (1350, 1410)]),
        ("merged-window.xlsx", {}, [(480, 1080), (540, 720), (540, 720), (540, 720), (720, 900)]),
        ("merged-header.xlsx", {}, [(480, 1080), (540, 720), (600, 780), (660, 840), (720, 900)]),
        ("long-headers.csv", {"depot": "17.6,43.37"}, [(0, INF), (480, 900), (480, 840), (481, 961)]),
    ],
)
def test_the_windows_are_those_that_were_meant(name, options, expected):
    assert windows(read(name, **options)) == expected


def test_service_times_labels_and_trips():
    assert read("long-headers.csv", depot="17.6,43.37").service.tolist() == [0, 150.05, 55.05, 34.51]
    assert read("lineitems.csv").service.tolist() == [0, 10, 10]
    assert read("twodates-col.csv", date="2026-03-03").labels == ("Depot", "A2")
    assert "00003" in read("id-format.xlsx").labels
    assert read("max-reloads.vrp").max_trips == 2


def test_road_data_is_in_kilometres_and_minutes():
    assert set(read("orders.csv", time_file="time-hours.csv").travel_times.flat) == {0, 30}
    assert read("orders.csv", distance_file="km-two-row-header.csv").distances[1].tolist() == [14.1, 0, 37, 45.5]
    assert read("square.csv", distance_file="matrix-null.csv").distances[0].tolist() == [0, 7, INF, 7]
    for name in ("list-distance-and-time.csv", "osrm-table.json"):
        assert read("square.csv", time_file=name).travel_times[0].tolist() == [0, 14, 20, 14]


def test_what_shops_know_of_a_customer_reaches_the_drivers(tmp_path):
    solve(f"shopify-blank.csv --depot -0.12,51.5 --no-crowd --export {shlex.quote(str(tmp_path / 'out'))}")
    sheets = "".join(path.read_text("utf-8") for path in (tmp_path / "out").glob("*.csv"))
    assert all(text in sheets for text in ("#1001", "#1002", "Customer One", "1 High St", "01234", "07700900001"))
    woo = read("woo.csv", depot="-0.12,51.5", column={"demand": "Weight"}, date="2026-03-02")
    assert (woo.labels, str(delivery_date(woo)), woo.from_table) == (("depot", "1001"), "2026-03-02", True)
    about = {"name": "First One", "address": "1 High St, London, N1 1AA", "phone": "07700900001", "note": "ring twice"}
    assert details(woo, 1) == about


def test_a_stored_plan_keeps_its_choice_of_rows(tmp_path):
    for arguments in (
        "twodates-col.csv --date 2026-03-03",
        "filtered.xlsx --where Status!=cancelled --where Order!=A1",
    ):
        solve(f"{arguments} --out {shlex.quote(str(tmp_path / 'plan.json'))}")
        assert run("check", arguments.split()[0], tmp_path / "plan.json").code == 0


@pytest.mark.slow
def test_a_config_takes_the_options_as_a_user_would_type_them(tmp_path, monkeypatch):
    for name in ("twodates-col.csv", "filtered.xlsx", "square.csv", "list-qneat.csv"):
        shutil.copy(name, tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "days.yaml").write_text(
        """
instances:
  - {instance: twodates-col.csv, date: 2026-03-03}
  - {instance: filtered.xlsx, where: Status=open}
  - {instance: square.csv, distance_file: list-qneat.csv, distance_column: total_cost, distance_unit: m}
seeds: 1
set: {iterations: 20}
"""
    )
    ran = run("run", "days.yaml", "--out", "days", "--jobs", 1, "--shard", "1/3")  # a shard draws no report
    assert ran.code == 0, ran.err
    stored = read_config(tmp_path / "days" / CONFIG).instances
    assert [entry.size for entry in stored] == [1, 2, 3]
    assert (stored[0].reading.date, stored[1].reading.where) == ("2026-03-03", ("Status=open",))
