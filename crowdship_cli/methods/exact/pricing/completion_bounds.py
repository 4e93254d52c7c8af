"""Completion bounds (compiled): the least reduced cost of the rest of a trip, from each stop, cell and free room.

The tables are filled backwards through the day. They round times down and remember only a few of the customers
served, so they are never too high. Their rows run over the room, in single precision, for the processor's vector unit.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from ....problem.instance import Floats
from .intrinsics import lower
from .ng_routes import NgMemory
from .relaxation import EPSILON, Ints, Relaxation

Singles = NDArray[np.float32]

OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
compiled = njit(**OPTIONS)
inlined = njit(forceinline=True, **OPTIONS)

COUNTS = 7
"""The tables tell so many numbers of parcels at one stop apart, from 0. Further ones pay `Prices.further`."""
_WAGE_DISCOUNT = 0.02
"""The tables take this share of a courier off the wages, and in return pass over waits that save less."""


class Prices(NamedTuple):
    """The master LP's duals, as the reduced cost of each thing that a trip can do."""

    leg: Floats
    """(n + 1, n + 1): the cost of a leg less the prize for the stop at its end; infinite if it is ruled out."""
    parcel: Floats
    """(n + 1, n + 1): the prize for handing over the column's parcel at the row's stop."""
    parcels: Ints
    """(n + 1, n + 1): for each stop, those whose prize could pay a courier, the least urgent first; then 0s."""
    truck: Floats
    """(cells,): what a truck is worth at the depot. It never rises."""
    couriers: Floats
    """(periods, most + 1): the price of the first, second, ... courier that one stop hires. It never falls."""
    least: Floats
    """(most + 1,): the lowest of each column of `couriers`."""
    further: float
    """A lower bound on the price of each courier beyond the first `COUNTS - 1` at one stop."""
    triples: Ints
    """(n + 1,): a bit for each triple that a customer is in. The tables leave their penalties out."""
    penalties: Floats
    """For each bit: what a trip pays for every two of the triple's customers that it serves."""


class BoundTables(NamedTuple):
    memory: NgMemory
    wages: Floats
    """[first period, count, last period]: the least price of so many couriers in those periods."""
    cheaper: Ints
    """[first period, count, last period]: the next last period that lowers `wages`, or the number of periods."""
    arriving: Singles
    """[cell, stop, layer, room]: the least that the rest can cost on arrival."""
    leaving: Singles
    """[cell, stop, layer, room]: the least that the rest can cost on leaving, if service began in the cell."""
    delay: Floats
    """[cell, stop]: its rise from one cell to a later one is a lower bound on the cost of waiting that long."""
    handing: Singles
    """[m, count, layer, margin + room]: the bound at one stop and cell, with `count` parcels chosen and m undecided."""


@compiled
def fill_wages(prices: Prices, tables: BoundTables) -> None:
    couriers, wages, cheaper = prices.couriers, tables.wages, tables.cheaper
    periods, counts = couriers.shape
    for first in range(periods):
        for last in range(first, periods):
            own, cheapest = 0, 0.0  # merges this period's prices with those of the periods before
            wages[first, 0, last] = 0.0
            for count in range(1, counts):
                price = wages[first, count - own, last - 1] + cheapest if last > first else np.inf
                added = wages[first, count - 1, last] + couriers[last, own]
                if added < price - 1e-13 * abs(added) or price == np.inf:
                    cheapest += couriers[last, own]
                    own += 1
                    price = added
                wages[first, count, last] = price
        for count in range(counts):
            following = periods
            for last in range(periods - 1, first - 1, -1):
                cheaper[first, count, last] = following
                if last > first and wages[first, count, last] < wages[first, count, last - 1]:
                    following = last


@compiled
def fill_completion_bounds(relaxation: Relaxation, prices: Prices, tables: BoundTables) -> None:
    """Fill the tables, last cell first. A leg may end in the cell where it began, so a cell is redone until stable."""
    cells, places = tables.arriving.shape[:2]
    for cell in range(cells - 1, -1, -1):
        for stop in range(1, places):
            _leave_for_later_cells(relaxation, prices, tables, cell, stop)
            _arrive(relaxation, prices, tables, cell, stop)
        changed = True
        while changed:
            changed = False
            for stop in range(1, places):
                if _leave_within_cell(relaxation, prices, tables, cell, stop):
                    _arrive(relaxation, prices, tables, cell, stop)
                    changed = True
        for stop in range(1, places):
            _measure_delay(tables, cell, stop)


