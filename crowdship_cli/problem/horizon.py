"""Finite stand-ins for what is endless: a day without a closing time, and a pair of places without a road.

The methods and the checker need finite numbers, so each gets one that changes nothing about which plans are feasible.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .fleet import TruckType
from .instance import Floats
from .limits import MAX_PERIODS
from .settings import Settings

MINUTES_IN_A_DAY = 1440.0


def take_out_missing_roads(distance: Floats, drive: Floats) -> NDArray[np.bool_] | None:
    """The pairs that either matrix gives as infinite, if any. Both are left at 0 there, for `bar_missing_roads`."""
    no_road = np.isinf(distance) | np.isinf(drive)
    if not no_road.any():
        return None
    distance[no_road] = drive[no_road] = 0.0
    return no_road


def bar_missing_roads(no_road: NDArray[np.bool_], distance: Floats, drive: Floats, span: float) -> None:
    """Such a leg takes longer than the `span` from the depot's opening to the last closing, so no plan holds it."""
    distance[no_road] = distance.max()
    drive[no_road] = 2 * span + 1


def end_of_open_day(
    ready: Floats,
    due: Floats,
    service: Floats,
    drive: Floats,
    known: NDArray[np.bool_],
    depots: list[int],
    period_length: float,
) -> float:
    """Where the periods end: after 24 hours, or when a truck is back from any `known` customer, if that is later."""
    opens = ready[depots].min()
    latest_start = np.where(np.isfinite(due), due, np.maximum(ready, (ready[depots, None] + drive[depots]).min(axis=0)))
    back = latest_start + service + drive[:, depots].min(axis=1)
    return float(max(opens + MINUTES_IN_A_DAY, min(math.ceil(back[known].max()), opens + MAX_PERIODS * period_length)))


def end_of_any_route(
    known: float,
    endless: NDArray[np.bool_],
    service: Floats,
    drive: Floats,
    distance: Floats,
    settings: Settings,
    types: tuple[TruckType, ...],
) -> float:
    """A moment by which every truck and courier is done, whatever the plan.

    No window opens or closes, no parcel is released and no period begins after `known`. A truck may then finish a
    stop, take its break, and go on to all the `endless` customers, whose windows never close, each by the longest way.
    """
    ends = []
    ride = distance.max() * (60 / settings.courier_speed) if settings.crowd and endless.any() else 0.0
    longest_ride = ride + (settings.courier_parcels - 1) * (ride + service.max())
    for kind in types:
        pace, home, rest = kind.pace if types[1:] else 1.0, kind.depot.place, kind.break_rule
        homeward = pace * drive[:, home].max()
        longest_way = np.maximum(pace * drive.max(axis=0), homeward + kind.reload_time + pace * drive[home])
        work = service.max() + (longest_way + service)[endless].sum() + settings.handover_time * (len(service) - 1)
        begins = max(known, kind.start, rest.latest) + rest.length if rest else max(known, kind.start)
        ends.append(begins + work + max(homeward, longest_ride) + settings.margin)
    return float(math.ceil(max(ends)))
