"""Orders with several depots, origins, skills, volumes and returns."""

import numpy as np
import pytest
from file_samples import SAMPLES, parse, run

import crowdship_cli as crowdship
from crowdship_cli.problem.errors import InputError

FILES = SAMPLES / "orders"
BY_DISTANCE = {"crowd": False, "fixed_cost": 0, "distance_cost": 1}
STORES = """Order,x,y,Weight,Store,Slot
A1,1,1,5,south,9:00-12:00
North,0,0,,,7:00-18:00
A2,2,2,6,,9:00-12:00
South,9,9,0,,8:00-20:00
A3,3,3,7,North,
"""


def day(header, *rows):
    lines = [f"A{number},{number},0,{cells}" for number, cells in enumerate(rows, 1)]
    return "\n".join([f"Order,x,y,{header}", "Depot,0,0", *lines, ""])


def test_a_return_row_is_collected_on_the_trip_that_delivers():
    instance = crowdship.read(FILES / "return-rows.csv")
    assert (instance.demand.tolist(), instance.collect.tolist()) == ([0, 60, 0], [0, 0, 60])
    result = crowdship.solve(instance, iterations=100, **BY_DISTANCE)
    assert (result.plan.trips, result.cost.total) == (1, 40)


def test_an_exchange_on_two_rows_is_one_stop():
    instance = crowdship.read(FILES / "exchange.csv")
    assert (instance.demand.tolist(), instance.collect.tolist(), instance.service[1]) == ([0, 5], [0, 8], 5)


def test_a_column_of_pickups_limits_the_trip():
    result = crowdship.solve(FILES / "pickup-column.csv", iterations=100, **BY_DISTANCE)
    assert (result.plan.trips, result.cost.total) == (2, 60)


def test_each_store_is_a_depot_with_its_orders():
    instance = crowdship.read(FILES / "stores.csv")
    assert (instance.labels, instance.origin) == (("Headingley", "A1", "A2", "Morley"), (None, 0, 3, None))


@pytest.mark.parametrize("header", ["Store", "origin", "Depot", "Ship from", "Fulfillment location", "Warehouse ID"])
def test_a_row_without_a_load_that_orders_name_is_a_depot(header):
    instance = parse(STORES.replace("Store", header))
    assert (instance.labels, instance.origin) == (("North", "A1", "A2", "A3", "South"), (None, 4, None, 0, None))
    assert (instance.ready.tolist(), instance.due[4]) == ([420, 540, 540, 420, 480], 1200)


@pytest.mark.parametrize(
    "text",
    [
        "Order,Type,Store,x,y,Weight\nD1,Depot,North,0,0,\nD2,Depot,South,9,9,\nA1,,South,1,1,5\n",
        "Order,Name,Store,x,y,Weight\nD1,North,,0,0,\nD2,South,,9,9,\nA1,Ann,South,1,1,5\nA2,Bo,D1,1,2,5\n",
        "Type,Store,x,y,Weight\nDepot,North,0,0,\nDepot,South,9,9,\n,South,1,1,5\n",
    ],
)
def test_an_origin_may_be_the_depots_name(text):
    instance = parse(text)
    assert instance.coordinates[instance.origin[1]].tolist() == [9, 9]


def test_an_unknown_origin_is_refused_by_its_line():
    with pytest.raises(InputError, match=r"line 7, column Store: 'West' is no depot, unlike 'North', 'South'"):
        parse(STORES + "A4,4,4,1,West,\n")
    with pytest.raises(InputError, match=r"line 2, column Store: 'south' is no depot.*leave out --depot"):
        parse(STORES, depot="North")


def test_a_store_stays_a_depot_when_its_orders_are_left_out():
    assert parse(STORES, where="Order=A2,A3").depots == 2
    assert parse(STORES, where="Order=North,A1").labels == ("North", "A1", "South")


def test_more_depots_than_the_limit_are_refused():
    rows = "".join(f"D{number},depot,{number},0,\n" for number in range(51))
    with pytest.raises(InputError, match="line 52: more depots than the limit of 50"):
        parse(f"id,type,x,y,demand\n{rows}A,,1,1,1\n")


def test_roads_follow_their_depots_also_when_customers_are_cut(tmp_path):
    roads = 10.0 * np.arange(1, 6)[:, None] + np.arange(1, 6)  # the tens are the row in the file, the ones the column
    np.savetxt(tmp_path / "km.csv", roads, delimiter=",")
    problem = crowdship.prepare(parse(STORES, distance_file=str(tmp_path / "km.csv")), customers=1)
    assert (problem.labels, problem.origin[1]) == (("North", "A1", "South"), 2)
    assert problem.distance.tolist() == [[0, 21, 24], [12, 0, 14], [42, 41, 0]]


@pytest.mark.parametrize(
    "columns",
    [
        ("Type", "Delivery", "Customer return"),
        ("Task", "deliver", "collect"),
        ("Tipo", "Entrega", "Devolución"),
        ("Shipping Method", "Standard", "Return pickup"),
        ("Is return", "FALSE", "TRUE"),
    ],
)
def test_a_return_is_known_in_other_words(columns):
    instance = parse(day(f"Weight,{columns[0]}", f"5,{columns[1]}", f"7,{columns[2]}"))
    assert (instance.demand.tolist(), instance.collect.tolist()) == ([0, 5, 0], [0, 0, 7])


@pytest.mark.parametrize(
    ("header", "cell"),
    [("collect", 8), ("Return weight (g)", 8000), ("PICK_UP_KG", 8), ("Backhaul", "8 kg"), ("取件重量", 8)],
)
def test_what_is_collected_is_brought_to_the_demands_unit(header, cell):
    instance = parse(day(f"Weight (kg),{header}", "5,", f",{cell}"))
    assert (instance.demand.tolist(), instance.collect.tolist()) == ([0, 5, 0], [0, 0, 8])