@inlined
def _measure_delay(tables: BoundTables, cell: int, stop: int) -> None:
    least = np.inf
    for layer in range(tables.memory.layers[stop] if cell + 1 < len(tables.leaving) else 0):
        now, later = tables.leaving[cell, stop, layer], tables.leaving[cell + 1, stop, layer]
        for room in range(len(now)):
            rise = np.float64(later[room]) - now[room]
            least = rise if rise < least else least
    tables.delay[cell, stop] = tables.delay[cell + 1, stop] - (least if 0 < least < np.inf else 0.0)


@inlined
def _departure(relaxation: Relaxation, cell: int, stop: int) -> float:
    """The earliest departure that a row of `leaving` stands for, or infinity if it stands for none."""
    soonest = relaxation.earliest_departure[stop]
    time = max(relaxation.cell_starts[cell] + relaxation.service[stop], soonest)
    return (
        np.inf if time > relaxation.latest_departure[stop] or cell < leaving_cell(relaxation, stop, soonest) else time
    )


@inlined
def _leave_for_later_cells(relaxation: Relaxation, prices: Prices, tables: BoundTables, cell: int, stop: int) -> None:
    """Fill `leaving` from the legs that end in later cells. Those that are the same for every layer come first."""
    time, rows, layers = _departure(relaxation, cell, stop), tables.leaving[cell, stop], tables.memory.layers[stop]
    if time == np.inf:
        return
    back, legs, drive = time + relaxation.drive[stop, 0], prices.leg[stop], relaxation.drive[stop]
    home = legs[0] - prices.truck[cell_of(relaxation, back + relaxation.reload_time)]
    rows[0, :] = home if back <= relaxation.latest_arrival[0] else np.inf
    for shared in (True, False):
        for onward in range(1, len(legs) if shared or layers > 1 else 0):
            following = tables.memory.following[stop, onward]
            if (following[0] == following[layers - 1]) != shared or legs[onward] == np.inf:
                continue
            arrival = max(time + drive[onward], relaxation.earliest_arrival[onward])
            there = cell_of(relaxation, arrival)
            if there > cell and arrival <= relaxation.latest_arrival[onward]:
                for layer in range(1 if shared else layers):
                    if following[layer] >= 0:
                        lower(rows[layer], rows[layer], tables.arriving[there, onward, following[layer]], legs[onward])
        for layer in range(1, layers if shared else 0):
            lower(rows[layer], rows[0], rows[0], 0.0)
    # The wage discount can make a later cell look cheaper. `delay` holds only if no entry falls as cells pass.
    for layer in range(layers if cell + 1 < len(tables.leaving) else 0):
        lower(rows[layer], rows[layer], tables.leaving[cell + 1, stop, layer], 0.0)


@inlined
def _leave_within_cell(relaxation: Relaxation, prices: Prices, tables: BoundTables, cell: int, stop: int) -> bool:
    """Lower `leaving` by the legs that end in the same cell. True if any entry falls."""
    time, lowered = _departure(relaxation, cell, stop), False
    if time == np.inf or cell_of(relaxation, time) > cell:
        return False
    for onward in range(1, len(prices.leg)):
        arrival = max(time + relaxation.drive[stop, onward], relaxation.earliest_arrival[onward])
        if arrival > relaxation.latest_arrival[onward] or cell_of(relaxation, arrival) > cell:
            continue
        leg, following = np.float32(prices.leg[stop, onward]), tables.memory.following[stop, onward]
        for layer in range(tables.memory.layers[stop]):
            if following[layer] >= 0:
                row, offers = tables.leaving[cell, stop, layer], tables.arriving[cell, onward, following[layer]]
                for room in range(len(row)):
                    lowered |= offers[room] + leg < row[room]
                lower(row, row, offers, leg)
    return lowered


