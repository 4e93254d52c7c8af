"""A fleet of one type at one depot is accepted by every method, and any other feature is refused before any work."""

from dataclasses import replace

import pytest
from brute_force import brute_force
from helpers import command
from random_fleets import one_type_case

from crowdship_cli import InputError, Plan, Truck, build_model, prepare, save, solve
from crowdship_cli.methods import solve as solver
from crowdship_cli.methods.exact import stages, supervisor

VAN = {"name": "van", "count": 4, "capacity": 55, "fixed_cost": 7, "distance_cost": 2, "truck_speed": 120}
ONE_TRUCK_EACH = """
from crowdship_cli import Plan, Truck
def solve(problem, monitor):
    return Plan([Truck([[customer]]) for customer in range(1, problem.customers + 1)])
"""


@pytest.fixture
def in_this_process(monkeypatch):
    def run(task, known, seconds, monitor):
        problem, start, constrained = task
        stages.Stages(problem, start, float("inf"), known.record, constrained).run()

    monkeypatch.setattr(supervisor, "_run_child", run)


@pytest.mark.parametrize("seed", range(12))
def test_the_milp_finds_the_optimum_for_a_type_of_its_own(seed, in_this_process):
    instance, settings = one_type_case(seed)
    problem = solver.prepare(instance, settings.overlay({"method": "milp-paper"}))
    result, optimum = solver.solve_problem(problem), brute_force(problem)
    if optimum is None:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.cost.total) == ("optimal", pytest.approx(optimum, rel=1e-4))
        assert result.lower_bound <= optimum + 1e-6


def test_an_outside_method_finds_the_type_in_the_settings(tiny):
    seen = []

    def method(problem, monitor):
        seen.append(problem.settings)
        return Plan([Truck([[customer]]) for customer in range(1, 5)])

    result = solve(tiny, method=method, fleet=[VAN])
    names = ("max_trucks", "capacity", "fixed_cost", "distance_cost", "truck_speed")
    assert [getattr(seen[0], name) for name in names] == [4, 55, 7, 2, 120]
    assert (result.cost.fixed, result.problem.settings.max_trucks) == (28, None)
    with pytest.raises(InputError, match=r"no trucks with hours of their own.*list 'hours' in its attribute"):
        solve(tiny, method=method, fleet=[VAN | {"start": 5}])
    method.supports = ["hours"]
    assert solve(tiny, method=method, fleet=[VAN | {"start": 5}]).timetable.trucks[0][0].departure == 5


def test_given_travel_times_are_not_scaled_twice_for_an_outside_method(tiny):
    def method(problem, monitor):
        assert prepare(problem.instance, **problem.settings.model_dump(exclude={"method"})).drive[0, 1] == 15
        return Plan([Truck([[customer]]) for customer in range(1, 5)])

    assert solve(replace(tiny, travel_times=prepare(tiny).drive), method=method, fleet=[VAN]).plan


def test_the_model_is_not_built_without_a_rule_of_the_day(tiny, tmp_path):
    with pytest.raises(InputError, match="the MILP takes no --margin"):
        build_model(tiny, margin=5)
    save(tiny, tmp_path / "day.csv")
    (tmp_path / "m.py").write_text(ONE_TRUCK_EACH + "solve.supports = ['margin']\n")
    flags = ("--method", f"{tmp_path}/m.py:solve", "--margin", 5, "--write-model", tmp_path / "day.lp")
    assert "the MILP takes no --margin" in command("solve", tmp_path / "day.csv", *flags).stderr
    assert not (tmp_path / "day.lp").exists()


@pytest.mark.parametrize("method", ["milp", "m.py:solve"])
def test_a_feature_is_refused_before_compiling_and_before_any_run(method, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("crowdship_cli.commands.actions.solve.warm_up", lambda *_: pytest.fail("it compiled"))
    (tmp_path / "m.py").write_text(ONE_TRUCK_EACH)
    for words in (("solve", "mixed-100", "--margin", 5), ("sweep", "--param", "margin", "--values", "0,5")):
        done = command(*words, "--customers", 5, "--method", method)
        assert (done.returncode, "takes no --margin" in " ".join(done.stderr.split())) == (2, True), done.stderr
    assert not (tmp_path / "runs").exists()
