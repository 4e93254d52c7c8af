"""Compiled: where labels wait for their turn, and which of them are worth keeping.

A label is a trip so far, as it arrives at a stop, stays there for another period, or leaves. It is dropped if
another at its stop beats it in time, load, cost and memory alike.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from ....problem.instance import Floats
from .endings import Prices, compiled, inlined
from .vectors import trailing_zeros

Records = NDArray[np.void]

_STANDING = [
    ("cost", "f8"),
    ("memory", "i8"),  # a bit for each of the stop's neighbours that the trip has served
    ("time", "f8"),
    ("odd", "i8"),  # a bit for each triple of which it has served an odd number
    ("released", "f8"),  # the latest release that it has waited for
    ("open", "i8"),  # if it stays, how many of the stop's parcels it may still hand over; else 0
]
RIVAL = np.dtype(_STANDING)
LABEL = np.dtype(
    [
        *_STANDING,
        ("outlook", "f8"),  # the least that the whole trip can cost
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
        ("ceiling", "f8"),  # the cutoff falls to this, plus `keenness` times the best trip so far
        ("keenness", "f8"),
        ("slack", "f8"),  # covers the rounding in the tables
        ("lost", "f8"),  # the least outlook that was dropped for want of width or room
        ("width", "i8"),  # labels to keep in each beam
        ("made", "i8"),
        ("most", "i8"),
        ("used", "i8"),
        ("free", "i8"),
        ("handed", "i8"),
    ]
)
BEAM = np.dtype([("bar", "f4"), ("size", "i4")])
SHELF = np.dtype([("cheapest", "f8"), ("size", "i8")])

ARRIVING, STAYING, LEAVING = SIDES = 0, 1, 2


class Labels(NamedTuple):
    state: Records
    all: Records
    """The first is the draft of the next, so that 0 can end a list."""
    handed: NDArray[np.int16]
    queues: NDArray[np.int32]
    """[cell, stop, side]: the first of a list."""
    beams: Records
    """Likewise, by class of load and of memory: how many labels are queued, and the mean outlook of the latest."""
    rivals: Records
    """[stop, side, load, k]: a shelf of the best labels that have had their turn."""
    shelves: Records
    batch: NDArray[np.int32]
    direct: Floats
    """[cell, stop]: the least cost of being there before the cell begins, straight from the depot."""


@inlined
def store(labels: Labels) -> int:
    """Copy the draft to a place of its own. If there is none, give 0, and look only for trips that are cheaper."""
    state, draft = labels.state[0], labels.all[0]
    at = state.free or state.used
    if state.made >= state.most or at == len(labels.all) or state.handed + draft.count > len(labels.handed):
        state.cutoff = min(state.cutoff, draft.outlook)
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
    """Let the draft wait for its cell, unless it is beaten already or far behind a full beam."""
    state, draft = labels.state[0], labels.all[0]
    beam = _beam(labels, cell, side, draft)
    if beam.size >= 3 * state.width and draft.outlook >= beam.bar:
        state.lost = min(state.lost, draft.outlook)
        return False
    if _is_beaten(prices, labels, side, draft, draft.load):
        return False
    draft.next = labels.queues[cell, draft.place, side]
    at = store(labels)
    if at:
        labels.queues[cell, draft.place, side] = at
        beam.size += 1
        beam.bar += (draft.outlook - beam.bar) / min(beam.size, state.width)
    return at > 0


@compiled
def take_queue(prices: Prices, labels: Labels, cell: int, stop: int, side: int) -> int:
    """Move the labels of a queue that are worth keeping to `batch`, and count them."""
    state, batch = labels.state[0], labels.batch
    size, kept, at = 0, 0, labels.queues[cell, stop, side]
    labels.queues[cell, stop, side] = 0
    while at:
        batch[size], size, at = at, size + 1, labels.all[at].next
    _sort_by_outlook(labels.all, batch[:size])
    for beams in labels.beams[cell, stop, side]:
        for beam in beams:
            beam.size = 0
    for at in batch[:size]:
        label = labels.all[at]
        beam = _beam(labels, cell, side, label)
        if label.outlook >= state.cutoff or beam.size >= state.width:
            state.lost = min(state.lost, label.outlook)
        elif not _is_beaten(prices, labels, side, label, 0):
            _shelve(prices, labels, side, label)
            batch[kept], kept = at, kept + 1
            beam.size += 1
            continue
        label.next, state.free = state.free, at
    return kept


@inlined
def _beam(labels: Labels, cell: int, side: int, label: np.record) -> np.record:
    """The cheapest labels have served the best customers already, so those that remember fewer have their own beams."""
    others = label.memory & label.memory - 1
    remembered = (others != 0) + (others & others - 1 != 0)
    load = label.load * labels.beams.shape[3] // labels.shelves.shape[2]
    return labels.beams[cell, label.place, side, load, remembered]


@inlined
def _is_beaten(prices: Prices, labels: Labels, side: int, label: np.record, lightest: int) -> bool:
    """By a rival whose load is between the lightest and its own. Few lighter ones are cheap enough for a look."""
    shelves = labels.shelves[label.place, side]
    for load in range(label.load, lightest - 1, -1):
        if shelves[load].cheapest <= label.cost:
            for rival in labels.rivals[label.place, side, load, : shelves[load].size]:
                if _is_no_worse(prices, rival, label) and rival.time <= label.time:
                    return True
    return False


@inlined
def _shelve(prices: Prices, labels: Labels, side: int, label: np.record) -> None:
    """Make a label a rival, in place of those that it beats from now on. Forgetting a rival is always safe."""
    shelf, rivals = labels.shelves[label.place, side, label.load], labels.rivals[label.place, side, label.load]
    at = 0
    while at < shelf.size:
        if _is_no_worse(prices, label, rivals[at]):
            shelf.size -= 1
            rivals[at] = rivals[shelf.size]
        else:
            at += 1
    if at == len(rivals):
        at = 0
        for other in range(len(rivals)):
            at = other if rivals[other].cost > rivals[at].cost else at
    new = rivals[at]
    new.cost, new.memory, new.time = label.cost, label.memory, label.time
    new.odd, new.released, new.open = label.odd, label.released, label.open
    shelf.cheapest, shelf.size = min(shelf.cheapest, label.cost), max(shelf.size, at + 1)


@njit(inline="always")  # so that it takes labels and rivals alike
def _is_no_worse(prices: Prices, one: np.record, other: np.record) -> bool:
    """In all but time and load."""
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
def _sort_by_outlook(labels: Records, batch: NDArray[np.int32]) -> None:
    """Shell's sort, since compiled code here may not allocate."""
    gap = len(batch)
    while gap > 1:
        gap = gap // 3 + 1 if gap > 2 else 1
        for start in range(gap, len(batch)):
            moved, at = batch[start], start
            while at >= gap and labels[batch[at - gap]].outlook > labels[moved].outlook:
                batch[at], at = batch[at - gap], at - gap
            batch[at] = moved
