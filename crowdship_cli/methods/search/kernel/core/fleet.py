"""Counts the trucks of each type against the fleet's limits."""

from .jit import compiled, inlined
from .layout import Day, State


@compiled
def count_truck(s: State, day: Day, truck_type: int, change: int) -> None:
    """Add one truck of a type to the totals, or with a change of -1 take one out."""
    vehicle, before = day.types[truck_type], s.used[truck_type]
    s.used[truck_type] += change
    s.totals.surplus += max(before + change - vehicle.count, 0) - max(before - vehicle.count, 0)
    s.totals.fixed += change * vehicle.fixed_cost
    s.totals.trucks += change


@inlined
def is_available(s: State, truck_type: int) -> bool:
    return s.used[truck_type] < s.most_used[truck_type]


@inlined
def trucks_too_many(s: State) -> int:
    return max(s.totals.trucks - s.most_trucks, 0) + s.totals.surplus
