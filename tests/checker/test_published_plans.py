"""The best known plans of the public benchmarks pass at their published costs."""

import csv
import re

import pytest

import crowdship_cli as crowdship
from crowdship_cli.experiments.config.published import solution_cost
from crowdship_cli.files.benchmarks.solutions import read_solution

DISTANCE_ONLY = {"crowd": False, "fixed_cost": 0, "distance_cost": 1, "rounding": "dimacs"}


@pytest.mark.parametrize(("folder", "files", "limits"), [("release", 30, {}), ("prizes", 2, {"max_trips": 1})])
def test_each_passes_at_its_published_cost(shared, folder, files, limits):
    solutions = sorted((shared / folder).glob("*.sol"))
    if not solutions:
        pytest.skip(f"the third-party data in ../shared/{folder} is absent")
    assert len(solutions) == files
    for solution in solutions:
        text, instance = solution.read_text(), crowdship.read(solution.with_suffix(".vrp"))
        plan = read_solution(solution, instance)
        verdict = crowdship.check(instance, plan, max_trucks=instance.listed_trucks, **DISTANCE_ONLY, **limits)
        assert verdict.violations == (), solution.name
        assert 10 * verdict.cost.total == pytest.approx(int(re.search(r"Cost:? (\d+)", text)[1]), abs=1e-4), solution
    assert solution_cost(solution.with_suffix(".vrp"), instance) == pytest.approx(verdict.cost.total)


@pytest.mark.parametrize(("folder", "files"), [("fleets", 10), ("depots", 4), ("skills", 8)])
def test_each_plan_with_a_fleet_passes_at_its_best_known_cost(shared, folder, files):
    if not (shared / folder / "best.csv").exists():
        pytest.skip(f"the third-party data in ../shared/{folder} is absent")
    rows = list(csv.DictReader((shared / folder / "best.csv").read_text().splitlines()))
    assert len(rows) == files
    for row in rows:
        path = shared / folder / f"{row['instance']}.vrp"
        instance = crowdship.read(path)
        plan = read_solution(path.with_suffix(".sol"), instance)
        verdict = crowdship.check(instance, plan, max_trips=1, **DISTANCE_ONLY | {"rounding": "none"})
        assert verdict.violations == (), path.name
        assert verdict.cost.total == pytest.approx(float(row["cost"]), abs=0.006), path.name
        assert solution_cost(path, instance) == float(row["cost"])
