"""The factors of a sweep, and the order of their levels. A level is a setting's value, as the summary's text."""

import math
import re
from collections.abc import Iterable

import pandas as pd

from ..config.definition import Config

_LIMITS = ("max_trucks", "max_trips", "max_shift", "max_wage", "courier_capacity", "courier_wait", "unserved_cost")
"""Unset, each of these is as good as infinite."""
_UNSET = dict.fromkeys((*_LIMITS, "customers"), math.inf)
_SWITCH = {"true": 1.0, "false": 0.0}


def varied(config: Config) -> list[str]:
    """The settings of a grid that have several values."""
    return [] if config.sample else [name for name, values in config.sweep.items() if len(values) > 1]


def factors(config: Config) -> list[str]:
    """The settings with several values. Where anything else varies, `customers` only gives the sizes to try it at."""
    names = varied(config)
    return [name for name in names if name != "customers" or len(names) == len(config.methods) == 1]


def numeric_level(setting: str, value: str) -> float:
    """A level as a number. It is NaN for a name, a list, or a value that is left to the instance."""
    if not value:
        return (
            math.inf if setting.endswith(".count") and setting.startswith("fleet.") else _UNSET.get(setting, math.nan)
        )
    try:
        return _SWITCH[value] if value in _SWITCH else float(value)
    except ValueError:
        return math.nan


def short_level(value: str) -> str:
    """A level for a reader. A copied file gets its own name, and a few digits of its digest to tell namesakes apart."""
    return re.sub(r"^inputs/([0-9a-f]{4})[0-9a-f]{12}/(.+)", r"\2 (\1)", value)


def ascending(setting: str, values: Iterable[str]) -> list[str]:
    """The distinct levels in ascending order. Those that are no numbers come last, as they were given."""
    sizes = {value: numeric_level(setting, value) for value in values}
    sized = sorted((value for value, size in sizes.items() if not math.isnan(size)), key=sizes.__getitem__)
    return [*sized, *(value for value, size in sizes.items() if math.isnan(size))]


def ordered_levels(setting: str, values: Iterable[str]) -> list[str]:
    """The distinct levels as given, if that order rises or falls, and else ascending."""
    given = list(dict.fromkeys(values))
    sizes = [size for value in given if not math.isnan(size := numeric_level(setting, value))]
    return given if sizes in (sorted(sizes), sorted(sizes, reverse=True)) else ascending(setting, given)


def sorted_rows(table: pd.DataFrame, config: Config) -> pd.DataFrame:
    """The table's rows by instance, and then by the levels of each swept setting."""
    orders = {"instance": list(table.instance.unique())} if "instance" in table else {}
    orders |= {name: ordered_levels(name, table[name]) for name in config.sweep if name in table}
    return table.sort_values(list(orders), key=lambda column: column.map(orders[column.name].index), kind="stable")
