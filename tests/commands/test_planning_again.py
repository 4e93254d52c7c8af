"""`--start` and `--now`."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from changing_day import NEW, PLAN, ROWS, SETTINGS, write_day, write_day_and_plan
from helpers import command

import crowdship_cli as crowdship
from crowdship_cli import Courier, Plan, Truck
from crowdship_cli.checker.changes import Move
from crowdship_cli.files.yaml.settings_file import read_settings_file
from crowdship_cli.measurements import replanning
from crowdship_cli.methods import solve as solver
from crowdship_cli.problem.settings import Settings

FLAGS = "--capacity", 100, "--period-length", 30, "--iterations", 300


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_day_and_plan()


def again(now=None, start="plan.json", **settings):
    return crowdship.solve("day.csv", start=start, now=now, **{"iterations": 300, **SETTINGS, **settings})


def run(*flags):
    return command("solve", "day.csv", *FLAGS, *flags)


def test_orders_are_matched_by_label_and_the_changes_are_told():
    write_day({"Depot": ""} | NEW | ROWS, without="E")
    result = again("10:00")
    assert result.problem.start == Plan([Truck([[2], [3]])], [Courier(4, 2, 2), Courier(5, 0, 1)])
    assert [move.customer for move in result.changes.moves if move.before == "not planned"] == [1]
    assert [(each.label, each.before) for each in result.changes.gone] == [("E", "courier from the depot, period 13")]
    done = run("--start", "plan.json", "--now", "10:00")
    assert "gone from the file: E." in done.stderr
    assert " F " in done.stdout.partition("New orders")[2].partition("Cancelled orders")[0].replace("\n", " ")
    assert "Kept, since they left before 10:00: 1 trip, and 3 orders" in done.stdout
    assert "Trucks whose trips differ: 1." in done.stdout


def test_a_truck_that_has_lost_an_order_is_told_that_its_trips_differ():
    crowdship.save(Plan([Truck([[1], [2, 5]])], PLAN.couriers[:2]), "plan.json", "day.csv", **SETTINGS)
    write_day(without="E")
    changes = again("10:00").changes
    assert (changes.moves, changes.trucks) == ((), (1,))


def test_settings_do_not_come_from_the_plan_and_what_no_longer_fits_is_repaired():
    result = again(courier_capacity=25, delta=70)
    assert "--delta was 80 and is 70; --courier-capacity was unset and is 25." in result.problem.notices[-1]
    assert 4 in result.plan.stops
    assert not any("Settings" in notice for notice in again().problem.notices)


def test_the_result_is_never_dearer_than_a_start_that_passes_the_check():
    good = crowdship.solve("mixed-100", customers=25, iterations=20_000)
    assert crowdship.solve("mixed-100", customers=25, start=good, iterations=1).cost.total <= good.cost.total
    assert crowdship.solve("mixed-100", customers=25, iterations=1).cost.total > good.cost.total


def test_what_has_left_is_kept_however_dear_and_the_cost_is_the_whole_days():
    result = again("08:01", delta=8000)
    assert result.plan.trucks[0].trips[0] == (1,) and result.plan.trucks[0].left == (480,)
    assert set(result.plan.couriers) == {Courier(3, 1, 2), Courier(4, 0, 1, left=480)}
    assert result.cost.couriers == pytest.approx(2 * 3474.356, abs=0.01)
    assert again("08:00", delta=8000).plan.couriers == ()  # what leaves at that very minute has not left


def test_nothing_else_leaves_before_now_and_a_period_that_has_begun_takes_no_new_parcel():
    write_day(ROWS | {"G": "-5,-10,1,08:00,17:00,10,"})
    pools = [10] * 4 + [1000] + [10] * 15  # period 5, from 10:00, has by far the lowest wage
    assert {each.customer for each in again("10:00", supply=pools).plan.couriers if each.period == 5} == {5, 6}
    times = again("10:01", supply=pools).timetable
    assert [job.period > 5 and job.handover > 601 for job in times.jobs if job.customer > 4] == [True, True]


def test_trucks_keep_their_numbers_even_if_one_before_them_is_stood_down():
    crowdship.save(replace(PLAN, trucks=[Truck([[2]]), Truck([[1]])]), "plan.json", "day.csv", **SETTINGS)
    result = again("09:00")
    assert [truck.trips for truck in result.plan.trucks] == [(), ((1,), (2,))]
    assert result.changes.moves == (Move(2, "truck 1, trip 1", "truck 2, trip 2"),)
    assert result.changes.trucks == (1, 2)


def test_the_new_plan_passes_by_itself_and_starts_the_next():
    write_day(ROWS | NEW)
    assert run("--start", "plan.json", "--now", "10:00", "--out", "ten.json").returncode == 0
    assert command("check", "day.csv", "ten.json").returncode == 0
    assert again("12:00", "ten.json").plan.trucks[0].left == (480, 660)
    assert "Without --now, what had left by then is planned anew" in again(start="ten.json").problem.notices[-1]
    assert "--now: 9:00 is before 10:00, for which ten.json" in run("--start", "ten.json", "--now", "9:00").stderr


@pytest.mark.parametrize(
    ("day", "now", "words"),
    [
        ({}, "630", "--now 630 is taken as minutes after midnight, so as 10:30"),
        ({}, "18:00", "The depot closes at 18:00, so at 18:00 no truck can leave"),
        ({"date": "2026-03-03"}, "9:00", "The orders are for 2026-03-03, but plan.json was made for 2026-03-02"),
        ({"rows": {label: f"1{row}" for label, row in ROWS.items()}}, None, "5 have another place"),
    ],
)
def test_a_likely_slip_gets_a_note(day, now, words):
    assert not any(words in notice for notice in again("9:00").problem.notices)
    write_day(**day)
    assert any(words in notice for notice in again(now, unserved_cost=900).problem.notices)


def test_a_new_order_that_is_left_out_counts_as_a_change():
    write_day(ROWS | NEW)
    assert again("23:00", unserved_cost=900).changes.moves == (Move(6, "not planned", "left out"),)


@pytest.mark.parametrize(
    ("day", "flags", "words"),
    [
        ({"without": "A"}, [], "order A has gone, but by plan.json truck 1 had delivered it at 08:40; put its row"),
        ({"without": "C"}, [], "order C has gone, but by plan.json a courier had delivered it at 08:46"),
        ({"without": "D"}, [], "order D has gone, but by plan.json a courier had delivered it"),
        ({"rows": ROWS | {"C": "40,0,21,08:00,12:00,10,"}}, [], "order C has changed"),
        ({"rows": ROWS | NEW, "without": "A B C D E"}, [], "has none of the orders in day"),
        ({}, ["--courier-capacity", 25], "cannot be kept as it was: the courier for customer 4 (D) carries 30"),
        ({}, ["--truck-speed", 70], "customer 1 (A) would be reached at another time"),
        ({}, ["--compare"], "does not go with --now"),
        ({}, ["--method", "sa"], "sa takes no --start or --now"),
    ],
)
def test_what_cannot_be_planned_again_is_refused(day, flags, words):
    write_day(**day)
    done = run("--start", "plan.json", "--now", "9:00", "--out", "new.json", *flags)
    assert done.returncode == 2 and not Path("new.json").exists()
    assert words in done.stderr


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--now", "9:00"], "--now: needs --start"),
        (["--start", "plan.json", "--now", "soon"], "must be a time of day, as in 10:30, or minutes"),
        (["--start", "plan.json", "--now", "nan"], "must be a time of day"),
        (["--start", "plan.json", "--now", "11"], "write a time of day with a colon"),
        (["--start", "plan.json", "--now", "0930"], "write a time of day with a colon"),
        (["--start", "day.csv"], "day.csv: not a plan"),
        (["--start", "twice.json"], "twice.json: serves customer 1 more than once"),
        (["--start", "beyond.json"], "beyond.json: names customer 9"),
    ],
)
def test_bad_flags_and_plans_are_refused(flags, words):
    for name, trip in (("twice", [1, 1]), ("beyond", [9])):
        Path(f"{name}.json").write_text(json.dumps({"trucks": [{"trips": [trip]}], "couriers": []}))
    done = run(*flags)
    assert done.returncode == 2
    assert words in done.stderr


def on_its_way(result, now):
    """By label, each trip and courier that leaves the depot before `now`, with its truck's number and its times."""
    labels, times = result.problem.instance.labels, result.timetable
    gone = set()
    for truck, trips in enumerate(times.trucks, 1):
        for stop in (stop for trip in trips if trip.departure < now for stop in trip.stops):
            parcels = frozenset((labels[each.customer], each.period) for each in stop.handovers)
            gone.add((labels[stop.customer], truck, round(stop.arrival, 6), round(stop.departure, 6), parcels))
    from_depot = (job for job in times.jobs if job.pickup == 0 and job.handover < now)
    return gone | {(labels[job.customer], job.period, round(job.handover, 6)) for job in from_depot}


