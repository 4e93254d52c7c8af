"""`--leave`, `--lock`, cancellations on the way, `--late`, `--broken` and `--no-show`, on days worked out by hand."""

import json
from pathlib import Path

import pytest
from helpers import command

import crowdship_cli as crowdship
from crowdship_cli import Courier, InputError, Plan, Truck

ROWS = {
    "Depot": "0,0,0,08:00,18:00,0",
    "A": "20,0,10,08:00,09:00,10",
    "B": "40,0,10,08:00,09:10,10",
    "C": "60,0,10,08:00,12:00,10",
    "D": "60,30,10,08:00,12:00,10",
    "E": "40,-10,10,08:00,12:00,0",
}
# The truck reaches A at 08:20, B at 08:50, C at 09:20 and D at 10:00. E's courier meets it at B.
PLAN = Plan([Truck([[1, 2, 3, 4]])], [Courier(5, 2, 2)])
SETTINGS = {"capacity": 100, "period_length": 30, "courier_range": 12}
FLAGS = "--capacity", 100, "--period-length", 30, "--courier-range", 12, "--iterations", 1000
WAGE, HOME_FROM_D = 34.7436, 67.082


def write_day(rows=ROWS, without=""):
    lines = (f"{label},{row}" for label, row in rows.items() if label not in without.split())
    Path("day.csv").write_text("\n".join(["id,x,y,demand,ready,due,service", *lines]) + "\n", encoding="utf-8")


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_day()
    crowdship.save(PLAN, "plan.json", "day.csv", **SETTINGS)


def again(now, start="plan.json", **more):
    result = crowdship.solve("day.csv", start=start, now=now, **{"iterations": 1000, **SETTINGS, **more})
    if result.plan:
        crowdship.save(result, "new.json")
        assert crowdship.check("day.csv", "new.json").violations == ()
    return result


def run(*flags):
    return command("solve", "day.csv", *FLAGS, *flags)


def routes(result):
    labels = result.problem.labels
    return [["".join(labels[stop] for stop in trip) for trip in truck.trips] for truck in result.plan.trucks]


def test_a_trip_that_is_held_can_still_take_a_new_order():
    rows = {"Depot": ROWS["Depot"], "A": "10,0,60,08:00,09:00,0", "B": "0,20,60,14:00,17:00,0"}
    costs = {}
    for leave in ("earliest", "latest"):
        write_day(rows)
        dawn = crowdship.solve("day.csv", crowd=False, leave=leave, iterations=300, **SETTINGS)
        write_day(rows | {"C": "0,30,20,11:00,12:00,0"})
        costs[leave] = again("10:00", dawn, crowd=False, leave=leave).cost.total
    assert [trip.departure for trip in dawn.timetable.trucks[0]] == [530, 1000]
    assert costs == {"earliest": 1518, "latest": 839}


def test_holding_keeps_the_margin_and_the_cost_and_holds_a_parcel_for_its_courier():
    write_day(ROWS | {"E": "0,10,10,08:00,09:10,0"})
    plan = Plan([Truck([[1, 2, 3, 4]])], [Courier(5, 0, 2)])
    early, late = (crowdship.check("day.csv", plan, leave=way, margin=5, **SETTINGS) for way in ("earliest", "latest"))
    assert late.feasible and late.cost == early.cost
    assert (late.timetable.trucks[0][0].departure, late.timetable.jobs[0].handover) == (495, 534)


def test_a_locked_trip_takes_no_new_order_and_stays_locked():
    write_day(ROWS | {"F": "61,0,1,08:00,17:00,0"})
    assert "F" in routes(again("07:55"))[0][0]
    locked = again("07:55", lock=10)
    assert routes(locked)[0][0] == "ABCD" and locked.plan.trucks[0].left == (480,)
    assert routes(again("07:57", "new.json"))[0][0] == "ABCD"


def test_a_cancelled_stop_is_dropped_and_its_parcel_rides_back():
    write_day(without="D")
    result = again("09:05")
    assert routes(result) == [["ABC"]] and result.cost.travel == pytest.approx(4 * 120)
    assert result.timetable.trucks[0][0].load == 50
    assert json.loads(Path("new.json").read_text("utf-8"))["format"] == 3
    assert "Truck 1: Cancelled: D. Bring back: D. Rest of trip 1: C 09:20; back at 10:30." in (
        run("--start", "plan.json", "--now", "9:05").stdout
    )


def test_a_truck_finishes_the_leg_to_a_cancelled_order():
    write_day(without="D")
    result = again("09:45")
    assert routes(result) == [["ABC"]] and result.cost.travel == pytest.approx(4 * (90 + HOME_FROM_D), abs=0.01)
    assert result.timetable.trucks[0][0].back == pytest.approx(600 + HOME_FROM_D, abs=0.01)
    assert again("12:00", "new.json").cost == result.cost


