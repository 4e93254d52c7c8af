"""Intervals and tests. Within an instance the seeds are the sample, and across instances the instances are.

An interval and the p beside it always come from the same t statistic. A run that ends without a plan, or fails, is
*unsolved*, and counts as worse than any plan.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc, stdtr, stdtrit

TIE = 1e-8
"""Two costs that differ by no more than this share are equal."""
_DECISIVE = 1e12
"""Stands for a difference in % that ranks above any between two costs."""

Row = dict[str, Any]
"""A row of the summary."""


class Difference(NamedTuple):
    size: float = math.nan
    ci: float = math.nan
    """Half the width of its 95 % interval."""
    p_value: float = math.nan

    def percent_of(self, base: float) -> "Difference":
        scale = 100 / base if base > 0 else math.nan
        return Difference(self.size * scale, self.ci * scale, self.p_value)


class Paired(NamedTuple):
    """One side against another, instance by instance."""

    signs: list[int]
    """On how many instances it is better, equal and worse."""
    wilcoxon_p: float
    cost_pairs: list[tuple[Row, Row]]
    """The pairs in which both sides have a mean cost."""
    cost: Difference
    """The mean difference of those, in %."""
    unsolved: list[int]
    """The unsolved runs of the base and of the other side."""


def half_interval(deviation: Any, count: Any) -> Any:
    """Half the width of Student's 95 % interval for a mean. There is none for a single value."""
    return stdtrit(count - 1, 0.975) * deviation / np.sqrt(count)


def unsolved(rows: Any) -> Any:
    """The number of unsolved runs in a row, or in each row of a table."""
    return rows["without_plan"] + rows["failed"]


def unsolved_share(*rows: Row) -> float:
    """The share of these rows' ended runs that is unsolved."""
    return float(sum(map(unsolved, rows)) / max(sum(row["n"] + unsolved(row) for row in rows), 1))


def welch(base: Row, other: Row, measure: str = "mean") -> Difference:
    """How far one mean over seeds is above another, with Welch's interval and two-sided test."""
    size, noise = other[measure] - base[measure], TIE * max(abs(base[measure]), abs(other[measure]))
    errors = [(squared_error(row, measure), row["n"]) for row in (base, other)]
    total = sum(error for error, _ in errors)
    if not total > noise**2:
        return _t_test(size, total * 0, 1, noise)
    freedom = 1 / sum((error / total) ** 2 / (count - 1) for error, count in errors if error)
    return _t_test(size, math.sqrt(total), freedom, noise)


def cost_change(base: Row, other: Row) -> Difference:
    """Welch's difference of the mean costs in %, unless unsolved runs may have caused it."""
    return _unless_survivors(welch(base, other).percent_of(base["mean"]), [(base, other)])


def student(values: Sequence[float]) -> Difference:
    """The mean of paired differences, with Student's interval and two-sided test."""
    series = pd.Series(values, dtype=float)
    return _t_test(float(series.mean()), float(series.sem()), series.count() - 1, 100 * TIE)


def anova(rows: Sequence[Row]) -> float:
    """The chance of mean costs so far apart, if the runs with a plan all came from one distribution."""
    if len(rows := [row for row in rows if row["n"]]) < 2:
        return math.nan
    counts, means = (np.array([row[key] for row in rows]) for key in ("n", "mean"))
    return f_test(counts @ (means - counts @ means / counts.sum()) ** 2, len(rows) - 1, rows)


def f_test(squares: float, freedom: int, rows: Sequence[Row]) -> float:
    """The p of a sum of squares with that many degrees of freedom, against the variance between the rows' seeds."""
    within = sum(squared_error(row, "mean") * row["n"] * (row["n"] - 1) for row in rows if row["n"] > 1)
    spare, noise = sum(row["n"] - 1 for row in rows), (TIE * max(row["mean"] for row in rows)) ** 2
    if freedom < 1 or not (spare or all(row["optimal"] for row in rows)):
        return math.nan
    return float(squares <= noise if within <= noise else fdtrc(freedom, spare, squares / freedom / (within / spare)))


def advantage(base: Row, other: Row) -> float:
    """Below 0 if the other row is the better: it has the lower share of unsolved runs, or else the lower mean cost.

    Between costs it is their difference in %, and a difference in unsolved runs is larger than any of those.
    """
    if gap := unsolved_share(other) - unsolved_share(base):
        return math.copysign(_DECISIVE * (1 + abs(gap)), gap)
    size = other["mean"] - base["mean"]
    if not abs(size) > TIE * base["mean"]:
        return 0.0
    return float(100 * size / base["mean"]) if base["mean"] else _DECISIVE


def paired(pairs: Sequence[tuple[Row, Row]]) -> Paired:
    """The second row of each pair against the first, over the instances on which both have runs that have ended.

    Wilcoxon's two-sided signed-rank test is of `advantage`, so unsolved runs enter it. Ties do not.
    """
    from scipy.stats import wilcoxon

    pairs = [pair for pair in pairs if all(row["n"] + unsolved(row) for row in pair)]
    advantages = np.array([advantage(*pair) for pair in pairs])
    unequal = advantages[advantages != 0]
    p_value = math.nan if len(pairs) < 2 else float(wilcoxon(unequal).pvalue) if len(unequal) else 1.0
    priced = [(base, other) for base, other in pairs if base["mean"] > 0 and other["n"]]
    cost = student([100 * (other["mean"] / base["mean"] - 1) for base, other in priced])
    signs = [int((np.sign(advantages) == sign).sum()) for sign in (-1, 0, 1)]
    counts = [sum(unsolved(pair[side]) for pair in pairs) for side in (0, 1)]
    return Paired(signs, p_value, priced, _unless_survivors(cost, pairs), counts)


def with_holm(table: pd.DataFrame) -> pd.DataFrame:
    """The table with `p_holm` and `wilcoxon_holm`: `p_value` and `wilcoxon_p`, each corrected by Holm's method."""
    for raw, name in (("wilcoxon_p", "wilcoxon_holm"), ("p_value", "p_holm")):
        if raw in table:
            rising = table[raw].astype(float).dropna().sort_values()
            table[name] = (rising * np.arange(len(rising), 0, -1)).cummax().clip(upper=1)
    return table


def squared_error(row: Row, measure: str) -> float:
    """A mean's squared standard error, from its interval. A single run has none, unless it is proven optimal."""
    if measure == "mean" and row["optimal"] == row["n"] == 1:
        return 0.0
    return float(row["ci" if measure == "mean" else f"{measure}_ci"] / stdtrit(row["n"] - 1, 0.975)) ** 2


def _t_test(size: float, error: float, freedom: float, noise: float) -> Difference:
    """The interval and the p of an estimate. Where nothing varies they are their limits: ± 0, and a p of 0 or 1."""
    if math.isnan(size + error):
        return Difference(size)
    if error <= noise:
        return Difference(size, 0.0, float(abs(size) <= noise))
    return Difference(size, float(stdtrit(freedom, 0.975)) * error, float(2 * stdtr(freedom, -abs(size) / error)))


def _unless_survivors(cost: Difference, pairs: Sequence[tuple[Row, Row]]) -> Difference:
    """Withhold a difference unless the side with more unsolved runs is also the dearer one.

    Its mean covers only the runs that it solved, which may be the easy or the lucky ones.
    """
    gap = unsolved_share(*(other for _, other in pairs)) - unsolved_share(*(base for base, _ in pairs))
    return cost if not gap or math.copysign(1, gap) * cost.size > 100 * TIE else Difference()