def known_at(day, now):
    return day.only([order for order in range(1, day.customers + 1) if day.release[order] <= now])


def renewals(day, settings, result):
    """A plan for every half hour until the last order is known, each begun from the one before."""
    for now in range(int(day.ready[0]) + 30, int(day.release.max()) + 1, 30):
        yield (result := replanning.planned_again(known_at(day, now), settings, result, now))


def a_day(name, customers, rules, seed):
    settings = Settings(iterations=400).overlay(read_settings_file(rules).settings if rules else {})
    day = crowdship.read(name).only(range(1, customers + 1))
    day = replace(day, release=solver.prepare(day, settings.overlay({"dynamism": 0.5, "seed": seed})).known)
    if customers < 10:  # for the MILP, whose every run starts a process
        day = replace(day, release=day.release.clip(max=day.ready[0] + 60))
    return day, settings, solver.solve(known_at(day, day.ready[0]), settings)


@pytest.mark.parametrize(
    ("name", "customers", "rules", "how"),
    [
        ("mixed-100", 30, None, {}),
        ("city-60", 30, "city-60-rules", {}),
        ("city-60", 20, "city-60-rules", {"turnout": "random", "backup_cost": 150}),
        pytest.param("city-60", 5, "city-60-rules", {"method": "milp"}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_through_a_whole_day_nothing_that_has_left_ever_changes(name, customers, rules, how):
    day, settings, dawn = a_day(name, customers, rules, seed=3)  # on each of these days, something leaves in time
    before, sizes = dawn, set()
    for result in renewals(day, settings.overlay(how), dawn):
        now = result.plan.now
        assert on_its_way(result, now) == on_its_way(before, now)
        crowdship.save(result, "plan.json")
        assert crowdship.check(result.problem.instance, "plan.json").violations == ()
        before = result
        sizes.add(len(on_its_way(result, now)))
    assert dawn.problem.customers < before.problem.customers == customers
    assert len(sizes) > 1


def test_the_benchmarks_insertion_moves_no_order_that_was_planned():
    day, settings, before = a_day("mixed-100", 30, None, seed=1)

    def routes(result, known):
        labels = result.problem.instance.labels
        stops = ([labels[stop] for trip in truck.trips for stop in trip] for truck in result.plan.trucks)
        pickups = {(labels[each.customer], labels[each.pickup]) for each in result.plan.couriers}
        old = [[label for label in truck if label in known] for truck in stops]
        return list(filter(None, old)), {pair for pair in pickups if pair[0] in known}

    for result in renewals(day, settings.overlay(replanning.INSERT_ONLY), before):
        known = before.problem.instance.labels
        assert (result.iterations, routes(result, known)) == (0, routes(before, known))
        before = result
    assert before.problem.customers == 30
