"""What earlier releases stored still opens. The samples were written by those releases, and are never renewed."""

import json
import shutil

import pytest
from experiment_helpers import succeed
from helpers import ROOT

import crowdship_cli as crowdship
from crowdship_cli.experiments.config import definition
from crowdship_cli.files import plans
from crowdship_cli.files.yaml import settings_file

SAMPLES, FOLDERS = ROOT / "tests/files/samples", ROOT / "tests/experiments"


@pytest.mark.parametrize(
    ("sample", "newest"),
    [
        (SAMPLES / "plan-format-{}.json", plans.FORMAT),
        (SAMPLES / "settings-format-{}.yaml", settings_file.FORMAT),
        (FOLDERS / "format-{}/experiment.yaml", definition.FORMAT),
    ],
)
def test_each_version_of_a_format_has_a_sample(sample, newest):
    for version in range(1, newest + 1):
        assert f"format: {version}" in (ROOT / str(sample).format(version)).read_text("utf-8").replace('"', "")


def test_a_plan_of_format_2_keeps_its_rules_and_what_has_left():
    day, path = SAMPLES / "day.csv", SAMPLES / "plan-format-2.json"
    plan = crowdship.load_plan(path)
    assert (plan.now, plan.trucks[0].left, plan.unserved) == (660, (645,), (2,))
    # The shift runs from 10:45 to 14:05 at 30 an hour, and one order is left out at 330.
    for verdict in crowdship.check(day, path), crowdship.check(day, plan, settings=SAMPLES / "settings-format-1.yaml"):
        assert verdict.feasible
        assert (verdict.cost.time, verdict.cost.unserved) == pytest.approx((100, 330))
        assert verdict.cost.total == pytest.approx(1526.44, abs=0.01)


def test_a_plan_of_format_3_opens_without_the_file_of_its_constraints():
    verdict = crowdship.check(SAMPLES / "day.csv", SAMPLES / "plan-format-3.json")
    assert (verdict.feasible, len(verdict.timetable.jobs)) == (True, 1)


def test_a_task_that_waited_in_slurms_queue_runs_under_its_old_id(tmp_path):
    folder = shutil.copytree(FOLDERS / "format-1-waiting", tmp_path / "waiting")
    (folder / "records").mkdir()
    succeed("task", folder / "slurm/1", 0)
    run_id = (folder / "slurm/1/tasks.txt").read_text().strip()
    assert json.loads((folder / f"records/{run_id}.json").read_text())["cost"]["total"] == 519 + 4 * 20
    assert "1 of 1 runs done" in repr(crowdship.load_results(folder))
