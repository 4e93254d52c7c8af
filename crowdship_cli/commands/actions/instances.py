"""`instances`: list, fetch, generate and show."""

from pathlib import Path
from typing import Any, get_args

from ...files.catalogue import generator
from ...files.catalogue.download import solomon_checksums
from ...files.catalogue.grocer import grocer_workbook
from ...files.catalogue.lookup import catalogue, find, locate
from ...files.disk.writing import check_writable, write_atomic
from ...files.draft.options import ReadOptions
from ...files.instances import read_instance
from ...files.plans import json_text
from ...host.cache import cache_folder
from ...methods.solve import prepare
from ...problem.errors import InputError
from ...problem.settings import Settings
from ...views.common.console import note, say, show_table, tell
from ...views.plan.inputs import problem_document, show_places, show_problem


def list_instances(as_json: bool) -> None:
    entries = catalogue()
    if as_json:
        listed = [{"name": name, "source": source, "path": path and str(path)} for name, source, path in entries]
        print(json_text({"instances": listed}), end="")
        return
    sources: dict[str, list[str]] = {}
    for name, source, _ in entries:
        sources.setdefault(source, []).append(name)
    headings = {"download": "downloaded on first use", "cache": "in the cache", "folder": "in CROWDSHIP_INSTANCES"}
    rows = [[headings.get(source, source), " ".join(names)] for source, names in sources.items()]
    show_table("Instances", ["Where", "<Names"], rows)


def fetch(names: list[str] | None) -> None:
    for name in names or solomon_checksums():
        if not find(name):
            check_writable(cache_folder("instances"), folder=True)
        say(f"{name}: {locate(name)}")


def generate(layout: str, customers: int, seed: int, out: Path | None) -> None:
    layouts: dict[str, generator.Layout] = {name: name for name in get_args(generator.Layout)}
    if layout.lower() not in (*layouts, "grocer"):
        raise InputError(f"LAYOUT must be one of {', '.join(layouts)}, grocer (got {layout!r})")
    kind = layouts.get(layout.lower())
    if not kind and not (out and out.suffix.lower() == ".xlsx"):
        raise InputError("grocer is a workbook, with a sheet for its fleet; name it, as in --out grocer.xlsx")
    content = generator.generate(kind, customers, seed) if kind else grocer_workbook(customers, seed)
    if out:
        write_atomic(out, content)
        tell(f"Wrote {out}")
    else:
        print(content, end="")


def show(instance: str, flags: dict[str, Any], reading: ReadOptions, everything: bool, as_json: bool) -> None:
    problem = prepare(read_instance(instance, reading), Settings().overlay(flags))
    if as_json:
        print(json_text(problem_document(problem)), end="")
    else:
        show_problem(problem)
        show_places(problem, everything)
    note(problem.notices)
