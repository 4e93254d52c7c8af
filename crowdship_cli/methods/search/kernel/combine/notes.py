"""Notes down the trips that a walker passes."""

import numpy as np

from ..core.chance import scrambled
from ..core.layout import MOST_NOTES, MOST_PARCELS, NONE, RELOAD, SLOTS, START, STOP, Day, State
from ..core.marks import compiled, inlined
from ..core.schedule import span


@compiled
def note_trips(s: State, day: Day) -> None:
    """Those of the working plan that keep the rules, as long as there is room."""
    if s.notes.count + day.size > MOST_NOTES or s.notes.parcel_count + day.size > MOST_PARCELS:
        return
    for index in range(day.size + 1, s.node_count):
        if START <= s.nodes[index].kind <= RELOAD and s.nodes[index].load <= day.capacity:
            _note_trip(s, day, index)


@compiled
def _note_trip(s: State, day: Day, trip: int) -> None:
    """Drafts a note after the last one, and lets it count unless the trip is late or nothing new."""
    notes, opening = s.notes, s.nodes[trip]
    note = notes.trips[notes.count]
    note.key, note.size, note.couriers, note.cost = 0, 0, 0, opening.leg_cost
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
    note.cost += day.minute_cost * (back - leaves)
    note.rank = note.cost + (day.lowest_price * note.couriers if note.couriers else 0.0)
    note.leaves = (leaves - day.opens) * day.slots_per_minute
    note.free = (back + day.reload_time - day.opens) * day.slots_per_minute
    note.key = scrambled(note.key + np.uint64(int(note.leaves) * 2 * SLOTS + int(note.free)))
    bucket = np.int64(note.key % np.uint64(MOST_NOTES))
    known = notes.trips[notes.buckets[bucket]]
    if notes.buckets[bucket] >= notes.count or known.key != note.key or note.rank < known.rank:
        notes.buckets[bucket] = notes.count
        notes.count += 1
        notes.parcel_count += note.size


@inlined
def _add_parcel(s: State, customer: int, pickup: int) -> None:
    note = s.notes.trips[s.notes.count]
    parcel = s.notes.parcels[s.notes.parcel_count + note.size]
    parcel.customer, parcel.pickup, parcel.period = customer, pickup, s.nodes[customer].period
    note.key += scrambled(np.uint64(customer))
    note.size += 1
    note.couriers += pickup != NONE
    note.cost += s.nodes[customer].leg_cost
