"""Reports, from made-up runs whose aggregates can be worked out by hand."""

import json
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest
from experiment_helpers import SMALL, frozen, read_rows, succeed, write_config
from helpers import command
from report_helpers import HOSTILE, compile_latex, report_of
from scipy import stats

from crowdship_cli.experiments.config.definition import config_text
from crowdship_cli.views.experiment.documents import write_documents

SAMPLE = Path(__file__).parents[1] / "format-1"


def test_the_statistics_of_a_cell_count_what_they_leave_out(tmp_path):
    outcomes = [{"cost": 90}, {"cost": 100}, {"cost": 110}, {"status": "error"}, {"status": "no_plan"}, None]
    row = report_of(tmp_path, "instances: [mixed-100]\nseeds: 6", lambda run: outcomes[run.seed - 1]).summary.iloc[0]
    assert list(row[["planned", "n", "failed", "without_plan", "missing"]]) == [6, 3, 1, 1, 1]
    # Mean 100; deviation sqrt((100 + 0 + 100) / 2) = 10; t(2, 97.5 %) = 4.302653; 4.302653 x 10 / sqrt(3) = 24.8414.
    assert list(row[["mean", "best", "worst", "rsd_pct"]]) == [100, 90, 110, 10]
    assert list(row[["ci_low", "ci_high"]]) == pytest.approx([75.1586, 124.8414], abs=1e-4)


def test_the_ratios_are_those_of_the_papers_tables(tmp_path):
    # The paper's C201 in Table 2: 3 trucks and 31 couriers; (1557 + 4650.1) / 69 = 89.96 and 1077 / 31 = 34.74.
    # 69 customers on 3 trucks are 23 each, and 31 couriers in 10 periods are 3.1 in each.
    costs = {"cost": 7284.1, "cost_fixed": 1557, "cost_travel": 4650.1, "cost_couriers": 1077}
    measures = {**costs, "trucks": 3, "couriers": 31, "periods_used": 10, "gap": 0.25}
    row = report_of(tmp_path, "instances: [mixed-100]\nseeds: 1", lambda _: measures).summary.iloc[0]
    names = ["cost_per_truck_customer", "cost_per_courier", "customers_per_truck", "couriers_per_period", "gap_pct"]
    assert list(row[names]) == pytest.approx([89.96, 34.74, 23, 3.1, 25], abs=0.005)
    assert row[["ci", "rsd_pct"]].isna().all()


def test_pearsons_r_is_between_the_swept_value_and_the_couriers(tmp_path):
    # The paper's C201 in Table 3. About their means, x is -0.6, -0.3, 0, 0.3, 0.6 and y is 2, -1, 2, -2, -1.
    # The sums of products are -2.1, 0.9 and 14, so r = -2.1 / sqrt(12.6) = -0.5916. (The paper prints -0.7.)
    couriers = {0.5: 34, 0.8: 31, 1.1: 34, 1.4: 30, 1.7: 31}
    text = f"instances: [mixed-100]\nsweep: {{wl: {list(couriers)}}}"
    report = report_of(
        tmp_path, text, lambda run: {"cost": 1, "couriers": couriers[run.cell.point["window_extension"]]}
    )
    assert list(report.summary.pearson) == pytest.approx([-0.5916] * 5, abs=1e-4)


def test_methods_are_compared_with_each_other_and_with_the_reference(tmp_path):
    costs = {"ialns": [90, 160, 210], "sa": [100, 200, 300], "milp": [120, 160, None]}
    names = ["clustered-100", "random-100", "mixed-100"]
    (tmp_path / "costs.csv").write_text(
        "customers,instance,cost,note\n10,mixed-100,1,x\n100,MIXED-100,200,\n100,random-100,160,\n,clustered-100,75,\n"
    )
    (tmp_path / "paper.csv").write_text("# A note\ninstance,method,mean\nmixed-100,ialns+sa,7\n")

    def outcome(run):
        cost = costs[run.cell.label][names.index(run.cell.instance.label)]
        return {"cost": cost} if cost else {"status": "no_plan"}

    text = f"instances: {names}\nmethods: [ialns, sa, milp]\nreference: costs.csv\npaper: paper.csv"
    report = report_of(tmp_path, text, outcome)
    ours = report.summary[report.summary.label == "ialns"]
    assert list(ours.gap1_pct) == pytest.approx([-25, 0, float("nan")], nan_ok=True)  # 90 / 120, 160 / 160, no plan
    assert list(ours.gap2_pct) == pytest.approx([-10, -20, -30])
    assert list(ours.reference_gap_pct) == pytest.approx([20, 0, 5])  # 90 / 75, 160 / 160, 210 / 200
    assert list(report.summary.paper_mean.fillna(0)) == [0] * 6 + [7, 7, 0]
    means = report.overview.set_index("label")  # over the two instances that the MILP solves
    assert list(means.loc["ialns", ["reference_gap_pct", "worst_reference_gap_pct"]]) == pytest.approx([10, 20])
    assert list(means.loc["milp", ["instances", "without_plan"]]) == [2, 5]
    # Against sa: -10, -20 and -30 %, so the mean is -20 and the deviation 10. Three like signs have p = 2 / 2^3.
    against_sa, against_milp = report.comparisons.values.tolist()[:2]
    assert against_sa[:8] == ["ialns", "sa", 3, 3, 0, 0, pytest.approx(-20), pytest.approx(24.8414, abs=1e-4)]
    assert report.comparisons.wilcoxon_p[0] == 0.25
    assert against_milp[:7] == ["ialns", "milp", 3, 2, 1, 0, -12.5]


