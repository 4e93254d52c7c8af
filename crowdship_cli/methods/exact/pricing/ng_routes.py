"""The ng-route relaxation: whom a trip remembers having served, and so may not serve again.

These are the ng-routes of Baldacci, Mingozzi and Roberti (2011), for parcels as well as stops. Each stop has its
neighbours, and a trip forgets a customer at the first stop that does not have them for one. At first a stop's only
neighbour is itself; more are added where the LP leans on a trip that serves someone twice.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....problem.instance import Floats
from .relaxation import Ints, RelaxedTrip

MAX_NEIGHBOURS = 62


class NgMemory(NamedTuple):
    """A label has a bit for each neighbour. The tables have a layer for each value of the few bits after the first."""

    neighbours: Ints
    """(n + 1, MAX_NEIGHBOURS): the stop itself, and then the others, the most attractive first."""
    bit: Ints
    """(n + 1, n + 1): the column's bit at the row's stop, or 0."""
    layers: Ints
    """(n + 1,): how many layers each stop has in the completion bounds, which is a power of two."""
    following: Ints
    """[stop, next stop, layer]: the layer on arrival, or -1 if the next stop has been served."""


class NgNeighbours:
    def __init__(self, places: int) -> None:
        self.known = np.eye(places, dtype=np.bool_)
        """(n + 1, n + 1): the row's stop has the column for a neighbour."""

    def widen(self, trip: RelaxedTrip) -> None:
        """Add neighbours, so that no trip can serve a customer twice the way this one does."""
        for customer, stops in _repeats(trip):
            self.known[stops, customer] |= self.known[list(stops)].sum(axis=1) < MAX_NEIGHBOURS

    def forbid(self, trip: RelaxedTrip) -> bool:
        return any(self.known[stops, customer].all() for customer, stops in _repeats(trip))

    def memory(self, attraction: Floats, bits: int) -> NgMemory:
        """The neighbourhoods as arrays. The completion bounds remember each stop's `bits` most attractive ones."""
        places, sizes = len(self.known), self.known.sum(axis=1)
        rank = np.where(self.known, -np.argsort(np.argsort(attraction)), 1)
        np.fill_diagonal(rank, -places)
        neighbours = np.argsort(rank, axis=1, kind="stable")[:, :MAX_NEIGHBOURS].copy()
        bit = np.zeros((places, places), np.int64)
        np.put_along_axis(bit, neighbours, 1 << np.arange(neighbours.shape[1]), axis=1)
        bit *= self.known
        layers = 1 << np.minimum(sizes - 1, bits)
        in_layer = bit >> 1 & layers[:, None] - 1
        following = np.repeat(in_layer.T[:, :, None], 1 << bits, axis=2)
        served = np.arange(1 << bits)
        for at in range(min(bits, places - 1)):
            following |= in_layer.T[neighbours[:, at + 1], :, None] * (served >> at & 1)
        following[(in_layer[:, :, None] & served) > 0] = -1
        return NgMemory(neighbours, bit, layers, following)


def _repeats(trip: RelaxedTrip) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each customer whom a trip serves again, with its stops from the one time to the other."""
    served: dict[int, int] = {}
    for at, (stop, parcels) in enumerate(zip(trip.stops, trip.parcels, strict=True)):
        for customer in (stop, *parcels):
            if customer in served:
                yield customer, trip.stops[served[customer] : at + 1]
            served[customer] = at
