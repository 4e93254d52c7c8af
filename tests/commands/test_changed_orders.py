"""`check`, `plot` and `simulate` with a file that has changed since the plan was made."""

import json
from pathlib import Path

import pytest
from changing_day import NEW, PLAN, ROWS, SETTINGS, write_day, write_day_and_plan
from helpers import command

import crowdship_cli as crowdship
from crowdship_cli import InputError, Plan, Truck

TURNED = dict([*ROWS.items()][:1] + [*ROWS.items()][:0:-1])


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_day_and_plan(unserved_cost=900, backup_cost=150)


def checked(*flags):
    done = command("check", "day.csv", "plan.json", "--json", *flags)
    faults = [(fault["rule"], fault["message"]) for fault in json.loads(done.stdout)["violations"]]
    assert done.returncode == bool(faults)
    return faults, done.stderr


def edit_plan(*dropped, **changes):
    document = json.loads(Path("plan.json").read_text())
    Path("plan.json").write_text(json.dumps({key: document[key] for key in document if key not in dropped} | changes))


def gone(label):
    return "unknown-customer", f"the plan serves order {label}, which has gone from the file"


CHANGES = [
    (ROWS | NEW, "", [("unserved", "customer 6 (F) is new in the file, and not served")]),
    ({"Depot": ""} | NEW | ROWS, "", [("unserved", "customer 1 (F) is new in the file, and not served")]),
    (ROWS, "E", [gone("E")]),
    (ROWS, "B", [gone("B")]),
    (ROWS | NEW, "D", [gone("D"), ("unserved", "customer 5 (F) is new in the file, and not served")]),
    (ROWS, "A", [gone("A"), ("pickup", "the courier for customer 2 (C) picks up at A, which has gone from the file")]),
]


@pytest.mark.parametrize(("rows", "without", "faults"), CHANGES)
def test_each_order_that_has_come_or_gone_is_named_and_nothing_else(rows, without, faults):
    write_day(rows, without)
    found, notes = checked()
    assert found == faults
    assert "solve --start" in notes and "--customers" not in notes
    assert [(fault.rule, fault.message) for fault in crowdship.check("day.csv", "plan.json").violations] == faults
    drawn, played = (
        command("plot", "day.csv", "plan.json", "--export", "sheets"),
        command("simulate", "day.csv", "plan.json"),
    )
    assert drawn.returncode == 1 and not Path("sheets").exists()
    assert played.returncode and faults[0][1] in played.stderr


def test_a_result_is_matched_like_its_file():
    result = crowdship.solve("day.csv", iterations=50, **SETTINGS)
    write_day(ROWS | NEW)
    assert [fault.customer for fault in crowdship.check("day.csv", result).violations] == [6]
    with pytest.raises(InputError, match=r"\(F\) is new in the file"):
        crowdship.simulate("day.csv", result, backup_cost=150)


def test_rows_in_another_order_change_nothing():
    before = crowdship.check("day.csv", "plan.json").cost, crowdship.simulate("day.csv", "plan.json").expected_cost
    write_day(TURNED)
    assert checked()[0] == []
    after = crowdship.check("day.csv", "plan.json").cost, crowdship.simulate("day.csv", "plan.json").expected_cost
    assert after == before
    assert command("plot", "day.csv", "plan.json", "--export", "sheets").returncode == 0
    assert ",5,A," in Path("sheets/stops.csv").read_text("utf-8-sig")
    edit_plan(cost=1)
    assert [rule for rule, _ in checked()[0]] == ["cost"]


def test_an_order_that_has_changed_is_noted_and_judged_as_it_is_now():
    write_day(ROWS | {"A": "30,0,81,08:00,10:00,10,"})
    faults, notes = checked()
    assert [rule for rule, _ in faults] == ["capacity"]
    assert "1 has another place, load or time now: A." in notes


def test_a_plan_with_none_of_the_files_orders_is_refused():
    done = command("check", "city-60", "plan.json")
    assert done.returncode == 2 and "has none of the orders in city-60" in done.stderr


@pytest.mark.parametrize(("flags", "shown"), [([], True), (["--fixed-cost", 0], False)])
def test_a_lower_bound_is_shown_only_for_the_day_that_it_was_proven_for(flags, shown):
    edit_plan(lower_bound=1000, history=[[0.1, 1500], [0.2, 1263.23]], seconds=1)
    assert command("plot", "day.csv", "plan.json", "--out", "plan.svg", *flags).returncode == 0
    assert ("lower bound" in Path("plan.svg").read_text("utf-8")) == shown


def test_an_order_that_was_left_out_may_go():
    crowdship.save(Plan(PLAN.trucks, PLAN.couriers[:2]), "plan.json", "day.csv", unserved_cost=9, **SETTINGS)
    write_day(without="E")
    assert checked()[0] == []


def test_a_new_order_may_be_written_into_the_plan_by_hand():
    write_day(ROWS | NEW)
    edit_plan("cost", trucks=[{"trips": [[1], [2, 6]]}])
    assert checked()[0] == []


def test_rows_without_labels_are_known_by_their_data():
    def write(rows):
        lines = ["type,x,y,demand,due", "depot,0,0,0,500", *(f"customer,{x},0,1,{x + 1}" for x in rows)]
        Path("day.csv").write_text("\n".join(lines))

    write([10, 20, 30])
    crowdship.save(Plan([Truck([[1, 2, 3]])]), "plan.json", "day.csv")
    write([20, 30])
    assert checked()[0] == [gone("1")]


@pytest.mark.parametrize("release", ["present", "first"])
def test_a_plan_for_a_part_of_its_file_is_judged_on_that_part(release):
    crowdship.save(Plan(PLAN.trucks, PLAN.couriers[:1]), "plan.json", "day.csv", customers=3, **SETTINGS)
    if release == "first":
        edit_plan("customers_in_file", "order_digests", "date")
    assert checked()[0] == []
    assert [rule for rule, _ in checked("--customers", 4)[0]] == ["unserved"]
    write_day(ROWS | NEW)
    faults, notes = checked()
    if release == "first":  # nothing says that the file had more orders, so the safe reading is that they are new
        assert len(faults) == 3 and "give --customers 3" in notes
        faults, _ = checked("--customers", 3)
    assert faults == []
