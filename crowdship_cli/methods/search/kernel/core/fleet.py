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
def is_available(s: State, day: Day, truck_type: int, saved: float) -> bool:
    """Whether one more truck of a type keeps to its count, and to the fleet's budget once so much is saved."""
    vehicle = day.types[truck_type]
    return s.used[truck_type] < vehicle.count and s.totals.fixed - saved + vehicle.fixed_cost <= s.most_fixed


@inlined
def trucks_too_many(s: State) -> int:
    return max(s.totals.trucks - s.most_trucks, 0) + s.totals.surplus + (s.totals.fixed > s.most_fixed)
