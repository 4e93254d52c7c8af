"""The labelling algorithm (compiled), which finds the trips of least reduced cost.

Labels are extended cell by cell through the day. None is made if its completion bound shows that it cannot pay.
A stop hands its parcels over in order of urgency: first in the periods that its service spans, and then, if the truck
stays on, in one later period at a time.
"""

from typing import NamedTuple

import numpy as np

from ....problem.instance import Floats
from .completion_bounds import COUNTS, BoundTables, Prices, cell_of, compiled, fill_handing, inlined, leaving_cell
from .intrinsics import trailing_zeros
from .labels import ARRIVING, LEAVING, SIDES, STAYING, Labels, Records, enqueue, penalty, store, take_queue
from .relaxation import Ints, Relaxation

CHOICE = np.dtype(
    [
        ("cost", "f8"),  # without their wages
        ("cost_bound", "f8"),
        ("promise", "f8"),  # the cost bound when the latest was chosen
        ("poorest", "f8"),  # their lowest prize
        ("ready", "f8"),  # when all can be handed over
        ("parcel", "i8"),  # where the latest stands among the stop's parcels
        *((name, "i8") for name in ("open", "count", "load", "memory", "odd")),
    ]
)
"""Some of a stop's parcels, for one step of handing over."""
FINISH = np.dtype([("cost", "f8"), ("label", "i8")])
_SETS = 4
"""Sets of parcels that are tried for each arrival, and for each unit of the width."""


class Search(NamedTuple):
    choices: Records
    """The stack of the depth-first search over the sets of parcels that a stop might hand over."""
    chosen: Ints
    """The parcels of the choice on top of it."""
    by_load: Floats
    """The cheapest trip with each load, or 0."""
    finishes: Records
    """[last stop, part of the day, kind]: the cheapest trip. The kinds are only there for variety."""


@compiled
def make_labels(relaxation: Relaxation, prices: Prices, tables: BoundTables, labels: Labels, search: Search) -> None:
    """Fill `search.finishes`, and leave in `labels.state` a bound on the trips that the search has passed over."""
    cells, places, _ = labels.queues.shape
    released = 0.0
    for cell in range(cells):
        before, released = released, _released(relaxation, cell)
        if cell == 0 or prices.truck[cell] < prices.truck[cell - 1] or released > before:
            start = labels.all[0]
            start.time, start.cost, start.released = relaxation.cell_starts[cell], prices.truck[cell], released
            start.memory = start.odd = start.load = start.parent = start.place = start.count = start.open = 0
            start.period, start.cost_bound = cell, -np.inf
            _extend(relaxation, prices, tables, labels, store(labels))
        waiting = True
        while waiting:
            waiting = False
            for stop in range(1, places):
                for side in SIDES:
                    if labels.queues[cell, stop, side]:
                        waiting = True
                        _process_queue(relaxation, prices, tables, labels, search, cell, stop, side)


@inlined
def _process_queue(
    relaxation: Relaxation,
    prices: Prices,
    tables: BoundTables,
    labels: Labels,
    search: Search,
    cell: int,
    stop: int,
    side: int,
) -> None:
    batch = labels.batch[: take_queue(prices, labels, cell, stop, side)]
    if side == LEAVING or not len(batch):
        for at in batch:
            _return_to_depot(relaxation, prices, labels, search, at)
            _extend(relaxation, prices, tables, labels, np.int64(at))
        return
    first = relaxation.first_period[cell]
    if side == STAYING:
        first = len(relaxation.period_starts)
        for at in batch:
            first = min(first, labels.all[at].period + 1)
        cell = leaving_cell(relaxation, stop, relaxation.period_starts[first])
    parcels = fill_handing(relaxation, prices, tables, cell, stop, first)
    for at in batch:
        _hand_over(relaxation, prices, tables, labels, search, at, parcels)


@inlined
def _released(relaxation: Relaxation, cell: int) -> float:
    """The latest release that a trip which leaves in this cell can have waited for."""
    latest = 0.0
    for release in relaxation.release:
        if release > latest and cell_of(relaxation, release - relaxation.shift / 2) <= cell:
            latest = release
    return latest


