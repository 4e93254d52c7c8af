"""`crowdship solve`, `check` and `plot`, as a user runs them."""

import json
import re
import signal
import statistics
import subprocess
import sys

import pytest
from file_samples import HEADER, ROWS, SAMPLES, run, sample, table, workbook
from helpers import ROOT, crowdship

from crowdship_cli.commands.options import flag
from crowdship_cli.problem.settings import Settings

DAY, PLAN = SAMPLES / "day.csv", SAMPLES / "plan-format-1.json"
QUICK = ("--iterations", 2000)


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_solve_prints_a_plan_that_check_accepts(tmp_path):
    solved = run("solve", DAY, *QUICK, "--delta", 60, "--out", "new/plan.json", "--operator-stats")
    plan = json.loads((tmp_path / "new/plan.json").read_text())
    total = f"Total +{plan['cost']['total']:,.2f}"
    assert solved.code == 0
    for part in ("5 customers, total demand 85.75", "δ 60", "08:00–18:00", r"2 \(Baker, north\)", total, "New best"):
        assert re.search(part, solved.out)
    checked = run("check", DAY, "new/plan.json")
    assert checked.code == 0
    assert re.search(total, checked.out)


def test_every_format_gives_the_same_plan(tmp_path):
    (tmp_path / "day.tsv").write_text(table(delimiter="\t"), encoding="utf-16")
    files = [SAMPLES / "day.txt", SAMPLES / "day.vrp", DAY, "day.tsv", workbook("day.xlsx", orders=[HEADER, *ROWS])]
    plans = [json.loads(run("solve", file, *QUICK, "--json").out) for file in files]
    assert plans[0]["couriers"]
    for key in ("trucks", "couriers", "cost"):
        assert all(plan[key] == plans[0][key] for plan in plans)


def test_compare_states_what_the_crowd_saves():
    both = json.loads(run("solve", DAY, *QUICK, "--compare", "--json").out)
    alone = json.loads(run("solve", DAY, *QUICK, "--no-crowd", "--json").out)
    assert both["trucks_only"]["cost"] == alone["cost"]
    assert both["saving"] == alone["cost"]["total"] - both["cost"]["total"] > 0
    said = run("solve", DAY, *QUICK, "--compare").out
    assert f"The crowd saves {both['saving']:,.2f}" in said and f"± {both['saving_ci']:.1f} %" in said


def test_compare_measures_how_far_other_seeds_move_the_saving():
    def compared(*flags):
        return json.loads(run("solve", DAY, "--iterations", 20, "--json", *flags).out)

    alone = [compared("--compare-seeds", 1, "--seed", seed) for seed in (5, 6, 7)]
    savings = [100 * one["saving"] / one["trucks_only"]["cost"]["total"] for one in alone]
    found = compared("--compare", "--seed", 5)
    assert list(found["saving_pct_by_seed"].values()) == pytest.approx(savings) and len(set(savings)) > 1
    assert found["saving_pct"] == pytest.approx(statistics.mean(savings))
    assert found["saving_ci"] == pytest.approx(4.302653 * statistics.stdev(savings) / 3**0.5)
    assert alone[0]["saving_ci"] is None
    assert "from one seed" in run("solve", DAY, *QUICK, "--compare-seeds", 1).out


@pytest.mark.slow
def test_compare_needs_no_second_seed_where_both_plans_are_proven():
    found = json.loads(run("solve", DAY, "--customers", 4, "--method", "milp", "--compare", "--json").out)
    assert found["saving_pct_proven"] == [found["saving_pct"]] * 2 and len(found["saving_pct_by_seed"]) == 1


@pytest.mark.slow
def test_the_milp_reports_its_proof_and_writes_its_model(tmp_path):
    solved = run("solve", DAY, "--customers", 3, "--method", "milp", "--write-model", "day.lp")
    assert re.search(r"Status optimal.*Lower bound [\d,.]+, gap 0.00%", solved.out)
    assert "binary" in (tmp_path / "day.lp").read_text()


