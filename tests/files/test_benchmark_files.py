"""Solomon and VRPLIB files in their dialects."""

import numpy as np
import pytest
from file_samples import ROWS, SAMPLES, is_the_day, parse, sample, table

from crowdship_cli.files.instances import read_instance
from crowdship_cli.methods.solve import prepare
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.settings import Settings

BARE = table(None, [row[:7] for row in ROWS], "   ")
VRP = sample("day.vrp")
TWO_DEPOTS = VRP.replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n1\n2").replace("2 12.5\n", "2 0\n")


def test_the_standard_form_is_read_value_for_value():
    day = read_instance(SAMPLES / "day.txt")
    read = np.column_stack([day.coordinates, day.demand, day.ready, day.due, day.service])
    assert read.tolist() == [list(row[1:7]) for row in ROWS]
    assert (day.name, day.capacity, day.labels, day.notices) == ("day", 50, tuple("012345"), ())


@pytest.mark.parametrize(
    "text",
    [
        "day\n5 50\n" + BARE,
        "50\n5\n" + BARE.replace("   ", "\t"),
        "5\n50\n" + BARE,
        "CAPACITY: 50\n# a comment\n" + BARE + "999 0 0 0 0 0 0\n",
        "VEHICLE NUMBER 3\nVEHICLE CAPACITY 50\n" + BARE + "EOF\n",
        "3 50\n" + BARE.replace(".", ","),
        "3 50\n" + BARE.replace("   ", ","),
        "3 50\nKunde\tX\tY\tBedarf\tA\tB\tDauer\n" + BARE.replace("   ", "\t"),
        "3 50\n" + table(None, [[f"{value:.2f}" for value in (row[0] + 1, *row[1:7])] for row in ROWS], " "),
        sample("day.txt").replace("\n", "\r\n").lower(),
    ],
)
def test_solomon_dialects_give_the_same_day(text):
    assert is_the_day(parse(text, "day.txt"))


def test_a_depot_numbered_1_keeps_its_labels():
    day = parse(table(None, [(row[0] + 1, *row[1:7]) for row in ROWS], " "), "day.txt")
    assert (day.labels, day.capacity, day.describe(1)) == (tuple("123456"), None, "customer 1 (2)")


def test_a_header_in_another_order_beats_solomons_order():
    rows = [(row[0], row[3], *row[1:3], *row[4:7]) for row in ROWS]
    day = parse(table(("id", "demand", "x", "y", "ready", "due", "service"), rows, " "), "day.txt")
    assert day.demand.tolist() == [row[3] for row in ROWS]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE.replace("12.5", "-12.5"), "line 2: demand: '-12.5' is negative"),
        (BARE.replace("12.5", "NaN"), "line 2: demand: 'NaN' is not a number"),
        (BARE.replace("1080", "1O80"), "line 1: due: '1O80' is not a number"),
        (BARE.replace("1080   ", ""), "line 1: .* has 6 values"),
        (BARE.replace("720", "500"), "line 2: the window closes at minute 500, before it opens at minute 510"),
        (BARE.replace("\n3 ", "\n2 "), "line 4: the id '2' is repeated; it stands on line 3 too"),
        (BARE[:-12], "line 6: .* has 5 values"),
        (BARE.splitlines()[0], "no customers"),
        ("2 50 1\n0 0 0 0 0 99 0 0 0\n1 1 1 5 0 99 0 0 2\n2 2 2 -5 0 99 0 1 0\n", "pickup and delivery"),
        ("6 2 1 2\n500 200\n500 200\n1 1 1 2 12 1 2 1 2 0 99\n", "several depots"),
        ("Dear planner,\nhere are the orders.\n", "no Solomon or VRPLIB file"),
    ],
)
def test_a_bad_solomon_file_is_refused_with_place_and_cause(text, message):
    with pytest.raises(InputError, match=f"day.txt: .*{message}"):
        parse(text, "day.txt")


def _keys_last(text):
    keys, sections = text.removesuffix("EOF\n").split("NODE_COORD_SECTION")
    return "NODE_COORD_SECTION" + sections + keys


