"""--settings FILE lies over the instance file and under the flags, wherever it is given."""

import json

import jsonschema
import pytest
import yaml
from experiment_helpers import frozen, read_rows, succeed, write_config
from helpers import ROOT, command

import crowdship_cli as crowdship
from crowdship_cli.commands.actions import experiments as actions
from crowdship_cli.experiments.schema import config_schema

ORDERS = "id,x,y,Mass of it,capacity\ndepot,0,0,,50\na,30,0,20,\nb,0,40,25,\n"
RULES = (
    "capacity: 30\nFixed-Cost: 100\ncrowd: no\niterations: 50\ncolumn: {demand: Mass of it}\ndistance_file: km.csv\n"
)
KM = "0,10,20\n10,0,1\n20,1,0\n"


@pytest.fixture(autouse=True)
def firm(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(actions, "write_documents", lambda *_: None)
    (tmp_path / "firm").mkdir()
    for name, text in (("day.csv", ORDERS), ("firm/rules.yaml", RULES), ("firm/km.csv", KM)):
        (tmp_path / name).write_text(text, encoding="utf-8")


def test_it_beats_the_instance_and_a_plan_and_flags_beat_it():
    def total(*arguments):
        return json.loads(succeed(*arguments, "--settings", "firm/rules.yaml", "--json").stdout)["cost"]["total"]

    assert total("solve", "day.csv", "--out", "plan.json") == 100 + 4 * 60
    assert succeed("check", "day.csv", "plan.json")
    assert total("solve", "day.csv", "--capacity", 45, "--cf", 7, "--out", "plan.json") == 7 + 4 * 31
    done = command("check", "day.csv", "plan.json", "--settings", "firm/rules.yaml")
    assert done.returncode == 1 and "the capacity is 30" in done.stdout
    assert crowdship.solve("day.csv", settings="firm/rules.yaml", cf=7).cost.total == 7 + 4 * 60
    assert list(crowdship.read("day.csv", settings="firm/rules.yaml").demand) == [0, 20, 25]


def test_an_experiment_takes_it_as_a_key_or_a_flag_and_freezes_it(tmp_path):
    config = "instances: day.csv\nseeds: 1\nset: {fixed_cost: 1}\nsweep: {capacity: [30, 45]}\n"
    succeed("run", write_config(tmp_path, config + "settings: firm/rules.yaml"), "--out", "key")
    succeed("run", write_config(tmp_path, config), "--out", "flag", "--settings", "firm/rules.yaml")
    (tmp_path / "firm").rename("gone")
    succeed("run", "flag", "--seeds", 2)
    assert [row["cost"] for row in read_rows("key/runs.csv")] == ["241", "125"]
    assert [row["cost"] for row in read_rows("flag/runs.csv")] == ["340", "340", "224", "224"]


def test_the_shipped_rules_are_kept_and_show_in_the_runs(tmp_path):
    config = "instances: city-60\nseeds: 1\nsettings: city-60-rules\ncustomers: 25\niterations: 500\n"
    succeed("run", write_config(tmp_path, config + "sweep: {unserved_cost: [1000, 45]}"), "--out", "out")
    rows = read_rows("out/runs.csv")
    assert rows[0]["unserved"] == "0" and float(rows[0]["cost_time"]) > 0 and int(rows[1]["unserved"]) > 0
    for row in rows:
        parts = [float(row[f"cost_{part}"]) for part in ("fixed", "travel", "couriers", "time", "unserved")]
        assert (float(row["cost"]), parts[-1]) == pytest.approx((sum(parts), 45 * int(row["unserved"])))
        jobs = json.loads((tmp_path / f"out/records/{row['run_id']}.json").read_text())["couriers"]
        wages = float(row["cost_couriers"]) - 0.5 * sum(job["distance"] for job in jobs)
        assert float(row["mean_wage"]) == pytest.approx(wages / len(jobs))


def test_the_mean_wage_leaves_out_the_backup_service(tmp_path):
    flags = "--turnout", "random", "--backup-cost", 90, "--customers", 12, "--iterations", 300, "--seeds", 1
    succeed("run", write_config(tmp_path, "instances: city-60"), "--out", "out", *flags)
    [row] = read_rows("out/runs.csv")
    wages = json.loads((tmp_path / f"out/records/{row['run_id']}.json").read_text())["wages"]
    assert float(row["stranded"]) == pytest.approx(sum(wage["stranded"] for wage in wages)) != 0
    assert float(row["mean_wage"]) <= max(wage["wage"] for wage in wages) + 1e-9
    assert float(row["mean_wage"]) < float(row["cost_couriers"]) / int(row["couriers"])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("delta: 8\ncourier_capasity: 9", "line 2: courier_capasity: no such key; the nearest is courier_capacity"),
        ("cd: 8\ndistance_cost: 9", "line 2: distance_cost: given twice"),
        ("max_shift: 8:00", "line 1: max_shift"),
        ("instances: [R201]", "belongs in an experiment's config"),
        ("format: 2\nnovelty: 1", "upgrade Crowdship"),
        ("column: demand=Weight", "as in `demand: Weight`"),
        ("column:\n  demand:", "line 2: demand: has no value"),
        ("coordinates: polar", "line 1: coordinates"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, complaint):
    done = command("instances", "show", "city-60", "--settings", write_config(tmp_path, text))
    assert done.returncode == 2 and complaint in done.stderr and "trial.yaml" in done.stderr


def test_it_is_not_overwritten(tmp_path):
    assert command("solve", "day.csv", "--settings", "firm/rules.yaml", "--out", "firm/rules.yaml").returncode == 2
    assert (tmp_path / "firm/rules.yaml").read_text() == RULES


def test_the_schema_takes_its_keys_in_a_config(tmp_path):
    text = (ROOT / "instances/city-60-rules.yaml").read_text("utf-8") + "instances: city-60\ndepot_hours: 8:00-20:00"
    jsonschema.validate(yaml.safe_load(text), config_schema())
    assert frozen(tmp_path, text).cells[0].settings.max_shift == 540


def test_a_value_that_does_not_suit_the_instance_is_named_where_it_was_given(tmp_path):
    (file := tmp_path / "many.yaml").write_text("customers: 500")
    assert f"{file}: customers: mixed-100 has only" in command("solve", "mixed-100", "--settings", file).stderr
    assert "Error: --customers: " in command("solve", "mixed-100", "--settings", file, "--customers", 200).stderr
