"""The lower bound from column generation."""

import itertools
import math
import subprocess
import sys

import numpy as np
import pytest
from brute_force import solved_case
from helpers import make_instance
from random_problems import random_case

from crowdship_cli.files.instances import read_instance
from crowdship_cli.methods.door import prepare
from crowdship_cli.methods.exact import stages
from crowdship_cli.methods.exact.bound import generation
from crowdship_cli.methods.exact.bound.generation import Generation
from crowdship_cli.methods.exact.bound.relaxation import relax
from crowdship_cli.methods.exact.model.building import build_network
from crowdship_cli.problem.settings import Settings


def final_bounds(problem):
    run = Generation(build_network(problem))
    rising = list(run.rounds())
    assert rising == sorted(rising)
    return run.bounds


def test_the_bound_is_never_above_the_optimum_and_seldom_far_below():
    cases = [solved_case(seed) for seed in range(60)]
    shares = [final_bounds(problem).min() / optimum for problem, optimum in cases if optimum]
    assert max(shares) <= 1 + 1e-9
    assert np.mean(shares) > 0.97


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_and_its_limits_on_the_fleet_keep_the_optimum(seed, monkeypatch):
    """Seven customers are more than a trip remembers."""
    problem, outcomes = prepare(*random_case(seed, customers=7)), []
    for threshold in (math.inf, 0):
        monkeypatch.setattr(stages, "BOUND_FROM_CUSTOMERS", threshold)
        run = stages.Stages(problem, outcomes[0].best if outcomes else None, math.inf, lambda _: None)
        run.run()
        outcomes.append(run.findings)
    plain, bounded = (findings.outcome() for findings in outcomes)
    assert plain.status in ("optimal", "infeasible")
    assert (bounded.status, bounded.cost) == (plain.status, pytest.approx(plain.cost))


def test_the_bound_sees_that_one_truck_cannot_be_in_two_places():
    """Both customers want a truck at minute 50, though one truck's day would hold both trips."""
    instance = make_instance((0, 0, 0, 0, 600, 0), (40, 0, 1, 50, 50, 10), (-40, 0, 1, 50, 50, 10))
    bounds = final_bounds(prepare(instance, Settings(crowd=False)))
    assert bounds.argmin() == 2
    assert bounds[2] == pytest.approx(2 * 519 + 4 * 160, rel=1e-3)


def test_a_search_that_loses_labels_gives_no_bound(shared, monkeypatch):
    problem = prepare(read_instance(shared / "solomon" / "R204.txt"), Settings(capacity=100, customers=15))
    full = final_bounds(problem).min()
    monkeypatch.setattr(generation, "WIDTHS", (1,))
    assert final_bounds(problem).min() < 0.9 * full


def test_a_hundred_customers_are_bounded_within_a_tenth(shared):
    reference = 7032.56  # the cost of reference/plans/C201.json
    problem = prepare(read_instance(shared / "solomon" / "C201.txt"), Settings(capacity=100))
    assert 0.9 * reference < final_bounds(problem).min() < reference


@pytest.mark.parametrize("seed", range(20))
def test_every_load_that_fits_still_fits_in_whole_units(seed):
    rng = np.random.default_rng(seed)
    demand = rng.choice([0, 1e-3, 0.1, 1, 7.3], 7) * rng.integers(1, 9, 7)
    capacity = max(demand[:4].sum(), 1e-3)
    instance = make_instance((0, 0, 0, 0, 99, 0), *[(1, 1, amount, 0, 99, 0) for amount in demand], capacity=capacity)
    relaxation = relax(build_network(prepare(instance, Settings())))
    loads = np.array(list(itertools.product((0, 1), repeat=7)))
    assert relaxation.weight.min() >= 1
    assert (loads[loads @ demand <= capacity + 1e-6] @ relaxation.weight[1:]).max() <= relaxation.capacity


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path / "file"))
    script = "from crowdship_cli.methods.exact.bound.compiling import LABELLING\n"
    script += "print(LABELLING.load().grid_point(25.0, 10.0, 9))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "2\n"
