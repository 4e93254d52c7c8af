"""The rule that what a truck collects must fit beside what it has still to deliver.

The capacity already holds for the load with which a trip leaves. This rule adds, as the trip's `excess`, the further
overload at its fullest moment.
"""

from typing import NamedTuple

from ..core.jit import compiled, inlined
from ..core.layout import AFTER_RELOAD, NONE, STOP, THEN_RELOAD, Day, State, TruckType
from ..core.routes import vehicle_of
from ..core.undo_log import edit


class Loads(NamedTuple):
    """A run of stops, as a load segment (Vidal, Crainic, Gendreau and Prins, 2014)."""

    delivered: float
    collected: float
    peak: float


@inlined
def one_stop(demand: float, collect: float) -> Loads:
    return Loads(demand, collect, max(demand, collect))


@inlined
def _merge(first: Loads, second: Loads) -> Loads:
    peak = max(first.peak + second.delivered, first.collected + second.peak)
    return Loads(first.delivered + second.delivered, first.collected + second.collected, peak)


@inlined
def excess(vehicle: TruckType, trip: Loads) -> float:
    return max(trip.peak, vehicle.capacity) - max(trip.delivered, vehicle.capacity)


@compiled
def _loads(s: State, day: Day, after: int, until: int) -> Loads:
    """The stops after one node of a trip, up to another or else to the trip's end."""
    loads = one_stop(0.0, 0.0)
    while after != until and s.nodes[s.nodes[after].after].kind == STOP:
        after = s.nodes[after].after
        loads = _merge(loads, one_stop(s.nodes[after].load, day.customers[after].collect))
    return loads


@compiled
def measure_returns(s: State, day: Day, trip: int) -> None:
    vehicle, loads, opening = vehicle_of(s, day, trip), _loads(s, day, trip, NONE), edit(s, trip)
    s.totals.overload += excess(vehicle, loads) - max(opening.excess, 0.0)
    opening.excess = excess(vehicle, loads) + min(loads.peak - vehicle.capacity, 0.0)


@compiled
def returns_price(s: State, day: Day, way: int, index: int, demand: float, collect: float) -> float:
    """What a stop after a node adds to the penalty for excess, with the reload that the way calls for."""
    trip, vehicle, own = s.nodes[index].trip, vehicle_of(s, day, index), one_stop(demand, collect)
    if s.nodes[trip].excess + own.peak <= 0:  # it has room throughout
        return 0.0
    ahead, behind = _loads(s, day, trip, index), _loads(s, day, index, NONE)
    if way == AFTER_RELOAD:
        new = excess(vehicle, ahead) + excess(vehicle, _merge(own, behind))
    elif way == THEN_RELOAD:
        new = excess(vehicle, _merge(ahead, own)) + excess(vehicle, behind)
    else:
        new = excess(vehicle, _merge(_merge(ahead, own), behind))
    return s.overload.price * (new - max(s.nodes[trip].excess, 0.0))
