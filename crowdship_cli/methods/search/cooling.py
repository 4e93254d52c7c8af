"""Cools walkers on the threads, each over its stretch of the budget."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np

from .best import Best
from .budget import Budget
from .kernel import entry
from .kernel.iteration import PENALTY_ROUND
from .walking.scales import Scales
from .walking.walker import Walker

HOT, COLD = 0.6, 0.08
"""Temperatures, as multiples of what one customer adds to the cost."""
_KEENNESS = 1.5
"""While hot, leaving orders out looks dearer. Else trips would be dropped before they are good, and never return."""
_ALL_RULES = 0.1
"""Below this temperature, the penalties aim at plans that keep every rule."""
_PENALTY_RANGE, _FASTEST_RATE = 20, 1.5
"""Over a stretch, the rates at which a penalty adapts add up to this. Quicker ones outrun the plan, and swing."""
_URGENT_RANGE, _URGENT_RATE = 40, 0.05
"""For a cold walker that has no feasible plan yet: the sum, and the least rate."""


class Annealer:
    """Walkers meet only between calls to `cool`, so the threads' timing cannot change a plan."""

    def __init__(self, budget: Budget, scales: Scales, seed: int, threads: int) -> None:
        self.budget, self.scales, self.threads = budget, scales, threads
        self.best = Best(budget)
        self.spent = 0.0
        """The share of the budget that has been handed out."""
        self.listener: Callable[[Walker], None] | None = None
        """While there is one, walkers note their trips, and it is shown each walker after each stretch."""
        self._seeds = np.random.SeedSequence(seed)

    def next_seed(self) -> np.random.SeedSequence:
        return self._seeds.spawn(1)[0]

    def clone(self, walker: Walker) -> Walker:
        return walker.clone(self.next_seed())

    def cool(self, walkers: list[Walker], share: float, hot: float, cold: float) -> None:
        """Spend a share of the budget on these walkers together, taking each from one temperature to the other."""
        start = min(max(self.spent, self.budget.time_share), 1.0)
        self.spent = min(start + share, 1.0)
        self.side_by_side(walkers, lambda lane: self._cool_in_turn(lane, start, hot, cold))
        for walker in walkers:
            self.best.collect(walker)
            if self.listener:
                self.listener(walker)

    def side_by_side(self, walkers: list[Walker], work: Callable[[list[Walker]], None]) -> None:
        """Deal the walkers out to the threads."""
        own, *others = [walkers[first :: self.threads] for first in range(min(self.threads, len(walkers)))]
        with ThreadPoolExecutor(self.threads) as pool:
            try:
                lanes = [pool.submit(work, lane) for lane in others]
                work(own)
                for lane in lanes:
                    lane.result()
            except BaseException:
                self.budget.cancelled.set()
                raise

    def _cool_in_turn(self, walkers: list[Walker], start: float, hot: float, cold: float) -> None:
        marks = np.linspace(start, self.spent, len(walkers) + 1).tolist()
        for walker, (begin, end) in zip(walkers, pairwise(marks), strict=True):
            done = 0
            walker.state["note_every"] = max(walker.day.problem.customers // 10, 10) if self.listener else 0
            for progress, iterations in self.budget.slices(begin, end):
                if progress <= 0.5:
                    walker.start_averaging()
                heat = hot * (cold / hot) ** progress
                self._set_temperature(walker, heat)
                _set_penalty_rate(walker, heat, PENALTY_ROUND * progress / max(done, 1))
                walker.run(entry.ITERATE, iterations)
                done += iterations
                self.best.watch(walker, begin + progress * (end - begin))

    def _set_temperature(self, walker: Walker, heat: float) -> None:
        """At `HOT`, a plan may be late or overloaded by about a unit in each 100 customers at no higher penalty."""
        walker.state["temperature"] = self.scales.money * heat
        warmth = max(heat - _ALL_RULES, 0.0) / HOT
        walker.state["keenness"] = _KEENNESS * warmth
        allowance = warmth * walker.day.problem.customers / 100
        walker.state["lateness"]["allowed"] = allowance * self.scales.minutes
        walker.state["overload"]["allowed"] = allowance * self.scales.load


def _set_penalty_rate(walker: Walker, heat: float, round_share: float) -> None:
    """`round_share` is the share of the stretch that lies between two changes of a penalty."""
    urgent = heat <= _ALL_RULES and not walker.has_plan
    rate = max(_URGENT_RANGE * round_share, _URGENT_RATE) if urgent else _PENALTY_RANGE * round_share
    walker.state["penalty_rate"] = min(rate, _FASTEST_RATE)
