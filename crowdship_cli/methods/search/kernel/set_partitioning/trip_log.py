"""Logs the feasible trips that a search meets, for the pool of trips."""

import numpy as np

from ..core.jit import compiled, record_at
from ..core.layout import (
    COURIER,
    INTERVALS,
    MOST_LOGGED,
    MOST_PARCELS,
    NO_TRUCK,
    NONE,
    RELOAD,
    START,
    STOP,
    TRIP_LOG,
    Day,
    State,
)
from ..core.rng import scrambled
from ..core.schedule import span

_log_at = record_at(TRIP_LOG)


@compiled
def log_trips(s: State, day: Day) -> None:
    """Log the working plan's trips that keep the rules, and its longer rides from depots, while the log has room."""
    log = _log_at(s.trip_log)
    if log.count + day.size > MOST_LOGGED or log.parcel_count + day.size > MOST_PARCELS:
        return
    for index in range(day.size + 1 if day.courier_parcels == 1 else 1, s.node_count):
        node, entry = s.nodes[index], log.trips[log.count]
        entry.key, entry.size, entry.couriers, entry.cost = 0, 0, 0, 0.0
        if node.kind == COURIER and node.pickup == NONE and node.after != NONE:
            _add_parcels(s, index)
            entry.type, entry.leaves, entry.free = NO_TRUCK, 0.0, 0.0
            _enter(s, day, node.period * INTERVALS // day.periods)
        elif (
            START <= node.kind <= RELOAD
            and node.type < day.type_count
            and max(node.load, node.volume, node.excess) <= 0
        ):
            _log_trip(s, day, index)


@compiled
def _log_trip(s: State, day: Day, trip: int) -> None:
    """Draft an entry after the last one, and enter it unless the trip is late."""
    log, opening = _log_at(s.trip_log), s.nodes[trip]
    entry, vehicle = log.trips[log.count], day.types[opening.type]
    entry.type, entry.cost, index = opening.type, opening.leg_cost, opening.after
    while s.nodes[index].kind == STOP and s.nodes[index].late == 0:
        _add_parcels(s, index)
        courier = s.nodes[index].first_parcel
        while courier != NONE:
            _add_parcels(s, courier)
            courier = s.nodes[courier].next_parcel
        index = s.nodes[index].after
    alone = day.type_count > 1 and vehicle.max_trips == 1  # it takes a whole truck, whenever it runs
    if s.nodes[index].late > 0 or (alone and opening.late > 0):
        return
    back, (busy, _, latest_start) = s.nodes[index].arrival, span(s, trip)
    leaves = min(latest_start, back - busy)
    entry.cost += vehicle.minute_cost * (back - leaves)
    entry.leaves = 0.0 if alone else (leaves - day.opens) * day.intervals_per_minute
    entry.free = 1.0 if alone else (back + vehicle.reload_time - day.opens) * day.intervals_per_minute
    _enter(s, day, int(entry.leaves) * 2 * INTERVALS + int(entry.free))


@compiled
def _enter(s: State, day: Day, timing: int) -> None:
    """Let the drafted entry count, unless the log has the same customers, type and timing at no higher cost."""
    log = _log_at(s.trip_log)
    entry = log.trips[log.count]
    entry.rank = entry.cost + (day.lowest_price * entry.couriers if entry.couriers else 0.0)
    entry.key = scrambled(entry.key + np.uint64(timing + (entry.type << 32)))
    bucket = np.int64(entry.key % np.uint64(MOST_LOGGED))
    known = log.trips[log.buckets[bucket]]
    if log.buckets[bucket] >= log.count or known.key != entry.key or entry.rank < known.rank:
        log.buckets[bucket] = log.count
        log.count += 1
        log.parcel_count += entry.size


@compiled
def _add_parcels(s: State, customer: int) -> None:
    """Add a stop, or all the doors of a ride, to the drafted entry."""
    log, first = _log_at(s.trip_log), s.nodes[customer]
    entry = log.trips[log.count]
    entry.couriers += first.kind == COURIER
    entry.cost += first.leg_cost
    for _ in range(first.trips if first.kind == COURIER else 1):
        parcel = log.parcels[log.parcel_count + entry.size]
        parcel.customer, parcel.kind, parcel.period = customer, s.nodes[customer].kind, first.period
        parcel.origin = first.pickup if first.pickup != NONE else first.place
        entry.key += scrambled(np.uint64(customer))
        entry.size += 1
        customer = s.nodes[customer].after
