"""Reading, solving, checking and saving from Python."""

import datetime
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, command

import crowdship_cli as crowdship


@pytest.mark.slow
def test_the_manuals_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)), {})
    printed = capsys.readouterr().out
    assert printed.startswith("feasible")
    assert "but the capacity is 20" in printed
    assert "793.74\n60.0 bike\nTrue\n<Result of city-60 by ialns: feasible, cost " in printed
    assert len(crowdship.load_results("runs/sweep-delta").runs) == 4


def test_every_public_name_exists():
    assert all(getattr(crowdship, name) for name in crowdship.__all__)


def test_a_result_brings_its_settings_to_the_check(tiny):
    result = crowdship.solve(tiny, fixed_cost=np.float64(7), supply=np.full(30, 5), iterations=np.int64(500))
    assert crowdship.check(tiny, result).cost == result.cost
    assert crowdship.check(tiny, result.plan).cost.fixed == 519 * len(result.plan.trucks)


@pytest.mark.parametrize("name", ["plan.json", "plan.svg", "plan.jpeg", "plan.xlsx", "sheets"])
def test_the_suffix_says_what_is_saved(tiny, tmp_path, name):
    crowdship.save(crowdship.solve(tiny, iterations=100), tmp_path / name)
    path = tmp_path / name / "stops.csv" if name == "sheets" else tmp_path / name
    signs = {".json": b'"trucks"', ".svg": b"<svg", ".jpeg": b"JFIF", ".xlsx": b"PK", ".csv": b"truck"}
    assert signs[path.suffix] in path.read_bytes()


def test_a_day_without_a_plan_is_a_result_that_cannot_be_saved(tiny, tmp_path):
    result = crowdship.solve(tiny, capacity=10, crowd=False)
    assert result.status == "infeasible"
    with pytest.raises(crowdship.InputError, match="too heavy"):
        crowdship.save(result, tmp_path / "plan.json")


def test_a_misspelt_reading_option_is_refused():
    with pytest.raises(crowdship.InputError, match="depto: no such reading option"):
        crowdship.read("city-60", depto="A")


@pytest.mark.parametrize("kind", [lambda rows: np.array(rows, np.uint16), list])
@pytest.mark.parametrize("field", ["coordinates", "distances"])
def test_an_instance_takes_any_arrays_of_numbers(kind, field):
    values = {"demand": [0, 5], "ready": [0, 0], "due": [300, 100], "service": [0, 10], field: [[0, 30], [40, 0]]}
    instance = crowdship.Instance(name="one", labels=("0", "1"), **{name: kind(rows) for name, rows in values.items()})
    km = {"coordinates": 2 * 50, "distances": 30 + 40}[field]
    assert crowdship.solve(instance, iterations=10).cost.total == 519 + 4 * km


