"""Ways to split a part of the plans in two, so that neither half holds the LP's solution."""

import math
from dataclasses import replace

import numpy as np

from ....problem.instance import Floats
from ..model.network import Flags
from ..trips.relaxation import Ints
from .features import Features
from .master import Part, Row

Split = tuple[Part, Part]
_WHOLE = 0.04
"""An amount this near to a whole number is taken for one."""


def splits(features: Features, part: Part, usage: Floats, most: int) -> list[Split]:
    """On the trucks if need be. Else on the trips, and on the stops, orders left out and roads that are least decided.

    There is none if the solution drives each road, in either direction, a whole number of times.
    """
    trucks, (fewest, largest) = float(usage[features.truck[0]]), part.trucks
    if fewest < largest:
        half = min(max(math.floor(trucks + _WHOLE), fewest), largest - 1)
        return [(replace(part, trucks=(fewest, half)), replace(part, trucks=(half + 1, largest)))]
    legs = usage[features.leg]
    roads = np.triu(legs + legs.T)
    if _doubt(roads).max() <= _WHOLE:
        return []
    found = [_on_count(part, features.leg[0], usage)] if _doubt(legs[0].sum()) > _WHOLE else []
    distance = features.cost[features.leg[0]] + features.cost[features.leg[0]].mean() + 1e-300
    for j in _least_decided(np.append(0, legs.sum(axis=0)[1:]), distance, most // 2):
        elsewhere = np.append(features.pickup[:, j], features.left_out[j])
        stopping = np.concatenate([features.leg[:, j], features.leg[j], features.pickup[j]])
        found.append((_without(part, stopping), _without(part, elsewhere)))
    found += [_on_count(part, features.left_out[[j]], usage) for j in _least_decided(usage[features.left_out], 1.0, 2)]
    for road in _least_decided(roads.ravel(), np.add.outer(distance, distance).ravel(), max(most - len(found), 1)):
        i, j = divmod(road, features.places)
        found.append(_on_count(part, features.leg[[i, j], [j, i]], usage))
    return found


def roads_driven(features: Features, usage: Floats) -> Flags:
    """(n + 1, n + 1), in both directions."""
    legs = usage[features.leg]
    return legs + legs.T > 0.5


def off_the_roads(features: Features, part: Part, roads: Flags) -> Part:
    """The part's plans that drive some other road."""
    others = features.leg[~roads & features.possible[features.leg]]
    return replace(part, rows=(*part.rows, Row(others, np.ones(len(others)), 1.0, lasting=True)))


def _doubt(amounts: Floats) -> Floats:
    return np.abs(amounts - np.round(amounts))


def _least_decided(amounts: Floats, stakes: Floats | float, most: int) -> list[int]:
    doubt = _doubt(amounts)
    return [at for at in np.argsort(-doubt * stakes * (doubt > _WHOLE))[:most].tolist() if doubt[at] > _WHOLE]


def _on_count(part: Part, used: Ints, usage: Floats) -> Split:
    count, ones = math.floor(usage[used].sum()), np.ones(len(used))
    fewer = replace(part, rows=(*part.rows, Row(used, -ones, -count, lasting=True))) if count else _without(part, used)
    return fewer, replace(part, rows=(*part.rows, Row(used, ones, count + 1, lasting=True)))


def _without(part: Part, barred: Ints) -> Part:
    allowed = part.allowed.copy()
    allowed[barred] = False
    return replace(part, allowed=allowed)
