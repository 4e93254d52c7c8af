"""Two-way analyses of variance on a grid: does one setting's effect on the cost depend on another's value?"""

import itertools
import math
from typing import Any

import numpy as np
import pandas as pd

from ...problem.instance import Floats
from ..config.definition import Config
from .inference import TIE, f_test, unsolved, with_holm
from .levels import varied
from .summary import COUNTS

_SHARES = ["setting_share_pct", "other_share_pct", "interaction_share_pct"]


def interactions(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """A row for each instance, method entry and two swept settings, with the largest interaction first."""
    names, found = varied(config), []
    shape = [len(config.sweep[name]) for name in names]
    for keys, rows in summary.groupby(["instance", "label"], sort=False) if len(names) > 1 else ():
        solved = rows.loc[rows.n > 0, [*COUNTS, "mean", "ci"]].to_dict("records")
        own: list[list[Any]] = []
        costs, counts = (rows[column].where(rows.n > 0).to_numpy(float).reshape(shape) for column in ("mean", "n"))
        for pair in itertools.combinations(range(len(names)), 2):
            shares, squares, freedom = _two_way(*(np.moveaxis(grid, pair, (0, 1)) for grid in (costs, counts)))
            p_value = f_test(squares, freedom, solved) if freedom else math.nan
            own.append([*keys, names[pair[0]], names[pair[1]], *shares, p_value, None, unsolved(rows).sum()])
        found += sorted(own, key=lambda row: -round(np.nan_to_num(row[6]), 6))
    columns = ["instance", "label", "setting", "other", *_SHARES, "p_value", "p_holm", "unsolved"]
    return with_holm(pd.DataFrame(found, columns=columns))


def _two_way(costs: Floats, counts: Floats) -> tuple[list[float], float, int]:
    """The shares of the first two axes and of their interaction, and its sum of squares and degrees of freedom.

    Costs are first averaged over any further axes. The sum is of type III: what an additive model leaves, when each
    mean is weighted by its runs. So it holds where counts differ, or where a combination has no plan.
    """
    costs, counts = (grid.reshape(*grid.shape[:2], -1) for grid in (costs, counts))
    first, second = np.nonzero(np.isfinite(costs).all(axis=2))
    costs, counts, depth = costs[first, second], counts[first, second], costs.shape[2]
    if not len(costs):
        return [math.nan] * 3, math.nan, 0
    means, weights = costs.mean(axis=1), depth**2 / (1 / counts).sum(axis=1)
    dummies = [np.eye(levels.max() + 1)[levels] for levels in (first, second)]
    additive, even = np.hstack(dummies), np.full(len(means), float(depth))
    freedom = len(means) - int(np.linalg.matrix_rank(additive))
    between, total = depth * len(means) * means.var(), costs.size * costs.var()
    parts = [between - _residual_squares(own, means, even) for own in dummies]
    parts.append(_residual_squares(additive, means, even) if freedom else math.nan)
    scale = 100 / total if total > (TIE * means.max()) ** 2 else 0.0
    return [part * scale for part in parts], _residual_squares(additive, means, weights), freedom


def _residual_squares(design: Floats, values: Floats, weights: Floats) -> float:
    design, values = design * np.sqrt(weights)[:, None], values * np.sqrt(weights)
    return float(((values - design @ np.linalg.lstsq(design, values)[0]) ** 2).sum())
