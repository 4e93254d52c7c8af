"""The method `milp` as users meet it, and the process in which its solver runs."""

import importlib.util
import math
import multiprocessing
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from brute_force import brute_force
from filelock import FileLock
from helpers import make_instance

from crowdship_cli.methods import milp
from crowdship_cli.methods.exact import supervisor
from crowdship_cli.methods.solve import prepare, solve, solve_problem
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.outcome import Monitor, Outcome
from crowdship_cli.problem.plan import Plan, Truck
from crowdship_cli.problem.settings import Settings

COLD = Settings(method="milp", warm_start=False, period_length=100)
ONE_TRUCK_EACH = Plan(tuple(Truck(((customer,),)) for customer in (1, 2, 3, 4)))
"""On the tiny instance it costs 4 x 519 + 4 x 2 x (30 + 50 + 40 + 15) = 3156."""


class StopAtFirstBound(Monitor):
    def progress(self, share, best_cost, lower_bound=None):
        if lower_bound:
            self.stop.set()


def child_that(action):
    """The real child, around a solver that tells of a bound of 700 and then does this."""
    script = f"""
import os, stat, time
from crowdship_cli.methods.exact import child
from crowdship_cli.methods.exact.model import solvers
def solver(run):
    run.on_bound(700 / run.matrix.cost_unit)
    {action}
solvers.SOLVERS["highs"] = solver
child.main()
"""
    return sys.executable, "-c", script


def scattered(customers):
    spots = np.random.default_rng(1).uniform(-40, 40, (customers, 2))
    return make_instance((0, 0, 0, 0, 900, 0), *[(x, y, 17, 0, 800, 10) for x, y in spots], capacity=100)


@pytest.mark.parametrize("warm_start", [True, False])
@pytest.mark.slow
def test_a_proof_comes_with_its_bound_and_history(tiny, warm_start):
    result = solve(tiny, COLD.overlay({"warm_start": warm_start}))
    assert (result.status, result.gap) == ("optimal", 0)
    assert result.cost.total == pytest.approx(brute_force(result.problem))
    assert result.history[-1][1] == pytest.approx(result.cost.total)


@pytest.mark.slow
def test_the_solver_improves_on_its_start(tiny):
    problem = prepare(tiny, COLD)
    outcome = supervisor.solve(problem, Plan((*ONE_TRUCK_EACH.trucks, Truck(((),)))), None, Monitor())
    assert outcome.history[0][1] == pytest.approx(3156)
    assert (outcome.status, outcome.cost) == ("optimal", pytest.approx(brute_force(problem)))


def test_a_start_that_breaks_a_rule_is_refused(tiny):
    with pytest.raises(InputError, match="starting plan fails its check: customer 1 is not served"):
        supervisor.solve(prepare(tiny, COLD), Plan(), None, Monitor())


@pytest.mark.parametrize("warm_start", [True, False])
@pytest.mark.slow
def test_infeasible_is_proved(warm_start):
    instance = make_instance((0, 0, 0, 0, 600, 0), (40, 0, 1, 50, 50, 10), (-40, 0, 1, 50, 50, 10))
    result = solve(instance, COLD.overlay({"max_trucks": 1, "warm_start": warm_start}))
    assert (result.status, result.plan, result.lower_bound) == ("infeasible", None, None)


def test_no_plan_in_time_is_not_called_infeasible(tiny, monkeypatch):
    monkeypatch.setattr(supervisor, "CHILD", child_that("time.sleep(1e6)"))
    result = solve(tiny, COLD.overlay({"time_limit": 1e-3}))
    assert result.status == "no_plan"
    assert "may still exist" in result.message


@pytest.mark.slow
def test_a_solver_that_overruns_is_stopped(tiny, monkeypatch):
    monkeypatch.setattr(supervisor, "CHILD", child_that("time.sleep(1e6)"))
    outcome = supervisor.solve(prepare(tiny, COLD), ONE_TRUCK_EACH, 1.5, Monitor())
    assert (outcome.status, outcome.plan, outcome.message) == ("feasible", ONE_TRUCK_EACH, "")


@pytest.mark.slow
def test_a_stop_returns_what_a_deaf_solver_has_told(tiny, monkeypatch):
    monkeypatch.setattr(supervisor, "CHILD", child_that("time.sleep(1e6)"))
    outcome = supervisor.solve(prepare(tiny, COLD), ONE_TRUCK_EACH, None, StopAtFirstBound())
    assert (outcome.status, outcome.plan, outcome.lower_bound) == ("feasible", ONE_TRUCK_EACH, pytest.approx(700))


@pytest.mark.slow
def test_a_stop_ends_a_real_solve_with_a_plan_and_a_bound():
    result = solve(scattered(40), Settings(method="milp", iterations=2000), StopAtFirstBound())
    assert (result.status, result.interrupted) == ("feasible", True)
    assert 0 < result.lower_bound < result.cost.total


@pytest.mark.parametrize(("action", "cause"), [("os.kill(os.getpid(), 9)", "signal 9"), ("1 / 0", "ZeroDivisionError")])
@pytest.mark.slow
def test_a_crash_loses_nothing(tiny, monkeypatch, action, cause):
    monkeypatch.setattr(supervisor, "CHILD", child_that(f"print('noise', flush=True); {action}"))
    outcome = supervisor.solve(prepare(tiny, COLD), ONE_TRUCK_EACH, None, Monitor())
    assert (outcome.status, outcome.plan, outcome.lower_bound) == ("feasible", ONE_TRUCK_EACH, pytest.approx(700))
    assert cause in outcome.message


