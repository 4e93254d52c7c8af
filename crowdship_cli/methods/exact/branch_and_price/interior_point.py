"""A small interior-point method, after Mehrotra (1992).

Column generation needs far fewer rounds with prices from well inside the feasible region than with those of a vertex
(Gondzio, González-Brevis and Munari 2013). Its LPs have a few hundred rows, which suits dense normal equations.
No bound rests on this method's accuracy: a bound is worked out anew from the prices.
"""

from collections.abc import Callable

import numpy as np
from numba import uint64
from scipy import sparse
from scipy.linalg.lapack import dpotrf, dpotrs

from ....problem.instance import Floats
from ..pricing.completion_bounds import compiled
from ..pricing.relaxation import Ints

_MOST_STEPS = 60
_NEAR_START, _FAR_START = 0.3, 30.0
"""How far inside the method starts. A near start is quick, and a far one sure."""


@compiled
def fill_normal(starts: Ints, rows: Ints, entries: Floats, weights: Floats, normal: Floats) -> None:
    """The lower triangle of A diag(weights) A', where A's columns have sorted rows."""
    normal[:] = 0.0
    for column in range(len(weights)):
        first = starts[column]
        for one in range(first, starts[column + 1]):
            row, weighted = uint64(rows[one]), weights[column] * entries[one]
            for other in range(uint64(first), uint64(one + 1)):
                normal[row, uint64(rows[other])] += weighted * entries[other]


def solve_lp(
    cost: Floats,
    matrix: sparse.csc_array,
    needs: Floats,
    pull: tuple[Floats, Floats],
    gap: float,
    fill: Callable[..., None],
    spread: float = _NEAR_START,
) -> tuple[Floats, Floats]:
    """Minimise `cost @ x` where `matrix @ x == needs` and `x >= 0`, to within a gap. Returns x and the rows' prices.

    `pull` is a centre for the prices, and for each row how much it may be missed for each unit that its price is away
    from the centre. That steadies the prices, and leaves no LP infeasible. Costs should be near 1.
    `fill` is `fill_normal` as machine code.
    """
    matrix.sort_indices()
    (centre, give), across, size = pull, matrix.T, len(needs)
    arrays = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data
    normal = np.empty((size, size))
    y, z = centre, np.abs(cost - across @ centre) + spread
    x = spread**2 / 3 / z
    best, least = (x, y), np.inf
    for _ in range(_MOST_STEPS):
        short, over, slack = needs - matrix @ x - give * (y - centre), cost - across @ y - z, float(x @ z)
        if (error := slack + np.abs(short).sum() + np.abs(over).max()) < least:
            best, least = (x, y), error
        if slack < gap and np.abs(short).sum() < gap + 1e-7 and np.abs(over).max() < 1e-3 * gap + 1e-11:
            return x, y
        weights = x / z
        fill(*arrays, weights, normal)
        normal.flat[:: size + 1] = normal.diagonal() * (1 + 1e-13) + give
        factor, failed = dpotrf(normal.T, overwrite_a=True, clean=False)
        if failed:
            break
        aim = -z
        for predicting in (True, False):
            dy = dpotrs(factor, short + matrix @ (weights * (over - aim)))[0]
            dz = over - across @ dy
            dx = weights * (aim - dz)
            step = 1 / max(1.0, -min((dx / x).min(), (dz / z).min()) / 0.99)
            if predicting:
                shrunk = float((x + step * dx) @ (z + step * dz)) / slack
                aim = (max(shrunk**3 * slack, gap / 2) / len(x) - dx * dz) / x - z
        if not np.isfinite(dx.sum() + dz.sum()):
            break
        x, y, z = x + step * dx, y + step * dy, z + step * dz
    good_enough = least < 10 * gap + 1e-3 or spread == _FAR_START
    return best if good_enough else solve_lp(cost, matrix, needs, pull, gap, fill, _FAR_START)
