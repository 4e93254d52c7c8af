"""Column generation: solve the restricted master LP, price trips at its duals, and derive a Lagrangian bound.

The duals are stabilised: they are pulled towards the best so far, as in a proximal bundle method. That raises the bound
step by step, so that there is one to report whenever time runs out.
"""

import math
from dataclasses import replace

import numpy as np

from ....problem.instance import Floats
from ..model.network import Network
from ..pricing.pricer import Pricer
from ..pricing.relaxation import Ints, relax
from .cuts import capacity_cuts, subset_row_cuts
from .machine_code import LABELLING
from .master_lp import Branch, Master, SharedRows, Solution, carried_over
from .node import Node
from .pricing_strategy import PricingStrategy
from .trip_pool import TripPool

FIRST_STEP, LARGEST_STEP = 0.15, 1e4
"""The proximal step: how far a dual moves for a row that is missed by 1, in units of a customer's cost."""
_SOLVED_WITHIN = 0.15
"""An LP is solved well enough when its bound is nearer to it than this share of the way on to the goal."""
_STALL = 0.03
"""Cuts and ng-memory are added for as long as they gain this share of the way from the LP to the goal."""
_MISS = 0.08
"""The most by which a solution may miss a row, and still show what to cut off or to branch on."""
_CUTS_AT_A_TIME, _MOST_TRIPLES = 15, 40
"""A label has a bit for each triple, so there can be no more than 62."""


