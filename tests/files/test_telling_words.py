"""A column or a cell that changes the day's meaning stops the reader, and a shop's ordinary ones do not."""

import re
import shlex

import pytest
from file_samples import SAMPLES, orders, parse, run

import crowdship_cli as crowdship
from crowdship_cli.problem.errors import InputError

FILES = SAMPLES / "orders"
BY_DISTANCE = {"crowd": False, "fixed_cost": 0, "distance_cost": 1, "iterations": 100}


def day(header, first, second):
    return orders(f"Weight,{header}", "," * (header.count(",") + 1), f"5,{first}", f"7,{second}")


def refusal(content, **options):
    with pytest.raises(InputError) as error:
        parse(content, **options)
    return str(error.value)


def remedy(message, flag):
    return shlex.split(re.search(f"{flag} ('[^']*'|\\S+)", message)[1])[0]


STOPPING = {
    "may be the field collect": [
        *((name, 0, 8) for name in ("PickupQuantities", "returns", "Kegs to collect", "Pfand Kisten", "Leerkisten")),
        *((name, "", 3) for name in ("Empties", "Leergut", "Retourenmenge", "Abholmenge", "pickupqty")),
        *((name, 2, 3) for name in ("Poids retour", "Cantidad recogida", "退货数量", "qtyReturn")),
        *((name, 0, 3) for name in ("Pickup amount", "Empty crates", "kg_back", "Customer pickup qty")),
    ],
    "says that goods come back": [
        ("Collect old appliance?", "no", "yes"),
        ("Items to collect", "", "old sofa"),
    ],
    "may say where each order is loaded": [
        ("Pickup Lat,Pickup Lng", "51.4,-0.3", "51.41,-0.31"),
        ("originLatitude,originLongitude", "51.4,-0.3", "51.4,-0.3"),
        ("from_lat,from_lon", "51.4,-0.3", "51.6,-0.2"),
        ("Store_Latitude,Store_Longitude", "51.4,-0.3", "51.6,-0.2"),
        ("商家纬度,商家经度", "51.4,-0.3", "51.6,-0.2"),
        *((name, "North", "South") for name in ("Store", "Origin", "Ship from", "Fulfillment location", "Restaurant")),
        *(
            (name, "North", "South")
            for name in ("Pickup address", "Warehouse code", "Dispatch hub", "发货仓库", "Lager")
        ),
        ("Shop,Customer name", "North,Ann", "South,Bo"),
        ("storelatitude,storelongitude", "51.4,-0.3", "51.6,-0.2"),
        *((name, "North", "South") for name in ("store_id", "Branch", "Sender", "Fulfilling store")),
    ],
    "the file has second time windows": [
        ("Earliest,Latest,Earliest 2,Latest 2", "9:00,10:00,,", "9:00,10:00,14:00,15:00"),
        ("Slot,Second slot", "9:00-10:00,", "9:00-10:00,14:00-15:00"),
        ("Slot,Alternative time slot", "9:00-10:00,", "9:00-10:00,14:00-15:00"),
        ("tw2_end,tw2_start,tw1_end,tw1_start", ",,10:00,9:00", "15:00,14:00,10:00,9:00"),
        ("Open AM,Close AM,Open PM,Close PM", "9:00,10:00,,", "9:00,10:00,14:00,15:00"),
        ("时间窗,第二时间窗", "9:00-10:00,", "9:00-10:00,14:00-15:00"),
        ("From,To,From 2,To 2,From 3,To 3", "9:00,10:00,,,,", "9:00,10:00,12:00,13:00,16:00,17:00"),
    ],
}


@pytest.mark.parametrize(
    ("feature", "columns"), [(key, case) for key, cases in STOPPING.items() for case in cases], ids=str
)
def test_a_telling_column_is_refused_and_one_remedy_reads_the_rest(feature, columns):
    message = refusal(day(*columns))
    assert feature in message
    if "field collect" in feature:
        named = parse(day(*columns), column={"collect": remedy(message, "--column").removeprefix("collect=")})
        assert named.collect[2] == columns[2]
    ignored = remedy(message[message.rindex("--column") :], "--column").removeprefix("ignore=")
    instance = parse(day(*columns), column={"ignore": ignored})
    assert instance.demand.tolist() == [0, 5, 7]
    if "windows" in feature:
        assert (instance.ready[1:].tolist(), instance.due[1:].tolist()) == ([540, 540], [600, 600])


