"""What the crowd saves, as promised and when couriers come at random."""

import json
import math
import shutil

import pytest
import yaml
from experiment_helpers import read_rows, succeed, write_config
from helpers import ROOT, command
from report_helpers import report_of

from crowdship_cli.views.experiment.figures.choice import charts
from crowdship_cli.views.experiment.tables import tables


def test_a_saving_is_measured_from_trucks_under_the_same_rules(tmp_path):
    entries = {
        "free": ("", 70),
        "load": ("courier_capacity: 5", 90),
        "pay": ("hourly_cost: 30", 150),
        "shift": ("max_shift: 600", 80),
        "trucks": ("crowd: false", 100),
        "paid": ("crowd: false, hourly_cost: 30", 200),
    }
    methods = ", ".join(f"{{method: ialns, label: {label}, {own}}}" for label, (own, _) in entries.items())
    text = f"instances: [mixed-100]\nmethods: [{methods}]"
    report = report_of(tmp_path, text, lambda run: {"cost": entries[run.cell.label][1], "seconds": 1})
    found = report.savings[["label", "against", "saving_pct"]].values.tolist()
    assert found == [["free", "trucks", 30], ["load", "trucks", 10], ["pay", "paid", 25]]
    _, savings, _ = charts(report)  # and no race against time between different problems
    assert list(savings.figure.axes[0].containers[0][0].get_xdata()) == [30, 10, 25]


def test_the_break_even_delta_of_one_parcel(tmp_path):
    # One parcel at a wage of 40 from a pool of 10 strands with chance exp(-10 exp(-δ / 40)), and then costs 100 more.
    def outcome(run):
        wages = [{"couriers": 1, "wage": 40, "pool": 10}] if run.cell.settings.crowd else []
        return {"cost": 140 if wages else 190, "couriers": len(wages), "wages": wages}

    text = "instances: [mixed-100]\nset: {backup_cost: 140}\nsweep: {crowd: [true, false]}"
    report = report_of(tmp_path, text, outcome)
    assert list(report.summary.expected_cost) == pytest.approx([140 + 100 * math.exp(-10 * math.exp(-2)), 190])
    assert report.savings.delta_margin_pct[0] == pytest.approx(100 * (40 * math.log(10 / math.log(2)) / 80 - 1))


@pytest.mark.slow
def test_the_expected_cost_is_what_simulate_says_and_outlives_the_records(tmp_path):
    methods = "[ialns, {method: ialns, label: random, turnout: random}, {method: ialns, label: trucks, crowd: false}]"
    settings = "{customers: 20, iterations: 200, backup_cost: 150, pool_spread: 0.3, courier_distance_cost: 0.5}"
    out = tmp_path / "out"
    text = f"instances: [random-100]\nseeds: 1\nmethods: {methods}\nset: {settings}"
    succeed("run", write_config(tmp_path, text), "--out", out)
    costs = []
    for run, row in zip(read_rows(out / "runs.csv"), read_rows(out / "summary.csv"), strict=True):
        played = json.loads(
            succeed("simulate", "random-100", out / "records" / f"{run['run_id']}.json", "--json").stdout
        )
        for name in ("expected_cost", "expected_stranded"):
            assert float(row[name]) == pytest.approx(played[name], abs=1e-4)
        costs.append(played["expected_cost"])
    exact, random = savings = read_rows(out / "savings.csv")
    assert float(exact["promised_saving_pct"]) > float(exact["saving_pct"])
    assert float(random["planning_saving_pct"]) == pytest.approx(100 * (1 - costs[1] / costs[0]), abs=1e-4)
    shutil.rmtree(out / "records")
    succeed("report", out)
    assert read_rows(out / "savings.csv") == savings
    offers = read_rows(out / "runs.csv")[0]["offers"]
    (out / "runs.csv").write_text((out / "runs.csv").read_text().replace(offers, ""))
    assert "offers: must be like" in command("report", out).stderr


def test_plans_for_exact_turnout_are_compared_and_drawn_by_what_they_would_really_cost(tmp_path):
    # The parcel strands with this chance, and then costs the backup cost instead of its wage of 40.
    chance = math.exp(-10 * math.exp(-2))

    def outcome(run):
        wages = [{"couriers": 1, "wage": 40, "pool": 10}] if run.cell.settings.crowd else []
        return {"cost": 140 if wages else 190, "couriers": len(wages), "wages": wages, "stranded": 0}

    methods = "[ialns, {method: ialns, label: trucks, crowd: false}]"
    report = report_of(
        tmp_path, f"instances: [mixed-100]\nmethods: {methods}\nsweep: {{backup_cost: [140, 340]}}", outcome
    )
    low, high = 140 + 100 * chance, 140 + 300 * chance
    assert list(report.effects.cost_change_pct) == pytest.approx([100 * (high / low - 1), 0])
    assert list(report.comparisons.difference_pct) == pytest.approx([100 * (cost / 190 - 1) for cost in (low, high)])
    costs, _, stranded = charts(report)[0].figure.axes
    assert list(costs.containers[0][0].get_ydata()) == pytest.approx([low, high])
    assert list(stranded.containers[0][0].get_ydata()) == pytest.approx([chance, chance])
    shown = {column.heading: column.cells for column in tables(report)[0].columns}
    assert shown["Mean cost"][0] == "140.0" and shown["Expected stranded"][0] == "0.3" and "Stranded" not in shown


def test_no_interval_reaches_beyond_a_saving_of_everything(tmp_path):
    def outcome(run):
        return {"cost": 100 * run.seed if run.cell.settings.crowd else 300}

    text = "instances: [mixed-100]\nseeds: 2\nsweep: {delta: [8, 16], crowd: [true, false]}"
    report = report_of(tmp_path, text, outcome)
    (bars,) = charts(report)[1].figure.axes[0].containers[0][2]
    assert list(bars.get_segments()[0][:, 0]) == pytest.approx([50 - report.savings.saving_ci[0], 100])


@pytest.mark.parametrize(
    ("name", "rows", "columns"),
    [
        ("turnout", 12, ["promised_saving_pct", "saving_pct", "planning_saving_pct", "delta_margin_pct"]),
        ("real-day", 6, ["saving_pct"]),
    ],
)
@pytest.mark.slow
def test_each_shipped_study_gives_its_savings_and_their_figure(tmp_path, name, rows, columns):
    config = yaml.safe_load((ROOT / "configs" / f"{name}.yaml").read_text(encoding="utf-8"))
    study = write_config(tmp_path, yaml.safe_dump(config | {"instances": ["clustered-100"]}, sort_keys=False))
    succeed("run", study, "--customers", 15, "--iterations", 100, "--seeds", 1, "--jobs", 1, "--out", tmp_path / "out")
    savings = read_rows(tmp_path / "out" / "savings.csv")
    assert len(savings) == rows and all(any(row[column] for row in savings) for column in columns)
    assert "![The savings](savings.png)" in (tmp_path / "out" / "report.md").read_text(encoding="utf-8")