class ColumnGeneration:
    """Raises the bound of a node, one round at a time. `unit` is about what a customer costs."""

    def __init__(self, network: Network, unit: float) -> None:
        relaxation, self.code, self.unit = relax(network), LABELLING.load(), unit
        self.shared, self.pricer = SharedRows(network, relaxation), Pricer(relaxation, self.code)
        self.features, self.trip_pool, self.customers = (
            self.shared.features,
            TripPool(self.shared),
            network.problem.customers,
        )
        self.strategy = PricingStrategy(self.pricer, self.trip_pool, unit)
        self._master = Master(self.shared, Branch(allowed=self.features.possible, trucks=(0, 0)), unit)

    def root(self, trucks: tuple[int, int]) -> Node:
        """A node for all plans with so many trucks. Its first duals share a plan's cost out by load and distance."""
        problem, branch = self.shared.network.problem, Branch(allowed=self.features.possible, trucks=trucks)
        haul = (problem.demand * np.minimum(problem.distance[0], 4 * np.median(problem.distance[0])))[1:]
        centre = np.zeros(len(self.shared.needs))
        centre[: self.customers] = self.unit * (0.3 + 0.5 * haul / (haul.mean() or 1))
        return Node(branch, problem.truck_type.fixed_cost * trucks[0], centre, FIRST_STEP * self.unit)

    def beside(self, root: Node, trucks: tuple[int, int]) -> Node:
        """A root for another fleet, with the bound that this root's prices give it."""
        node = self.root(trucks)
        if root.proof:
            branch, duals, saving = root.proof
            node.branch, node.centre, node.gap = replace(branch, trucks=trucks), duals, 0.1 * root.bound
            node.best_lagrangian = node.estimate = self.master(node.branch).bound(duals, saving)
            node.bound = max(node.bound, node.best_lagrangian)
        return node

    def master(self, branch: Branch) -> Master:
        if self._master.branch is not branch:
            self._master = Master(self.shared, branch, self.unit)
        return self._master

    def advance(self, node: Node, goal: float) -> Solution | None:
        """Make one round. Returns the LP's solution once more rounds would add little on the way to the goal."""
        master = self.master(node.branch)
        if node.best_lagrangian == -math.inf:
            node.duals = master.feasible_duals(node.centre)
            self._price(master, node, node.duals, math.inf, math.inf)
            return None
        chosen, solution = self._solve(master, node)
        node.duals, value, before = solution.duals, solution.value, node.best_lagrangian
        served = self.trip_pool.served[:, chosen]
        widened = self._may_grow_memory(node, solution) and self._grow_memory(chosen, solution)
        aim = min(goal, value)
        doubt = 0.7 if self.strategy.long_trips else 0.4  # a complete search is made if it may leave only so much
        self._price(master, node, solution.duals, value, aim - doubt * min(aim - node.best_lagrangian, 0.1 * abs(aim)))
        if widened and self.strategy.long_trips:  # the LP has lost nearly all its trips
            node.step, node.gap = FIRST_STEP * self.unit, 0.1 * value
            return None
        way = np.clip(goal - value, 0, 0.1 * abs(value))
        if node.bound >= goal or value - node.best_lagrangian > max(_SOLVED_WITHIN * way, 1e-8 * abs(value)):
            return None
        if solution.missed > _MISS:
            node.step = min(node.step * (1.5 if self.strategy.heavy else 3), LARGEST_STEP * self.unit)
            return None
        if value - node.cut_at > _STALL * way and self._add_cuts(node, solution, served):
            node.cut_at = value
            return None
        return None if widened and value - before > _STALL * way else solution

    def restricted_value(self, node: Node, gap: float) -> float:
        """The LP's value with the trips that are known, which is likely to be above the bound."""
        master = self.master(node.branch)
        trips = self.trip_pool.take(self._choose(master, node, node.centre))
        return master.solve(trips, (node.centre, 5 * self.unit), gap, self.code.fill_normal).value

    def _choose(self, master: Master, node: Node, duals: Floats) -> Ints:
        """The LP's columns: the trips that the node has used, and those of least reduced cost at these duals."""
        reduced_costs, known = self.trip_pool.reduced_costs(master, duals), self.trip_pool.find(node.trips)
        return np.union1d(
            known[reduced_costs[known] < np.inf], self.trip_pool.cheapest(reduced_costs, 8 * self.customers + 100)
        )

    def _solve(self, master: Master, node: Node) -> tuple[Ints, Solution]:
        """Solve the LP, roughly while the bound is far off, and again while more pooled trips would change it much."""
        trip_pool, pull = self.trip_pool, (node.centre, node.step)
        gap = max(0.1 * min(node.gap, 0.3 * self.unit * self.customers), 1e-9 * self.unit)
        chosen = self._choose(master, node, node.centre if node.duals is None else node.duals)
        for last in (False, False, True):
            solution = master.solve(trip_pool.take(chosen), pull, gap, self.code.fill_normal)
            reduced_costs = trip_pool.reduced_costs(master, solution.duals)
            if last or reduced_costs.min(initial=0) > -0.3 * gap:
                break
            chosen = np.union1d(chosen, trip_pool.cheapest(reduced_costs, 4 * self.customers))
        leant_on = chosen[np.argsort(-solution.weights)[: len(master.needs) + self.customers]]
        node.trips = tuple(trip_pool.trips[at] for at in leant_on)
        return chosen, solution

    def _price(self, master: Master, node: Node, duals: Floats, value: float, hope: float) -> None:
        """Price trips, move the centre to better duals, and lengthen the step if the LP foresaw the gain well."""
        priced = self.strategy.price(master, duals, hope, near=node.gap < 0.03 * value < math.inf)
        node.gap = max(
            min(abs(value - max(node.best_lagrangian, priced.estimate)), 2 * node.gap), min(node.gap, abs(value)) / 10
        )
        node.idle += 1
        if priced.complete or node.estimate > value:
            node.estimate = node.best_lagrangian
        foreseen, gain = value - node.estimate, priced.estimate - node.estimate
        if gain < -3 * foreseen:
            node.step = max(node.step / 1.5, FIRST_STEP * self.unit)
        elif gain > 0.4 * foreseen:
            node.step = min(node.step * 1.5, LARGEST_STEP * self.unit)
        if gain > 0:
            node.centre, node.estimate = duals, priced.estimate
        if (best_lagrangian := master.bound(priced.duals, priced.saving)) > node.best_lagrangian:
            node.proof, node.idle = (node.branch, priced.duals, priced.saving), 0
            node.best_lagrangian, node.bound = best_lagrangian, max(node.bound, best_lagrangian)
        elif gain > 0 and not priced.complete:
            node.idle -= 1

    def _may_grow_memory(self, node: Node, solution: Solution) -> bool:
        """Whether the bound has gained most of what it can without more ng-memory, which slows pricing."""
        if self.strategy.long_trips:
            return solution.value - node.best_lagrangian < 0.025 * solution.value and solution.missed < 0.4
        return node.gap < 0.03 * solution.value and solution.missed < 0.7

    def _grow_memory(self, chosen: Ints, solution: Solution) -> bool:
        """Add ng-neighbours, so that the LP's heaviest trips serve nobody twice. True if any is added."""
        neighbours = self.pricer.neighbours
        before = neighbours.known.sum()
        for at in np.argsort(-solution.weights)[: np.count_nonzero(solution.weights > 0.05)]:
            if neighbours.known.sum() < before + self.customers:
                neighbours.widen(self.trip_pool.trips[chosen[at]])
        if grown := bool(neighbours.known.sum() > before):
            self.trip_pool.keep(np.array([not neighbours.forbid(trip) for trip in self.trip_pool.trips]))
        return grown

    def _add_cuts(self, node: Node, solution: Solution, served: np.ndarray) -> bool:
        """Add cuts that the solution breaks, and drop those that it keeps with ease. True if any is added."""
        branch, used, tight = node.branch, solution.weights > 1e-3, iter(solution.surplus < 0.2)
        rows = tuple(row for row in branch.rows if next(tight) or row.lasting)
        triples = tuple(triple for triple in branch.triples if next(tight))
        new_rows = capacity_cuts(self.shared, solution.usage, _CUTS_AT_A_TIME)
        room = 0 if self.strategy.heavy else min(_MOST_TRIPLES - len(triples), _CUTS_AT_A_TIME)
        new_triples = [
            new for new in subset_row_cuts(served.T[used], solution.weights[used], room) if new not in triples
        ]
        if not new_rows and not new_triples:
            return False
        node.branch = replace(branch, rows=(*rows, *new_rows), triples=(*triples, *new_triples))
        node.centre, node.duals = (carried_over(duals, branch, node.branch) for duals in (node.centre, solution.duals))
        return True
