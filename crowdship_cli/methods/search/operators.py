"""Which destroy operators the setting `operators` asks for."""

import difflib
from collections.abc import Collection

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
