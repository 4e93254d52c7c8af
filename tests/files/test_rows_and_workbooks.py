"""Which rows are orders, what they tell a driver, and what a workbook shows beyond its values."""

import datetime
import io
import math

import openpyxl
import pytest
from file_samples import orders, parse, workbook

from crowdship_cli.files.orders.details import details
from crowdship_cli.problem.errors import InputError

PLAIN = "Order,Item,Lat,Lon,Weight\nDepot,,51.5,-0.12,\nA,Mug,51.52,-0.1,2\n"
STATUSES = orders("Weight,Status", ",", "1,open", "1,Paid", "?,void")
HEADER = ["Order", "Lat", "Lon", "Weight", "Earliest", "Latest"]
DEPOT = ["Depot", 51.5, -0.12, None, datetime.time(8), datetime.time(18)]
A = ["A", 51.52, -0.1, 2, datetime.time(9), datetime.time(12)]
B = ["B", 51.48, -0.15, 3, None, None]


def book(*rows, merged=(), formats=None, struck=None):
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    for extent in merged:
        sheet.merge_cells(extent)
    for cell, form in (formats or {}).items():
        sheet[cell].number_format = form
    for cell in sheet[struck] if struck else ():
        cell.font = openpyxl.styles.Font(strike=True)
    content = io.BytesIO()
    sheet.parent.save(content)
    return content.getvalue()


@pytest.mark.parametrize("where", ["status=open,paid", "Status != VOID", ["Order!=A3", "Status!=lost"]])
def test_where_chooses_rows_before_they_are_read(where):
    assert parse(STATUSES, where=where).labels == ("Depot", "A1", "A2")


def test_rows_that_were_probably_meant_to_go_get_a_note():
    notes = " ".join(parse(STATUSES.replace("?", "1"), where="Status!=viod").notices)
    assert "no row has 'viod' in the column 'Status'" in notes
    assert "1 cancelled row (line 5) is planned; --where 'Status!=void'" in notes


@pytest.mark.parametrize(
    ("content", "demands"),
    [
        (PLAIN + "B,Pen,51.48,-0.1,1\nA,Pen,,,4\n", [6, 1]),
        (PLAIN.replace("Weight", "Total weight") + "A,Pen,51.52,-0.1,2\n", [2]),
        (PLAIN + "North total,,,,2\nB,Pen,51.48,-0.1,4\nSubtotal,,,,4\nGrand Total,,,,6\nPage 1 of 1,,,,\n", [2, 4]),
        (book(HEADER, DEPOT, A, B, ["Total", None, None, "=SUM(D3:D4)"]), [2, 3]),
        (book(HEADER, DEPOT, A, [None, None, None, 4], B, merged=[f"{c}3:{c}4" for c in "ABCEF"]), [6, 3]),
        (book(HEADER, DEPOT, A, B, formats={"D3": '0 "g"', "D4": r"#,##0.0\ \k\g"}), [0.002, 3]),
        (book([*HEADER, "Cost"], DEPOT, [*A, "=D3*2"]), [2]),
    ],
    ids=["lines", "whole weight", "subtotals", "formula of a total", "merged lines", "shown units", "unused formula"],
)
def test_each_order_is_one_stop_with_its_demand(content, demands):
    assert parse(content).demand[1:].tolist() == demands


@pytest.mark.parametrize(
    ("cell", "window"), [("9:00-12:00", (540, 720)), ("all day", (480, math.inf)), ("10:00", (600, math.inf))]
)
def test_a_cell_may_be_merged_across_both_ends_of_the_window(cell, window):
    instance = parse(book(HEADER, DEPOT, [*B[:4], cell], merged=["E3:F3"]))
    assert (instance.ready[1], instance.due[1]) == window