ORDINARY = [
    ("Billing City,Billing Company", "Leeds,Store Ltd", "York,Return Ltd"),
    *((name, "yes", "no") for name in ("Return policy accepted", "Returning customer", "Free returns", "Returnable")),
    *((name, "yes", "no") for name in ("Signature required", "Lineitem requires shipping", "Return label included")),
    *(
        (name, 12.5, 30)
        for name in ("Cash to collect", "Amount to collect", "COD collect", "Pickup fee", "Store credit")
    ),
    *((name, 14, 30) for name in ("Return window (days)", "Previous returns", "Qty Returned", "Refunded Amount")),
    *(
        (name, 4711, 4712)
        for name in ("Pickup code", "Collection ID", "Distance from store (km)", "取件码", "Shop order no")
    ),
    *(
        (name, "Acme", "Bolt")
        for name in ("Vendor", "Source", "Location", "Collection", "Country of origin", "Shop name")
    ),
    ("Warehouse bin,Store note", "A-3,ring", "B-7,knock"),
    *(("Warehouse Location", *shelves) for shelves in (("A-03-2", "B-11-4"), ("Aisle 4", "Aisle 9"), ("C12", "D7"))),
    *((name, 0, 3) for name in ("Returns count", "Number of returns", "Pfand")),
    ("Tags", '"returning-customer, vip"', "Summer collection"),
    ("Shipping Method", "Standard with easy returns", "Express"),
    ("Origin", "Direct", "Organic: Google"),
    ("Store", "Amazon", "Shopify"),
    ("Store,Origin", "North,North", "North,North"),
    ("Store lat,Store lon", "51.5,-0.12", "51.50,-0.120"),
    ("Returns,Pickup qty", "0,", "no,0.0"),
    ("Product type,Vehicle type,Payment type", "Summer collection,Pickup,Collect", "Mugs,Van,Card"),
    ("Customer type", "Return customer", "New"),
    ("Category,HubSpot ID,Return shipping", "Kids collection,71,3.5", "Mugs,72,0"),
    ("Fulfilled at", "2026-03-01", "2026-03-02"),
    ("Shipping Method", "Local pickup", "Flat rate"),
    ("Delivery type", "Click & Collect", "Home delivery"),
    ("Address 2,Phone 2,Tax 2 Value,Address 1&2 (Shipping)", "Flat 2,0123,4,1 High St", "Flat 3,0124,5,2 Low St"),
    ("Required", "2026-03-02", "2026-03-02"),
]


@pytest.mark.parametrize("columns", ORDINARY, ids=str)
def test_a_shops_ordinary_column_stops_nobody(columns):
    assert parse(day(*columns)).fingerprint() == parse(day("Colour", "red", "blue")).fingerprint()


@pytest.mark.parametrize(
    ("header", "delivery", "other"),
    [
        ("Tags", "vip", '"vip, return"'),
        ("Order type", "Delivery", "Collection"),
        ("Stop type", "Drop-off", "PICK-UP"),
        ("Action", "Delivery", "Delivery + Collection"),
        ("Service level", "Standard", "Exchange"),
        ("Pickup/Delivery", "D", "P"),
        ("Auftragsart", "Lieferung", "Abholung"),
        ("订单类型", "配送", "上门取件"),
    ],
)
def test_a_row_that_may_be_no_delivery_is_refused_by_its_line(header, delivery, other):
    message = refusal(day(header, delivery, other))
    assert f"line 4, column {header}: " in message
    if "may be a return" in message:
        assert parse(day(header, delivery, other), column={"is_return": header}).collect.tolist() == [0, 0, 7]
    assert parse(day(header, delivery, other), where=remedy(message, "--where")).labels == ("Depot", "A1")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("store-per-order.csv", "--column ignore=Restaurant_latitude,Restaurant_longitude loads every order"),
        ("first-window.csv", "--column ignore=TimeWindowStart2,TimeWindowEnd2 "),
        ("two-windows-cell.csv", "line 3, column opening hours: '08:30-12:30,14:00-18:00' has two windows"),
        ("first-order-lost.csv", "line 2: no row is marked as the depot.*--depot"),
    ],
)
def test_a_sample_that_asks_for_more_is_refused(name, message):
    shown = run("instances", "show", FILES / name)
    assert shown.code == 2
    assert re.search(message, " ".join(shown.err.split()))


def test_one_store_can_be_chosen():
    assert crowdship.read(FILES / "stores.csv", where="Store=Headingley").labels == ("Headingley", "A1")
    assert crowdship.read(FILES / "stores.csv", where="Store=Morley").labels == ("Morley", "A2")


def test_a_remedy_keeps_the_columns_that_are_ignored_already():
    message = refusal(day("Empties,Store", "1,North", "2,South"), column={"ignore": "Empties"})
    assert remedy(message, "--column") == "ignore=Empties,Store"


