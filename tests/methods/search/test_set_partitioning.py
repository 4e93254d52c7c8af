"""Combining trips: its parts on cases with known answers, and the whole against the checker."""

import numpy as np
import pytest
from helpers import make_instance
from hypothesis import given, settings
from hypothesis import strategies as st
from random_fleets import firm_case
from random_problems import random_case
from scipy import sparse
from scipy.optimize import linprog

from crowdship_cli import Monitor, prepare, solve
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.methods import solve as solver
from crowdship_cli.methods.registry import METHODS
from crowdship_cli.methods.search import ialns
from crowdship_cli.methods.search.annealing import Annealer
from crowdship_cli.methods.search.bridge.compilation import KERNEL
from crowdship_cli.methods.search.bridge.packed_day import PackedDay
from crowdship_cli.methods.search.bridge.scales import Scales
from crowdship_cli.methods.search.bridge.search_state import SearchState
from crowdship_cli.methods.search.kernel.core.layout import LOGGED_TRIP, PARCEL, STOP
from crowdship_cli.methods.search.kernel.destroy.priors import PRIORS
from crowdship_cli.methods.search.kernel.set_partitioning.augmented_lagrangian import Program
from crowdship_cli.methods.search.recombination import Recombination
from crowdship_cli.methods.search.set_partitioning.master_lp import MasterLP
from crowdship_cli.methods.search.set_partitioning.selection import TripSelector
from crowdship_cli.methods.search.set_partitioning.trip_pool import TripPool

SCALES = Scales(money=10, minutes=10, load=1)
SQUARE = make_instance((0, 0, 0, 0, 200, 0), *((x, y, 1, 0, 200, 0) for x, y in ((5, 0), (0, 5), (-5, 0), (0, -5))))


class Notes:
    """Stands in for a search that met these trips: each with its stops, cost, and first and last interval."""

    def __init__(self, *trips):
        notes = [(hash((*sorted(s), a, b)) % 2**63, 0, len(s), 0, cost, cost, a, b) for s, cost, a, b in trips]
        parcels = [(stop, STOP, 0, 0) for stops, *_ in trips for stop in stops]
        self.logged = (np.array(notes, LOGGED_TRIP), np.array(parcels, PARCEL))


def pool_of(*searches):
    trip_pool = TripPool()
    for search in searches:
        trip_pool.collect(search)
    trip_pool.merge()
    return trip_pool


def picked(trip_pool, trucks, **rules):
    """Each truck's trips in the search's own numbers, and the linear program's cost."""
    day = PackedDay(prepare(SQUARE, crowd=False, **rules))
    duals, search = MasterLP(day, SCALES).solve(trip_pool, trucks), SearchState(day, np.random.SeedSequence(1), PRIORS)
    TripSelector(day, trip_pool, duals, np.array([trucks])).fill(search, 500)
    search.fit_fleet(trucks)
    plan = search.best_plan()
    return sorted([day.own_numbers[list(trip)].tolist() for trip in truck.trips] for truck in plan.trucks), duals.cost


def test_the_pool_keeps_the_cheapest_order_for_each_time_of_day():
    trip_pool = pool_of(Notes(([1, 2], 30, 0, 2), ([3], 9, 0, 1)), Notes(([2, 1], 20, 0, 2), ([1, 2], 40, 5, 7)))
    assert trip_pool.trips["cost"].tolist() == [9, 20, 40]
    assert trip_pool.parcels["customer"].tolist() == [3, 2, 1, 1, 2]
    assert trip_pool.select([2, 0])[1]["customer"].tolist() == [1, 2, 3]


def test_the_better_halves_of_two_plans_are_joined():
    one = Notes(([1, 2], 20, 0, 2), ([3], 20, 2, 4), ([4], 20, 4, 6))
    other = Notes(([1], 20, 0, 2), ([2], 20, 2, 4), ([4, 3], 25, 4, 6))
    assert picked(pool_of(one, other), 1) == ([[[1, 2], [4, 3]]], pytest.approx(45, abs=0.1))


def test_cheap_trips_at_the_same_time_need_two_trucks():
    trip_pool = pool_of(Notes(([1, 2], 20, 0, 4), ([3, 4], 20, 0, 4), ([1, 3], 24, 0, 4), ([2, 4], 24, 4, 8)))
    assert picked(trip_pool, 2) == ([[[1, 2]], [[3, 4]]], pytest.approx(40, abs=0.1))
    assert picked(trip_pool, 1) == ([[[1, 3], [2, 4]]], pytest.approx(48, abs=0.1))


