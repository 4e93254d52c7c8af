"""Hiring logs made from a known crowd and a seed. `python -m crowdship_cli.crowd.generator` prints the shipped one."""

from datetime import date, timedelta

import numpy as np

from ..files.disk.writing import csv_text
from ..files.hiring.log import HiringLog
from ..problem.instance import Floats, clock

DELTA = 80.0
SPREAD = 0.25
PERIOD_LENGTH = 30.0
CITY_HOURS = (8, 20)
_WAGES = (35.0, 75.0)
_MOST_WANTED = 5
_FIRST_DATE = date(2026, 3, 2)


def true_pools(times: Floats) -> Floats:
    """From 7 to 16 potential couriers, with peaks after lunch and after work."""
    hours = times / 60
    return np.round(7 + 6 * np.exp(-(((hours - 13) / 1.5) ** 2)) + 9 * np.exp(-(((hours - 18) / 1.5) ** 2)), 1)


def generate_log(
    seed: int, days: int = 60, spread: float = SPREAD, delta: float = DELTA, hours: tuple[int, int] = CITY_HOURS
) -> HiringLog:
    """Wages and parcels are drawn at random for each period, such that about half of the periods fill."""
    rng = np.random.RandomState(seed)  # the one generator whose numbers NumPy promises never to change
    times = np.arange(hours[0] * 60, hours[1] * 60, PERIOD_LENGTH)
    shape = (days, len(times))
    wages = np.round(rng.uniform(*_WAGES, shape) * 2) / 2
    wanted = rng.randint(1, _MOST_WANTED + 1, shape)
    factors = rng.gamma(spread**-2, spread**2, (days, 1)) if spread else 1.0
    accepted = rng.poisson(factors * true_pools(times) * np.exp(-delta / wages))
    return HiringLog(
        source=f"generated log {seed}",
        period_length=PERIOD_LENGTH,
        day=np.repeat(np.arange(days), len(times)),
        time=np.tile(times, days),
        wage=wages.ravel(),
        wanted=wanted.ravel().astype(np.float64),
        hired=np.minimum(accepted, wanted).ravel().astype(np.float64),
    )


def log_text(log: HiringLog) -> str:
    rows = [
        (_FIRST_DATE + timedelta(day), clock(time), f"{wage:g}", int(wanted), int(hired))
        for day, time, wage, wanted, hired in zip(
            log.day.tolist(), log.time, log.wage, log.wanted, log.hired, strict=True
        )
    ]
    return csv_text([("date", "time", "wage", "wanted", "hired"), *rows])


def shipped_log() -> str:
    """The text of `instances/logs/city-60-log.csv`."""
    mark = f"# Generated and not measured: drawn for city-60 with a delta of {DELTA:g} and a pool spread of {SPREAD:g}"
    return f"{mark}\n{log_text(generate_log(seed=0))}"


if __name__ == "__main__":
    print(shipped_log(), end="")
