"""Sorts a few customers without allocating."""

from .jit import compiled
from .layout import State


@compiled
def enqueue(s: State, customer: int, key: float) -> None:
    """One step of insertion sort on `s.queue`."""
    position = s.queue_count
    s.queue_count += 1
    while position > 0 and s.keys[position - 1] > key:
        s.queue[position], s.keys[position] = s.queue[position - 1], s.keys[position - 1]
        position -= 1
    s.queue[position], s.keys[position] = customer, key
