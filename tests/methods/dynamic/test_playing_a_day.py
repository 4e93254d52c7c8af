"""`rolling`, `lookahead` and a user's policy play a day without seeing ahead, under every rule."""

import csv
import json
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import ROOT, command, make_instance
from manual import example_files
from random_fleets import firm_case
from random_problems import random_case

import crowdship_cli as crowdship
from crowdship_cli.experiments.runner.durations import allowed_seconds
from crowdship_cli.methods import solve as solver
from crowdship_cli.methods.dynamic.play import play
from crowdship_cli.methods.dynamic.rolling import decide
from crowdship_cli.problem.outcome import Monitor
from crowdship_cli.problem.settings import Settings

HEADER = "id,x,y,demand,ready,due,service,known"
QUICK = {"iterations": 600, "capacity": 40, "fixed_cost": 100}


def orders(seed, count=24):
    """Rows of a day of 480 minutes. Two in three orders come in late, with time to spare."""
    rng, rows = np.random.default_rng(seed), []
    for number in range(1, count + 1):
        known, (x, y) = int(rng.integers(1, 240)) * bool(number % 3), rng.integers(-20, 21, 2)
        due = known + int(rng.integers(90, 200))
        rows.append([f"o{number}", x, y, int(rng.integers(1, 15)), max(due - 100, 0), due, 10, known or ""])
    return rows


def write_day(path, rows, closes=480):
    path.write_text("\n".join([HEADER, f"depot,0,0,0,0,{closes},0,", *(",".join(map(str, row)) for row in rows)]))
    return path


@pytest.fixture
def history(tmp_path):
    rows = (f"2026-03-0{day},{','.join(map(str, row))}" for day in range(1, 6) for row in orders(100 + day))
    (tmp_path / "history.csv").write_text("\n".join([f"date,{HEADER}", *rows]))
    return str(tmp_path / "history.csv")


def departures(result, until):
    """All that leaves the depot up to a moment, by the orders' labels."""
    labels, times = result.problem.labels, result.timetable

    def ride(courier):
        return courier.period, [labels[door] for door in courier.doors]

    trips = [
        (trip.departure, truck, [(labels[s.customer], list(map(ride, s.handovers))) for s in trip.stops])
        for truck, day in enumerate(times.trucks)
        for trip in day
    ]
    rides = [(job.handover, job.period, labels[job.customer]) for job in times.jobs if job.pickup == 0]
    return [sorted(each for each in found if each[0] <= until) for found in (trips, rides)]


@pytest.mark.parametrize("closes", [480, pytest.param("", marks=pytest.mark.slow)], ids=["closing", "open"])
@pytest.mark.parametrize("method", ["rolling", "lookahead"])
def test_later_orders_do_not_change_what_leaves_before_them(method, closes, history, tmp_path):
    rows, moment = orders(1), 140
    early = [row for row in rows if (row[-1] or 0) <= moment]
    changed = [
        row if row in early else [row[0], 30, -row[2], 20, 0, 2000 if not closes else 470, 7, 200] for row in rows
    ]
    more = [["new", 1, 1, 1, 0, 400, 3, moment + 1], *rows]
    results = [
        crowdship.solve(write_day(tmp_path / "day.csv", day, closes), method=method, history=history, **QUICK)
        for day in (rows, early, changed, more)
    ]
    trips, rides = departures(results[0], moment)
    assert trips or rides
    assert all(departures(result, moment) == [trips, rides] for result in results[1:])
    assert len({result.cost.total for result in results}) == len(results)


def test_a_decision_is_given_nothing_of_a_later_order(tmp_path):
    day = crowdship.prepare(write_day(tmp_path / "day.csv", orders(2)), method="rolling", **QUICK)
    times = []

    def spy(problem, monitor):
        known = [label for label, time in zip(day.labels, day.known, strict=True) if time <= problem.now]
        assert list(problem.instance.labels) == list(problem.labels) == known
        assert problem.settings.customers == len(problem.instance.details) - 1 == len(problem.distance) - 1
        assert set(problem.start.served) <= set(range(1, len(known)))
        times.append(problem.now)
        return decide(problem, monitor)

    solver.warm_up(day.settings)
    assert len(play(day, Monitor(), spy).decisions) == len(times) > 5
    assert times[0] == 0 and all(time % 30 == 0 for time in times)


