"""What a swept setting does to the cost and the couriers, on each instance and across them."""

import itertools
from collections.abc import Iterator
from typing import TypeVar

import pandas as pd

from ..config.definition import Config
from .inference import Row, anova, mean_of, paired, welch, with_holm
from .levels import factors, ordered_levels

Item = TypeVar("Item")
_STEP = ["setting", "from", "to"]
_CHANGES = ["cost_change_pct", "cost_change_ci", "couriers_change", "couriers_change_ci"]


def effects(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """The change from each value to the next, and from the first to the last, while all else stays the same."""
    rows = []
    for setting in factors(config):
        for group in level_groups(summary, config, setting):
            keys = {key: group[0][key] for key in ("instance", "label", *config.sweep)} | {setting: ""}
            anova_p = anova(group)
            for before, after in _steps(group):
                cost, couriers = welch(before, after).percent_of(before["mean"]), welch(before, after, "couriers")
                step = [setting, before[setting], after[setting]]
                rows.append([*keys.values(), *step, *cost[:2], *couriers[:2], anova_p, cost.p_value])
    return _table(rows, ["instance", "label", *config.sweep, *_STEP, *_CHANGES, "anova_p", "p_value"], config)


def overall_effects(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """The change at each step of a swept setting, paired over the instances that have a plan at both values."""
    rows = []
    for setting in factors(config) if len(config.instances) > 1 else ():
        groups: dict[tuple[str, ...], list[dict[str, Row]]] = {}
        for group in level_groups(summary, config, setting):
            keys = {key: group[0][key] for key in ("label", *config.sweep)} | {setting: ""}
            groups.setdefault(tuple(keys.values()), []).append({row[setting]: row for row in group})
        values = ordered_levels(setting, summary[setting])
        for fixed, instances in groups.items():
            for start, end in _steps([value for value in values if any(value in own for own in instances)]):
                pairs = [(own[start], own[end]) for own in instances if {start, end} <= own.keys()]
                if pairs := [pair for pair in pairs if pair[0]["mean"] > 0]:
                    signs, cost = paired(pairs)
                    couriers = mean_of([after["couriers"] - before["couriers"] for before, after in pairs])
                    rows.append([*fixed, setting, start, end, len(pairs), *signs, *cost[:2], *couriers, cost.p_value])
    counts = ["pairs", "cheaper", "ties", "dearer"]
    return _table(rows, ["label", *config.sweep, *_STEP, *counts, *_CHANGES, "p_value"], config)


def level_groups(summary: pd.DataFrame, config: Config, setting: str) -> Iterator[list[Row]]:
    """The groups of rows with a plan that differ in nothing but this setting, each in the order of its values."""
    keys = ["instance", "label", *(name for name in config.sweep if name != setting)]
    place = {value: number for number, value in enumerate(ordered_levels(setting, summary[setting]))}
    found: dict[tuple[str, ...], list[Row]] = {}
    wanted = [*keys, setting, "n", "optimal", "mean", "ci", "couriers", "couriers_ci"]
    for row in summary.loc[summary.n > 0, wanted].to_dict("records"):
        found.setdefault(tuple(row[key] for key in keys), []).append(row)
    return (sorted(group, key=lambda row: place[row[setting]]) for group in found.values() if len(group) > 1)


def _steps(items: list[Item]) -> list[tuple[Item, Item]]:
    return [*itertools.pairwise(items), *([(items[0], items[-1])] if len(items) > 2 else [])]


def _table(rows: list[list[object]], columns: list[str], config: Config) -> pd.DataFrame:
    table = with_holm(pd.DataFrame(rows, columns=columns))
    return table.drop(columns=list(config.sweep)) if len(config.sweep) == 1 else table
