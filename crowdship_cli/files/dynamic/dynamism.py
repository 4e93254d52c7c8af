"""`--dynamism`: makes a share of any instance's orders come in late, and makes up a history to go with that."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...problem.instance import Floats, Instance
from ...problem.problem import Problem
from .history import History, RoadMap, places_of

_STEP, _NOTICE = 30.0, 60.0
"""Orders come in on the half hour, and if possible so many minutes before a truck of their own must leave."""
_DAYS, _MOST_ORDERS = 40, 20_000
"""A history has so many days, or fewer if they are large."""
_TODAY, _PAST = range(2)
"""The day and its history draw from separate streams of the seed."""


def with_late_orders(problem: Problem) -> Problem:
    """The problem in which the share `dynamism` of the orders is known, and so released, only during the day."""
    settings = problem.settings
    if not settings.dynamism:
        return problem
    known = _arrival_times(problem, settings.dynamism, np.random.default_rng([settings.seed, _TODAY]))
    notices = ["--dynamism takes the place of the column known."] * (problem.instance.known is not None)
    if (late := int((known > problem.opens).sum())) < round(settings.dynamism * problem.customers):
        notices.append(f"Only {late:,} of the {problem.customers:,} orders can come in late and still be served.")
    release = np.maximum(problem.release, known)
    return replace(problem, known=known, release=release, notices=(*problem.notices, *notices))


def _arrival_times(problem: Problem, dynamism: float, rng: np.random.Generator) -> Floats:
    """Orders that can have an hour's notice are chosen first. Any other has time for the next decision, no more."""
    every, customers = problem.settings.replan_every, problem.customer_places
    turn, share = rng.random((problem.customers, 2)).T
    last = _last_departures(problem)[customers] - problem.opens
    at_ease, just = ((last - wait) // _STEP for wait in (max(_NOTICE, every), every if _STEP % every else 0.0))
    steps = np.where(at_ease >= 1, at_ease, just)
    chosen = np.lexsort((turn, at_ease < 1, steps < 1))[: round(dynamism * problem.customers)]
    known = np.full(len(problem.demand), problem.opens)
    known[1 + chosen] += _STEP * np.ceil(share[chosen] * np.maximum(steps[chosen], 0))
    return known


def _last_departures(problem: Problem) -> Floats:
    """For each order, the last moment at which a truck of its own can leave, with time for its driver's break."""
    last, margin = np.full(len(problem.demand), problem.opens), problem.settings.margin
    loads = np.maximum(problem.demand, problem.collect)
    for kind in problem.truck_types:
        out, home = kind.pace * problem.drive[kind.depot.place], kind.pace * problem.drive[:, kind.depot.place]
        end = min(kind.end, problem.day_ends) - (kind.break_rule.length if kind.break_rule else 0.0)
        leaves = np.minimum(problem.due, end - home - problem.service) - margin - out
        fits = problem.may_carry(kind) & (loads <= kind.capacity) & (problem.volume <= (kind.volume or math.inf))
        last = np.where(fits & (kind.count != 0) & (leaves >= kind.start), np.maximum(last, leaves), last)
    return last


def made_up_history(problem: Problem, build: Callable[[Instance], Problem]) -> History:
    """Days whose orders each take a place, a window and a load from three different orders of the instance.

    Each of the three is drawn from a sorted list, with replacement. So the history tells neither which of them belong
    together today, nor which orders come late, nor that a place which has not ordered yet is going to.
    """
    today = problem.instance.only(range(1, problem.customers + 1))
    rng, size = np.random.default_rng([problem.settings.seed, _PAST]), problem.customers
    today = replace(today, places=places_of(today), known=None)
    groups = [
        ("coordinates", "places", "handover", "origin"),
        ("ready", "due", "release"),
        ("demand", "volume", "collect", "service", "skills", "trucks_only", "unserved_cost", "required"),
    ]
    given = [{field: values for field in group if (values := getattr(today, field)) is not None} for group in groups]
    ranked = [sorted(range(1, size + 1), key=_key(group)) for group in given]
    roads, days = RoadMap.of(today), []
    for _ in range(max(min(_DAYS, _MOST_ORDERS // size), 4)):
        columns: dict[str, Any] = {}
        for group, rows in zip(given, ranked, strict=True):
            drawn = [0, *rng.choice(rows, size).tolist(), *today.depot_rows[1:]]
            columns |= {
                f: v[drawn] if isinstance(v, np.ndarray) else tuple(v[r] for r in drawn) for f, v in group.items()
            }
        day = replace(today, **columns, **roads.between(columns["places"]))
        points = np.zeros((len(day.labels), 2)) if day.coordinates is None else day.coordinates
        known = _arrival_times(build(day), problem.settings.dynamism, rng)
        days.append(replace(day, known=known, coordinates=points, distances=None, travel_times=None))
    return History(tuple(days), roads)


def _key(columns: dict[str, Any]) -> Callable[[int], str]:
    """A key that orders rows by their values alone."""
    return lambda row: repr(
        [sorted(v[row]) if f == "skills" else np.asarray(v[row]).tolist() for f, v in columns.items()]
    )
