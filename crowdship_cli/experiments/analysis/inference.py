"""Intervals and tests. Within an instance the seeds are the sample, and across instances the instances are."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc, stdtr, stdtrit

TIE = 1e-8
"""Two costs that differ by no more than this share are equal."""

Row = dict[str, Any]
"""A row of the summary."""


class Difference(NamedTuple):
    size: float
    ci: float
    """Half the width of its 95 % interval."""
    p_value: float

    def percent_of(self, base: float) -> "Difference":
        scale = 100 / base if base > 0 else math.nan
        return Difference(self.size * scale, self.ci * scale, self.p_value)


def half_interval(deviation: Any, count: Any) -> Any:
    """Half the width of Student's 95 % interval for a mean. There is none for a single value."""
    return stdtrit(count - 1, 0.975) * deviation / np.sqrt(count)


def welch(base: Row, other: Row, measure: str = "mean") -> Difference:
    """How far one mean over seeds is above another, with Welch's interval and two-sided test."""
    size, noise = other[measure] - base[measure], TIE * max(abs(base[measure]), abs(other[measure]))
    errors = [(_squared_error(row, measure), row["n"]) for row in (base, other)]
    total = sum(error for error, _ in errors)
    if math.isnan(total):
        return Difference(size, math.nan, math.nan)
    if total <= noise**2:
        return Difference(size, 0.0, 1.0 if abs(size) <= noise else _permutation_p(base["n"], other["n"]))
    freedom = 1 / sum((error / total) ** 2 / (count - 1) for error, count in errors if error)
    error = math.sqrt(total)
    return Difference(size, float(stdtrit(freedom, 0.975)) * error, float(2 * stdtr(freedom, -abs(size) / error)))


def anova(rows: Sequence[Row]) -> float:
    """The chance of mean costs so far apart, if all the rows' runs came from one distribution."""
    counts, means = (np.array([row[key] for row in rows]) for key in ("n", "mean"))
    between = counts @ (means - counts @ means / counts.sum()) ** 2
    within = sum(_squared_error(row, "mean") * row["n"] * (row["n"] - 1) for row in rows if row["n"] > 1)
    if within <= (TIE * means.max()) ** 2:
        return math.nan
    freedom = len(rows) - 1, counts.sum() - len(rows)
    return float(fdtrc(*freedom, between / freedom[0] / (within / freedom[1])))


def mean_of(values: Sequence[float]) -> tuple[float, float]:
    """The mean, and half of Student's 95 % interval for it."""
    series = pd.Series(values, dtype=float)
    return float(series.mean()), float(half_interval(series.std(), series.count()))


def paired(pairs: Sequence[tuple[Row, Row]]) -> tuple[list[int], Difference]:
    """Over instances, the second row's mean cost against the first's: how often it is lower, equal and higher, and the
    mean difference in %, with Wilcoxon's two-sided signed-rank test. Ties do not enter the test."""
    from scipy.stats import wilcoxon

    shares = [other["mean"] / base["mean"] - 1 for base, other in pairs]
    percents = np.array([100 * share if abs(share) > TIE else 0.0 for share in shares])
    unequal = percents[percents != 0]
    p_value = math.nan if len(pairs) < 2 else float(wilcoxon(unequal).pvalue) if len(unequal) else 1.0
    signs = [int((np.sign(percents) == sign).sum()) for sign in (-1, 0, 1)]
    return signs, Difference(*mean_of(list(percents)), p_value)


def with_holm(table: pd.DataFrame) -> pd.DataFrame:
    """The table with `p_holm`, which is `p_value`, corrected for all the tests in the table by Holm's method."""
    rising = table.p_value.astype(float).dropna().sort_values()
    return table.assign(p_holm=(rising * np.arange(len(rising), 0, -1)).cummax().clip(upper=1))


def _squared_error(row: Row, measure: str) -> float:
    """A mean's squared standard error, from its interval. A single run has none, unless it is proven optimal."""
    if measure == "mean" and row["optimal"] == row["n"] == 1:
        return 0.0
    return float(row["ci" if measure == "mean" else f"{measure}_ci"] / stdtrit(row["n"] - 1, 0.975)) ** 2


def _permutation_p(first: int, second: int) -> float:
    """The exact permutation test of two samples that differ but do not vary, where the t-test would give 0."""
    return min(2 / math.comb(first + second, first), 1.0) if min(first, second) > 1 else math.nan