def test_roads_on_which_the_way_round_is_quicker(tmp_path):
    # B closes at 30. The direct road takes 100 minutes, and the way through A takes 20.
    (tmp_path / "day.csv").write_text("id,demand,due\nD,0,300\nA,1,300\nB,1,30\n")
    (tmp_path / "km.csv").write_text("0,10,10\n10,0,50\n10,1,0\n")
    (tmp_path / "min.csv").write_text("0,10,100\n10,0,10\n10,10,0\n")
    roads = ("--distance-file", "km.csv", "--time-file", "min.csv")
    assert run("solve", "day.csv", *roads, "--no-crowd", *QUICK, "--out", "out/p.json", "--plot", "p.svg").code == 0
    plan = json.loads((tmp_path / "out/p.json").read_text())
    assert (plan["trucks"][0]["trips"], plan["cost"]["travel"]) == ([[1, 2]], 4 * 70)
    assert run("check", "day.csv", "out/p.json").code == 0


def test_a_customer_whom_nothing_can_serve_is_named_and_an_old_plan_is_kept(tmp_path):
    (tmp_path / "plan.json").write_text("old")
    solved = run("solve", DAY, "--capacity", 25, "--out", "plan.json")
    assert solved.code == 1
    assert "customer 2 (Baker, north) cannot be served: the demand of 30 is too heavy" in solved.out
    assert (tmp_path / "plan.json").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--delta", "-1"), "--delta: must be greater than 0"),
        (("--column", "demand"), "FIELD=HEADER"),
        (("--compare", "--no-crowd"), "does not go with --no-crowd"),
        (("--out", "."), "it is a folder"),
        (("--out", "day.csv/plan.json"), "is not a folder"),
        (("--out", "day.csv"), "is an input of this command"),
        (("--out", "a.png", "--plot", "a.png"), "already an output"),
        (("--plot", "plan.gif"), "must end in .png"),
        (("--export", "plan.csv"), "or a folder for CSV files"),
        (("--export", "plan.geojson"), "needs longitude and latitude"),
        (("--supply-file", "absent.csv"), "absent.csv: cannot be read"),
    ],
)
def test_bad_input_is_refused_before_anything_is_done(tmp_path, arguments, message):
    (tmp_path / "day.csv").write_bytes(DAY.read_bytes())
    refused = run("solve", "day.csv", *arguments)
    assert (refused.code, refused.out) == (2, "")
    assert message in refused.err
    assert [path.name for path in tmp_path.iterdir()] == ["day.csv"]


