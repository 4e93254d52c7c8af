"""Sobol's indices of a sampled design: how much of the variance of the cost each setting explains."""

import math

import numpy as np
import pandas as pd

from ...problem.instance import Floats
from ..config.definition import Config, value_text
from ..config.sampling import saltelli_blocks
from .inference import TIE, Row, half_interval, squared_error, unsolved
from .summary import COUNTS

_INDICES = ["first_index", "first_ci", "total_index", "total_ci"]
_COLUMNS = ["instance", "label", "setting", "rank", *_INDICES, "noise_share", "noise_floor", "points", "unsolved"]
_BATCHES, _RESAMPLES = 10, 100


def sensitivity(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """A row for each instance, method entry and setting, in the order of the total index.

    A block of the design counts once all its runs have ended and each of its points has a plan. SciPy's estimator takes
    a power of two, so it gets the first that many.
    """
    tables = []
    blocks = [[tuple(map(value_text, point.values())) for point in own] for own in saltelli_blocks(config)]
    for (instance, label), rows in summary.groupby(["instance", "label"], sort=False):
        records = rows[[*config.sweep, *COUNTS, "mean", "ci"]].to_dict("records")
        at = {tuple(row[name] for name in config.sweep): row for row in records if row["n"] and not row["missing"]}
        whole = [[at[point] for point in block] for block in blocks if all(point in at for point in block)]
        whole = whole[: 2 ** (len(whole).bit_length() - 1)] if len(whole) > 1 else []
        table = pd.DataFrame({"instance": instance, "label": label, "setting": list(config.sweep)})
        table = table.assign(**_estimates(whole) if whole else {}, points=len(whole), unsolved=unsolved(rows).sum())
        table = table.reindex(columns=_COLUMNS)
        table["rank"] = table.total_index.round(10).rank(ascending=False, method="min")
        tables.append(table.sort_values("rank", kind="stable"))
    return pd.concat(tables, ignore_index=True)


def _estimates(blocks: list[list[Row]]) -> dict[str, Floats | float]:
    """The indices of the mean cost, with intervals from a seeded bootstrap over the blocks, and the seeds' noise."""
    costs, count = np.array([[row["mean"] for row in block] for block in blocks]).T, len(blocks)
    if np.ptp(costs) <= TIE * costs.max():
        costs = np.zeros_like(costs)
    rng = np.random.RandomState(0)
    draws = [_indices(costs[:, rng.randint(count, size=(_RESAMPLES, count))]) for _ in range(_BATCHES)]
    first_ci, total_ci = half_interval(np.concatenate(draws, axis=1).std(axis=1) * math.sqrt(count), count)
    first, total = _indices(costs[:, None].repeat(2, axis=1))[:, 0]  # SciPy fails on a single index of a single row
    independent = [row for block in blocks for row in block[:2]]
    errors = pd.Series([squared_error(row, "mean") for row in independent])
    of_mean, of_run = errors.mean(), (errors * [row["n"] for row in independent]).mean()
    signal = max(costs[:2].var(ddof=1) - of_mean, 0.0)
    share, floor = (noise / (signal + noise) if noise else 0.0 for noise in (of_run, of_mean))
    return dict(zip(_COLUMNS[4:10], (first, first_ci, total, total_ci, share, floor), strict=True))


def _indices(costs: Floats) -> Floats:
    """From costs shaped (2 + settings, samples, blocks), first-order and total indices: (2, samples, settings)."""
    from scipy.stats import sobol_indices

    found = sobol_indices(func={"f_A": costs[0], "f_B": costs[1], "f_AB": costs[2:]}, n=costs.shape[-1])
    return np.array([found.first_order, found.total_order]).reshape(2, costs.shape[1], -1)
