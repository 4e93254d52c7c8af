"""What a swept setting does to the cost and the couriers, and whether that agrees with the theory."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import fdtrc, stdtrit

from ..config.definition import Config

DIRECTIONS = {
    **dict.fromkeys(("fixed_cost", "distance_cost", "delta", "reload_time", "detour_factor"), 1),
    **dict.fromkeys(("crowd", "window_extension", "capacity", "max_trucks", "max_trips"), -1),
    **dict.fromkeys(("truck_speed", "courier_speed", "courier_range", "supply", "supply_total"), -1),
}
"""As one of these grows, the optimal cost cannot fall (1), or cannot rise (-1): a plan stays valid, and no dearer."""
_COLUMNS = ["setting", "from", "to", "cost_change_pct", "cost_change_ci", "couriers_change", "couriers_change_ci"]
_SIZES = {"true": 1.0, "false": 0.0}
_ROUNDING = 1e-9

Row = dict[str, Any]
"""Of the summary."""


def effects(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """The change from each value to the next, and from the first to the last, while all else stays the same."""
    rows = []
    for setting, course in _courses(summary, config):
        steps = list(itertools.pairwise(course))
        if len(course) > 2:
            steps.append((course[0], course[-1]))
        keys = {key: course[0][key] for key in ("instance", "label", *config.sweep)} | {setting: ""}
        p_value = _p_value(course)
        for before, after in steps:
            percent = 100 / before["mean"] if before["mean"] > 0 else math.nan
            cost = [percent * figure for figure in _change(before, after, "mean", "ci")]
            couriers = _change(before, after, "couriers", "couriers_ci")
            rows.append([*keys.values(), setting, before[setting], after[setting], *cost, *couriers, p_value])
    table = pd.DataFrame(rows, columns=["instance", "label", *config.sweep, *_COLUMNS, "anova_p"])
    return table.drop(columns=list(config.sweep)) if len(config.sweep) == 1 else table


def breaches(summary: pd.DataFrame, config: Config) -> Iterator[str]:
    """A sentence for each two means that differ the wrong way, by more than the interval of their difference."""
    for setting, course in _courses(summary, config):
        if setting not in DIRECTIONS:
            continue
        sized = [row for row in course if not math.isnan(_size(setting, row[setting]))]
        ordered = sorted(sized, key=lambda row: DIRECTIONS[setting] * _size(setting, row[setting]))
        for easier, harder in itertools.combinations(ordered, 2):
            excess, interval = _change(harder, easier, "mean", "ci")
            if excess > interval + _ROUNDING * harder["mean"]:
                others = [f"{name} {easier[name] or 'unset'}" for name in config.sweep if name != setting]
                yield (
                    f"{', '.join([easier['instance'], easier['label'], *others])}: the mean cost at {setting} "
                    f"{easier[setting] or 'unset'} is {excess:,.2f} ± {interval:,.2f} above that at "
                    f"{harder[setting] or 'unset'}. The optimum cannot be, so the method has fallen short there."
                )


def _courses(summary: pd.DataFrame, config: Config) -> Iterator[tuple[str, list[Row]]]:
    """For each swept setting, the groups of rows with a plan that differ in nothing else."""
    wanted = ["instance", "label", *config.sweep, "n", "mean", "ci", "couriers", "couriers_ci"]
    rows = summary.loc[summary.n > 0, wanted].to_dict("records")
    for setting in config.sweep:
        keys = ["instance", "label", *(name for name in config.sweep if name != setting)]
        courses: dict[tuple[str, ...], list[Row]] = {}
        for row in rows:
            courses.setdefault(tuple(row[key] for key in keys), []).append(row)
        yield from ((setting, course) for course in courses.values() if len(course) > 1)


def _size(setting: str, value: str) -> float:
    """An unset limit is infinite. Any other unset value, and a list of pools, has no place in the order."""
    if not value:
        return math.inf if setting.startswith("max_") else math.nan
    return math.nan if "," in value else _SIZES[value] if value in _SIZES else float(value)


def _squared_error(row: Row, interval: str) -> float:
    """Of a mean, worked back from its interval. It is NaN for a single run."""
    return float(row[interval] / stdtrit(row["n"] - 1, 0.975)) ** 2


def _change(before: Row, after: Row, measure: str, interval: str) -> tuple[float, float]:
    """The difference between two means, and half the width of Welch's 95 % interval for it."""
    first, second = _squared_error(before, interval), _squared_error(after, interval)
    change, total = after[measure] - before[measure], first + second
    if not total > 0:
        return change, total
    freedom = 1 / ((first / total) ** 2 / (before["n"] - 1) + (second / total) ** 2 / (after["n"] - 1))
    return change, float(stdtrit(freedom, 0.975)) * math.sqrt(total)


def _p_value(course: list[Row]) -> float:
    """Of a one-way analysis of variance: the chance of means so far apart if the setting did not touch the cost."""
    counts, means = (np.array([row[key] for row in course]) for key in ("n", "mean"))
    between = counts @ (means - counts @ means / counts.sum()) ** 2
    within = sum(_squared_error(row, "ci") * row["n"] * (row["n"] - 1) for row in course if row["n"] > 1)
    if within <= (_ROUNDING * means.max()) ** 2:
        return math.nan
    freedom = len(course) - 1, counts.sum() - len(course)
    return float(fdtrc(*freedom, between / freedom[0] / (within / freedom[1])))
