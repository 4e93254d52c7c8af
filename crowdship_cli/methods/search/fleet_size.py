"""Finds the number of trucks by racing sizes against each other.

Annealing by itself keeps too many: a truck saves nothing until its last trip is gone, and the other trucks have no room
for that trip until they are rearranged. Here each size is paid for in advance, and has a search of its own.
"""

import math
from typing import Any

from .annealing import COLD, Annealer
from .bridge.scales import Scales
from .bridge.search_state import SearchState

STEP = 0.008
"""Neighbouring sizes differ by trucks worth this share of the plan. Short runs cannot tell smaller steps apart."""
_CHEAP_TRUCK, _CHEAP_FLEET = 0.5, 0.02
"""No race pays where a truck costs under so many customers' costs, or the fleet under this share of the plan."""
_FEWER, _MORE = (0.12, 0.01), (0.02, 0.003)
"""By how much the next smaller size, and the next larger, may trail the leader: early in a contest, and at its end.

Short runs flatter a large fleet, since a tight one becomes feasible late.
"""
_LAPS = 0.02, 0.04, 0.08
"""The share of the budget that each rival gets in each lap of the race."""
_SCOUTING_ENDS, _LAPS_END = 0.4, 0.45
_GENTLE_HEAT, _BRIEF_LOOK = 0.14, 0.01
_MOST_REGRET = 2
"""A large fleet's handicap cannot make a size win that is dearer than the cheapest by the price of so many steps."""


def is_worth_racing(search: SearchState, scales: Scales) -> bool:
    """Whether trucks cost enough to matter. Where each of several types makes one trip, that trip bears the cost."""
    day = search.day
    fixed = max(day.fixed_cost(search.mix), day.dearest_truck)
    dear = day.dearest_truck > _CHEAP_TRUCK * scales.money
    share = fixed >= _CHEAP_FLEET * (day.fixed_cost(search.mix) + sum(search.running_costs))
    return dear and share and not (day.is_mixed and day.record["max_trips"] == 1)


def sizes_around(search: SearchState) -> range:
    """Evenly spaced sizes of a uniform fleet, with the search's own among them."""
    day, price, own = search.day, search.day.dearest_truck, search.fleet
    step = max(round(STEP * (price * own + sum(search.running_costs)) / price), 1)
    return range(day.fewest_trucks + (own - day.fewest_trucks) % step, day.most_trucks + 1, step)


class Standings:
    """The best score so far at each fleet size."""

    def __init__(self, sizes: range) -> None:
        self.sizes = sizes
        self.scores: dict[Any, float] = {}
        self._guesses: dict[Any, float] = {}

    def record(self, size: Any, score: float) -> None:
        self.scores[size] = min(score, self.scores.get(size, math.inf))

    def record_guess(self, size: Any, guess: float) -> None:
        """Record what an infeasible plan may cost once repaired. That keeps its size a rival, but never the leader."""
        self.record(size, math.inf)
        self._guesses[size] = min(guess, self._guesses.get(size, math.inf))

    @property
    def leader(self) -> Any:
        """The size with the best score: the smallest of equals, or the largest if none has a plan."""
        return min(sorted(self.scores, reverse=self.best == math.inf), key=self.scores.__getitem__)

    @property
    def best(self) -> float:
        return min(self.scores.values())

    def rivals(self, progress: float) -> list[Any]:
        """The leader, and each neighbour that is close behind or has no score. `progress` runs from 0 to 1."""
        leader, step = self.leader, self.sizes.step
        neighbours = (leader - step, _FEWER), (leader + step, _MORE)
        close = (size for size, margins in neighbours if size in self.sizes and self._is_close(size, margins, progress))
        return [leader, *close]

    def _is_close(self, size: Any, margins: tuple[float, float], progress: float) -> bool:
        """Whether a fleet trails the best by no more than a margin, which shrinks from the first to the last."""
        first, last = margins
        return self._hope(size) <= self.best * (1 + first * (last / first) ** progress)

    def _hope(self, size: Any) -> float:
        return min(self.scores.get(size, 0.0), self._guesses.get(size, math.inf))


