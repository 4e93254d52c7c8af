"""Means, effects and tests that compare like with like, and say what they are over."""

import json
import math

import pandas as pd
import pytest
import yaml
from experiment_helpers import SMALL, read_rows, succeed, write_config
from report_helpers import instances, number_of, report_of, table
from scipy import stats

from crowdship_cli.experiments.analysis.inference import with_holm
from crowdship_cli.experiments.analysis.report import write_data
from crowdship_cli.experiments.store.folder import Folder
from crowdship_cli.views.experiment.provenance import provenance
from crowdship_cli.views.experiment.tables import tables

NO_PLAN = {"status": "no_plan"}


def test_an_instance_that_only_some_values_solve_is_left_out_of_every_mean(tmp_path):
    costs = {0: [None, None], 1: [100, None], 6: [90, 1000]}

    def outcome(run):
        return {"cost": cost} if (cost := costs[run.cell.point["max_trucks"]][number_of(run)]) else NO_PLAN

    report = report_of(tmp_path, instances(2) + "sweep: {max_trucks: [0, 1, 6]}", outcome)
    found = report.overview[["instances", "with_plan", "mean"]].fillna(-1)
    assert found.values.tolist() == [[0, 0, -1], [1, 1, 100], [1, 2, 90]]
    assert "Every mean leaves out i1," in table(report, "Means over instances").warning
    headings = [column.heading for column in table(report, "Means over instances").columns]
    assert headings[2:5] == ["Instances", "Instances with a plan", "Runs without a plan"]


def test_each_number_of_customers_has_its_own_instances_and_no_effect(tmp_path):
    def outcome(run):
        stuck = (run.cell.label, run.cell.point["customers"], run.cell.instance.label) == ("sa", 20, "mixed-100")
        return NO_PLAN if stuck else {"cost": 100}

    text = "instances: [mixed-100, random-100]\nsweep: {customers: [10, 20]}\n"
    report = report_of(tmp_path, text + "methods: [ialns, sa]", outcome)
    assert list(report.overview.instances) == [2, 2, 1, 1]
    assert report.effects.empty and report.overall_effects.empty
    assert len(report_of(tmp_path, text, outcome).effects) == 2  # here the size is what is studied


def test_the_papers_mean_stands_only_beside_ours_over_the_same_instances(tmp_path):
    (tmp_path / "paper.csv").write_text("instance,mean,trucks\ni0,110,1\ni1,220,2\ni2,,6\n")
    (tmp_path / "costs.csv").write_text("instance,cost\ni0,80\n")
    text = instances(3) + "paper: paper.csv\nreference: costs.csv"
    report = report_of(tmp_path, text, lambda run: {"cost": [100, 200, 900][number_of(run)], "trucks": 2})
    (row,) = report.overview.to_dict("records")
    assert (row["mean"], row["paper_trucks"]) == (400, 3) and math.isnan(row["paper_mean"])
    assert table(report, "Means beside the paper's").rows == [("ialns", "2", "150.0", "165.0")]
    assert "25.00 (1)" in table(report, "Means over instances").rows[0]


@pytest.mark.parametrize(
    ("values", "steps"),
    [
        ("delta: [32, 8, 128]", ["8>32", "32>128", "8>128"]),
        ("sigma: [inf, 3, 0]", ["inf>3", "3>0", "inf>0"]),
        ("max_trucks: [10, null, 9]", ["9>10", "10>", "9>"]),
        ("rounding: [none, floor, ceil]", ["none>floor", "floor>ceil", "none>ceil"]),
    ],
)
def test_effects_are_between_neighbouring_values(tmp_path, values, steps):
    report = report_of(tmp_path, instances(2) + f"seeds: 1\nsweep: {{{values}}}", lambda _: {"cost": 1})
    assert list(report.overall_effects["from"] + ">" + report.overall_effects.to) == steps
    assert list(report.effects["from"] + ">" + report.effects.to) == steps * 2


def test_the_rows_of_every_table_follow_the_swept_values(tmp_path):
    text = instances(2) + "methods: [sa, {method: ialns, crowd: false}]\nsweep: {max_trucks: [10, 1, 2]}"
    report = report_of(tmp_path, text, lambda _: {"cost": 1})
    found = [
        list(dict.fromkeys(column.cells))
        for own in tables(report)
        for column in own.columns
        if column.heading == "max_trucks"
    ]
    assert found == [["1", "2", "10"]] * 5
    assert [row[:3] for row in table(report, "Results").rows[:2]] == [("i0", "1", "sa"), ("i0", "1", "ialns")]


