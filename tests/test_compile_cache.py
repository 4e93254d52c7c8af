"""The compiled search is kept between runs, and a cache that fails is no failure."""

import shutil

from helpers import crowdship

from crowdship_cli.search import engine

SOLVE = ("solve", "mixed-100", "--customers", 5, "--iterations", 10)


def test_a_later_run_compiles_nothing():
    engine.load()
    run = crowdship(*SOLVE)
    assert run.returncode == 0
    assert "Compiling" not in run.stderr


def test_a_damaged_cache_is_compiled_anew(tmp_path):
    engine.load()
    copy = shutil.copytree(engine.cache_folder(), tmp_path / "compiled" / engine.cache_folder().name)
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
    engine.load()
    monkeypatch.setattr(engine.os, "access", lambda path, mode: False)
    run = engine._from_cache(engine.cache_folder())
    assert sum(run.stats.cache_hits.values()) == 1
