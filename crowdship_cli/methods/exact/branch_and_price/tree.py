"""The branch-and-price tree. It is searched best first: the node with the lowest bound is worked on next."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..model.network import Flags, Network
from .best_known import BestKnown
from .branching import off_the_roads, roads_driven, splits
from .column_generation import ColumnGeneration
from .master_lp import Solution
from .node import Node

_PATIENCE = 40
"""The search gives up after so many rounds in a row that leave a node's bound where it was."""
_CANDIDATES = 6
"""Strong branching tries out so many splits on the LP before it chooses one."""

SolveOnRoads = Callable[[Flags], float | None]
"""Searches all the plans that drive only these roads. Gives their bound, or None if it could not finish."""


class Tree:
    """Each plan is in an open node, or else costs at least `closed`."""

    def __init__(self, network: Network, known: BestKnown) -> None:
        self.network, self.known = network, known
        self.generation = ColumnGeneration(network, _price_of_a_customer(network, known))
        self.open = [self.generation.root((0, network.most_trucks))]
        self.closed = math.inf
        self._solved_roads: set[bytes] = set()
        problem = network.problem
        self._implausible = problem.customers * (problem.truck_type.fixed_cost + 100 * self.generation.unit)
        """A bound beyond this suggests that there is no plan, which the solver is left to prove."""

    @property
    def bound(self) -> float:
        return min([self.closed, *(node.bound for node in self.open)])

    @property
    def fleets(self) -> tuple[int, int]:
        """The fewest and most trucks of any plan that is as cheap as the best one."""
        ends = [count for node in self.open for count in node.branch.trucks]
        ends += [len(self.known.best.plan.trucks)] if self.known.best else []
        return min(ends, default=0), max(ends, default=0)

    def rounds(self, solve_on_roads: SolveOnRoads | None) -> Iterator[float]:
        """The bound after each round, while it may rise. Without `solve_on_roads`, it branches only on trucks."""
        if self.known.best:
            yield from self._begin_with(min(len(self.known.best.plan.trucks), self.network.most_trucks))
        while self._close_nodes():
            node = min(self.open, key=lambda node: node.bound)
            if node.idle > _PATIENCE or (not self.known.best and node.bound > self._implausible):
                return
            solution = self.generation.advance(node, self.known.goal)
            if solution and not self._split(node, solution, solve_on_roads):
                return
            yield self.bound

    def _begin_with(self, trucks: int) -> Iterator[float]:
        """Work on the best plan's number of trucks first, since its duals bound the other numbers too."""
        node, most = self.generation.root((trucks, trucks)), self.network.most_trucks
        others = [span for span in ((0, trucks - 1), (trucks + 1, most)) if span[0] <= span[1]]
        while node.idle <= _PATIENCE and node.bound < self.known.goal and node.gap > 0.02 * self.known.cost:
            self.generation.advance(node, self.known.goal)
            self.open = [node, *(self.generation.beside(node, span) for span in others)]
            yield self.bound

    def _close_nodes(self) -> bool:
        """Prune the nodes that cannot beat the best plan. True if any other is left."""
        goal = self.known.goal
        self.closed = min([self.closed, *(node.bound for node in self.open if node.bound >= goal)])
        self.open = [node for node in self.open if node.bound < goal]
        return bool(self.open)

    def _split(self, node: Node, solution: Solution, solve_on_roads: SolveOnRoads | None) -> bool:
        features, (fewest, most) = self.generation.features, node.branch.trucks
        if solve_on_roads is None and fewest == most:
            return False
        if choices := splits(features, node.branch, solution.usage, _CANDIDATES):
            halves = [[node.narrowed(branch) for branch in split] for split in choices]
            children = (
                max(halves, key=lambda pair: self._strong_branching_score(pair, solution.value))
                if halves[1:]
                else halves[0]
            )
        else:
            roads = roads_driven(features, solution.usage)
            if roads.tobytes() not in self._solved_roads:
                if solve_on_roads is None or (bound := solve_on_roads(roads)) is None:
                    return False
                self.closed = min(self.closed, bound)
                self._solved_roads.add(roads.tobytes())
            children = [node.narrowed(off_the_roads(features, node.branch, roads))]
        self.open.remove(node)
        self.open += children
        return True

    def _strong_branching_score(self, children: list[Node], value: float) -> float:
        """The product of what the two halves add to the LP, with the trips that are known."""
        left = max(self.known.cost - value, 1e-6 * self.known.cost)
        rises = [self.generation.restricted_value(child, 0.02 * left) - value for child in children]
        return float(np.clip(rises, 0.01 * left, 1.2 * left).prod())


def _price_of_a_customer(network: Network, known: BestKnown) -> float:
    """About what a customer costs, without the trucks' fixed cost unless there is little else."""
    problem, truck = network.problem, network.problem.truck_type
    if known.best:
        cost = known.cost
        return max(cost - truck.fixed_cost * len(known.best.plan.trucks), 0.01 * cost) / problem.customers
    way = float(np.median(problem.distance[0] + problem.distance[:, 0]))
    return truck.distance_cost * way / 3 + truck.fixed_cost / problem.customers or problem.settings.delta
