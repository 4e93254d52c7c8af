"""The MILP against enumeration, solved in this process."""

import csv
import math

import highspy
import numpy as np
import pytest
from brute_force import brute_force, solved_case
from exact_cases import CASES, exact_case, mostly_slow
from extreme_problems import EXTREME_SEEDS, extreme_case
from helpers import make_instance

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.commands.actions.outputs import Outputs
from crowdship_cli.files.instances import read_instance
from crowdship_cli.methods.exact import stages
from crowdship_cli.methods.exact.branch_and_price.best_known import BestKnown, Bound, Incumbent
from crowdship_cli.methods.exact.model import preprocessing
from crowdship_cli.methods.exact.model.matrix import choices, compile_model, plan_of
from crowdship_cli.methods.exact.model.preprocessing import build_network
from crowdship_cli.methods.exact.model.solvers import SOLVERS, Run, new_highs
from crowdship_cli.methods.exact.user_constraints import write_model
from crowdship_cli.methods.solve import prepare, solve
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.problem.settings import Settings


def prove(problem):
    run = stages.Stages(problem, None, math.inf, lambda _: None)
    run.run()
    return run.known.outcome()


def assert_proves(problem, optimum):
    outcome = prove(problem)
    if optimum is None:
        assert outcome.status == "infeasible"
        return
    verdict = check_plan(problem, outcome.plan)
    assert (outcome.status, verdict.violations) == ("optimal", ())
    assert verdict.cost.total == pytest.approx(optimum, rel=1e-7)


def run_solver(name, matrix, start=None, seconds=math.inf):
    """The solver's result, and the cost of each solution that it told of."""
    costs = []
    run = Run(
        matrix=matrix,
        start=start,
        seconds=seconds,
        threads=1,
        seed=1,
        on_solution=lambda values: costs.append(values @ matrix.cost * matrix.cost_unit),
        on_bound=lambda _: None,
    )
    return SOLVERS[name](run), costs


@pytest.mark.parametrize("case", mostly_slow(CASES, quick_every=4), ids=str)
def test_the_models_own_optimum_is_the_enumerated_one(case):
    """No checker stands between: a model that allowed too much would come out too cheap."""
    problem, optimum = exact_case(*case)
    matrix = compile_model(build_network(problem))
    result, _ = run_solver("highs", matrix)
    if optimum is None:
        assert result.kind == "infeasible"
    else:
        assert result.values @ matrix.cost * matrix.cost_unit == pytest.approx(optimum, rel=1e-6)
        assert check_plan(problem, plan_of(matrix.choices_in(result.values))).feasible


@pytest.mark.parametrize("seed", range(0, 60, 3))
@pytest.mark.slow
def test_the_search_reaches_the_enumerated_optimum(seed):
    problem, optimum = solved_case(seed)
    result = solve(problem.instance, problem.settings.overlay({"iterations": 10_000}))
    assert (result.cost and result.cost.total) == (optimum and pytest.approx(optimum, rel=1e-7))


@pytest.mark.parametrize("seed", range(8))
def test_gurobi_proves_the_enumerated_optimum(seed):
    pytest.importorskip("gurobipy")
    problem, optimum = solved_case(seed)
    assert_proves(prepare(problem.instance, problem.settings.overlay({"solver": "gurobi"})), optimum)


@pytest.mark.parametrize("name", ["R201"])
def test_ten_customers_cost_what_the_reference_says(shared, name):
    with (shared / "reference" / "costs.csv").open() as file:
        costs = {row["instance"]: float(row["cost"]) for row in csv.DictReader(file) if row["customers"] == "10"}
    outcome = prove(prepare(read_instance(shared / "solomon" / f"{name}.txt"), Settings(capacity=100, customers=10)))
    assert (outcome.status, round(outcome.cost, 2)) == ("optimal", costs[name])


@pytest.mark.parametrize("solver", ["highs", "gurobi"])
def test_the_solver_takes_the_starting_plan(tiny, solver):
    """Its first solution is the start, which it does not come upon first by itself."""
    if solver == "gurobi":
        pytest.importorskip("gurobipy")
    problem = prepare(tiny, Settings())
    start = Plan((Truck(((4,), (2,))), Truck(((3,),))), (Courier(1, 3, 5),))
    cost = 2 * 519 + 4 * 2 * (15 + 50 + 40) + 80 / math.log(10)
    matrix = compile_model(build_network(problem))
    assert run_solver(solver, matrix, matrix.values_of(start))[1][0] == pytest.approx(cost)
    assert run_solver(solver, matrix)[1][0] != pytest.approx(cost)