@pytest.mark.parametrize(
    "text",
    [
        VRP,
        _keys_last(VRP),
        VRP.lower().replace(" : ", ":\t"),
        VRP.replace("2 12.5\n3 30\n", "3 30\n2 12.5\n"),
        VRP.replace("SERVICE_TIME : 10\n", "SERVICE_TIME_SECTION\n1 0\n2 10\n3 10\n4 10\n5 10\n6 10\n"),
        VRP.replace("\n1 ", "\n7 ").replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n7"),
    ],
)
def test_vrplib_dialects_give_the_same_day(text):
    assert is_the_day(parse(text, "day.vrp"))


@pytest.mark.parametrize(
    ("kind", "rounding"),
    [("EUC_2D", "none"), ("FLOOR_2D", "floor"), ("CEIL_2D", "ceil"), ("FLOOR_2D\nSCALE : 10", "dimacs")],
)
def test_vrplib_says_which_rounding_applies(kind, rounding):
    day = parse(VRP.replace("EUC_2D", kind), "day.vrp")
    assert day.rounding == rounding
    assert "--rounding" in day.notices[0]


def test_release_times_and_prizes_go_by_node():
    day = parse("RELEASE_TIME_SECTION\n6 700\n1 0\n2 500\n3 0\n4 0\n5 0\n" + VRP, "day.vrp")
    assert prepare(day, Settings()).release.tolist() == [480, 500, 480, 480, 480, 700]
    day = parse("PRIZE_SECTION\n1 0\n2 7.5\n3 0\n4 1\n5 1\n6 1\n" + VRP, "day.vrp")
    assert day.unserved_cost.tolist() == [np.inf, 7.5, np.inf, 1, 1, 1]


@pytest.mark.parametrize("limit", ["VEHICLES_MAX_RELOADS: 1\n", "VEHICLES_MAX_RELOADS_SECTION\n1 1\n2 1\n"])
def test_a_limit_on_reloads_limits_the_trips_unless_a_setting_does(limit):
    day = parse(limit + VRP, "day.vrp")
    assert [prepare(day, Settings(max_trips=trips)).settings.max_trips for trips in (None, 5)] == [2, 5]
    assert not is_the_day(day)


def test_the_public_files_with_release_times_and_prizes_are_read(shared):
    for folder, field in (("release", "release"), ("prizes", "unserved_cost")):
        days = [read_instance(path) for path in (shared / folder).glob("*.vrp")]
        assert days and all(getattr(day, field) is not None and day.listed_trucks for day in days)


def test_equal_vehicles_form_a_type_and_allowed_clients_become_skills():
    sections = (
        "VEHICLES_ALLOWED_CLIENTS_SECTION\n3 3 4 5 6\n1 3 4 5 6\n2 3 4\nVEHICLES_MAX_DURATION: 450\n"
        "VEHICLES_DEPOT_SECTION\n1 2\n2 1\n3 2\nCAPACITY_SECTION\n1 40\n2 90\n3 40\nVEHICLES_FIXED_COST: 7\n"
    )
    day = parse(sections + TWO_DEPOTS, "day.vrp")
    assert (day.labels, day.depots, day.vehicles) == (tuple("134562"), 2, ("1", "2", "1"))
    problem = prepare(day, Settings())
    types = [(t.count, t.depot.label, t.capacity, t.max_shift, t.fixed_cost) for t in problem.truck_types]
    assert types == [(2, "2", 40, 450, 7), (1, "1", 90, 450, 7)]
    assert [problem.may_carry(kind)[1:5].tolist() for kind in problem.truck_types] == [[1, 1, 1, 1], [1, 1, 0, 0]]


def test_a_limit_for_all_vehicles_gives_each_depot_a_type():
    day = parse("VEHICLES_MAX_DURATION: 450\n" + TWO_DEPOTS, "day.vrp")
    assert [(row.depot, row.max_shift) for row in day.fleet] == [("1", 450), ("2", 450)]
    day = parse("VEHICLES_MAX_RELOADS_SECTION\n1 1\n2 3\n" + VRP, "day.vrp")
    assert [row.max_trips for row in day.fleet] == [2, 4]


