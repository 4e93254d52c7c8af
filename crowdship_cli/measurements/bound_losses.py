"""Measures how much of the lower bound is lost to each way in which the LP relaxes the problem.

Its one argument is the `runs.csv` of `benchmark-exact-proofs`.
"""

import csv
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np

from ..files.instances import read_instance
from ..methods.exact.branch_and_price import column_generation
from ..methods.exact.branch_and_price.best_known import BestKnown
from ..methods.exact.branch_and_price.node import Node
from ..methods.exact.branch_and_price.tree import Tree
from ..methods.exact.model.preprocessing import build_network
from ..methods.exact.pricing import relaxation
from ..problem.building.build import build_problem
from ..problem.problem import Problem
from ..problem.settings import Settings

CUSTOMERS = 15
STEPS = (
    "trucks and trips in fractions, no memory, no cuts",
    "the optimum's number of trucks",
    "and memory",
    "and cuts",
    "and four times as many cells",
    "the usual cells, and branching until the LP drives whole roads",
)
_CLOSE = 0.02
"""The share of its gap to which each LP is solved. The method itself settles for less."""
_PATIENCE = 40


class _Optimum(BestKnown):
    """Stands in for the best plan, of which only the cost is known."""

    def __init__(self, cost: float) -> None:
        super().__init__()
        self.optimum = cost

    @property
    def cost(self) -> float:
        return self.optimum

    @property
    def goal(self) -> float:
        return self.cost * (1 - 1e-5)


def gaps(problem: Problem, optimum: float, trucks: int) -> list[float]:
    """For each of the steps, the share of the optimum by which the bound falls short of it."""
    network, known = build_network(problem), _Optimum(optimum)
    tree = Tree(network, known)
    tree.open = [node := tree.generation.root((trucks, trucks))]
    with patch.object(tree.generation, "_add_cuts", return_value=False):
        with patch.object(tree.generation, "_grow_memory", return_value=False):
            bounds = [_solve(tree, tree.generation.root((0, network.most_trucks))), _solve(tree, node)]
        bounds.append(_solve(tree, node))
    bounds.append(_solve(tree, node))
    with patch.object(relaxation, "CELLS", 4 * relaxation.CELLS):
        finer = Tree(network, known)
    bounds.append(_solve(finer, finer.generation.root((trucks, trucks))))
    bounds.append(max([node.bound, *tree.rounds(lambda _: None)]))
    return [max(1 - bound / optimum, 0.0) for bound in bounds]


def _solve(tree: Tree, node: Node) -> float:
    """Generate columns until the LP is solved and the ng-memory has stopped growing."""
    goal, known, node.idle = tree.known.goal, tree.generation.pricer.neighbours.known, 0
    with patch.multiple(column_generation, _SOLVED_WITHIN=_CLOSE, _STALL=_CLOSE):
        while node.idle <= _PATIENCE and node.bound < goal:
            before = known.sum()
            if tree.generation.advance(node, goal) and known.sum() == before:
                break
    return node.bound


def main(runs: Path) -> None:
    with runs.open(encoding="utf-8", newline="") as file:
        proofs = [
            run for run in csv.DictReader(file) if (run["customers"], run["status"]) == (str(CUSTOMERS), "optimal")
        ]
    table = []
    for run in proofs:
        settings = Settings(customers=CUSTOMERS, capacity=float(run["capacity"]))
        problem = build_problem(read_instance(run["instance"]), settings)
        table.append(gaps(problem, float(run["cost"]), int(run["trucks"])))
    print("| The LP | Mean gap | Widest |\n|---|---:|---:|")
    for step, shares in zip(STEPS, 100 * np.array(table).T, strict=True):
        print(f"| {step} | {shares.mean():.2f} % | {shares.max():.2f} % |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
