"""Random turnout, the rules of a real day and a day under way, in the text, the sheets and the figure."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from file_samples import parse
from plan_samples import ORDERS, checked, town, town_under_way

from crowdship_cli.problem.plan import Gone, Plan, Truck
from crowdship_cli.views.common.console import out
from crowdship_cli.views.common.drawing import save_figure
from crowdship_cli.views.plan.changes import show_changes
from crowdship_cli.views.plan.content.briefings import plan_briefings
from crowdship_cli.views.plan.content.geography import beyond_the_map
from crowdship_cli.views.plan.exports import write_export
from crowdship_cli.views.plan.figure import plan_figure, write_figure
from crowdship_cli.views.plan.inputs import problem_document, show_places, show_problem
from crowdship_cli.views.plan.sheets import as_plain, plan_sheets
from crowdship_cli.views.plan.text import show_result
from crowdship_cli.views.plan.web.map import map_plot, projected

FIRST_HEADERS = {
    "stops": "truck trip stop customer label arrival service_start departure ready due demand load hand_over "
    "hand_over_at x y address",
    "couriers": "courier period pickup pickup_label truck handover customer label arrival ready due demand km wage "
    "pickup_x pickup_y x y address pickup_address",
    "wages": "period start end pool couriers wage bill",
}
FIRST_ITEMS = "instance status cost cost_fixed cost_travel cost_couriers customers trucks trips couriers"


def _column(sheet, name):
    return [as_plain(record[name]) for record in sheet.shown()]


def _summary(result):
    sheet = plan_sheets(result)["summary"]
    return dict(zip(_column(sheet, "item"), _column(sheet, "value"), strict=True))


def _said(capsys):
    return re.sub(" +", " ", capsys.readouterr().out)


def test_the_text_gives_the_wage_the_stranded_the_left_out_and_every_part_of_the_cost(capsys):
    show_problem(town().problem)
    show_result(town())
    text = _said(capsys)
    assert "2026-03-02, depot open" in text and "1 parcel released later (the last at 09:00)" in text
    assert "08:30–09:00 10 1 49.88 0.13" in text
    assert re.search(r"4 \(Far\) 70.00 .*08:05", text, re.S)
    parts = dict(re.findall(r"^ (Fixed|Travel|Couriers|Time|Left out|Total) ([\d,.]+)", text, re.M))
    total, *others = (float(value.replace(",", "")) for value in reversed(parts.values()))
    assert len(others) == 5 and total == pytest.approx(sum(others), abs=0.03)
    assert "Cost, expected" in text and "simulate" not in text


def test_a_plan_for_exact_turnout_ends_with_the_way_to_simulate_it(capsys):
    trucks_only = checked(parse(ORDERS), Plan((Truck(((1, 2),)),)), truck_speed=120)
    show_result(mixed := checked(parse(ORDERS)), [(mixed, trucks_only)])
    text = _said(capsys)
    assert "crowdship simulate" in text.splitlines()[-1] and text.count("simulate") == 1
    assert not re.search("Stranded|Shift|Released|Kept|Left out", text)
    show_result(trucks_only)
    assert "simulate" not in _said(capsys)


def test_without_rules_the_sheets_have_just_their_first_columns():
    result = checked(parse(ORDERS))
    assert {name: " ".join(plan_sheets(result)[name].headers) for name in FIRST_HEADERS} == FIRST_HEADERS
    assert " ".join(_summary(result)) == FIRST_ITEMS


def test_rules_add_columns_at_the_right_and_rows_at_the_bottom():
    result = town()
    sheets, summary = plan_sheets(result), _summary(result)
    assert sheets["stops"].headers[-2:] == ["release", "shift"]
    assert [time for time in _column(sheets["stops"], "release") if time] == ["09:00"]
    assert [_column(sheets["couriers"], name) for name in ("wage", "km_pay", "stranded")] == [[49.88], [13.66], [0.134]]
    assert [_column(sheets["wages"], name)[1] for name in ("wage", "bill", "stranded")] == [49.88, 63.28, 0.134]
    assert [_column(sheets["unserved"], name) for name in ("label", "price")] == [["Far"], [70]]
    assert " ".join(summary) == FIRST_ITEMS + " cost_time cost_unserved unserved longest_shift stranded date"
    assert summary["cost_time"] == pytest.approx(30 * _column(sheets["stops"], "shift")[0] / 60, abs=0.01)
    assert summary["cost"] == pytest.approx(sum(v for item, v in summary.items() if "cost_" in item), abs=0.03)


def test_a_list_of_orders_left_out_does_not_outlive_its_plan(tmp_path):
    write_export(town(), tmp_path)
    assert "Far" in (tmp_path / "unserved.csv").read_text(encoding="utf-8")
    write_export(checked(parse(ORDERS)), tmp_path)
    assert len((tmp_path / "unserved.csv").read_text(encoding="utf-8").splitlines()) == 1


def test_a_tables_own_prices_and_orders_for_trucks_reach_the_outputs(tmp_path, capsys):
    day = parse("id,x,y,demand,due,crowd,unserved cost\nD,0,0,0,300,,\nA,30,0,1,,no,\nB,90,0,1,,,12.5\n")
    result = checked(day, Plan((Truck(((1,),)),), unserved=(2,)))
    show_problem(result.problem)
    assert "1 order for trucks only, 1 order may be left out at the file's price" in _said(capsys)
    assert _summary(result)["cost_unserved"] == 12.5
    write_export(result, tmp_path / "plan.html")
    assert "Serving it would cost more than its price of 12.50." in (tmp_path / "plan.html").read_text("utf-8")


def test_geojson_has_the_orders_left_out(tmp_path):
    write_export(town(), tmp_path / "plan.geojson")
    last = json.loads((tmp_path / "plan.geojson").read_text(encoding="utf-8"))["features"][-1]
    assert (last["properties"]["kind"], last["geometry"]["coordinates"]) == ("unserved", [-0.2, 52.0])
    assert "08:05" in last["properties"]["reason"]


def test_a_day_under_way_shows_what_is_kept_and_trucks_keep_their_numbers(capsys):
    result = town_under_way()
    sheets, summary = plan_sheets(result), _summary(result)
    assert set(_column(sheets["stops"], "truck")) == set(_column(sheets["couriers"], "truck")) == {2}
    assert _column(sheets["stops"], "kept") == ["yes"] * 3 + ["no"] * 3
    assert _column(sheets["couriers"], "kept") == ["yes"]
    assert (summary["trucks"], summary["now"]) == (1, "08:25")
    show_result(result)
    assert re.search(r"^ 2 .* 1 yes 08:19–.* 1 truck$", _said(capsys), re.S | re.M)


@pytest.mark.filterwarnings("error")
def test_the_figure_shows_it_all_and_keeps_its_layout_beside_an_unused_truck(tmp_path):
    write_figure(town_under_way(), tmp_path / "plan.svg")
    text = " ".join(re.findall(r"<!-- (.+?) -->", (tmp_path / "plan.svg").read_text(encoding="utf-8")))
    wanted = ["2026-03-02, planned again at 08:25: expected cost", "with 1 truck,", "1 order left out", "truck 2"]
    wanted += ["stranded, expected", "Wage to post", "Shift", "released", "Left out: 4 (Far):"]
    assert [words for words in wanted if words not in text] == []
    assert "truck 1" not in text


def test_the_text_names_a_truck_that_no_longer_goes_out(capsys):
    show_changes(town_under_way())
    assert _said(capsys).endswith("Trucks whose trips differ: 1, 2.\nTruck 1 no longer goes out.\n")


def test_a_cancelled_order_is_among_the_changes(tmp_path, capsys):
    result = town_under_way()
    result = replace(result, problem=replace(result.problem, gone=(Gone("<Old>", "truck 2, trip 2", 2),)))
    show_changes(result)
    assert "<Old> truck 2, trip 2 gone from the file" in _said(capsys)
    write_export(result, tmp_path / "plan.html")
    assert "<b>&lt;Old&gt;</b>: gone from the file" in (tmp_path / "plan.html").read_text("utf-8")


def _with_a_far_order(far):
    day = parse(f"id,x,y,demand,ready,due\nD,0,0,0,22:00,30:00\nA,10,5,1,,\nFar,{far},0,1,22:00,25:00\n")
    return checked(day, Plan((Truck(((1,),)),), unserved=(2,)), unserved_cost=50)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("far", "shown"), [(20, True), (500, False)])
def test_a_far_order_that_is_left_out_does_not_shrink_the_maps(tmp_path, far, shown):
    result = _with_a_far_order(far)
    figure = plan_figure(result)
    figure.draw_without_rendering()
    assert (figure.axes[0].get_xlim()[1] > far) == shown
    assert figure.axes[0].get_legend().texts[-1].get_text() == "left out" + " (1 beyond the map)" * (not shown)
    [corners] = map_plot(result.problem, result.timetable, projected(result.problem)).x_range.renderers
    assert (max(corners.data_source.data["x"]) > far) == shown
    write_export(result, tmp_path / "plan.html")
    assert ("zoom out for 1" in (tmp_path / "plan.html").read_text("utf-8")) != shown


def test_a_map_of_a_day_with_nothing_served_shows_every_order():
    assert beyond_the_map(np.array([[0.0, 0.0], [1.0, 0.0], [500.0, 0.0]]), (1, 2)) == []


def test_a_reason_on_the_web_page_gives_times_as_a_clock_shows_them():
    [(_, reason)] = plan_briefings(_with_a_far_order(500)).left_out
    assert "01:00 (next day)" in reason and "06:20 (next day)" in reason and "(minute" not in reason


def test_no_legend_runs_into_its_title(tmp_path):
    figure, gaps = [], []
    save_figure(lambda: figure.append(plan_figure(town())) or figure[0], tmp_path / "plan.png", dpi=100)
    for axes in figure[0].axes[1:]:
        if legend := axes.get_legend():
            gaps.append(legend.get_window_extent().x0 - axes._left_title.get_window_extent().x1)
    assert len(gaps) == 2 and min(gaps) > 0


def test_a_terminal_breaks_the_list_of_rules_between_them(monkeypatch, capsys):
    monkeypatch.setattr(out, "_force_terminal", True)
    monkeypatch.setattr(out, "_width", 70)
    show_problem(town().problem)
    lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 70
    assert lines[-3:] == [
        "  Rules   drivers get 30 an hour, couriers get 2 per km,",
        "          1 parcel released later (the last at 09:00),",
        "          any order may be left out for 70",
    ]


def test_the_stand_in_for_no_closing_time_is_shown_nowhere(capsys):
    day = parse("id,x,y,demand\nD,0,0,0\nA,30,0,1\n")
    result = checked(day, Plan((Truck(((1,),)),)))
    assert result.problem.closes > 1440
    show_problem(result.problem)
    show_places(result.problem, everything=True)
    text = _said(capsys)
    assert "depot open from 0," in text and text.count("never") == 2
    assert problem_document(result.problem)["closes"] == _column(plan_sheets(result)["stops"], "due")[1] == 1440
    assert plan_figure(result).axes[1].get_xlim() == (0, 60)
