"""The lower bound from column generation, and the proofs by branching on it."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from brute_force import best_plan
from exact_cases import CASES, exact_case
from extreme_problems import EXTREME_SEEDS, extreme_case
from helpers import make_instance
from random_fleets import one_type_case
from random_problems import random_case
from scipy import optimize, sparse

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.files.instances import read_instance
from crowdship_cli.measurements import bound_losses
from crowdship_cli.methods.exact import stages
from crowdship_cli.methods.exact.branch_and_price import cuts
from crowdship_cli.methods.exact.branch_and_price.best_known import BestKnown, Bound, Incumbent
from crowdship_cli.methods.exact.branch_and_price.column_generation import ColumnGeneration
from crowdship_cli.methods.exact.branch_and_price.interior_point import solve_lp
from crowdship_cli.methods.exact.branch_and_price.machine_code import LABELLING
from crowdship_cli.methods.exact.branch_and_price.tree import Tree
from crowdship_cli.methods.exact.model.preprocessing import build_network
from crowdship_cli.methods.exact.pricing import relaxation
from crowdship_cli.methods.solve import prepare
from crowdship_cli.problem.plan import Plan, Truck
from crowdship_cli.problem.settings import Settings


def root_bound(problem, rounds=20):
    """With no plan to beat, nothing holds a wrong bound down."""
    return max(itertools.islice(Tree(build_network(problem), BestKnown()).rounds(None), rounds), default=0)


def found(problem, plan):
    return Incumbent(plan, check_plan(problem, plan).cost.total)


def branch_from(problem, start, monkeypatch):
    """The outcome, and the highest bound that was told on the way."""
    monkeypatch.setattr(stages, "_suits_branch_and_price", lambda _: True)
    monkeypatch.setattr(stages, "_SMALL_SECONDS", math.inf)
    update = []
    run = stages.Stages(problem, start, math.inf, update.append)
    run.run()
    return run.known.outcome(), max((item.cost for item in update if isinstance(item, Bound)), default=0)


@pytest.mark.slow
def test_the_bound_is_never_above_the_optimum_and_seldom_far_below():
    cases = [exact_case(*case) for case in CASES[::4]]
    shares = [root_bound(problem) / optimum for problem, optimum in cases if optimum]
    assert max(shares) <= 1
    assert np.median(shares) > 0.97


@pytest.mark.parametrize("seed", EXTREME_SEEDS)
@pytest.mark.slow
def test_the_bound_holds_whatever_the_costs_and_units(seed):
    problem, optimum = extreme_case(seed)
    assert 0 <= root_bound(problem, rounds=8) <= (math.inf if optimum is None else optimum)


@pytest.mark.slow
def test_the_bound_holds_with_merged_periods_and_without_loads(monkeypatch):
    monkeypatch.setattr(relaxation, "PERIODS", 2)
    monkeypatch.setattr(relaxation, "LONG_TRIP", 0)
    cases = [case for case in (exact_case(*case) for case in CASES[1::9]) if case[1]]
    assert sum(relaxation.relax(build_network(problem)).capacity == 0 for problem, _ in cases) > 2
    assert 0.99 < max(root_bound(problem) / optimum for problem, optimum in cases) <= 1


@pytest.mark.parametrize("case", [*CASES[9::12], ("real crowd", 4), ("real crowd", 20)], ids=str)
@pytest.mark.slow
def test_branching_goes_from_a_poor_plan_to_the_enumerated_optimum(case, monkeypatch):
    problem, optimum = exact_case(*case)
    other = problem.settings.overlay({"fixed_cost": 0.0, "distance_cost": 0.0})
    plan = best_plan(prepare(problem.instance, other))[1]
    outcome, bound = branch_from(problem, plan and found(problem, plan), monkeypatch)
    if optimum is None:
        assert outcome.status == "infeasible"
    else:
        assert (outcome.status, outcome.cost) == ("optimal", pytest.approx(optimum, rel=1e-7))
        assert bound <= optimum * (1 + 1e-12)


@pytest.mark.parametrize("seed", [1, 2, 4, 7])
def test_the_bound_and_the_branching_keep_to_a_type_of_trucks_own_values(seed, monkeypatch):
    problem = prepare(*one_type_case(seed))
    optimum = best_plan(problem)[0]
    outcome, bound = branch_from(problem, None, monkeypatch)
    assert (outcome.cost or math.inf) == pytest.approx(optimum, rel=1e-7)
    assert max(bound, root_bound(problem, rounds=8)) <= optimum * (1 + 1e-12)


@pytest.mark.parametrize("seed", [0, 1, 4])
def test_branching_proves_what_the_model_proves_by_itself(seed, monkeypatch):
    instance, settings = random_case(seed, customers=7, rules=seed > 2)
    problem, update = prepare(instance, settings.overlay({"max_trucks": None})), []
    plain = stages.Stages(problem, None, math.inf, update.append)
    plain.run()
    outcome, bound = branch_from(
        problem, next((item for item in update if isinstance(item, Incumbent)), None), monkeypatch
    )
    assert (outcome.status, outcome.cost) == (
        plain.known.outcome().status,
        pytest.approx(plain.known.outcome().cost),
    )
    assert bound <= plain.known.cost * (1 + 1e-12)


def test_the_solver_takes_over_a_small_problem_on_which_many_plans_tie(monkeypatch):
    """Distance is free, so the LP has no reason to solve_on_roads on any roads."""
    monkeypatch.setattr(stages, "_SMALL_SECONDS", 0.0)
    instance, settings = random_case(165, customers=8)
    problem, update = prepare(instance, settings.overlay({"max_trucks": None})), []
    stages.Stages(problem, None, math.inf, update.append).run()
    run = stages.Stages(problem, next(item for item in update if isinstance(item, Incumbent)), math.inf, lambda _: None)
    run.run()
    assert (run.known.outcome().status, run.known.cost) == ("optimal", pytest.approx(519))


def test_the_bound_sees_that_one_truck_cannot_be_in_two_places():
    """Both customers want a truck at minute 50, though one truck's day would hold both trips."""
    instance = make_instance((0, 0, 0, 0, 600, 0), (40, 0, 1, 50, 50, 10), (-40, 0, 1, 50, 50, 10))
    assert root_bound(prepare(instance, Settings(crowd=False)), 99) == pytest.approx(2 * 519 + 4 * 160, rel=0.01)