@pytest.mark.parametrize("method", ["ialns", "sa"])
def test_a_monitor_as_the_manual_has_it_can_stop_one_solve_and_watch_the_next(tiny, method):
    class Once(crowdship.Monitor):
        calls = 0

        def progress(self, share, best_cost, lower_bound):
            self.calls += 1
            if self.calls == 1:
                self.stop.set()

    monitor = Once()
    with pytest.warns(UserWarning, match="interrupted .* best plan so far") as heard:
        first, second = (crowdship.solve(tiny, method=method, iterations=2000, monitor=monitor) for _ in range(2))
    assert len(heard) == 1 and repr(first).endswith("interrupted>")
    assert (first.interrupted, second.interrupted, second.iterations) == (True, False, 2000)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda day: crowdship.read(3), "instance: must be an Instance, a path, a name or a DataFrame, not int"),
        (lambda day: crowdship.read("city-60", delta=3), "it is a setting, for `solve`"),
        (lambda day: crowdship.solve([day]), "not list"),
        (lambda day: crowdship.solve(day, monitor=print), "monitor: must be a Monitor"),
        (lambda day: crowdship.solve(day, depot="A"), "depot: is a reading option"),
        (
            lambda day: crowdship.solve(day, settings={"delta": 3}),
            "must be the path of a settings file, or a list of those",
        ),
        (lambda day: crowdship.solve(day, cd=1, distance_cost=2), "given twice"),
        (lambda day: crowdship.solve(day, start=[[1, 2]]), "start: must be a Plan, a Result or the path"),
        (lambda day: crowdship.solve(day, now=30), "^now: needs start"),
        (lambda day: crowdship.check(day, {"trucks": []}), "plan: must be a Plan"),
        (lambda day: crowdship.Truck([1, 2]), r"as in Truck\(\[\[1, 2\], \[3\]\]\)"),
        (lambda day: crowdship.Truck([[1.5]]), "customers' numbers"),
        (lambda day: crowdship.Plan([[1, 2]], []), "must be a list of Truck objects"),
        (lambda day: crowdship.save(crowdship.Plan([], []), "plan.json"), "saved with its instance"),
        (lambda day: crowdship.save(crowdship.Plan([], []), "plan.json", day), "customer 1 is not served"),
        (lambda day: crowdship.save("plan.json", day), "path: must be a path, not Instance"),
        (lambda day: crowdship.save(day, "day.txt"), "an instance is saved as .csv"),
        (lambda day: crowdship.save(None, "plan.json"), "not NoneType"),
        (lambda day: crowdship.load_plan(None), "must be a path"),
        (lambda day: crowdship.run(["quick"]), "config: must be a path, a shipped config's name or a dict"),
        (lambda day: crowdship.run("quick", jobs="2"), "jobs: must be a whole number"),
        (lambda day: crowdship.run("quick", jobs=0), "jobs: must be at least 1"),
        (lambda day: crowdship.run("quick", method=lambda problem, monitor: None), "%%writefile"),
        (lambda day: crowdship.sweep(["delta"]), "param: must be a setting's name"),
        (lambda day: crowdship.sweep("delta", [8, -1]), "values: .*greater than 0"),
        (lambda day: crowdship.load_results("."), "not a result folder"),
    ],
)
def test_a_wrong_argument_is_told_what_was_wanted(tiny, tmp_path, monkeypatch, call, complaint):
    monkeypatch.chdir(tmp_path)
    with pytest.raises((TypeError, crowdship.InputError), match=complaint):
        call(tiny)
    assert not list(tmp_path.iterdir())


def test_a_plan_of_arrays_is_saved_loaded_and_checked_against_a_problem(tiny, tmp_path):
    plan = crowdship.Plan([crowdship.Truck(np.array([[4], [2]])), crowdship.Truck([np.array([1.0, 3.0])])], [])
    crowdship.save(plan, tmp_path / "plan.json", tiny, fixed_cost=10)
    assert crowdship.load_plan(tmp_path / "plan.json") == plan
    problem = crowdship.prepare(tiny, fixed_cost=10)
    assert crowdship.check(problem, plan).cost.total == 2 * 10 + 4 * (30 + 100 + 80)
    assert crowdship.check(tiny, tmp_path / "plan.json").cost == crowdship.check(problem, plan).cost
    assert not crowdship.check(problem, plan, capacity=55).feasible
    assert (problem.distance[0, 2], problem.ride[0, 2], problem.periods, problem.pools[0]) == (50, 80, 30, 10)
    assert problem.bill(1, 2) == pytest.approx(2 * 80 / np.log(10 / 2))


@pytest.mark.parametrize("shape", ["plain", "index", "unnamed index", "times"])
def test_a_dataframe_reads_as_its_file_does(shape):
    table, file = pd.read_csv(ROOT / "instances/city-60.csv"), crowdship.read("city-60")
    if "index" in shape:
        table = table.set_index("Order").rename_axis("Order" if shape == "index" else None)
    if shape == "times":
        table["Earliest"] = pd.to_datetime(table["Earliest"], format="%H:%M").dt.time
        table["Latest"] = pd.to_timedelta(table["Latest"] + ":00")
        table["Service (min)"] = pd.to_timedelta(table["Service (min)"], unit="min")
    instance = crowdship.read(table)
    assert (instance.fingerprint(), instance.labels) == (file.fingerprint(), file.labels)


