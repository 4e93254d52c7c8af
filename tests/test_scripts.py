"""Every `python -m` line that a manual has ever given still runs its script."""

import importlib
import json
import re
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import ROOT
from manual import PAGES

MOVED = {
    "crowdship_cli.experiments.whole_day": "| Iterations | Seconds",
    "crowdship_cli.crowd.recovery": "| True spread |",
    "crowdship_cli.crowd.speeds": "| Seconds of one core |",
    "crowdship_cli.methods.exact.losses": "| The LP |",
}
"""Each earlier name, with the start of the table that it prints."""
NAMED = sorted({name for page in PAGES for name in re.findall(r"-m (crowdship_cli[\w.]*)", page.read_text("utf-8"))})


class Printed(Exception):
    """Ends a script at its first line, before the minutes that its measurements take."""


@pytest.mark.parametrize(("module", "heading"), MOVED.items())
def test_an_earlier_name_prints_the_same_table(module, heading, tmp_path, monkeypatch):
    def first_line(text):
        raise Printed(text)

    (tmp_path / "runs.csv").write_text("instance,customers,status\n")
    monkeypatch.setattr(sys, "argv", [module, str(tmp_path / "runs.csv")])
    monkeypatch.setattr(sys, "stdout", SimpleNamespace(write=first_line))
    for loaded in [name for name in sys.modules if name.startswith("crowdship_cli.measurements.")]:
        monkeypatch.delitem(sys.modules, loaded)
    with pytest.raises(Printed, match=re.escape(heading)):
        runpy.run_module(module, run_name="__main__")


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_the_schema_and_the_shipped_log_are_printed(capsys):
    runpy.run_module("crowdship_cli.experiments.schema", run_name="__main__")
    assert "instances" in json.loads(capsys.readouterr().out)["properties"]
    runpy.run_module("crowdship_cli.crowd.generator", run_name="__main__")
    assert capsys.readouterr().out == (ROOT / "instances" / "logs" / "city-60-log.csv").read_text("utf-8")


@pytest.mark.parametrize("module", NAMED)
def test_each_script_in_the_manual_is_part_of_the_package(module):
    assert 'if __name__ == "__main__":' in Path(importlib.import_module(module).__file__).read_text("utf-8")
