"""PyVRP gets the same problem as our own methods."""

import sys

import pytest
from brute_force import brute_force
from random_fleets import mixed_fleet_case, one_type_case
from random_problems import random_case

from crowdship_cli import InputError, Monitor, solve
from crowdship_cli.methods import registry
from crowdship_cli.methods import solve as solver
from crowdship_cli.methods.pyvrp import watchdog

pytest.importorskip("pyvrp", reason="the extra pyvrp is not installed")


@pytest.fixture
def in_this_process(monkeypatch):
    """Spares each solve the time that a child process takes to start."""
    from crowdship_cli.methods.pyvrp.solver import search

    def reports(job, seconds, monitor):
        sent = []
        search(*job, sent.append)
        return sent

    monkeypatch.setattr(watchdog, "reports", reports)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("case", [random_case, one_type_case, mixed_fleet_case])
def test_it_finds_the_trucks_only_optimum(case, seed, in_this_process):
    instance, settings = case(seed)
    problem = solver.prepare(instance, settings.overlay({"crowd": False, "method": "pyvrp", "iterations": 600}))
    result = solver.solve_problem(problem)
    optimum = brute_force(problem)
    if optimum is None:
        assert result.plan is None
    else:
        assert result.cost.total == pytest.approx(optimum, rel=1e-3)


def test_it_hires_no_courier_and_keeps_to_the_fleet():
    result = solve("mixed-100", customers=30, method="pyvrp", max_trucks=3, iterations=200)
    assert result.plan.couriers == ()
    assert len(result.plan.trucks) <= 3 < result.plan.trips


def test_its_absence_is_explained(tiny, monkeypatch):
    monkeypatch.setattr(registry, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install pyvrp"):
        solve(tiny, method="pyvrp")


def test_costs_of_very_different_sizes_do_not_overflow(tiny):
    result = solve(tiny, method="pyvrp", fixed_cost=1e9, distance_cost=1e-9, max_trucks=2, iterations=50)
    assert result.cost.fixed in (1e9, 2e9)


def test_it_refuses_by_name_what_it_cannot_express(tiny):
    with pytest.raises(InputError, match="pyvrp takes no breaks"):
        solve(tiny, method="pyvrp", break_length=10, break_window="60-120")
    with pytest.raises(InputError, match="pyvrp takes no --max-trucks over several types"):
        solve(tiny, method="pyvrp", fleet=[{"name": "a"}, {"name": "b"}], max_trucks=2)


def test_rides_do_not_stop_it(tiny, in_this_process):
    assert solve(tiny, method="pyvrp", courier_parcels=3, max_trucks=2, iterations=50).plan.couriers == ()


def stalling(action="time.sleep(1e6)"):
    """The real child, in which PyVRP does this as soon as it has a plan."""
    script = f"""
import time
from crowdship_cli.methods.pyvrp import solver
go_on = solver._Run.should_stop
def should_stop(run, cost):
    if run.has_plan:
        {action}
    return go_on(run, cost)
solver._Run.should_stop = should_stop
solver.main()
"""
    return sys.executable, "-c", script


class Listener(Monitor):
    def __init__(self, stop_at_first_plan):
        super().__init__()
        self.notices, self.stop_at_first_plan = [], stop_at_first_plan

    def notice(self, text):
        self.notices.append(text)

    def progress(self, share, best_cost, lower_bound=None):
        if best_cost and self.stop_at_first_plan:
            self.stop.set()


@pytest.mark.parametrize(
    ("action", "budget", "notice"),
    [
        ("time.sleep(1e6)", {"time_limit": 0.2}, "on one iteration, and was stopped"),
        ("raise MemoryError", {"iterations": 10**6}, "ended early (MemoryError)"),
        ("time.sleep(1e6)", {"iterations": 10**6}, None),
    ],
)
def test_the_best_plan_survives_a_stall_a_crash_and_ctrl_c(tiny, monkeypatch, recwarn, action, budget, notice):
    monkeypatch.setattr(watchdog, "CHILD", stalling(action))
    monkeypatch.setattr(watchdog, "GRACE_SECONDS", 0.1)
    monitor = Listener(stop_at_first_plan=notice is None)
    result = solve(tiny, method="pyvrp", crowd=False, max_trucks=4, monitor=monitor, **budget)
    assert (result.status, result.interrupted) == ("feasible", notice is None)
    assert [notice in each for each in monitor.notices] == ([True] if notice else [])
