"""The web page, in a real browser."""

import os
import re
import subprocess
import threading
from contextlib import contextmanager
from dataclasses import replace
from html import unescape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from file_samples import parse, run
from helpers import make_instance
from plan_samples import MARKUP, ORDERS, checked, program, town, town_under_way

import crowdship_cli as crowdship
from crowdship_cli.files.plans import json_text, plan_document
from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.web import page as web_page
from crowdship_cli.views.plan.web.page import _dialled

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
NO_NETWORK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
TILE = b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
ON_SCREEN = """(place) => {
  const map = Bokeh.index.roots.find((view) => view.model.document === models("places")[0].document);
  const [x, y] = ["x", "y"].map((axis) => map.frame[`${axis}_scale`].compute(models("places")[0].data[axis][place]));
  const box = map.el.getBoundingClientRect();
  return [box.left + x, box.top + y];
}"""


@pytest.fixture(scope="module")
def browser():
    chromium = program("CROWDSHIP_REQUIRE_BROWSER", "chromium", "chromium-browser", "google-chrome")
    if not os.environ.get("CROWDSHIP_REQUIRE_BROWSER"):
        pytest.importorskip("playwright")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", NO_NETWORK])


@pytest.fixture(scope="module")
def tab(browser):
    """Shared, since a new one takes longer than all that is done in it."""
    return browser.new_page(viewport={"width": 1200, "height": 900})


@contextmanager
def watched(page, *allowed):
    """Meanwhile, the page must log no error, and ask for nothing whose address does not begin with an allowed one."""
    faults = []
    listeners = {
        "console": lambda message: message.type in ("error", "warning") and faults.append(message.text),
        "pageerror": lambda error: faults.append(str(error)),
        "request": lambda request: request.url.startswith(("data:", *allowed)) or faults.append(request.url),
    }
    page.set_default_timeout(60_000)
    for event, listener in listeners.items():
        page.on(event, listener)
    try:
        yield
    finally:
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        assert faults == []


def show(page, path):
    with watched(page, path.as_uri()):
        page.goto(path.as_uri())
        page.wait_for_function("() => document.getElementById('clock').textContent")
        page.evaluate("new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)))")


def written(result, folder):
    write_export(result, folder / "plan.html")
    return folder / "plan.html"


@pytest.fixture(scope="module")
def town_file(tmp_path_factory):
    return written(town(), tmp_path_factory.mktemp("town"))


@pytest.fixture
def page(tab, town_file):
    if tab.url != town_file.as_uri():
        show(tab, town_file)
    with watched(tab):
        yield tab


@pytest.mark.slow
def test_the_slider_moves_trucks_and_couriers(page):
    def at(minute):
        page.locator("#slider").fill(str(minute))
        movers = page.evaluate("models('movers')[0].data")
        return dict(zip(movers["marker"], zip(movers["x"], movers["y"], strict=True), strict=True))

    depot, first, second = page.evaluate("[0, 1, 2].map((n) => ['x', 'y'].map((a) => models('places')[0].data[a][n]))")
    assert at(480) == {}
    assert list(at(570)) == ["square"]
    stop = town().timetable.trucks[0][0].stops[0]
    assert depot[1] < at(round(stop.arrival - 5))["square"][1] < first[1]
    movers = at(minute := round(stop.arrival + 5))
    assert list(movers["square"]) == first and first[0] < movers["diamond"][0] < second[0]
    assert page.inner_text("#clock") == f"{minute // 60:02}:{minute % 60:02}"
    assert page.inner_text("#status") == "1 truck and 1 courier at work, 1 of 4 delivered"
    assert page.evaluate("models('now').map((line) => line.location)") == [minute * 60_000] * 2


@pytest.mark.slow
def test_play_runs_the_clock_until_it_is_paused(page):
    page.locator("#slider").fill("480")
    page.click("#play")
    page.wait_for_function("() => slider.valueAsNumber > 481")
    assert page.inner_text("#play") == "Pause"
    page.click("#play")
    assert (page.inner_text("#play"), page.evaluate("playing")) == ("Play", 0)


