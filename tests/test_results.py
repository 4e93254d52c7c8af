"""The committed results are whole, and the best known plans pass their check."""

import shutil

import pytest
from helpers import ROOT, command

import crowdship_cli as crowdship

FOLDERS = sorted(path.parent for path in (ROOT / "results").glob("*/runs.csv"))


def test_the_best_known_plans_pass_at_their_stated_cost(shared):
    plans = sorted((ROOT / "results" / "best").glob("*.json"))
    assert len(plans) == 15
    for plan in plans:
        assert crowdship.check(shared / "solomon" / f"{plan.stem}.txt", plan).violations == ()


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_summary_is_what_report_makes_of_the_runs(folder, tmp_path):
    for name in ("experiment.yaml", "runs.csv"):
        shutil.copy(folder / name, tmp_path)
    assert command("report", tmp_path).returncode == 0
    for name in ("summary.csv", "overview.csv"):
        assert (tmp_path / name).read_text(encoding="utf-8") == (folder / name).read_text(encoding="utf-8")
