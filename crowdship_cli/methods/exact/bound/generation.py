"""Column generation: solve a part's LP, search for trips at its prices, and turn each complete search into a bound.

The prices are pulled towards the best so far, as in a proximal bundle method. That raises the bound step by step, so
that there is one to report whenever time runs out.
"""

import math
from dataclasses import replace

import numpy as np

from ....problem.instance import Floats
from ..model.network import Network
from ..trips.pricing import Pricer
from ..trips.relaxation import Ints, relax
from .compiling import LABELLING
from .cuts import load_cuts, triple_cuts
from .master import Frame, Master, Part, Solution, carried_over
from .node import Node
from .pool import Pool
from .probing import Prober

FIRST_REACH, MOST_REACH = 0.15, 1e4
"""How far a price moves for a row that is missed by 1, in customers' prices."""
_RIPE = 0.15
"""An LP is solved well enough when its bound is nearer to it than this share of the way on to the goal."""
_STALL = 0.03
"""Cuts and memory are added for as long as they gain this share of that way."""
_MISS = 0.08
"""The most by which a solution may miss a row, and still show what to cut off or to branch on."""
_CUTS_AT_A_TIME, _MOST_TRIPLES = 15, 40
"""A label has a bit for each triple, so there can be no more than 62."""


class Generation:
    """`unit` is about what a customer costs."""

    def __init__(self, network: Network, unit: float) -> None:
        relaxation, self.code, self.unit = relax(network), LABELLING.load(), unit
        self.frame, self.pricer = Frame(network, relaxation), Pricer(relaxation, self.code)
        self.features, self.pool, self.customers = self.frame.features, Pool(self.frame), network.problem.customers
        self.prober = Prober(self.pricer, self.pool, unit)
        self._master = Master(self.frame, Part(allowed=self.features.possible, trucks=(0, 0)), unit)

    def root(self, trucks: tuple[int, int]) -> Node:
        """All the plans with so many trucks. The first prices share a plan's cost out by load and distance."""
        problem, part = self.frame.network.problem, Part(allowed=self.features.possible, trucks=trucks)
        haul = (problem.demand * np.minimum(problem.distance[0], 4 * np.median(problem.distance[0])))[1:]
        centre = np.zeros(len(self.frame.needs))
        centre[: self.customers] = self.unit * (0.3 + 0.5 * haul / (haul.mean() or 1))
        return Node(part, problem.settings.fixed_cost * trucks[0], centre, FIRST_REACH * self.unit)

    def beside(self, root: Node, trucks: tuple[int, int]) -> Node:
        """A root for another fleet, with the bound that this root's prices give it."""
        node = self.root(trucks)
        if root.proof:
            part, duals, saving = root.proof
            node.part, node.centre, node.gap = replace(part, trucks=trucks), duals, 0.1 * root.bound
            node.worth = node.guess = self.master(node.part).bound(duals, saving)
            node.bound = max(node.bound, node.worth)
        return node

    def master(self, part: Part) -> Master:
        if self._master.part is not part:
            self._master = Master(self.frame, part, self.unit)
        return self._master

    def advance(self, node: Node, goal: float) -> Solution | None:
        """One round. Returns the LP's solution once more rounds would add little on the way to the goal."""
        master = self.master(node.part)
        if node.worth == -math.inf:
            node.duals = master.tidy(node.centre)
            self._price(master, node, node.duals, math.inf, math.inf)
            return None
        chosen, solution = self._solve(master, node)
        node.duals, value, before = solution.duals, solution.value, node.worth
        served = self.pool.served[:, chosen]
        widened = self._may_widen(node, solution) and self._widen(chosen, solution)
        aim = min(goal, value)
        doubt = 0.7 if self.prober.long_trips else 0.4  # a complete search is made if it may leave only so much
        self._price(master, node, solution.duals, value, aim - doubt * min(aim - node.worth, 0.1 * abs(aim)))
        if widened and self.prober.long_trips:  # the LP has lost nearly all its trips
            node.reach, node.gap = FIRST_REACH * self.unit, 0.1 * value
            return None
        way = np.clip(goal - value, 0, 0.1 * abs(value))
        if node.bound >= goal or value - node.worth > max(_RIPE * way, 1e-8 * abs(value)):
            return None
        if solution.missed > _MISS:
            node.reach = min(node.reach * (1.5 if self.prober.heavy else 3), MOST_REACH * self.unit)
            return None
        if value - node.cut_at > _STALL * way and self._cut(node, solution, served):
            node.cut_at = value
            return None
        return None if widened and value - before > _STALL * way else solution

    def estimate(self, node: Node, gap: float) -> float:
        """The LP's value with the trips that are known, which is likely to be above the bound."""
        master = self.master(node.part)
        trips = self.pool.take(self._choose(master, node, node.centre))
        return master.solve(trips, (node.centre, 5 * self.unit), gap, self.code.fill_normal).value

    def _choose(self, master: Master, node: Node, duals: Floats) -> Ints:
        """The trips that the node has leant on, and the pool's best at these prices."""
        reduced, known = self.pool.reduced(master, duals), self.pool.find(node.tours)
        return np.union1d(known[reduced[known] < np.inf], self.pool.cheapest(reduced, 8 * self.customers + 100))

    def _solve(self, master: Master, node: Node) -> tuple[Ints, Solution]:
        """Roughly while the bound is far off, and again with more of the pool's trips while they would change much."""
        pool, pull = self.pool, (node.centre, node.reach)
        gap = max(0.1 * min(node.gap, 0.3 * self.unit * self.customers), 1e-9 * self.unit)
        chosen = self._choose(master, node, node.centre if node.duals is None else node.duals)
        for last in (False, False, True):
            solution = master.solve(pool.take(chosen), pull, gap, self.code.fill_normal)
            reduced = pool.reduced(master, solution.duals)
            if last or reduced.min(initial=0) > -0.3 * gap:
                break
            chosen = np.union1d(chosen, pool.cheapest(reduced, 4 * self.customers))
        leant_on = chosen[np.argsort(-solution.weights)[: len(master.needs) + self.customers]]
        node.tours = tuple(pool.tours[at] for at in leant_on)
        return chosen, solution

    def _price(self, master: Master, node: Node, duals: Floats, value: float, hope: float) -> None:
        """Move the centre to better prices, and let it reach further if the LP foresaw the gain well."""
        probe = self.prober.probe(master, duals, hope, near=node.gap < 0.03 * value < math.inf)
        node.gap = max(min(abs(value - max(node.worth, probe.guess)), 2 * node.gap), min(node.gap, abs(value)) / 10)
        node.idle += 1
        if probe.complete or node.guess > value:
            node.guess = node.worth
        foreseen, gain = value - node.guess, probe.guess - node.guess
        if gain < -3 * foreseen:
            node.reach = max(node.reach / 1.5, FIRST_REACH * self.unit)
        elif gain > 0.4 * foreseen:
            node.reach = min(node.reach * 1.5, MOST_REACH * self.unit)
        if gain > 0:
            node.centre, node.guess = duals, probe.guess
        if (worth := master.bound(probe.duals, probe.saving)) > node.worth:
            node.proof, node.idle = (node.part, probe.duals, probe.saving), 0
            node.worth, node.bound = worth, max(node.bound, worth)
        elif gain > 0 and not probe.complete:
            node.idle -= 1

    def _may_widen(self, node: Node, solution: Solution) -> bool:
        """Memory makes the search slower, so it waits until the bound has had most of what it can without."""
        if self.prober.long_trips:
            return solution.value - node.worth < 0.025 * solution.value and solution.missed < 0.4
        return node.gap < 0.03 * solution.value and solution.missed < 0.7

    def _widen(self, chosen: Ints, solution: Solution) -> bool:
        """Add to the memory, so that the trips which the LP leans on most serve nobody twice. True if it grows."""
        neighbours = self.pricer.neighbours
        before = neighbours.known.sum()
        for at in np.argsort(-solution.weights)[: np.count_nonzero(solution.weights > 0.05)]:
            if neighbours.known.sum() < before + self.customers:
                neighbours.widen(self.pool.tours[chosen[at]])
        if grown := bool(neighbours.known.sum() > before):
            self.pool.keep(np.array([not neighbours.forbid(tour) for tour in self.pool.tours]))
        return grown

    def _cut(self, node: Node, solution: Solution, served: np.ndarray) -> bool:
        """Add cuts that the solution breaks, and drop those that it keeps with ease. True if any is added."""
        part, used, tight = node.part, solution.weights > 1e-3, iter(solution.surplus < 0.2)
        rows = tuple(row for row in part.rows if next(tight) or row.lasting)
        triples = tuple(triple for triple in part.triples if next(tight))
        new_rows = load_cuts(self.frame, solution.usage, _CUTS_AT_A_TIME)
        room = 0 if self.prober.heavy else min(_MOST_TRIPLES - len(triples), _CUTS_AT_A_TIME)
        new_triples = [new for new in triple_cuts(served.T[used], solution.weights[used], room) if new not in triples]
        if not new_rows and not new_triples:
            return False
        node.part = replace(part, rows=(*rows, *new_rows), triples=(*triples, *new_triples))
        node.centre, node.duals = (carried_over(duals, part, node.part) for duals in (node.centre, solution.duals))
        return True
