"""The features of a problem that not every method supports. `Method.admit_problem` refuses them by name."""

from collections.abc import Callable
from typing import NamedTuple

from ..problem.plan import Plan
from ..problem.problem import Problem


class Feature(NamedTuple):
    title: str
    """What a refusal calls it, after "takes no"."""
    is_used: Callable[[Problem], object]


def _lacks_skills(problem: Problem) -> bool:
    return any(not needed <= kind.skills for needed in set(problem.skills) for kind in problem.truck_types)


def _limits_volume(problem: Problem) -> bool:
    return bool(problem.volume.any()) and any(kind.volume for kind in problem.truck_types)


def _has_own_hours(problem: Problem) -> bool:
    return any((kind.start, kind.end) != (kind.depot.opens, kind.depot.closes) for kind in problem.truck_types)


def _has_rides(problem: Problem) -> bool:
    return problem.settings.crowd and problem.settings.courier_parcels > 1


def _past(problem: Problem) -> Plan:
    return problem.departed.as_plan() if problem.departed else Plan()


def _has_cancellations(problem: Problem) -> bool:
    """Trouble that is of no other kind is a cancellation."""
    past = _past(problem)
    others = past.no_shows or any(truck.setbacks.is_late or truck.setbacks.breakdown for truck in past.trucks)
    return bool(past.cancelled or (past.has_trouble and not others))


FEATURES = {
    "start": Feature("--start or --now", lambda problem: problem.start),
    "leave": Feature("--leave latest", lambda problem: problem.settings.leave == "latest"),
    "late": Feature("--late", lambda problem: any(truck.setbacks.is_late for truck in _past(problem).trucks)),
    "broken": Feature("--broken", lambda problem: any(truck.setbacks.breakdown for truck in _past(problem).trucks)),
    "no-show": Feature("--no-show", lambda problem: _past(problem).no_shows),
    "cancelled": Feature("order that is cancelled on its way", _has_cancellations),
    "lock": Feature("--lock", lambda problem: _past(problem).has_locked_trips),
    "depots": Feature("second depot", lambda problem: len(problem.depots) > 1),
    "types": Feature("second type of truck", lambda problem: len(problem.truck_types) > 1),
    "skills": Feature("skills that a truck lacks", _lacks_skills),
    "volume": Feature("limit on volume", _limits_volume),
    "returns": Feature("returns to collect", lambda problem: problem.collect.any()),
    "breaks": Feature("breaks", lambda problem: any(kind.break_rule for kind in problem.truck_types)),
    "margin": Feature("--margin", lambda problem: problem.settings.margin),
    "hours": Feature("trucks with hours of their own", _has_own_hours),
    "rides": Feature("rides with several parcels", _has_rides),
}


def used_features(problem: Problem) -> list[str]:
    return [name for name, feature in FEATURES.items() if feature.is_used(problem)]
