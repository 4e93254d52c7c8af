"""Labels (compiled): their queues, the beams that limit them, and dominance.

A label is a trip so far, as it arrives at a stop, stays there for another period, or leaves. It is dropped if
another at its stop dominates it: is no worse in time, load, reduced cost and ng-memory alike.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from ....problem.instance import Floats
from .completion_bounds import Prices, compiled, inlined
from .intrinsics import trailing_zeros

Records = NDArray[np.void]

_RESOURCES = [
    ("cost", "f8"),
    ("memory", "i8"),  # a bit for each of the stop's neighbours that the trip has served
    ("time", "f8"),
    ("odd", "i8"),  # a bit for each triple of which it has served an odd number
    ("released", "f8"),  # the latest release that it has waited for
    ("open", "i8"),  # if it stays, how many of the stop's parcels it may still hand over; else 0
]
DOMINATOR = np.dtype(_RESOURCES)
LABEL = np.dtype(
    [
        *_RESOURCES,
        ("cost_bound", "f8"),  # the least that the whole trip can cost
        ("parent", "i4"),
        ("next", "i4"),  # in its queue, or among the labels that are free again
        ("parcels", "i4"),  # where those that it has just handed over stand in `Labels.handed`
        ("count", "i2"),  # how many they are
        ("period", "i2"),  # the last that they may take; at the depot, the cell
        ("load", "i2"),
        ("place", "i2"),
    ],
    align=True,
)
STATE = np.dtype(
    [
        ("cutoff", "f8"),  # only cheaper trips are looked for
        ("ceiling", "f8"),  # the cutoff falls to this, plus `cutoff_share` times the best trip so far
        ("cutoff_share", "f8"),
        ("slack", "f8"),  # covers the rounding in the tables
        ("lost", "f8"),  # the least cost bound that was dropped for want of width or room
        ("width", "i8"),  # labels to keep in each beam
        ("made", "i8"),
        ("most", "i8"),
        ("used", "i8"),
        ("free", "i8"),
        ("handed", "i8"),
    ]
)
BEAM = np.dtype([("bar", "f4"), ("size", "i4")])
BUCKET = np.dtype([("cheapest", "f8"), ("size", "i8")])

ARRIVING, STAYING, LEAVING = SIDES = 0, 1, 2


class Labels(NamedTuple):
    state: Records
    all: Records
    """All labels. The first is the draft of the next, so that 0 can end a list."""
    handed: NDArray[np.int16]
    queues: NDArray[np.int32]
    """[cell, stop, side]: the head of a linked list of the labels that wait to be extended."""
    beams: Records
    """[cell, stop, side, load class, memory class]: how many labels are queued, and their recent mean cost bound."""
    dominators: Records
    """[stop, side, load, k]: a bucket of the best labels that have had their turn."""
    buckets: Records
    batch: NDArray[np.int32]
    direct: Floats
    """[cell, stop]: the least cost of being there before the cell begins, straight from the depot."""


@inlined
def store(labels: Labels) -> int:
    """Copy the draft to a place of its own. If there is none, give 0, and look only for trips that are cheaper."""
    state, draft = labels.state[0], labels.all[0]
    at = state.free or state.used
    if state.made >= state.most or at == len(labels.all) or state.handed + draft.count > len(labels.handed):
        state.cutoff = min(state.cutoff, draft.cost_bound)
        return 0
    if state.free:
        state.free = labels.all[at].next
    else:
        state.used += 1
    state.made += 1
    labels.all[at] = draft
    return at


@inlined
def enqueue(prices: Prices, labels: Labels, cell: int, side: int) -> bool:
    """Queue the draft for its cell, unless it is dominated already or far behind a full beam."""
    state, draft = labels.state[0], labels.all[0]
    beam = _beam(labels, cell, side, draft)
    if beam.size >= 3 * state.width and draft.cost_bound >= beam.bar:
        state.lost = min(state.lost, draft.cost_bound)
        return False
    if _is_dominated(prices, labels, side, draft, draft.load):
        return False
    draft.next = labels.queues[cell, draft.place, side]
    at = store(labels)
    if at:
        labels.queues[cell, draft.place, side] = at
        beam.size += 1
        beam.bar += (draft.cost_bound - beam.bar) / min(beam.size, state.width)
    return at > 0


@compiled
def take_queue(prices: Prices, labels: Labels, cell: int, stop: int, side: int) -> int:
    """Move the labels of a queue that are worth extending to `batch`, and count them."""
    state, batch = labels.state[0], labels.batch
    size, count, at = 0, 0, labels.queues[cell, stop, side]
    labels.queues[cell, stop, side] = 0
    while at:
        batch[size], size, at = at, size + 1, labels.all[at].next
    _sort_by_cost_bound(labels.all, batch[:size])
    for beams in labels.beams[cell, stop, side]:
        for beam in beams:
            beam.size = 0
    for at in batch[:size]:
        label = labels.all[at]
        beam = _beam(labels, cell, side, label)
        if label.cost_bound >= state.cutoff or beam.size >= state.width:
            state.lost = min(state.lost, label.cost_bound)
        elif not _is_dominated(prices, labels, side, label, 0):
            _add_to_bucket(prices, labels, side, label)
            batch[count], count = at, count + 1
            beam.size += 1
            continue
        label.next, state.free = state.free, at
    return count


@inlined
def _beam(labels: Labels, cell: int, side: int, label: np.record) -> np.record:
    """A label's beam. Cheap labels have served the best customers already, so those that remember fewer are apart."""
    others = label.memory & label.memory - 1
    remembered = (others != 0) + (others & others - 1 != 0)
    load = label.load * labels.beams.shape[3] // labels.buckets.shape[2]
    return labels.beams[cell, label.place, side, load, remembered]


