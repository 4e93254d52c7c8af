"""The committed results are whole and agree with the theory, and the best known plans pass their check."""

import json
import math
import shutil

import pandas as pd
import pytest
from helpers import ROOT, command

import crowdship_cli as crowdship
from crowdship_cli.experiments.analysis.report import gather, write_data
from crowdship_cli.experiments.store.folder import Folder
from crowdship_cli.experiments.store.inventory import take_inventory

RESULTS = ROOT / "results"
TABLES = [f"table{number}" for number in range(1, 7)]
STUDIES = ["turnout", "real-day"]
EXPERIMENTS = [*TABLES, *STUDIES, *sorted(config.stem for config in (ROOT / "configs").glob("benchmark-*.yaml"))]
SOURCES = ("experiment.yaml", "runs.csv")
QUICK = ("table2", "benchmark-prizes")
MARKED = [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in EXPERIMENTS]
BEST_PLANS = sorted((RESULTS / "best").glob("*.json"))


def test_the_best_known_plans_pass_at_their_stated_cost(shared):
    assert len(BEST_PLANS) == 15
    for plan in BEST_PLANS:
        assert crowdship.check(shared / "solomon" / f"{plan.stem}.txt", plan).violations == ()


def test_no_committed_run_beats_a_best_known_plan():
    names = ("table1", "benchmark-paper", "benchmark-threads", "benchmark-operators")
    runs = pd.concat(pd.read_csv(RESULTS / name / "runs.csv") for name in names)
    cheapest = runs[runs.customers != 10].groupby("instance").cost.min()
    for plan in BEST_PLANS:
        assert json.loads(plan.read_text(encoding="utf-8"))["cost"]["total"] <= cheapest[plan.stem] + 0.01


@pytest.mark.parametrize("name", MARKED)
def test_each_summary_is_what_report_makes_of_the_runs(name, tmp_path):
    for source in SOURCES:
        shutil.copy(RESULTS / name / source, tmp_path)
    if not name.startswith("benchmark-"):
        assert command("report", tmp_path).returncode == 0
    else:  # a benchmark is published without its figures, which take long to draw
        write_data(gather(take_inventory(Folder(tmp_path))), Folder(tmp_path))
    for path in (RESULTS / name).iterdir():
        if path.name == "runs.csv":  # a setting that came after the runs adds a column
            published, rewritten = (pd.read_csv(file, dtype=str) for file in (path, tmp_path / path.name))
            pd.testing.assert_frame_equal(rewritten[published.columns], published)
        elif path.suffix in (".csv", ".md"):
            assert (tmp_path / path.name).read_text(encoding="utf-8") == path.read_text(encoding="utf-8"), path.name


@pytest.mark.parametrize("name", MARKED)
def test_every_run_has_a_plan_and_no_mean_goes_against_the_theory(name):
    report = gather(take_inventory(Folder(RESULTS / name)))
    assert list(report.summary.n) == list(report.summary.planned)
    assert report.breaches == []


@pytest.mark.parametrize("name", TABLES)
def test_each_of_the_papers_columns_stands_beside_ours(name):
    paper = pd.read_csv(ROOT / "configs" / "paper" / f"{name}.csv", comment="#")
    config = take_inventory(Folder(RESULTS / name)).config
    summary = pd.read_csv(RESULTS / name / "summary.csv")
    measures = set(paper.columns) - {"instance", "method", *config.sweep}
    assert len(measures) >= 4 and measures <= set(config.columns)
    for measure in measures:
        assert summary[[measure, f"paper_{measure}"]].notna().all(axis="columns").any(), measure


@pytest.mark.parametrize(
    ("claim", "table", "cheaper", "bounded_in", "dearer"),
    [
        ("The hybrid mode", "table2", "crowd", "benchmark-bounds", "label == 'trucks only'"),
        ("Wider windows", "table3", "window_extension == 1.7", "benchmark-bounds", "label == 'narrow windows'"),
        ("Cheaper driving", "table4", "distance_cost == 2", "table1", "method == 'milp' and customers == 100"),
        ("A lower δ", "table5", "delta == 64", "table1", "method == 'milp' and customers == 100"),
        ("Gathered supply", "table6", "sigma == 0", "benchmark-bounds", "label == 'even supply'"),
    ],
)
def test_the_findings_certify_only_what_a_bound_proves(claim, table, cheaper, bounded_in, dearer):
    plans = pd.read_csv(RESULTS / table / "runs.csv").query(cheaper).groupby("instance").cost.min()
    bounds = pd.read_csv(RESULTS / bounded_in / "runs.csv").query(dearer).set_index("instance").lower_bound
    savings = [100 * (1 - plans[name] / bounds[name]) for name in ("C201", "R201", "RC201")]
    lines = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8").splitlines()
    (row,) = [line for line in lines if line.startswith(f"| {claim} |")]
    proven = [f"{math.floor(10 * saving) / 10} %" if saving > 0 else "–" for saving in savings]
    assert row.removesuffix(" |").split(" | ")[-3:] == proven
