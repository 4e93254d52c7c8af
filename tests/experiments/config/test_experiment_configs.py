"""Configs: what they mean, what is refused, and the ids of their runs."""

import json
import math
import shutil

import jsonschema
import pytest
import yaml
from experiment_helpers import SMALL, frozen, write_config
from helpers import ROOT, command

from crowdship_cli.experiments.config.definition import config_text
from crowdship_cli.experiments.config.freeze import freeze
from crowdship_cli.experiments.config.grid import cells_of, distinct_runs
from crowdship_cli.experiments.config.matching import figures_for
from crowdship_cli.experiments.config.parser import KEYS, find_config, read_config
from crowdship_cli.experiments.config.sweeps import sweep_config
from crowdship_cli.experiments.schema import config_schema, schema_text

ONE = "instances: [mixed-100]\n"
BOMB = "a: &a [x,x,x,x,x,x,x,x,x]\n" + "".join(
    f"{new}: &{new} [{','.join([f'*{old}'] * 9)}]\n" for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)
HUNDRED = list(range(1, 101))


def ids(experiment):
    return {run.id for run in distinct_runs(experiment.cells)}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (ONE + "seed: 3", "line 2: seed: no such key; the nearest is seeds"),
        (ONE + "set:\n  capacity: 9\n  detla: 3", "line 4: detla: no such key; the nearest is delta"),
        (ONE + "methods: [{method: sa, lable: x}]", "line 2: lable: no such key; the nearest is label"),
        (ONE + "cluster: {partion: a}", "the nearest is partition"),
        (ONE + "columns: [cost_travle]", "the nearest is cost_travel"),
        (ONE + "seeds: 1\nseeds: 2", "line 3: seeds: given twice; the first is on line 2"),
        (ONE + "set: {cd: 1, distance-cost: 2}", "given twice, since cd means the same"),
        (ONE + "sweep: {delta: [8, 8.0]}", "8 is given twice"),
        (ONE + "sweep: {delta: []}", "line 2: delta: the list is empty"),
        (ONE + "sweep:\n  delta:\n  - 8\n  - -1", "line 5: delta: must be greater than 0"),
        (ONE + "sweep: {method: [sa]}", "is set under `methods`"),
        (ONE + "sweep: {delta: [1]}\nmethods: [{method: sa, delta: 2}]", "line 3: delta: is swept"),
        (ONE + "set: {sigma: 1, supply: 2}", "each set the pools"),
        (ONE + "set: {time_limit: 8:30}", "'8:30'"),
        (ONE + "set: {capacity: true}", "true and false are no values"),
        (ONE + "set: {customers: 101}", "has only 100 customers"),
        (ONE + "set: {supply: [1, 2]}", "2 pools are given"),
        (ONE + "set: {operators: [-nearst]}", "no operator is called 'nearst'"),
        (ONE + "seeds: 0", "a count from 1"),
        (ONE + "methods: [sa, sa]", "sa is given twice"),
        (ONE + "overrides: [{when: {method: milp}, set: {delta: 1}}]", "line 2: when: no run has method milp"),
        (ONE + "format: 2\nnovelty: 1", "has format 2, and this release reads 1"),
        (ONE + "name: !!python/object/apply:os.getcwd []", "has no meaning in a config"),
        (
            ONE + f"sweep: {{delta: {HUNDRED}, cd: {HUNDRED}, cf: {HUNDRED}}}",
            "5,000,000 runs, and the limit is 100,000",
        ),
        (ONE + "reference: absent.csv", "absent.csv: cannot be read"),
        ("instances: []", "line 1: instances: the list is empty"),
        ("instances:\n- mixed-100\n- mixd-100", "line 3: mixd-100: no such file"),
        ("instances: [mixed-100, MIXED-100]", "two instances are called mixed-100"),
        ("instances: ['none/*.txt']", "matches no file"),
        ("seeds: 1", "`instances` is missing"),
        ("instances: [a\nseeds: 1", "line 2: not YAML"),
        ("- a", "must hold lines of the form"),
        ("instances: &me [*me]", "aliases expanded"),
        (BOMB, "aliases expanded"),
        ("- " * 1000, "nested more than"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_bad_config_is_refused_before_anything_is_written(tmp_path, text, complaint):
    done = command("run", write_config(tmp_path, text), "--out", tmp_path / "out")
    assert done.returncode == 2
    assert complaint in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_spellings_are_read_as_meant(tmp_path, encoding):
    text = ONE + "name: no\nset: {iterations: 1e3, crowd: no, C_d: 010}\nsweep: {σ: [inf, 0]}\ncluster: {time: 8:30}\n"
    (tmp_path / "a.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    config = read_config(tmp_path / "a.yaml")
    assert (config.name, config.cluster.time) == ("no", "8:30")
    assert config.settings == {"iterations": 1000, "crowd": False, "distance_cost": 10}
    assert [cell.settings.sigma for cell in freeze(config, tmp_path).cells] == [math.inf, 0]


def test_a_code_page_is_refused_and_not_guessed(tmp_path):
    (tmp_path / "a.yaml").write_bytes((ONE + "title: Веса").encode("cp1251"))
    assert "save it as UTF-8" in command("run", tmp_path / "a.yaml", "--dry-run").stderr


def test_a_reference_table_may_have_a_title_and_semicolons(tmp_path):
    (tmp_path / "costs.csv").write_text("sep=;\nCosts, by instance\n\nCost;Instance\n1.5;mixed-100\n")
    assert frozen(tmp_path, ONE + "reference: costs.csv").config.reference.rows == (
        {"cost": 1.5, "instance": "mixed-100"},
    )


LAYERED = """
instances: [{instance: mixed-100, delta: 2, max_trucks: 9}, {instance: random-100, label: "nUll"}]
methods: [ialns, {method: sa, label: slow, delta: 3, seeds: [7]}]
seeds: 2
set: {delta: 1, customers: 5, sigma: inf, operators: null}
sweep: {customers: [10, 100]}
overrides:
  - {when: {method: slow, customers: 100, instance: [mixed-100]}, set: {delta: 4, max_trucks: null}}
"""


def test_later_layers_beat_earlier_ones(tmp_path):
    found = {
        cell.describe(): (cell.settings.delta, cell.settings.max_trucks, cell.seeds)
        for cell in frozen(tmp_path, LAYERED).cells
    }
    assert found["nUll, ialns, customers 10"] == (1, None, (1, 2))
    assert found["mixed-100, ialns, customers 100"] == (2, 9, (1, 2))
    assert found["mixed-100, slow, customers 10"] == (3, 9, (7,))
    assert found["mixed-100, slow, customers 100"] == (4, None, (7,))


def test_a_flag_beats_every_layer(tmp_path):
    cells = frozen(tmp_path, LAYERED, flags={"delta": 5, "customers": 100, "supply": 3}, seeds="4,5,6").cells
    assert {(c.settings.delta, c.settings.customers, c.settings.supply, c.settings.sigma) for c in cells} == {
        (5, 100, (3,), None)
    }
    assert [cell.seeds for cell in cells] == [(4, 5, 6), (4,)] * 2
    assert {cell.label for cell in frozen(tmp_path, LAYERED, flags={"method": "sa"}).cells} == {"slow"}


def test_a_frozen_config_reads_back_as_itself(tmp_path):
    experiment = frozen(tmp_path, LAYERED)
    again = read_config(write_config(tmp_path, config_text(experiment.config), "again.yaml"))
    assert config_text(again) == config_text(experiment.config)
    assert {run.id for run in distinct_runs(cells_of(again))} == ids(experiment)


def test_an_id_ignores_names_and_defaults_but_not_content(tmp_path):
    original = ids(frozen(tmp_path, ONE))
    shutil.copy(ROOT / "instances" / "mixed-100.txt", tmp_path / "copy.txt")
    assert ids(frozen(tmp_path, "instances: [copy.txt]\nset: {delta: 8e1, customers: 100, crowd: true}")) == original
    assert not ids(frozen(tmp_path, ONE + "set: {delta: 81}")) & original
    lines = (tmp_path / "copy.txt").read_text().splitlines()
    number, x, *rest = lines[-1].split()
    (tmp_path / "copy.txt").write_text("\n".join([*lines[:-1], " ".join([number, str(float(x) + 1), *rest])]))
    assert not ids(frozen(tmp_path, "instances: [copy.txt]")) & original


def test_a_supply_file_counts_by_its_content(tmp_path):
    def ids_with(name, pool):
        (tmp_path / name).write_text(f"period,pool\n1,{pool}\n")
        return ids(frozen(tmp_path, ONE + f"set: {{supply_file: {name}, period_length: 5000}}"))

    assert ids_with("a.csv", 5) == ids_with("b.csv", 5) != ids_with("a.csv", 6)


def test_paths_are_relative_to_the_config_and_globs_match_files_or_names(tmp_path, monkeypatch):
    (tmp_path / "a [b]" / "days").mkdir(parents=True)
    for name in ("mon", "tue"):
        shutil.copy(ROOT / "instances" / "mixed-100.txt", tmp_path / "a [b]" / "days" / f"{name}.txt")
        (tmp_path / "a [b]" / "days" / f"{name}.sol").write_text(f"Route #1: 1\nCost {len(name)}0.5\n")
    experiment = frozen(tmp_path / "a [b]", "instances: ['days/*']\nreference: solutions")
    assert [cell.instance.label for cell in experiment.cells] == ["mon", "tue"]
    assert figures_for(experiment.config.reference, experiment.cells) == [{"cost": 30.5}] * 2
    assert len(frozen(tmp_path, "instances: ['*-100']").cells) == 3
    monkeypatch.chdir(tmp_path / "a [b]" / "days")
    assert command("run", write_config(tmp_path, "instances: [mon.txt]"), "--dry-run").returncode == 2


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ("instance;cost\nmixed-100;1,5", "line 2: cost: must be a plain number"),
        ("instance,cost\nmixed-100,1,5", "line 2: 3 cells under 2 columns"),
        ("instance,cost\nmixed-100,1\nMixed-100,2", "line 3: an earlier row is about"),
        ("name,cost\nmixed-100,1", "`instance` among them"),
        ("instance,price\nmixed-100,1", "no row gives a figure"),
    ],
)
def test_a_bad_reference_table_is_refused(tmp_path, table, complaint):
    (tmp_path / "costs.csv").write_text(table)
    assert complaint in command("run", write_config(tmp_path, SMALL + "reference: costs.csv"), "--dry-run").stderr