def test_a_cancelled_stop_stays_if_a_courier_needs_it():
    write_day(without="B")
    assert routes(again("08:10")) == [["AECD"]]
    result = again("08:10", delta=8)
    assert routes(result) == [["AB (cancelled)CD"]] and result.cost.couriers == pytest.approx(WAGE / 10, abs=0.01)


def test_a_courier_who_has_a_cancelled_parcel_is_paid_and_one_who_has_not_is_called_off():
    write_day(without="E")
    assert again("08:55").cost.couriers == pytest.approx(WAGE, abs=0.01)
    result = again("08:45")
    assert result.cost.couriers == 0 and [ride.labels for ride in result.changes.called_off] == [("E",)]


def test_a_delay_that_the_windows_can_take_makes_nothing_late():
    result = again("08:10", late={1: 10})
    assert [stop.arrival for stop in result.timetable.trucks[0][0].stops[:2]] == [510, 540]
    assert result.late == () and result.changes.times == () and result.changes.trucks == (1,)


def test_an_order_is_late_only_where_no_plan_keeps_its_window():
    done = run("--start", "plan.json", "--now", "8:10", "--late", "1=35", "--out", "new.json")
    # A and B cannot both be in time, and the courier for E must come later.
    assert json.loads(Path("new.json").read_text("utf-8"))["late"] == [{"customer": 2, "minutes": 15}]
    assert "B: Now at 09:25, 15 min after the window closes; it was 08:50." in done.stdout
    assert "Couriers to call off\n  For E: Pickup at B, 08:30–09:00." in done.stdout.replace("-", "–")
    assert command("check", "day.csv", "new.json").returncode == 0
    assert dict(again("08:15", "new.json", late={1: 10}).late) == {1: 5, 2: 25}


def test_a_late_truck_takes_its_stops_in_another_order_to_keep_a_window():
    write_day(ROWS | {"A": "20,0,10,08:00,17:00,10"})
    crowdship.save(PLAN, "plan.json", "day.csv", **SETTINGS)
    result = again("08:10", late={1: 25})
    assert result.late == () and routes(result)[0][0].startswith("B")


def test_the_check_excuses_no_more_than_the_delay():
    again("08:10", late={1: 35})
    document = json.loads(Path("new.json").read_text("utf-8"))
    document["trucks"][0]["setbacks"]["halts"][0]["delay"] = 14
    Path("new.json").write_text(json.dumps(document))
    assert [fault.rule for fault in crowdship.check("day.csv", "new.json").violations] == ["window"]


def test_a_truck_that_is_late_at_its_depot_leaves_later():
    write_day({label: row.replace("09:00", "12:00").replace("09:10", "12:00") for label, row in ROWS.items()})
    assert again("07:30", late={1: 20}, max_trucks=1).timetable.trucks[0][0].departure == 500


def test_a_broken_truck_keeps_its_costs_and_its_goods_are_sent_again():
    result = again("09:10", broken=[1])
    assert routes(result) in ([["AB"], ["CD"]], [["AB"], ["DC"]])
    assert result.cost.fixed == 2 * 519 and result.cost.travel == pytest.approx(4 * (50 + 90 + HOME_FROM_D), abs=0.01)
    assert again("09:10", broken=1, max_trucks=1).plan is None
    assert "truck 1 broke down at 09:10" in run("--start", "new.json", "--now", "9:30", "--late", "1=5").stderr


def test_a_vehicle_may_be_named_by_its_type():
    fleet = [
        {"name": "Anna", "count": 1},
        {"name": "Ben", "count": 1, "fixed_cost": 600},
        {"name": "hired", "fixed_cost": 900},
    ]
    crowdship.save(
        Plan([Truck(PLAN.trucks[0].trips, type="Anna")], PLAN.couriers), "plan.json", "day.csv", fleet=fleet, **SETTINGS
    )
    assert again("09:10", broken=["anna"], fleet=fleet).cost.fixed == 519 + 600
    assert again("09:10", broken=["Anna", "Ben"], fleet=fleet).cost.fixed == 519 + 900
    with pytest.raises(InputError, match="hired is a type of truck; give the truck's number"):
        again("09:10", broken=["hired"], fleet=fleet)


def test_after_a_no_show_another_courier_is_found_and_only_one_is_paid():
    result = again("08:55", no_show=["E"])
    assert result.plan.couriers == (Courier(5, 2, 3),) and result.cost.couriers == pytest.approx(WAGE, abs=0.01)
    assert (result.changes.called_off, [ride.period for ride in result.changes.wanted]) == ((), [3])


