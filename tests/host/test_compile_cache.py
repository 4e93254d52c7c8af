"""The compiled search is kept between runs, and a cache that fails is no failure."""

import os
import shutil

import llvmlite.binding
import numba
import pytest
from helpers import crowdship

from crowdship_cli.methods.exact.bound.compiling import LABELLING
from crowdship_cli.methods.search.compiling import KERNEL

SOLVE = ("solve", "mixed-100", "--customers", 5, "--iterations", 10)


def test_a_later_run_compiles_nothing():
    KERNEL.load()
    run = crowdship(*SOLVE)
    assert run.returncode == 0
    assert "Compiling" not in run.stderr


def test_a_damaged_cache_is_compiled_anew(tmp_path):
    KERNEL.load()
    copy = shutil.copytree(KERNEL.folder, tmp_path / "compiled" / KERNEL.folder.name)
    (code,) = copy.rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:1000])
    first, second = (crowdship(*SOLVE, env={"CROWDSHIP_CACHE": str(tmp_path)}) for _ in range(2))
    assert (first.returncode, second.returncode) == (0, 0)
    assert "Compiling the search" in first.stderr
    assert "Compiling" not in second.stderr


def test_a_cache_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    run = crowdship(*SOLVE, env={"CROWDSHIP_CACHE": str(tmp_path / "file")})
    assert run.returncode == 0
    assert "CROWDSHIP_CACHE names another folder" in run.stderr


def test_a_full_cache_is_used_even_if_it_is_read_only(monkeypatch):
    KERNEL.load()
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    run = KERNEL._from_cache()
    assert sum(run.stats.cache_hits.values()) == 1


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
