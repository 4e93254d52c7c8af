"""Recombination by set partitioning, in rounds.

Each round selects trips from the pool of all that earlier searches have met, repairs them into plans, and anneals those
briefly, which adds to the pool in turn.
"""

import math
from collections import Counter
from typing import Any

import numpy as np

from .annealing import COLD, Annealer
from .bridge.search_state import SearchState
from .fleet_mix import MixRace
from .fleet_size import Race, Standings
from .kernel import entry
from .set_partitioning.master_lp import MasterLP
from .set_partitioning.selection import TripSelector
from .set_partitioning.trip_pool import TripPool

_SEEDING_ENDS, _ROUNDS_END = 0.27, 0.7
"""Shares of the budget."""
_FIRST_RUN, _REPAIR_RUN, _HOT_RUN, _SELECTION = 120, 80, 170, 32
"""For each customer: the iterations of a first hot run, a repair and a later hot run; and a selection's moves."""
_USUAL_BUDGET, _USUAL_TRIP = 6_000, 8
"""Iterations for each customer, and parcels. Runs grow with the square root of a larger budget, or of longer trips."""
_MOST_GROWTH, _MOST_MOVES, _MOST_FIRST_RUNS = 8, 60_000, 64
"""Past these, a longer budget goes into more rounds."""
_OFFSPRING, _HOT_RUNS, _ELITE = 5, 2, 3
"""For each thread: the plans selected in a round, the hot runs that diversify, and the best plans retained."""
HOT_RUN_HEATS = 1.3, 0.3
"""A hot run ends warm: below that it passes few new trips, and it is run for its trips and not for its plan."""
_REPAIR_HEAT, _ELITE_HEAT = 0.17, 0.16
_ALIKE = 1.0
"""At 100 customers, plans within so many customers' costs of each other show that the pool needs new trips."""
_PRICES_LAST = 3
"""After so many rounds, the pool may hold the trips that a fleet size lacked."""
_TRIP_POOL = 200, 300
"""Trips for each customer that the pool is cut back to, and at which."""


