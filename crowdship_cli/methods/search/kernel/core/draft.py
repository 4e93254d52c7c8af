"""The draft: the visits that an offer would put between two nodes of a route, in place of those that are there.

The rules of time price a draft, and so need not know which kind of offer it stands for.
"""

import math
from typing import Any

from .jit import compiled, inlined, record_at
from .layout import LABEL_ARRAY, NONE, Node, State
from .segments import Segment, concatenate, visit

_labels_at = record_at(LABEL_ARRAY)


@inlined
def label(s: State, index: int) -> Any:
    return _labels_at(s.labels).at[index]


@inlined
def begin_draft(s: State, after: int) -> None:
    """Begin after a node that stays as it is, or with NONE at the truck's start."""
    s.draft.after, s.draft.count, s.draft.late, s.draft.allowance = after, 0, 0.0, math.inf
    s.draft.minutes = s.nodes[after].leg_time if after != NONE else 0.0


@inlined
def add_visit(s: State, kind: int, place: int, service: float, limit: float, floor: float, leg_time: float) -> None:
    """Add a visit, from which the truck drives on for `leg_time` minutes."""
    entry = s.draft.visits[s.draft.count]
    entry.kind, entry.service, entry.limit, entry.floor, entry.drive = kind, service, limit, floor, s.draft.minutes
    entry.place = place
    s.draft.count += 1
    s.draft.minutes = leg_time


@inlined
def copy_visit(s: State, node: Node) -> None:
    add_visit(s, node.kind, node.place, node.service, node.limit, node.floor, node.leg_time)
    s.draft.late += node.late


@inlined
def drafted_visit(s: State, number: int) -> Segment:
    entry = s.draft.visits[number]
    return visit(entry.service, entry.limit, entry.floor)


@compiled
def extended(s: State, segment: Segment, count: int) -> Segment:
    """A segment, followed by the draft's first visits."""
    for number in range(count):
        segment = concatenate(segment, s.draft.visits[number].drive, drafted_visit(s, number))
    return segment
