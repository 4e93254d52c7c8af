"""The best known plans of the public benchmarks with release times and prizes pass at their published costs."""

import re

import pytest

import crowdship_cli as crowdship

DISTANCE_ONLY = {"crowd": False, "fixed_cost": 0, "distance_cost": 1, "rounding": "dimacs"}


@pytest.mark.parametrize(("folder", "files", "limits"), [("release", 30, {}), ("prizes", 2, {"max_trips": 1})])
def test_each_passes_at_its_published_cost(shared, folder, files, limits):
    solutions = sorted((shared / folder).glob("*.sol"))
    if not solutions:
        pytest.skip(f"the third-party data in ../shared/{folder} is absent")
    assert len(solutions) == files
    for solution in solutions:
        text, instance = solution.read_text(), crowdship.read(solution.with_suffix(".vrp"))
        routes = (re.split(r"\b0\b", route) for route in re.findall(r"^Route #\d+:(.*)", text, re.M))
        plan = crowdship.Plan([crowdship.Truck([map(int, trip.split()) for trip in trips]) for trips in routes])
        verdict = crowdship.check(instance, plan, max_trucks=instance.listed_trucks, **DISTANCE_ONLY, **limits)
        assert verdict.violations == (), solution.name
        assert 10 * verdict.cost.total == pytest.approx(int(re.search(r"Cost:? (\d+)", text)[1]), abs=1e-4), solution