@pytest.mark.parametrize(
    ("place", "texts"),
    [
        (1, [MARKUP, "<img src=x>", "1 Mill Lane", "{{ 1 + 1 }} <!-- ring", "load 40 kg", "Hand B to courier 1"]),
        (
            2,
            [
                "Courier 1 · B",
                "Collect from truck 1",
                "wait until 09:00",
                "Pay 63.54 (wage 49.88 + 13.66 for the distance)",
                "Deliver at 08:50",
                "ask at the gate",
            ],
        ),
        (3, ["Truck 1, trip 2, stop 1", "at the depot from 09:00"]),
        (4, ["Far: left out", "08:05"]),
    ],
)
@pytest.mark.slow
def test_a_click_shows_a_place(page, place, texts):
    page.locator("#map").scroll_into_view_if_needed()
    page.wait_for_timeout(400)  # Bokeh takes any two clicks within 300 ms for a double click
    page.mouse.click(*page.evaluate(ON_SCREEN, place))
    page.locator("#details", has_text=texts[0]).wait_for()
    assert [text for text in texts if text not in page.inner_text("#details")] == []
    assert page.locator("body img").count() == 0


@pytest.mark.slow
def test_a_label_stays_text_in_the_tooltip(page):
    page.mouse.move(*page.evaluate(ON_SCREEN, 1))
    tip = page.locator(".bk-tooltip-content", has_text="script")
    assert tip.inner_text().strip() == MARKUP


@pytest.mark.slow
def test_the_map_zooms_and_pans(page):
    x, y = page.evaluate(ON_SCREEN, 0)
    page.mouse.move(x, y - 30)
    page.mouse.down()
    page.mouse.move(x + 40, y - 30, steps=4)
    page.mouse.up()
    page.wait_for_function(f"() => ({ON_SCREEN})(0)[0] > {x + 20}")
    width = f"(({ON_SCREEN})(3)[0] - ({ON_SCREEN})(0)[0])"
    before = page.evaluate(width)
    page.mouse.wheel(0, -200)
    page.wait_for_function(f"() => {width} > {before + 5}")


@pytest.mark.slow
def test_the_page_gives_the_date_the_costs_and_the_stranded(page):
    assert page.title() == "orders, Monday 2 March 2026"
    titles = ["Expected cost", "Fixed", "Travel", "Couriers", "Time", "Left out"]
    assert page.locator(".costs dt").all_inner_texts() == titles
    total, *parts = (float(text.replace(",", "")) for text in page.locator(".costs b").all_inner_texts())
    assert total == pytest.approx(sum(parts), abs=0.03) and parts[-1] == 70
    assert page.locator("#periods td").all_text_contents() == ["08:30–09:00", "1", "49.88", "0.13", "13.66", "76.94"]


@pytest.mark.slow
def test_a_driver_can_work_from_a_phone(browser, tmp_path):
    page = browser.new_page(**PHONE)
    show(page, written(town_under_way(), tmp_path))
    with watched(page):
        assert page.inner_text("#clock") == "08:25"
        assert "Planned again at 08:25." in (header := page.inner_text("header"))
        assert "Truck 1 no longer goes out." in header
        page.tap("nav >> text=Truck 2")
        assert "Left at 08:19." in page.inner_text("#truck-2") and page.locator("#truck-2 .loading").count() == 1
        assert page.locator("#place-1 a").evaluate_all("(links) => links.map((link) => link.href)") == [
            "https://www.google.com/maps/search/?api=1&query=52.100000%2C0.000000",
            "tel:+441632960001",
        ]
        page.evaluate("document.querySelectorAll('details').forEach((list) => (list.open = true))")
        assert "C: truck 2, trip 2 (was: truck 1, trip 1)" in page.inner_text("#moves")
        page.evaluate("document.querySelector('#periods td:last-child').textContent = '12,345.67'")
        assert page.evaluate("[document.documentElement.scrollWidth, innerWidth]") == [360, 360]
    page.close()