class Race:
    def __init__(self, annealer: Annealer, sizes: range, scouting: float, hot: float, cold: float = COLD) -> None:
        """`scouting` is the share of the budget for a first look at each size. Each run cools from `hot` to `cold`."""
        self._annealer, self._standings, self._scouting, self._heats = annealer, Standings(sizes), scouting, (hot, cold)
        self._searches: dict[int, SearchState] = {}

    @property
    def _proven(self) -> list[int]:
        """The sizes that have given a feasible plan, smallest first."""
        return sorted(size for size, search in self._searches.items() if search.has_plan)

    def new_standings(self) -> Standings:
        return Standings(self._standings.sizes)

    def winner(self, first: SearchState) -> SearchState:
        """The search of the best size that has given a feasible plan, or else the first."""
        standings = self._standings
        self._begin(first)
        for number, share in enumerate(_LAPS):
            rivals = self._rivals(number / len(_LAPS))
            if (len(rivals) == 1 and rivals[0] in self._proven) or standings.best == math.inf:
                break
            for size in rivals:
                if self._annealer.spent < _LAPS_END:
                    self._anneal(size, max(share, self._scouting))
            self._scout()
        return self._searches[min(self._proven, key=standings.scores.__getitem__)] if self._proven else first

    def first_runs(self, first: SearchState, share: float, until: float) -> list[SearchState]:
        """A search for each size that was tried. The close rivals get runs of a share each, until so much is spent."""
        annealer, standings = self._annealer, self._standings
        self._begin(first)
        while annealer.spent < until and not annealer.budget.over and standings.best < math.inf:
            for size in self._rivals(0.0):
                self._anneal(size, share)
        return [search for size, search in self._searches.items() if standings.scores[size] < math.inf] or [first]

    def _begin(self, first: SearchState) -> None:
        self._enter(first.fleet, first)
        self._scout()

    def _rivals(self, progress: float) -> list[int]:
        return sorted(size for size in self._standings.rivals(progress) if size in self._searches)

    def _scout(self) -> None:
        """Stride down from the leader while that pays, and then make sure of both its neighbours."""
        sizes, scores = self._standings.sizes, self._standings.scores
        while self._annealer.spent < _SCOUTING_ENDS and not self._annealer.budget.over:
            leader = self._standings.leader
            below = max((size for size in scores if size < leader), default=leader - 2 - leader // 3)
            halfway = max(leader - sizes.step * math.ceil((leader - below) / sizes.step / 2), sizes.start)
            next_sizes = (halfway, leader + sizes.step) if scores[leader] < math.inf else (leader + sizes.step,)
            untried = [size for size in next_sizes if size in sizes and size not in scores]
            if not untried:
                return
            self._enter(untried[0], self._searches[leader])

    def _enter(self, size: int, parent: SearchState) -> None:
        search = self._searches[size] = self._annealer.clone(parent)
        search.set_penalties(self._annealer.scales, hard=False)  # or the parent's would steer the refit
        search.forget_best()
        search.fit_fleet(size)
        self._anneal(size, self._scouting)

    def _anneal(self, size: int, share: float) -> None:
        self._standings.record(size, self._run(size, share))

    def _run(self, size: int, share: float) -> float:
        """Cool a size's search once more, on every thread, and return the best score."""
        annealer = self._annealer
        team = [annealer.clone(self._searches[size]) for _ in range(annealer.threads)]
        for search in team:
            search.set_penalties(annealer.scales, hard=False)
        annealer.cool(team, share, *self._heats)
        best = self._searches[size] = min(team, key=lambda search: search.score(annealer.scales))
        return best.score(annealer.scales)


class LargeFleetRace(Race):
    """The race for a large fleet, whose neighbouring sizes cost nearly the same until it is too small for the day.

    One look at each size must do. The runs stay cool, so that their plans differ by little but the trucks. A long
    run makes more of a tight fleet, so a truck counts up to twice: the more, the briefer the look beside the budget.
    """

    def __init__(self, annealer: Annealer, sizes: range, scouting: float, hot: float) -> None:
        super().__init__(annealer, sizes, scouting, min(hot, _GENTLE_HEAT))

    def winner(self, first: SearchState) -> SearchState:
        self._begin(first)
        costs = {size: self._searches[size].score(self._annealer.scales) for size in self._proven}
        step_price = self._standings.sizes.step * first.day.dearest_truck
        limit = min(costs.values(), default=0.0) + _MOST_REGRET * step_price
        close = [size for size, cost in costs.items() if cost <= limit]
        return self._searches[min(close, key=self._standings.scores.__getitem__)] if close else first

    def _anneal(self, size: int, share: float) -> None:
        score = self._run(size, share)
        if size not in self._proven:
            score = self._run(size, share)
        truck_price = self._searches[size].day.dearest_truck
        handicap = truck_price * size * min(_BRIEF_LOOK / self._scouting, 1.0)
        self._standings.record(size, score + handicap if size in self._proven else math.inf)
