"""The committed results are whole and agree with the theory, and the best known plans pass their check."""

import json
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


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_summary_is_what_report_makes_of_the_runs(name, tmp_path):
    for source in SOURCES:
        shutil.copy(RESULTS / name / source, tmp_path)
    if not name.startswith("benchmark-"):
        assert command("report", tmp_path).returncode == 0
    else:  # a benchmark is published without its figures, which take long to draw
        write_data(gather(take_inventory(Folder(tmp_path))), Folder(tmp_path))
    for path in (RESULTS / name).iterdir():
        if path.suffix in (".csv", ".md"):
            assert (tmp_path / path.name).read_text(encoding="utf-8") == path.read_text(encoding="utf-8"), path.name


@pytest.mark.parametrize("name", EXPERIMENTS)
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
