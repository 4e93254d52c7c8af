"""Swept settings that cannot have an effect, so that "no effect" is not taken for a finding."""

from collections.abc import Iterator

from ...methods.registry import method_of
from ...problem.method_names import BUILT_IN
from ...problem.settings import CROWD, TURNOUT, Settings, group_of
from .definition import Config
from .grid import Cell

_COURIERS_RULES = (
    "courier_capacity",
    "courier_wait",
    "courier_distance_cost",
    "handover_time",
    "handovers",
    "min_wage",
    "max_wage",
    "wage_step",
    "courier_parcels",
    "parcel_pay",
    "courier_volume",
    "courier_skills",
)


def is_for_couriers(name: str) -> bool:
    """Whether a setting has no effect without the crowd."""
    return (group_of(name) in (CROWD, TURNOUT) or name in _COURIERS_RULES) and name != "crowd"


def ineffective_sweeps(config: Config, cells: list[Cell]) -> Iterator[str]:
    for name in (name for name, values in config.sweep.items() if len(values) > 1):
        reasons: dict[str, set[str]] = {}
        for cell in cells:
            reasons.setdefault(cell.label, set()).add(why_ineffective(name, cell.settings))
        for label, found in reasons.items():
            if "" not in found:
                yield f"{label} never reads {name}{min(found)}, so sweeping it can show no effect there."


def why_ineffective(name: str, settings: Settings) -> str:
    """The reason why a run ignores a setting, worded to follow "never reads it". It is empty if the run reads it."""
    of_couriers = is_for_couriers(name)
    if method_of(settings).ignores(name):
        return ", which is for other methods"
    if settings.method == "pyvrp" and (of_couriers or name == "crowd"):
        return ", since it plans with trucks only"
    if settings.method in BUILT_IN and of_couriers and not settings.crowd:
        return " without the crowd"
    if name == "delta" and settings.supply_curve:
        return " with a supply curve"
    if name in ("supply_total", "supply_shape") and settings.sigma is None:
        return " without sigma"
    if name == "replan_every" and not settings.dynamism and method_of(settings).decisions(settings) == 1:
        return ", since it plans the day at once"
    if name == "reload_time" and settings.max_trips == 1:
        return " with one trip for each truck"
    if name == "pool_spread" and settings.backup_cost is None:
        return " without a backup cost"
    cold_milp = settings.method == "milp" and not settings.warm_start
    return " without a warm start" if name in ("iterations", "operators") and cold_milp else ""
