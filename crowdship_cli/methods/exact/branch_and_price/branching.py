"""Branching rules: ways to split a branch in two, so that neither child holds the LP's solution."""

import math
from dataclasses import replace

import numpy as np

from ....problem.instance import Floats
from ..model.network import Flags
from ..pricing.relaxation import Ints
from .features import Features
from .master_lp import Branch, Row

Split = tuple[Branch, Branch]
_WHOLE = 0.04
"""An amount this near to a whole number is taken for one."""


def splits(features: Features, branch: Branch, usage: Floats, most: int) -> list[Split]:
    """Candidate splits: on the trucks while their number is open, else on trips, stops, orders left out and roads.

    There is none if the solution drives each road, in either direction, a whole number of times.
    """
    trucks, (fewest, largest) = float(usage[features.truck[0]]), branch.trucks
    if fewest < largest:
        half = min(max(math.floor(trucks + _WHOLE), fewest), largest - 1)
        return [(replace(branch, trucks=(fewest, half)), replace(branch, trucks=(half + 1, largest)))]
    legs = usage[features.leg]
    roads = np.triu(legs + legs.T)
    if _fractionality(roads).max() <= _WHOLE:
        return []
    found = [_on_count(branch, features.leg[0], usage)] if _fractionality(legs[0].sum()) > _WHOLE else []
    distance = features.cost[features.leg[0]] + features.cost[features.leg[0]].mean() + 1e-300
    for j in _fractional(np.append(0, legs.sum(axis=0)[1:]), distance, most // 2):
        elsewhere = np.append(features.pickup[:, j], features.left_out[j])
        stopping = np.concatenate([features.leg[:, j], features.leg[j], features.pickup[j]])
        found.append((_without(branch, stopping), _without(branch, elsewhere)))
    found += [_on_count(branch, features.left_out[[j]], usage) for j in _fractional(usage[features.left_out], 1.0, 2)]
    for road in _fractional(roads.ravel(), np.add.outer(distance, distance).ravel(), max(most - len(found), 1)):
        i, j = divmod(road, features.places)
        found.append(_on_count(branch, features.leg[[i, j], [j, i]], usage))
    return found


def roads_driven(features: Features, usage: Floats) -> Flags:
    """(n + 1, n + 1): the roads that the solution drives, marked in both directions."""
    legs = usage[features.leg]
    return legs + legs.T > 0.5


def off_the_roads(features: Features, branch: Branch, roads: Flags) -> Branch:
    """The branch without the plans that drive only these roads."""
    others = features.leg[~roads & features.possible[features.leg]]
    return replace(branch, rows=(*branch.rows, Row(others, np.ones(len(others)), 1.0, lasting=True)))


def _fractionality(amounts: Floats) -> Floats:
    return np.abs(amounts - np.round(amounts))


def _fractional(amounts: Floats, stakes: Floats | float, most: int) -> list[int]:
    doubt = _fractionality(amounts)
    return [at for at in np.argsort(-doubt * stakes * (doubt > _WHOLE))[:most].tolist() if doubt[at] > _WHOLE]


def _on_count(branch: Branch, used: Ints, usage: Floats) -> Split:
    count, ones = math.floor(usage[used].sum()), np.ones(len(used))
    fewer = (
        replace(branch, rows=(*branch.rows, Row(used, -ones, -count, lasting=True)))
        if count
        else _without(branch, used)
    )
    return fewer, replace(branch, rows=(*branch.rows, Row(used, ones, count + 1, lasting=True)))


def _without(branch: Branch, barred: Ints) -> Branch:
    allowed = branch.allowed.copy()
    allowed[barred] = False
    return replace(branch, allowed=allowed)