@pytest.mark.parametrize("method", ["rolling", "lookahead"])
def test_no_parcel_leaves_before_the_decision_that_knows_it(method, history, tmp_path):
    day, out = write_day(tmp_path / "day.csv", orders(3)), tmp_path / "plan.json"
    result = crowdship.solve(day, method=method, history=history, replan_every=45, **QUICK)
    heard = 45 * np.ceil(result.problem.known / 45)
    trips = [trip for trips in result.timetable.trucks for trip in trips]
    assert all(trip.departure >= heard[stop.customer] for trip in trips for stop in trip.stops)
    assert all(job.handover >= heard[job.customer] for job in result.timetable.jobs)
    crowdship.save(result, out)
    verdict = crowdship.check(day, out)
    assert verdict.timetable == result.timetable and verdict.unused_times is None


def test_lookahead_holds_an_order_for_its_neighbour_and_sends_one_that_has_none(tmp_path):
    """The urgent order's truck has room for one more. A past day brought a later order only in the east."""
    rows = [["urgent", 0, 20, 5, 0, 25, 0, ""], ["east", 20, 20, 5, 0, 400, 0, ""], ["west", -21, 20, 5, 0, 400, 0, ""]]
    late = ["late", 21, 20, 5, 0, 400, 0, 60]
    past = tmp_path / "past.csv"
    past.write_text(f"date,{HEADER}\n2026-03-01,{','.join(map(str, late))}")
    day, rules = write_day(tmp_path / "day.csv", [*rows, late]), {"capacity": 10, "crowd": False, "fixed_cost": 0}
    ahead, blind, hindsight = (
        crowdship.solve(day, method=method, history=str(past), iterations=3000, **rules)
        for method in ("lookahead", "rolling", "ialns")
    )
    assert ahead.cost.total == pytest.approx(hindsight.cost.total)
    assert ahead.cost.total < 0.9 * blind.cost.total


@pytest.mark.parametrize("method", ["rolling", "lookahead"])
@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 30), marks=pytest.mark.slow)], ids=["few", "many"])
@pytest.mark.slow
def test_every_rule_is_kept(method, seeds):
    """`solve` raises an error for a plan that fails its check, at any decision or for the whole day."""
    played = 0
    for seed in seeds:
        case = firm_case(seed, 8, rides=True) if seed % 2 else random_case(seed, 8, rules=True, real_crowd=True)
        changes = {"method": method, "dynamism": 0.6, "iterations": 300, "unserved_cost": 5000, "seed": seed}
        result = solver.solve(case[0], case[1].overlay(changes))
        played += bool(result.plan and len(result.decisions) > 1)
    assert played >= len(seeds) // 2


@pytest.mark.parametrize("price", [None, 50])
@pytest.mark.parametrize(("known", "reason"), [(70, "known only at 70"), (35, "cannot leave before 60")])
def test_an_order_that_is_known_too_late_has_its_reason(known, reason, price):
    day = make_instance((0, 0, 0, 0, 200, 0), (5, 0, 1, 0, 100, 0), (9, 0, 1, 0, 50, 0), known=[0, 0, known])
    result = crowdship.solve(day, method="rolling", iterations=200, unserved_cost=price, fixed_cost=0)
    if price:
        (order,) = result.left_out
        assert order.customer == 2 and (reason in order.reason or "cannot leave before 90" in order.reason)
    else:
        assert result.plan is None and "customer 2" in result.message and reason in result.message


def test_lookahead_asks_for_a_history(tmp_path):
    done = command("solve", write_day(tmp_path / "day.csv", orders(1)), "--method", "lookahead")
    assert done.returncode == 2 and "needs --history" in done.stderr


@pytest.mark.parametrize("method", ["rolling", "lookahead"])
def test_a_real_day_takes_one_decision_at_a_time(method, history, tmp_path):
    rows, plan, before = orders(4), None, None
    for now in range(0, 300, 60):
        day = write_day(tmp_path / "day.csv", [row for row in rows if (row[-1] or 0) <= now])
        plan = plan or crowdship.solve(day, **QUICK)
        result = crowdship.solve(day, method=method, history=history, start=plan, now=now, replan_every=60, **QUICK)
        assert len(result.decisions) == 1 and result.plan.now == now
        assert before is None or departures(result, now - 1) == departures(before, now - 1)
        crowdship.save(result, plan := tmp_path / "plan.json")
        assert crowdship.check(day, plan).timetable == result.timetable
        before = result


def test_a_day_is_played_on_from_now(history, tmp_path):
    rows = orders(5)
    dawn = crowdship.solve(write_day(tmp_path / "dawn.csv", [row for row in rows if not row[-1]]), **QUICK)
    day = write_day(tmp_path / "day.csv", rows)
    result = crowdship.solve(day, method="lookahead", history=history, start=dawn, now=10, **QUICK)
    assert len(result.decisions) > 3 and len(result.plan.served) == len(rows)
    assert departures(result, 9) == departures(dawn, 9)


