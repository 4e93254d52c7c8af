"""What a plan will really cost: exactly on average, and day by day."""

from dataclasses import dataclass, field

import numpy as np

from ..problem.instance import Floats
from ..problem.problem import Problem
from ..problem.settings import SettingError
from .scenario import Scenario
from .turnout import draw_turnout, expected_bills, mean_turnout_under, offers

MOST_DAYS = 10**7
MISJUDGEMENTS = (0.6, 0.8, 1.0, 1.2, 1.4)
"""What δ, or every pool, might really be, as a multiple of what it is taken to be."""
_DRAWS_AT_ONCE = 2**20


@dataclass(frozen=True)
class PlayedPeriod:
    period: int
    start: float
    end: float
    pool: float
    parcels: int
    wage: float
    expected_stranded: float
    """A count of rides, each of which is stranded as a whole."""
    rides: int
    """The couriers that are sought. In the paper's model, each has one parcel."""


@dataclass(frozen=True)
class Misjudgement:
    """The same plan and wages, if δ and the pools are these multiples of the world's."""

    delta_factor: float
    pool_factor: float
    expected_cost: float
    expected_stranded: float


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """A plan's real cost. What is `expected` is exact. Means, percentiles and the share are over the simulated days."""

    planned_cost: float
    expected_cost: float
    expected_stranded: float
    mean_cost: float
    mean_stranded: float
    p05: float
    p50: float
    p95: float
    share_of_days_unstranded: float
    days: int
    seed: int
    periods: tuple[PlayedPeriod, ...]
    misjudged: tuple[Misjudgement, ...]
    notices: tuple[str, ...]
    costs: Floats = field(repr=False, compare=False)
    """The cost of each simulated day."""
    world: Problem = field(repr=False, compare=False)

    @property
    def parcels(self) -> int:
        """The number of parcels that are meant for couriers."""
        return sum(period.parcels for period in self.periods)

    @property
    def rides(self) -> int:
        return sum(period.rides for period in self.periods)

    @property
    def job_noun(self) -> str:
        """What is stranded: a parcel, or a ride where some courier has several."""
        return "ride" if self.parcels > self.rides else "parcel"


def play(scenario: Scenario, days: int, seed: int) -> Simulation:
    _require_whole("days", days, 1, MOST_DAYS)
    _require_whole("seed", seed, 0, 2**63 - 1)
    bills, stranded = expected_bills(scenario.hirings, scenario.world.settings)
    costs, stranded_by_day = _play_days(scenario, int(days), np.random.default_rng(int(seed)))
    p05, p50, p95 = np.percentile(costs, (5, 50, 95)).tolist()
    further = scenario.further_parcels
    return Simulation(
        planned_cost=scenario.planned_cost,
        expected_cost=scenario.certain_cost + float(bills.sum()),
        expected_stranded=float(stranded.sum()),
        mean_cost=float(costs.mean()),
        mean_stranded=float(stranded_by_day.mean()),
        p05=p05,
        p50=p50,
        p95=p95,
        share_of_days_unstranded=float((stranded_by_day == 0).mean()),
        days=int(days),
        seed=int(seed),
        periods=tuple(
            PlayedPeriod(
                h.period, h.start, h.end, h.pool, h.couriers + further.get(h.period, 0), h.wage, left, h.couriers
            )
            for h, left in zip(scenario.hirings, stranded.tolist(), strict=True)
        ),
        misjudged=tuple(_misjudge(scenario, delta, pool) for delta in MISJUDGEMENTS for pool in MISJUDGEMENTS),
        notices=scenario.notices,
        costs=costs,
        world=scenario.world,
    )


def _play_days(scenario: Scenario, days: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Each day's cost, and its stranded rides."""
    settings = scenario.world.settings
    parcels, wages, pools = offers(scenario.hirings)
    means = mean_turnout_under(settings, pools, wages)
    paid, stranded = np.empty(days), np.empty(days)
    batch = _DRAWS_AT_ONCE // max(len(parcels), 1)
    for first in range(0, days, batch):
        hired = np.minimum(draw_turnout(rng, means, settings.pool_spread, min(batch, days - first)), parcels)
        paid[first : first + batch] = (hired * wages).sum(axis=1)
        stranded[first : first + batch] = (parcels - hired).sum(axis=1)
    return scenario.certain_cost + paid + (settings.backup_cost or 0.0) * stranded, stranded


def _misjudge(scenario: Scenario, delta_factor: float, pool_factor: float) -> Misjudgement:
    bills, stranded = expected_bills(scenario.hirings, scenario.world.settings, delta_factor, pool_factor)
    return Misjudgement(delta_factor, pool_factor, scenario.certain_cost + float(bills.sum()), float(stranded.sum()))


def _require_whole(name: str, value: object, lowest: int, highest: int) -> None:
    is_number = isinstance(value, int | float | np.integer) and not isinstance(value, bool)
    if not (is_number and lowest <= value <= highest and value % 1 == 0):  # type: ignore[operator]
        raise SettingError(name, f"must be a whole number from {lowest} to {highest:,} (got {value!r})")