@pytest.mark.slow
def test_no_thread_waits_on_standard_input_while_libraries_load(tiny, monkeypatch):
    """On Windows that would hang them. Here the child shows that its input is no longer the parent's pipe."""
    monkeypatch.setattr(
        supervisor, "CHILD", child_that("raise SystemExit(f'pipe: {stat.S_ISFIFO(os.fstat(0).st_mode)}')")
    )
    assert "pipe: False" in supervisor.solve(prepare(tiny, COLD), ONE_TRUCK_EACH, None, Monitor()).message


@pytest.mark.slow
def test_without_the_search_a_given_plan_is_the_start(tiny):
    problem = replace(prepare(tiny, COLD), start=ONE_TRUCK_EACH)
    assert solve_problem(problem).history[0][1] == pytest.approx(3156)
    assert milp.given_start(replace(problem, start=Plan())) is None


def _solve_with(worker, instance):
    supervisor.CHILD = worker
    return solve(instance, COLD).status


@pytest.mark.slow
def test_the_solver_dies_with_a_parent_that_is_killed(tiny, tmp_path):
    """The solver holds a lock for as long as it lives."""
    lock, running = tmp_path / "lock", tmp_path / "running"
    worker = child_that(
        f"import filelock; held = filelock.FileLock({str(lock)!r}); held.acquire(); open({str(running)!r}, 'w'); "
        "time.sleep(90)"
    )
    parent = multiprocessing.get_context("spawn").Process(target=_solve_with, args=(worker, tiny))
    parent.start()
    while parent.is_alive() and not running.exists():
        time.sleep(0.05)
    parent.kill()
    parent.join()
    with FileLock(lock, timeout=30):
        assert running.exists()


@pytest.mark.slow
def test_a_pools_worker_can_solve(tiny):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(_solve_with, (supervisor.CHILD, tiny)) == "optimal"


@pytest.mark.slow
def test_a_script_needs_no_main_guard_and_may_change_its_threads(tmp_path):
    """Nor is a module in the working folder mistaken for a library."""
    (tmp_path / "scripts").mkdir()
    (tmp_path / "highspy.py").write_text("raise SystemExit(3)")
    (tmp_path / "scripts" / "plan.py").write_text(
        "from crowdship_cli.files.instances import read_instance\n"
        "from crowdship_cli.methods.solve import Settings, solve\n"
        "for threads in (1, 2):\n"
        "    settings = Settings(method='milp', customers=4, warm_start=False, threads=threads)\n"
        "    print(solve(read_instance('random-100'), settings).status)\n"
    )
    run = subprocess.run([sys.executable, "scripts/plan.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["optimal", "optimal"]


@pytest.mark.slow
def test_real_gurobi_solves_within_its_free_size(tiny):
    pytest.importorskip("gurobipy")
    result = solve(tiny, Settings(method="milp", solver="gurobi", period_length=100))
    assert (result.status, result.cost.total) == ("optimal", pytest.approx(brute_force(result.problem)))


@pytest.mark.slow
def test_gurobi_over_its_free_size_says_what_to_do():
    gurobipy = pytest.importorskip("gurobipy")
    with gurobipy.Env(params={"OutputFlag": 0}) as environment, gurobipy.Model(env=environment) as model:
        model.addVars(2001)
        try:
            model.optimize()
            pytest.skip("Gurobi has a full licence here")
        except gurobipy.GurobiError:
            pass
    with pytest.raises(InputError, match=r"free licence takes 2,000.*--solver highs"):
        solve(scattered(30), COLD.overlay({"solver": "gurobi"}))


@pytest.mark.slow
def test_gurobi_without_a_licence_says_what_to_do(tiny, tmp_path, monkeypatch):
    pytest.importorskip("gurobipy")
    (tmp_path / "gurobi.lic").write_text("TYPE=NODE\nVERSION=1\nEXPIRATION=2001-01-01\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    with pytest.raises(InputError, match=r"Gurobi cannot run.*licence.*--solver highs"):
        solve(tiny, COLD.overlay({"solver": "gurobi"}))


def test_gurobi_that_is_missing_says_what_to_do(tiny, monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    assert importlib.util.find_spec("gurobipy") is None
    with pytest.raises(InputError, match="pip install gurobipy, or use --solver highs"):
        solve(tiny, COLD.overlay({"solver": "gurobi"}))


@pytest.mark.parametrize(("limit", "seconds"), [(None, None), (20, 4), (3600, 10)])
def test_the_search_gets_a_small_share_of_the_time(limit, seconds):
    settings = milp.search_problem(prepare(scattered(40), Settings(method="milp", time_limit=limit))).settings
    assert (settings.method, settings.time_limit, settings.iterations) == ("ialns", seconds, None)


def test_the_history_runs_on_from_the_search():
    search = Outcome(status="feasible", plan=Plan(), history=((1.0, 9.0), (2.0, 8.0)))
    proof = Outcome(status="optimal", history=((0.0, 8.0), (math.pi, 7.0)))
    assert milp.joined(search, proof, 3.0).history == ((1.0, 9.0), (2.0, 8.0), (3 + math.pi, 7.0))
