"""Which format a stored plan gets: the lowest in which no earlier release would misjudge it."""

from typing import Any

from ..checker.result import Result
from .draft.options import ReadOptions

_SETTINGS_OF_FORMAT_1 = frozenset(
    """customers capacity fixed_cost distance_cost truck_speed courier_speed courier_range delta supply sigma
    supply_total supply_shape supply_file period_length window_extension crowd max_trucks max_trips reload_time rounding
    detour_factor method solver iterations time_limit seed threads warm_start operators removals start_temperature
    end_temperature cooling inner_loops outer_loops inner_reset start_weight best_score accepted_score
    rejected_score""".split()  # noqa: SIM905
)
_SETTINGS_OF_FORMAT_2 = _SETTINGS_OF_FORMAT_1 | frozenset(
    """turnout backup_cost pool_spread courier_capacity courier_wait courier_distance_cost handover_time min_wage
    max_wage max_shift hourly_cost unserved_cost options""".split()  # noqa: SIM905
)
_READING_OF_FORMAT_1 = frozenset(
    """column coordinates depot depot_hours distance_file time_file distance_unit time_file_unit sheet time_unit decimal
    encoding""".split()  # noqa: SIM905
)
_READING_OF_FORMAT_2 = _READING_OF_FORMAT_1 | {"date", "where", "distance_column", "time_column"}
_COLUMNS_OF_FORMAT_2 = {"release", "trucks_only", "unserved_cost"}
_METHODS_OF_FORMAT_1 = ("ialns", "ialns-paper", "sa", "milp", "pyvrp")


def format_and_settings(result: Result, options: ReadOptions) -> tuple[int, dict[str, Any]]:
    """A format leaves out the settings that came after it. They are at their defaults then."""
    settings, instance = result.problem.settings, result.problem.instance
    if (
        settings.model_dump(exclude_defaults=True).keys() - _SETTINGS_OF_FORMAT_2
        or options.model_dump(exclude_defaults=True).keys() - _READING_OF_FORMAT_2
        or instance.rule_columns().keys() - _COLUMNS_OF_FORMAT_2
        or instance.depots > 1
        or (result.plan and (result.plan.has_trouble or result.plan.has_locked_trips))
    ):
        return 3, settings.model_dump(mode="json")
    backs = [trips[-1].back for trips in (result.timetable.trucks if result.timetable else ()) if trips]
    plain = (
        settings.model_dump(exclude_defaults=True).keys() <= _SETTINGS_OF_FORMAT_1
        and options.model_dump(exclude_defaults=True).keys() <= _READING_OF_FORMAT_1
        and settings.method in _METHODS_OF_FORMAT_1
        and all(column is None for column in (instance.release, instance.trucks_only, instance.unserved_cost))
        and not (result.problem.never_closes and max(backs, default=0.0) > result.problem.day_ends)
        and (result.plan is None or result.plan.now is None)
    )
    version, known = (1, _SETTINGS_OF_FORMAT_1) if plain else (2, _SETTINGS_OF_FORMAT_2)
    return version, settings.model_dump(mode="json", include=set(known))