def test_no_truck_is_dealt_too_many_trips():
    trip_pool = pool_of(Notes(([1, 2], 20, 0, 2), ([3, 4], 20, 4, 6)))
    assert picked(trip_pool, 2)[0] == [[[1, 2], [3, 4]]]
    assert picked(trip_pool, 2, max_trips=1)[0] == [[[1, 2]], [[3, 4]]]


@pytest.mark.parametrize("seed", range(3))
def test_the_rough_linear_program_is_near_the_exact_one(seed):
    random, height = np.random.default_rng(seed), 30
    columns = np.column_stack([random.random((height, 600)) < 0.2, np.eye(height)])
    columns = columns[:, columns.any(axis=0)]
    cost = columns.sum(axis=0) * random.uniform(0.8, 1.2, columns.shape[1]) + 0.5
    matrix, width = sparse.csc_array(columns), len(cost)
    indices = matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32)
    rows = np.zeros(height), np.ones(height), np.zeros(height)
    program = Program(*indices, matrix.data, cost, np.ones(width), np.zeros(width), *rows, np.zeros(width, np.uint32))
    KERNEL.load().solve_lp(program)
    assert program.price.sum() == pytest.approx(linprog(cost, A_eq=columns, b_eq=np.ones(height)).fun, rel=0.003)
    assert (cost - columns.T @ program.price).min() > -0.02


@pytest.mark.slow
@settings(max_examples=60)
@given(
    seed=st.integers(0, 10**6), customers=st.sampled_from([20, 30]), rules=st.integers(0, 3), threads=st.integers(1, 2)
)
def test_the_cost_of_a_combined_plan_is_the_checkers(seed, customers, rules, threads):
    instance, case = firm_case(seed, customers, rules == 3) if rules > 1 else random_case(seed, customers, rules == 1)
    iterations = 700 * customers
    problem = solver.prepare(instance, case.overlay({"iterations": iterations, "seed": seed, "threads": threads}))
    outcome = METHODS["ialns"].solve(problem, Monitor())
    assert outcome.iterations == iterations * threads - (threads - 1) * iterations // 100  # one thread warms up
    if outcome.plan:
        verdict = check_plan(problem, outcome.plan)
        assert verdict.violations == ()
        assert outcome.cost == pytest.approx(verdict.cost.total, rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("how", [{}, {"threads": 3}, {"time_limit": 1000}], ids=str)
@pytest.mark.slow
def test_a_seed_and_an_iteration_count_fix_a_combined_plan(how):
    first, again = (solve("mixed-100", customers=50, iterations=40_000, **how) for _ in range(2))
    assert first.plan == again.plan
    assert first.operators == again.operators


@pytest.mark.slow
def test_combining_beats_cooling_alone(monkeypatch):
    def total():
        return sum(solve("random-100", iterations=150_000, seed=seed).cost.total for seed in (1, 2, 3))

    combined = total()
    monkeypatch.setattr(ialns, "_COMBINING_CUSTOMERS", range(0))
    assert combined < total()


def test_a_vast_budget_makes_no_more_walkers_at_once(monkeypatch):
    monitor, teams, cool = Monitor(), [], Annealer.cool

    def stop_after_warming_up(annealer, searches, *rest):
        monitor.stop.set()
        teams.append(len(searches))
        cool(annealer, searches, *rest)

    monkeypatch.setattr(Annealer, "cool", stop_after_warming_up)
    with pytest.warns(UserWarning, match="interrupted"):
        solve("mixed-100", fixed_cost=0, iterations=10**9, monitor=monitor)
    assert 10 < max(teams) < 100


@pytest.mark.slow
def test_a_start_plan_is_among_the_plans_that_are_improved(monkeypatch):
    scores, successive_halving = [], Recombination._successive_halving

    def watched(recombination):
        scores.append(recombination._elite[0].best_cost)
        return successive_halving(recombination)

    start = solve("random-100", iterations=300_000)
    monkeypatch.setattr(Recombination, "_successive_halving", watched)
    solve("random-100", start=start, iterations=70_000)
    assert scores[0] <= start.cost.total + 1e-6


def test_runs_are_sized_for_the_time_limit_where_it_is_the_tighter_budget(monkeypatch):
    budgets, cool_team = [], ialns._cool_team

    def watched(annealer, first, copies, hot):
        budgets.append(3 * (100 * copies) ** 2)
        return cool_team(annealer, first, copies, hot)

    monkeypatch.setattr(ialns, "_COMBINING_CUSTOMERS", range(0))
    monkeypatch.setattr(ialns, "_cool_team", watched)
    solve("mixed-100", iterations=10**10, time_limit=0.3)
    assert budgets[0] < 10**7
