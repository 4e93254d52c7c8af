"""What an offer's timing costs where parcels are released, handovers take time or shifts matter.

A price only guides the choice. It is exact for a route that is on time, unless a trip is split.
"""

import math

from ..core.jit import compiled
from ..core.layout import AFTER_RELOAD, START, STOP, THEN_RELOAD, Day, Pickup, State
from ..core.lookups import leg
from ..core.schedule import latest_departure
from ..rules.releases import held_up
from ..rules.shifts import shift_price


@compiled
def stop_price(s: State, day: Day, customer: int, way: int, index: int, there: float, onward: float) -> float:
    """The cost in time of a stop `there` minutes after a node and `onward` before the next, any reload included."""
    wants, previous = day.customers[customer], s.nodes[index]
    vehicle = day.types[previous.type]
    following, trip_release = s.nodes[previous.after], s.nodes[previous.trip].floor
    leaves, ready, late = previous.departure, wants.ready, 0.0
    if way == AFTER_RELOAD:
        ready = max(wants.release, trip_release if following.kind == STOP else -math.inf)
        ready += leg(day, vehicle, vehicle.depot, customer).time
    elif previous.kind >= START and way == THEN_RELOAD:  # the trip that was to leave here no longer holds the truck
        leaves = max(wants.release, vehicle.start if previous.kind == START else previous.arrival + previous.service)
    elif day.releases:
        leaves, late = held_up(s, index, wants.release)
    begins = max(leaves + there, ready, wants.ready)
    arrives = min(begins, wants.due) + wants.service + onward
    if way == THEN_RELOAD:
        arrives = max(arrives, trip_release + leg(day, vehicle, vehicle.depot, following.place).time)
    late += max(begins - wants.due, 0.0) + max(arrives - following.latest, 0.0)
    price = s.lateness.price * (late - max(previous.departure + previous.leg_time - following.latest, 0.0))
    if day.shifts:
        leaves_by = min(wants.due, following.latest - onward - wants.service) - there
        price += shift_price(s, day, index, there + wants.service + onward - previous.leg_time, leaves_by, arrives)
    return price


@compiled
def handover_price(s: State, day: Day, customer: int, pickup: Pickup) -> tuple[float, float]:
    """The cost in time of one more handover at a stop, whatever its period; and when it could first happen."""
    stop = s.nodes[pickup.place]
    leaves, late = held_up(s, stop.before, day.customers[customer].release)
    arrives = min(leaves + s.nodes[stop.before].leg_time, stop.limit)
    done, latest = arrives + stop.service + day.handover_time, max(latest_departure(s, stop), stop.departure)
    price = s.lateness.price * (late + max(done - latest, 0.0))
    if day.shifts:
        price += shift_price(s, day, pickup.place, day.handover_time, latest - day.handover_time, done + stop.leg_time)
    return price, max(pickup.earliest, arrives)
