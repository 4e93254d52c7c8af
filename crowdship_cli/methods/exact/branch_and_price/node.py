"""A node of the tree: a branch, and how far column generation has come on it."""

import math
from dataclasses import dataclass

from ....problem.instance import Floats
from ..pricing.relaxation import RelaxedTrip
from .master_lp import Branch, carried_over


@dataclass(eq=False)
class Node:
    branch: Branch
    bound: float
    """No plan of the branch costs less. All else here only steers the work."""
    centre: Floats
    """The stability centre: the duals that the next ones are pulled towards."""
    step: float
    """How far a dual moves from the centre for a row that is missed by 1."""
    best_lagrangian: float = -math.inf
    """The best bound that any duals have given, which may be below 0."""
    proof: tuple[Branch, Floats, float] | None = None
    """What gave that bound: the branch with its cuts of that time, the duals, and the most that trips save at them."""
    estimate: float = -math.inf
    """The bound that the centre would give, if heuristic pricing has missed no trip there."""
    duals: Floats | None = None
    """The duals of the latest LP."""
    gap: float = math.inf
    """About how far the latest LP and its bound were apart."""
    trips: tuple[RelaxedTrip, ...] = ()
    """The trips that the latest LP used."""
    cut_at: float = -math.inf
    """The LP's value when cuts were last added."""
    idle: int = 0
    """Rounds since `best_lagrangian` last rose, but for those in which heuristic pricing raised `estimate`."""

    def narrowed(self, branch: Branch) -> "Node":
        """A node for some of this one's plans."""
        centre, gap = carried_over(self.centre, self.branch, branch), max(self.gap, 0.002 * self.bound)
        best = self.best_lagrangian
        return Node(branch, self.bound, centre, self.step, best, estimate=best, gap=gap, trips=self.trips)
