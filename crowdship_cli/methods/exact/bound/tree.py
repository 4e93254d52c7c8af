"""Branch and price: split the plans into parts, and always work on the part with the lowest bound."""

import math
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from ..model.network import Flags, Network
from .branching import off_the_roads, roads_driven, splits
from .generation import Generation
from .master import Solution
from .node import Node

_PATIENCE = 40
"""Rounds in a row that may leave a node's bound where it was."""
_CANDIDATES = 6
"""Splits that are tried out on the LP before one is chosen."""

Settle = Callable[[Flags], float | None]
"""Searches all the plans that drive only these roads. Gives their bound, or None if it could not finish."""


class Standing(Protocol):
    """The best plan so far, which may improve while the tree grows."""

    @property
    def best(self) -> Any:
        """With its `plan`, or None."""

    @property
    def cost(self) -> float: ...

    @property
    def goal(self) -> float:
        """A bound this high is a proof."""


class Tree:
    """Each plan is in an open node, or else costs at least `closed`."""

    def __init__(self, network: Network, findings: Standing) -> None:
        self.network, self.findings = network, findings
        self.generation = Generation(network, _price_of_a_customer(network, findings))
        self.open = [self.generation.root((0, network.most_trucks))]
        self.closed = math.inf
        self._settled: set[bytes] = set()
        problem = network.problem
        self._implausible = problem.customers * (problem.settings.fixed_cost + 100 * self.generation.unit)
        """A bound beyond this suggests that there is no plan, which the solver is left to prove."""

    @property
    def bound(self) -> float:
        return min([self.closed, *(node.bound for node in self.open)])

    @property
    def fleets(self) -> tuple[int, int]:
        """The fewest and most trucks of any plan that is as cheap as the best one."""
        ends = [count for node in self.open for count in node.part.trucks]
        ends += [len(self.findings.best.plan.trucks)] if self.findings.best else []
        return min(ends, default=0), max(ends, default=0)

    def rounds(self, settle: Settle | None) -> Iterator[float]:
        """The bound after each round, for as long as it may rise. With no way to settle, only the fleet is split."""
        if self.findings.best:
            yield from self._begin_with(min(len(self.findings.best.plan.trucks), self.network.most_trucks))
        while self._close_nodes():
            node = min(self.open, key=lambda node: node.bound)
            if node.idle > _PATIENCE or (not self.findings.best and node.bound > self._implausible):
                return
            solution = self.generation.advance(node, self.findings.goal)
            if solution and not self._split(node, solution, settle):
                return
            yield self.bound

    def _begin_with(self, trucks: int) -> Iterator[float]:
        """Prices that suit the best plan's fleet bound the other fleets too, and are a good start for them."""
        node, most = self.generation.root((trucks, trucks)), self.network.most_trucks
        others = [span for span in ((0, trucks - 1), (trucks + 1, most)) if span[0] <= span[1]]
        while node.idle <= _PATIENCE and node.bound < self.findings.goal and node.gap > 0.02 * self.findings.cost:
            self.generation.advance(node, self.findings.goal)
            self.open = [node, *(self.generation.beside(node, span) for span in others)]
            yield self.bound

    def _close_nodes(self) -> bool:
        """Those that cannot beat the best plan. True if any other is left."""
        goal = self.findings.goal
        self.closed = min([self.closed, *(node.bound for node in self.open if node.bound >= goal)])
        self.open = [node for node in self.open if node.bound < goal]
        return bool(self.open)

    def _split(self, node: Node, solution: Solution, settle: Settle | None) -> bool:
        features, (fewest, most) = self.generation.features, node.part.trucks
        if settle is None and fewest == most:
            return False
        if choices := splits(features, node.part, solution.usage, _CANDIDATES):
            halves = [[node.narrowed(part) for part in split] for split in choices]
            children = max(halves, key=lambda pair: self._promise(pair, solution.value)) if halves[1:] else halves[0]
        else:
            roads = roads_driven(features, solution.usage)
            if roads.tobytes() not in self._settled:
                if settle is None or (bound := settle(roads)) is None:
                    return False
                self.closed = min(self.closed, bound)
                self._settled.add(roads.tobytes())
            children = [node.narrowed(off_the_roads(features, node.part, roads))]
        self.open.remove(node)
        self.open += children
        return True

    def _promise(self, children: list[Node], value: float) -> float:
        """The product of what the two halves add to the LP, with the trips that are known."""
        left = max(self.findings.cost - value, 1e-6 * self.findings.cost)
        rises = [self.generation.estimate(child, 0.02 * left) - value for child in children]
        return float(np.clip(rises, 0.01 * left, 1.2 * left).prod())


def _price_of_a_customer(network: Network, findings: Standing) -> float:
    """Roughly, and leaving out the trucks' fixed cost unless there is little else."""
    problem, settings = network.problem, network.problem.settings
    if findings.best:
        cost = findings.cost
        return max(cost - settings.fixed_cost * len(findings.best.plan.trucks), 0.01 * cost) / problem.customers
    way = float(np.median(problem.distance[0] + problem.distance[:, 0]))
    return settings.distance_cost * way / 3 + settings.fixed_cost / problem.customers or settings.delta
