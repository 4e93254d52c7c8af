"""What the working plan costs, and the bookkeeping of couriers and orders left out."""

from .fleet import trucks_too_many
from .jit import inlined
from .layout import OUT, UNSERVED, Day, State
from .undo_log import edit, set_hired


@inlined
def cost(s: State) -> float:
    return s.totals.fixed + s.totals.travel + s.totals.wages + (s.totals.drivers + s.totals.unserved_cost)


@inlined
def feasible(s: State) -> bool:
    return s.totals.late_nodes == 0 and s.totals.overload == 0


@inlined
def objective(s: State) -> float:
    """What the search minimises: the cost, and a price on each broken rule."""
    totals = s.totals
    fleet = max(totals.fixed, s.paid_fixed)
    fleet += s.spare_truck_price * trucks_too_many(s)
    penalties = s.lateness.price * totals.lateness + s.overload.price * totals.overload
    penalties += s.unserved_bias * totals.unserved_cost
    return fleet + totals.travel + totals.wages + penalties + (totals.drivers + totals.unserved_cost)


@inlined
def stops_per_trip(s: State, day: Day) -> float:
    return (day.size - s.totals.doors - s.totals.unserved) / max(s.totals.trips, 1)


@inlined
def book(s: State, day: Day, period: int) -> None:
    """Enter a courier in a period's bill."""
    s.totals.wages += s.price[period]
    s.totals.couriers += 1
    set_hired(s, day, period, s.hired[period] + 1)


@inlined
def unbook(s: State, day: Day, period: int) -> None:
    s.totals.couriers -= 1
    set_hired(s, day, period, s.hired[period] - 1)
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


@inlined
def is_new_best(s: State) -> bool:
    return feasible(s) and trucks_too_many(s) == 0 and cost(s) < s.best_cost * (1 - 1e-11)