def test_each_step_has_its_own_p_and_a_small_one_is_not_stored_as_zero(tmp_path):
    costs = {8: [100, 101, 102, 103, 104], 16: [101, 100, 104, 105, 102], 32: [9000, 9001, 9002, 9003, 9004]}
    text = "instances: [mixed-100]\nsweep: {delta: [8, 16, 32]}"
    report = report_of(tmp_path, text, lambda run: {"cost": costs[run.cell.point["delta"]][run.seed - 1]})
    wanted = [stats.ttest_ind(costs[a], costs[b], equal_var=False).pvalue for a, b in [(8, 16), (16, 32), (8, 32)]]
    (tmp_path / "runs.csv").touch()
    write_data(report, Folder(tmp_path))
    for rows in (read_rows(tmp_path / "effects.csv"), json.loads(json.dumps(report.as_json()))["effects"]):
        assert [float(row["p_value"]) for row in rows] == pytest.approx(wanted, rel=1e-5, abs=0)
        assert float(rows[0]["anova_p"]) == pytest.approx(stats.f_oneway(*costs.values()).pvalue, rel=1e-5, abs=0)
    assert "< 0.0001" not in table(report, "Effects").rows[0]
    assert table(report, "Effects over all values").rows == [("mixed-100", "delta", "< 0.0001")]


def test_an_effect_across_instances_is_paired(tmp_path):
    # 10, 20 and 30 % dearer: the mean is 20 and the deviation 10. The fourth instance has no second plan.
    def outcome(run):
        number, later = number_of(run), run.cell.point["delta"] == 16
        if later and number == 3:
            return NO_PLAN  # which is a fourth loss
        return {"cost": 10**number * (100 + later * 10 * (number + 1)), "couriers": 9 - 2 * later}

    (row,) = report_of(tmp_path, instances(4) + "sweep: {delta: [8, 16]}", outcome).overall_effects.to_dict("records")
    names = ["pairs", "dearer", "cost_change_pct", "cost_change_ci", "couriers_change", "cost_pairs", "wilcoxon_p"]
    assert [row[name] for name in names] == pytest.approx([4, 4, 20, 24.8414, -2, 3, 2 / 2**4], abs=1e-4)
    assert row["p_value"] == pytest.approx(stats.ttest_1samp([10, 20, 30], 0).pvalue)


def test_two_methods_on_one_instance_get_an_interval_and_a_test(tmp_path):
    costs = {"ialns": [100, 104, 99, 101, 97], "sa": [110, 130, 115, 108, 121]}

    def outcome(run):
        label = run.cell.label
        return {"cost": costs[label][run.seed - 1]} if label in costs else {"cost": 95, "status": "optimal"}

    report = report_of(tmp_path, "instances: [mixed-100]\nmethods: [ialns, sa, {method: milp, seeds: 1}]", outcome)
    tests = stats.ttest_ind(*costs.values(), equal_var=False), stats.ttest_1samp(costs["ialns"], 95)
    for frame in (report.comparisons, report.instance_comparisons):
        for row, test, base in zip(frame.itertuples(), tests, (116.8, 95), strict=False):
            low, high = test.confidence_interval()
            assert (row.difference_ci, row.p_value) == pytest.approx((50 * (high - low) / base, test.pvalue))
    assert len(table(report, "Methods compared on each instance").rows) == 3


def test_where_runs_never_vary_the_interval_and_the_p_still_agree(tmp_path):
    text = "instances: [mixed-100]\nseeds: 2\nsweep: {delta: [8, 16, 32]}"
    effects = report_of(tmp_path, text, lambda run: {"cost": max(run.cell.point["delta"], 16) / 10}).effects
    assert effects[["cost_change_pct", "cost_change_ci", "p_value"]].values.tolist() == [[0, 0, 1], *[[100, 0, 0]] * 2]


