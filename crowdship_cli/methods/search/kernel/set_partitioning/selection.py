"""Solves the set-partitioning problem over the pooled trips roughly, by simulated annealing.

A customer who is served twice or not at all has a price, as has a time of day with more trips than trucks. The search
mends such flaws later. A move puts in a random trip, takes out those in its way, and fills the gaps greedily.
"""

import math
from typing import NamedTuple

from ..core.jit import Counts, Flags, Indices, RealPairs, Reals, WordPairs, compiled, count_bits, inlined
from ..core.layout import State
from ..core.rng import below, happens, uniform

_HOT, _COLD = 0.5, 0.12
_NO_TRIP = -1


class Columns(NamedTuple):
    """The trips on offer, by rising reduced cost. Money is in customers' costs, and time in intervals."""

    starts: Indices  # where each trip's customers begin
    customers: Indices
    firsts: Indices  # where each customer's trips begin
    trips: Indices
    bits: WordPairs  # for each of those: its customers as bits, modulo 128
    bounds: RealPairs  # and its reduced cost, without and with the price of serving them all twice
    reduced_cost: Reals  # of each trip
    leaves: Reals
    free: Reals
    gap: Reals  # the price of not serving each customer
    widest_gap: float
    twice: float  # and of serving one once more
    trucks: Reals  # how many there are, in each interval of each type
    crowding: Reals  # and the price of one too many


class Selection(NamedTuple):
    """The state of one selection. Its arrays hold zeros at first."""

    best: Flags  # whether each trip is selected: the answer
    selected: Flags
    served: Counts  # how often each customer is
    owner: Counts  # and the sum of the trips that do it
    busy: Reals  # the trucks under way in each interval
    log: Counts  # the trips that the present move has put in or taken out
    gaps: Counts  # customers whom it may have left unserved
    bits: Counts  # those as bits


def anneal(s: State, columns: Columns, selection: Selection, moves: int) -> None:
    cost, least = 0.0, math.inf
    for move in range(moves):
        threshold = -_HOT * (_COLD / _HOT) ** (move / moves) * math.log(1.0 - uniform(s))
        change, flips = _ruin(s, columns, selection, int(len(columns.reduced_cost) * uniform(s) ** 2))
        change, flips = _fill(s, columns, selection, change, flips, threshold)
        if change < threshold:
            cost += change
            if cost < least - 1e-9:
                least = cost
                for trip in range(len(columns.reduced_cost)):
                    selection.best[trip] = selection.selected[trip]
        else:
            for number in range(flips):
                _flip(columns, selection, selection.log[number])


@inlined
def _crowding(columns: Columns, selection: Selection, trip: int, sign: int, apply: bool) -> float:
    """What it adds to the price of crowded intervals to put a trip in (1) or take it out (-1)."""
    leaves, free, change = columns.leaves[trip], columns.free[trip], 0.0
    for interval in range(int(leaves), int(free) + 1):
        busy = selection.busy[interval] + sign * (min(free, interval + 1.0) - max(leaves, float(interval)))
        trucks = columns.trucks[interval]
        change += columns.crowding[interval] * (max(busy, trucks) - max(selection.busy[interval], trucks))
        if apply:
            selection.busy[interval] = busy
    return change


@compiled
def _flip(columns: Columns, selection: Selection, trip: int) -> float:
    """Put a trip in or take it out. Returns what that adds to the cost."""
    sign = -1 if selection.selected[trip] else 1
    selection.selected[trip] = sign > 0
    change = sign * columns.reduced_cost[trip] + _crowding(columns, selection, trip, sign, True)
    for entry in range(columns.starts[trip], columns.starts[trip + 1]):
        customer = columns.customers[entry]
        others = selection.served[customer] - (sign < 0)
        change += sign * (columns.twice if others else -columns.gap[customer])
        selection.served[customer] += sign
        selection.owner[customer] += sign * trip
    return change


@inlined
def _ruin(s: State, columns: Columns, selection: Selection, newcomer: int) -> tuple[float, int]:
    """Put in a trip, and take out most of those that share a customer with it. Returns the change and the flips."""
    change, flips = 0.0, 0
    first, size = columns.starts[newcomer], columns.starts[newcomer + 1] - columns.starts[newcomer]
    ousts = 1.0 if happens(s, 0.5) else 0.5
    for entry in range(first, first + size + happens(s, 0.5)):
        if entry < first + size:
            customer = columns.customers[entry]
        else:  # and one more that is nearby
            other = _random_trip_of(s, columns, columns.customers[first + below(s, size)])
            customer = columns.customers[
                columns.starts[other] + below(s, columns.starts[other + 1] - columns.starts[other])
            ]
        if selection.served[customer] == 1 and happens(s, ousts):
            selection.log[flips] = selection.owner[customer]
            change += _flip(columns, selection, selection.owner[customer])
            flips += 1
    selection.log[flips] = newcomer
    return change + _flip(columns, selection, newcomer), flips + 1


@inlined
def _random_trip_of(s: State, columns: Columns, customer: int) -> int:
    return columns.trips[columns.firsts[customer] + below(s, columns.firsts[customer + 1] - columns.firsts[customer])]


@inlined
def _fill(
    s: State, columns: Columns, selection: Selection, change: float, flips: int, threshold: float
) -> tuple[float, int]:
    """Serve the unserved in a random order, each by the best trip, while the move may still pass the threshold."""
    count = 0
    for customer in range(len(columns.gap)):
        selection.gaps[count] = customer
        count += selection.served[customer] == 0
    while count > 0:
        hope, selection.bits[0], selection.bits[1] = 0.0, 0, 0
        for number in range(count):
            customer = selection.gaps[number]
            hope += columns.gap[customer]
            selection.bits[(customer >> 6) & 1] |= 1 << (customer & 63)
        if change - hope >= threshold:
            break
        chosen = selection.gaps[below(s, count)]
        trip = _best_trip(columns, selection, chosen, threshold - change + hope)
        if trip != _NO_TRIP:
            selection.log[flips] = trip
            change += _flip(columns, selection, trip)
            flips += 1
        left, count = count, 0
        for number in range(left):
            customer = selection.gaps[count] = selection.gaps[number]
            count += (selection.served[customer] == 0) & (customer != chosen)
    return change, flips


@inlined
def _best_trip(columns: Columns, selection: Selection, customer: int, allowance: float) -> int:
    """The customer's trip that saves the most. Counting bits rules out nearly all before they are priced."""
    best, least, low, high = _NO_TRIP, 0.0, selection.bits[0], selection.bits[1]
    for entry in range(columns.firsts[customer], columns.firsts[customer + 1]):
        if columns.bounds[entry, 0] > allowance:
            break
        fresh = count_bits(columns.bits[entry, 0] & low) + count_bits(columns.bits[entry, 1] & high)
        spent = columns.bounds[entry, 1] - columns.twice * fresh
        if (spent < allowance) & (spent - columns.widest_gap * fresh < least):
            trip = columns.trips[entry]
            change = columns.reduced_cost[trip]
            for position in range(columns.starts[trip], columns.starts[trip + 1]):
                other = columns.customers[position]
                change += columns.twice if selection.served[other] else -columns.gap[other]
            if change < least:
                change += _crowding(columns, selection, trip, 1, False)
                if change < least:
                    best, least = trip, change
    return best
