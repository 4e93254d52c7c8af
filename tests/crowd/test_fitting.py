"""The fit against a likelihood that is written out plainly, and against crowds that are known."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT
from scipy import integrate, optimize, stats

from crowdship_cli.crowd.fit import fit_log
from crowdship_cli.crowd.generator import DELTA, SPREAD, generate_log, shipped_log, true_pools
from crowdship_cli.crowd.likelihood import Sample, evaluate, row_terms
from crowdship_cli.files.hiring.log import HiringLog
from crowdship_cli.files.hiring.reader import read_log
from crowdship_cli.measurements.fit_recovery import recovery
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.settings import Settings


def plain_log_likelihood(sample, parameters):
    means = np.exp(parameters[sample.time] - parameters[-2] * sample.covariate)
    shape = np.exp(-2 * parameters[-1])

    def given(factor, rows):
        hired, mean = sample.hired[rows], factor * means[rows]
        chances = np.where(sample.full[rows], stats.poisson.sf(hired - 1, mean), stats.poisson.pmf(hired, mean))
        return chances.prod() * stats.gamma.pdf(factor, shape, scale=1 / shape)

    days = (
        integrate.quad(given, 0, 60, (sample.day == day,), points=(1, 5), epsabs=0)[0] for day in range(sample.days)
    )
    return sum(map(np.log, days))


@pytest.fixture
def sample():
    log = generate_log(5, days=3, spread=0.5, hours=(8, 10))
    return Sample(log.day, np.tile(np.arange(4), 3), 50 / log.wage - 1, log.hired, log.full)


@pytest.mark.parametrize("spread", [0.1, 0.8])
def test_the_likelihood_is_the_integral_over_each_days_factor(sample, spread):
    parameters = np.array([0.2, 0.9, 0.5, 0.1, 1.5, np.log(spread)])
    assert 0 < sample.full.sum() < len(sample.full)
    assert evaluate(sample, parameters).value == pytest.approx(plain_log_likelihood(sample, parameters), abs=1e-4)


def test_its_derivatives_agree_with_differences(sample):
    parameters = np.array([0.2, 0.9, 0.5, 0.1, 1.5, np.log(0.4)])
    found = evaluate(sample, parameters)
    gradient = optimize.approx_fprime(parameters, lambda at: evaluate(sample, at).value, 1e-6)
    hessian = optimize.approx_fprime(parameters, lambda at: evaluate(sample, at).scores.sum(axis=0), 1e-6)
    assert found.scores.sum(axis=0) == pytest.approx(gradient, abs=1e-3)
    assert found.hessian == pytest.approx(hessian, abs=1e-3)


def test_a_full_period_that_is_all_but_impossible_keeps_a_likelihood():
    value, slope, _ = row_terms(np.zeros((1, 1)), np.array([500.0]), np.array([True]))
    assert value[0, 0] == pytest.approx(stats.poisson.logpmf(500, 1) + np.log1p(1 / 501), abs=1e-4)
    assert slope[0, 0] == pytest.approx(499, abs=0.01)


def test_two_wages_give_the_delta_that_can_be_worked_out_by_hand():
    log = generate_log(1, days=4, hours=(8, 9))
    wage = np.repeat([40.0, 80.0], 4)
    fit = fit_log(replace(log, wage=wage, hired=np.where(wage == 40, 2.0, 6.0), wanted=np.full(8, np.inf)))
    assert fit.delta == pytest.approx(80 * np.log(3), rel=1e-4)
    assert [pool.pool for pool in fit.pools] == pytest.approx([18, 18], rel=1e-4)
    assert fit.pool_spread == 0


@pytest.mark.parametrize("spread", [0, 0.3, 1.0])
def test_a_long_log_gives_back_its_crowd(spread):
    fit = fit_log(generate_log(2, days=1500, spread=spread, hours=(11, 14)))
    assert fit.delta == pytest.approx(DELTA, rel=0.08)
    assert fit.delta_ci[0] < DELTA < fit.delta_ci[1]
    assert fit.pool_spread == pytest.approx(spread, abs=0.08)
    pools = [pool.pool for pool in fit.pools]
    assert pools == pytest.approx(true_pools(np.arange(660, 840, 30)), rel=0.15)


def test_taking_full_periods_at_their_word_would_flatten_the_curve():
    log = generate_log(3, days=200)
    assert fit_log(replace(log, wanted=log.wanted + np.inf)).delta_ci[1] < 0.8 * DELTA < fit_log(log).delta_ci[0]


@pytest.mark.slow
def test_the_intervals_cover_the_truth():
    found = recovery(0.3, logs=20)
    assert found.delta == pytest.approx(DELTA, rel=0.05)
    assert min(found.delta_covered, found.pools_covered, found.spread_covered) >= 0.85


def test_intervals_take_days_as_the_units():
    """Saying each day's one observation eight times over adds nothing to what is known."""
    log = generate_log(4, days=200, spread=0, hours=(8, 9))
    once = {name: getattr(log, name)[::2] for name in ("day", "time", "wage", "wanted", "hired")}
    echoed = {name: np.repeat(values, 8) for name, values in once.items()}
    echoed["time"] = np.tile(480 + 30.0 * np.arange(8), 200)
    widths = [np.ptp(fit_log(replace(log, **rows), pool_spread=0).delta_ci) for rows in (once, echoed)]
    assert widths[1] == pytest.approx(widths[0], rel=0.2)