def test_a_played_day_can_be_planned_again_from_any_moment(tmp_path):
    day = write_day(tmp_path / "day.csv", orders(5))
    played = crowdship.solve(day, method="rolling", **QUICK)
    again = crowdship.solve(day, start=played, now=150, **QUICK)
    left = [time for truck in again.plan.trucks for time in truck.left]
    assert 0 < len(left) < played.plan.trips and max(left) < 150
    assert departures(again, 149) == departures(played, 149)


@pytest.mark.parametrize("trouble", [{"late": {1: 20}}, {"broken": [1]}], ids=["late", "broken"])
def test_a_real_decision_takes_trouble_into_account(trouble, history, tmp_path):
    day = write_day(tmp_path / "day.csv", [row for row in orders(7, 36) if (row[-1] or 0) <= 90])
    rules = {**QUICK, "crowd": False, "unserved_cost": 900}
    dawn = crowdship.solve(day, **rules)
    result = crowdship.solve(day, method="lookahead", history=history, start=dawn, now=90, **trouble, **rules)
    crowdship.save(result, tmp_path / "plan.json")
    assert result.plan.has_trouble and crowdship.check(day, tmp_path / "plan.json").feasible


def test_ctrl_c_still_gives_a_plan_for_the_whole_day():
    monitor = Monitor()
    monitor.stop.set()
    settings = Settings(method="lookahead", dynamism=0.5, time_limit=600, customers=20)
    result = solver.solve(crowdship.read("city-60"), settings, monitor)
    assert result.interrupted and len(result.plan.served) == 20


@pytest.mark.slow
def test_the_manuals_policy_and_ours_run_in_an_experiment(history, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "eager.py").write_text(example_files(ROOT / "docs" / "dynamic.md")["eager.py"])
    write_day(tmp_path / "day.csv", orders(6))
    methods = ["ialns", "rolling", "lookahead", "eager.py:decide"]
    config = {"instances": ["day.csv"], "methods": methods, "seeds": 1, "set": {**QUICK, "history": "history.csv"}}
    (tmp_path / "study.yaml").write_text(json.dumps(config))
    done = command("run", "study.yaml", "--out", "out", "--jobs", 1)
    assert done.returncode == 0, done.stderr
    runs = {row["method"]: row for row in csv.DictReader((tmp_path / "out" / "runs.csv").open(encoding="utf-8-sig"))}
    assert runs.pop("ialns")["decisions"] == "" and len(runs) == 3
    for run in runs.values():
        assert int(run["decisions"]) > 5 and 0 < float(run["longest_decision"]) < float(run["seconds"])
    assert runs["lookahead"]["history_file"].endswith("history.csv") and runs["lookahead"]["history"] == ""
    assert list((tmp_path / "out" / "inputs").rglob("history.csv"))


def test_a_policy_may_send_a_trip_off_but_not_call_one_back(tmp_path):
    day = write_day(tmp_path / "day.csv", [["a", 5, 0, 1, 0, 400, 0, ""], ["b", 6, 0, 1, 0, 400, 0, 50]])

    def at_once(problem, monitor):
        return crowdship.Plan([crowdship.Truck([[order]], left=(0,)) for order in range(1, problem.customers + 1)])

    def forgetful(problem, monitor):
        return crowdship.Plan([crowdship.Truck([range(1, problem.customers + 1)], left=(0,))])

    at_once.dynamic = forgetful.dynamic = True
    assert [truck.left for truck in crowdship.solve(day, method=at_once).plan.trucks] == [(0,), (60,)]
    with pytest.raises(RuntimeError, match=r"at the decision at 60, .* has other trips now"):
        crowdship.solve(day, method=forgetful)


@pytest.mark.slow
def test_the_winners_plans_have_their_published_costs(shared):
    for row in csv.DictReader((shared / "waves" / "published.csv").open()):
        day = shared / "waves" / row["day"]
        roads = {"distance_file": day / "roads.csv", "time_file": day / "roads.csv", "time_file_unit": "seconds"}
        rules = {"capacity": row["capacity"], "crowd": False, "fixed_cost": 0, "distance_cost": 1, "max_trips": 1}
        verdict = crowdship.check(day / "orders.csv", day / "first.json", **roads, **rules)
        assert verdict.feasible and verdict.cost.total == pytest.approx(int(row["first"]))


def test_a_cluster_reserves_the_time_limit_for_every_decision():
    def reserved(method):
        settings = Settings(method=method, time_limit=30, replan_every=60)
        return allowed_seconds(SimpleNamespace(cell=SimpleNamespace(settings=settings, values={"customers": 100})))

    assert reserved("ialns") < 60 and 24 * 30 < reserved("lookahead") < 2 * 24 * 30