@pytest.mark.parametrize("count", [1, 2, 3, 8])
def test_an_interval_leaves_out_zero_just_where_its_p_is_below_five_per_cent(tmp_path, count):
    def outcome(run):
        return {"cost": 100 + run.cell.point["delta"] + 4 * len(run.cell.label) + int(run.id, 16) % 9}

    text = instances(count) + "seeds: 3\nmethods: [ialns, sa]\nsweep: {delta: [1, 2, 4, 8, 16, 32]}"
    report, verdicts = report_of(tmp_path, text, outcome), set()
    for name in ("comparisons", "instance_comparisons", "effects", "overall_effects"):
        measure = "cost_change" if "effects" in name else "difference"
        for row in report.frames[name].to_dict("records"):
            assert (abs(row[f"{measure}_pct"]) > row[f"{measure}_ci"]) == (row["p_value"] < 0.05)
            verdicts.add(row["p_value"] < 0.05)
    assert verdicts == {True, False}


@pytest.mark.slow
def test_a_report_of_one_method_says_what_was_run_and_by_which_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    typed = "sweep --param delta --values 8,16 --instance mixed-100 --customers 5 --iterations 10 --seeds 3,7"
    succeed(*typed.split(), "--out", "out", "--jobs=1")
    succeed("run", "out", "--dry-run")
    said = (tmp_path / "out" / "report.md").read_text(encoding="utf-8")
    for line in ("1 method: ialns.", "2 seeds: 3,7.", "Swept: delta 8, 16.", "fixed_cost 519,", f"crowdship {typed}\n"):
        assert line in said
    assert "start_temperature" not in said and "delta 80" not in said


def test_holms_correction():
    # In rising order: 4 x 0.005, 3 x 0.01, 2 x 0.03, and 1 x 0.04, which is raised to the one before it.
    corrected = with_holm(pd.DataFrame({"p_value": [0.01, 0.04, math.nan, 0.03, 0.005]})).p_holm
    assert list(corrected) == pytest.approx([0.03, 0.06, math.nan, 0.06, 0.02], nan_ok=True)


def test_ratios_are_over_the_orders_that_are_served(tmp_path):
    parts = {"cost_fixed": 500, "cost_travel": 600, "cost_time": 100, "cost_couriers": 400, "cost_unserved": 2000}
    measures = {**parts, "cost": 3600, "trucks": 2, "couriers": 20, "unserved": 20}
    report = report_of(tmp_path, "instances: [mixed-100]\ncolumns: [mean]", lambda _: measures)
    names = ["customers_per_truck", "cost_per_customer", "cost_per_truck_customer", "cost_time", "unserved"]
    assert list(report.summary.iloc[0][names]) == [30, 20, 20, 100, 20]
    assert [column.heading for column in table(report, "Results").columns][-2:] == ["Mean cost", "Unserved"]


def test_a_report_defines_its_gaps_and_says_what_made_the_runs(tmp_path):
    def outcome(run):
        part = {"machine": "Z80" if run.seed == 1 else "6502", "versions": {"python": "3.12.1", "highspy": "1.9"}}
        return {"cost": 100 + run.seed, "run": part}

    methods = "[{method: milp, label: warm}, {method: milp, label: cold, warm_start: false, threads: 2}, sa, ialns]"
    text = f"instances: [mixed-100]\nseeds: 3\nmethods: {methods}\ncolumns: [rsd_pct, gap1_pct, gap2_pct]"
    report = report_of(tmp_path, text, outcome)
    assert provenance(report.inventory) == [
        "warm is solved by HiGHS 1.9 on 1 thread, starting from a plan of ialns, whose time counts.",
        "cold is solved by HiGHS 1.9 on 2 threads, starting from no plan.",
        "Software: Crowdship 0.1.0, Python 3.12.1.",
        "Machine: 6502 (8 runs); Z80 (4 runs).",
    ]
    note = table(report, "Results").note
    assert "RSD is" in note and "GAP1 is how far the mean cost is above that of warm" in note and "GAP2 is" in note


@pytest.mark.slow
def test_best_loses_the_plans_of_an_earlier_study_and_keeps_the_users_own(tmp_path):
    out = tmp_path / "out"
    succeed("run", write_config(tmp_path, SMALL + "sweep: {delta: [8, 16]}"), "--out", out)
    (out / "best" / "mine.json").write_text("{}")
    (out / "convergence.pdf").touch()
    (out / "report.md").write_text("![The convergence](convergence.png)")
    config = out / "experiment.yaml"
    config.write_text(yaml.safe_dump({**yaml.safe_load(config.read_text()), "sweep": {"delta": [16]}}))
    succeed("report", out)
    names = {path.name for path in (out / "best").iterdir()}
    assert names == {"mine.json", "mixed-100_delta=16.json", "random-100_delta=16.json"}
    assert not [*out.glob("convergence.*"), *out.glob("*effects.csv")]
