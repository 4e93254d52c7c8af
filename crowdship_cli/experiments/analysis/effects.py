"""What a swept setting does to the cost and the couriers, on each instance and across them."""

import itertools
from collections.abc import Iterator, Sequence

import pandas as pd

from ..config.definition import Config
from .inference import Row, anova, cost_change, paired, student, unsolved, welch, with_holm
from .levels import factors, ordered_levels
from .summary import COUNTS

_STEP = ["setting", "from", "to"]
_CHANGES = ["cost_change_pct", "cost_change_ci", "couriers_change", "couriers_change_ci"]
_UNSOLVED = ["unsolved_from", "unsolved_to"]


def effects(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """The change from each value to the next, and from the first to the last, while all else stays the same."""
    rows = []
    for setting in factors(config):
        for group in level_groups(summary, config, setting):
            keys = {key: group[0][key] for key in ("instance", "label", *config.sweep)} | {setting: ""}
            anova_p = anova(group)
            for start, end in _steps([group]):
                before, after = group[start], group[end]
                cost, couriers = cost_change(before, after), welch(before, after, "couriers")
                step = [setting, before[setting], after[setting]]
                tests = [anova_p, cost.p_value, None, unsolved(before), unsolved(after)]
                rows.append([*keys.values(), *step, *cost[:2], *couriers[:2], *tests])
    columns = ["instance", "label", *config.sweep, *_STEP, *_CHANGES, "anova_p", "p_value", "p_holm", *_UNSOLVED]
    return _table(rows, columns, config)


def overall_effects(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """The change at each step of a swept setting, paired by instance."""
    rows = []
    for setting in factors(config) if len(config.instances) > 1 else ():
        across: dict[tuple[str, ...], list[list[Row]]] = {}
        for group in level_groups(summary, config, setting):
            keys = {key: group[0][key] for key in ("label", *config.sweep)} | {setting: ""}
            across.setdefault(tuple(keys.values()), []).append(group)
        for fixed, groups in across.items():
            for start, end in _steps(groups):
                found = paired([(group[start], group[end]) for group in groups])
                couriers = student([after["couriers"] - before["couriers"] for before, after in found.cost_pairs])
                step = [setting, groups[0][start][setting], groups[0][end][setting], sum(found.signs), *found.signs]
                more = [found.cost.p_value, None, len(found.cost_pairs), *found.unsolved, found.wilcoxon_p]
                rows.append([*fixed, *step, *found.cost[:2], *couriers[:2], *more])
    columns = ["label", *config.sweep, *_STEP, "pairs", "cheaper", "ties", "dearer", *_CHANGES, "p_value", "p_holm"]
    return _table(rows, [*columns, "cost_pairs", *_UNSOLVED, "wilcoxon_p"], config)


def level_groups(summary: pd.DataFrame, config: Config, setting: str) -> Iterator[list[Row]]:
    """The groups of rows that differ in nothing but this setting, each in the order of its values."""
    keys = ["instance", "label", *(name for name in config.sweep if name != setting)]
    place = {value: number for number, value in enumerate(ordered_levels(setting, summary[setting]))}
    found: dict[tuple[str, ...], list[Row]] = {}
    for row in summary[[*keys, setting, *COUNTS, "mean", "ci", "couriers", "couriers_ci"]].to_dict("records"):
        found.setdefault(tuple(row[key] for key in keys), []).append(row)
    return (sorted(group, key=lambda row: place[row[setting]]) for group in found.values())


def _steps(groups: Sequence[list[Row]]) -> list[tuple[int, int]]:
    """The places of each two neighbouring levels, and of the first and the last level that has a plan."""
    places = range(len(groups[0]))
    solved = [place for place in places if any(group[place]["n"] for group in groups)]
    return [*itertools.pairwise(places), *([(solved[0], solved[-1])] if solved and solved[-1] > solved[0] + 1 else [])]


def _table(rows: list[list[object]], columns: list[str], config: Config) -> pd.DataFrame:
    table = with_holm(pd.DataFrame(rows, columns=columns))
    return table.drop(columns=list(config.sweep)) if len(config.sweep) == 1 else table