def test_labels_are_neither_markup_nor_commands_to_the_terminal(tmp_path):
    (tmp_path / "day.csv").write_text(sample("day.csv").replace("Mill", "[/b]:cat:\x1b[2J"), encoding="utf-8")
    solved = run("solve", "day.csv", *QUICK)
    assert "[/b]:cat:\ufffd[2J" in solved.out


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
@pytest.mark.slow
def test_ctrl_c_prints_and_saves_the_best_plan(tmp_path):
    command = [sys.executable, "-m", "crowdship_cli", "solve", str(DAY), "--time-limit", "8", "--out", "plan.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as process:
        next(line for line in process.stderr if line.startswith("Searching"))
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert process.returncode == 130
    assert "Interrupted. Status feasible" in out
    assert json.loads((tmp_path / "plan.json").read_text())["interrupted"]
    assert run("check", DAY, "plan.json").code == 0


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
@pytest.mark.slow
def test_ctrl_c_does_not_wait_for_the_compiler(tmp_path, monkeypatch):
    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path / "empty"))
    command = [sys.executable, "-m", "crowdship_cli", "solve", str(DAY)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as process:
        next(line for line in process.stderr if line.startswith("Compiling"))
        process.send_signal(signal.SIGINT)
        _, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (130, "Interrupted before the search began.\n")


@pytest.mark.parametrize(("arguments", "heavy"), [(["--help"], "numpy"), (["solve", DAY, *QUICK], "pandas")])
@pytest.mark.slow
def test_no_library_is_loaded_without_need(arguments, heavy):
    ran = crowdship(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = set(re.findall(r"\| +(\w+)$", ran.stderr, re.MULTILINE))
    assert ran.returncode == 0
    assert "typer" in loaded
    assert not loaded & {heavy, "matplotlib", "openpyxl", "pyomo", "pooch"}


def test_the_manual_lists_every_setting():
    manual = (ROOT / "docs" / "reference" / "settings.md").read_text(encoding="utf-8")
    assert [name for name in Settings.model_fields if f"`{flag(name)}" not in manual] == []


def test_a_plan_of_format_1_is_checked_and_flags_beat_its_settings():
    verdict = json.loads(run("check", DAY, PLAN, "--json").out)
    assert verdict["feasible"]
    assert verdict["cost"]["total"] == pytest.approx(1414.84, abs=0.01)
    checked = run("check", DAY, PLAN, "--courier-range", 10)
    assert checked.code == 1
    assert "range: the courier for customer 4 (Clinic) rides from the depot a distance of 15" in checked.out


@pytest.mark.parametrize(
    ("change", "code", "message"),
    [
        ({"cost": 1400}, 1, "states a total cost of 1400.00"),
        ({"cost": float("inf")}, 2, "cost: must be finite"),
        ({"format": 4}, 2, "has format 4"),
        ({"trucks": [{"trips": [[1, "two"]]}]}, 2, "trucks[0].trips[0][1]"),
        ({"settings": {"delta": 0}}, 2, "settings: delta"),
        ({"fingerprint": "another"}, 0, "made for other data"),
    ],
)
def test_check_judges_what_a_plan_states(tmp_path, change, code, message):
    (tmp_path / "plan.json").write_text(json.dumps(json.loads(PLAN.read_text()) | change))
    checked = run("check", DAY, "plan.json")
    assert checked.code == code
    assert message in checked.out + checked.err


@pytest.mark.slow
def test_plot_draws_a_plan_only_if_it_passes_its_check(tmp_path):
    assert run("plot", DAY, PLAN, "--capacity", 20, "--out", "plan.png").code == 1
    assert not (tmp_path / "plan.png").exists()
    assert run("plot", DAY, PLAN, "--out", "plan.png").code == 0
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize(
    ("orders", "flags", "cost"),
    [
        ("x,y\n0,0\n30,40\n", (), 519 + 4 * 100),
        ("x,y\n1,1\n1,1\n1,1\n", ("--supply", 1), 519),
        ("x,y\n0,0\n3,4\n", (), 34.74),
    ],
    ids=["one customer", "one spot and no pool to speak of", "no truck"],
)
@pytest.mark.slow
def test_the_smallest_days_are_solved_drawn_and_exported(tmp_path, orders, flags, cost):
    (tmp_path / "day.csv").write_text(orders)
    solved = run("solve", "day.csv", *QUICK, *flags, "--json", "--plot", "plan.svg", "--export", "plan.xlsx")
    assert json.loads(solved.out)["cost"]["total"] == pytest.approx(cost, abs=0.01)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["day.csv", "plan.svg", "plan.xlsx"]


@pytest.mark.slow
def test_output_that_is_not_unicode_stays_readable():
    checked = crowdship("check", DAY, PLAN, env={"PYTHONIOENCODING": "ascii"})
    assert checked.returncode == 0
    assert "08:00-18:00" in checked.stdout
    assert "delta 80" in checked.stdout


@pytest.mark.parametrize("content", [b"PK\x03\x04\0\x81", b"\x89PNG\r\n\0.", b"<!doctype html>", b"truck,trip\n1,1"])
def test_an_export_is_not_taken_for_a_plan(tmp_path, content):
    (tmp_path / "export").write_bytes(content)
    checked = run("check", DAY, "export")
    assert checked.code == 2 and "export: not a plan; a plan is the JSON file that `solve --out` writes" in checked.err
