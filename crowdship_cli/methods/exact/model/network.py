"""The legs, pickups and periods that some plan might use. The model has no variable for any other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....problem.instance import Floats
from ....problem.problem import Problem

Flags = NDArray[np.bool_]

BRANCH_AND_PRICE_FROM = 8
"""With fewer customers than this, the MILP is quick by itself, and branch and price is not worth loading."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """Times are minutes after the depot opens, which keeps the numbers small. Periods are counted from 1.

    Every upper limit includes the checker's tolerance, so that no plan which passes its check is ruled out.
    """

    problem: Problem
    day: float
    capacity: float
    """A truck's capacity, or the total demand if that is less."""
    most_trucks: int
    longest_shift: float
    release: Floats
    unserved_cost: Floats
    period_starts: Floats
    period_ends: Floats
    """(periods + 1,): when each period ends; `period_starts` has when it begins."""
    first_handover: Floats
    last_handover: Floats
    """(n + 1, n + 1): a courier may take the column's parcel at the row's place from `first_handover` until this."""
    earliest_arrival: Floats
    latest_arrival: Floats
    earliest_departure: Floats
    latest_departure: Floats
    stops: Flags
    """(n + 1,): the customers at whom a truck might stop."""
    legs: Flags
    """(n + 1, n + 1): from row to column. A leg from the depot begins a truck's day, and one to the depot ends it."""
    reloads: Flags
    """(n + 1, n + 1): from row to column by way of the depot."""
    reload_minutes: Floats
    pickups: Flags
    """(n + 1, n + 1): a courier takes the column's parcel from the row's place."""
    hires: Flags
    """(n + 1, periods + 1): the row's courier is hired in the column's period."""

    @property
    def periods(self) -> list[int]:
        """The periods in which someone might be hired."""
        return where(self.hires.sum(axis=0) > 0)

    @property
    def within_reach(self) -> list[int]:
        """The customers whom a courier might serve."""
        return where(self.hires.sum(axis=1) > 0)

    def increments(self, period: int) -> Floats:
        """What the first, second, ... courier adds to a period's bill."""
        return self.problem.increments(period)[: int(self.hires[:, period].sum())]

    def is_convex(self, period: int) -> bool:
        """Whether a period's increments never fall, beyond rounding."""
        increments = self.increments(period)
        return bool((np.diff(increments) >= -2e-9 * increments[1:]).all())


def where(flags: Flags) -> list[int]:
    """The indices that are set, as plain numbers."""
    return np.flatnonzero(flags).tolist()


def pairs(flags: Flags) -> list[tuple[int, int]]:
    """The (row, column) pairs that are set, as plain numbers."""
    return [(row, column) for row, column in np.argwhere(flags).tolist()]
