"""`fit` and `simulate`, as a planner and a notebook use them."""

import json
import shlex

import pandas as pd
import pytest
import yaml
from helpers import ROOT, command

from crowdship_cli import InputError
from crowdship_cli.api.crowd import fit, save_estimate, simulate

LOG = ROOT / "instances/logs/city-60-log.csv"
QUICK = ("--customers", 15, "--iterations", 300)


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_json(*arguments):
    done = command(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.slow
def test_the_flags_that_fit_ends_with_carry_its_crowd_into_a_plan_and_a_simulation(tmp_path):
    fitted = as_json("fit", LOG)
    assert fitted["delta_ci"][0] < fitted["delta"] < fitted["delta_ci"][1]
    assert [pool["time"] for pool in fitted["pools"]] == list(range(480, 1200, 30))

    flags = shlex.split(command("fit", LOG, "--out", "my pools.csv", "--plot", "fit.svg").stdout.splitlines()[-1])
    plan = as_json("solve", "city-60", *QUICK, *flags, "--backup-cost", 150, "--out", "plan.json")
    assert plan["settings"]["supply"] == pytest.approx([pool["pool"] for pool in fitted["pools"]], rel=1e-4)
    for name in ("delta", "pool_spread", "period_length"):
        assert plan["settings"][name] == pytest.approx(fitted[name], abs=1e-3)

    played = as_json("simulate", "city-60", "plan.json", "--plot", "days.svg")
    assert played["planned_cost"] == plan["cost"]["total"] == pytest.approx(played["expected_cost"])
    assert played["periods"]
    for period, hiring in zip(played["periods"], plan["wages"], strict=True):
        assert (period["period"], period["parcels"]) == (hiring["period"], hiring["couriers"])
        assert (period["wage"], period["expected_stranded"]) == pytest.approx((hiring["wage"], hiring["stranded"]))
    assert f"{played['p95']:,.2f}" in command("simulate", "city-60", "plan.json").stdout
    assert "If misjudged" in (tmp_path / "days.svg").read_text("utf-8")
    assert "hired, in the log" in (tmp_path / "fit.svg").read_text("utf-8")

    save_estimate(simulate("city-60", "plan.json"), "days.json")
    assert json.loads((tmp_path / "days.json").read_text("utf-8")) == played
    for arguments, code, message in [
        (("mixed-100", "plan.json"), 2, "another instance (city-60)"),
        (("city-60", "plan.json", "--courier-range", 0), 1, "fails its check"),
        (("city-60", "plan.json", "--days", 0), 2, "--days: must be a whole number"),
        (("city-60", "plan.json", "--plot", "days.txt"), 2, "must end in .png"),
    ]:
        done = command("simulate", *arguments)
        assert (done.returncode, done.stdout) == (code, "")
        assert message in done.stderr


def test_a_settings_file_names_its_pools_from_its_own_folder(tmp_path):
    assert command("fit", LOG, "--delta", 75, "--out", "a/crowd.yaml", "--out", "b/pools.csv").returncode == 0
    settings = yaml.safe_load((tmp_path / "a/crowd.yaml").read_text("utf-8"))
    assert settings.items() >= {"format": 1, "turnout": "random", "delta": 75, "supply_file": "../b/pools.csv"}.items()
    plan = as_json("solve", "city-60", *QUICK, "--settings", "a/crowd.yaml", "--backup-cost", 150, "--out", "plan.json")
    assert plan["settings"].items() >= {"turnout": "random", "delta": 75, "period_length": 30}.items()
    assert plan["settings"]["supply"] == pd.read_csv("b/pools.csv")["pool"].tolist()
    played = simulate("city-60", "plan.json", settings="a/crowd.yaml", days=1)
    assert played.expected_cost == pytest.approx(plan["cost"]["total"])
    save_estimate(fit(LOG, delta=75), "c/crowd.yml")
    assert (tmp_path / "c/crowd-pools.csv").read_bytes() == (tmp_path / "b/pools.csv").read_bytes()


def test_one_wage_is_refused_and_the_log_is_never_overwritten(tmp_path):
    text = "date,time,wage,hired\n2026-03-02,08:00,40,1\n2026-03-03,08:00,40,3\n"
    (tmp_path / "log.csv").write_text(text)
    for flags, message in [
        ((), "log.csv: line 2 to line 3: there is one wage only"),
        (("--delta", 0), "--delta: must be greater than 0"),
        (("--delta", 80, "--out", "log.csv"), "is an input of this command"),
        (("--delta", 80, "--out", "pools.xlsx"), "is saved as .csv"),
        (("--column", "demand=hired"), "a log has no field 'demand'"),
    ]:
        done = command("fit", "log.csv", *flags)
        assert (done.returncode, done.stdout) == (2, "")
        assert message in done.stderr
    with pytest.raises(InputError, match="is the log that was fitted"):
        save_estimate(fit("log.csv", delta=80), "log.csv")
    assert (tmp_path / "log.csv").read_text() == text
    assert as_json("fit", "log.csv", "--delta", 80)["pools"][0]["pool"] == pytest.approx(14.778, abs=1e-3)


def test_python_fits_a_data_frame_as_it_does_the_file():
    frame = pd.read_csv(LOG, comment="#", parse_dates=["date"]).rename(columns={"wage": "money"})
    assert fit(frame.set_index("date"), column={"wage": "money"}).delta == fit("city-60-log").delta
    with pytest.raises(InputError, match="depot: no such option"):
        fit(frame, depot="A")
