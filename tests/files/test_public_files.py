"""Files as their owners saved them. They are not part of the project, so these tests skip where they are absent."""

import csv
import hashlib
import json
import shlex

import pytest
from file_samples import run
from helpers import SHARED

from crowdship_cli.files.catalogue.download import solomon_checksums
from crowdship_cli.files.instances import read_instance

_INDEX = SHARED / "formats" / "index.tsv"
CASES = list(csv.DictReader(_INDEX.read_text("utf-8").splitlines(), delimiter="\t")) if _INDEX.exists() else []
MESSAGES = {
    "gives no capacity": "gives no capacity",
    "always open": "0-0 is taken as always open",
    "one decimal": "cuts distances to one decimal",
    "release times": "release times",
    "pickup and delivery": "pickup and delivery",
    "look like degrees": "x and y look like degrees",
    "may be no depot": "so it may be no depot",
}
"""For each phrase in the index's notes, what the user must be told."""


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
@pytest.mark.slow
def test_a_public_file_does_what_the_index_expects(case, tmp_path):
    path, options, plan = _INDEX.with_name(case["file"]), shlex.split(case["options"]), tmp_path / "plan.json"
    shown = run("instances", "show", path, *options, "--json")
    told = run("instances", "show", path) if case["note"].startswith("without") else shown
    assert all(message in told.err for phrase, message in MESSAGES.items() if phrase in case["note"])
    assert shown.code == (0 if case["expected"] == "read" else 2)
    if case["expected"] == "read":
        read = json.loads(shown.out)
        assert read["customers"] == int(case["customers"])
        assert read["total_demand"] == pytest.approx(float(case["total_demand"]))
        solved = run("solve", path, *options, "--iterations", 500, "--out", plan)
        assert "cannot be served" in solved.out if solved.code == 1 else run("check", path, plan).code == 0


def test_solomons_instances_match_their_checksums_and_are_read(shared):
    for name, checksum in solomon_checksums().items():
        path = shared / "solomon" / f"{name}.txt"
        assert hashlib.sha256(path.read_bytes()).hexdigest() == checksum
        instance = read_instance(path)
        assert (instance.customers, instance.capacity in (200, 700, 1000), instance.notices) == (100, True, ())


@pytest.mark.parametrize("name", ["C201", "R201", "RC201"])
def test_check_accepts_the_reference_plans(shared, name):
    plan = shared / "reference" / "plans" / f"{name}.json"
    checked = run("check", shared / "solomon" / f"{name}.txt", plan, "--capacity", 100, "--json")
    assert checked.code == 0
    assert json.loads(checked.out)["cost"]["total"] == pytest.approx(json.loads(plan.read_text())["cost"]["total"])