@pytest.mark.parametrize("rate", [1e-3, 1e4])
def test_the_currency_does_not_matter(rate):
    log = generate_log(1, days=20)
    fit, converted = fit_log(log), fit_log(replace(log, wage=log.wage * rate))
    assert converted.delta == pytest.approx(fit.delta * rate, rel=1e-6)
    assert converted.pools[0].pool == pytest.approx(fit.pools[0].pool, rel=1e-6)


def test_a_time_that_always_filled_has_only_a_lower_limit():
    log = generate_log(1, days=20, spread=0)
    first = log.time == 480
    hired, wanted = np.where(first, 2, log.hired), np.where(first, 2, log.wanted)
    fit = fit_log(replace(log, hired=hired, wanted=wanted), pool_spread=0)
    limit = fit.pools[0]
    assert (limit.low, limit.high, limit.full) == (limit.pool, None, 20)
    assert stats.poisson.sf(1, limit.pool * np.exp(-fit.delta / log.wage[first])).prod() == pytest.approx(0.05)
    assert "always filled at 08:00" in fit.notices[0]


def test_a_time_that_never_hired_has_no_pool_and_an_upper_limit():
    log = generate_log(1, days=20, spread=0)
    first = log.time == 480
    fit = fit_log(replace(log, hired=np.where(first, 0, log.hired)), pool_spread=0)
    assert fit.pools[0].pool == 0
    assert np.exp(-fit.pools[0].high * np.exp(-fit.delta / log.wage[first]).sum()) == pytest.approx(0.05)


LOG = generate_log(1, days=30)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"wage": np.full_like(LOG.wage, 42.5)}, "one wage only, 42.5"),
        ({"wage": LOG.time / 10}, "never varied within a time of day"),
        ({"wage": 110 - LOG.wage}, "hiring fell"),
        ({"hired": LOG.wanted}, "every period filled"),
        ({"hired": 0 * LOG.hired}, "nobody was ever hired"),
        ({"hired": np.where(LOG.wage > 55, LOG.wanted, 0)}, "to tell δ from the pools"),
        ({"wage": 50 + LOG.wage / 1000}, "vary too little"),
    ],
)
def test_a_log_that_cannot_tell_delta_is_refused_until_delta_is_given(changes, cause):
    log = replace(LOG, **changes)
    with pytest.raises(InputError, match=f"{cause}.*--delta"):
        fit_log(log)
    fit = fit_log(log, delta=70)
    assert (fit.delta, fit.delta_ci, fit.fixed, len(fit.pools)) == (70, (70, 70), ("delta",), 24)


def test_a_given_delta_scales_the_mean_turnout_into_a_pool():
    log = replace(LOG, wage=np.full_like(LOG.wage, 40), wanted=LOG.wanted + np.inf)
    pool = fit_log(log, delta=80, pool_spread=0).pools[0]
    assert pool.pool == pytest.approx(log.hired[log.time == 480].mean() * np.exp(2))


def test_days_that_either_filled_or_hired_nobody_need_a_given_spread():
    wages, wanted, hired = np.array([[69, 45, 35, 74], [2, 1, 1, 1], [2, 1, 0, 0]], dtype=float)
    log = HiringLog(
        source="log", period_length=30, day=np.arange(4), time=np.zeros(4), wage=wages, wanted=wanted, hired=hired
    )
    with pytest.raises(InputError, match=r"differ too much.*--pool-spread"):
        fit_log(log, delta=80)
    assert fit_log(log, delta=80, pool_spread=1).pool_spread == 1


@pytest.mark.filterwarnings("error")
def test_a_tiny_log_is_refused_or_gives_settings_that_solve_takes():
    fitted = 0
    for seed in range(60):
        log = generate_log(seed, days=1 + seed % 4, spread=seed % 3, hours=(17, 19))
        with suppress(InputError):
            fit = fit_log(log, delta=80 if seed % 5 < 2 else None)
            Settings(delta=fit.delta, pool_spread=fit.pool_spread_ci[1], supply=[pool.pool for pool in fit.pools])
            fitted += 1
    assert fitted >= 30


def test_one_day_gives_no_spread_and_says_so():
    fit = fit_log(generate_log(1, days=1), delta=80)
    assert fit.pool_spread == 0
    assert "spread is taken as 0" in fit.notices[-1]


def test_the_shipped_log_is_the_generators_and_says_so():
    assert (ROOT / "instances/logs/city-60-log.csv").read_text("utf-8") == shipped_log()
    fit = fit_log(read_log("city-60-log"))
    assert "generated" in fit.notices[0]
    assert fit.delta_ci[0] < DELTA < fit.delta_ci[1]
    assert fit.pool_spread_ci[0] < SPREAD < fit.pool_spread_ci[1]