@pytest.mark.slow
def test_a_finger_scrolls_past_the_map_until_it_is_given_to_the_map(browser, town_file):
    page = browser.new_page(**PHONE)
    show(page, town_file)
    touch = page.context.new_cdp_session(page)

    def swipe():
        """Swipe upwards across the map, and return how far the page and the map have moved."""
        page.evaluate("element('map').scrollIntoView()")
        where = "() => [scrollY, models('places')[0].document.roots()[0].y_range.start]"
        before = page.evaluate(where)
        for kind, y in [("touchStart", 300), *(("touchMove", y) for y in range(280, 100, -20)), ("touchEnd", None)]:
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": 60, "y": y}] if y else []})
            page.evaluate("new Promise(requestAnimationFrame)")
        return [abs(now - then) > 50 for now, then in zip(page.evaluate(where), before, strict=True)]

    page.locator("#map").scroll_into_view_if_needed()
    page.touchscreen.tap(*page.evaluate(ON_SCREEN, 3))
    page.locator("#details", has_text="Chemist").wait_for()
    page.check("#gestures")
    assert swipe() == [False, True]
    page.uncheck("#gestures")
    assert swipe() == [True, False]
    page.close()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("b", ["Courier 1 · B", "Deliver at 08:50"]),
        ("high CHÉMIST", ["09:14 · C", "Truck 1, trip 2, stop 1"]),
        ("1632960001", ["1 Mill Lane"]),
        ("far", ["Far: left out"]),
        ("nobody", ["No order matches."]),
    ],
)
def test_an_order_is_found_by_its_label_name_address_or_phone(page, query, found):
    page.fill("#find", query)
    first = page.locator("#found div, #found p:only-child").first.inner_text()
    page.fill("#find", "")
    assert [text for text in found if text not in first] == [] and page.inner_text("#found") == ""


@pytest.mark.slow
def test_ticks_survive_a_reload_but_not_another_day(tab, tmp_path):
    def ticks():
        return tab.locator(".loading input").evaluate_all("(boxes) => boxes.map((box) => box.checked)")

    show(tab, path := written(town(), tmp_path))
    for list_ in ("#truck-1 > summary", ".loading summary"):
        tab.locator(list_).first.click()
    tab.locator(".loading input").nth(1).check()
    show(tab, path)
    assert ticks() == [False, True, False]
    tomorrow = replace(town().problem.instance, date=town().problem.instance.date.replace(day=3))
    show(tab, written(replace(town(), problem=replace(town().problem, instance=tomorrow)), tmp_path))
    assert ticks() == [False] * 3
    show(tab, written(town(), tmp_path))
    tab.click("#truck-1 > summary")
    tab.click("text=Clear the ticks >> visible=true")
    assert ticks() == [False] * 3 and tab.evaluate("localStorage.length") == 0


