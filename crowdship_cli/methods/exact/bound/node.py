"""A part of the plans, and how far the work on its bound has come."""

import math
from dataclasses import dataclass

from ....problem.instance import Floats
from ..trips.relaxation import Tour
from .master import Part, carried_over


@dataclass(eq=False)
class Node:
    part: Part
    bound: float
    """No plan of the part costs less. All else here only steers the work."""
    centre: Floats
    """The prices that the next ones are pulled towards."""
    reach: float
    """How far a price moves from the centre for a row that is missed by 1."""
    worth: float = -math.inf
    """The best bound that prices have given, which may be below 0."""
    proof: tuple[Part, Floats, float] | None = None
    """What gave it: the part with its cuts of that time, the prices, and the most that trips save at them."""
    guess: float = -math.inf
    """The bound that the centre would give, if the search there has missed no trip."""
    duals: Floats | None = None
    """The latest prices."""
    gap: float = math.inf
    """About how far the LP and the bound were apart at them."""
    tours: tuple[Tour, ...] = ()
    """The trips that the latest LP leant on."""
    cut_at: float = -math.inf
    """The LP's value when cuts were last added."""
    idle: int = 0
    """Rounds since `worth` last rose, but for those in which narrow searches raised `guess`."""

    def narrowed(self, part: Part) -> "Node":
        """A node for some of this one's plans."""
        centre, gap = carried_over(self.centre, self.part, part), max(self.gap, 0.002 * self.bound)
        return Node(part, self.bound, centre, self.reach, self.worth, guess=self.worth, gap=gap, tours=self.tours)