class Recombination:
    def __init__(self, annealer: Annealer, race: Race | MixRace | None, first: SearchState, expected: float) -> None:
        """The `race`, if any, chooses the fleet. `expected` is about how many iterations the budget has."""
        self._annealer, self._scales, self._customers = annealer, annealer.scales, first.day.problem.customers
        self._trip_pool, self._master = TripPool(), MasterLP(first.day, annealer.scales, raced=race is not None)
        self._effort = self._customers * min(math.sqrt(expected / self._customers / _USUAL_BUDGET), _MOST_GROWTH)
        self._unit = self._effort * math.sqrt(max(first.served / max(first.trips, 1) / _USUAL_TRIP, 1)) / expected
        """The share of the budget in which a run does one of the above iterations for each customer."""
        self._first, self._race = first, race
        self._standings = race.new_standings() if race else Standings(range(0))
        self._elite: list[SearchState] = []
        self._bounds: dict[Any, float] = {}
        self._rounds = Counter[Any]()

    def best_search(self, *, keep_first: bool) -> SearchState:
        """With `keep_first`, the first search's plan is improved too: it is the user's, or was hard to find."""
        annealer = self._annealer
        annealer.listener = self._trip_pool.collect
        self._seed(keep_first)
        while annealer.spent < _ROUNDS_END and not annealer.budget.over and self._trip_pool.merge():
            size = min(self._rivals(), key=self._turn, default=0)
            if not size:
                break
            self._round(size)
        annealer.listener = None
        return self._successive_halving()

    def _seed(self, keep_first: bool) -> None:
        """Fill the pool by many short, hot runs. Their scores are rough, so they only name the first fleet size."""
        annealer, first, share = self._annealer, self._first, _FIRST_RUN * self._unit
        until = min(_SEEDING_ENDS, share * math.ceil(_MOST_FIRST_RUNS / annealer.threads))
        if keep_first:
            self._add_to_elite([self._cooled_start()])
        if self._race:
            searches = self._race.first_runs(first, share, until)
            self._add_to_elite(searches)
            for search in searches if first.day.is_mixed else ():
                self._record(search)
        else:
            self._diversify(first, max(round(until / share), 1), until)
        self._record(self._elite[0])

    def _cooled_start(self) -> SearchState:
        """The first plan, annealed gently, since a hot run would forget it."""
        start = self._annealer.clone(self._first)
        if self._race:  # or it could drift to a size that is not raced
            start.fit_fleet(start.mix if start.day.is_mixed else start.fleet)
        self._annealer.cool([start], _REPAIR_RUN * self._unit, _REPAIR_HEAT, COLD)
        return start

    def _add_to_elite(self, searches: list[SearchState]) -> None:
        self._elite = self._best_of(self._elite + searches, _ELITE * self._annealer.threads)

    def _best_of(self, searches: list[SearchState], count: int) -> list[SearchState]:
        """The searches with the best scores. The best feasible one stays, whatever the guesses about the others."""
        ranked = sorted(searches, key=self._score)
        chosen, feasible = ranked[:count], [search for search in ranked if search.has_plan]
        return chosen if not feasible or feasible[0] in chosen else [*chosen[:-1], feasible[0]]

    def _record(self, search: SearchState) -> None:
        record = self._standings.record if search.has_plan else self._standings.record_guess
        record(search.fleet, self._score(search))

    def _score(self, search: SearchState) -> float:
        return search.score(self._scales)

    def _rivals(self) -> list[Any]:
        """The leader's fleet size, and each neighbour that is close behind or untried, unless prices rule it out."""
        standings = self._standings
        progress = max(self._annealer.spent - _SEEDING_ENDS, 0) / (_ROUNDS_END - _SEEDING_ENDS)
        leader, *others = standings.rivals(progress)
        open_sizes = [size for size in others if self._bounds.get(size, 0.0) < standings.best]
        return [size for size in (leader, *open_sizes) if np.any(size)]

    def _turn(self, size: Any) -> float:
        """A key that is lowest for the size whose round is next. The leader gets three rounds for a rival's two."""
        return self._rounds[size] / (3 if size == self._standings.leader else 2)

    def _round(self, size: Any) -> None:
        annealer, leader, best = self._annealer, self._elite[0], self._standings.best
        leads = size == self._standings.leader
        trucks = self._trucks(size)
        duals = self._master.solve(self._trip_pool, trucks)
        self._bounds[size] = duals.cost + leader.day.fixed_cost(size) if self._race else 0.0
        if not leads and self._bounds[size] >= best:
            return
        self._rounds[size] += 1
        if self._rounds.total() % _PRICES_LAST == 0:
            self._bounds.clear()
        selector = TripSelector(leader.day, self._trip_pool, duals, trucks)
        if len(duals.reduced_cost) > _TRIP_POOL[1] * self._customers:
            self._trip_pool.keep(duals.reduced_cost.argsort(kind="stable")[: _TRIP_POOL[0] * self._customers])
        count = _OFFSPRING if leads else math.ceil(_OFFSPRING / 3)
        children = [leader.without_plan(annealer.next_seed()) for _ in range(count * annealer.threads)]
        annealer.side_by_side(children, lambda lane: self._give_plans(lane, selector, size))
        annealer.cool(children, self._within_rounds(count * _REPAIR_RUN * self._unit), _REPAIR_HEAT, COLD)
        self._add_to_elite(children)
        for child in children:
            self._record(child)
        scores = sorted(map(self._score, children))
        spread = max(scores[len(scores) // 2], best) - min(scores[0], best)
        if spread < _ALIKE * self._scales.money * math.sqrt(self._customers / 100) and annealer.spent < _ROUNDS_END:
            self._diversify(leader, _HOT_RUNS, self._within_rounds(_HOT_RUNS * _HOT_RUN * self._unit))

    def _trucks(self, size: Any) -> Any:
        """How many trucks of each type the pooled trips may use."""
        leader, types = self._elite[0], self._elite[0].day.types
        if not leader.day.is_mixed:
            return np.array([size])
        unlimited = (types["fixed_cost"] == 0) | ((types["max_trips"] == 1) & (self._race is None))
        return np.where(unlimited, types["count"], np.minimum(size if self._race else leader.mix, types["count"]))

    def _within_rounds(self, share: float) -> float:
        return min(share, _ROUNDS_END + 0.03 - self._annealer.spent)

    def _give_plans(self, children: list[SearchState], selector: TripSelector, size: Any) -> None:
        for child in children:
            child.set_penalties(self._scales, hard=False)
            child.state["lateness"]["price"] /= 2  # trips from different plans seldom fit in time, but do in load
            child.state["overload"]["price"] *= 4
            if not self._annealer.budget.over:
                selector.fill(child, min(round(_SELECTION * self._effort), _MOST_MOVES))
            child.fit_fleet(size if self._race else None)

    def _diversify(self, parent: SearchState, count: int, share: float) -> None:
        """Make `count` hot runs on each thread, to meet trips that the pool lacks."""
        copies = [self._annealer.clone(parent) for _ in range(count * self._annealer.threads)]
        for copy in copies:
            copy.forget_best()
            copy.set_penalties(self._scales, hard=False)
        self._annealer.cool(copies, share, *HOT_RUN_HEATS)
        self._add_to_elite(copies)

    def _successive_halving(self) -> SearchState:
        """Cool the best plans again from a low heat. After each turn, the worse half drops out."""
        annealer, team = self._annealer, self._elite
        team += [annealer.clone(team[0]) for _ in range(annealer.threads - len(team))]
        while True:
            last = len(team) <= annealer.threads
            for search in team:
                search.run(entry.RETURN_TO_BEST)
            annealer.cool(team, (1 - annealer.spent) * (0.8 if last else 0.5), _ELITE_HEAT, COLD)
            team = self._best_of(team, math.ceil(len(team) / 2))
            if last:
                return team[0]