@pytest.mark.slow
def test_printing_gives_every_stop_and_leaves_the_lists_closed(page, tmp_path):
    page.pdf(path=tmp_path / "plan.pdf")
    reader = [program("CROWDSHIP_REQUIRE_OFFICE", "pdftotext"), tmp_path / "plan.pdf", "-"]
    pages = [" ".join(text.split()) for text in subprocess.check_output(reader, text=True).split("\f")]
    assert all(text in pages[1] for text in ("Truck 1", "Loading list", "1 Mill Lane", "3 High Street"))
    assert "2 Fen Way" in pages[2] and not page.is_visible("#place-1")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("device", "link"),
    [
        ("Linux; Android 14", "geo:52.100000,0.000000?q=52.100000,0.000000"),
        ("iPhone; CPU iPhone OS 17_0", "https://maps.apple.com/?ll=52.100000,0.000000&q=52.100000,0.000000"),
    ],
)
def test_an_address_opens_in_the_phones_own_maps(browser, town_file, device, link):
    page = browser.new_page(user_agent=f"Mozilla/5.0 ({device})", **PHONE)
    show(page, town_file)
    assert page.get_attribute("#place-1 .to-map", "href") == link
    page.close()


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A server on loopback that has the page, and stands in for its default tile server. It notes each tile."""
    tiles = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            is_page = self.path == "/plan.html"
            if not is_page:
                tiles.append((self.path, self.headers["Referer"]))
            self.send_response(403 if self.path.startswith("/refused") else 200)
            self.send_header("Content-Type", "text/html" if is_page else "image/svg+xml")
            self.send_header("Access-Control-Allow-Origin", "*")
            self.send_header("Referrer-Policy", "no-referrer")
            self.end_headers()
            self.wfile.write(running.file.read_bytes() if is_page else TILE * (not self.path.startswith("/refused")))

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.address, running.tiles = f"http://127.0.0.1:{running.server_port}/", tiles
        monkeypatch.setattr(web_page, "TILE_SERVER", running.address + "{z}/{x}/{y}")
        running.file = written(town(), tmp_path)
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


def switch_streets_on(page):
    page.check("#streets")
    page.wait_for_function("() => Bokeh.index.get_one(models('streets')[0])._tiles?.every((tile) => tile.finished)")
    page.wait_for_timeout(1000)  # Bokeh would begin to prefetch after 500 ms


@pytest.mark.slow
def test_only_the_tiles_in_view_are_fetched_when_asked_for_with_a_referer_and_a_credit(tab, server):
    with watched(tab, server.address):
        tab.goto(server.address + "plan.html")
        tab.wait_for_function("() => document.getElementById('clock').textContent")
        tab.locator("#slider").fill("540")
        assert server.tiles == [] and not tab.is_visible("#credit")
        switch_streets_on(tab)
        assert tab.get_attribute("#credit a:visible", "href") == "https://www.openstreetmap.org/copyright"
        west, south, east, north = tab.evaluate("Bokeh.index.get_one(models('streets')[0]).get_extent()")
        tab.goto("about:blank")
    assert {referer for _, referer in server.tiles} == {server.address}
    fetched = sorted(tuple(map(int, path.strip("/").split("/"))) for path, _ in server.tiles)
    zoom, equator = fetched[0][0], 40_075_016.686
    left, right, top, bottom = (int((0.5 + metres / equator) * 2**zoom) for metres in (west, east, -north, -south))
    assert fetched == [(zoom, x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)]
    assert (left / 2**zoom, top / 2**zoom) == pytest.approx((0.5, 0.33), abs=0.01)  # Greenwich's meridian, at 52° north


@pytest.mark.slow
def test_a_page_from_a_file_spares_the_default_server_says_why_and_may_use_another(tab, server):
    show(tab, server.file)
    with watched(tab):
        tab.check("#streets")
        tab.wait_for_timeout(1000)
        assert server.tiles == [] and "opened from a file" in tab.inner_text("#needs-referer:visible")
        tab.uncheck("#streets")
    tab.evaluate("element('server').defaultValue = 'http://127.0.0.1:0/'")  # so that ours counts as another server
    with watched(tab, server.address):
        tab.fill("#server", server.address + "{z}/{x}/{y}")
        switch_streets_on(tab)
        assert server.tiles and tab.locator("#needs-referer:visible, #no-tiles:visible").count() == 0
    tab.fill("#server", server.address + "refused/{z}/{x}/{y}")
    tab.locator("#server").blur()
    tab.locator("#no-tiles").wait_for()
    tab.goto("about:blank")


def test_the_page_carries_the_warnings_of_the_terminal(tmp_path):
    (tmp_path / "day.csv").write_text("id,x,y,demand,ready,due,<Odd>\nD,0,0,0,8:00,12:00,\nA,5,0,1,11:00,12:00,x\n")
    solved = run("solve", tmp_path / "day.csv", "--iterations", 50, "--export", tmp_path / "plan.html")
    notes = re.search('id="notes".*?</details>', (tmp_path / "plan.html").read_text("utf-8"), re.S)[0]
    told = [*re.findall("^Note: (.*)", solved.err, re.M), solved.out.splitlines()[-1]]
    assert len(told) >= 3 and sorted(map(unescape, re.findall("<p>(.*?)</p>", notes))) == sorted(told)
    assert "<Odd>" not in notes


def test_the_bills_add_up_to_the_couriers_cost_and_periods_go_by_the_clock(tmp_path):
    day = parse("id,x,y,demand,ready,due\nD,0,0,0,8:00,16:00\n" + "".join(f"A{n},{n},1,1,,\n" for n in range(1, 13)))
    result = checked(day, Plan((), tuple(Courier(n, 0, n) for n in range(1, 13))), courier_distance_cost=0.7)
    start = Plan((Truck((tuple(range(2, 13)),)),), (Courier(1, 0, 3),))
    text = written(replace(result, problem=replace(result.problem, start=start)), tmp_path).read_text("utf-8")
    table = re.search('id="periods".*?</table>', text, re.S)[0]
    *bills, rounding, total = map(float, re.findall(r">([\d.-]+)</t[dh]></tr>", table))
    assert len(bills) == 12 and abs(rounding) <= 0.12
    assert round(sum(bills) + rounding, 2) == total == round(result.cost.couriers, 2)
    assert "courier from the depot, 08:00–08:30" in text and "(was: courier from the depot, 09:00–09:30)" in text
    assert not re.search(r"period \d", re.sub("<script.*", "", text, flags=re.S))


@pytest.mark.slow
def test_a_day_with_no_truck_and_no_closing_time_ends_with_its_work(tab, tmp_path):
    result = checked(parse("id,x,y,demand\nD,0,0,0\nA,5,0,1\n"), Plan((), (Courier(1, 0, 2),)))
    show(tab, written(result, tmp_path))
    assert tab.get_attribute("#slider", "max") == "60.0"
    assert tab.locator("#timeline, #streets").count() == 0


@pytest.mark.slow
def test_the_lists_need_no_script(tab, tmp_path):
    path = written(town(), tmp_path)
    path.write_text(re.sub("<script.*?</script>", "", path.read_text("utf-8"), flags=re.S), "utf-8")
    tab.goto(path.as_uri())
    tab.click("#truck-1 > summary")
    assert tab.is_visible("#truck-1 >> text=3 High Street") and not tab.is_visible("#map")
    tab.click("#orders > summary")
    assert tab.locator("#orders tr").all_inner_texts()[2].split("\t") == [
        "B Bakery",
        "Courier 1, from truck 1",
        "08:50",
    ]


def test_plot_exports_the_page_of_a_saved_plan(tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "plan.json").write_text(json_text(plan_document(checked(parse(ORDERS)))))
    assert run("plot", tmp_path / "orders.csv", tmp_path / "plan.json", "--export", tmp_path / "plan.html").code == 0
    assert "1 Mill Lane, Ely" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert not (tmp_path / "plan.png").exists()


@pytest.mark.parametrize(
    ("phone", "number"), [("(020) 7946-0000", "02079460000"), ("0163 296 ext. 4", ""), ("12345 / 67890", "")]
)
def test_only_one_plain_number_is_dialled(phone, number):
    assert _dialled(phone) == number


@pytest.mark.slow
def test_an_order_and_its_trip_appear_when_it_is_known(tab, tmp_path):
    day = make_instance((0, 0, 0, 0, 200, 0), (9, 0, 1, 0, 40, 0), (0, 9, 1, 0, 200, 0), known=[0, 0, 60])
    show(tab, written(crowdship.solve(day, method="rolling", crowd=False, iterations=50), tmp_path))
    for minute, shown in ((59, [True, True, False]), (60, [True, True, True])):
        tab.evaluate(f"slider.value = {minute}; showMinute()")
        assert tab.evaluate("Array.from(models('places')[0].get_array('alpha'), Boolean)") == shown
        assert tab.evaluate("Array.from(models('routes')[0].get_array('alpha'), Boolean)") == shown[1:]
        assert ("1 not yet known" in tab.inner_text("#status")) == (minute < 60)