def test_the_best_plan_so_far_is_handed_to_the_solver(tiny, monkeypatch):
    problem, starts = prepare(tiny, Settings()), []
    start = Plan((Truck(((1, 2),)), Truck(((4,), (3,)))))

    def spy(run, highs=SOLVERS["highs"]):
        starts.append(plan_of(run.matrix.choices_in(run.start)))
        return highs(run)

    monkeypatch.setitem(SOLVERS, "highs", spy)
    stages.Stages(problem, Incumbent(start, check_plan(problem, start).cost.total), math.inf, lambda _: None).run()
    assert starts == [start]


def test_a_plan_survives_the_way_to_variables_and_back():
    plan = Plan((Truck(((2, 1), (5,))), Truck(((3,),))), (Courier(4, 0, 2), Courier(6, 5, 1)))
    assert plan_of(list(choices(plan))) == plan


def test_customers_in_one_spot_form_no_loop_of_their_own():
    """With no demand and no service time, 2 -> 3 -> 4 -> 2 would cost nothing."""
    instance = make_instance((0, 0, 0, 0, 200, 0), (1, 0, 0, 0, 200, 0), *[(50, 0, 0, 0, 200, 0)] * 3)
    matrix = compile_model(build_network(prepare(instance, Settings(crowd=False))))
    assert run_solver("highs", matrix)[1][-1] == pytest.approx(519 + 4 * 100)


@pytest.mark.parametrize("excess", [0, 3e-6, 1e-5, 1e-4])
@pytest.mark.parametrize("solver", ["highs", "gurobi"])
def test_a_limit_that_is_missed_by_a_hair_still_holds(excess, solver):
    """One trip would be over the capacity, and one truck late for its second customer, by `excess`."""
    if solver == "gurobi":
        pytest.importorskip("gurobipy")
    heavy = make_instance((0, 0, 0, 0, 900, 0), *[(30, y, 3000 + excess / 3, 0, 900, 5) for y in (0, 1, 2)])
    late = make_instance((0, 0, 0, 0, 900, 0), *[(300, 0, 1, 0, 400 - excess, 50)] * 3)
    for instance in (heavy, late):
        problem = prepare(instance, Settings(capacity=9000, crowd=False, solver=solver, period_length=900))
        assert_proves(problem, brute_force(problem))


def test_an_optimum_that_the_checker_refuses_is_cut_off(tiny, monkeypatch):
    """A model with twice the capacity stands in for a solver's tolerance."""
    problem = prepare(tiny, Settings(capacity=70, period_length=100))
    loose = prepare(tiny, Settings(capacity=140, period_length=100))
    assert brute_force(loose) < brute_force(problem)
    monkeypatch.setattr(stages, "build_network", lambda _: build_network(loose))
    assert_proves(problem, brute_force(problem))


@pytest.mark.parametrize(
    ("opens", "kilograms", "money"), [(9e8, 1, 1), (0, 1e7, 1), (0, 1e-4, 1), (0, 1, 1e6), (0, 1, 1e-9)]
)
def test_units_do_not_change_the_optimum(tiny, opens, kilograms, money):
    rows = np.column_stack([tiny.coordinates, tiny.demand * kilograms, tiny.ready + opens, tiny.due + opens])
    instance = make_instance(*np.column_stack([rows, tiny.service]), capacity=70 * kilograms)
    settings = Settings(fixed_cost=519 * money, distance_cost=4 * money, delta=80 * money, period_length=100)
    outcome = prove(prepare(instance, settings))
    assert outcome.status == "optimal"
    assert outcome.cost / money == pytest.approx(brute_force(prepare(tiny, Settings(capacity=70, period_length=100))))


@pytest.mark.parametrize("seed", mostly_slow(EXTREME_SEEDS, quick_every=3))
def test_no_bound_passes_the_optimum_whatever_the_costs_and_units(seed):
    problem, optimum = extreme_case(seed)
    update = []
    run = stages.Stages(problem, None, math.inf, update.append)
    run.run()
    if optimum is None:
        assert run.known.outcome().status == "infeasible"
    else:
        assert max((item.cost for item in update if isinstance(item, Bound)), default=0) <= optimum * (1 + 1e-12)
        assert run.known.outcome().lower_bound == pytest.approx(optimum, rel=1e-7)


