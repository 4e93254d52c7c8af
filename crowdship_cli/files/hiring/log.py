"""A hiring log: for each period of each past day, the wage that was posted and how many took it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...problem.instance import Floats

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False, kw_only=True)
class HiringLog:
    """A log of past hiring. Each array has an entry for each row in which parcels were on offer."""

    source: str
    span: str = "all rows"
    """Where the rows stand in the source, such as 'line 2 to line 1441'."""
    period_length: float
    day: Indices
    """Rows of one day share a number."""
    time: Floats
    """Minutes after midnight at which the period began."""
    wage: Floats
    wanted: Floats
    """This is infinite where the log does not say how many were wanted, so that `hired` is all who accepted."""
    hired: Floats
    notices: tuple[str, ...] = ()

    @property
    def full(self) -> NDArray[np.bool_]:
        """Mark the rows in which every parcel was taken, so that more may have accepted than were hired."""
        return self.hired >= self.wanted

    @property
    def days(self) -> int:
        return len(np.unique(self.day))
