"""A run without a plan is a loss, and whatever leaves one out says so in the same place."""

import pytest
from report_helpers import instances, number_of, report_of, table

from crowdship_cli.views.experiment.documents import write_documents
from crowdship_cli.views.experiment.figures.choice import charts
from crowdship_cli.views.experiment.terminal import show_tables

NO_PLAN = {"status": "no_plan"}
RIVALS = "seeds: 3\nmethods: [{method: sa, label: flaky}, ialns]\n"


def flaky(tmp_path, count, cost, lost=NO_PLAN):
    def outcome(run):
        if run.cell.label == "ialns":
            return {"cost": 100 + run.seed, "seconds": 1}
        return {"cost": cost + number_of(run), "seconds": 1} if run.seed == 1 else lost

    return report_of(tmp_path, instances(count) + RIVALS, outcome)


def crosses(axes):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_label() == "runs without a plan"]


@pytest.mark.parametrize("lost", [NO_PLAN, {"status": "infeasible"}, {"status": "error"}])
def test_a_method_that_is_cheap_only_when_it_finds_a_plan_loses(tmp_path, lost):
    report = flaky(tmp_path, 7, 80, lost)
    (row,) = report.comparisons.to_dict("records")
    assert [row[name] for name in ("wins", "ties", "losses", "unsolved", "unsolved_against")] == [0, 0, 7, 14, 0]
    assert row["wilcoxon_p"] == pytest.approx(2 / 2**7)
    for frame in (report.comparisons, report.instance_comparisons):
        assert frame[["difference_pct", "difference_ci", "p_value"]].isna().all(axis=None)
    assert "loses whatever its cost" in table(report, "Methods compared").warning
    assert table(report, "Means over instances").rows[0][3] == "83.0*"
    for chart in charts(report):
        assert "14 of 21 for flaky. Every run has a plan for ialns." in chart.caption
    assert len(crosses(charts(report)[0].figure.axes[0])[0]) == 7


def test_a_difference_that_unsolved_runs_can_only_widen_is_given(tmp_path):
    (row,) = flaky(tmp_path, 7, 201).comparisons.to_dict("records")
    assert (row["losses"], row["difference_pct"]) == (7, pytest.approx(100)) and row["p_value"] < 0.001


def test_a_run_that_is_still_to_come_is_no_loss(tmp_path):
    (row,) = flaky(tmp_path, 7, 80, lost=None).comparisons.to_dict("records")
    assert (row["wins"], row["unsolved"]) == (7, 0)


@pytest.mark.slow
def test_the_smallest_fleet_does_not_look_best_on_the_days_that_it_can_serve(tmp_path, capsys):
    def outcome(run):
        trucks = run.cell.point["max_trucks"]
        return {"cost": 100 * trucks + run.seed} if number_of(run) <= trucks else NO_PLAN

    report = report_of(tmp_path, instances(7) + "seeds: 2\nsweep: {max_trucks: [4, 5, 6]}", outcome)
    effects = report.overall_effects
    assert effects[["pairs", "cheaper", "unsolved_from", "unsolved_to"]].values.tolist() == [
        [7, 1, 4, 2],
        [7, 1, 2, 0],
        [7, 2, 4, 0],
    ]
    assert effects.cost_change_pct.isna().all() and len(report.effects) == 7 * 3 - 2
    said = "4 of 14 for max_trucks 4; 2 of 14 for max_trucks 5. Every run has a plan for max_trucks 6."
    means = table(report, "Means over instances")
    assert [column.cells for column in means.columns if column.heading == "Mean cost"] == [
        ["401.5*", "501.5*", "601.5"]
    ]
    show_tables([means], 10)
    assert said in " ".join(capsys.readouterr().out.split())
    (chart,) = charts(report)
    assert said in chart.caption and crosses(chart.figure.axes[0]) == [[[0, 1], [0.5, 1]]]
    write_documents(report, tmp_path)
    for name in ("report.md", "report.html", "report.tex"):
        assert (tmp_path / name).read_text(encoding="utf-8").replace(r"\_", "_").count(said) >= 3, name


def test_a_day_that_trucks_alone_cannot_serve_keeps_its_row_of_savings(tmp_path):
    text = "instances: [mixed-100]\nseeds: 2\nsweep: {crowd: [true, false]}"
    report = report_of(tmp_path, text, lambda run: {"cost": 100} if run.cell.settings.crowd else NO_PLAN)
    savings = table(report, "What the crowd saves")
    assert savings.rows == [("mixed-100", "–", "2")] and "unsolved" in savings.warning


@pytest.mark.parametrize(("seeds", "cells"), [(3, ["1.0000", "< 0.0001", "–"]), (1, ["–", "–", "–"])])
def test_no_row_of_the_analysis_of_variance_vanishes(tmp_path, seeds, cells):
    def outcome(run):
        delta = run.cell.point["delta"]
        return [{"cost": 100}, {"cost": delta}, {"cost": 100} if delta == 8 else NO_PLAN][number_of(run)]

    report = report_of(tmp_path, instances(3) + f"seeds: {seeds}\nsweep: {{delta: [8, 16, 32]}}", outcome)
    anova = table(report, "Effects over all values")
    assert [row[2:] for row in anova.rows] == list(zip(["0", "0", str(2 * seeds)], cells, strict=True))
    assert "A dash means" in anova.warning