def test_the_bound_sees_that_a_stop_pays_more_for_each_courier_of_a_period():
    """One stop must hand over three parcels within one period, in whichever period it is made."""
    instance = make_instance((0, 0, 0, 0, 300, 0), (50, 0, 1, 0, 300, 0), *[(50, y, 1, 75, 75, 500) for y in (1, 2, 3)])
    problem = prepare(instance, Settings(period_length=100))
    assert root_bound(problem, 99) == pytest.approx(519 + 400 + 3 * 80 / math.log(10 / 3), rel=0.01)


def test_the_measure_of_losses_puts_a_share_of_a_truck_down_to_fractions():
    """The only trip takes 90 minutes and may be made at any time, so the LP needs only part of a truck."""
    instance = make_instance((0, 0, 0, 0, 600, 0), (40, 0, 1, 0, 600, 10), (40, 0, 1, 0, 600, 0))
    first, *others = bound_losses.gaps(prepare(instance, Settings(crowd=False)), 519 + 4 * 80, trucks=1)
    assert first > 0.25
    assert others[1:] == pytest.approx([0] * 4, abs=1e-4)


@pytest.mark.slow
def test_a_hundred_customers_are_bounded_within_a_twentieth(shared):
    reference = 7032.56  # the cost of reference/plans/C201.json
    problem = prepare(read_instance(shared / "solomon" / "C201.txt"), Settings(capacity=100))
    generation = ColumnGeneration(build_network(problem), 55.0)
    node = generation.root((3, 3))
    for _ in range(45):
        generation.advance(node, reference)
    assert 0.95 * reference < node.bound < reference


@pytest.mark.parametrize("seed", range(10))
def test_every_plan_keeps_the_cut_of_every_set(seed):
    """The plans are random shares of the customers among trips, pickups and the depot, as far as the loads allow."""
    rng = np.random.default_rng(seed)
    instance = make_instance((0, 0, 0, 0, 900, 0), *[(1, 1, load, 0, 900, 1) for load in rng.integers(1, 60, 6)])
    generation = ColumnGeneration(build_network(prepare(instance, Settings(capacity=70, unserved_cost=9))), 1.0)
    features, plans = generation.features, []
    while len(plans) < 60:
        trip_of, usage = np.append(-1, rng.integers(0, 5, 6)), np.zeros(features.size)
        if max(instance.demand[trip_of == trip].sum() for trip in (2, 3, 4)) > 70:
            continue
        usage[features.pickup[0, trip_of == 0]] = usage[features.left_out[trip_of == 1]] = 1
        for members in (rng.permutation(np.flatnonzero(trip_of == trip)) for trip in set(trip_of) - {-1, 0, 1}):
            stops, parcels = np.split(members, [rng.integers(1, len(members) + 1)])
            usage[features.leg[[0, *stops], [*stops, 0]]] = usage[features.pickup[stops[0], parcels]] = 1
        plans.append(usage)
    rows = [cuts.capacity_cut(generation.shared, np.array([0, *inside]) > 0) for inside in np.ndindex(*[2] * 6)]
    spare = [(np.array(plans)[:, row.features] @ row.amounts - row.need).min() for row in rows if row.need]
    assert -1e-12 <= min(spare) < 1e-6


def test_three_trips_that_share_three_customers_by_halves_are_cut_off():
    served = np.array([[1, 1, 0, 0], [0, 1, 0, 1], [1, 0, 0, 1], [0, 0, 1, 0]])
    assert cuts.subset_row_cuts(served, np.array([0.5, 0.5, 0.5, 1]), 9) == [(1, 2, 4)]


@pytest.mark.parametrize("seed", range(5))
def test_the_interior_method_agrees_with_highs(seed):
    rng = np.random.default_rng(seed)
    matrix, cost = np.hstack([np.eye(20), rng.random((20, 200)) < 0.2]), rng.uniform(1, 3, 220)
    pull = np.zeros(20), np.zeros(20)
    x, y = solve_lp(cost, sparse.csc_array(matrix), np.ones(20), pull, 1e-7, LABELLING.load().fill_normal)
    assert [cost @ x, y.sum()] == pytest.approx([optimize.linprog(cost, A_eq=matrix, b_eq=np.ones(20)).fun] * 2)


def test_a_fleet_with_no_plan_to_beat_it_stays_open_for_the_solver(tiny):
    problem = prepare(tiny, Settings(crowd=False))
    tree = Tree(
        build_network(problem), BestKnown(best=found(problem, Plan(tuple(Truck(((j,),)) for j in range(1, 5)))))
    )
    list(tree.rounds(None))
    assert 0 < tree.fleets[0] <= len(best_plan(problem)[1].trucks) < tree.fleets[1] == 4


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path / "file"))
    assert replace(LABELLING, build=lambda cache: f"cache: {cache}", _loaded=None).load() == "cache: False"
