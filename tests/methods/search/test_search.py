"""The heuristics: what they claim is true, a seed fixes them, and they find the optimum where it is known."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import make_instance
from hypothesis import given, settings
from hypothesis import strategies as st
from random_fleets import firm_case
from random_problems import random_case

from crowdship_cli import Courier, InputError, Monitor, Plan, Truck, read, solve
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.methods import solve as solver
from crowdship_cli.methods.checked_result import PlanRejectedError
from crowdship_cli.methods.registry import METHODS
from crowdship_cli.methods.search import ialns
from crowdship_cli.methods.search.kernel.destroy.priors import PAPER_OPERATORS, PRIORS
from crowdship_cli.methods.search.remove_waiting import without_waiting
from crowdship_cli.problem.reach import unservable
from crowdship_cli.problem.settings import Settings

DEPOT = (0, 0, 0, 0, 300, 0)


@settings(max_examples=300)
@given(
    seed=st.integers(0, 10**6),
    customers=st.sampled_from([1, 2, 5, 12, 30, 70]),
    method=st.sampled_from(["ialns", "ialns", "ialns-paper", "sa"]),
    operator=st.sampled_from([None, *PRIORS]),
    iterations=st.sampled_from([1, 300, 3000]),
    rules=st.sampled_from([False, True, "firm", "firm", "rides", "rides"]),
)
def test_the_searchs_own_cost_is_the_checkers(seed, customers, method, operator, iterations, rules):
    firm = isinstance(rules, str)
    instance, case = firm_case(seed, customers, rules == "rides") if firm else random_case(seed, customers, rules)
    problem = solver.prepare(
        instance, case.overlay({"method": method, "operators": operator, "iterations": iterations, "seed": seed})
    )
    outcome = METHODS[method].solve(problem, Monitor())
    assert outcome.iterations == iterations
    if outcome.plan:
        verdict = check_plan(problem, outcome.plan)
        assert verdict.violations == ()
        assert outcome.cost == pytest.approx(verdict.cost.total, rel=1e-9, abs=1e-7)
        assert not unservable(problem)


@pytest.mark.parametrize(
    "how", [{}, {"threads": 3}, {"time_limit": 1000}, {"method": "ialns-paper"}, {"method": "sa"}], ids=str
)
@pytest.mark.slow
def test_a_seed_and_an_iteration_count_fix_the_plan(how):
    first, again, other = (solve("mixed-100", customers=50, iterations=30_000, seed=seed, **how) for seed in (1, 1, 2))
    assert first.plan == again.plan != other.plan
    assert first.iterations == again.iterations


@pytest.mark.slow
def test_the_default_budget_finds_the_proven_optima(shared):
    with (shared / "reference" / "costs.csv").open() as file:
        optima = {row["instance"]: float(row["cost"]) for row in csv.DictReader(file) if row["proven"] == "yes"}
    costs = {name: solve(shared / "solomon" / f"{name}.txt", capacity=100, customers=10).cost.total for name in optima}
    assert len(costs) == 15
    assert costs == pytest.approx(optima, abs=0.006)


def test_the_unit_of_money_changes_nothing():
    # A power of two scales every cost exactly.
    prices = {"fixed_cost": 519, "distance_cost": 4, "delta": 80}
    plans = [
        solve(
            "mixed-100", customers=40, iterations=40_000, **{name: value * unit for name, value in prices.items()}
        ).plan
        for unit in (1, 1024, 1 / 1024)
    ]
    assert plans[0] == plans[1] == plans[2]


def test_the_fleet_shrinks_below_the_first_plans():
    first, final = (solve("mixed-100", iterations=iterations) for iterations in (1, 150_000))
    assert len(final.plan.trucks) < len(first.plan.trucks)
    assert final.plan.trips > len(final.plan.trucks)
    assert {courier.pickup == 0 for courier in final.plan.couriers} == {True, False}


@pytest.mark.parametrize(
    ("customers", "how", "cost"),
    [
        ([(30, 0, 10, 0, 300, 10)], {}, 519 + 4 * 60),
        ([(10, 0, 10, 0, 300, 10)], {}, 80 / math.log(10)),
        ([(10, 0, 10, 0, 300, 10)], {"supply": 1}, 519 + 4 * 20),
        ([(30, 0, 0, 0, 300, 0), (30, 40, 0, 0, 300, 0)], {}, 519 + 4 * 120),
        ([(30, 0, 60, 0, 300, 0)] * 3, {}, 519 + 4 * 180),
        ([(30, 0, 60, 0, 300, 0)] * 3, {"max_trips": 2}, 2 * 519 + 4 * 180),
        ([(0, 0, 10, 0, 300, 0)] * 3, {"crowd": False, "fixed_cost": 0}, 0),
    ],
)
def test_degenerate_days(customers, how, cost):
    assert solve(make_instance(DEPOT, *customers), iterations=3000, **how).cost.total == pytest.approx(cost)


def test_a_fleet_that_is_too_small_gives_no_plan():
    result = solve(make_instance(DEPOT, (50, 0, 1, 0, 50, 0), (-50, 0, 1, 0, 50, 0)), max_trucks=1, iterations=2000)
    assert (result.status, result.plan) == ("no_plan", None)
    assert "--max-trucks" in result.message


def test_a_stop_that_is_the_only_quick_way_to_another_stays():
    # Customer 2 is 100 minutes from the depot, but 20 by way of customer 1, whom a courier could serve for less.
    roads = np.array([[0, 10, 100], [10, 0, 10], [10, 10, 0.0]])
    instance = make_instance(DEPOT, (0, 0, 1, 0, 300, 0), (0, 0, 1, 0, 25, 0), distances=roads)
    assert solve(instance, iterations=2000).plan == Plan((Truck(((1, 2),)),))


@pytest.mark.parametrize("method", ["ialns", "ialns-paper"])
def test_a_stop_request_returns_the_best_plan_so_far(method):
    class Impatient(Monitor):
        def progress(self, share, best_cost, lower_bound=None):
            self.stop.set()

    with pytest.warns(UserWarning, match="interrupted"):
        result = solve("mixed-100", method=method, iterations=10**12, threads=2, monitor=Impatient())
    assert result.interrupted
    assert result.cost.total == pytest.approx(result.history[-1][1])
    assert result.iterations < 2000


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_first_plan_keeps_a_short_shift(seed):
    rules = {"max_shift": 150, "handover_time": 5, "courier_wait": 10, "unserved_cost": 2000}
    assert solve("mixed-100", iterations=1, seed=seed, **rules).status == "feasible"


def test_a_hub_is_opened_though_no_single_move_pays():
    # Six customers are 18 km from customer 1, and out of the couriers' range of the depot.
    ring = [(12 + 18 * math.cos(angle), 18 * math.sin(angle), 10, 0, 300, 0) for angle in np.linspace(-1.4, 1.4, 6)]
    instance = make_instance(DEPOT, (12, 0, 10, 0, 300, 0), *ring)
    tour = Plan((Truck(((1, 2, 3, 4, 5, 6, 7),)),))
    plan = solve(instance, start=tour, operators="open-hub", iterations=300).plan
    assert plan.stops == [1] and {courier.pickup for courier in plan.couriers} == {1}


def test_operators_are_counted():
    result = solve("mixed-100", iterations=20_000)
    assert [count.name for count in result.operators] == [
        name for name in PRIORS if name not in ("change-type", "move-ride")
    ]
    assert sum(count.chosen for count in result.operators) == 20_000
    assert all(count.chosen >= count.accepted >= count.new_best for count in result.operators)


@pytest.mark.parametrize("name", PRIORS)
def test_each_operator_alone_improves_the_first_plan(name):
    result = solve("mixed-100", customers=40, iterations=2000, operators=name)
    assert [count.name for count in result.operators] == [name]
    assert result.cost.total < result.history[0][1]


def test_operators_can_be_left_out_but_not_misspelt(tiny):
    names = [count.name for count in solve(tiny, method="sa", iterations=10, operators="-nearest").operators]
    assert names == [name for name in PAPER_OPERATORS if name != "nearest"]
    with pytest.raises(InputError, match="the nearest is strings"):
        solve(tiny, operators="string")
    with pytest.raises(InputError, match="every operator is left out"):
        solve(tiny, operators="strings,-strings")


def test_the_papers_schedule_ends_the_search():
    # 2000 × 0.5³ < 300, and each outer loop has five iterations. One customer allows no new best to reset the count.
    one = make_instance(DEPOT, (30, 0, 10, 0, 300, 10))
    assert solve(one, method="ialns-paper", cooling=0.5).iterations == 15
    assert solve(one, method="sa", outer_loops=7, inner_loops=2).iterations == 21
    # As the paper prints it, every accepted plan resets the count, so only the budget ends it.
    assert solve(one, method="ialns-paper", cooling=0.5, inner_reset="accepted", iterations=999).iterations == 999


def test_only_the_papers_ialns_learns_its_weights():
    def spread(method):
        result = solve("mixed-100", customers=30, method=method, iterations=10_000, best_score=10**6)
        chosen = [count.chosen for count in result.operators]
        return max(chosen) / max(min(chosen), 1)

    assert spread("sa") < 1.3 < 3 < spread("ialns-paper")


def test_a_truck_does_not_wait_for_a_period_that_is_no_cheaper(tiny):
    # The truck reaches customer 1 at 30, as period 3 ends. That one has a courier already, so period 4 is next.
    problem = solver.prepare(tiny, Settings(capacity=110))
    plan = Plan((Truck(((1, 2),)),), (Courier(3, 1, 10), Courier(4, 0, 3)))
    assert without_waiting(problem, plan) == replace(plan, couriers=(Courier(3, 1, 4), Courier(4, 0, 3)))


def test_a_plan_that_fails_its_check_is_never_returned(tiny, monkeypatch):
    monkeypatch.setattr(ialns, "without_waiting", lambda problem, plan: Plan())
    with pytest.raises(PlanRejectedError, match="customer 1 is not served"):
        solve(read("mixed-100"), customers=3, iterations=10)


def test_a_time_limit_that_allows_no_search_is_pointed_out(tiny):
    monitor, notices = Monitor(), []
    monitor.notice = notices.append
    assert solve(tiny, time_limit=1e-9, monitor=monitor).plan
    assert "has not been improved" in notices[-1]


def test_a_long_trip_with_tight_windows_is_found():
    # One truck can serve all twenty only in the order of their windows, which zigzags.
    places = [(5 * (number % 2), number, 1, 20 * number, 20 * number + 2, 1) for number in range(1, 21)]
    plan = solve(make_instance((0, 0, 0, 0, 500, 0), *places), crowd=False, iterations=2000).plan
    assert plan.trucks == (Truck((tuple(range(1, 21)),)),)
