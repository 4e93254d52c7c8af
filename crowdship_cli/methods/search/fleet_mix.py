"""Finds how many trucks of each type to use, by a local search over mixes.

Annealing changes a truck's type readily, but seldom drops or adds a truck whose fixed cost is large. So each mix is
paid for in advance, and tried by a short run from the plan of the best mix so far.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import product

import numpy as np

from .annealing import Annealer
from .bridge.search_state import Mix, SearchState
from .fleet_size import STEP, Standings

_HEATS, _PENALTY = (0.5, 0.15), 20.0
"""A run's temperatures, and its penalties. Those are constant, so that the runs' mean objectives can be compared."""
_STRICT = 1000.0
"""The penalties for a second try at a mix that has given no feasible plan."""
_GLANCE, _HOPELESS = 0.25, 0.1
"""After this share of a run, a mix that trails the best by so much is given up."""
_LOOK, _RACE_ENDS = 1.5, 0.4
"""The length of a run, in multiples of a first look at a fleet's size; and the share of the budget at which all end."""
_WIDTH = 6
"""The neighbours of so many of the best mixes are tried, in that order; and so many types are exchanged for as many."""
_HANDICAP = 0.15
"""The share by which fixed costs count more, since a long run improves a small fleet more than a short one shows."""
_MARGIN, _RIVALS = (0.03, 0.005), 2
"""By how much a rival may trail the best mix, early in a contest and at its end; and how many rivals there are."""


class MixStandings(Standings):
    """The best score so far for each mix."""

    def rivals(self, progress: float) -> list[Mix]:
        """The leader, and the best few that are close behind. `progress` runs from 0 to 1."""
        others = sorted((mix for mix in self.scores if mix != self.leader), key=self._hope)[:_RIVALS]
        return [self.leader, *(mix for mix in others if self._is_close(mix, _MARGIN, progress))]


class MixRace:
    def __init__(self, annealer: Annealer, scouting: float) -> None:
        self._annealer, self._share = annealer, _LOOK * scouting
        self._searches: dict[Mix, tuple[float, SearchState]] = {}

    def new_standings(self) -> MixStandings:
        return MixStandings(range(0))

    def winner(self, first: SearchState) -> SearchState:
        return self.first_runs(first, 0.0, _RACE_ENDS)[0]

    def first_runs(self, first: SearchState, share: float, until: float) -> list[SearchState]:
        """The best search for each mix that was tried, the best first. It runs until so much of the budget is spent."""
        annealer, tries = self._annealer, Counter[Mix]()
        self._run(first, first.mix)
        while annealer.spent + self._share <= until and not annealer.budget.over:
            ranked, too_few = self._ranked(), self._too_few_trucks()
            leader = ranked[0]
            near = (mix for search in ranked[:_WIDTH] for mix in (*_neighbours(search), search.mix))
            hopeful = (mix for mix in dict.fromkeys(near) if not any(_fits_in(mix, other) for other in too_few))
            mix = min(hopeful, key=tries.__getitem__, default=leader.mix)
            tries[mix] += 1
            self._run(leader, mix)
        for search in self._ranked():
            search.set_penalties(annealer.scales, hard=False)
        return self._ranked()

    def _ranked(self) -> list[SearchState]:
        """Only a mix that has given a feasible plan can lead, since one that is just too small looks cheap."""
        return [search for _, search in sorted(self._searches.values(), key=_rank)]

    @property
    def _best(self) -> float:
        return min((score for score, search in self._searches.values() if search.has_plan), default=math.inf)

    def _too_few_trucks(self) -> list[Mix]:
        """The mixes that lack a truck of the leader's, and were far dearer than the best. No part of one is tried."""
        limit, leader = (1 + _HOPELESS) * self._best, self._ranked()[0].mix
        return [mix for mix, (score, _) in self._searches.items() if score > limit and not _fits_in(leader, mix)]

    def _score(self, search: SearchState) -> float:
        """The mean objective, which is far steadier than the cost of the feasible plans that a short run meets."""
        unused = float(search.state["paid_fixed"]) - (fixed := search.day.fixed_cost(search.mix))
        return search.average - unused + _HANDICAP * fixed

    def _run(self, parent: SearchState, mix: Mix) -> None:
        annealer, (hot, cold) = self._annealer, _HEATS
        team = [annealer.clone(parent) for _ in range(annealer.threads)]
        was_infeasible = mix in self._searches and not self._searches[mix][1].has_plan
        for search in team:
            search.set_penalties(annealer.scales, hard=False, constant=_STRICT if was_infeasible else _PENALTY)
            search.forget_best()
            search.fit_fleet(mix)
        annealer.cool(team, _GLANCE * self._share, hot, hot)
        if min(map(self._score, team)) < (1 + _HOPELESS) * self._best:
            annealer.cool(team, (1 - _GLANCE) * self._share, hot, cold)
        for search in team:
            if search.best_cost > (1 + _HOPELESS) * search.average:  # a stray plan, perhaps with other trucks
                search.forget_best()
            entry = self._score(search), search
            self._searches[search.mix] = min(entry, self._searches.get(search.mix, entry), key=_rank)


def _fits_in(mix: Mix, other: Mix) -> bool:
    return bool(np.less_equal(mix, other).all())


def _rank(entry: tuple[float, SearchState]) -> tuple[bool, float]:
    return not entry[1].has_plan, entry[0]


def _neighbours(search: SearchState) -> Iterator[Mix]:
    """The mixes one step away, the likeliest first: without an idle truck, with another for it, and with one more."""
    day, mix = search.day, np.array(search.mix)
    prices, counts = day.types["fixed_cost"], day.types["count"]
    cost = day.fixed_cost(search.mix) + sum(search.running_costs)
    steps = np.diag([max(round(STEP * cost / price), 1) if price else 0 for price in prices])
    idleness = prices * mix / np.maximum(search.stops_by_type, 1)
    idlest_first = [own for own in np.argsort(-idleness, kind="stable") if mix[own] and prices[own]]
    spare = [own for own in np.argsort(idleness, kind="stable") if mix[own] < counts[own] and prices[own]]
    swaps = [(old, new) for old, new in product(idlest_first[:_WIDTH], spare[:_WIDTH]) if old != new]
    swaps.sort(
        key=lambda swap: (abs(prices[swap[0]] - prices[swap[1]]), idlest_first.index(swap[0]), spare.index(swap[1]))
    )
    drops = [-steps[own] for own in idlest_first]
    additions = [steps[own] for own in spare]
    exchanges = [steps[old, old] * (np.arange(len(mix)) == new) - steps[old] for old, new in swaps]
    for change in (*drops[:2], *exchanges[:2], *additions[:2], *drops[2:], *exchanges[2:], *additions[2:]):
        new = np.clip(mix + change, 0, counts)
        if new.sum() <= day.most_trucks and day.serves_as_many(new, mix):
            yield tuple(new.tolist())
