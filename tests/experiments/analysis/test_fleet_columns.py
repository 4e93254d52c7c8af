"""The columns of runs.csv for a real fleet and rides."""

import shutil
from dataclasses import replace

import pytest
from helpers import ROOT

from crowdship_cli import load_results, run

METHOD = """
from crowdship_cli import Courier, Plan, Truck
def solve(problem, monitor):
    return Plan([Truck([[1, 2]], type="van")], [Courier(3, 1, 2, then=[4])])
solve.supports = ["types", "rides", "breaks", "returns"]
"""
COLUMNS = ["couriers", "courier_parcels_carried", "trucks_by_type", "depots_used", "breaks", "collected"]


@pytest.mark.slow
def test_runs_count_people_parcels_types_breaks_and_returns(tiny, tmp_path):
    (tmp_path / "m.py").write_text(METHOD)
    day = replace(tiny, demand=tiny.demand / 2, due=tiny.due + 200, collect=[0, 0, 6, 0, 0])
    settings = {"fleet": [{"name": "van"}, {"name": "bike"}], "courier_parcels": 2, "courier_range": 90}
    settings |= {"break_length": 10, "break_window": "50-120", "period_length": 30}
    config = {"instances": [day], "methods": [f"{tmp_path}/m.py:solve"], "seeds": 1, "settings": settings}
    run(config, out=tmp_path / "out", jobs=1)
    for _ in ("from the records", "from runs.csv alone"):
        results = load_results(tmp_path / "out")
        assert results.runs[COLUMNS].to_numpy().tolist() == [[1, 2, "van=1; bike=0", 1, 1, 6]]
        assert results.summary.customers_per_truck[0] == 2
        shutil.rmtree(tmp_path / "out" / "records", ignore_errors=True)


def test_an_old_folder_gets_the_values_that_its_rules_imply():
    runs = load_results(ROOT / "tests/experiments/format-1").runs
    assert len(runs) == 2 and runs.courier_parcels_carried.equals(runs.couriers)
    assert runs[COLUMNS[2:]].to_numpy().tolist() == [["", 1, 0, 0]] * 2
