"""Puts the customers who are out back into the plan, one by one."""

from .chance import below, happens, uniform
from .compiler import compiled
from .couriers import relieve
from .day import leg
from .insertion import ANY_WAY, COURIER_FIRST, OWN_TRIP, TRUCK_FIRST, insert
from .layout import COURIER, Day, State
from .ledger import objective
from .schedule import settle

AT_RANDOM, HEAVY_FIRST, FAR_FIRST, NEAR_FIRST, TIGHT_FIRST, EARLY_FIRST, LATE_FIRST = range(7)
_ORDERS = (0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 4, 4, 5, 6)


@compiled
def _sort_key(s: State, day: Day, customer: int, order: int) -> float:
    wants, noise = day.customers[customer], uniform(s)
    if order == AT_RANDOM:
        return noise
    if order == HEAVY_FIRST:
        key = -wants.demand
    elif order == FAR_FIRST:
        key = -leg(day, 0, customer).time
    elif order == NEAR_FIRST:
        key = leg(day, 0, customer).time
    elif order == TIGHT_FIRST:
        key = wants.due - wants.ready
    else:
        key = wants.due - day.opens if order == EARLY_FIRST else wants.ready * -1 + day.opens
    return key * (1 + day.knob[13] * noise)


@compiled
def sort_out(s: State, day: Day, order: int) -> None:
    for count in range(s.out_count):
        customer = s.out[count]
        key, position = _sort_key(s, day, customer, order), count
        while position > 0 and s.keys[position - 1] > key:
            s.out[position], s.keys[position] = s.out[position - 1], s.keys[position - 1]
            position -= 1
        s.out[position], s.keys[position] = customer, key


@compiled
def vary_style(s: State, day: Day) -> None:
    """Draw how the next repair goes about its work."""
    style = s.style
    style.order = _ORDERS[below(s, len(_ORDERS))]
    style.early = happens(s, day.knob[14])
    style.splits = happens(s, day.knob[15])
    style.wait_price = day.knob[16] * s.minute_price * uniform(s) * uniform(s)
    style.urge, style.urged = ANY_WAY, 1 + below(s, int(day.knob[23]))
    draw = uniform(s)
    if draw < day.knob[17]:
        style.urge = TRUCK_FIRST
    elif draw < day.knob[17] + day.knob[18]:
        style.urge = COURIER_FIRST
    elif draw > 1 - day.knob[19]:
        style.urge, style.urged = OWN_TRIP, 1


@compiled
def repair(s: State, day: Day, threshold: float) -> bool:
    """Serve all who are out. Gives up, and says so, once the objective is sure to pass the threshold."""
    settle(s)
    sort_out(s, day, s.style.order)
    for number in range(s.out_count):
        insert(s, day, s.out[number], s.style.urge if number < s.style.urged else ANY_WAY)
        if day.metric and objective(s, day) > threshold + s.style.leeway:
            return False
    if s.style.relieves:
        for number in range(s.out_count):
            node = s.nodes[s.out[number]]
            if node.kind == COURIER:
                relieve(s, day, node.period)
    return True
