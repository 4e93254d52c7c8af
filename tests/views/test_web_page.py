"""The web page, in a real browser."""

import os
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from file_samples import parse, run
from plan_samples import MARKUP, ORDERS, checked, program, town, town_under_way

from crowdship_cli.files.plans import json_text, plan_document
from crowdship_cli.problem.plan import Courier, Plan
from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.web.page import _dialled

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
NO_NETWORK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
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
                "Wage 49.88 + 13.66 for the distance",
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
    assert page.locator("#periods td").all_text_contents() == ["08:30–09:00", "1", "49.88", "0.13", "63.28"]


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
            "geo:52.100000,0.000000?q=52.100000,0.000000",
            "tel:+441632960001",
        ]
        page.evaluate("document.querySelectorAll('details').forEach((list) => (list.open = true))")
        assert "C: truck 2, trip 2 (was: truck 1, trip 1)" in page.inner_text("#moves")
        page.evaluate("document.querySelector('#periods td:last-child').textContent = '12,345.67'")
        assert page.evaluate("[document.documentElement.scrollWidth, innerWidth]") == [360, 360]
    page.close()


@pytest.mark.slow
def test_streets_are_fetched_only_when_switched_on(tab, tmp_path):
    page, asked = tab, []
    show(page, written(town(), tmp_path))

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "image/svg+xml")
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write(b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>')

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        with watched(page, address):
            page.fill("#server", address + "{z}/{x}/{y}")
            page.locator("#server").blur()
            page.locator("#slider").fill("540")
            assert asked == []
            with page.expect_response(lambda response: response.url.startswith(address)):
                page.check("#streets")
            page.wait_for_function("() => !Bokeh.index.get_one(models('streets')[0])._tiles.some((t) => !t.finished)")
            page.goto("about:blank")
        server.shutdown()
    zoom, x, y = map(int, asked[0].strip("/").split("/"))
    assert (x / 2**zoom, y / 2**zoom) == pytest.approx((0.5, 0.33), abs=0.01)  # Greenwich's meridian, at 52° north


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
