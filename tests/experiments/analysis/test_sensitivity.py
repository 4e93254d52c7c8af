"""Sobol's indices, on functions whose indices are known, and the interactions of a grid."""

import math

import numpy as np
import pandas as pd
import pytest
from report_helpers import report_of, table
from scipy import stats

from crowdship_cli.views.experiment.figures.choice import charts
from crowdship_cli.views.experiment.figures.style import rendered

ONE = "instances: [mixed-100]\nset: {customers: 2}\n"
NO_PLAN = {"status": "no_plan"}


def sampled(tmp_path, points, cost, seeds=1, ranges="delta: [1, 2], distance_cost: [1, 2], fixed_cost: [1, 2]"):
    """`cost` is of the run, and of each setting less 1."""

    def outcome(run):
        found = cost(run, *(value - 1 for value in run.cell.point.values()))
        return {"cost": found} if isinstance(found, float) else found

    return report_of(tmp_path, f"{ONE}seeds: {seeds}\nsample: {{points: {points}, ranges: {{{ranges}}}}}", outcome)


def test_a_linear_cost_gives_each_setting_its_squared_slope(tmp_path):
    found = sampled(tmp_path, 64, lambda _, x, y, z: 1000 + x + 3 * y).sensitivity
    assert list(found.setting) == ["distance_cost", "delta", "fixed_cost"] and list(found["rank"]) == [1, 2, 3]
    assert list(found.total_index) == pytest.approx([0.9, 0.1, 0], abs=0.03)
    assert ((found.first_index - [0.9, 0.1, 0]).abs() <= found.first_ci).all()  # its estimator converges more slowly
    assert found.noise_share.isna().all()


@pytest.mark.slow
def test_the_indices_of_ishigamis_function(tmp_path):
    def ishigami(_, *shares):
        x, y, z = (math.pi * (2 * share - 1) for share in shares)
        return 100 + math.sin(x) + 7 * math.sin(y) ** 2 + 0.1 * z**4 * math.sin(x)

    found = (
        sampled(tmp_path, 1024, ishigami).sensitivity.set_index("setting").loc[["delta", "distance_cost", "fixed_cost"]]
    )
    for name, truth in (("first", [0.3139, 0.4424, 0]), ("total", [0.5576, 0.4424, 0.2437])):
        assert list(found[f"{name}_index"]) == pytest.approx(truth, abs=0.03)
        assert ((found[f"{name}_index"] - truth).abs() < found[f"{name}_ci"]).all() and found[f"{name}_ci"].max() < 0.12


def test_the_searchs_noise_is_measured_and_is_all_that_an_idle_setting_shows(tmp_path):
    # The setting gives a variance of 3 and the noise of 1, which a mean of two seeds halves.
    def cost(run, x, _):
        return 100 + 6 * x + np.random.default_rng(int(run.id, 16)).normal()

    report = sampled(tmp_path, 128, cost, seeds=2, ranges="delta: [1, 2], fixed_cost: [1, 2]")
    idle = report.sensitivity.iloc[1]
    assert [idle.noise_share, idle.noise_floor] == pytest.approx([1 / 4, 0.5 / 3.5], abs=0.05)
    assert abs(idle.total_index - 0.5 / 3.5) < idle.total_ci
    indices, scatter = charts(report)
    assert [bar.get_width() for bar in indices.figure.axes[0].containers[0]] == list(report.sensitivity.total_index)
    assert len(scatter.figure.axes[0].lines[0].get_xdata()) == 128 * 4


def test_points_without_a_plan_are_counted_beside_the_indices(tmp_path):
    report = sampled(tmp_path, 16, lambda _, x, y, z: NO_PLAN if x < 0.125 else 9 + y)
    assert set(report.sensitivity.points) == {8} and report.sensitivity.unsolved.min() > 0
    warning = table(report, "Which settings matter").warning
    assert "only 8 of the 16 points" in warning and "Runs without a plan" in warning


