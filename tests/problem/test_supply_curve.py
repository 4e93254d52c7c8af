"""A supply curve and a wage step: the bill, the checker's wage, the file, and what is stored."""

import json
import math

import numpy as np
import pytest
from experiment_helpers import read_rows, succeed, write_config
from helpers import command, make_instance
from random_problems import random_curve
from scipy import stats

import crowdship_cli as crowdship
from crowdship_cli import Courier, InputError, Plan
from crowdship_cli.checker.wages import posting
from crowdship_cli.files.supply_curve import read_curve
from crowdship_cli.problem.bill import bill_increments
from crowdship_cli.problem.settings import Settings

CURVE = ((20, 0), (50, 0.12), (60, 0.4), (200, 0.7))
TEXT = "wage,share\n20,0\n50,0.12\n60,0.4\n200,0.7\n"
NEAR_THE_DEPOT = make_instance((0, 0, 0, 0, 100, 0), *[(1, y, 1, 0, 100, 0) for y in range(3)])
ALL_BY_COURIER = Plan([], [Courier(customer, 0, 1) for customer in (1, 2, 3)])


@pytest.mark.parametrize(
    ("pool", "settings", "wages"),
    [
        (10, {"supply_curve": CURVE}, [45, 50 + 20 / 7, 50 + 45 / 7, 60, 60 + 140 / 3, 60 + 280 / 3, 200]),
        (10, {"supply_curve": CURVE, "wage_step": 0.25, "min_wage": 46.1, "max_wage": 60.2}, [46.25, 53, 56.5, 60]),
        (3, {"supply_curve": [(30, 0.5), (40, 0.5), (70, 1)]}, [30, 50, 70]),
        (100, {"supply_curve": [(5, 0.57), (9, 0.57)]}, [5] * 57),
        (1, {"supply_curve": [(0.3, 1), (9, 1)], "wage_step": 0.1}, [0.3]),
        (4, {"wage_step": 10}, [60, 120, 280]),
        (0, {"supply_curve": CURVE}, []),
    ],
)
def test_under_exact_turnout_the_least_wage_that_serves_is_posted(pool, settings, wages):
    settings, counts = Settings(**settings), np.arange(1, len(wages) + 1)
    assert bill_increments(pool, settings, 999).cumsum() == pytest.approx(counts * wages)
    assert [posting(count, pool, settings).wage for count in counts] == pytest.approx(wages)
    assert posting(len(wages) + 1, pool, settings).wage > (settings.max_wage or 1e9)


def least_bill_by_trying_every_wage(parcels, pool, settings):
    curve, step = settings.supply_curve, settings.wage_step
    wages = step * np.arange(400 / step) if step else np.r_[np.arange(0, 400, 0.01), settings.min_wage]
    wages = wages[(wages >= settings.min_wage) & (wages <= (settings.max_wage or math.inf))]
    with np.errstate(divide="ignore"):
        shares = np.interp(wages, *np.array(curve).T, left=0) if curve else np.exp(-settings.delta / wages)
    means, size = pool * shares[:, None], (settings.pool_spread or 1) ** -2
    come = stats.nbinom(size, size / (size + means)) if settings.pool_spread else stats.poisson(means)
    hired = come.sf(np.arange(parcels)).sum(axis=1)
    return (wages * hired + settings.backup_cost * (parcels - hired)).min()


@pytest.mark.parametrize("seed", range(40))
def test_under_random_turnout_the_best_wage_is_posted(seed):
    rng = np.random.default_rng(seed)
    settings = Settings(
        turnout="random",
        backup_cost=rng.choice([30, 70, 150, 150]),
        pool_spread=rng.choice([0, 0.5]),
        supply_curve=random_curve(rng, 80) if seed % 4 else None,
        wage_step=rng.choice([0, 0, 0.25, 7, 25]),
        min_wage=rng.choice([0, 0, 41]),
        max_wage=rng.choice([None, None, 55]),
    )
    pool = rng.choice([0.5, 4, 30])
    bills = bill_increments(pool, settings, 40).cumsum()
    for parcels in (1, 2, 5):
        assert bills[parcels - 1] == pytest.approx(least_bill_by_trying_every_wage(parcels, pool, settings), rel=1e-6)
    postings = [posting(parcels, pool, settings) for parcels in range(1, 41, 3)]
    assert [each.bill for each in postings] == pytest.approx(bills[::3], rel=1e-9)
    assert not settings.wage_step or all(each.wage % settings.wage_step == 0 for each in postings)


def test_limits_with_no_step_between_them_are_refused():
    with pytest.raises(InputError, match="no multiple of --wage-step 10 lies between"):
        crowdship.prepare(NEAR_THE_DEPOT, min_wage=41, max_wage=49, wage_step=10)