@inlined
def _extend(relaxation: Relaxation, prices: Prices, tables: BoundTables, labels: Labels, parent: int) -> None:
    """Queue an arrival at each stop from which the trip could still pay."""
    state, label, new = labels.state[0], labels.all[parent], labels.all[0]
    place, room, leaves, spent = label.place, relaxation.capacity - label.load, label.time, label.cost
    following, layer = tables.memory.following[place], _layer(tables, place, label.memory)
    for stop in range(1, len(relaxation.weight) if parent else 0):
        time = max(leaves + relaxation.drive[place, stop], relaxation.earliest_arrival[stop])
        if time > relaxation.latest_arrival[stop] or relaxation.weight[stop] > room or following[stop, layer] < 0:
            continue
        cell, cost = cell_of(relaxation, time), spent + prices.leg[place, stop]
        if place and cost >= labels.direct[cell, stop]:
            continue
        rest = tables.arriving[cell, stop, following[stop, layer], room] - state.slack
        if cost + rest >= state.cutoff or label.memory & tables.memory.bit[place, stop]:
            continue
        cost += penalty(prices, label.odd & prices.triples[stop])
        if cost + rest >= state.cutoff or relaxation.release[stop] > label.released:
            continue
        new.time, new.cost, new.cost_bound, new.parent, new.place, new.count = time, cost, cost + rest, parent, stop, 0
        new.load, new.released, new.odd = label.load, label.released, label.odd ^ prices.triples[stop]
        new.open, new.memory, remembered = 0, 1, label.memory
        while remembered:
            new.memory |= tables.memory.bit[stop, tables.memory.neighbours[place, trailing_zeros(remembered)]]
            remembered &= remembered - 1
        enqueue(prices, labels, cell, ARRIVING)


@inlined
def _hand_over(
    relaxation: Relaxation,
    prices: Prices,
    tables: BoundTables,
    labels: Labels,
    search: Search,
    parent: int,
    parcels: int,
) -> None:
    """Go on with each set of a stop's parcels that could pay. They are tried depth first, the better branch first."""
    state, label, stack = labels.state[0], labels.all[parent], search.choices
    stop, full = label.place, tables.handing.shape[3] - tables.leaving.shape[3] + relaxation.capacity
    first, last = _periods_of_service(relaxation, label)
    choice = stack[0]
    choice.cost, choice.poorest, choice.ready, choice.count = label.cost, np.inf, 0.0, 0
    choice.open = choice.parcel = min(label.open, parcels) if label.open else parcels
    choice.load = label.load if label.open else label.load + relaxation.weight[stop]
    choice.memory, choice.odd = label.memory, label.odd
    choice.cost_bound = choice.promise = _cost_bound(prices, tables, stop, choice, full) - state.slack
    depth, tried = 1, 0
    while depth:
        without, taken = stack[depth - 1], stack[depth]
        count = without.count
        if without.promise >= state.cutoff or tried >= _SETS * state.width:
            state.lost, depth = min(state.lost, without.promise), depth - 1
            continue
        if count:
            search.chosen[count - 1] = prices.parcels[stop, without.parcel]
        wage = np.inf  # of one more courier, at least
        if without.open and count + 1 < len(prices.least):
            wages = tables.wages[first]
            wage = prices.least[count] if label.open else wages[count + 1, last] - wages[count, last]
        if without.cost_bound >= state.cutoff or wage >= without.poorest:
            if label.open:
                _in_later_periods(relaxation, prices, tables, labels, search, parent, without)
            else:
                done = max(label.time + relaxation.service[stop] + count * relaxation.handover_time, without.ready)
                paid = tables.wages[first, count, last] if count else 0.0
                _leave_or_stay(relaxation, prices, tables, labels, search, parent, without, done, last, paid)
            depth, tried = depth - 1, tried + 1
            continue
        without.open -= 1
        parcel = prices.parcels[stop, without.open]
        without.cost_bound = _cost_bound(prices, tables, stop, without, full) - state.slack
        if (
            prices.parcel[stop, parcel] <= wage
            or without.memory & tables.memory.bit[stop, parcel]
            or without.load + relaxation.weight[parcel] > relaxation.capacity
            or label.time > relaxation.last_handover[stop, parcel]
            or relaxation.release[parcel] > label.released
        ):
            continue
        taken.cost = without.cost - prices.parcel[stop, parcel] + penalty(prices, without.odd & prices.triples[parcel])
        taken.poorest = min(without.poorest, prices.parcel[stop, parcel])
        taken.ready = max(without.ready, relaxation.first_handover[stop, parcel])
        taken.open, taken.count, taken.parcel = without.open, count + 1, without.open
        taken.load = without.load + relaxation.weight[parcel]
        taken.memory, taken.odd = without.memory | tables.memory.bit[stop, parcel], without.odd ^ prices.triples[parcel]
        taken.cost_bound = taken.promise = _cost_bound(prices, tables, stop, taken, full) - state.slack
        if taken.cost_bound > without.cost_bound:
            stack[depth + 1] = without
            stack[depth - 1] = taken
            stack[depth] = stack[depth + 1]
        depth += 1


@inlined
def _periods_of_service(relaxation: Relaxation, arrival: np.record) -> tuple[int, int]:
    """The first and the last period that a truck is at the stop for, even if it waits for no courier."""
    starts, stop = relaxation.period_starts, arrival.place
    done = max(arrival.time + relaxation.service[stop], relaxation.earliest_departure[stop])
    first = last = relaxation.first_period[cell_of(relaxation, arrival.time)]
    while last + 1 < len(starts) and starts[last + 1] <= done:
        last += 1
    return first, last


