"""The features of a problem that not every method supports. `Method.admit_problem` refuses them by name."""

from collections.abc import Callable
from typing import NamedTuple

from ..problem.problem import Problem


class Feature(NamedTuple):
    title: str
    """What a refusal calls it, after "takes no"."""
    is_used: Callable[[Problem], object]


FEATURES = {
    "start": Feature("--start or --now", lambda problem: problem.start),
    "depots": Feature("second depot", lambda problem: len(problem.depots) > 1),
    "types": Feature("second type of truck", lambda problem: len(problem.truck_types) > 1),
}


def used_features(problem: Problem) -> list[str]:
    return [name for name, feature in FEATURES.items() if feature.is_used(problem)]
