"""The compact model alone, a user's constraints on it, and the model as Python gets it."""

import json
import math
from dataclasses import replace

import pyomo.environ as pyo
import pytest
from brute_force import brute_force
from exact_cases import exact_case
from experiment_helpers import frozen, read_rows, succeed, write_config
from helpers import command

import crowdship_cli as crowdship
from crowdship_cli.experiments.config.grid import distinct_runs
from crowdship_cli.methods import milp
from crowdship_cli.methods.exact import stages, supervisor
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.outcome import MethodError
from crowdship_cli.problem.plan import Plan, Truck

RULES = (
    "import pyomo.environ as pyo\n"
    "def few(model, problem):\n"
    "    model.few = pyo.Constraint(expr=sum(model.hire.values()) <= {})\n"
)
SMALL = {"period_length": 100, "iterations": 2000}


@pytest.fixture
def in_process(monkeypatch):
    """Spares each solve the second that a child process takes to start."""

    def run(task, known, seconds, monitor):
        problem, start, constrained = task
        stages.Stages(problem, start, math.inf, known.record, constrained).run()

    monkeypatch.setattr(supervisor, "_run_child", run)


def adding(rule):
    return lambda model, problem: model.add_component("mine", pyo.Constraint(expr=rule(model)))


def no_couriers_by_fixing(model, problem):
    model.hire.fix(0)


def no_couriers_by_bounds(model, problem):
    model.hire.setub(0)


def no_couriers_by_own_variables(model, problem):
    model.free = pyo.Var(["a", "b"])
    model.switch = pyo.Var(domain=pyo.Binary)
    model.rows = pyo.ConstraintList()
    model.rows.add(model.couriers <= 1e7 * model.switch)
    model.rows.add(model.free["a"] == model.switch - 5)
    model.rows.add(1e-6 * model.free["a"] <= -5e-6 + 0 * model.free["b"])
    model.rows.add(model.free["a"] <= -4.5)


def test_milp_paper_uses_neither_the_search_nor_branch_and_price(in_process, monkeypatch):
    monkeypatch.setattr(milp, "search_problem", None)
    monkeypatch.setattr(stages.Stages, "_branch_and_price", None)
    monkeypatch.setattr(stages, "BRANCH_AND_PRICE_FROM", 1)
    problem, optimum = exact_case("plain", 1)
    result = crowdship.solve(problem, method="milp-paper")
    assert (result.status, result.cost.total) == ("optimal", pytest.approx(optimum))


@pytest.mark.parametrize("method", ["milp", "milp-paper"])
@pytest.mark.parametrize(
    "constraints",
    [adding(lambda m: m.couriers <= 0), no_couriers_by_fixing, no_couriers_by_bounds, no_couriers_by_own_variables],
)
def test_a_constraint_gives_the_optimum_of_the_setting_that_means_the_same(tiny, in_process, method, constraints):
    optimum = brute_force(crowdship.prepare(tiny, crowd=False, **SMALL))
    assert brute_force(crowdship.prepare(tiny, **SMALL)) < optimum
    result = crowdship.solve(tiny, method=method, constraints=constraints, **SMALL)
    assert (result.status, result.plan.couriers) == ("optimal", ())
    assert [result.cost.total, result.lower_bound, min(cost for _, cost in result.history)] == pytest.approx(
        [optimum] * 3
    )


@pytest.mark.parametrize("seed", range(0, 24, 3))
@pytest.mark.slow
def test_branch_and_price_keeps_constraints_that_it_does_not_know(seed, in_process, monkeypatch):
    monkeypatch.setattr(stages, "BRANCH_AND_PRICE_FROM", 1)
    problem, _ = exact_case("plain", seed)
    optimum = brute_force(_without_crowd(problem))
    start = crowdship.solve(_without_crowd(problem), iterations=1).plan
    rule = adding(lambda model: model.couriers <= 0)
    result = crowdship.solve(replace(problem, start=start), method="milp", warm_start=False, constraints=rule)
    assert (result.cost and result.cost.total) == (optimum and pytest.approx(optimum))


def _without_crowd(problem):
    return crowdship.prepare(problem.instance, **problem.settings.model_dump() | {"crowd": False})


def test_a_cheaper_start_that_breaks_them_is_not_returned(tiny, in_process):
    best = crowdship.solve(tiny, **SMALL)
    result = crowdship.solve(tiny, method="milp", start=best, constraints=adding(lambda m: m.trucks >= 3), **SMALL)
    assert (len(best.plan.trucks), len(result.plan.trucks), result.status) == (1, 3, "optimal")


def test_a_start_that_keeps_them_is_the_first_plan(tiny, in_process):
    start, rule = Plan(tuple(Truck(((j,),)) for j in (1, 2, 3, 4))), adding(lambda m: m.trucks >= 3)
    result = crowdship.solve(tiny, method="milp", warm_start=False, start=start, constraints=rule, **SMALL)
    assert result.history[0][1] == pytest.approx(3156)


def test_with_no_time_to_try_the_start_there_is_no_plan(tiny):
    result = crowdship.solve(tiny, method="milp", constraints=no_couriers_by_fixing, time_limit=1e-3, **SMALL)
    assert (result.status, result.plan) == ("no_plan", None)


@pytest.mark.parametrize("constraints", [adding(lambda m: m.trucks >= 9), lambda m, _: m.trucks.setlb(9)])
def test_constraints_that_no_plan_keeps_are_blamed(tiny, in_process, constraints):
    result = crowdship.solve(tiny, method="milp", constraints=constraints, **SMALL)
    assert (result.status, "your constraints" in result.message) == ("infeasible", True)


