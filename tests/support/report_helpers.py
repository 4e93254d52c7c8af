"""Reports of made-up runs."""

import os
import shutil
import subprocess

import pytest
from experiment_helpers import frozen

from crowdship_cli.experiments.analysis.report import gather
from crowdship_cli.experiments.config.grid import distinct_runs
from crowdship_cli.experiments.store.inventory import Inventory
from crowdship_cli.experiments.store.records import Record, RunOutcome
from crowdship_cli.views.experiment.tables import tables

HOSTILE = r"""=$x_{1$ & <script>é 50% \input{a} #^~ | [b]*北 σ" """.strip()


def compile_latex(source):
    """What pdflatex prints. The test is skipped without it."""
    if not shutil.which("pdflatex"):
        required = os.environ.get("CROWDSHIP_REQUIRE_LATEX") == "1"
        (pytest.fail if required else pytest.skip)("pdflatex is not installed")
    arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", source.name]
    done = subprocess.run(arguments, cwd=source.parent, capture_output=True, errors="replace", check=False)
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


def report_of(tmp_path, text, outcome_of):
    """`outcome_of` gives a run's measures, perhaps with its `history`, `wages` and its record's `run` part, or None."""
    experiment = frozen(tmp_path, text)
    inventory = Inventory(experiment.config, experiment.cells, distinct_runs(experiment.cells))
    for run in inventory.runs:
        if measures := outcome_of(run):
            outcome = RunOutcome(**{"status": "feasible", "version": "0.1.0", **measures})
            part = {"id": run.id, "outcome": outcome, **measures.get("run", {})}
            lists = {name: measures.get(name, []) for name in ("history", "wages")}
            inventory.records[run.id] = Record(settings={}, run=part, **lists)
    return gather(inventory)


def instances(count):
    """A config's line for that many instances, labelled i0, i1 and so on."""
    entries = (f"{{instance: mixed-100, label: i{number}, customers: {10 + number}}}" for number in range(count))
    return f"instances: [{', '.join(entries)}]\n"


def number_of(run):
    return int(run.cell.instance.label[1:])


def table(report, title):
    return next((found for found in tables(report) if found.title == title), None)
