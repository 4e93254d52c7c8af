"""What the figures of a report draw."""

import numpy as np
import pytest
from report_helpers import instances, number_of, report_of

from crowdship_cli.problem.errors import InputError
from crowdship_cli.views.experiment.figures.choice import charts
from crowdship_cli.views.experiment.figures.scale import scale_for
from crowdship_cli.views.experiment.figures.style import rendered

ONE = "instances: [mixed-100]\nseeds: 3\n"


def test_values_are_drawn_in_order_with_their_intervals_symbol_and_unit(tmp_path):
    text = ONE + "sweep: {cd: [300, 100, 200]}"
    report = report_of(tmp_path, text, lambda run: {"cost": run.cell.point["distance_cost"] + 10 * (run.seed - 2)})
    costs, couriers = charts(report)[0].figure.axes
    line, _, (bars,) = costs.containers[0]
    assert (list(line.get_xdata()), list(line.get_ydata())) == ([0, 0.5, 1], [100, 200, 300])
    assert list(bars.get_segments()[0][:, 1]) == pytest.approx([75.1586, 124.8414], abs=1e-4)
    assert couriers.get_xlabel() == "Distance cost $C_d$ (currency/km)"


@pytest.mark.parametrize(
    ("setting", "values", "places", "kind"),
    [
        ("delta", "32 8 16", {"8": 0, "16": 0.5, "32": 1}, "log scale"),
        ("sigma", "inf 4 1 0", {"0": 0, "1": 0.25, "4": 1, "inf": 4 / 3}, ""),
        ("fixed_cost", "0 1 1000", {"0": 0, "1": 0.5, "1000": 1}, "not to scale"),
        ("solver", "highs gurobi", {"highs": 0, "gurobi": 1}, ""),
    ],
)
def test_the_scale_suits_the_values(setting, values, places, kind):
    scale = scale_for(setting, values.split())
    assert (scale.places, scale.kind) == (pytest.approx(places), kind)


def test_equal_series_stay_at_their_values_yet_both_show_and_no_count_goes_below_zero(tmp_path):
    text = ONE + "methods: [ialns, sa]\nsweep: {delta: [8, 16]}"
    report = report_of(tmp_path, text, lambda run: {"cost": 100, "couriers": int(run.seed == 1)})
    first, second = charts(report)[0].figure.axes[1].containers
    assert list(first[0].get_xdata()) == list(second[0].get_xdata()) == [0, 1]
    assert second[0].get_markerfacecolor() == "none" and second[0].get_markersize() > first[0].get_markersize()
    assert list(first[2][0].get_segments()[0][:, 1]) == pytest.approx([0, 1.7676], abs=1e-4)  # 1/3 + 4.3027 / 3


def test_many_series_stay_within_the_panel_and_no_plan_is_not_drawn_as_a_cost(tmp_path):
    def outcome(run):
        return {"cost": 100} if run.cell.point["max_trucks"] > 1 else {"status": "no_plan"}

    text = ONE + "sweep: {max_trucks: [1, 2, 3, 4], delta: [1, 2, 3, 4, 5, 6, 7, 8]}"
    costs = charts(report_of(tmp_path, text, outcome))[0].figure.axes[0]
    assert costs.get_xlim()[1] - costs.containers[-1][0].get_xdata()[-1] > 0.05
    crosses = [line for line in costs.lines if line.get_label() == "runs without a plan"]
    heights = [line.get_transform().transform(line.get_xydata())[0, 1] for line in crosses]
    assert heights == pytest.approx([costs.bbox.y1] * 8)


def test_with_nine_instances_the_swept_axis_stays(tmp_path):
    def outcome(run):
        return {"cost": (1 + number_of(run)) * (92 + run.cell.point["delta"]), "couriers": 1}

    chart = charts(report_of(tmp_path, instances(9) + "seeds: 1\nsweep: {delta: [16, 8, 32]}", outcome))[0]
    axes = chart.figure.axes[0]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["8", "16", "32"] and "δ" in axes.get_xlabel()
    assert list(axes.containers[0][0].get_ydata()) == pytest.approx([0, 8, 24])
    assert "from delta 8. Means over 9 instances" in chart.caption


@pytest.mark.slow
def test_the_pdf_has_neither_a_title_nor_a_type_3_font(tmp_path):
    report = report_of(tmp_path, ONE + "sweep: {cd: [1, 2]}", lambda _: {"cost": 1})
    one, other = (rendered(charts(report)[0], title, "") for title in ("One", "Other"))
    assert one[0] == other[0] and one[1] != other[1]
    assert b"/CIDFontType2" in one[0] and b"/Type3" not in one[0]


def test_best_cost_against_time_is_a_line_with_a_history_and_a_mark_without(tmp_path):
    def outcome(run):
        if run.cell.label == "sa":
            return {"cost": 150, "seconds": run.seed}
        return {"cost": 100, "seconds": 10, "history": [(0.01 * run.seed, 130), (run.seed**2, 100)]}

    chart = charts(report_of(tmp_path, ONE + "methods: [ialns, sa]", outcome))[1]
    line, mark = chart.figure.axes[0].lines
    assert list(line.get_xdata()[[0, -1]]) == [0.03, 10]
    assert list(np.interp([0.5, 2, 6, 10], *line.get_data())) == pytest.approx([30, 20, 10, 0])
    assert mark.get_xydata().tolist() == [pytest.approx([2, 50])]


def test_a_damaged_history_in_runs_csv_is_named(tmp_path):
    report = report_of(tmp_path, ONE + "methods: [ialns, sa]", lambda _: {"cost": 1, "seconds": 1})
    record = next(iter(report.inventory.records.values()))
    record.settings.update(run_id=record.run.id, history="0.1:5 oops")  # as a row of runs.csv has them
    with pytest.raises(InputError, match=r"runs.csv: run \w+: history: must be like"):
        charts(report)


@pytest.mark.parametrize("count", [1, 6])
@pytest.mark.parametrize("outcome", [None, {"status": "no_plan"}, {"cost": 0, "seconds": 0}])
@pytest.mark.filterwarnings("error")
def test_a_sweep_with_nothing_to_show_still_has_a_figure(tmp_path, count, outcome):
    text = instances(count) + "seeds: 1\nmethods: [ialns, sa]\nsweep: {max_trucks: [2, null]}"
    (chart,) = charts(report_of(tmp_path, text, lambda _: outcome))
    assert chart.figure.axes[-1].get_xlabel() == "Most trucks"
