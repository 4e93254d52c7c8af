"""Sweeps over a fleet's cells, over fleets and over dates."""

import datetime
import shutil
from pathlib import Path

import pandas as pd
import pytest
from experiment_helpers import frozen, read_rows, succeed
from helpers import command

import crowdship_cli as crowdship
from crowdship_cli.experiments.config.definition import config_text
from crowdship_cli.experiments.config.grid import cells_of
from crowdship_cli.experiments.config.parser import read_config

ORDERS = """Order,x,y,Weight,Volume,Date,Slot
Depot,0,0,,,,8:00-18:00
A1,30,0,5,1,2026-03-02,9:00-9:10
A2,-30,0,5,1,2026-03-02,9:00-9:10
A3,0,20,5,1,2026-03-03,9:00-12:00
"""
QUICK = {"crowd": False, "fixed_cost": 100, "distance_cost": 1, "unserved_cost": 500, "iterations": 50}
FLAGS = (
    "--no-crowd",
    "--settings",
    "quick.yaml",
    "--seeds",
    2,
    "--jobs",
    1,
    "--instance",
    "orders.csv",
    "--out",
    "out",
)


@pytest.fixture(autouse=True)
def _in_a_folder_with_orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS)
    Path("fleet.csv").write_text("name,count\nvan,1\n")
    Path("quick.yaml").write_text("".join(f"{name}: {value}\n" for name, value in QUICK.items()))


@pytest.mark.slow
def test_a_cell_is_swept_over_the_days_and_the_folder_needs_no_other_file():
    varied = ("--param", "date", "--param", "fleet.van.count", "--values", "1,2")
    assert "Totals over the days" in succeed("sweep", *varied, "--fleet", "fleet.csv", *FLAGS).stdout
    costs = {(row["date"], row["fleet.van.count"], float(row["cost"])) for row in read_rows("out/runs.csv")}
    assert costs == {
        ("2026-03-02", "1", 660),
        ("2026-03-02", "2", 320),
        ("2026-03-03", "1", 140),
        ("2026-03-03", "2", 140),
    }
    totals = [[float(row[name]) for name in ("days", "days_cost", "truck_days")] for row in read_rows("out/totals.csv")]
    assert totals == [[2, 800, 2], [2, 460, 3]]
    for name in ("orders.csv", "fleet.csv", "quick.yaml"):
        Path(name).unlink()
    assert "8 of 8 runs are done already" in succeed("run", "out").stderr
    succeed("run", "out/experiment.yaml", "--out", "again", "--jobs", 1)
    shutil.rmtree("out/records")
    assert crowdship.load_results("out").totals.equals(crowdship.load_results("again").totals)


@pytest.mark.slow
def test_fleets_are_swept_as_files():
    Path("larger.csv").write_text("name,count\nvan,2\n")
    done = succeed("sweep", "--param", "fleet", "--values", "fleet.csv,larger.csv", "--date", "2026-03-02", *FLAGS)
    assert [float(row["mean"]) for row in read_rows("out/summary.csv")] == [660, 320]
    assert "larger.csv (" in done.stdout


@pytest.mark.slow
def test_python_sweeps_the_dates_of_a_data_frame():
    varied = {"date": [datetime.date(2026, 3, 2), "2026-03-03"], "fleet.van.count": [1, 2]}
    days, fleet = pd.read_csv("orders.csv"), pd.read_csv("fleet.csv")
    results = crowdship.sweep(varied, instances=days, fleet=fleet, seeds=1, jobs=1, out="out", **QUICK)
    assert results.totals.days_cost.tolist() == [800, 460]


def ids(text):
    experiment = frozen(Path(), f"instances: orders.csv\ndate: 2026-03-02\nseeds: 1\n{text}")
    return [cell.runs[0].id for cell in experiment.cells]


def test_a_run_depends_on_the_fleets_content_and_on_volumes_only_where_they_bind():
    shutil.copy("fleet.csv", "copy.csv")
    before = [ids(text) for text in ("", "fleet: fleet.csv", "truck_volume: 5")]
    assert ids("fleet: copy.csv") == before[1]
    Path("copy.csv").write_text("name,count\nvan,2\n")
    assert ids("fleet: copy.csv") != before[1]
    Path("orders.csv").write_text(ORDERS.replace("5,1,", "5,2,"))
    assert ids("") == before[0] and ids("truck_volume: 5") != before[2]


def test_a_frozen_config_gives_the_same_runs():
    Path("more.yaml").write_text("fixed_cost: 7\ncourier_skills: cold, id\nfleet.big van.count: 3\n")
    experiment = frozen(
        Path(),
        """instances: orders.csv
settings: [quick.yaml, more.yaml]
set: {margin: 5, break_length: 30, fleet: [{name: big van, start: 8:30, skills: cold}]}
sweep:
  date: 2026-03-03..2026-03-09
  break_window: [11:00-14:00, 660-700]
  fleet.big van.end: [16:30, none]
  fleet.big van.skills: [[], [cold, id]]
""",
    )
    Path("frozen.yaml").write_text(config_text(experiment.config))
    again = cells_of(read_config(Path("frozen.yaml")))
    assert [cell.runs[0].id for cell in again] == [cell.runs[0].id for cell in experiment.cells]
    first = again[0].settings
    assert (len(again), again[0].instance.label, first.fixed_cost) == (8, "orders 2026-03-03", 7)
    assert (first.break_window, first.courier_skills, first.fleet[0].start) == ((660, 840), ("cold", "id"), 510)
    assert first.fleet_cells == {"big van.count": 3, "big van.end": 990, "big van.skills": None}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--param fleet.bus.count --values 1 --date 2026-03-02", "the fleet has no type bus, only van"),
        ("--param fleet.van.cont --values 1", "the nearest is count"),
        ("--param fleet.van.count --values 1,2.5", "got '2.5'"),
        ("--param fleet.van.count --values 1 --fleet-cells van.count=2", "cannot be fixed while"),
        ("--param fleet.van.end --values 7:00,9:00 --date 2026-03-02", "fleet.csv: line 2 (van, with fleet.van.end)"),
        ("--param date --date 2026-03-02", "cannot be fixed while date is swept"),
        ("--param date --values 2026-03-04", "no order of"),
        ("--param date --instance city-60", "no dates to sweep"),
    ],
)
def test_a_bad_sweep_is_refused(words, message):
    done = command("sweep", *words.split(), "--fleet", "fleet.csv", *FLAGS)
    assert (done.returncode, message in " ".join(done.stderr.split())) == (2, True), done.stderr