@pytest.mark.parametrize(("outcome", "total"), [(None, math.nan), (NO_PLAN, math.nan), (0.0, 0), (7.1, 0)])
@pytest.mark.filterwarnings("error")
@pytest.mark.slow
def test_a_single_setting_with_nothing_to_explain(tmp_path, outcome, total):
    report = sampled(tmp_path, 4, lambda *_: outcome, seeds=2, ranges="delta: [1, 2, log]")
    assert list(report.sensitivity.total_index) == pytest.approx([total], nan_ok=True)
    assert table(report, "Costs and noise").rows and all(rendered(charts(report)[0], "", ""))


def grid(tmp_path, cost, sweep="delta: [1, 2, 3], cd: [1, 2]", seeds=3):
    def outcome(run):
        return {"cost": found} if (found := cost(run.seed, *run.cell.point.values())) else NO_PLAN

    return report_of(tmp_path, f"{ONE}seeds: {seeds}\nsweep: {{{sweep}}}", outcome)


def test_the_shares_of_a_product_worked_out_by_hand(tmp_path):
    # Of x y, x explains 2/3 x 1.5^2, y explains 1/4 x 2^2, and both together 2/3 x 1/4: 9, 6 and 1 sixteenths.
    report = grid(tmp_path, lambda seed, x, y: x * y + (seed - 2) / 2)
    (row,) = report.interactions.values.tolist()
    assert row[2:7] == ["delta", "distance_cost", *map(pytest.approx, (900 / 16, 600 / 16, 100 / 16))]
    assert row[7] == pytest.approx(stats.f.sf(18 / 6 / 2 / 0.25, 2, 12))
    mesh = charts(report)[-1].figure.axes[0].collections[0]
    assert mesh.get_array().tolist() == [[1, 2, 3], [2, 4, 6]]
    added = grid(tmp_path, lambda seed, x, y: x + y + seed).interactions
    assert [added.interaction_share_pct[0], added.p_value[0]] == pytest.approx([0, 1], abs=1e-9)


def test_with_unsolved_runs_the_test_is_that_of_two_regressions_on_the_runs(tmp_path):
    def cost(seed, x, y):
        return None if (x, y) == (1, 1) or seed > x + y else 50 + x * y * y + (7 * seed * x + y) % 5

    report = grid(tmp_path, cost, "delta: [1, 2, 3], cd: [1, 2, 3]", seeds=4)
    runs = [(x, y, cost(seed, x, y)) for x in (1, 2, 3) for y in (1, 2, 3) for seed in (1, 2, 3, 4)]
    runs = pd.DataFrame(runs, columns=["x", "y", "cost"]).dropna()
    design = pd.get_dummies(runs[["x", "y"]].astype(str)).to_numpy(float)
    additive = ((runs.cost - design @ np.linalg.lstsq(design, runs.cost)[0]) ** 2).sum()
    full, spare = ((runs.cost - runs.groupby(["x", "y"]).cost.transform("mean")) ** 2).sum(), len(runs) - 8
    assert report.interactions.p_value[0] == pytest.approx(stats.f.sf((additive - full) / 3 / (full / spare), 3, spare))
    assert report.interactions.unsolved[0] == 6
    assert [text.get_text()[-1] for text in charts(report)[-1].figure.axes[0].texts[:2]] == ["×", "*"]


def test_of_three_settings_the_two_that_interact_come_first_and_are_drawn(tmp_path):
    report = grid(tmp_path, lambda seed, x, y, z: x + y * z + seed, "delta: [1, 2], cd: [1, 2], cf: [1, 5]")
    assert report.interactions.iloc[0].tolist()[2:4] == ["distance_cost", "fixed_cost"]
    assert list(report.interactions.p_value < 0.05) == [True, False, False]
    assert "distance_cost and fixed_cost, which interact the most, averaged over delta" in charts(report)[-1].caption
