"""Other people's methods: found, run, checked, kept with their results, and never run by reading a folder."""

import json
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from experiment_helpers import read_rows, stored, succeed, write_config
from helpers import ROOT, command
from manual import example_files

import crowdship_cli as crowdship
from crowdship_cli.commands.actions import experiments as actions

GREEDY = example_files(ROOT / "docs/extending.md")["greedy.py"]
SMALL = "instances: mixed-100\nseeds: 1\ncustomers: 6\n"
FAULTY = """
import os
from crowdship_cli import Outcome, Plan, Truck

def alone(problem, monitor):
    print("chatter")
    return Plan([Truck([[customer]]) for customer in range(1, problem.customers + 1)], [])

def crashes(problem, monitor):
    return 1 / 0

def exits(problem, monitor):
    raise SystemExit(0)

def dies(problem, monitor):
    os._exit(7)

def forgets(problem, monitor):
    return Plan([Truck([[1]])], [])

def cheats(problem, monitor):
    problem.unserved_cost[:] = 0
    return Plan([], [])

def boasts(problem, monitor):
    return Outcome(plan=alone(problem, monitor), lower_bound=1e9)

def lists(problem, monitor):
    return [[1, 2]]
"""
ERRORS = {
    "crashes": "raised ZeroDivisionError in faulty.py, line 10",
    "exits": "raised SystemExit",
    "dies": "exit code 7",
    "forgets": "customer 2 is not served",
    "cheats": "customer 1 is not served",
    "boasts": "gave a lower bound of",
    "lists": "a Plan or an Outcome is wanted, not list",
}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(actions, "write_documents", lambda *_: None)
    (tmp_path / "greedy.py").write_text(GREEDY, encoding="utf-8")
    (tmp_path / "faulty.py").write_text(FAULTY, encoding="utf-8")
    yield
    sys.modules.pop("greedy", None)


def test_the_manuals_method_is_compared_with_ours_and_its_options_are_swept(tmp_path):
    methods = "methods: [{method: greedy.py:solve, options: {noise: 5}}, {method: ialns, iterations: 500}]\n"
    succeed("run", write_config(tmp_path, SMALL + methods + "sweep: {options: {tries: [1, 30]}}"), "--out", "out")
    costs = {(row["label"], row["options.tries"]): float(row["cost"]) for row in read_rows("out/runs.csv")}
    assert costs["ialns", "1"] == costs["ialns", "30"] <= costs["greedy.py:solve", "30"] < costs["greedy.py:solve", "1"]
    assert len(stored(tmp_path / "out")) == 3  # ialns reads no options, so one run serves both values


def test_each_fault_is_the_error_of_its_own_run(tmp_path):
    methods = ", ".join(f"faulty.py:{name}" for name in ("alone", *ERRORS))
    assert command("run", write_config(tmp_path, f"{SMALL}methods: {methods}"), "--out", "out").returncode == 1
    rows = {row["method"].partition(":")[2]: row for row in read_rows("out/runs.csv")}
    assert (rows["alone"]["status"], rows["alone"]["trucks"]) == ("feasible", "6")
    for name, cause in ERRORS.items():
        assert rows[name]["status"] == "error" and cause in rows[name]["message"]


def test_solve_keeps_its_json_whole_and_shows_only_the_methods_own_traceback():
    done = succeed("solve", "mixed-100", "--customers", 3, "--method", "faulty.py:alone", "--json")
    assert json.loads(done.stdout)["format"] == 2 and "chatter" in done.stderr
    done = command("solve", "mixed-100", "--customers", 3, "--method", "faulty.py:crashes")
    assert done.returncode == 1 and "return 1 / 0" in done.stderr and "crowdship_cli" not in done.stderr


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["greedy.py"], "as in greedy.py:solve"),
        (["greedy.py:slove"], "has no function slove; it defines solve, one_truck"),
        (["absent.py:solve"], "absent.py"),
        (["absent.module:solve"], "no package or module called absent"),
        (["ialsn"], "the nearest is ialns"),
        (["greedy.py:solve", "--option", "trys=3"], "unexpected keyword argument 'trys'"),
        (["greedy.py:solve", "--option", "tries"], "must be KEY=VALUE"),
        (["greedy.py:solve", "--out", "greedy.py"], "would be overwritten"),
    ],
)
def test_a_method_that_is_misnamed_is_bad_input(flags, complaint):
    done = command("solve", "mixed-100", "--customers", 3, "--method", *flags)
    assert done.returncode == 2 and complaint in done.stderr