def test_a_price_that_no_good_plan_pays_does_not_drown_the_others(shared):
    problem = prepare(read_instance(shared / "solomon" / "R201.txt"), Settings(customers=6, delta=1e9))
    outcome = prove(problem)
    assert (outcome.status, round(outcome.cost, 2)) == ("optimal", 1147.63)


def test_costs_that_are_lost_in_rounding_allow_no_proof(tiny):
    problem = prepare(tiny, Settings(fixed_cost=1e9, distance_cost=1e-3, crowd=False))
    outcome = prove(problem)
    assert outcome.status == "feasible"
    assert "differ too much in size" in outcome.message
    assert brute_force(problem) - 10 < outcome.lower_bound <= brute_force(problem)


def test_a_parcel_that_no_truck_could_carry_spares_more_than_one_trip():
    instance = make_instance((0, 0, 0, 0, 200, 0), (5, 0, 250, 0, 200, 0), (0, 5, 10, 0, 200, 0), capacity=100)
    problem = prepare(instance, Settings(period_length=100))
    assert_proves(problem, 2 * 80 / math.log(10))


def test_a_bill_whose_increments_fall_is_paid_in_order(monkeypatch):
    """Two couriers in the one period cost 900 + 10, and one costs 900: not the 10 of the cheaper increment."""
    monkeypatch.setattr("crowdship_cli.problem.problem.bill_increments", lambda *_: np.array([900.0, 10.0]))
    instance = make_instance((0, 0, 0, 0, 200, 0), (15, 0, 1, 0, 200, 0), (0, 50, 1, 0, 200, 0))
    matrix = compile_model(build_network(prepare(instance, Settings(period_length=200, courier_range=16))))
    assert run_solver("highs", matrix)[1][-1] == pytest.approx(519 + 4 * (15 + math.hypot(15, 50) + 50))


def test_a_bound_that_a_checked_plan_contradicts_is_no_proof():
    known = BestKnown()
    for update in (Incumbent(Plan(), 100.0), Bound(90.0), Bound(math.inf)):
        known.record(update)
    outcome = known.outcome()
    assert (outcome.status, outcome.lower_bound) == ("feasible", 90.0)
    assert "set aside" in outcome.message


@pytest.mark.parametrize("name", ["model.lp", "model.MPS"])
def test_a_written_model_has_the_same_optimum(tiny, tmp_path, name):
    problem = prepare(tiny, Settings(period_length=100, max_trips=2, capacity=70))
    Outputs(model=tmp_path / "new" / name).save_model(problem)
    assert [path.name for path in (tmp_path / "new").iterdir()] == [name]
    path = (tmp_path / "new" / name).rename(tmp_path / name.lower())
    assert "serve_each_customer" in path.read_text()
    highs = new_highs(threads=1)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(brute_force(problem))


def test_a_model_that_cannot_be_written_is_explained(tiny, tmp_path):
    problem = prepare(tiny, Settings())
    (tmp_path / "folder.lp").mkdir()
    with pytest.raises(InputError, match=r"model\.txt.*\.lp or \.mps"):
        Outputs(model=tmp_path / "model.txt").check(problem, [])
    with pytest.raises(InputError, match=r"folder\.lp: cannot be written"):
        Outputs(model=tmp_path / "folder.lp").check(problem, [])


@pytest.mark.parametrize(
    ("customers", "limit"), [(450, preprocessing.MAX_VARIABLES), (1001, preprocessing.MAX_MILP_CUSTOMERS)]
)
def test_too_large_a_model_is_refused_with_the_limit(customers, limit):
    instance = make_instance(*[(place % 40, place // 40, 1, 0, 900, 0) for place in range(customers + 1)])
    with pytest.raises(InputError, match=f"the limit is {limit:,}; use --method ialns"):
        solve(instance, Settings(method="milp"))


def test_a_misspelt_highs_option_is_an_error():
    with pytest.raises(ValueError, match="mip_relative_gap"):
        new_highs(mip_relative_gap=0.0)


@pytest.mark.parametrize("name", ["day.lp", "day.mps", "DAY.LP"])
def test_writing_the_model_logs_nothing(name, tiny, tmp_path, caplog):
    """Pyomo's log goes to standard output, where it would spoil `--json`."""
    write_model(prepare(tiny, Settings()), tmp_path / name)
    assert "serve_each_customer" in (tmp_path / name).read_text()
    assert caplog.messages == []