def test_a_header_may_have_two_rows():
    text = "Order,Position,,Weight,Time window,\n,Lat,Lon,(t),From,To\n"
    text += "Depot,51.5,-0.12,,8:00,18:00\nA,51.52,-0.1,2,9:00,12:00\n"
    assert parse(text).fingerprint() == parse(book(HEADER, DEPOT, A)).fingerprint()


@pytest.mark.parametrize(
    ("form", "shown"), [("0000", "0007"), ('"No. "000', "No. 007"), ("00-000", "00-007"), ("0", "7")]
)
def test_a_number_that_names_something_is_read_as_it_is_shown(form, shown):
    instance = parse(book([*HEADER, "Zip"], DEPOT, [7, *A[1:], 7], formats={"A3": form, "G3": form}))
    assert (instance.labels[1], details(instance, 1)["address"]) == (shown, shown)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (
            "buyer-name,recipient-name,ship-address-1,ship-city,ship-postal-code,ship-phone-number,delivery-instructions",
            "Bo,Al Day,1 High St,Town,012,0770,ring",
        ),
        (
            "billing_phone,shipping_first_name,shipping_last_name,shipping_address_1,city,postcode,customer_note",
            "0770,Al,Day,1 High St,Town,012,ring",
        ),
        (
            "Full Name,First Name,Last Name,Street 1,Ship City,Ship Zipcode,Mobile,Message to seller",
            "Al Day,Al,Day,1 High St,Town,'012,0770,ring",
        ),
    ],
)
def test_details_are_found_under_the_headers_of_shops(header, cells):
    about = {"name": "Al Day", "address": "1 High St, Town, 012", "phone": "0770", "note": "ring"}
    assert details(parse(orders(header, "", cells)), 1) == about


def test_a_row_that_is_merely_far_away_gets_a_note():
    notes = parse(orders("Weight", "", "1", "1") + "B,40.7,-74,1\n").notices
    assert "'B' lies 5,571 km from the other places (line 5); check its position." in notes


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (PLAIN + "A,Mug,51.52,-0.1,2\n", {}, "line 4: the id 'A' is repeated, and the row is the same as line 3"),
        (PLAIN + "A,Pen,51.53,-0.1,2\n", {}, "line 4: the id 'A' is repeated; .* with another position"),
        (PLAIN + "B,Pen,,,2\n", {}, "line 4, column Lon: has no value"),
        ("Lat,Lon,Weight\n51.5,-0.12,\n51.52,-0.1,2\n,,2\n", {}, "line 4, column Lon: has no value"),
        (PLAIN + "B,Pen,0,0,2\n", {}, "line 4: 'B' lies .* a failed look-up"),
        (PLAIN + "B,Pen,-51.5,-0.1,2\n", {}, "line 4: 'B' lies .* sign seems wrong"),
        (STATUSES, {"where": "Status=lost"}, "no order .* is left; the column 'Status' holds 'open', 'Paid', 'void'"),
        (STATUSES, {"where": "open"}, "must be COLUMN=A,B or COLUMN!=A"),
        (book(HEADER, DEPOT, A, B, merged=["D3:D4"]), {}, "row 4, column Weight: is merged over several orders"),
        (book(HEADER, DEPOT, ["=ROW()", *A[1:]]), {}, "row 3, column Order: the formula .* was never calculated"),
        ("x,y\n" + "1," * 3_000_000, {}, "line 2: is longer than 2 MB"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) and "\n" not in value else "",
)
def test_a_row_that_cannot_be_planned_is_named(content, options, message):
    with pytest.raises(InputError, match=message):
        parse(content, **options)


@pytest.mark.parametrize("form", ['General\\ "g"', '0" g"_)', '_-* #,##0.00\\ "g"_-;\\-* #,##0.00', "[Blue]0 g"])
def test_a_unit_is_found_in_any_number_format(form):
    header = [*HEADER[:3], "Weight (kg)", *HEADER[4:]]
    assert parse(book(header, DEPOT, A, formats={"D3": form})).demand[1] == 0.002