@inlined
def _layer(tables: BoundTables, stop: int, memory: int) -> int:
    return memory >> 1 & tables.memory.layers[stop] - 1


@inlined
def _cost_bound(prices: Prices, tables: BoundTables, stop: int, choice: np.record, full: int) -> float:
    counted, layer = min(choice.count, COUNTS - 1), _layer(tables, stop, choice.memory)
    further = (choice.count - counted) * prices.further if choice.count > counted else 0.0
    return choice.cost + further + tables.handing[choice.open, counted, layer, full - choice.load]


@inlined
def _in_later_periods(
    relaxation: Relaxation,
    prices: Prices,
    tables: BoundTables,
    labels: Labels,
    search: Search,
    parent: int,
    choice: np.record,
) -> None:
    """Hand the chosen parcels over in each period in which that is cheaper than in any before it."""
    label, starts, count = labels.all[parent], relaxation.period_starts, choice.count
    deadline = relaxation.last_handover[label.place, search.chosen[0]] if count else -np.inf
    cheapest, least = np.inf, prices.least[:count].sum()
    for period in range(label.period + 1, len(starts)):
        if starts[period] > min(deadline, relaxation.latest_departure[label.place]) or cheapest <= least:
            return
        paid = prices.couriers[period, :count].sum()
        if paid < cheapest:
            cheapest, done = paid, max(starts[period], choice.ready)
            if prices.couriers[period, count - 1] < choice.poorest:
                _leave_or_stay(relaxation, prices, tables, labels, search, parent, choice, done, period, paid)


@inlined
def _leave_or_stay(
    relaxation: Relaxation,
    prices: Prices,
    tables: BoundTables,
    labels: Labels,
    search: Search,
    parent: int,
    choice: np.record,
    done: float,
    period: int,
    paid: float,
) -> None:
    """Leave once the chosen parcels are handed over, or stay for the next period with those that are less urgent."""
    state, label, new, starts = labels.state[0], labels.all[parent], labels.all[0], relaxation.period_starts
    stop, room, layer = label.place, relaxation.capacity - choice.load, _layer(tables, label.place, choice.memory)
    new.parent, new.place, new.released, new.load = parent, stop, label.released, choice.load
    new.cost, new.memory, new.odd = choice.cost + paid, choice.memory, choice.odd
    new.count, new.parcels, new.period = choice.count, state.handed, period
    queued = False
    new.time, new.open = max(done, relaxation.earliest_departure[stop]), 0
    if new.time <= relaxation.latest_departure[stop]:
        new.cost_bound = (
            new.cost + tables.leaving[leaving_cell(relaxation, stop, new.time), stop, layer, room] - state.slack
        )
        queued = new.cost_bound < state.cutoff and enqueue(prices, labels, cell_of(relaxation, new.time), LEAVING)
    if choice.parcel and period + 1 < len(starts) and starts[period + 1] <= relaxation.latest_departure[stop]:
        new.time, new.open, gain = starts[period + 1], choice.parcel, 0.0
        for parcel in prices.parcels[stop, : new.open]:
            if relaxation.weight[parcel] <= room and not new.memory & tables.memory.bit[stop, parcel]:
                gain += max(prices.parcel[stop, parcel] - prices.least[0], 0.0)
        rest = tables.leaving[leaving_cell(relaxation, stop, new.time), stop, layer, room] - state.slack
        new.cost_bound = max(choice.promise, new.cost - gain + rest)
        if gain and new.cost_bound < state.cutoff:
            queued |= enqueue(prices, labels, cell_of(relaxation, new.time), STAYING)
    for parcel in search.chosen[: choice.count if queued else 0]:
        labels.handed[state.handed] = parcel
        state.handed += 1


@inlined
def _return_to_depot(relaxation: Relaxation, prices: Prices, labels: Labels, search: Search, last: int) -> None:
    state, label = labels.state[0], labels.all[last]
    back = label.time + relaxation.drive[label.place, 0]
    cell = cell_of(relaxation, back + relaxation.reload_time)
    cost = label.cost + prices.leg[label.place, 0] - prices.truck[cell]
    _, parts, kinds = search.finishes.shape
    finish = search.finishes[label.place, cell * parts // len(prices.truck), (label.load + label.count) % kinds]
    if back > relaxation.latest_arrival[0]:
        return
    search.by_load[label.load] = min(search.by_load[label.load], cost)
    if cost < min(finish.cost, state.cutoff):
        finish.cost, finish.label = cost, last
        state.cutoff = min(state.cutoff, state.ceiling + state.cutoff_share * min(cost, 0.0))
