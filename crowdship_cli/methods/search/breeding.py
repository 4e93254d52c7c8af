"""Makes plans in rounds. Each is picked from the pool's trips and cooled briefly, which adds to the pool in turn."""

import math
from collections import Counter

from .combining.market import Market
from .combining.picking import Picker
from .combining.pool import Pool
from .cooling import COLD, Annealer
from .fleet import Race, Standings
from .kernel import entry
from .walking.walker import Walker

_SEEDING_ENDS, _ROUNDS_END = 0.27, 0.7
"""Shares of the budget."""
_FOUNDER, _CHILD, _ROVER, _PICK = 120, 80, 170, 32
"""For each customer: the iterations of a first hot run, of a picked plan and of a later hot run; and a pick's moves."""
_USUAL_BUDGET, _USUAL_TRIP = 6_000, 8
"""Iterations for each customer, and parcels. Runs grow with the square root of a larger budget, or of longer trips."""
_MOST_GROWTH, _MOST_MOVES, _MOST_FOUNDERS = 8, 60_000, 64
"""Past these, a longer budget goes into more rounds."""
_CHILDREN, _ROVERS, _ELITE = 5, 2, 3
"""For each thread."""
_ROVING_HEATS = 1.3, 0.3
"""A hot run ends warm: below that it passes few new trips, and it is run for its trips and not for its plan."""
_CHILD_HEAT, _ELITE_HEAT = 0.17, 0.16
_ALIKE = 1.0
"""At 100 customers, plans within so many customers' costs of each other show that the pool needs new trips."""
_PRICES_LAST = 3
"""After so many rounds, the pool may hold the trips that a fleet size lacked."""
_POOL = 200, 300
"""Trips for each customer that the pool is cut back to, and at which."""


