"""Method entries compared: each two on each instance and across instances, and three or more by their ranks."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..config.definition import Config
from .inference import Row, advantage, cost_change, paired, unsolved, with_holm
from .summary import COUNTS

_DIFFERENCE = ["difference_pct", "difference_ci", "p_value"]
_UNSOLVED = ["unsolved", "unsolved_against"]


def comparisons(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """How far the first entry's mean cost is above the other's. On a lone instance, the seeds are the sample."""
    rows = []
    for keys, pairs in _pairs(summary, config):
        found = paired(pairs)
        lone = len(found.cost_pairs) == 1 and not pd.isna(found.cost.size)
        difference = cost_change(*found.cost_pairs[0]) if lone else found.cost
        test = "" if pd.isna(difference.p_value) else "welch" if lone else "paired-t"
        more = [test, None, len(found.cost_pairs), *found.unsolved[::-1], found.wilcoxon_p]
        rows.append([*keys, sum(found.signs), *found.signs, *difference, *more])
    columns = [*config.sweep, "label", "against", "pairs", "wins", "ties", "losses", *_DIFFERENCE, "test", "p_holm"]
    return with_holm(pd.DataFrame(rows, columns=[*columns, "cost_pairs", *_UNSOLVED, "wilcoxon_p"]))


def instance_comparisons(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """How far the first entry's mean cost is above the other's, on each instance."""
    rows = [
        [own["instance"], *keys, own["n"], other["n"], *cost_change(other, own), None, unsolved(own), unsolved(other)]
        for keys, pairs in _pairs(summary, config)
        for other, own in pairs
    ]
    place = {entry.label: number for number, entry in enumerate(config.instances)}
    rows.sort(key=lambda row: place[str(row[0])])
    columns = ["instance", *config.sweep, "label", "against", "n", "n_against", *_DIFFERENCE, "p_holm", *_UNSOLVED]
    return with_holm(pd.DataFrame(rows, columns=columns))


def friedman(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """For three entries or more: each one's mean rank over the instances, Friedman's test and Nemenyi's difference."""
    rows, count = [], len(config.methods)
    for point, methods in _rows_by_method(summary, config) if count > 2 else ():
        blocks = [own for own in zip(*methods.values(), strict=True) if all(row["n"] + unsolved(row) for row in own)]
        signs = np.sign([[[advantage(other, row) for other in own] for row in own] for own in blocks])
        ranks = pd.DataFrame((count + 1 + signs.reshape(-1, count, count).sum(axis=2)) / 2, columns=list(methods))
        test = _friedman_test(ranks) if len(blocks) > 1 else [math.nan] * 3
        for label, rank in ranks.mean().sort_values(kind="stable").items():
            rows.append([*point, label, len(blocks), rank, *test, sum(map(unsolved, methods[label]))])
    columns = ["label", "instances", "mean_rank", "chi_square", "p_value", "critical_difference", "unsolved"]
    return pd.DataFrame(rows, columns=[*config.sweep, *columns])


def _friedman_test(ranks: pd.DataFrame) -> list[float]:
    """The statistic, corrected for ties, its p, and the least significant difference of two mean ranks at 5 %."""
    from scipy.stats import friedmanchisquare, studentized_range

    instances, count = ranks.shape
    statistic, p_value = friedmanchisquare(*ranks.to_numpy().T) if ranks.std(axis=1).any() else (0.0, 1.0)
    critical = studentized_range.ppf(0.95, count, np.inf) * math.sqrt(count * (count + 1) / 12 / instances)
    return [statistic, p_value, critical]


def _rows_by_method(summary: pd.DataFrame, config: Config) -> Iterator[tuple[list[str], dict[str, list[Row]]]]:
    """Each combination of swept values, with each method entry's rows in the order of the instances."""
    for point, rows in summary.groupby(list(config.sweep), sort=False) if config.sweep else [((), summary)]:
        methods: dict[str, list[Row]] = {entry.label: [] for entry in config.methods}
        for row in rows[["instance", "label", *COUNTS, "mean", "ci"]].to_dict("records"):
            methods[row["label"]].append(row)
        yield list(point), methods


def _pairs(summary: pd.DataFrame, config: Config) -> Iterator[tuple[list[str], list[tuple[Row, Row]]]]:
    """The swept values and two labels, with the second's row and the first's on each instance."""
    for point, methods in _rows_by_method(summary, config) if len(config.methods) > 1 else ():
        for first, second in itertools.combinations(methods, 2):
            yield [*point, first, second], list(zip(methods[second], methods[first], strict=True))