def test_backhauls_are_collected():
    day = parse("BACKHAUL_SECTION\n1 0\n2 4\n3 0\n4 0\n5 0\n6 9\n" + VRP.replace("DEMAND_", "LINEHAUL_"), "day.vrp")
    assert (day.demand[1], day.collect.tolist()) == (12.5, [0, 4, 0, 0, 0, 9])


def _explicit(form, weights, depot=1):
    return (
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\nEDGE_WEIGHT_SECTION\n{weights}\n"
        f"DEMAND_SECTION\n1 0\n2 0\n3 1\n4 1\nDEPOT_SECTION\n{depot}\n-1\n"
    )


@pytest.mark.parametrize(
    ("form", "weights"),
    [
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_triangles_are_mirrored(form, weights):
    assert parse(_explicit(form, weights)).distances.tolist() == [
        [0, 1, 2, 3],
        [1, 0, 4, 5],
        [2, 4, 0, 6],
        [3, 5, 6, 0],
    ]


def test_an_asymmetric_matrix_follows_its_depot_to_the_front():
    day = parse(_explicit("FULL_MATRIX", "0 12 13 14\n21 0 23 24\n31 32 0 34\n41 42 43 0", depot=2))
    assert day.labels == ("2", "1", "3", "4")
    assert day.distances.tolist() == [[0, 21, 23, 24], [12, 0, 13, 14], [32, 31, 0, 34], [42, 41, 43, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (VRP.replace("DEPOT_SECTION", "RELEASE_TIME_SECTION\n1 0\nDEPOT_SECTION"), "has 1 rows"),
        ("VEHICLES_DEPOT_SECTION\n1 2\n" + VRP, "line 2: VEHICLES_DEPOT_SECTION: '2' is none of the depots, 1"),
        ("CAPACITY_SECTION\n1 9\n1 9\n" + VRP, "line 3: CAPACITY_SECTION: vehicle 1 is repeated"),
        ("CAPACITY_SECTION\n1 9\n2 9\nVEHICLES_DEPOT_SECTION\n1 1\n" + VRP, "has 1 rows, but there are 2 vehicles"),
        ("CAPACITY_SECTION\n1 9 9 9\n" + VRP, "more than two kinds of load"),
        ("VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 7\n" + VRP, "line 2: .* there is no node '7'"),
        ("VEHICLES_MAX_DISTANCE: 90\n" + VRP, "limit on a route's length"),
        ("MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3\n" + VRP, "groups of customers"),
        ("VEHICLES_RELOAD_DEPOT_SECTION\n1 2\n" + TWO_DEPOTS, "line 2: .* reload at another depot"),
        ("VEHICLES_MAX_RELOADS : 1.5\n" + VRP, "must be a whole number"),
        (VRP.replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n1\n9"), "must name one of the nodes"),
        (VRP.replace("VRPTW", "VRPB"), "backhauls that must follow all deliveries"),
        (VRP.replace("VRPTW", "PDPTW"), "pickup and delivery"),
        ("DISTANCE : 90\n" + VRP, "limit on a route's length"),
        ("SKILLS : 2\n" + VRP, "line 1: SKILLS: is not part of the model"),
        ("CAPACITY : 9\n" + VRP, "CAPACITY is given twice"),
        (VRP.replace("DIMENSION : 6", "DIMENSION : 7"), "has 6 rows, but DIMENSION is 7"),
        (VRP.replace("DIMENSION : 6", "DIMENSION : 100000000"), "limit of 5,000"),
        (VRP.replace("3 30\n", "2 30\n"), "node 2 is repeated"),
        (VRP.replace("3 30\n", "9 30\n"), "node 9 is missing from the other sections"),
        (VRP.replace("EUC_2D", "GEO"), "'GEO' .* cannot be read"),
        (_explicit("LOWER_ROW", "1 2 3"), "has 3 numbers, but a LOWER_ROW of 4 nodes has 6"),
        (_explicit("LOWER_ROW", "1 2 nan 4 5 6"), "line 5, value 3: 'nan' is not a number"),
    ],
)
def test_a_bad_vrplib_file_is_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        parse(text, "day.vrp")