def test_a_constraint_on_couriers_without_any_is_kept_or_infeasible(tiny, in_process):
    rules = adding(lambda model: model.couriers <= 1), adding(lambda model: model.couriers >= 1)
    results = [crowdship.solve(tiny, method="milp-paper", crowd=False, constraints=rule) for rule in rules]
    assert [result.status for result in results] == ["optimal", "infeasible"]


@pytest.mark.parametrize(
    ("rule", "named"), [(lambda m: m.arrival[2] >= 199, True), (lambda m: m.arrival[2] <= 99, False)]
)
def test_a_constraint_that_only_waiting_keeps_is_named(tiny, in_process, rule, named):
    result = crowdship.solve(tiny, method="milp-paper", crowd=False, constraints=adding(rule))
    assert ("keeps mine only at other times" in result.message) == named


@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        (adding(lambda m: m.trucks * m.trips <= 2), "must be linear"),
        (lambda m, _: m.trucks <= 1, "not return or yield"),
        (lambda m, _: (yield 0, m.trucks <= 1), "not return or yield"),
        (lambda m, _: m.cost.set_value(m.trucks), "objective"),
        (lambda m, _: m.limit_loads.deactivate(), "take away"),
        (lambda m, _: m.leg[9, 9], "raised KeyError"),
    ],
)
def test_what_is_no_added_linear_constraint_is_refused(tiny, constraints, cause):
    with pytest.raises((InputError, MethodError), match=f"the constraints python:.*{cause}"):
        crowdship.solve(tiny, method="milp-paper", constraints=constraints)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["rules.py:few"], "ialns takes no --constraints"),
        (["rules.py"], "must name the function too"),
        (["few"], "must be FILE.py:FUNCTION"),
        (["rules.py:many", "--method", "milp-paper"], "has no function many"),
        (["rule.py:few", "--method", "milp-paper"], "rule.py"),
        (["rules.py:few", "--method", "milp-paper", "--out", "rules.py"], "is an input"),
    ],
)
def test_a_bad_flag_is_explained(tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.py").write_text(RULES.format(0))
    done = command("solve", "mixed-100", "--customers", 4, "--constraints", *flags)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("method", ["milp", "milp-paper"])
def test_r201_with_two_couriers_at_most(shared, tmp_path, method):
    (tmp_path / "rules.py").write_text(RULES.format(2))
    flags = ["--customers", 10, "--capacity", 100, "--method", method, "--constraints", f"{tmp_path}/rules.py:few"]
    plan = json.loads(succeed("solve", shared / "solomon/R201.txt", *flags, "--json").stdout)
    assert (plan["status"], round(plan["cost"]["total"], 2), len(plan["couriers"])) == ("optimal", 1399.37, 2)


def test_the_text_of_the_file_makes_the_id_of_a_run(tmp_path):
    def run_id(name, most):
        (tmp_path / name).write_text(RULES.format(most))
        config = f"instances: [mixed-100]\nseeds: 1\nmethods: [{{method: milp, constraints: '{name}:few'}}]"
        return distinct_runs(frozen(tmp_path, config).cells)[0].id

    assert run_id("rules.py", 1) == run_id("renamed.py", 1) != run_id("rules.py", 2)


@pytest.mark.slow
def test_an_experiment_copies_the_files_and_its_report_imports_none(tmp_path):
    mark = tmp_path / "imported"
    (tmp_path / "limit.py").write_text(f"open({str(mark)!r}, 'w').close()\nMOST = 0\n")
    (tmp_path / "rules.py").write_text("import limit\n" + RULES.format("limit.MOST"))
    text = "instances: [mixed-100]\nmethods: [milp-paper]\nseeds: 1\nset: {customers: 5, delta: 5}\n"
    config = write_config(tmp_path, text + "sweep: {constraints: [none, 'rules.py:few']}")
    succeed("run", config, "--out", tmp_path / "out")
    free, few = read_rows(tmp_path / "out/runs.csv")
    assert (int(free["couriers"]) > 0, few["couriers"]) == (True, "0")
    for name in ("rules.py", "limit.py", "imported"):
        (tmp_path / name).unlink()
    succeed("report", tmp_path / "out")
    assert not mark.exists()
    assert sorted(path.name for path in (tmp_path / "out/inputs").rglob("*.py")) == ["limit.py", "rules.py"]


@pytest.mark.parametrize("case", [("plain", 1), ("rules", 2), ("rules", 5), ("under way", 26)], ids=str)
def test_a_model_that_pyomo_solves_gives_back_the_optimal_plan(case):
    problem, optimum = exact_case(*case)
    model = crowdship.build_model(problem)
    with pytest.raises(InputError, match="holds no solution"):
        crowdship.plan_from_model(model)
    pyo.SolverFactory("highs").solve(model, options={"mip_rel_gap": 0, "threads": 1})
    verdict = crowdship.check(problem, crowdship.plan_from_model(model))
    assert (verdict.violations, verdict.cost.total, model.cost()) == ((), *[pytest.approx(optimum)] * 2)


def test_a_loosened_model_gives_a_warning_and_a_fraction_an_error(tiny):
    model = crowdship.build_model(tiny, capacity=70, crowd=False)
    model.limit_loads.deactivate()
    model.unload_at_stops.deactivate()
    model.enough_trips.deactivate()
    pyo.SolverFactory("highs").solve(model, options={"threads": 1})
    with pytest.warns(UserWarning, match="fails its check"):
        crowdship.plan_from_model(model)
    model.leg[0, 1].set_value(0.5, skip_validation=True)
    with pytest.raises(InputError, match=r"leg\[0,1\] is 0.5"):
        crowdship.plan_from_model(model)