def test_a_bad_cell_under_collect_is_refused_by_its_line():
    with pytest.raises(InputError, match="line 4, column collect: 'some' is not a number"):
        parse(day("Weight,collect", "5,2", "5,some"))


def test_a_store_that_no_order_names_is_told_how_to_be_a_depot():
    with pytest.raises(InputError, match=r"line 3: the demand is empty.*the word depot in a column Type"):
        parse(STORES.replace("7,North", "7,"))


def test_crates_are_never_taken_for_kilograms():
    with pytest.raises(InputError, match=r"line 3, column collect: '2 boxes' is in boxes"):
        parse(day("Weight (kg),collect", "5,2 boxes"))


def test_an_orders_lines_add_up_their_volumes_and_skills():
    lines = "A1,1,1,5,10,Cold,milk\nA1,,,2,,,tea\nA1,,,3,4,ID; cold,gin\n"
    instance = parse(f"Order,x,y,Weight,Volume (l),Skills,Item\nDepot,0,0\n{lines}")
    assert (instance.demand[1], instance.volume[1], instance.skills[1]) == (10, 14, {"cold", "id"})


def test_volumes_and_skills_leave_a_plain_tables_fingerprint_as_it_was():
    plain = parse(day("Weight", 5, 7))
    for header, cells in (("Volume", (1, 2)), ("Skills", ("cold", "")), ("Volume", (1, "tbc"))):
        instance = parse(day(f"Weight,{header}", f"5,{cells[0]}", f"7,{cells[1]}"))
        assert (instance.fingerprint(), instance.order_digests()) == (plain.fingerprint(), plain.order_digests())
    assert any("volumes are not used: line 4" in notice for notice in instance.notices)


def test_a_volume_by_itself_is_no_second_load():
    assert parse(day("Volume", 5, 7)).volume is None
    named = parse(day("Volume", 5, 7), column={"demand": "Volume"})
    assert (named.demand.tolist(), named.volume) == ([0, 5, 7], None)


def test_order_is_the_id_wherever_name_stands():
    assert parse("Name,x,y,Weight,Order\nShop,0,0,,Depot\nAnn,1,1,5,A1\nAnn,1,1,6,A2\n").labels == ("Depot", "A1", "A2")
    assert parse("Name,x,y,Weight,Order\nDepot,0,0,,\nAnn,1,1,5,pizza\nBo,2,1,6,pizza\n").labels[1:] == ("Ann", "Bo")


def test_a_saved_instance_keeps_its_depots_loads_and_fleet(tmp_path):
    grocer = crowdship.read("grocer-200")
    with pytest.warns(UserWarning, match="day-settings.yaml"):
        crowdship.save(grocer, tmp_path / "day.csv")
    before = crowdship.prepare(grocer)
    after = crowdship.prepare(tmp_path / "day.csv", settings=tmp_path / "day-settings.yaml")
    assert (after.labels, after.truck_types, after.skills) == (before.labels, before.truck_types, before.skills)
    for field in ("demand", "volume", "collect", "origin", "ready", "due"):
        assert getattr(after, field).tolist() == getattr(before, field).tolist()


def night(*depots, date=""):
    rows = [f"D{number},depot,{number},0,,{hours}" for number, hours in enumerate(depots)]
    slots = [f"{date and date + '-02 '}23:00", f"{date and date + '-03 '}1:00"]
    rows += [f"A{number},,5,{number},1,{slot}," for number, slot in enumerate(slots)]
    return parse("\n".join(["Order,Type,x,y,Weight,Ready,Due", *rows, ""]))


@pytest.mark.parametrize("date", ["", "2026-03"])
@pytest.mark.parametrize("first", [0, 1])
def test_a_depot_that_opens_after_midnight_belongs_to_the_night_of_the_others(first, date):
    hours, minutes = ["21:00,6:00", "0:30,7:00"], [(21 * 60, 30 * 60), (24 * 60 + 30, 31 * 60)]
    instance = night(hours[first], hours[1 - first], date=date)
    assert [(instance.ready[row], instance.due[row]) for row in (0, 3)] == [minutes[first], minutes[1 - first]]
    assert instance.ready[1:3].tolist() == [23 * 60, 25 * 60]
    assert [note for note in instance.notices if "midnight" in note] == [
        "The day runs past midnight, from 21:00 to 07:00; its later times are shown as 24:00 and on."
    ]


def test_a_depot_that_opens_by_day_stays_before_the_night():
    instance = night("21:00,6:00", "7:00,11:00")
    assert (instance.ready[3], instance.due[3]) == (7 * 60, 11 * 60)


@pytest.mark.parametrize(("before", "after"), [("NS", "SN"), ("NS", "S"), ("S", "NS"), ("SN", "ESN")])
def test_orders_have_not_changed_when_only_the_depots_have(before, after, tmp_path):
    def write(depots, weight=5):
        rows = [f"{name},depot,0,0,,{6 + 'ENS'.index(name)}:00-20:00" for name in depots]
        rows += [f"A1,,1,1,{weight},9:00-12:00", "A2,,2,2,6,9:00-12:00"]
        (tmp_path / "day.csv").write_text("\n".join(["Order,Type,x,y,Weight,Slot", *rows, ""]))
        return tmp_path / "day.csv"

    plan = crowdship.Plan([crowdship.Truck([[1, 2]], type="van")])
    crowdship.save(plan, tmp_path / "plan.json", write(before), fleet=[{"name": "van", "depot": "S"}])
    same = run("check", write(after), tmp_path / "plan.json")
    assert same.code == 0 and "another place" not in same.err
    assert "1 has another place" in " ".join(run("check", write(after, 4), tmp_path / "plan.json").err.split())
