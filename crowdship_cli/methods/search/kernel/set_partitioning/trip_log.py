"""Logs the feasible trips that a search meets, for the pool of trips."""

import numpy as np

from ..core.jit import compiled, inlined
from ..core.layout import INTERVALS, MOST_LOGGED, MOST_PARCELS, NONE, RELOAD, START, STOP, Day, State
from ..core.rng import scrambled
from ..core.schedule import span


@compiled
def log_trips(s: State, day: Day) -> None:
    """Log the working plan's trips that keep the rules, as long as the log has room."""
    if s.trip_log.count + day.size > MOST_LOGGED or s.trip_log.parcel_count + day.size > MOST_PARCELS:
        return
    for index in range(day.size + 1, s.node_count):
        if START <= s.nodes[index].kind <= RELOAD and s.nodes[index].load <= day.types[s.nodes[index].type].capacity:
            _log_trip(s, day, index)


@compiled
def _log_trip(s: State, day: Day, trip: int) -> None:
    """Drafts an entry after the last one, and lets it count unless the trip is late or nothing new."""
    log, opening = s.trip_log, s.nodes[trip]
    entry, vehicle = log.trips[log.count], day.types[opening.type]
    entry.key, entry.size, entry.couriers, entry.cost = 0, 0, 0, opening.leg_cost
    index = opening.after
    while s.nodes[index].kind == STOP and s.nodes[index].late == 0:
        stop = s.nodes[index]
        _add_parcel(s, index, NONE)
        parcel = stop.first_parcel
        while parcel != NONE:
            _add_parcel(s, parcel, index)
            parcel = s.nodes[parcel].next_parcel
        index = stop.after
    if s.nodes[index].late > 0:
        return
    back, (busy, _, latest_start) = s.nodes[index].arrival, span(s, trip)
    leaves = min(latest_start, back - busy)
    entry.cost += vehicle.minute_cost * (back - leaves)
    entry.rank = entry.cost + (day.lowest_price * entry.couriers if entry.couriers else 0.0)
    entry.leaves = (leaves - day.opens) * day.intervals_per_minute
    entry.free = (back + vehicle.reload_time - day.opens) * day.intervals_per_minute
    entry.key = scrambled(entry.key + np.uint64(int(entry.leaves) * 2 * INTERVALS + int(entry.free)))
    bucket = np.int64(entry.key % np.uint64(MOST_LOGGED))
    known = log.trips[log.buckets[bucket]]
    if log.buckets[bucket] >= log.count or known.key != entry.key or entry.rank < known.rank:
        log.buckets[bucket] = log.count
        log.count += 1
        log.parcel_count += entry.size


@inlined
def _add_parcel(s: State, customer: int, pickup: int) -> None:
    entry = s.trip_log.trips[s.trip_log.count]
    parcel = s.trip_log.parcels[s.trip_log.parcel_count + entry.size]
    parcel.customer, parcel.pickup, parcel.period = customer, pickup, s.nodes[customer].period
    entry.key += scrambled(np.uint64(customer))
    entry.size += 1
    entry.couriers += pickup != NONE
    entry.cost += s.nodes[customer].leg_cost