class Breeder:
    def __init__(self, annealer: Annealer, sizes: range, first: Walker, expected: float) -> None:
        """`sizes` are the fleets to choose from, if any. `expected` is about how many iterations the budget has."""
        self._annealer, self._scales, self._customers = annealer, annealer.scales, first.day.problem.customers
        self._pool, self._market = Pool(), Market(first.day, annealer.scales)
        self._effort = self._customers * min(math.sqrt(expected / self._customers / _USUAL_BUDGET), _MOST_GROWTH)
        self._unit = self._effort * math.sqrt(max(first.served / max(first.trips, 1) / _USUAL_TRIP, 1)) / expected
        """The share of the budget in which a run does one of the above iterations for each customer."""
        self._first, self._standings = first, Standings(sizes)
        self._elite: list[Walker] = []
        self._bounds: dict[int, float] = {}
        self._rounds = Counter[int]()

    def best_walker(self, scouting: float) -> Walker:
        """`scouting` is the share of the budget for a first look at each fleet size."""
        annealer = self._annealer
        annealer.listener = self._pool.take_notes
        self._seed(scouting)
        while annealer.spent < _ROUNDS_END and not annealer.budget.over and self._pool.merge():
            size = min(self._rivals(), key=self._turn, default=0)
            if not size:
                break
            self._round(size)
        annealer.listener = None
        return self._knock_out()

    def _seed(self, scouting: float) -> None:
        """Fill the pool by many short, hot runs. Their scores are rough, so they only name the first fleet size."""
        annealer, first, sizes, share = self._annealer, self._first, self._standings.sizes, _FOUNDER * self._unit
        until = min(_SEEDING_ENDS, share * math.ceil(_MOST_FOUNDERS / annealer.threads))
        if first.day.problem.start:
            self._enlist([self._cooled_start()])
        if sizes:
            self._enlist(Race(annealer, sizes, scouting, *_ROVING_HEATS).founders(first, share, until))
        else:
            self._rove(first, max(round(until / share), 1), until)
        self._record(self._elite[0])

    def _cooled_start(self) -> Walker:
        """The user's own plan, which a hot run would forget."""
        start = self._annealer.clone(self._first)
        if self._standings.sizes:  # or it could drift to a size that is not raced
            start.fit_fleet(start.fleet, paid=start.fleet)
        self._annealer.cool([start], _CHILD * self._unit, _CHILD_HEAT, COLD)
        return start

    def _enlist(self, walkers: list[Walker]) -> None:
        self._elite = self._best_of(self._elite + walkers, _ELITE * self._annealer.threads)

    def _best_of(self, walkers: list[Walker], count: int) -> list[Walker]:
        """The best feasible one stays, whatever the guesses about the others."""
        ranked = sorted(walkers, key=self._score)
        chosen, feasible = ranked[:count], [walker for walker in ranked if walker.has_plan]
        return chosen if not feasible or feasible[0] in chosen else [*chosen[:-1], feasible[0]]

    def _record(self, walker: Walker) -> None:
        record = self._standings.record if walker.has_plan else self._standings.record_guess
        record(walker.fleet, self._score(walker))

    def _score(self, walker: Walker) -> float:
        return walker.score(self._scales)

    def _rivals(self) -> list[int]:
        """The leader's fleet size, and each neighbour that is close behind or untried, unless prices rule it out."""
        standings = self._standings
        progress = max(self._annealer.spent - _SEEDING_ENDS, 0) / (_ROUNDS_END - _SEEDING_ENDS)
        leader, *others = standings.rivals(progress)
        open_sizes = [size for size in others if self._bounds.get(size, 0.0) < standings.best]
        return [size for size in (leader, *open_sizes) if size > 0]

    def _turn(self, size: int) -> float:
        """The leader's size gets three rounds for a rival's two."""
        return self._rounds[size] / (3 if size == self._standings.leader else 2)

    def _round(self, size: int) -> None:
        annealer, leader, best = self._annealer, self._elite[0], self._standings.best
        leads = size == self._standings.leader
        prices = self._market.prices(self._pool, size)
        self._bounds[size] = prices.cost + leader.day.problem.settings.fixed_cost * size
        if not leads and self._bounds[size] >= best:
            return
        self._rounds[size] += 1
        if self._rounds.total() % _PRICES_LAST == 0:
            self._bounds.clear()
        picker = Picker(self._pool, prices, size)
        if len(prices.loss) > _POOL[1] * self._customers:
            self._pool.keep(prices.loss.argsort(kind="stable")[: _POOL[0] * self._customers])
        count = _CHILDREN if leads else math.ceil(_CHILDREN / 3)
        children = [leader.without_plan(annealer.next_seed()) for _ in range(count * annealer.threads)]
        annealer.side_by_side(children, lambda lane: self._give_plans(lane, picker, size))
        annealer.cool(children, self._within_rounds(count * _CHILD * self._unit), _CHILD_HEAT, COLD)
        self._enlist(children)
        for child in children:
            self._record(child)
        scores = sorted(map(self._score, children))
        spread = max(scores[len(scores) // 2], best) - min(scores[0], best)
        if spread < _ALIKE * self._scales.money * math.sqrt(self._customers / 100) and annealer.spent < _ROUNDS_END:
            self._rove(leader, _ROVERS, self._within_rounds(_ROVERS * _ROVER * self._unit))

    def _within_rounds(self, share: float) -> float:
        return min(share, _ROUNDS_END + 0.03 - self._annealer.spent)

    def _give_plans(self, children: list[Walker], picker: Picker, size: int) -> None:
        most, paid = (size, size) if self._standings.sizes else (self._elite[0].most_trucks, 0)
        for child in children:
            child.set_penalties(self._scales, hard=False)
            child.state["lateness"]["price"] /= 2  # trips from different plans seldom fit in time, but do in load
            child.state["overload"]["price"] *= 4
            if not self._annealer.budget.over:
                picker.fill(child, min(round(_PICK * self._effort), _MOST_MOVES))
            child.fit_fleet(most, paid)

    def _rove(self, parent: Walker, count: int, share: float) -> None:
        """Hot runs, so many on each thread, which pass trips that the pool may lack."""
        rovers = [self._annealer.clone(parent) for _ in range(count * self._annealer.threads)]
        for rover in rovers:
            rover.forget_best()
            rover.set_penalties(self._scales, hard=False)
        self._annealer.cool(rovers, share, *_ROVING_HEATS)
        self._enlist(rovers)

    def _knock_out(self) -> Walker:
        """Cool the best plans again from a low heat. After each turn, the worse half drops out."""
        annealer, team = self._annealer, self._elite
        while True:
            last = len(team) <= annealer.threads
            for walker in team:
                walker.run(entry.RETURN_TO_BEST)
            annealer.cool(team, (1 - annealer.spent) * (0.8 if last else 0.5), _ELITE_HEAT, COLD)
            team = self._best_of(team, math.ceil(len(team) / 2))
            if last:
                return team[0]