def test_an_edit_runs_anew_and_the_folder_needs_nothing_outside_it(tmp_path):
    config = write_config(tmp_path, SMALL + "methods: greedy.py:solve")
    succeed("run", config, "--out", "out")
    assert "1 of 1 runs are done" in succeed("run", config, "--out", "out").stderr
    (tmp_path / "greedy.py").write_text(GREEDY.replace("tries=20", "tries=2"), encoding="utf-8")
    assert "0 of 1 runs are done" in succeed("run", config, "--out", "out").stderr
    (tmp_path / "greedy.py").unlink()
    shutil.move("out", "moved")
    assert "1 of 2 runs are done" in succeed("run", "moved", "--seeds", 2).stderr


def test_a_module_and_an_entry_point_are_methods_and_redo_repeats_one(tmp_path, monkeypatch):
    (tmp_path / "mine-1.dist-info").mkdir()
    (tmp_path / "mine-1.dist-info/METADATA").write_text("Name: mine\nVersion: 1\n")
    (tmp_path / "mine-1.dist-info/entry_points.txt").write_text("[crowdship.methods]\nnearest = greedy:solve\n")
    monkeypatch.syspath_prepend(tmp_path)
    config = write_config(tmp_path, SMALL + "methods: nearest, greedy:solve")
    succeed("run", config, "--out", "out")
    before, rows = stored(tmp_path / "out"), read_rows("out/runs.csv")
    assert rows[0]["cost"] == rows[1]["cost"] != ""
    succeed("run", config, "--out", "out", "--redo", "nearest")
    assert [name for name, _ in stored(tmp_path / "out").items() - before.items()] == [f"{rows[0]['run_id']}.json"]
    assert "the labels are nearest, greedy:solve" in command("run", config, "--redo", "ialns").stderr


@pytest.mark.parametrize("method", ["marked.py:solve", "marked:solve"])
@pytest.mark.slow
def test_reading_a_folder_imports_no_method(tmp_path, method):
    (tmp_path / "marked.py").write_text(f"open({str(tmp_path / 'mark')!r}, 'w').close()\n{GREEDY}", encoding="utf-8")
    succeed("run", write_config(tmp_path, f"{SMALL}methods: {method}"), "--out", "out")
    (tmp_path / "mark").unlink()
    for plan in (*tmp_path.glob("out/records/*.json"), *tmp_path.glob("out/best/*.json")):
        succeed("check", "mixed-100", plan)
        succeed("plot", "mixed-100", plan, "--export", "sheets")
        assert crowdship.check("mixed-100", plan).feasible
    for arguments in (["report"], ["status"], ["run", "--dry-run"]):
        succeed(*arguments, "out")
    assert list(crowdship.load_results("out").runs.method) == [method]
    assert not (tmp_path / "mark").exists()


def test_a_function_is_a_method_in_python_and_is_told_when_its_time_is_up(tiny):
    def patient(problem, monitor):
        assert monitor.stop.wait(60) and problem.settings.options == {"alpha": [1, 2]}
        return crowdship.Plan([crowdship.Truck([[customer]]) for customer in (1, 2, 3, 4)], [])

    result = crowdship.solve(tiny, method=patient, time_limit=0.05, options={"alpha": (1, 2)})
    assert (result.cost.total, result.interrupted) == (4 * 519 + 4 * 2 * (30 + 50 + 40 + 15), False)
    with pytest.raises(crowdship.MethodError, match="KeyError"):
        crowdship.solve(tiny, method=lambda problem, monitor: {}["key"])


SPLIT = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from crowdship_cli import Plan, Truck

def solve(problem, monitor):
    from util import trucks
    return Plan([Truck(trips) for trips in trucks()])

def double(number):
    return 2 * number

