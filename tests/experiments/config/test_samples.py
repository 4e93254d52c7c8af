"""A sampled design: how it is written, its points, and that it resumes and shards as any experiment does."""

import jsonschema
import numpy as np
import pytest
import yaml
from experiment_helpers import frozen, read_rows, stored, succeed, untimed_runs, write_config
from helpers import command

import crowdship_cli as crowdship
from crowdship_cli.experiments.config.definition import config_text
from crowdship_cli.experiments.config.sampling import saltelli_blocks
from crowdship_cli.experiments.schema import config_schema
from crowdship_cli.views.experiment import documents

ONE = "instances: [mixed-100]\nset: {customers: 4, iterations: 10}\n"
TWO = ONE + "sample: {points: 4, ranges: {delta: [8, 128, log], distance_cost: [2, 32]}}"
FLAGS = "--instance mixed-100 --customers 4 --iterations 10 --param delta --values 8..128:log --param cd --values 2..32"


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr(documents, "charts", lambda _: [])


def values(tmp_path, name, span):
    config = frozen(tmp_path, f"{ONE}sample: {{points: 16, ranges: {{{name}: {span}}}}}").config
    return np.array(sorted(block[0][name] for block in saltelli_blocks(config)))


@pytest.mark.parametrize("span", ["[8, 40]", "8..40", "'8, 40'", "8-40", "8:40", "[8, 40, linear]"])
def test_each_sixteenth_of_a_range_gets_one_of_sixteen_points(tmp_path, span):
    assert list((values(tmp_path, "delta", span) - 8) // 2) == list(range(16))


def test_logarithmic_scales_and_whole_numbers(tmp_path):
    assert list(np.floor(np.log2(values(tmp_path, "delta", "[1, 65536, log]")))) == list(range(16))
    for name, span in (("max_trips", "[1, 4]"), ("capacity", "101..104 whole"), ("options.tries", "[1, 4, whole]")):
        assert list(values(tmp_path, name, span) % 100) == [1] * 4 + [2] * 4 + [3] * 4 + [4] * 4
    assert len(set(values(tmp_path, "cooling", "[0.999999, 0.9999999, log]"))) == 16
    assert len(set(values(tmp_path, "options.noise", "[0, 1]"))) == 16


def test_the_points_never_change_since_stored_runs_depend_on_them(tmp_path):
    config = frozen(tmp_path, TWO).config
    a, b = [47.5256, 26.4321], [88.3581, 12.6734]
    assert [list(point.values()) for point in saltelli_blocks(config)[3]] == [a, b, [b[0], a[1]], [a[0], b[1]]]
    assert frozen(tmp_path, config_text(config).replace("inputs/", "")).config.sample == config.sample
    assert saltelli_blocks(frozen(tmp_path, TWO.replace("points", "seed: 2, points")).config) != saltelli_blocks(config)
    jsonschema.validate(yaml.safe_load(TWO), config_schema())


def test_a_flag_fixes_a_sampled_setting(tmp_path):
    experiment = frozen(tmp_path, TWO, flags={"delta": 40})
    assert list(experiment.config.sweep) == ["distance_cost"] and {c.settings.delta for c in experiment.cells} == {40}
    assert len(frozen(tmp_path, TWO, flags={"delta": 40, "distance_cost": 3}).cells) == 1


@pytest.mark.parametrize(
    ("sample", "complaint"),
    [
        ("{points: 100, ranges: {delta: [8, 16]}}", "take 64 or 128"),
        ("{points: 8}", "`ranges` is missing"),
        ("{points: 65536, ranges: {delta: [8, 16]}}", "the limit is 100,000"),
        ("{ranges: {delta: [8, 16, 32]}}", "is two finite numbers"),
        ("{ranges: {delta: '1,500..2,500'}}", "is two finite numbers"),
        ("{ranges: {capacity: [8, inf]}}", "is two finite numbers"),
        ("{ranges: {delta: [16, 8]}}", "must rise"),
        ("{ranges: {delta: [0, 8]}}", "greater than 0"),
        ("{ranges: {fixed_cost: [0, 8, log]}}", "must begin above 0"),
        ("{ranges: {max_trucks: [1.5, 8]}}", "integer"),
        ("{ranges: {crowd: [0, 1]}}", "is no number"),
        ("{ranges: {delta: [8, 16]}}\nsweep: {cd: [1, 2]}", "takes the place of `sweep`"),
    ],
)
def test_a_bad_sample_is_refused(tmp_path, sample, complaint):
    done = command("run", write_config(tmp_path, f"{ONE}sample: {sample}"), "--dry-run")
    assert done.returncode == 2 and complaint in done.stderr


def test_points_and_ranges_each_say_when_the_other_is_lacking():
    assert "has no `sample`" in command("run", "quick", "--points", 8, "--dry-run").stderr
    assert "needs --points" in command("sweep", *FLAGS.split(), "--dry-run").stderr


@pytest.mark.slow
def test_more_points_and_shards_keep_the_runs_and_flags_give_the_same_design(tmp_path):
    out = tmp_path / "out"
    succeed("run", write_config(tmp_path, TWO), "--out", out, "--jobs", 1)
    before, indices = stored(out), read_rows(out / "sensitivity.csv")
    assert len(before) == 4 * 4 * 2 and {row["setting"] for row in indices} == {"delta", "distance_cost"}
    succeed("run", out, "--points", 8, "--shard", "1/2", "--jobs", 1)
    assert "only 4 of the 8 points" in " ".join(succeed("report", out).stdout.split())
    succeed("run", out, "--shard", "2/2", "--jobs", 1)
    assert stored(out).items() > before.items() and not (out / "earlier").exists()
    succeed("sweep", *FLAGS.split(), "--points", 8, "--out", tmp_path / "flags", "--jobs", 1)
    assert untimed_runs(tmp_path / "flags") == untimed_runs(out)
    assert read_rows(tmp_path / "flags" / "sensitivity.csv") == read_rows(out / "sensitivity.csv")


@pytest.mark.slow
def test_python_samples_too(tmp_path):
    ranges, small = {"delta": (8, 128, "log"), "cd": [2, 32]}, {"customers": 4, "iterations": 10, "jobs": 1}
    results = crowdship.sweep(ranges, points=4, instances="mixed-100", out=tmp_path, **small)
    assert len(results.runs) == 32 and set(results.sensitivity.setting) == {"delta", "distance_cost"}
    assert set(crowdship.run(tmp_path, points=8, jobs=1).sensitivity.points) == {8}
    assert crowdship.load_results(tmp_path).summary.delta.between(8, 128).all()
