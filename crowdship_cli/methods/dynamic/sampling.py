"""Samples the orders that may still come from past days, and joins them with the rest of today."""

import math
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ...files.dynamic.history import History
from ...problem.instance import Floats
from ...problem.limits import MAX_CUSTOMERS, TOLERANCE
from ...problem.problem import Problem
from ..search.bridge.rest_of_day import RestOfDay
from ..search.kernel.core.layout import ON_TIME
from .known import problem_like, renumbered

Future = list[tuple[int, list[int]]]
"""Orders that may come: past days by their index, each with some of its rows."""


def sampled_futures(
    problem: Problem, history: History, count: int, most: int, rng: np.random.Generator
) -> list[Future]:
    """Each future is a past day's rest, up to the last decision by which an average day brings `most` orders.

    Once every day has been used, a future takes each decision's orders from another day.
    """
    steps = [_steps(problem, np.full(1, -math.inf) if day.known is None else day.known) for day in history.days]
    numbers, counts = np.unique(np.concatenate([each[each > 0] for each in steps]), return_counts=True)
    numbers = numbers[: max(int(np.searchsorted(counts.cumsum(), most * len(steps), side="right")), 1)]
    order, futures = rng.permutation(len(steps)).tolist(), []
    for number in range(count):
        days = (order[(number + place * (number // len(order))) % len(order)] for place in range(len(numbers)))
        future, room = [], MAX_CUSTOMERS - problem.customers - len(problem.departed.trucks if problem.departed else ())
        for day, step in zip(days, numbers, strict=True):
            if rows := np.flatnonzero(steps[day] == step)[: max(room, 0)].tolist():
                future.append((day, rows))
                room -= len(rows)
        futures.append(future)
    return futures


def _steps(problem: Problem, known: Floats) -> Floats:
    """After how many more decisions each of these moments has come."""
    return np.ceil((known - problem.now - TOLERANCE) / problem.settings.replan_every)


def first_handovers(problem: Problem, decisions: Floats) -> Floats:
    """When parcels that wait for these decisions can first go to a courier. A period that has begun takes no more."""
    edges = problem.period_edges
    return np.maximum(decisions, edges[np.minimum(np.searchsorted(edges, decisions), problem.periods)] + ON_TIME / 2)


def with_future(rest: RestOfDay, history: History, future: Future) -> RestOfDay:
    """The rest of today, with the sampled orders as its last customers."""
    whole, size = rest.whole, rest.customers
    rows = [whole.rows[place] if place <= whole.orders else 0 for place in rest.places[1 : size + 1]]
    ahead = problem_like(whole, history.joined(whole.instance, rows, future))
    new = slice(size + 1, ahead.customers + 1)
    own: Any = replace(rest, hired=None).with_customers([*range(1, size + 1), *[0] * (ahead.customers - size)])  # type: ignore[arg-type]
    no_road = own.no_road
    if ahead.no_road is not None and no_road is None:
        no_road = np.zeros_like(ahead.no_road)
    for name in (each.name for each in fields(Problem) if each.name not in ("period_edges", "pools")):
        values, sampled = no_road if name == "no_road" else getattr(own, name), getattr(ahead, name)
        if isinstance(values, np.ndarray):
            sampled = np.zeros_like(values) if sampled is None else sampled
            values[new] = sampled[new]
            values[..., new] = sampled[..., new]
    decisions = whole.now + whole.settings.replan_every * _steps(whole, ahead.known[new])
    own.release[new] = np.maximum(own.release[new], decisions)
    own.first_handover[new] = np.maximum(own.release[new], first_handovers(whole, decisions))
    own.out_of_reach[new] = False
    places = {old.place: depot.place for old, depot in zip(rest.depots, own.depots, strict=True)}
    own = replace(
        own,
        hired=rest.hired,
        no_road=no_road,
        skills=(*rest.skills[: size + 1], *ahead.skills[size + 1 :]),
        start=rest.start and renumbered(rest.start, {place: place for place in range(size + 1)} | places),
    )
    _price_the_doubtful(own, new)
    return own


def _price_the_doubtful(problem: Problem, sampled: slice) -> None:
    """Let a sampled order be left out at a high price, unless a truck of its own is sure to be there for it."""
    is_safe, price = np.zeros(len(problem.demand), np.bool_), np.zeros(len(problem.demand))
    margin, loads = problem.settings.margin, np.maximum(problem.demand, problem.collect)
    for kind in problem.truck_types:
        home = kind.depot.place
        out, back = kind.pace * problem.drive[home], kind.pace * problem.drive[:, home]
        arrival = np.maximum(problem.release, kind.start) + out
        beyond = problem.service + back + (kind.break_rule.length if kind.break_rule else 0.0)
        fits = problem.may_carry(kind) & (loads <= kind.capacity) & (problem.volume <= (kind.volume or math.inf))
        fits &= (arrival + margin <= problem.due + TOLERANCE) & (out + beyond <= (kind.max_shift or math.inf))
        fits &= np.maximum(arrival, problem.ready) + beyond + margin <= kind.end + TOLERANCE
        is_safe |= fits & (kind.count is None and problem.settings.max_trucks is None)
        driving = kind.distance_cost * (problem.distance[home] + problem.distance[:, home])
        price = np.maximum(price, kind.fixed_cost + driving + kind.hourly_cost * (out + beyond) / 60)
    price = 2 * price + problem.settings.crowd * problem.settings.delta
    doubtful = ~is_safe[sampled] & np.isinf(problem.unserved_cost[sampled])
    problem.unserved_cost[sampled][doubtful] = price[sampled][doubtful]