@inlined
def _is_dominated(prices: Prices, labels: Labels, side: int, label: np.record, lightest: int) -> bool:
    """Whether an extended label whose load lies between `lightest` and its own dominates this one."""
    buckets = labels.buckets[label.place, side]
    for load in range(label.load, lightest - 1, -1):
        if buckets[load].cheapest <= label.cost:
            for dominator in labels.dominators[label.place, side, load, : buckets[load].size]:
                if _dominates(prices, dominator, label) and dominator.time <= label.time:
                    return True
    return False


@inlined
def _add_to_bucket(prices: Prices, labels: Labels, side: int, label: np.record) -> None:
    """Store a label for tests of dominance, in place of those that it dominates. Forgetting one is always safe."""
    bucket, dominators = labels.buckets[label.place, side, label.load], labels.dominators[label.place, side, label.load]
    at = 0
    while at < bucket.size:
        if _dominates(prices, label, dominators[at]):
            bucket.size -= 1
            dominators[at] = dominators[bucket.size]
        else:
            at += 1
    if at == len(dominators):
        at = 0
        for other in range(len(dominators)):
            at = other if dominators[other].cost > dominators[at].cost else at
    new = dominators[at]
    new.cost, new.memory, new.time = label.cost, label.memory, label.time
    new.odd, new.released, new.open = label.odd, label.released, label.open
    bucket.cheapest, bucket.size = min(bucket.cheapest, label.cost), max(bucket.size, at + 1)


@njit(inline="always")  # so that it takes labels and dominators alike
def _dominates(prices: Prices, one: np.record, other: np.record) -> bool:
    """Whether one label is no worse than the other in every resource but time and load."""
    return (
        (one.cost <= other.cost) & (one.memory & ~other.memory == 0)
        and one.released >= other.released
        and one.open >= other.open
        and one.cost + penalty(prices, one.odd & ~other.odd) <= other.cost
    )


@inlined
def penalty(prices: Prices, triples: int) -> float:
    total = 0.0
    while triples:
        total += prices.penalties[trailing_zeros(triples)]
        triples &= triples - 1
    return total


@inlined
def _sort_by_cost_bound(labels: Records, batch: NDArray[np.int32]) -> None:
    """Shell's sort, since compiled code here may not allocate."""
    gap = len(batch)
    while gap > 1:
        gap = gap // 3 + 1 if gap > 2 else 1
        for start in range(gap, len(batch)):
            moved, at = batch[start], start
            while at >= gap and labels[batch[at - gap]].cost_bound > labels[moved].cost_bound:
                batch[at], at = batch[at - gap], at - gap
            batch[at] = moved
