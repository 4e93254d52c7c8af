"""What the summary says across instances: means for each method, and paired tests between methods."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..config.definition import Config
from ..config.measures import PAPER
from .summary import half_interval, percent_above

_AVERAGED = ("mean", "rsd_pct", "reference_gap_pct", "gap1_pct", "gap2_pct", "trucks", "couriers", "seconds")
_TIE_PCT = 1e-6


def overview(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """A row for each method entry and combination of swept values. `instances` counts those with a plan."""
    groups = summary.groupby([*config.sweep, "label"], sort=False)
    table = groups[["without_plan", "failed", "missing"]].sum()
    table.insert(0, "instances", groups["mean"].count())
    for measure in (*_AVERAGED, "iterations_per_second"):
        for name in (measure, PAPER + measure):
            if name in summary:
                table[name] = groups[name].mean()
        if measure == "reference_gap_pct":
            table["worst_reference_gap_pct"] = groups[measure].max()
    return table.reset_index()


def comparisons(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """Each two method entries, paired by instance: how far the first one's mean cost is above the other's."""
    columns = ["label", "against", "pairs", "wins", "ties", "losses", "difference_pct", "difference_ci", "p_value"]
    return pd.DataFrame(_pairs(summary, config), columns=[*config.sweep, *columns])


def _pairs(summary: pd.DataFrame, config: Config) -> Iterator[list[Any]]:
    labels = [entry.label for entry in config.methods]
    if len(labels) < 2:
        return
    for point, rows in summary.groupby(list(config.sweep), sort=False) if config.sweep else [((), summary)]:
        means = rows.pivot(index="instance", columns="label", values="mean")
        for first, second in itertools.combinations(labels, 2):
            differences = percent_above(means[first], means[second]).dropna()
            differences = differences.where(differences.abs() > _TIE_PCT, 0.0)
            signs = [int((np.sign(differences) == sign).sum()) for sign in (-1, 0, 1)]
            interval = half_interval(differences.std(), len(differences)) if len(differences) > 1 else np.nan
            yield [*point, first, second, len(differences), *signs, differences.mean(), interval, _p_value(differences)]


def _p_value(differences: pd.Series) -> float:
    """Of Wilcoxon's two-sided signed-rank test, without the ties."""
    from scipy.stats import wilcoxon

    if len(differences) < 2:
        return np.nan
    unequal = differences[differences != 0].to_numpy()
    return float(wilcoxon(unequal).pvalue) if len(unequal) else 1.0
