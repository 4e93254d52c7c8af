"""Experiments from Python, as a script without a `__main__` guard runs them."""

import json
import signal
import subprocess
import sys
from dataclasses import replace
from functools import partial

import pandas as pd
import pytest
from experiment_helpers import stored, succeed, untimed_runs, wait_for, write_config
from helpers import ROOT
from manual import example_files

import crowdship_cli as crowdship
from crowdship_cli.views.experiment import documents

SCRIPT = """
import time
import crowdship_cli as crowdship
from greedy import solve

print("begun", flush=True)
config = {"instances": "mixed-100", "seeds": 1, "methods": [solve, "slow.py:solve"], "customers": 8}
for attempt in range(50):
    try:
        results = crowdship.run(config, out="out", jobs=2)
        break
    except KeyboardInterrupt:
        print(crowdship.load_results("out"), flush=True)
        open("go", "w").close()
print(results, list(results.runs.status))
"""
SLOW = """
import os, time
from greedy import solve as greedy

def solve(problem, monitor):
    while not os.path.exists("go"):
        time.sleep(0.05)
    return greedy(problem, monitor)
"""


@pytest.fixture(autouse=True)
def no_documents(monkeypatch):
    monkeypatch.setattr(documents, "write_documents", lambda *_: None)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.slow
def test_a_script_runs_once_and_carries_on_after_ctrl_c(tmp_path):
    files = {**example_files(ROOT / "docs/extending.md"), "study.py": SCRIPT, "slow.py": SLOW}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    with subprocess.Popen([sys.executable, "study.py"], cwd=tmp_path, stdout=subprocess.PIPE, text=True) as script:
        try:
            before = wait_for(lambda: stored(tmp_path / "out"))
            script.send_signal(signal.SIGINT)
            printed = script.communicate(timeout=200)[0]
        finally:
            script.kill()
    assert printed.splitlines() == [
        "begun",
        "<Results in out: 1 of 2 runs done, 0 failed, 1 missing>",
        "<Results in out: 2 of 2 runs done, 0 failed, 0 missing> ['feasible', 'feasible']",
    ]
    assert stored(tmp_path / "out").items() > before.items() and (tmp_path / "out/report.html").exists()


@pytest.mark.slow
def test_a_sweep_of_objects_has_the_runs_of_the_same_config_as_numbers(tiny, tmp_path):
    swept = {"delta": range(8, 17, 8), "crowd": [True, False]}
    results = crowdship.sweep(swept, instances=[tiny], seeds=2, out=tmp_path / "a", jobs=1, iterations=50)
    crowdship.save(tiny, tmp_path / "tiny.csv")
    config = {"instances": "tiny.csv", "seeds": 2, "iterations": 50, "sweep": {**swept, "delta": [8, 16]}}
    succeed("run", write_config(tmp_path, json.dumps(config)), "--out", tmp_path / "b", "--jobs", 1)
    assert untimed_runs(tmp_path / "a") == untimed_runs(tmp_path / "b")
    assert list(results.runs.cost) == [float(row["cost"]) for row in untimed_runs(tmp_path / "b")]
    assert results.summary[["delta", "crowd"]].values.tolist() == [[8, True], [8, False], [16, True], [16, False]]
    assert len(results.runs.merge(results.summary, on=["delta", "crowd"])) == 8 and len(results.effects)
    pd.testing.assert_frame_equal(crowdship.load_results(results.folder).runs, results.runs)


@pytest.mark.slow
def test_a_methods_file_that_starts_an_experiment_is_an_error_and_no_endless_chain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    call = "crowdship_cli.run({'instances': 'mixed-100', 'seeds': 1, 'methods': 'both.py:solve'}, out='inner')"
    (tmp_path / "both.py").write_text(f"import crowdship_cli\ndef solve(problem, monitor): ...\n{call}")
    with pytest.warns(UserWarning, match="1 failed"):
        results = crowdship.run({"instances": "mixed-100"}, seeds=1, method="both.py:solve")
    assert "__main__" in results.runs.message[0] and not (tmp_path / "inner").exists()


def test_a_published_folder_is_read_and_left_as_it_is():
    folder = ROOT / "results" / "table5"
    before = {path: path.stat().st_mtime_ns for path in folder.rglob("*")}
    results = crowdship.load_results(folder)
    assert (len(results.runs), sorted(set(results.summary.delta))) == (75, [8, 16, 32, 64, 128])
    assert {path: path.stat().st_mtime_ns for path in folder.rglob("*")} == before


@pytest.mark.slow
def test_reading_options_act_on_a_dataframe_in_an_experiment_but_not_on_an_instance(tmp_path):
    orders = pd.DataFrame({"x": [0, 3, 6], "y": [0, 4, 8], "demand": [0, 1, 1], "cartons": [0, 90, 90]})
    (firm := tmp_path / "firm.yaml").write_text("column: {demand: cartons}\ndecimal: comma\ncrowd: false")
    days = [orders, crowdship.read(orders), {"instance": orders, "label": "light", "column": {"demand": "demand"}}]
    results = crowdship.run({"instances": days, "settings": firm}, out=tmp_path / "a", seeds=1, jobs=1, iterations=50)
    assert list(results.runs.instance) == ["table", "table-2", "light"]
    assert list(results.runs.cost) == [519 + 4 * 30, 519 + 4 * 20, 519 + 4 * 20]


@pytest.mark.slow
def test_an_instances_own_settings_lie_beneath_the_config(tiny, tmp_path):
    config = {"instances": replace(tiny, max_trips=1, rounding="floor"), "max_trips": 3, "seeds": 1, "iterations": 50}
    runs = crowdship.run(config, out=tmp_path, jobs=1).runs
    assert runs[["max_trips", "rounding"]].values.tolist() == [[3, "floor"]]


def test_a_partial_function_is_told_of_options(tmp_path):
    with pytest.raises(crowdship.InputError, match=r'not a partial; its parameters are given as in .*"options"'):
        crowdship.run({"instances": "mixed-100", "methods": partial(print, end="")}, out=tmp_path)
