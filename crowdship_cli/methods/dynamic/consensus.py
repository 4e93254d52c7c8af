"""Settles which orders leave now, by rounds of votes among the scenarios."""

import numpy as np

from ..search.annealing import COLD, HOT, Annealer
from ..search.bridge.rest_of_day import RestOfDay
from ..search.bridge.scales import refined
from ..search.fleet_mix import MixRace
from ..search.fleet_size import Race, is_worth_racing, sizes_around
from .scenario import Flags, Scenario

_ROUNDS = (
    (0.3, 0.05, 0.7),
    (0.15, 0.1, 0.55),
    (0.12, 0.15, 0.45),
    (0.12, 0.2, 0.4),
    (0.1, 0.25, 0.35),
    (0.1, 0.33, 0.33),
)
"""Each round's share of the budget, the share of votes below which an order is held, and that from which it is sent.

The thresholds meet well below a half. Scenarios fill the same spare room with different orders, and each of them knows
its future, which makes waiting look safer than it is.
"""
_WARM_UP, _SCOUTING, _MIXES_TRIED = 0.01, 0.03, 0.2
"""Shares of the budget: for finding the scale of costs, for a look at each fleet, and for all the mixes."""
REHEAT = 0.25
"""The temperature at which a search goes on under new conditions."""


def choose_fleet(scenarios: list[Scenario], annealer: Annealer) -> None:
    """Take the scale of costs from the first scenario, race the sizes of the fleet on it, and give all the winner."""
    first = scenarios[0].search
    annealer.cool([first], _WARM_UP, HOT / 2, COLD)
    annealer.scales = refined(annealer.scales, max(first.served, 1), *first.running_costs[:2])
    if is_worth_racing(first, annealer.scales):
        if first.day.is_mixed:
            size = MixRace(annealer, _SCOUTING).first_runs(first, _SCOUTING, _MIXES_TRIED)[0].fleet
        else:
            searches = Race(annealer, sizes_around(first), _SCOUTING, HOT).first_runs(first, _SCOUTING, 0.0)
            size = min(searches, key=lambda search: search.score(annealer.scales)).fleet
        for scenario in scenarios:
            scenario.pay_for(size)


def agreed(rest: RestOfDay, scenarios: list[Scenario], annealer: Annealer) -> Scenario | None:
    """The scenario that has agreed most with the others, with every order settled. None if none has a plan."""
    at_depot: Flags = (rest.anchor == 0)[: rest.customers + 1]
    at_depot[0] = False
    send, hold = np.zeros_like(at_depot), np.zeros_like(at_depot)
    dissent, unspent = np.zeros(len(scenarios)), 1.0
    for number, (share, few, most) in enumerate(_ROUNDS):
        for scenario in scenarios if number else ():
            scenario.fix(send, hold)
        left = 1 - max(annealer.spent, annealer.budget.time_share)
        annealer.cool([each.search for each in scenarios], left * share / unspent, REHEAT if number else HOT, COLD)
        unspent -= share
        voters = np.array([scenario.search.has_plan for scenario in scenarios])
        if voters.any():
            votes = np.array([scenario.leaving() for scenario in scenarios if scenario.search.has_plan])
            shares, undecided = votes.mean(axis=0), at_depot & ~send & ~hold
            few, most = _ROUNDS[-1][1:] if annealer.budget.over else (few, most)
            send, hold = send | undecided & (shares >= most), hold | undecided & (shares < few)
            dissent[voters] += abs(votes - shares).mean(axis=1)
            dissent[~voters] += 1.0
            if (send | hold)[at_depot].all():
                break
    if not voters.any():
        return None
    dissent[voters] += len(_ROUNDS) * (votes != send)[:, at_depot].sum(axis=1)  # the final agreement counts first
    best = scenarios[int(np.where(voters, dissent, np.inf).argmin())]
    unsettled = best.search
    best.fix(send, hold)
    if not best.search.has_plan:
        best.search = unsettled
    return best