@pytest.mark.parametrize("form", ["0000", "00\\:00", '#0":"00'])
def test_a_number_that_is_shown_as_a_time_is_that_time(form):
    formats = dict.fromkeys(("E2", "F2", "E3", "F3"), form)
    instance = parse(book(HEADER, [*DEPOT[:4], 30, 1400], [*A[:4], 930, 1200], formats=formats))
    assert (instance.ready.tolist(), instance.due.tolist()) == ([30, 570], [840, 720])


def test_a_row_that_is_struck_out_gets_a_note():
    assert "1 struck-out row (sheet Sheet, row 4) is planned" in " ".join(
        parse(book(HEADER, DEPOT, A, B, struck=4)).notices
    )


def test_a_sheet_of_orders_that_is_not_read_gets_a_note(tmp_path):
    rows = [HEADER, DEPOT, A]
    path = workbook(tmp_path / "week.xlsx", Mon=rows, Tue=[row[:4] for row in rows], Vans=[["id", "capacity"], [1, 9]])
    assert "Only the sheet 'Mon' is read, not 'Tue';" in " ".join(parse(path.read_bytes()).notices)


def test_a_slot_that_a_spreadsheet_turned_into_a_date_is_refused():
    rows = [[*HEADER[:4], "Slot"], [*DEPOT[:4], "8-18"], [*A[:4], datetime.date(2026, 9, 12)]]
    with pytest.raises(InputError, match=r"row 3, column Slot: .* turn 9-12 into a date"):
        parse(book(*rows), time_unit="hours")


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, DEPOT, ["Monday 2 March 2026"], A, [datetime.date(2026, 3, 3)], B],
        [["2026-03-02"], HEADER, DEPOT, A, ["2026-03-03"], HEADER, B],
    ],
)
def test_a_date_on_a_row_of_its_own_holds_for_the_orders_below(rows):
    with pytest.raises(InputError, match=r"2026-03-02 \(1\), 2026-03-03 \(1\); --date picks one"):
        parse(book(*rows))
    assert [parse(book(*rows), date=f"2026-03-0{day}").labels[1:] for day in (2, 3)] == [("A",), ("B",)]


def test_orders_above_the_only_date_get_a_note():
    notices = parse(book(HEADER, DEPOT, A, ["2026-03-03"], B)).notices
    assert "Orders without a date are planned too: sheet Sheet, row 3." in notices


def test_a_line_that_names_only_an_item_belongs_to_the_order_above():
    assert parse(PLAIN + ",Pot,,,3\nB,Mug,51.48,-0.15,4\n").demand.tolist() == [0, 5, 4]
    with pytest.raises(InputError, match=r"line 4, column Lon: has no value"):
        parse(PLAIN + ",,,,3\n")


def test_a_line_with_another_address_does_not_take_its_namesakes_position():
    table = "Order,Address,Lat,Lon,Weight\nDepot,,51.5,-0.12,\nSmith,1 High St,51.52,-0.1,2\nSmith,{},,,3\n"
    assert parse(table.format("1 high st.")).demand[1] == 5
    with pytest.raises(InputError, match=r"line 4, column Lon: has no value"):
        parse(table.format("9 Low Rd"))


def test_a_weight_that_each_line_repeats_gets_a_note_whose_remedy_counts_it_once():
    table = PLAIN + "A,Pot,,,2\n"
    assert "name the column 'Total Weight'" in " ".join(parse(table).notices)
    assert parse(table.replace("Weight", "Total Weight")).demand[1] == 2


@pytest.mark.parametrize(("header", "cells"), [("Trucks only", ("x", "no", "")), ("Crowd", ("no", "yes", ""))])
def test_either_header_keeps_an_order_from_couriers(header, cells):
    instance = parse(orders(f"Weight,{header}", ",", *(f"1,{cell}" for cell in cells)))
    assert instance.trucks_only.tolist() == [0, 1, 0, 0]
