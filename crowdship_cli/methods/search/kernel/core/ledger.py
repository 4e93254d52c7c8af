"""What a plan costs, and its three copies: working, kept and best. Only the nodes that differ are ever copied."""

from typing import Any

from .day import increment
from .layout import COURIER, OUT, UNSERVED, Changes, Day, State
from .marks import compiled, inlined


@inlined
def _rules_cost(s: State, day: Day) -> float:
    return day.minute_cost * s.totals.shifts + s.totals.unserved_cost


@inlined
def cost(s: State, day: Day) -> float:
    return day.fixed_cost * s.totals.trucks + s.totals.travel + s.totals.wages + _rules_cost(s, day)


@inlined
def feasible(s: State) -> bool:
    return s.totals.late_nodes == 0 and s.totals.overload == 0


@inlined
def objective(s: State, day: Day) -> float:
    """What the search minimises: the cost, and a price on each broken rule."""
    totals = s.totals
    fleet = day.fixed_cost * max(totals.trucks, s.paid_trucks)
    fleet += s.spare_truck_price * max(totals.trucks - s.most_trucks, 0)
    penalties = s.lateness.price * totals.lateness + s.overload.price * totals.overload
    penalties += s.keenness * totals.unserved_cost
    return fleet + totals.travel + totals.wages + penalties + _rules_cost(s, day)


@inlined
def stops_per_trip(s: State, day: Day) -> float:
    return (day.size - s.totals.couriers - s.totals.unserved) / max(s.totals.trips, 1)


@inlined
def _note(changes: Changes, entry: int) -> None:
    changes.entries[changes.count] = entry
    changes.count += 1 - changes.listed[entry]
    changes.listed[entry] = True


@inlined
def edit(s: State, node: int) -> Any:
    """A node of the working plan, to be written to."""
    _note(s.since_kept, node)
    return s.nodes[node]


@inlined
def _reprice(s: State, day: Day, period: int) -> None:
    s.price[period] = increment(day, period, s.hired[period])


@inlined
def book(s: State, day: Day, period: int) -> None:
    """Enter a courier in a period's bill."""
    s.totals.wages += s.price[period]
    s.totals.couriers += 1
    s.hired[period] += 1
    _note(s.periods_since_kept, period)
    _reprice(s, day, period)


@inlined
def unbook(s: State, day: Day, period: int) -> None:
    s.totals.couriers -= 1
    s.hired[period] -= 1
    _note(s.periods_since_kept, period)
    _reprice(s, day, period)
    s.totals.wages = s.totals.wages - s.price[period] if s.totals.couriers else 0.0


@inlined
def leave_out(s: State, day: Day, customer: int) -> None:
    edit(s, customer).kind = UNSERVED
    s.totals.unserved += 1
    s.totals.unserved_cost += day.customers[customer].unserved_cost


@inlined
def reconsider(s: State, day: Day, customer: int) -> None:
    """The inverse of `leave_out`."""
    edit(s, customer).kind = OUT
    s.totals.unserved -= 1
    rest = s.totals.unserved_cost - day.customers[customer].unserved_cost
    s.totals.unserved_cost = rest if s.totals.unserved else 0.0


@compiled
def keep(s: State) -> None:
    """Accept the working plan."""
    for index in range(s.since_kept.count):
        node = s.since_kept.entries[index]
        s.kept[node] = s.nodes[node]
        s.since_kept.listed[node] = False
        _note(s.since_best, node)
    for index in range(s.periods_since_kept.count):
        period = s.periods_since_kept.entries[index]
        s.kept_hired[period], s.periods_since_kept.listed[period] = s.hired[period], False
    s.since_kept.count = s.periods_since_kept.count = 0
    s.kept_totals = s.totals


@compiled
def undo(s: State, day: Day) -> None:
    """Return to the kept plan."""
    for index in range(s.since_kept.count):
        node = s.since_kept.entries[index]
        s.nodes[node] = s.kept[node]
        s.since_kept.listed[node] = False
    for index in range(s.periods_since_kept.count):
        period = s.periods_since_kept.entries[index]
        s.hired[period], s.periods_since_kept.listed[period] = s.kept_hired[period], False
        _reprice(s, day, period)
    s.since_kept.count = s.periods_since_kept.count = 0
    s.totals = s.kept_totals


@inlined
def is_new_best(s: State, day: Day) -> bool:
    return feasible(s) and s.totals.trucks <= s.most_trucks and cost(s, day) < s.best_cost * (1 - 1e-11)


@compiled
def keep_as_best(s: State, day: Day) -> None:
    keep(s)
    for index in range(s.since_best.count):
        node = s.since_best.entries[index]
        s.best[node] = s.kept[node]
        s.since_best.listed[node] = False
    s.since_best.count = 0
    s.best_totals = s.totals
    s.best_cost = max(cost(s, day), 0.0)


@compiled
def return_to_best(s: State, day: Day) -> None:
    for index in range(s.since_best.count):
        node = s.since_best.entries[index]
        s.kept_hired[s.kept[node].period] -= s.kept[node].kind == COURIER
        _note(s.periods_since_kept, s.kept[node].period)
        s.kept[node] = s.best[node]
        s.kept_hired[s.kept[node].period] += s.kept[node].kind == COURIER
        _note(s.periods_since_kept, s.kept[node].period)
        s.since_best.listed[node] = False
        _note(s.since_kept, node)
    s.since_best.count = 0
    s.kept_totals = s.best_totals
    undo(s, day)
