"""Solves a linear program roughly, for the dual prices of its rows.

It minimises the augmented Lagrangian by coordinate descent. That takes a fraction of the simplex method's time, and
prices that only guide a search need no more precision.
"""

import math
from typing import NamedTuple

from ..core.jit import Indices, Reals, inlined

_STIFFNESS = 0.5
"""The weight of the quadratic penalty on a row's violation, in customers' costs."""
_NEARLY_PAYS = 0.06
_ROUNDS, _MOST_SWEEPS, _SWEEPS_PER_STEP = 25, 30, 3


class Program(NamedTuple):
    """Take each column from 0 to `most` times, at the least cost, so that each row adds up to its total."""

    starts: Indices  # the matrix, in compressed columns
    rows: Indices
    values: Reals
    cost: Reals
    most: Reals
    taken: Reals  # the answer; 0 at first
    price: Reals  # of each row; a guess at first
    pull: Reals  # each row's price, and the stiffness times what the row lacks; its total at first
    lowest: Reals  # room for a number for each row
    shortlist: Indices  # room for every column


def solve(program: Program) -> None:
    """Each round tries every column once, and then only the promising ones many times."""
    price, pull = program.price, program.pull
    for row in range(len(price)):
        pull[row] = price[row] + _STIFFNESS * pull[row]
    for number in range(_ROUNDS):
        count = _try_all(program)
        for sweep in range(min(_SWEEPS_PER_STEP * (1 + number // 2), _MOST_SWEEPS)):
            for position in range(count):
                _adjust(program, program.shortlist[position])
            for row in range(len(price) if sweep % _SWEEPS_PER_STEP == 0 else 0):
                step = (pull[row] - price[row]) / 2
                price[row] += step
                pull[row] += step


@inlined
def _adjust(program: Program, column: int) -> float:
    """Take as much of a column as is best while the others stay. Returns its reduced cost."""
    starts, rows, values = program.starts, program.rows, program.values
    reduced_cost, taken = program.cost[column], program.taken[column]
    for entry in range(starts[column], starts[column + 1]):
        reduced_cost -= values[entry] * program.pull[rows[entry]]
    if reduced_cost < 0 or taken > 0:
        squares = 0.0
        for entry in range(starts[column], starts[column + 1]):
            squares += values[entry] * values[entry]
        program.taken[column] = min(max(taken - reduced_cost / (_STIFFNESS * squares), 0.0), program.most[column])
        step = _STIFFNESS * (program.taken[column] - taken)
        for entry in range(starts[column], starts[column + 1]):
            program.pull[rows[entry]] -= step * values[entry]
    return reduced_cost


@inlined
def _try_all(program: Program) -> int:
    """Shortlist the columns that are taken or nearly pay, and the best for each row, or its price would run away."""
    starts, rows, lowest, count = program.starts, program.rows, program.lowest, 0
    for row in range(len(lowest)):
        lowest[row] = math.inf
    for column in range(len(program.cost) - 1, -1, -1):
        reduced_cost = _adjust(program, column)
        promising = program.taken[column] > 0 or reduced_cost < _NEARLY_PAYS
        if starts[column + 1] - starts[column] == 1:
            promising = True
        else:
            for entry in range(starts[column], starts[column + 1]):
                promising |= reduced_cost < lowest[rows[entry]]
                lowest[rows[entry]] = min(lowest[rows[entry]], reduced_cost)
        program.shortlist[count] = column
        count += promising
    return count