@pytest.mark.parametrize("name", ["city-60", "mixed-100"])
def test_a_saved_instance_reads_back_the_same(name, tmp_path):
    instance = crowdship.read(name)
    crowdship.save(instance, tmp_path / "day.csv")
    back = crowdship.read(tmp_path / "day.csv")
    assert (back.fingerprint(), back.labels) == (instance.fingerprint(), instance.labels)
    assert back.clock_times == instance.clock_times and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("labels", [("0", "Total", "=1+1", "Total", 'é, "x"'), ("0", "1", "2", "3", "4")])
@pytest.mark.parametrize("coordinates", [True, False])
def test_what_a_table_cannot_hold_is_saved_beside_it(tiny, tmp_path, labels, coordinates):
    legs = np.random.default_rng(1).uniform(1, 30, (5, 5)).round(3) * (1 - np.eye(5))
    rules = {
        "release": [0, 0, 12.125, 0, 0],
        "trucks_only": [0, 1, 0, 0, 0],
        "unserved_cost": [np.inf, 9, *[np.inf] * 3],
    }
    day = replace(tiny, labels=labels, distances=legs, travel_times=2 * legs, rounding="floor", max_trips=2, **rules)
    day = day if coordinates else replace(day, coordinates=None)
    with pytest.warns(UserWarning, match="day-settings.yaml"):
        crowdship.save(day, tmp_path / "day.csv")
    back = crowdship.prepare(tmp_path / "day.csv", settings=tmp_path / "day-settings.yaml")
    for field in ("distance", "drive", "demand", "ready", "due", "release", "may_ride", "unserved_cost", "settings"):
        np.testing.assert_equal(getattr(back, field), getattr(crowdship.prepare(day), field))


@pytest.mark.parametrize("kind", ["result", "plan", "path"])
def test_planning_again_keeps_what_has_left_as_the_command_does(tmp_path, kind):
    morning = crowdship.solve("city-60", customers=12, iterations=300)
    crowdship.save(morning, tmp_path / "plan.json")
    start = {"result": morning, "plan": morning.plan, "path": tmp_path / "plan.json"}[kind]
    first = min(trips[0].departure for trips in morning.timetable.trucks)
    now = datetime.time(*divmod(int(first) + 2, 60))
    later = crowdship.solve("city-60", customers=14, iterations=300, start=start, now=now, unserved_cost=5000)
    assert later.plan.now == int(first) + 2 and any(truck.left for truck in later.plan.trucks)
    flags = "--customers", 14, "--iterations", 300, "--unserved-cost", 5000, "--json"
    done = command("solve", "city-60", "--start", tmp_path / "plan.json", "--now", f"{now:%H:%M}", *flags)
    assert json.loads(done.stdout)["cost"]["total"] == later.cost.total


def test_a_fit_is_saved_as_settings_under_which_a_plan_is_made_and_simulated(tmp_path):
    fit = crowdship.fit("city-60-log", delta=70, pool_spread=0.25)
    crowdship.save(fit, tmp_path / "crowd.yaml")
    result = crowdship.solve("city-60", settings=tmp_path / "crowd.yaml", backup_cost=150, customers=12, iterations=200)
    settings = result.problem.settings
    assert (settings.turnout, settings.delta, settings.pool_spread) == ("random", 70, 0.25)
    assert len(set(result.problem.pools)) > 1
    assert isinstance(crowdship.simulate("city-60", result, days=50), crowdship.Simulation)


def test_a_problem_brings_its_settings_to_a_simulation(tiny):
    result = crowdship.solve(tiny, delta=20, iterations=100)
    days = crowdship.simulate(result.problem, result.plan, backup_cost=150, days=10)
    assert days.parcels and days.planned_cost == pytest.approx(result.cost.total)