def test_the_checker_names_a_period_that_hires_more_than_the_curve_gives():
    (fault,) = crowdship.check(NEAR_THE_DEPOT, ALL_BY_COURIER, supply=4, supply_curve=CURVE).violations
    assert (fault.rule, "more than 2.8 of its pool of 4" in fault.message) == ("pool", True)


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "Our survey\n\nShare;Wage (€)\n0;20\n0,12;50\n0,4;60\n0,7;200\n",
        "wage,share,note\n$20,0%,\n$50,12%,x\n$60,40 %,\n$200,70%,\n",
        "Wage\tShare (%)\n20\t0\n50\t12\n60\t40\n200\t70\n",
    ],
)
def test_a_file_is_read_as_people_write_it(tmp_path, text):
    (tmp_path / "curve.csv").write_text(text, encoding="utf-8")
    assert read_curve(str(tmp_path / "curve.csv")) == CURVE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("wage,share\n20,0.3\n50,0.2\n", "line 3: shares must not fall, but 0.2 follows 0.3"),
        ("wage,share\n20,0.3\n50,1.2\n", "line 3: the share 1.2 is not between 0 and 1"),
        ("wage,share\n20,0\n50,12\n60,40\n", "line 3: .* write 0.12 or 12%"),
        ("wage,share\n20,0.3\n", "line 2: is the only row"),
        ("wage,share\n20,0.1\n20,0.2\n", "line 3: wages must rise"),
        ("wage,share\n20,0.1\n30,\n", "line 3: share: is empty"),
        ("wage,share\n-20,0.1\n30,1\n", "line 2: wage: .* is negative"),
        ("wage,share\n20,0,1\n30,0,2\n", "line 2: has 3 cells"),
        ("wage,share (%)\n20,0.1\n30,0.7\n", "line 3: the header says per cent"),
        ("wage,couriers\n20,0\n30,1\n", "line 1: no column is named share"),
        ("wage,share\n", "has no rows"),
    ],
)
def test_a_bad_file_is_refused_with_its_row(tmp_path, text, cause):
    (tmp_path / "curve.csv").write_text(text)
    with pytest.raises(InputError, match=f"curve.csv: {cause}"):
        crowdship.prepare(NEAR_THE_DEPOT, supply_curve=tmp_path / "curve.csv")


@pytest.mark.parametrize("pairs", [[(1, 0.5), (2, 0.4)], [(1, 0), (2, math.nan)], [(1, 0), 2], [(1, 0), (2, 1, 3)]])
def test_bad_pairs_are_refused_with_their_row(pairs):
    with pytest.raises(InputError, match="supply_curve: row 2: "):
        crowdship.prepare(NEAR_THE_DEPOT, supply_curve=pairs)


@pytest.mark.parametrize("name", ["logistic", "straight"])
def test_a_shipped_curve_asks_about_the_papers_wages(name):
    bills = [crowdship.prepare("mixed-100", supply_curve=curve).increments(1)[:3].cumsum() for curve in (name, None)]
    assert bills[0] == pytest.approx(bills[1], rel=0.05)
    assert bills[0][1] != pytest.approx(bills[1][1])


def test_a_plan_stores_the_table_and_is_simulated_by_it(tmp_path):
    (tmp_path / "curve.csv").write_text(TEXT)
    crowdship.save(ALL_BY_COURIER, path := tmp_path / "plan.json", NEAR_THE_DEPOT, supply_curve=tmp_path / "curve.csv")
    (tmp_path / "curve.csv").unlink()
    stored, wage = json.loads(path.read_text()), 50 + 45 / 7
    assert (stored["format"], stored["settings"]["supply_curve"]) == (3, list(map(list, CURVE)))
    assert crowdship.check(NEAR_THE_DEPOT, path).cost.total == pytest.approx(3 * wage)
    for changes, mean in (({}, 3), ({"supply_curve": [(0, 0.1), (1, 0.1)]}, 1), ({"supply_curve": None}, 2.42271)):
        days, hired = (
            crowdship.simulate(NEAR_THE_DEPOT, path, backup_cost=150, **changes),
            stats.poisson(mean).sf(range(3)).sum(),
        )
        assert days.expected_cost == pytest.approx(wage * hired + 150 * (3 - hired), rel=1e-4)
        assert days.mean_cost == pytest.approx(days.expected_cost, rel=0.02)


def test_a_plan_without_the_new_settings_lists_none_of_them(tmp_path):
    crowdship.save(ALL_BY_COURIER, tmp_path / "plan.json", NEAR_THE_DEPOT, min_wage=1)
    stored = json.loads((tmp_path / "plan.json").read_text())
    assert (stored["format"], {"supply_curve", "wage_step", "handovers"} & stored["settings"].keys()) == (2, set())


def test_sweeping_delta_under_a_curve_gets_a_note(tmp_path):
    done = command("sweep", "--param", "delta", "--supply-curve", "straight", "--out", tmp_path / "out", "--dry-run")
    assert "never reads delta with a supply curve" in " ".join(done.stderr.split())


@pytest.mark.slow
def test_curves_are_swept_copied_and_reported_without_their_files(tmp_path):
    (tmp_path / "mine.csv").write_text(TEXT)
    text = "instances: [mixed-100]\nseeds: 1\nset: {customers: 8, iterations: 300, backup_cost: 150}\n"
    sweep = "sweep: {supply_curve: [none, logistic, mine.csv, [[20, 0], [50, 0.12], [60, 0.4], [200, 0.7]]]}"
    succeed("run", write_config(tmp_path, text + sweep), "--out", out := tmp_path / "out")
    summary = read_rows(out / "summary.csv")
    costs = [row["expected_cost"] for row in summary]
    assert len(set(costs)) == 3 and costs[2] == costs[3]
    assert [path.read_text() for path in out.glob("inputs/*/mine.csv")] == [TEXT]
    assert "| mine.csv (" in (out / "report.md").read_text(encoding="utf-8")
    (published := tmp_path / "published").mkdir()
    for name in ("experiment.yaml", "runs.csv"):
        (out / name).rename(published / name)
    succeed("report", published)
    assert read_rows(published / "summary.csv") == summary