def test_the_papers_tables_share_their_base_case_and_show_every_published_figure(shared, monkeypatch):
    monkeypatch.setenv("CROWDSHIP_INSTANCES", str(shared / "solomon"))
    tables = [freeze(read_config(find_config(f"table{number}")), ROOT / "configs") for number in range(1, 7)]
    # Table 1: 15 instances x 2 sizes x (1 + 3 x 5) runs. The others: 3 instances x 5 seeds x 2, 5, 5, 5 and 6 values.
    assert [len(ids(table)) for table in tables] == [510, 30, 75, 75, 75, 90]
    assert len(ids(tables[0]) & ids(tables[1]) & ids(tables[3])) == 15
    for table in tables:
        figures = figures_for(table.config.paper, table.cells)
        assert all(figures) and not table.notices
        assert {measure for row in figures for measure in row} <= set(table.config.columns)


def test_the_sigma_sweep_brings_the_papers_range_unless_one_is_given(tmp_path):
    def settings(flags):
        return freeze(sweep_config([("σ", None)], [], flags), tmp_path, flags).cells[0].settings

    assert (settings({}).courier_range, settings({}).supply_total, settings({}).sigma) == (40, 200, math.inf)
    assert settings({"courier_range": 7}).courier_range == 7


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--param", "detla"], "the nearest is delta"),
        (["--param", "capacity"], "--values is needed"),
        (["--param", "cd", "--values", "1,x"], "--values: must be a valid number"),
        (["--param", "cd", "--values", ","], "--values: the list is empty"),
        (["--param", "sigma", "--supply", "3"], "--supply: cannot be fixed while sigma is swept"),
        (["--param", "cd", "--seeds", "2", "--seed", "1"], "give only one"),
        (["--param", "cd", "--shard", "0/2"], "--shard: must be I/N"),
    ],
)
def test_a_bad_sweep_is_refused(arguments, complaint):
    done = command("sweep", *arguments, "--dry-run")
    assert done.returncode == 2
    assert complaint in done.stderr


def test_the_schema_is_current_and_takes_the_shipped_configs():
    assert (ROOT / "configs" / "schema.json").read_text(encoding="utf-8") == schema_text()
    assert set(config_schema()["properties"]) > {*KEYS, "options", "delta", "depot"}
    validator = jsonschema.Draft7Validator(json.loads(schema_text()))
    for path in (ROOT / "configs").glob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    assert not validator.is_valid({"instances": ["a"], "set": {"detla": 1}})
    assert not validator.is_valid({"instances": ["a"], "sweep": {"delta": [-1]}})
