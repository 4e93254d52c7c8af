"""Which swept settings are studied, and the order of their values, which the summary holds as text."""

import math
from collections.abc import Iterable

import pandas as pd

from ..config.definition import Config

_LIMITS = ("max_trucks", "max_trips", "max_shift", "max_wage", "courier_capacity", "courier_wait", "unserved_cost")
"""Unset, each of these is as good as infinite."""
_UNSET = dict.fromkeys((*_LIMITS, "customers"), math.inf)
_SWITCH = {"true": 1.0, "false": 0.0}


def studied(config: Config) -> list[str]:
    """Those with several values. Where anything else varies, `customers` only gives the sizes to try it at."""
    varied = [name for name, values in config.sweep.items() if len(values) > 1]
    return [name for name in varied if name != "customers" or len(varied) == len(config.methods) == 1]


def size_of(setting: str, value: str) -> float:
    """NaN for a value that has no place in an order: a name, a list, or one that is left to the instance."""
    if not value:
        return _UNSET.get(setting, math.nan)
    try:
        return _SWITCH[value] if value in _SWITCH else float(value)
    except ValueError:
        return math.nan


def rising(setting: str, values: Iterable[str]) -> list[str]:
    """Each value once. Those without a size come last, as they were given."""
    sizes = {value: size_of(setting, value) for value in values}
    sized = sorted((value for value, size in sizes.items() if not math.isnan(size)), key=sizes.__getitem__)
    return [*sized, *(value for value, size in sizes.items() if math.isnan(size))]


def in_steps(setting: str, values: Iterable[str]) -> list[str]:
    """As given if that is rising or falling, and else rising, so that each value is next to its neighbours."""
    given = list(dict.fromkeys(values))
    sizes = [size for value in given if not math.isnan(size := size_of(setting, value))]
    return given if sizes in (sorted(sizes), sorted(sizes, reverse=True)) else rising(setting, given)


def in_order(table: pd.DataFrame, config: Config) -> pd.DataFrame:
    """Its rows by instance, and then by the steps of each swept setting."""
    orders = {"instance": list(table.instance.unique())} if "instance" in table else {}
    orders |= {name: in_steps(name, table[name]) for name in config.sweep if name in table}
    return table.sort_values(list(orders), key=lambda column: column.map(orders[column.name].index), kind="stable")
