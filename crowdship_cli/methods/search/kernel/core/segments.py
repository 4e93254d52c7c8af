"""Time-window segments (Vidal, Crainic, Gendreau and Prins, 2013): any run of visits in four numbers.

A truck that begins a segment at time t ends it at max(min(t, latest) + busy, earliest), and is late in it by
warp + max(t - latest, 0). Two segments are concatenated in constant time.
"""

import math
from typing import NamedTuple

from .jit import inlined
from .layout import ON_TIME, StoredSegment


class Segment(NamedTuple):
    busy: float
    """Its minutes without any waiting, less the warp."""
    latest: float
    """The last moment to begin it that adds no lateness."""
    earliest: float
    """The first moment at which it can end."""
    warp: float
    """The lateness that no time of beginning avoids."""


@inlined
def no_visit() -> Segment:
    return Segment(0.0, math.inf, -math.inf, 0.0)


@inlined
def visit(service: float, limit: float, floor: float) -> Segment:
    """A visit that must begin by `limit`, and cannot end before `floor`."""
    return Segment(service, limit, floor, 0.0)


@inlined
def concatenate(first: Segment, minutes: float, second: Segment) -> Segment:
    """One segment, a drive of so many minutes, and the other."""
    busy, arrival = first.busy + minutes, first.earliest + minutes
    if arrival <= second.latest + ON_TIME:  # a branch, which is well predicted, shortens the chain of dependencies
        latest, earliest = min(first.latest, second.latest - busy), max(arrival + second.busy, second.earliest)
        return Segment(busy + second.busy, latest, earliest, first.warp + second.warp)
    warp, earliest = arrival - second.latest, max(second.latest + second.busy, second.earliest)
    return Segment(
        busy + second.busy - warp, min(first.latest, arrival - busy), earliest, first.warp + second.warp + warp
    )


@inlined
def duration(segment: Segment) -> float:
    """The fewest minutes from its beginning to its end, with the waiting that cannot be avoided."""
    return max(segment.busy, segment.earliest - segment.latest)


@inlined
def load_segment(stored: StoredSegment) -> Segment:
    return Segment(stored.busy, stored.latest, stored.earliest, stored.warp)


@inlined
def store_segment(stored: StoredSegment, segment: Segment) -> None:
    stored.busy, stored.latest, stored.earliest, stored.warp = segment
