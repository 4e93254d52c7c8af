"""Where couriers may meet a truck: the column `handover`, and `--no-handovers`."""

import json
from dataclasses import replace

import numpy as np
import pytest

import crowdship_cli as crowdship
from crowdship_cli import Courier, InputError, Plan, Truck

AT_THE_FIRST_STOP = Plan([Truck([[1, 3]])], [Courier(2, 1, 2)])


def day_with(tmp_path, cells, header="handover"):
    rows = ["depot,0,0,0,0,300,", *(f"{name},50,{y},1,0,300,{cell}" for name, y, cell in zip("abc", (0, 9, 1), cells))]  # noqa: B905
    (tmp_path / "day.csv").write_text("\n".join([f"id,x,y,demand,ready,due,{header}", *rows]), encoding="utf-8")
    return crowdship.read(tmp_path / "day.csv")


@pytest.mark.parametrize(
    ("cell", "handovers", "allowed"),
    [("no", True, False), ("", True, True), ("", False, False), ("Yes", False, True), ("0", True, False)],
)
def test_the_cell_decides_and_the_setting_fills_an_empty_one(tmp_path, cell, handovers, allowed):
    day = day_with(tmp_path, [cell, "no", ""])
    verdict = crowdship.check(day, AT_THE_FIRST_STOP, handovers=handovers)
    assert [fault.rule for fault in verdict.violations] == ([] if allowed else ["pickup"])
    assert crowdship.prepare(day, handovers=handovers).may_hand_over.tolist() == [True, allowed, False, handovers]


def test_a_cell_that_is_neither_yes_nor_no_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 4.*'maybe' is neither yes nor no"):
        day_with(tmp_path, ["no", "maybe", "perhaps"])


@pytest.mark.parametrize(("header", "cells"), [("handover", ["porch", "", "desk"]), ("handover (min)", "010")])
def test_a_column_that_means_something_else_is_named_as_unused(tmp_path, header, cells):
    day = day_with(tmp_path, cells, header)
    assert day.handover is None
    assert any("not used" in notice and header in notice for notice in day.notices)


def test_the_column_survives_saving_and_gives_a_plan_format_3(tmp_path):
    day = day_with(tmp_path, ["yes", "no", ""])
    crowdship.save(day, tmp_path / "again.csv")
    assert crowdship.read(tmp_path / "again.csv").handover[1:].tolist() == [1, 0, np.inf]
    assert day.fingerprint() != replace(day, handover=None).fingerprint()
    crowdship.save(AT_THE_FIRST_STOP, tmp_path / "plan.json", day)
    assert json.loads((tmp_path / "plan.json").read_text())["format"] == 3


@pytest.mark.parametrize("method", ["ialns", "ialns-paper", "sa"])
def test_a_search_meets_couriers_only_at_marked_stops(method):
    day = crowdship.read("mixed-100")
    day = replace(day, handover=np.where(np.arange(101) % 4, np.inf, 1))
    plan = crowdship.solve(day, method=method, handovers=False, delta=20, iterations=3000).plan
    assert {courier.pickup % 4 for courier in plan.couriers if courier.pickup} == {0}


def test_a_start_that_hands_over_elsewhere_is_mended():
    free = crowdship.solve("mixed-100", customers=30, delta=20, iterations=2000)
    assert any(courier.pickup for courier in free.plan.couriers)
    barred = crowdship.solve("mixed-100", customers=30, delta=20, iterations=200, start=free, handovers=False)
    assert not any(courier.pickup for courier in barred.plan.couriers)
