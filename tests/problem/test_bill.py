"""The bill under random turnout: the methods' route, the checker's route, and a plain grid of wages."""

import numpy as np
import pytest
from scipy import stats

from crowdship_cli.checker.wages import posting
from crowdship_cli.problem.bill import bill_increments
from crowdship_cli.problem.settings import Settings

pytestmark = pytest.mark.filterwarnings("error")


def random_turnout(**settings):
    return Settings(**{"turnout": "random", "backup_cost": 150, **settings})


def both_routes(pool, settings, counts):
    table = bill_increments(pool, settings, max(counts)).cumsum()
    return table[np.array(counts) - 1].tolist(), [posting(count, pool, settings).bill for count in counts]


def plain_bills(parcels, pool, settings, wages):
    means, spread = pool * np.exp(-settings.delta / wages), settings.pool_spread
    turnout = stats.nbinom(spread**-2, 1 / (1 + spread**2 * means)) if spread else stats.poisson(means)
    hired = turnout.sf(np.arange(parcels)[:, None]).sum(axis=0)
    return wages * hired + settings.backup_cost * (parcels - hired)


def random_crowd(seed, largest_pool, most):
    """A pool, settings, and numbers of parcels: the first, the last and two between."""
    chance = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(chance.uniform(np.log(low), np.log(high))))

    delta = between(1e-3, 1e5)
    lowest = delta * between(0.05, 5) * (chance.random() < 0.35)
    settings = random_turnout(
        delta=delta,
        backup_cost=delta * between(0.05, 200),
        pool_spread=between(0.01, 10) * (seed % 3 > 0),
        min_wage=lowest,
        max_wage=lowest + delta * between(0.05, 5) if chance.random() < 0.35 else None,
    )
    return between(0.05, largest_pool), settings, [1, round(between(1, most)), int(chance.integers(1, most)), most]


@pytest.mark.parametrize(
    ("spread", "bills"), [(0, [63.28, 149.50, 254.87, 375.81]), (0.3, [65.64, 154.52, 261.71, 383.10])]
)
def test_the_manuals_bills_to_the_cent(spread, bills):
    for route in both_routes(10, random_turnout(pool_spread=spread), [1, 2, 3, 4]):
        assert [round(bill, 2) for bill in route] == bills


def test_the_manuals_wages_and_stranded_parcels():
    postings = [posting(parcels, 10, random_turnout()) for parcels in (1, 2, 3, 4)]
    assert [round(found.wage, 2) for found in postings] == [49.88, 57.39, 63.41, 68.10]
    assert [round(found.stranded, 3) for found in postings] == [0.134, 0.375, 0.746, 1.263]


@pytest.mark.parametrize(("largest_pool", "most", "crowds"), [(100, 40, 90), (1e4, 600, 45), (1e6, 5000, 24)])
def test_the_two_routes_agree(largest_pool, most, crowds):
    for seed in range(crowds):
        methods, checker = both_routes(*random_crowd(seed, largest_pool, most))
        assert methods == pytest.approx(checker, rel=1e-9), seed


def test_a_long_table_is_exact_between_the_points_of_its_curve():
    for spread in (0, 0.3):
        methods, checker = both_routes(2000, random_turnout(pool_spread=spread, min_wage=25), range(1, 1200, 23))
        assert methods == pytest.approx(checker, rel=1e-11)


def test_a_grid_of_wages_finds_the_same_bills():
    for seed in range(100, 160):
        pool, settings, counts = random_crowd(seed, 500, 30)
        highest = settings.max_wage or 2 * max(settings.backup_cost, settings.min_wage)
        for parcels, *bills in zip(counts, *both_routes(pool, settings, counts), strict=True):
            wages = np.geomspace(settings.min_wage or settings.delta / 500, highest, 100)
            for _ in range(3):
                plain = plain_bills(parcels, pool, settings, wages)
                best = plain.argmin()
                wages = np.linspace(wages[max(best - 1, 0)], wages[min(best + 1, 99)], 100)
            assert bills == pytest.approx([plain.min()] * 2, rel=1e-8), seed


@pytest.mark.parametrize(
    ("pool", "settings", "each"),
    [
        (0, {}, 150),
        (1e-300, {}, 150),
        (10, {"max_wage": 0}, 150),
        (10, {"delta": 1e9}, 150),
        (10, {"backup_cost": 0}, 0),
        (1e9, {"min_wage": 60}, 60),
        (1e9, {"min_wage": 60, "max_wage": 60, "pool_spread": 0.3}, 60),
        (1e9, {"min_wage": 200}, 200),
        (1e9, {"min_wage": 60, "backup_cost": 0}, 60),
    ],
)
def test_where_nobody_comes_or_plenty_do_each_parcel_costs_the_same(pool, settings, each):
    for route in both_routes(pool, random_turnout(**settings), [1, 2, 500]):
        assert route == pytest.approx([each, 2 * each, 500 * each])


@pytest.mark.parametrize("spread", [1e-300, 1e-9, 1e-7, 1e-6])
def test_a_slight_spread_is_as_good_as_none(spread):
    steady, _ = both_routes(3000, random_turnout(), [1, 50, 1000, 2000])
    for route in both_routes(3000, random_turnout(pool_spread=spread), [1, 50, 1000, 2000]):
        assert route == pytest.approx(steady, rel=1e-9)


def test_increments_rise_unless_the_lowest_wage_is_above_the_backup_cost():
    for seed in range(300):
        pool, settings, _ = random_crowd(seed, 1e4, 600)
        rises = np.diff(bill_increments(pool, settings, 600)) / max(settings.backup_cost, settings.min_wage)
        assert (rises if settings.min_wage <= settings.backup_cost else -rises).min() > -1e-9, seed


def test_a_table_of_no_parcels_is_empty():
    assert len(bill_increments(10, random_turnout(), 0)) == 0
