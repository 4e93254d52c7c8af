"""The work of an exact solve, from a problem to a stream of plans and bounds."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from ...checker.verdict import check_plan
from ...problem.instance import Floats
from ...problem.plan import Plan
from ...problem.problem import Problem
from .findings import Bound, Findings, Found, News, Trouble
from .model.matrix import Key, Matrix, choices, compile_model, plan_of
from .model.network import BOUND_FROM_CUSTOMERS, Network, build_network, where
from .model.solvers import SOLVERS, Ending, Run

_BOUND_SHARE = 0.8
"""The most of the time that goes to column generation. The solver has whatever that leaves."""
_LONGEST_TRIP = 20
"""Average parcels that a truck holds. Beyond this the solver's own bound is the stronger, and comes sooner."""


class Stages:
    """Solves in this process, and tells `report` of whatever is better than before. `deadline` is a monotonic time."""

    def __init__(self, problem: Problem, start: Found | None, deadline: float, report: Callable[[News], None]) -> None:
        self.problem, self.deadline, self.report = problem, deadline, report
        self.network = build_network(problem)
        self.findings = Findings(best=start)

    def run(self) -> None:
        if self.problem.settings.solver == "gurobi":
            self._run_solver(self._matrix, 0.0)  # a refusal should come now, and not after the bound
        fleets = self._bound_by_trips() if _suits_bound_by_trips(self.network) else None
        if self.findings.settled:
            return
        self._branch_and_bound(self._matrix.with_row([("trucks", ())], *fleets) if fleets else self._matrix)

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

    def _branch_and_bound(self, matrix: Matrix) -> None:
        """A solver's tolerances are wider than the checker's. An optimum that lives on them is cut off."""
        while not self.findings.settled and (seconds := self.deadline - time.monotonic()) > 0:
            ending = self._run_solver(matrix, seconds)
            if ending.kind == "infeasible":
                self._tell(Bound(math.inf))
            elif ending.kind == "failed":
                self._tell(Trouble(f"The solver gave up ({ending.detail})."))
            if ending.values is None:
                return
            chosen = matrix.choices_in(ending.values)
            cost = self._offer(chosen)
            if ending.kind != "optimal":
                return
            if cost is not None:
                self._tell(Bound(cost))
                return
            faulty = _faulty_part(self.problem, chosen)
            matrix = matrix.with_row(faulty, -math.inf, len(faulty) - 1)

    def _run_solver(self, matrix: Matrix, seconds: float) -> Ending:
        settings, best = self.problem.settings, self.findings.best

        def on_solution(values: Floats) -> None:
            self._offer(matrix.choices_in(values))

        def on_bound(bound: float) -> None:
            if math.isfinite(bound):
                self._tell(Bound(bound * matrix.cost_unit))

        run = Run(
            matrix=matrix,
            start=matrix.values_of(best.plan) if best else None,
            seconds=seconds,
            threads=settings.threads,
            seed=settings.seed % 2_000_000_000,
            on_solution=on_solution,
            on_bound=on_bound,
        )
        return SOLVERS[settings.solver](run)

    def _offer(self, chosen: list[Key]) -> float | None:
        """Pass a solution on if the checker accepts it, and return its cost."""
        plan = plan_of(chosen)
        verdict = check_plan(self.problem, plan)
        if not verdict.feasible or verdict.cost is None:
            return None
        self._tell(Found(plan, verdict.cost.total))
        return verdict.cost.total

    def _tell(self, news: News) -> None:
        if self.findings.hear(news):
            self.report(news)


def _suits_bound_by_trips(network: Network) -> bool:
    problem = network.problem
    total = problem.demand.sum()
    parcels = problem.customers * (network.capacity / total if total else 1)
    return problem.customers >= BOUND_FROM_CUSTOMERS and parcels <= _LONGEST_TRIP


def _faulty_part(problem: Problem, chosen: list[Key]) -> list[Key]:
    """Few of a refused solution's choices that break a rule by themselves. More trucks or couriers mend no fault."""

    def is_faulty(plan: Plan) -> bool:
        return any(fault.rule not in ("unserved", "pickup") for fault in check_plan(problem, plan).violations)

    plan = plan_of(chosen)
    if not is_faulty(plan):
        return chosen
    for part in (*plan.couriers, *plan.trucks):
        trucks = tuple(truck for truck in plan.trucks if truck != part)
        smaller = replace(plan, trucks=trucks, couriers=tuple(courier for courier in plan.couriers if courier != part))
        plan = smaller if is_faulty(smaller) else plan
    return list(choices(plan))
