"""A search's three plans: working, accepted and best. Only the nodes in which they differ are ever copied."""

from typing import Any

from .jit import compiled, inlined, record_at
from .layout import COURIER, NODE_ARRAY, Changes, Day, State
from .lookups import increment

_nodes_at = record_at(NODE_ARRAY)


@inlined
def _record_change(changes: Changes, entry: int) -> None:
    changes.entries[changes.count] = entry
    changes.count += 1 - changes.listed[entry]
    changes.listed[entry] = True


@inlined
def edit(s: State, node: int) -> Any:
    """A node of the working plan, to be written to."""
    _record_change(s.since_accepted, node)
    return s.nodes[node]


@inlined
def set_hired(s: State, day: Day, period: int, hired: int) -> None:
    _record_change(s.periods_since_accepted, period)
    s.hired[period], s.price[period] = hired, increment(day, period, hired)


@compiled
def accept(s: State) -> None:
    """Accept the working plan."""
    for index in range(s.since_accepted.count):
        node = s.since_accepted.entries[index]
        _nodes_at(s.accepted).at[node] = s.nodes[node]
        s.since_accepted.listed[node] = False
        _record_change(s.since_best, node)
    for index in range(s.periods_since_accepted.count):
        period = s.periods_since_accepted.entries[index]
        s.accepted_hired[period], s.periods_since_accepted.listed[period] = s.hired[period], False
    s.since_accepted.count = s.periods_since_accepted.count = 0
    s.accepted_totals = s.totals
    for truck_type in range(s.type_count):
        s.accepted_used[truck_type] = s.used[truck_type]


@compiled
def undo(s: State, day: Day) -> None:
    """Return to the last accepted plan."""
    for index in range(s.since_accepted.count):
        node = s.since_accepted.entries[index]
        s.nodes[node] = _nodes_at(s.accepted).at[node]
        s.since_accepted.listed[node] = s.labelled[node] = False
    for index in range(s.periods_since_accepted.count):
        period = s.periods_since_accepted.entries[index]
        s.hired[period], s.periods_since_accepted.listed[period] = s.accepted_hired[period], False
        s.price[period] = increment(day, period, s.hired[period])
    s.since_accepted.count = s.periods_since_accepted.count = 0
    s.totals = s.accepted_totals
    for truck_type in range(s.type_count):
        s.used[truck_type] = s.accepted_used[truck_type]


@compiled
def accept_as_best(s: State, cost: float) -> None:
    accept(s)
    for index in range(s.since_best.count):
        node = s.since_best.entries[index]
        _nodes_at(s.best).at[node] = _nodes_at(s.accepted).at[node]
        s.since_best.listed[node] = False
    s.since_best.count = 0
    s.best_totals = s.totals
    for truck_type in range(s.type_count):
        s.best_used[truck_type] = s.used[truck_type]
    s.best_cost = max(cost, 0.0)


@compiled
def return_to_best(s: State, day: Day) -> None:
    for index in range(s.since_best.count):
        node = s.since_best.entries[index]
        old, new = _nodes_at(s.accepted).at[node], _nodes_at(s.best).at[node]
        s.accepted_hired[old.period] -= old.kind == COURIER
        s.accepted_hired[new.period] += new.kind == COURIER
        _record_change(s.periods_since_accepted, old.period)
        _record_change(s.periods_since_accepted, new.period)
        _nodes_at(s.accepted).at[node] = new
        s.since_best.listed[node] = False
        _record_change(s.since_accepted, node)
    s.since_best.count = 0
    s.accepted_totals = s.best_totals
    for truck_type in range(s.type_count):
        s.accepted_used[truck_type] = s.best_used[truck_type]
    undo(s, day)
