"""Orders that have gone from the file, but whose places a plan still needs, since someone has set out for them."""

from dataclasses import dataclass

from pydantic import FiniteFloat

from .setbacks import Index, NonNegative


@dataclass(frozen=True)
class Leg:
    """A way between two places, as an earlier plan had it."""

    origin: Index
    destination: Index
    distance: NonNegative
    minutes: NonNegative


@dataclass(frozen=True)
class Cancelled:
    """A cancelled order's place. Such places are numbered after the customers, and before any further depots."""

    label: str
    load: NonNegative = 0.0
    """The load of its parcel, if a courier has that."""
    position: tuple[FiniteFloat, FiniteFloat] | None = None
    legs: tuple[Leg, ...] = ()
    """The known ways to and from it, where its position does not give them."""

    @property
    def name(self) -> str:
        return f"{self.label} (cancelled)"
