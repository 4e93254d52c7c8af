"""Measures how well `fit` recovers a known crowd from generated logs: its bias, and its intervals' coverage."""

from typing import NamedTuple

import numpy as np

from ..crowd.fit import fit_log
from ..crowd.generator import DELTA, generate_log, true_pools

LOGS = 200
SPREADS = (0.0, 0.3)


class Recovery(NamedTuple):
    """Means over the logs. The last three are the shares of 95 % intervals that hold the truth."""

    full: float
    delta: float
    spread: float
    delta_covered: float
    pools_covered: float
    spread_covered: float


def recovery(spread: float, logs: int = LOGS, days: int = 60) -> Recovery:
    outcomes = []
    for seed in range(1, logs + 1):
        fit = fit_log(generate_log(seed, days, spread))
        truths = true_pools(np.array([pool.time for pool in fit.pools]))
        held = [pool.low <= truth <= (pool.high or np.inf) for pool, truth in zip(fit.pools, truths, strict=True)]
        outcomes.append(
            Recovery(
                full=float(fit.log.full.mean()),
                delta=fit.delta,
                spread=fit.pool_spread,
                delta_covered=fit.delta_ci[0] <= DELTA <= fit.delta_ci[1],
                pools_covered=float(np.mean(held)),
                spread_covered=fit.pool_spread_ci[0] <= spread <= fit.pool_spread_ci[1],
            )
        )
    return Recovery(*np.mean(outcomes, axis=0).tolist())


def main() -> None:
    print("| True spread | Periods full | Mean δ | Bias | Mean spread | δ covered | Pools covered | Spread covered |")
    print("|---:" * 8 + "|")
    for spread in SPREADS:
        found = recovery(spread)
        means = f"{found.full:.0%} | {found.delta:.2f} | {found.delta / DELTA - 1:+.1%} | {found.spread:.3f}"
        covered = " | ".join(f"{share:.1%}" for share in found[-3:])
        print(f"| {spread:g} | {means} | {covered} |".replace("%", " %"))


if __name__ == "__main__":
    main()
