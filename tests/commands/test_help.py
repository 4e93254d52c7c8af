"""`-h` fits a screen, `--help` has every flag, and the examples work."""

import re
import shlex

import pytest
import typer
from helpers import command, hide_slurm

from crowdship_cli.commands.app import app
from crowdship_cli.commands.usage import USAGE


def _commands(group, path=()):
    for name, each in group.commands.items():
        if hasattr(each, "commands"):
            yield from _commands(each, (*path, name))
        elif not each.hidden:
            yield pytest.param((*path, name), each, id=name)


COMMANDS = list(_commands(typer.main.get_command(app)))


def _help(monkeypatch, *words):
    monkeypatch.setenv("COLUMNS", "80")
    shown = command(*words)
    assert shown.returncode == 0
    return shown.stdout


def _listed(text):
    return re.findall(r"^  (--[\w-]+)", text, re.M)


@pytest.mark.parametrize(("words", "declared"), COMMANDS)
def test_the_short_help_fits_a_screen_and_has_just_the_usual_flags(words, declared, monkeypatch):
    text = _help(monkeypatch, *words, "-h")
    assert len(text.splitlines()) <= 40 and max(map(len, text.splitlines())) <= 80
    if usage := USAGE.get(declared.name):
        assert _listed(text) == usage.flags.split()
        assert all(f"crowdship {example}" in text for example in usage.examples) and "--help" in text


@pytest.mark.parametrize(("words", "declared"), COMMANDS)
def test_the_long_help_has_every_flag_once_and_begins_with_a_usual_one(words, declared, monkeypatch):
    listed = _listed(_help(monkeypatch, *words, "--help"))
    assert sorted(listed) == sorted(each.opts[0] for each in declared.params if each.opts[0].startswith("--"))
    if usage := USAGE.get(declared.name):
        assert listed[0] == usage.flags.split()[0]


@pytest.mark.slow
def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hide_slurm(monkeypatch, tmp_path)
    for example in (example for usage in USAGE.values() for example in usage.examples):
        words = shlex.split(example.replace("--time-limit 10", "").replace("--dry-run", ""))
        words += ["--dry-run"] if words[0] in ("sweep", "run", "submit") else []
        done = command(*words, *(["--iterations", 300] if words[0] == "solve" else []))
        assert done.returncode == 0, f"{example}\n{done.stderr}"
