"""Measures how long bills, fits and simulations take under random turnout."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from ..checker.timetable import Hiring
from ..crowd.fit import fit_log
from ..crowd.generator import generate_log, log_text
from ..crowd.scenario import Scenario
from ..crowd.simulation import play
from ..files.hiring.reader import parse_log
from ..files.instances import read_instance
from ..problem.bill import bill_increments
from ..problem.building.build import build_problem
from ..problem.limits import MAX_CUSTOMERS
from ..problem.settings import Settings
from .fit_recovery import SPREADS

_PERIODS = 144

Job = Callable[[], object]


def _bills(settings: Settings, smallest: float, largest: float) -> Job:
    pools = np.linspace(smallest, largest, _PERIODS).tolist()
    return lambda: [bill_increments(pool, settings, MAX_CUSTOMERS) for pool in pools]


def _simulation(settings: Settings) -> Job:
    """The routes are the same on every day, so only the hirings matter."""
    hirings = tuple(Hiring(period + 1, 0, 0, 100 + period, 35, 60) for period in range(_PERIODS))
    world = build_problem(read_instance("city-60"), settings)
    return partial(play, Scenario(world=world, hirings=hirings, planned_cost=0, certain_cost=0, notices=()), 10_000, 1)


def _fit(settings: Settings) -> Job:
    content = log_text(generate_log(1, 365, settings.pool_spread, hours=(0, 24))).encode()
    return lambda: fit_log(parse_log(content, "a year"))


_JOBS: dict[str, Callable[[Settings], Job]] = {
    **{
        f"Bills for {MAX_CUSTOMERS:,} customers and {_PERIODS} pools, from {low:,} to {high:,}": partial(
            _bills, smallest=low, largest=high
        )
        for low, high in ((2, 50), (100, 500), (2000, 10_000))
    },
    f"10,000 days of {_PERIODS} periods with 35 parcels each": _simulation,
    "Reading and fitting a year of half-hours": _fit,
}


def _seconds(job: Job) -> float:
    """The processor time of a second run, since the first loads libraries."""
    job()
    start = time.process_time()
    job()
    return time.process_time() - start


def main() -> None:
    worlds = [Settings(turnout="random", backup_cost=150, pool_spread=spread) for spread in SPREADS]
    print("| Seconds of one core | " + " | ".join(f"Spread {spread:g}" for spread in SPREADS) + " |")
    print("|---" + "|---:" * len(SPREADS) + "|")
    for name, prepare in _JOBS.items():
        print(f"| {name} | " + " | ".join(f"{_seconds(prepare(world)):.2f}" for world in worlds) + " |")


if __name__ == "__main__":
    main()
