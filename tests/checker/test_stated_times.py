"""`check` judges routes at its own times, and says so where a plan file states others."""

import json

import pytest
from helpers import command
from plan_samples import ORDERS, checked, parse, real_fleet

from crowdship_cli import check, save


def later(value, minutes):
    if isinstance(value, dict):
        return value | {"start": value["start"] + minutes}
    return [later(item, minutes) for item in value] if isinstance(value, list) else value + minutes


def edited(result, path, part, key, change):
    save(result, path)
    document = json.loads(path.read_text())
    document[part][0][key] = change(document[part][0][key])
    path.write_text(json.dumps(document))
    return path


KEYS = [("trucks", key) for key in ("leaves", "arrivals", "departures", "returns", "break")]
KEYS += [("couriers", key) for key in ("handover", "arrival", "arrivals")]


@pytest.mark.parametrize(("part", "key"), KEYS)
def test_each_kind_of_time_is_compared(part, key, tmp_path):
    result = real_fleet()
    for minutes, told in ((40, 40), (-3, -3), (0.4, None)):
        path = edited(result, tmp_path / "plan.json", part, key, lambda value, by=minutes: later(value, by))
        verdict = check(result.problem, path)
        assert verdict.feasible
        assert (verdict.unused_times and round(verdict.unused_times.largest_difference)) == told


@pytest.mark.parametrize("value", [[["08:06", "08:39"]], [[486]], "soon"])
def test_times_that_cannot_be_read_are_not_passed_over(value, tmp_path):
    path = edited(real_fleet(), tmp_path / "plan.json", "trucks", "arrivals", lambda _: value)
    assert check(real_fleet().problem, path).unused_times.unreadable == 2


def test_the_command_does_not_vouch_for_times_that_it_did_not_use(tmp_path):
    (orders := tmp_path / "orders.csv").write_text(ORDERS)
    path = edited(checked(parse(ORDERS)), tmp_path / "plan.json", "trucks", "arrivals", lambda value: later(value, 40))
    done = command("check", orders, path)
    text = " ".join(done.stdout.split())
    assert done.returncode == 0 and "keeps every rule" not in text and "were not used" in text
    assert "by up to 40 min: it says that truck 1 reaches customer 1 (=1+1) at 09:10, and the checker at 08:30" in text
    assert json.loads(command("check", orders, path, "--json").stdout)["unused_times"]["differing"] == 1
    save(checked(parse(ORDERS)), path)
    assert "keeps every rule" in command("check", orders, path).stdout
    assert "unused_times" not in json.loads(command("check", orders, path, "--json").stdout)
