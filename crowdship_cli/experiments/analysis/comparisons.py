"""Each two method entries compared: on each instance over its seeds, and across instances in pairs."""

import itertools
from collections.abc import Iterator

import pandas as pd

from ..config.definition import Config
from .inference import Row, paired, welch, with_holm

_DIFFERENCE = ["difference_pct", "difference_ci", "p_value"]


def comparisons(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """How far the first entry's mean cost is above the other's. On a lone instance, the seeds are the sample."""
    rows = []
    for keys, found in _pairs(summary, config):
        pairs = [(against, own) for against, own in found if against["mean"] > 0]
        signs, difference = paired(pairs)
        if len(pairs) == 1:
            difference = welch(*pairs[0]).percent_of(pairs[0][0]["mean"])
        rows.append([*keys, len(pairs), *signs, *difference, "welch" if len(pairs) == 1 else "wilcoxon"])
    columns = [*config.sweep, "label", "against", "pairs", "wins", "ties", "losses", *_DIFFERENCE, "test"]
    return with_holm(pd.DataFrame(rows, columns=columns))


def instance_comparisons(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """How far the first entry's mean cost is above the other's, on each instance where both have a plan."""
    rows = [
        [own["instance"], *keys, own["n"], against["n"], *welch(against, own).percent_of(against["mean"])]
        for keys, pairs in _pairs(summary, config)
        for against, own in pairs
    ]
    place = {entry.label: number for number, entry in enumerate(config.instances)}
    rows.sort(key=lambda row: place[str(row[0])])
    columns = ["instance", *config.sweep, "label", "against", "n", "n_against", *_DIFFERENCE]
    return with_holm(pd.DataFrame(rows, columns=columns))


def _pairs(summary: pd.DataFrame, config: Config) -> Iterator[tuple[list[str], list[tuple[Row, Row]]]]:
    """The swept values and two labels, with the second's row and the first's on each instance that both solve."""
    if len(config.methods) < 2:
        return
    for point, rows in summary.groupby(list(config.sweep), sort=False) if config.sweep else [((), summary)]:
        solved: dict[str, dict[str, Row]] = {entry.label: {} for entry in config.methods}
        for row in rows.loc[rows.n > 0, ["instance", "label", "n", "optimal", "mean", "ci"]].to_dict("records"):
            solved[row["label"]][row["instance"]] = row
        for first, second in itertools.combinations(solved, 2):
            pairs = [(solved[second][name], own) for name, own in solved[first].items() if name in solved[second]]
            yield [*point, first, second], pairs
