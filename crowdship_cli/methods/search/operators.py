"""Which destroy operators the setting `operators` asks for."""

import difflib
from collections.abc import Collection

from ...problem.problem import Problem
from ...problem.settings import SettingError, Settings
from .kernel.destroy.priors import PRIORS


def chosen_operators(settings: Settings, own: Collection[str] = PRIORS) -> list[str]:
    """The operators to use, in the order of `PRIORS`. Where the settings name none, they are the method's `own`."""
    asked = settings.operators or ()
    for name in (entry.removeprefix("-") for entry in asked):
        if name not in PRIORS:
            nearest = difflib.get_close_matches(name, PRIORS, n=1, cutoff=0)[0]
            raise SettingError("operators", f"no operator is called {name!r}; the nearest is {nearest}")
    named = [name for name in asked if not name.startswith("-")] or own
    chosen = [name for name in PRIORS if name in named and f"-{name}" not in asked]
    if not chosen:
        raise SettingError("operators", "every operator is left out")
    return chosen


def useful_operators(problem: Problem) -> list[str]:
    """The chosen operators, without those that have nothing to do on this day, unless no other is left."""
    idle = {"change-type": len(problem.truck_types) == 1, "move-ride": problem.settings.courier_parcels == 1}
    chosen = chosen_operators(problem.settings)
    return [name for name in chosen if not idle.get(name)] or chosen
