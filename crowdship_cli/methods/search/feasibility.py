"""Finds a first feasible plan where the fleet is only just enough, and the usual search would stay slightly late."""

from dataclasses import replace

from .annealing import Annealer
from .bridge.search_state import SearchState

_EMPHASIS, _HEAT = 300.0, 0.06
"""Penalties and temperature are so many times the usual, so that costs hardly count; and the heat on that scale."""
_TURNS, _SHARE = 12, 0.02
"""It gives up after so many turns, each with this share of the budget."""
_PRIORS = {"alike-windows": 100.0, "swap-tails": 40.0, "strings": 30.0, "open-hub": 5.0}
"""Lateness is mended among the stops of one time of day, wherever those lie."""


def made_feasible(annealer: Annealer, search: SearchState) -> SearchState:
    """A copy of a search that has annealed its lateness and overload away, or the search itself if that fails."""
    scales, team = annealer.scales, [annealer.clone(search) for _ in range(annealer.threads)]
    for trial in team if search.state["totals"]["lateness"] > 0 else ():
        trial.favour(_PRIORS)
    annealer.scales = replace(scales, money=_EMPHASIS * scales.money)
    for _ in range(_TURNS):
        for trial in team:
            trial.set_penalties(annealer.scales, hard=False, constant=1.0)
        annealer.cool(team, _SHARE, _HEAT, _HEAT / 2)
        if any(trial.has_plan for trial in team) or annealer.budget.over:
            break
    trial = min(team, key=lambda trial: trial.best_cost)
    annealer.scales = scales
    trial.take_operators(search)
    return trial if trial.has_plan else search
