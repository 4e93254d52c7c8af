"""The columns of runs.csv for a real fleet and rides."""

import shutil
from dataclasses import replace

import pytest
from helpers import ROOT
from report_helpers import instances, report_of, table

from crowdship_cli import load_results, run
from crowdship_cli.views.experiment.by_instance import by_instance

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


def test_the_summary_has_the_mean_of_the_parcels_where_rides_are_allowed_or_it_is_asked_for(tmp_path):
    def outcome(run):
        return {
            "cost": 9,
            "couriers": 2,
            "courier_parcels_carried": 2 + run.seed * (run.cell.settings.courier_parcels > 1),
        }

    plain = instances(2) + "seeds: 2\n"
    report = report_of(tmp_path, plain + "sweep: {courier_parcels: [1, 3]}", outcome)
    assert report.summary.courier_parcels_carried.tolist() == [2, 3.5, 2, 3.5]
    columns = {column.heading: column.cells for column in table(report, "Results").columns}
    assert columns["Parcels by courier"] == ["2.0", "3.5", "2.0", "3.5"]
    assert "courier_parcels_carried" not in report_of(tmp_path, plain, outcome).summary
    asked = report_of(tmp_path, plain + "columns: [mean, courier_parcels_carried]", outcome)
    assert asked.summary.courier_parcels_carried.tolist() == [2, 2]


def test_a_swept_file_goes_by_its_own_name_in_every_table_and_warning(tmp_path):
    for name in ("own", "leased"):
        (tmp_path / f"{name}.csv").write_text(f"name,count\n{name},9\n")

    def outcome(run):
        return {"cost": 9} if "own" in run.cell.point["fleet"] else {"status": "no_plan"}

    report = report_of(tmp_path, instances(2) + "sweep: {fleet: [own.csv, leased.csv]}", outcome)
    groups = " ".join(column.group or "" for column in by_instance(report).columns)
    for text in (report.unsolved, groups):
        assert "fleet" in text and "leased.csv (" in text and "inputs/" not in text


@pytest.mark.parametrize("rule", ["courier_parcels: 3", "parcel_pay: 5", "courier_volume: 9", "courier_skills: cold"])
def test_a_rule_for_couriers_alone_leaves_trucks_only_as_the_baseline(rule, tmp_path):
    methods = f"methods: [{{label: crowd, method: ialns, {rule}}}, {{label: trucks, method: ialns, crowd: false}}]"
    report = report_of(tmp_path, instances(1) + methods, lambda run: {"cost": 80 if run.cell.settings.crowd else 100})
    assert report.savings.saving_pct.tolist() == pytest.approx([20])
