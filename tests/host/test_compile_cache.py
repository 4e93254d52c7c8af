"""The compiled search is kept between runs, and a cache that fails is no failure."""

import os
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock

import llvmlite.binding
import numba
import pytest
from helpers import command, crowdship

from crowdship_cli.methods.exact.branch_and_price.machine_code import LABELLING
from crowdship_cli.methods.search.bridge.compilation import KERNEL

SOLVE = ("solve", "mixed-100", "--customers", 5, "--iterations", 10)


@pytest.mark.slow
def test_a_later_run_compiles_nothing():
    KERNEL.load()
    run = crowdship(*SOLVE)
    assert run.returncode == 0
    assert "Compiling" not in run.stderr


def _double(number):
    return 2 * number


def test_a_damaged_cache_is_compiled_anew(tmp_path, monkeypatch):
    """With a stand-in for the search, which takes long to compile."""

    def load():
        notices, here = [], Path(__file__)
        code = replace(KERNEL, sources=[here], build=build, prepare=lambda: None, _loaded=None)
        assert code.load(notices.append)(21) == 42
        return sum("Compiling the search" in notice for notice in notices)

    def build(cache):
        return numba.njit("int64(int64)", cache=cache)(_double)

    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path))
    assert [load(), load()] == [1, 0]
    (machine_code,) = tmp_path.rglob("*.nbc")
    machine_code.write_bytes(machine_code.read_bytes()[:1000])
    assert [load(), load()] == [1, 0]
    assert machine_code.stat().st_size > 1000


def test_a_cache_that_cannot_be_written(tmp_path, monkeypatch):
    build = Mock(return_value=KERNEL.load())
    monkeypatch.setattr(KERNEL, "build", build)
    monkeypatch.setattr(KERNEL, "prepare", Mock())
    monkeypatch.setattr(KERNEL, "_loaded", None)
    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path / "file"))
    (tmp_path / "file").touch()
    run = command(*SOLVE)
    assert run.returncode == 0
    assert "CROWDSHIP_CACHE names another folder" in run.stderr
    KERNEL.prepare.assert_called_once()
    build.assert_called_once_with(False)


def test_a_full_cache_is_used_even_if_it_is_read_only(monkeypatch):
    KERNEL.load()
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    code = KERNEL._from_cache()
    assert [sum(function.stats.cache_hits.values()) for function in code] == [1] * 3


def test_the_bound_comes_from_the_cache_too():
    LABELLING.load()
    assert [sum(function.stats.cache_hits.values()) for function in LABELLING._from_cache()] == [1] * 4


@pytest.mark.parametrize(
    ("name", "value"), [("CPU_NAME", "generic"), ("CPU_FEATURES", "+sse2"), ("BOUNDSCHECK", 1), ("OPT", 0)]
)
def test_code_that_is_compiled_otherwise_is_kept_apart(monkeypatch, name, value):
    usual = KERNEL.folder
    monkeypatch.setattr(numba.config, name, value)
    assert KERNEL.folder != usual


def test_with_a_named_processor_all_nodes_share_one_folder(monkeypatch):
    monkeypatch.setattr(numba.config, "CPU_NAME", "generic")
    monkeypatch.setattr(numba.config, "CPU_FEATURES", "")
    here = KERNEL.folder
    monkeypatch.setattr(llvmlite.binding, "get_host_cpu_name", lambda: "another")
    assert KERNEL.folder == here
