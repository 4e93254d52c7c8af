"""The destroy operators by name. This module is light, so that a name can be checked before anything is compiled."""

import difflib

from ..problem.settings import SettingError, Settings

PAPER_OPERATORS = (
    "random-stop",
    "random-courier",
    "costliest-stop",
    "dearest-courier",
    "three-in-a-row",
    "trip-end",
    "whole-route",
    "alike-windows",
    "nearest",
    "nearest-in-route",
)
PRIORS = {
    **dict.fromkeys(PAPER_OPERATORS, 1.0),
    "dearest-courier": 0.3,  # this and the next are slow on a large instance
    "whole-route": 0.1,
    "strings": 60.0,
    "swap-tails": 12.0,
    "move-trip": 8.0,
}
"""How often `ialns` picks each operator before it has learnt anything. `destroy._apply` has them in the same order."""


def chosen_operators(settings: Settings) -> list[str]:
    """The operators that the settings ask for, in the catalogue's order."""
    asked = settings.operators or ()
    for name in (entry.removeprefix("-") for entry in asked):
        if name not in PRIORS:
            nearest = difflib.get_close_matches(name, PRIORS, n=1, cutoff=0)[0]
            raise SettingError("operators", f"no operator is called {name!r}; the nearest is {nearest}")
    own = PAPER_OPERATORS if settings.method in ("ialns-paper", "sa") else PRIORS
    named = [name for name in asked if not name.startswith("-")] or own
    chosen = [name for name in PRIORS if name in named and f"-{name}" not in asked]
    if not chosen:
        raise SettingError("operators", "every operator is left out")
    return chosen