@pytest.fixture(scope="module")
def hostile_documents(tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("hostile")
    quoted = json.dumps(HOSTILE)
    text = f"title: {quoted}\ninstances: [{{instance: mixed-100, label: {quoted}}}, random-100]\n"
    text += f"methods: [sa, {{method: ialns, label: {quoted}}}]\nsweep: {{crowd: [true, false]}}"
    outcomes = {1: {"status": "error", "message": HOSTILE + "\n\x1b[2J"}, 2: None}
    write_documents(
        report_of(tmp_path, text, lambda run: outcomes.get(run.seed, {"cost": 100 + run.seed, "seconds": 1})), tmp_path
    )
    return tmp_path


@pytest.mark.slow
def test_users_text_stays_text_in_the_page_and_gaps_are_in_plain_sight(hostile_documents):
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed((hostile_documents / "report.html").read_text(encoding="utf-8"))
    assert {HOSTILE, "24 of 40 runs done, 8 failed, 8 missing.", "Failed", "Missing"} <= set(texts)
    assert not {"script", "link"} & {tag for tag, _ in tags}
    assert [attributes["src"][:15] for _, attributes in tags if "src" in attributes] == ["data:image/png;"] * 3
    markdown = (hostile_documents / "report.md").read_text(encoding="utf-8")
    assert "<script>" not in markdown and "\x1b" not in markdown
    results = markdown.split("## ")[1].splitlines()
    assert len({line.replace(r"\|", "").count("|") for line in results if line.startswith("|")}) == 1


@pytest.mark.slow
def test_the_latex_compiles(hostile_documents):
    said = compile_latex(hostile_documents / "report.tex")
    assert "figure.pdf" in said and "convergence.pdf" in said
    assert ".600pk" not in said  # a bitmap font, which is of Type 3


@pytest.mark.slow
def test_the_config_and_runs_csv_alone_give_the_same_report(tmp_path):
    (tmp_path / "costs.csv").write_text("instance,cost\n=1+1,700.1\n")
    text = (
        SMALL.replace("[mixed-100", "[{instance: mixed-100, label: =1+1}")
        + "methods: [ialns, {method: ialns, label: b}]"
    )
    config = write_config(tmp_path, text + "\nsweep: {sigma: [inf, 1]}\nreference: costs.csv")
    whole, bare = tmp_path / "whole", tmp_path / "bare"
    succeed("run", config, "--out", whole, "--shard", "1/2")
    assert "4 of 8 runs done, 0 failed, 4 missing" in succeed("report", whole).stdout
    assert "=1+1" not in {row["instance"] for row in read_rows(whole / "summary.csv")}
    bare.mkdir()
    for name in ("experiment.yaml", "runs.csv"):
        shutil.copy(whole / name, bare)
    assert "would be lost" in command("run", config, "--out", bare).stderr
    (tmp_path / "costs.csv").unlink()
    succeed("report", bare)
    assert "A line is the best cost so far" in (bare / "report.md").read_text()
    for name in ("runs.csv", "summary.csv", "overview.csv", "report.md", "report.tex", "report.html", "figure.pdf"):
        assert (bare / name).read_bytes() == (whole / name).read_bytes(), name
    (bare / "runs.csv").write_text((whole / "runs.csv").read_text().replace(",feasible,", ",feasible,x", 1))
    assert "runs.csv: line 2: cost" in command("report", bare).stderr


@pytest.mark.parametrize("dropped", ["records", "runs.csv"])
def test_a_folder_of_format_1_still_opens(tmp_path, dropped):
    """The sample is never regenerated. That its two runs are found also shows that run ids have not changed."""
    shutil.copytree(SAMPLE, tmp_path / "old", ignore=shutil.ignore_patterns(dropped))
    found = json.loads(succeed("report", tmp_path / "old", "--json").stdout)
    assert (found["done"], found["missing"]) == (2, 0)
    # The depot, (3, 4), (6, 8) and back are 20 km: 519 + 4 x 20. With the crowd, one courier in each of two periods
    # costs 2 x 40 / ln 10.
    assert [row["mean"] for row in found["summary"]] == pytest.approx([34.743559, 599])


def test_a_frozen_config_finds_its_instances_by_name_and_notices_another(tmp_path):
    text = config_text(frozen(tmp_path, SMALL).config)
    assert "4 runs to do" in succeed("run", write_config(tmp_path, text), "--out", tmp_path / "a", "--dry-run").stdout
    swapped = write_config(tmp_path, text.replace("/mixed-100", "/clustered-100"))
    assert "is not the instance that this config was frozen with" in command("run", swapped, "--dry-run").stderr


@pytest.mark.parametrize("name", ["status", "report"])
def test_a_folder_without_an_experiment_is_refused(tmp_path, name):
    done = command(name, tmp_path)
    assert done.returncode == 2 and "not a result folder" in done.stderr


def swept(tmp_path, sweep, costs):
    """Three seeds, which cost 10 less than, as much as and 10 more than the mean that `costs` gives for each value."""

    def outcome(run):
        value, *_ = run.cell.point.values()
        return {"cost": costs[value] + 10 * (run.seed - 2), "couriers": costs[value] // 100}

    return report_of(tmp_path, f"instances: [mixed-100]\nseeds: 3\nsweep: {{{sweep}}}", outcome)


def test_an_effect_is_the_change_between_two_means_with_its_interval(tmp_path):
    # Each mean has a squared error of 100 / 3, so a difference has 4 degrees of freedom and an error of 8.16497;
    # t(4, 97.5 %) = 2.776445 makes that 22.6696, which is 11.3348 % of 200.
    effects = swept(tmp_path, "delta: [8, 16, 32]", {8: 200, 16: 210, 32: 400}).effects
    assert effects[["from", "to", "couriers_change"]].values.tolist() == [
        ["8", "16", 0],
        ["16", "32", 2],
        ["8", "32", 2],
    ]
    assert list(effects.iloc[2][["cost_change_pct", "cost_change_ci"]]) == pytest.approx([100, 11.3348], abs=1e-4)


def test_effects_agree_with_scipy_where_spreads_and_counts_differ(tmp_path):
    costs = {8: [100, 104, 99, 101], 16: [90, 130, 115], 32: [120, 125]}

    def outcome(run):
        return {"cost": own[run.seed - 1]} if run.seed <= len(own := costs[run.cell.point["delta"]]) else None

    first = report_of(tmp_path, "instances: [mixed-100]\nsweep: {delta: [8, 16, 32]}", outcome).effects.iloc[0]
    low, high = stats.ttest_ind(costs[16], costs[8], equal_var=False).confidence_interval()
    assert first.cost_change_ci == pytest.approx(100 * (high - low) / 2 / 101)
    assert first.anova_p == pytest.approx(stats.f_oneway(*costs.values()).pvalue)


@pytest.mark.parametrize(
    ("sweep", "costs", "breach"),
    [
        ("delta: [32, 8]", {8: 200, 32: 170}, "delta 8 is 30.00 ± 22.67 above that at 32"),
        ("delta: [8, 32]", {8: 200, 32: 180}, None),  # within the interval
        ("cd: [2, 4, 8]", {2: 200, 4: 185, 8: 170}, "distance_cost 2 is 30.00 ± 22.67 above that at 8"),
        ("wl: [0, 1]", {0: 200, 1: 100}, None),
        ("wl: [0, 1]", {0: 100, 1: 200}, "window_extension 1 is 100.00"),
        ("crowd: [true, false]", {True: 200, False: 100}, "crowd true is 100.00"),
        ("max_trucks: [null, 3]", {None: 200, 3: 100}, "max_trucks unset is 100.00"),
        ("capacity: [null, 200]", {None: 100, 200: 300}, None),  # the file's may be either
        ("max_shift: [null, 300]", {None: 200, 300: 100}, "max_shift unset is 100.00"),
        ("unserved_cost: [null, 50]", {None: 100, 50: 200}, "unserved_cost 50 is 100.00"),
        ("hourly_cost: [0, 20]", {0: 200, 20: 100}, "hourly_cost 0 is 100.00"),
        ("courier_speed: [10, 40]", {10: 100, 40: 200}, "courier_speed 40 is 100.00"),
        ("courier_speed: [10, 40], courier_wait: [5]", {10: 100, 40: 200}, None),  # a quick courier waits longer
        ("sigma: [1, inf]", {1: 100, "inf": 300}, None),
    ],
)
@pytest.mark.slow
def test_a_mean_that_goes_against_the_theory_is_pointed_out(tmp_path, sweep, costs, breach):
    report = swept(tmp_path, sweep, costs)
    assert [breach in sentence for sentence in report.breaches] == ([True] if breach else [])
    if sweep == "delta: [32, 8]":
        write_documents(report, tmp_path)
        assert breach in (tmp_path / "report.md").read_text(encoding="utf-8")


def test_with_two_swept_settings_each_effect_holds_the_other_fixed(tmp_path):
    text = "instances: [mixed-100]\nseeds: 1\nsweep: {delta: [10, 20], cd: [1, 3]}"
    report = report_of(tmp_path, text, lambda run: {"cost": run.cell.point["delta"] * run.cell.point["distance_cost"]})
    assert report.effects[["setting", "delta", "distance_cost", "cost_change_pct"]].values.tolist() == [
        ["delta", "", "1", 100],
        ["delta", "", "3", 100],
        ["distance_cost", "10", "", 200],
        ["distance_cost", "20", "", 200],
    ]
    assert report.effects.cost_change_ci.isna().all() and not report.breaches
