"""Simulated annealing: cools searches on the threads, each over its stretch of the budget."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from itertools import pairwise
from typing import Any

import numpy as np

from .bridge.scales import Scales
from .bridge.search_state import SearchState, trip_log
from .budget import Budget
from .incumbent import Incumbent
from .kernel import entry
from .kernel.iteration import PENALTY_ROUND

HOT, COLD = 0.6, 0.08
"""Temperatures, as multiples of what one customer adds to the cost."""
_UNSERVED_BIAS = 1.5
"""While hot, leaving orders out looks dearer. Else trips would be dropped before they are good, and never return."""
_ALL_RULES = 0.1
"""Below this temperature, the penalties aim at plans that keep every rule."""
_PENALTY_RANGE, _FASTEST_RATE = 20, 1.5
"""Over a stretch, the rates at which a penalty adapts add up to this. Quicker ones outrun the plan, and swing."""
_URGENT_RANGE, _URGENT_RATE = 40, 0.05
"""That sum, and the least rate, for a cold search that has no feasible plan yet."""


class Annealer:
    """Runs searches side by side. They meet only between calls to `cool`, so the threads' timing changes no plan."""

    def __init__(self, budget: Budget, scales: Scales, seed: int, threads: int) -> None:
        self.budget, self.scales, self.threads = budget, scales, threads
        self.incumbent = Incumbent(budget)
        self.spent = 0.0
        """The share of the budget that has been handed out."""
        self.listener: Callable[[SearchState], None] | None = None
        """While this is set, the searches log their trips, and it is called with each one after its stretch."""
        self._free_logs: list[Any] = []
        self._seeds = np.random.SeedSequence(seed)

    def next_seed(self) -> np.random.SeedSequence:
        return self._seeds.spawn(1)[0]

    def clone(self, search: SearchState) -> SearchState:
        return search.clone(self.next_seed())

    def cool(self, searches: list[SearchState], share: float, hot: float, cold: float) -> None:
        """Spend a share of the budget on these searches together, taking each from one temperature to the other."""
        start = min(max(self.spent, self.budget.time_share), 1.0)
        self.spent = min(start + share, 1.0)
        self.side_by_side(searches, lambda lane: self._cool_in_turn(lane, start, hot, cold))
        for search in searches:
            self.incumbent.collect(search)
            if self.listener:
                self.listener(search)

    def side_by_side(self, searches: list[SearchState], work: Callable[[list[SearchState]], None]) -> None:
        """Deal the searches out to the threads."""
        own, *others = [searches[first :: self.threads] for first in range(min(self.threads, len(searches)))]
        with ThreadPoolExecutor(self.threads) as pool:
            try:
                lanes = [pool.submit(work, lane) for lane in others]
                work(own)
                for lane in lanes:
                    lane.result()
            except BaseException:
                self.budget.cancelled.set()
                raise

    def _cool_in_turn(self, searches: list[SearchState], start: float, hot: float, cold: float) -> None:
        marks = np.linspace(start, self.spent, len(searches) + 1).tolist()
        log = self._borrow_log() if self.listener else None
        for search, (begin, end) in zip(searches, pairwise(marks), strict=True):
            with nullcontext() if log is None else search.logging(log):
                self._cool_one(search, begin, end, hot, cold)
        if log is not None:
            self._free_logs.append(log)

    def _borrow_log(self) -> Any:
        """A trip log is large, so there are only as many as threads."""
        try:
            return self._free_logs.pop()
        except IndexError:
            return trip_log()

    def _cool_one(self, search: SearchState, begin: float, end: float, hot: float, cold: float) -> None:
        done = 0
        for progress, iterations in self.budget.slices(begin, end):
            if progress <= 0.5:
                search.start_averaging()
            heat = hot * (cold / hot) ** progress
            self._set_temperature(search, heat)
            _set_penalty_rate(search, heat, PENALTY_ROUND * progress / max(done, 1))
            search.run(entry.ITERATE, iterations)
            done += iterations
            self.incumbent.watch(search, begin + progress * (end - begin))

    def _set_temperature(self, search: SearchState, heat: float) -> None:
        """At `HOT`, a plan may be late or overloaded by about a unit in each 100 customers at no higher penalty."""
        search.state["temperature"] = self.scales.money * heat
        warmth = max(heat - _ALL_RULES, 0.0) / HOT
        search.state["unserved_bias"] = _UNSERVED_BIAS * warmth
        allowance = warmth * search.day.problem.customers / 100
        search.state["lateness"]["allowed"] = allowance * self.scales.minutes
        search.state["overload"]["allowed"] = allowance * self.scales.load


def _set_penalty_rate(search: SearchState, heat: float, round_share: float) -> None:
    """`round_share` is the share of the stretch that lies between two changes of a penalty."""
    urgent = heat <= _ALL_RULES and not search.has_plan
    rate = max(_URGENT_RANGE * round_share, _URGENT_RATE) if urgent else _PENALTY_RANGE * round_share
    search.state["penalty_rate"] = min(rate, _FASTEST_RATE)