def in_parallel(problem, monitor):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return Plan([Truck([[1]]), Truck([[pool.submit(double, 1).result()]])])
"""


def write_split(folder, trucks):
    folder.mkdir(exist_ok=True)
    (folder / "split.py").write_text(SPLIT)
    (folder / "util.py").write_text("import random\nfrom shape import TRUCKS\ndef trucks():\n    return TRUCKS\n")
    (folder / "shape.py").write_text(f"TRUCKS = {trucks}\n")
    (folder / "random.py").write_text("raise SystemExit")


@pytest.mark.slow
def test_the_files_that_a_method_imports_go_with_it_and_an_edit_to_one_runs_anew(tmp_path):
    def trucks(*arguments):
        succeed("run", *arguments, "--jobs", 1)
        return [row["trucks"] for row in read_rows(tmp_path / "out/runs.csv")]

    methods = "methods: [{method: a/split.py:solve, label: a}, {method: b/split.py:solve, label: b}]"
    config = write_config(tmp_path, f"instances: mixed-100\nseeds: 1\ncustomers: 2\n{methods}")
    write_split(tmp_path / "a", [[[2], [1]]])
    write_split(tmp_path / "b", [[[2]], [[1]]])
    assert trucks(config, "--out", "out") == ["1", "2"]
    write_split(tmp_path / "a", [[[1]], [[2]]])
    assert trucks(config, "--out", "out") == ["2", "2"]
    records = stored(tmp_path / "out").keys()
    for name in "ab":
        shutil.rmtree(tmp_path / name)
    assert trucks("out", "--redo", "a") == ["2", "2"] and stored(tmp_path / "out").keys() == records
    assert {path.name for path in tmp_path.glob("out/inputs/*/*.py")} == {"split.py", "util.py", "shape.py"}


def test_a_method_may_start_fresh_processes_and_leaves_no_module_behind(tmp_path):
    write_split(tmp_path / "a", [])
    assert crowdship.solve("mixed-100", customers=2, method="a/split.py:in_parallel").plan.stops == [1, 2]
    assert not {"split", "util", "shape"} & set(sys.modules)


def test_a_file_may_have_the_name_of_a_library_that_it_imports(tmp_path):
    (tmp_path / "numpy.py").write_text(f"import numpy\nnumpy.zeros(1)\n{FAULTY}")
    assert crowdship.solve("mixed-100", customers=2, method="numpy.py:alone").plan.fleet == 2


def alone(problem):
    return crowdship.Plan([crowdship.Truck([[customer]]) for customer in range(1, problem.customers + 1)])


def test_a_method_keeps_neither_the_output_nor_the_working_directory(tiny, tmp_path, capfd):
    def unruly(problem, monitor):
        subprocess.run([sys.executable, "-c", "print('banner')"], check=True)
        os.chdir(tmp_path.parent)
        return alone(problem)

    crowdship.solve(tiny, method=unruly)
    os.write(1, b"ours")
    printed = capfd.readouterr()
    assert (printed.out, printed.err.strip(), tmp_path.samefile(".")) == ("ours", "banner", True)


def test_claims_that_its_own_plan_belies_are_dropped(tiny):
    def hopeful(problem, monitor):
        for cost in (9000, 1):
            monitor.progress(0.5, cost)
        return crowdship.Outcome(status="optimal", plan=alone(problem), lower_bound=5)

    result = crowdship.solve(tiny, method=hopeful)
    assert (result.status, [cost for _, cost in result.history]) == ("feasible", [9000])
    assert "its lower bound is only 5.00" in result.message


def test_a_method_may_build_on_ours_also_in_a_day_under_way(tiny):
    def polish(problem, monitor):
        return crowdship.solve(problem, method="ialns", iterations=50)

    morning = crowdship.solve(tiny, method=lambda problem, monitor: alone(problem))
    assert crowdship.solve(tiny, method=polish).cost.total < morning.cost.total
    later = crowdship.solve(tiny, method=polish, start=morning, now=5)
    assert later.plan.now == 5 and later.plan.fleet >= 3
    with pytest.raises(crowdship.InputError, match="give `start` and `now` again"):
        crowdship.solve(later.problem, delta=8)
    with pytest.raises(crowdship.MethodError, match=r"in test_outside_methods.py, line \d+: this would run the same"):
        crowdship.solve(tiny, method=lambda problem, monitor: crowdship.solve(problem))


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_within_a_methods_own_solve_stops_the_method_too(tiny):
    def inner(problem, monitor):
        signal.raise_signal(signal.SIGINT)
        return alone(problem)

    with pytest.warns(UserWarning, match="interrupted"):
        assert crowdship.solve(tiny, method=lambda problem, _: crowdship.solve(problem, method=inner)).interrupted


def test_a_method_gets_only_the_features_that_it_declares(tiny):
    def unaware(problem, monitor):
        calls.append(problem)
        return crowdship.Plan([crowdship.Truck([[customer]], type="van") for customer in range(1, 5)])

    calls, problem = [], crowdship.prepare(tiny)
    mixed = replace(problem, truck_types=(problem.truck_type, replace(problem.truck_type, name="van")))
    with pytest.raises(crowdship.InputError, match=r"unaware takes no second type of truck; .*pyvrp do.*'types'"):
        crowdship.solve(mixed, method=unaware)
    assert calls == []
    unaware.supports = ["types"]
    assert crowdship.solve(mixed, method=unaware).plan.fleet == 4
