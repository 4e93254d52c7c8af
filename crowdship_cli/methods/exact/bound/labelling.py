"""The compiled search for the trips that cost least at given prices.

A label is a trip so far. Labels are made in order of load, and each place and load keeps only those that no other
beats in time, cost and memory alike. Memory follows the ng-routes of Baldacci, Mingozzi and Roberti (2011).
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from ....problem.instance import Floats
from ....problem.limits import TOLERANCE
from .relaxation import Ints, Relaxation

LABEL = np.dtype([("time", "f8"), ("cost", "f8"), ("score", "f8"), ("parent", "i4"), ("memory", "i4")])
"""`score` is `cost` less the most that the truck can be worth once home. `memory` has a bit for each neighbour."""
Labels = NDArray[np.void]
ARRIVING, LEAVING = 0, 1

OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
compiled = njit(**OPTIONS)


class Prices(NamedTuple):
    leg: Floats
    """(n + 1, n + 1): the cost of a leg less the prize for the stop at its end; infinite if it is ruled out."""
    parcel: Floats
    """(n + 1,): the prize for handing a customer's parcel to a courier, net of the wage."""
    truck: Floats
    """(TIME_STEPS + 1,): what a truck is worth at the depot at each point of the grid. It never rises."""


@compiled
def best_handovers(relaxation: Relaxation, prizes: Floats) -> Floats:
    """[stop, m, load]: the greatest prize for handing over at most that load from among the stop's first m parcels."""
    places, most = relaxation.parcels.shape
    table = np.zeros((places, most + 1, relaxation.capacity + 1))
    for stop in range(1, places):
        for m in range(most):
            parcel = relaxation.parcels[stop, m]
            weight, before, after = relaxation.weight[parcel], table[stop, m], table[stop, m + 1]
            after[:] = before
            for load in range(weight, len(after) if parcel else 0):
                after[load] = max(before[load], before[load - weight] + prizes[parcel])
    return table


@compiled
def cheapest_endings(relaxation: Relaxation, prices: Prices, handovers: Floats) -> Floats:
    """[ARRIVING or LEAVING, room, stop]: the least that the rest of a trip can cost, if time is no object."""
    places = len(relaxation.weight)
    endings = np.full((2, relaxation.capacity + 1, places), np.inf)
    onward = np.full(places, np.inf)
    for room in range(relaxation.capacity + 1):
        for stop in range(1, places):
            if relaxation.weight[stop] <= room:
                onward[stop] = endings[ARRIVING, room - relaxation.weight[stop], stop]
        for stop in range(1, places):
            best = prices.leg[stop, 0]
            for following in range(1, places):
                best = min(best, prices.leg[stop, following] + onward[following])
            endings[LEAVING, room, stop] = best
            for load in range(1, room + 1):
                best = min(best, endings[LEAVING, room - load, stop] - handovers[stop, -1, load])
            endings[ARRIVING, room, stop] = best
    return endings


@compiled
def make_labels(
    relaxation: Relaxation, prices: Prices, handovers: Floats, labels: Labels, width: int
) -> tuple[Ints, bool]:
    """Fill `labels` with groups of fewer than `width`, and say whether no label was lost to a limit.

    Returns first where each group begins and ends: [load, place, ARRIVING or LEAVING, 2]. Groups follow in that order.
    """
    places = len(relaxation.weight)
    endings = cheapest_endings(relaxation, prices, handovers)
    spans = np.zeros((relaxation.capacity + 1, places, 2, 2), np.int64)
    end = spans[0, 0, LEAVING, 1] = _leave_depot(relaxation, prices.truck, labels)
    complete = True
    for load in range(1, relaxation.capacity + 1):
        for stop in range(1, places):
            for side in (ARRIVING, LEAVING):
                if end + width > len(labels):
                    return spans, False
                group, cutoff = labels[end : end + width], -endings[side, relaxation.capacity - load, stop]
                if side == ARRIVING:
                    size, lost = _arrive(relaxation, prices, labels, spans, stop, load, cutoff, group)
                else:
                    size, lost = _leave(relaxation, prices, labels, spans, stop, load, cutoff, group, handovers[stop])
                spans[load, stop, side, 0], spans[load, stop, side, 1] = end, end + size
                end += size
                complete &= not lost
    return spans, complete


@compiled
def _leave_depot(relaxation: Relaxation, worth: Floats, labels: Labels) -> int:
    """A trip starts at the first point of the grid, or at one where a truck is cheaper than at the one before."""
    size = 0
    for point in range(len(worth)):
        if point == 0 or worth[point] < worth[point - 1]:
            label = labels[size]
            label.time, label.cost, label.score = point * relaxation.step, worth[point], 0.0
            label.parent, label.memory = -1, 0
            size += 1
    return size


