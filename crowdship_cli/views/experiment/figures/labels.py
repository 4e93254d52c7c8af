"""Settings as a figure names them: in words, with the paper's symbol and the unit."""

import math
from typing import NamedTuple

from ....experiments.analysis.levels import numeric_level, short_level
from ...common.wording import plain


class _Name(NamedTuple):
    words: str
    unit: str = ""
    symbol: str = ""


MONEY = "currency"
"""Costs are in whatever currency the settings are."""
EXPECTED = "Where a backup cost is set, a cost is the one to expect when couriers come at random, not the one promised."
_NAMES = {
    "customers": _Name("Customers"),
    "capacity": _Name("Truck capacity", "units of load"),
    "fixed_cost": _Name("Fixed cost", f"{MONEY}/truck", "$C_f$"),
    "distance_cost": _Name("Distance cost", f"{MONEY}/km", "$C_d$"),
    "hourly_cost": _Name("Driver's pay", f"{MONEY}/h"),
    "truck_speed": _Name("Truck speed", "km/h"),
    "max_trucks": _Name("Most trucks"),
    "max_trips": _Name("Most trips for a truck"),
    "max_shift": _Name("Longest shift", "min"),
    "reload_time": _Name("Reload time", "min"),
    "handover_time": _Name("Handover time", "min"),
    "crowd": _Name("Couriers allowed"),
    "courier_speed": _Name("Courier speed", "km/h"),
    "courier_range": _Name("Courier range", "km"),
    "courier_capacity": _Name("Courier capacity", "units of load"),
    "courier_wait": _Name("Courier's longest wait", "min"),
    "courier_distance_cost": _Name("Courier's distance cost", f"{MONEY}/km"),
    "delta": _Name("Wage sensitivity", MONEY, "δ"),
    "min_wage": _Name("Lowest wage", MONEY),
    "wage_step": _Name("Wage step", MONEY),
    "handovers": _Name("Handovers at any stop"),
    "max_wage": _Name("Highest wage", MONEY),
    "supply": _Name("Pool", "people/period", "$N_t$"),
    "supply_total": _Name("Total supply", "people/day"),
    "sigma": _Name("Spread of supply", "h", "σ"),
    "pool_spread": _Name("Pool spread", "share of the mean", "$S$"),
    "backup_cost": _Name("Backup cost", f"{MONEY}/parcel", "$B$"),
    "unserved_cost": _Name("Unserved cost", f"{MONEY}/order"),
    "period_length": _Name("Period length", "min"),
    "window_extension": _Name("Window extension", "share", "WL"),
    "detour_factor": _Name("Detour factor", "road km/straight km"),
    "time_limit": _Name("Time limit", "s"),
    "removals": _Name("Removals", "customers", "$N$"),
    "start_temperature": _Name("Start temperature", MONEY, "$H$"),
    "end_temperature": _Name("End temperature", MONEY, r"$H_{\min}$"),
    "cooling": _Name("Cooling factor", "", "α"),
}


def axis_name(setting: str, scale: str, room: float) -> str:
    """A setting's name on an axis, on two lines if it has more characters than there is room for."""
    words, unit, symbol = _name(setting)
    name, aside = f"{words} {symbol}".strip(), ", ".join(filter(None, [unit, scale]))
    gap = "\n" if len(name) + len(aside) + 3 > room else " "
    return f"{name}{gap}({aside})" if aside else name


def short_name(setting: str) -> str:
    """A setting's name without its unit."""
    name = _name(setting)
    return f"{name.words} {name.symbol}".strip()


def value_name(setting: str, value: str) -> str:
    """A setting with its value, as in a legend."""
    name = _name(setting)
    return f"{name.symbol} = {tick(setting, value)}" if name.symbol else f"{name.words}: {tick(setting, value)}"


def tick(setting: str, value: str) -> str:
    size = numeric_level(setting, value)
    if setting == "customers" and not value:
        return "all"
    if math.isinf(size):
        return "∞"
    if value in ("true", "false"):
        return "yes" if size else "no"
    return verbatim(short_level(value) or "unset", longest=28) if math.isnan(size) else f"{size:.7g}"


def verbatim(text: str, longest: int = 45) -> str:
    """Users' text, which must not be taken for a formula. A long one loses its middle: names differ at the ends."""
    text = plain(" ".join(text.split()))
    if len(text) > longest:
        text = f"{text[: longest // 2]}…{text[1 - longest // 2 :]}"
    return text.replace("$", r"\$")


def _name(setting: str) -> _Name:
    return _NAMES.get(setting, _Name(verbatim(setting if "." in setting else setting.replace("_", " ").capitalize())))
