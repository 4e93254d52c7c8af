"""Imports run one way between the folders, and no folder grows into a hall."""

import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
from helpers import ROOT

PACKAGE = ROOT / "crowdship_cli"
LAYERS = [
    "version",
    "host",
    "problem",
    "checker",
    "files",
    "crowd",
    "methods",
    "experiments",
    "views",
    "api",
    "commands",
    "measurements",
]
"""Each may import only those before it."""
MOST_FILES = 15


def folder_of(module):
    """As a tuple of names. A file at the top of the package counts as a folder of its own."""
    parts = tuple(module.split(".")[1:])
    while len(parts) > 1 and not PACKAGE.joinpath(*parts).is_dir():
        parts = parts[:-1]
    return parts


def imports_between_modules():
    """Map each module to all that it imports, inside functions and for type checkers too."""
    graph = defaultdict(set)
    for path in PACKAGE.rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level and not folder_of(module)[0].startswith("__"):
                base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
                graph[module] |= {base, *(f"{base}.{alias.name}" for alias in node.names)}
    return graph


def imports_between_folders():
    graph = defaultdict(set)
    for module, imported in imports_between_modules().items():
        graph[folder_of(module)] |= set(map(folder_of, imported)) - {()}
    return {folder: imported - {folder} for folder, imported in graph.items()}


@pytest.mark.slow
def test_no_folder_imports_one_that_imports_it():
    graph = imports_between_folders()
    assert ("files", "cells") in graph["files", "orders"]
    TopologicalSorter(graph).prepare()  # raises, and names the circle


def test_no_module_imports_one_that_imports_it():
    graph = imports_between_modules()
    assert "crowdship_cli.files.cells.workbooks" in graph["crowdship_cli.files.cells.formats"]  # inside a function
    TopologicalSorter(graph).prepare()


def test_each_layer_imports_only_lower_ones():
    for folder, imported in imports_between_folders().items():
        assert [other for other in imported if LAYERS.index(other[0]) > LAYERS.index(folder[0])] == [], folder


def test_each_folder_is_small_and_says_what_it_is_for():
    for folder in {path.parent for path in PACKAGE.rglob("*.py")}:
        assert len(list(folder.glob("[!_]*.py"))) <= MOST_FILES, folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder


def test_help_imports_no_heavy_library():
    code = "import sys, crowdship_cli.commands.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "numba", "pandas", "scipy", "matplotlib", "pyomo"} & set(loaded)
