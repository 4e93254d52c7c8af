"""The work of an exact solve, from a problem to a stream of plans and bounds."""

import time
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...problem.problem import Problem
from .findings import Bound, Findings, Found, News, grain
from .model.building import build_network
from .model.matrix import Matrix, compile_model
from .model.network import BOUND_FROM_CUSTOMERS, Network, where
from .solving import Solving

_BOUND_SHARE = 0.8
"""The most of the time that goes to column generation. The solver has whatever that leaves."""
_LONGEST_TRIP = 20
"""Average parcels that a truck holds. Beyond this the solver's own bound is the stronger, and comes sooner."""


class Stages:
    """Solves in this process, and tells `report` of whatever is better than before. `deadline` is a monotonic time."""

    def __init__(self, problem: Problem, start: Found | None, deadline: float, report: Callable[[News], None]) -> None:
        self.problem, self.deadline, self.report = problem, deadline, report
        self.network = build_network(problem)
        self.findings = Findings(grain(problem), start)
        self.solving = Solving(problem, self.findings, self._tell, deadline)

    def run(self) -> None:
        if self.problem.settings.solver == "gurobi":
            self.solving.run(self._matrix, 0.0, lambda _: None)  # a refusal should come now, and not after the bound
        fleets = self._bound_by_trips() if _suits_bound_by_trips(self.network) else None
        if self.findings.settled:
            return
        matrix = self._matrix.with_row([("trucks", ())], *fleets) if fleets else self._matrix
        self.solving.close(matrix, lambda bound: self._tell(Bound(bound)))

    @cached_property
    def _matrix(self) -> Matrix:
        return compile_model(self.network)

    def _bound_by_trips(self) -> tuple[int, int]:
        """Raise the bound by column generation. Returns the fewest and most trucks that a better plan could use."""
        from .bound.generation import Generation

        generation = Generation(self.network)
        now = time.monotonic()
        ends = now + _BOUND_SHARE * (self.deadline - now)
        for bound in generation.rounds():
            self._tell(Bound(bound))
            if self.findings.settled or time.monotonic() > ends:
                break
        fleets = where(generation.bounds <= max(self.findings.cost * (1 + 1e-6), generation.bounds.min()))
        return fleets[0], fleets[-1]

    def _tell(self, news: News) -> None:
        if self.findings.hear(news):
            self.report(news)


def _suits_bound_by_trips(network: Network) -> bool:
    problem = network.problem
    total = problem.demand.sum()
    parcels = problem.customers * (network.capacity / total if total else 1)
    if problem.kept or np.isfinite(problem.unserved_cost).any() or problem.settings.turnout == "random":
        return False
    return problem.customers >= BOUND_FROM_CUSTOMERS and parcels <= _LONGEST_TRIP
