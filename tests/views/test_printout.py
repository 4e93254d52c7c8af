"""The drivers' pages and the couriers' slips: what they say, and how LibreOffice prints them."""

import re
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
from file_samples import parse
from plan_samples import MARKUP, ORDERS, PLAN, checked, program, town, town_under_way

from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.views.plan.content.briefings import plan_briefings
from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.printout.pages import fill_driver_page


def _text(result, sheet, folder):
    write_export(result, folder / "plan.xlsx")
    rows = openpyxl.load_workbook(folder / "plan.xlsx")[sheet].iter_rows(values_only=True)
    return " ".join(" ".join(str(value) for row in rows for value in row if value).split())


def _in_order(text, *parts):
    return re.search(".*".join(map(re.escape, parts)), text) is not None


def test_a_drivers_page_gives_the_loading_the_stops_and_when_to_leave(tmp_path):
    # The handover's period ends at 9:30, as does the window, but the truck must be home by 10:00.
    assert _in_order(
        _text(checked(parse(ORDERS)), "Driver 1", tmp_path),
        "Truck 1: orders Date: ___",
        "Leave at 08:00 at the earliest, 08:50 at the latest.",
        "Leaving at 08:15 spares the wait",
        "☐ $\\frac$ 5 stop 1, for courier 1 ☐ =1+1 40 stop 1",
        "1 08:45 arrive 08:30 leave 09:00 window 08:45–09:30 =1+1 1 Mill Lane, Ely",
        "Hand $\\frac$ to courier 1 at 09:00; the courier waits until 09:30",
        "09:30 Back at the depot",
    )


def test_a_slip_says_where_when_from_which_truck_to_whom_and_for_how_much(tmp_path):
    assert _in_order(
        _text(town(), "Slips", tmp_path),
        "Courier 1 Monday 2 March 2026 Pay 63.54 wage 49.88 + 13.66 for the distance",
        "Collect from truck 1 at 08:",
        "1 Mill Lane",
        "Parcel B, load 5 kg Deliver at 08:50 window 08:00–10:00 Bakery 2 Fen Way, 04501 ask at the gate",
    )


@pytest.mark.parametrize(
    ("ready", "words"),
    [("11:00", "Wait of 2 h 52: you arrive at 08:08, and the window opens at 11:00."), ("08:10", "")],
)
def test_a_slip_and_a_card_give_the_time_of_delivery_and_a_long_wait(tmp_path, ready, words):
    day = parse(f"id,x,y,demand,ready,due\nD,0,0,0,8:00,12:00\nA,5,0,1,{ready},12:00\n")
    result = checked(day, Plan((), (Courier(1, 0, 1),)))
    write_export(result, tmp_path / "plan.html")
    for text in (_text(result, "Slips", tmp_path), (tmp_path / "plan.html").read_text("utf-8")):
        assert f"Deliver at {ready}" in text and "Pay 34.74" in text
        assert re.findall(r"Wait of .*?\.", text) == [words] * bool(words)


def test_a_drivers_page_gives_the_date_and_the_rules(tmp_path):
    text = _text(town(), "Driver 1", tmp_path)
    assert _in_order(text, "Truck 1: orders, Monday 2 March 2026", "a shift of", "backup service", MARKUP, "from 09:00")
    assert "Date:" not in text


def test_a_trip_that_has_left_needs_no_loading(tmp_path):
    text = _text(town_under_way(), "Driver 2", tmp_path)
    assert _in_order(text, "Planned again at 08:25.", "trips have changed", "Left at 08:19.", "Trip 2", "Loading list")
    assert text.count("Loading list") == 1
    assert "Driver 1" not in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames


def test_a_parcel_that_has_been_handed_over_is_not_collected_again(tmp_path):
    plan = replace(PLAN, trucks=(Truck(((1,),), left=(480.0,)),), now=550.0)
    text = _text(checked(parse(ORDERS), plan), "Slips", tmp_path)
    assert "Collected from truck 1 at 09:00" in text and "wait" not in text


def test_times_after_midnight_read_as_a_clock_shows_them(tmp_path):
    night = parse("id,x,y,demand,ready,due\nD,0,0,0,23:00,27:00\nA,90,0,1,23:30,25:00\n")
    text = _text(checked(night, Plan((Truck(((1,),)),))), "Driver 1", tmp_path)
    assert _in_order(text, "00:30 (next day)", "window 23:30–01:00 (next day)", "02:00 (next day) Back")


def test_a_day_that_never_closes_has_no_latest_time(tmp_path):
    text = _text(checked(parse("id,x,y,demand\nD,0,0,0\nA,9,0,1\n"), Plan((Truck(((1,),)),))), "Driver 1", tmp_path)
    assert _in_order(text, "Times are minutes.", "Leave at 0 at the earliest. ", "window any time")