@pytest.mark.parametrize(
    "cell", ["8-12 14-18", "8:00-12:00; 14:00-18:00", "9am-12pm and 2-5pm", "8:00 - 9:00 / 10:00 - 11:00"]
)
def test_two_windows_in_a_cell_are_named(cell):
    assert "line 4, column Slot: " + repr(cell) + " has two windows" in refusal(day("Slot", "9:00-10:00", cell))


def test_unknown_types_get_a_note_whose_remedy_works():
    (note,) = (note for note in crowdship.read(FILES / "type-chilled.csv").notices if "Frozen" in note)
    assert "--column skills=Type" in note
    named = crowdship.read(FILES / "type-chilled.csv", column={"skills": "Type"})
    assert named.labels == ("Depot", "A1", "A2")
    assert named.skills == (set(), {"frozen"}, set())
    assert not any("skills" in note for note in parse(day("Type", "Customer", "delivery")).notices)


def test_a_required_order_is_served_whatever_its_price():
    assert crowdship.solve(FILES / "prize-zero.csv", **BY_DISTANCE).cost.total == pytest.approx(120)


@pytest.mark.parametrize("columns", [("Mandatory", "yes", "no"), ("is_optional", 0, 1), ("Must deliver", "x", "")])
def test_a_required_order_has_no_price_even_under_the_setting(columns):
    problem = crowdship.prepare(parse(day(*columns)), unserved_cost=3)
    assert problem.unserved_cost[1:].tolist() == [float("inf"), 3]


def test_another_spelling_of_required_is_refused_beside_prices():
    content = day("Prize,Visit is essential", "0,yes", "9,no")
    assert remedy(refusal(content), "--column") == "required=Visit is essential"
    assert parse(content, column={"required": "Visit is essential"}).required.tolist() == [0, 1, 0]


ROWS = "{},51.5,-0.12,{}\n{},51.52,-0.1,5,9:00-17:00\n{},51.48,-0.15,7,8:00-12:00\n"


def first_row(cells, *labels):
    return "Order,Lat,Lon,Weight,Slot\n" + ROWS.format(labels[0], cells, *labels[1:])


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        ("0,", ("#1001", "#1002", "#1003")),
        ("0 kg,", ("A1", "A2", "A3")),
        ("0,", ("RX9", "A2", "A3")),
        ("0,", ("Mrs Smith", "Mr Jones", "Ms Lee")),
        ("0,12:00-13:00", ("1", "2", "3")),
        ("0,13:00-18:00", ("Sample", "A2", "A3")),
    ],
)
def test_an_order_without_weight_never_becomes_the_depot(cells, labels):
    content = first_row(cells, *labels)
    assert "--depot" in refusal(content)
    assert parse(content, depot="-0.12,51.5").labels == ("depot", *labels)
    assert parse(content, depot=labels[0]).labels == labels


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        ("0,", ("0", "1", "2")),
        ("0,6:00-20:00", ("1", "2", "3")),
        (",", ("D1", "C1", "C2")),
        (",", ("Bakery", "A1", "A2")),
        (",", ("HQ", "Smith", "Jones")),
        ("0,", ("North", "A", "B")),
        (",6:00-20:00", ("Bakery", "Smith", "Jones")),
    ],
)
def test_a_first_row_unlike_the_orders_is_the_depot(cells, labels):
    assert parse(first_row(cells, *labels)).labels == labels


def test_an_order_at_the_depots_position_stays_an_order():
    assert crowdship.read(FILES / "zero-at-store.csv", depot="-1.578,53.821").labels == ("depot", "A1", "A2", "RX9")


def test_a_customer_of_the_type_warehouse_is_no_depot():
    content = "Order,Type,x,y,Weight\nA1,Home,1,1,5\nA2,Warehouse,5,5,9\n"
    assert "line 3: 'A2' is named like a depot, but has a demand" in refusal(content)
    assert parse(content, depot="0,0").demand.tolist() == [0, 5, 9]


@pytest.mark.parametrize("row", ["Morley,Store", "Morley,Dark store", "North depot,", "Hub Leeds,"])
def test_a_second_depot_is_no_customer(row):
    content = f"Order,Type,x,y,Weight\nDepot,,0,0,\n{row},9,9,0\nA1,Delivery,1,1,5\n"
    assert (parse(content).depots, parse(content).labels[1]) == (2, "A1")


def test_a_store_that_receives_goods_is_a_customer():
    assert parse("Order,Type,x,y,Weight\nDepot,,0,0,\nS1,Store,9,9,0\nS2,Store,1,1,5\n").customers == 2
