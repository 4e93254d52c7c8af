"""What has befallen one truck. With these records, a plan's timetable follows from the plan alone."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field, FiniteFloat

Index = Annotated[int, Field(ge=0)]
Count = Annotated[int, Field(ge=1)]
NonNegative = Annotated[FiniteFloat, Field(ge=0)]


@dataclass(frozen=True)
class Halt:
    """After so many `stops` of a trip, the truck is at a place, and goes on from there no sooner than `until`.

    The place is that of its last stop, or the one towards which it was driving when its plan changed.
    """

    trip: Count
    """The trip's number, counted from 1."""
    stops: Index
    place: Index
    until: FiniteFloat
    delay: NonNegative = 0.0
    """The minutes that it lost here. The rest of the trip may be so much too late."""
    replanned: FiniteFloat | None = None
    """The `now` at which the rest of the trip was planned again from here, if it was."""


@dataclass(frozen=True)
class Undelivered:
    """A parcel that a trip took along, and neither delivered nor handed over."""

    trip: Count
    label: str
    load: NonNegative
    customer: Count | None = None
    """Its number, unless the order is cancelled or the goods are on a truck that has broken down."""
    back: FiniteFloat | None = None
    """When it is at the depot again, and so may leave anew."""


@dataclass(frozen=True)
class Breakdown:
    """A truck serves nobody after this time."""

    time: FiniteFloat
    towards: Index | None = None
    """If it was on a trip: the place that it was driving to, or standing at. That trip never comes back."""
    distance: NonNegative = 0.0
    """The kilometres that it had driven since its last stop."""


@dataclass(frozen=True)
class Setbacks:
    """All the trouble of one truck. It is false if there has been none."""

    halts: tuple[Halt, ...] = ()
    undelivered: tuple[Undelivered, ...] = ()
    held_until: FiniteFloat | None = None
    """After a delay at its depot: no trip that has not left yet leaves before this."""
    breakdown: Breakdown | None = None

    def __bool__(self) -> bool:
        return self != Setbacks()

    def halts_on(self, trip: int) -> list[Halt]:
        return [halt for halt in self.halts if halt.trip == trip]

    @property
    def is_late(self) -> bool:
        return self.held_until is not None or any(halt.delay for halt in self.halts)


@dataclass(frozen=True)
class NoShow:
    """An order whose courier did not come in a period."""

    label: str
    period: Count