@compiled
def _arrive(
    relaxation: Relaxation,
    prices: Prices,
    labels: Labels,
    spans: Ints,
    stop: int,
    load: int,
    cutoff: float,
    group: Labels,
) -> tuple[int, bool]:
    """Drive to a stop from every label that then has this load. A score of `cutoff` or more cannot pay."""
    size, lost = 0, False
    if load < relaxation.weight[stop]:
        return size, lost
    sources, legs, worth = spans[load - relaxation.weight[stop]], prices.leg, prices.truck
    latest, slot, neighbours = relaxation.latest_arrival[stop], relaxation.slot, relaxation.neighbours
    for place in range(len(sources)):
        leg, drive = legs[place, stop], relaxation.drive[place, stop]
        for parent in range(sources[place, LEAVING, 0], sources[place, LEAVING, 1]):
            label = labels[parent]
            if label.score + leg >= cutoff:
                break
            if label.time + drive > latest or (slot[place, stop] >= 0 and label.memory >> slot[place, stop] & 1):
                continue
            time, cost = label.time + drive, label.cost + leg
            score = cost - worth[_soonest_return(relaxation, stop, time, len(worth))]
            if score >= cutoff:
                continue
            memory = 1
            for bit in range(neighbours.shape[1]):
                if label.memory >> bit & 1 and slot[stop, neighbours[place, bit]] >= 0:
                    memory |= 1 << slot[stop, neighbours[place, bit]]
            size = _insert(group, size, time, cost, score, parent, memory)
            if size == len(group):
                size, lost, cutoff = size - 1, True, group[size - 1].score
    return size, lost


@compiled
def _leave(
    relaxation: Relaxation,
    prices: Prices,
    labels: Labels,
    spans: Ints,
    stop: int,
    load: int,
    cutoff: float,
    group: Labels,
    handovers: Floats,
) -> tuple[int, bool]:
    """Serve a stop, and hand over the parcels that bring each arriving label up to this load."""
    size, lost = 0, False
    deadlines = relaxation.parcel_deadline[stop]
    for handed in range(load):
        for parent in range(spans[load - handed, stop, ARRIVING, 0], spans[load - handed, stop, ARRIVING, 1]):
            label = labels[parent]
            if label.score - handovers[-1, handed] >= cutoff:
                break
            m = parcels_in_time(deadlines, label.time)
            prize = handovers[m, handed]
            if label.score - prize >= cutoff or (handed and prize <= handovers[m, handed - 1]):
                continue
            time = max(label.time + relaxation.service[stop], relaxation.earliest_departure[stop])
            size = _insert(group, size, time, label.cost - prize, label.score - prize, parent, label.memory)
            if size == len(group):
                size, lost, cutoff = size - 1, True, group[size - 1].score
    return size, lost


@compiled
def _insert(group: Labels, size: int, time: float, cost: float, score: float, parent: int, memory: int) -> int:
    """Put a label into a group that is sorted by score, unless one beats it. Drop those that it beats."""
    at = 0
    while at < size and group[at].score <= score:
        if group[at].time <= time and group[at].cost <= cost and not group[at].memory & ~memory:
            return size
        at += 1
    end = at
    for other in range(at, size):
        if time > group[other].time or cost > group[other].cost or memory & ~group[other].memory:
            group[end] = group[other]
            end += 1
    for other in range(end, at, -1):
        group[other] = group[other - 1]
    label = group[at]
    label.time, label.cost, label.score, label.parent, label.memory = time, cost, score, parent, memory
    return end + 1


@njit(inline="always")
def _soonest_return(relaxation: Relaxation, stop: int, arrival: float, points: int) -> int:
    departure = max(arrival + relaxation.service[stop], relaxation.earliest_departure[stop])
    return grid_point(departure + relaxation.homeward[stop] + relaxation.reload_time, relaxation.step, points)


@compiled
def grid_point(time: float, step: float, points: int) -> int:
    """The last point of the grid that is not after this time."""
    return min(int(max(time - TOLERANCE, 0) / step), points - 1)


@compiled
def parcels_in_time(deadlines: Floats, arrival: float) -> int:
    low, high = 0, len(deadlines)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if deadlines[middle] >= arrival else (low, middle)
    return low


@compiled
def finish_labels(relaxation: Relaxation, prices: Prices, labels: Labels, spans: Ints) -> tuple[Floats, Ints]:
    """[load, stop]: the cost of the cheapest trip that goes home from there, if it is below 0, and its last label."""
    costs, lasts = np.zeros(spans.shape[:2]), np.zeros(spans.shape[:2], np.int64)
    for load in range(1, len(spans)):
        for stop in range(1, spans.shape[1]):
            for last in range(spans[load, stop, LEAVING, 0], spans[load, stop, LEAVING, 1]):
                back = labels[last].time + relaxation.drive[stop, 0]
                point = grid_point(back + relaxation.reload_time, relaxation.step, len(prices.truck))
                cost = labels[last].cost + prices.leg[stop, 0] - prices.truck[point]
                if cost < costs[load, stop] and back <= relaxation.latest_arrival[0]:
                    costs[load, stop], lasts[load, stop] = cost, last
    return costs, lasts
