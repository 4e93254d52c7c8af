"""Reading, solving, checking and saving from Python."""

import re

import numpy as np
import pytest
from helpers import ROOT

import crowdship_cli as crowdship


def test_the_manuals_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)), {})
    printed = capsys.readouterr().out
    assert printed.startswith("feasible")
    assert "but the capacity is 20" in printed
    assert printed.endswith("793.74\n")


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
    first, second = (crowdship.solve(tiny, method=method, iterations=2000, monitor=monitor) for _ in range(2))
    assert (first.interrupted, second.interrupted, second.iterations) == (True, False, 2000)