@inlined
def _arrive(relaxation: Relaxation, prices: Prices, tables: BoundTables, cell: int, stop: int) -> None:
    soonest, latest = relaxation.earliest_arrival[stop], relaxation.latest_arrival[stop]
    if cell_of(relaxation, soonest) <= cell and relaxation.cell_starts[cell] <= latest:
        parcels = fill_handing(relaxation, prices, tables, cell, stop, relaxation.first_period[cell])
        less = tables.handing.shape[3] - tables.arriving.shape[3] - relaxation.weight[stop]
        for layer in range(tables.memory.layers[stop]):
            unloaded = tables.handing[parcels, 0, layer][less:]
            lower(tables.arriving[cell, stop, layer], unloaded, unloaded, 0.0)


@compiled
def fill_handing(relaxation: Relaxation, prices: Prices, tables: BoundTables, cell: int, stop: int, first: int) -> int:
    """Fill `handing` for an arrival in a cell, hiring from period `first` on. Returns how many parcels are in time."""
    handing, starts, layers = tables.handing, relaxation.period_starts, tables.memory.layers[stop]
    margin, deadlines, parcels = handing.shape[3] - tables.leaving.shape[3], relaxation.last_handover[stop], 0
    now = max(relaxation.cell_starts[cell], starts[first]) if first < len(starts) else np.inf
    while prices.parcels[stop, parcels] and deadlines[prices.parcels[stop, parcels]] >= now:
        parcels += 1
    _pay_and_leave(relaxation, prices, tables, cell, stop, first, min(parcels + 1, COUNTS))
    for m in range(parcels):
        parcel = prices.parcels[stop, m]
        prize, less = prices.parcel[stop, parcel], margin - relaxation.weight[parcel]
        bit = tables.memory.bit[stop, parcel] >> 1 & layers - 1
        for count in range(min(parcels - m, COUNTS)):
            wage, more = (0.0, count + 1) if count < COUNTS - 1 else (prices.further, count)
            for layer in range(layers):
                without, taken = handing[m, count, layer][margin:], handing[m, more, layer | bit][less:]
                lower(handing[m + 1, count, layer][margin:], without, taken, np.inf if layer & bit else wage - prize)
    return parcels


@inlined
def _pay_and_leave(
    relaxation: Relaxation, prices: Prices, tables: BoundTables, cell: int, stop: int, first: int, counts: int
) -> None:
    """Fill `handing` with no parcel open. The truck waits for each period that saves more than the delay costs."""
    rows, leaving, starts = tables.handing[0], tables.leaving, relaxation.period_starts
    margin, layers = rows.shape[2] - leaving.shape[3], tables.memory.layers[stop]
    soonest = max(cell, leaving_cell(relaxation, stop, relaxation.earliest_departure[stop]))
    deadline = min(relaxation.last_handover[stop, prices.parcels[stop, 0]], relaxation.latest_departure[stop])
    for layer in range(layers):
        lower(rows[0, layer][margin:], leaving[soonest, stop, layer], leaving[soonest, stop, layer], 0.0)
    for count in range(1, counts):
        wages, best, last = tables.wages[first, count], np.inf, max(first, relaxation.last_period[soonest])
        for layer in range(layers):
            rows[count, layer][margin:] = np.inf
        while True:
            waited = max(soonest, leaving_cell(relaxation, stop, starts[last]))
            delay = tables.delay[max(waited, cell + 1), stop]
            if wages[-1] + delay >= best:
                break
            if wages[last] + delay < best:
                wage = max(wages[last] * (1 - _WAGE_DISCOUNT / count), wages[-1])
                for layer in range(layers):
                    row = rows[count, layer][margin:]
                    lower(row, row, leaving[waited, stop, layer], wage)
                best = wage + delay
            last = tables.cheaper[first, count, last]
            if last == len(starts) or starts[last] > deadline:
                break


@inlined
def cell_of(relaxation: Relaxation, time: float) -> int:
    return int(
        min(max(time - relaxation.shift, 0.0) * (1 / relaxation.step) + EPSILON, len(relaxation.cell_starts) - 1.0)
    )


@inlined
def leaving_cell(relaxation: Relaxation, stop: int, departure: float) -> int:
    """The cell under which `leaving` has a departure at this time."""
    return cell_of(relaxation, departure - relaxation.service[stop])