def test_a_no_show_that_is_noticed_late_leaves_the_parcel_on_board():
    result = again("09:25", no_show="E", delta=8000)
    assert routes(result) == [["ABCDE"]] and result.cost.couriers == 0
    parcel_back = again("10:30", no_show="E", unserved_cost=5000, window_extension=0)
    assert parcel_back.timetable.trucks[0][1].departure == pytest.approx(610 + HOME_FROM_D, abs=0.01)


def test_a_cancellation_does_not_reorder_a_loaded_van_for_a_trifle():
    rows = {"Depot": ROWS["Depot"], "X": "50,51,1,08:00,17:00,5"}
    rows |= {f"N{x}": f"{x},0,1,08:00,17:00,5" for x in range(10, 101, 10)}
    rows |= {"P": "0,0.1,1,08:00,17:00,5", "Q": "0,0.3,1,08:00,17:00,5"}
    write_day(rows)
    old = Plan([Truck([[13, 12, *range(2, 12), 1]])])
    crowdship.save(old, "plan.json", "day.csv", **SETTINGS)
    write_day(rows, without="X")
    anew = crowdship.solve("day.csv", crowd=False, iterations=3000, **SETTINGS)
    result = again("07:54", crowd=False, iterations=3000)
    assert anew.cost.total < result.cost.total < anew.cost.total + 3
    assert result.plan.trucks[0].trips == ((12, 11, *range(1, 11)),)


@pytest.mark.slow
def test_every_output_takes_a_plan_with_trouble():
    write_day(ROWS | {"<b>": "30,5,1,08:00,17:00,0"}, without="B")
    exports = [part for name in ("new.html", "new.xlsx", "sheets") for part in ("--export", name)]
    done = run("--start", "plan.json", "--now", "8:40", "--late", "1=30", "--out", "new.json", *exports)
    assert done.returncode == 0, done.stderr
    page = Path("new.html").read_text("utf-8")
    assert "Running 30 min late." in page and "Customers to tell" in page and "Now takes: &lt;b&gt;" in page
    assert command("plot", "day.csv", "new.json").returncode == 0
    assert command("simulate", "day.csv", "new.json", "--backup-cost", 100, "--days", 10).returncode == 0


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--late", "7=5"], "--late: there is no truck '7'; plan.json has only truck 1"),
        (["--late", "1"], "must be TRUCK=MINUTES"),
        (["--late", "1=-5"], "the minutes must be a number, 0 or more"),
        (["--late", "1=nan"], "the minutes must be a number"),
        (["--late", "1=5", "--broken", "1"], "truck 1 has broken down, so it cannot be late too"),
        (["--broken", "0"], "--broken: there is no truck '0'"),
        (["--no-show", "Z"], "has no order with the label 'Z'"),
        (["--no-show", "C"], "no courier has the parcel for order C; it goes by truck"),
        (["--lock", "soon"], "--lock: the minutes must be a number"),
        (["--method", "milp", "--late", "1=5"], "milp takes no --late; ialns does"),
        (["--method", "milp", "--broken", "1"], "milp takes no --broken"),
        (["--method", "milp", "--no-show", "E"], "milp takes no --no-show"),
        (["--method", "milp", "--leave", "latest"], "milp takes no --leave latest"),
        (["--method", "milp", "--now", "7:55", "--lock", "10"], "milp takes no --lock"),
    ],
)
def test_bad_trouble_is_refused(flags, words):
    done = run("--start", "plan.json", *([] if "--now" in flags else ["--now", "8:10"]), *flags, "--out", "new.json")
    assert done.returncode == 2 and words in done.stderr and not Path("new.json").exists()


def test_the_milp_refuses_a_cancellation_on_the_way():
    write_day(without="D")
    assert "takes no order that is cancelled" in run("--start", "plan.json", "--now", "9:05", "--method", "milp").stderr


@pytest.mark.parametrize("flag", [["--late", "1=5"], ["--broken", "1"], ["--no-show", "E"], ["--lock", "5"]])
def test_trouble_needs_now(flag):
    assert f"{flag[0]}: needs --now" in run("--start", "plan.json", *flag).stderr


@pytest.mark.parametrize("change", [{"trip": 2}, {"stops": 9}, {"place": 99}, {"until": "soon"}, {"delay": -1}])
def test_an_unsound_record_of_trouble_is_named(change):
    again("08:10", late={1: 10})
    document = json.loads(Path("new.json").read_text("utf-8"))
    document["trucks"][0]["setbacks"]["halts"][0] |= change
    Path("new.json").write_text(json.dumps(document))
    checked, started = command("check", "day.csv", "new.json"), run("--start", "new.json", "--now", "9:00")
    assert "halt" in checked.stdout + checked.stderr and checked.returncode in (1, 2)
    assert "halt" in started.stderr and started.returncode == 2