def _wordy_day():
    """Trips that need more than a page, with addresses of every length, and a note that is too long for one row."""
    words = ["Apartment", "WAREHOUSE", "lane", "Mühlenstraße", "12b,", "Wimbledon", "of"]
    lines = ["id,x,y,demand,ready,due,Name,Address,Phone,Notes", "Depot,0,0,,8:00,20:00,,Dock Road,,"]
    for n in range(1, 31):
        address, note = (" ".join(words[k % 7] for k in range(n, n + size)) for size in (n, 150 if n == 9 else n % 11))
        lines.append(f'A{n},{n / 3},1,3,8:00,19:00,Shop {n},"{address} end{n}.",0163 296 {n:04},"{note} note{n}."')
    couriers = tuple(Courier(n, 24 * (n % 2), 2 + n // 27) for n in range(25, 31))
    return checked(
        parse("\n".join(lines)), Plan((Truck((tuple(range(1, 21)), (21, 22, 23, 24))),), couriers), supply=[50]
    )


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """Each page's size in points, and its pieces of text as (size of type, text)."""
    office = program("CROWDSHIP_REQUIRE_OFFICE", "soffice", "libreoffice")
    reader = program("CROWDSHIP_REQUIRE_OFFICE", "pdftohtml")
    folder = tmp_path_factory.mktemp("printed")
    write_export(_wordy_day(), folder / "plan.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for command in (
        [office, profile, "--headless", "--convert-to", "pdf", "plan.xlsx"],
        [reader, "-xml", "-zoom", "3", "plan.pdf", "plan.xml"],
    ):
        subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=300)
    document = ElementTree.parse(folder / "plan.xml")
    sizes = {font.get("id"): int(font.get("size")) / 3 for font in document.iter("fontspec")}
    return [
        (
            sorted(round(int(page.get(side)) / 3) for side in ("width", "height")),
            [(sizes[text.get("font")], "".join(text.itertext())) for text in page.iter("text")],
        )
        for page in document.iter("page")
    ]


@pytest.mark.slow
def test_printing_begins_with_the_drivers_pages_and_the_slips(printed):
    names = (re.search(r"(\w+(?: \d)?), printed on", "\n".join(text for _, text in texts))[1] for _, texts in printed)
    assert list(dict.fromkeys(names)) == ["Driver 1", "Slips", "Summary", "Stops", "Couriers", "Wages"]


@pytest.mark.slow
def test_every_page_is_a4_with_type_of_9_points_or_more(printed):
    assert all(size == pytest.approx([595, 842], abs=1) for size, _ in printed)
    assert min(points for _, texts in printed for points, _ in texts) >= 9


@pytest.mark.slow
def test_a_page_on_which_a_trip_goes_on_names_the_trip_and_its_columns(printed):
    pages = [" ".join(text for _, text in texts) for _, texts in printed]
    later = [page for page in pages if "Driver 1, printed on" in page][1:]
    assert sum("Trip 1, continued" in page for page in later) >= 2
    for page in later:
        assert re.search(r"Truck 1: orders +Trip \d(:|, continued)", page) and re.search(r"page \d", page)
        assert re.search("Deliver to|Loading list", page).start() < re.search(r"\bA\d", page).start()


def test_the_return_to_the_depot_never_begins_a_page(tmp_path):
    day = parse("id,x,y,demand,due\nD,0,0,0,900\n" + "".join(f"A{n},{n},0,1,\n" for n in range(1, 31)))
    breaks = 0
    for size in range(8, 31):
        trips = tuple(filter(None, (tuple(range(1, size + 1)), tuple(range(size + 1, 31)))))
        briefings, sheet = plan_briefings(checked(day, Plan((Truck(trips),)))), openpyxl.Workbook().active
        fill_driver_page(sheet, briefings, briefings.drivers[0])
        for end in sheet.row_breaks.brk:
            breaks += 1
            assert not any("Back at" in str(sheet.cell(end.id + row, 3).value) for row in (1, 2, 3)), size
    assert breaks > 20


@pytest.mark.slow
def test_every_address_and_note_is_printed_to_its_end(printed):
    pages = [" ".join(text for _, text in texts) for _, texts in printed]
    drivers, slips = (" ".join(p for p in pages if f"{name}, printed on" in p) for name in ("Driver 1", "Slips"))
    for n in range(1, 31):
        assert all(word in (drivers if n <= 24 else slips) for word in (f"end{n}.", f"note{n}.", f"296 {n:04}")), n
    assert all("Truck 1: orders" in page for page in pages if "Driver 1, printed on" in page)
    assert not any("Truck 1, printed on" in page for page in pages)
