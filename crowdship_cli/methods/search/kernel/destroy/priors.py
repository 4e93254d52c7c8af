"""The destroy operators by name. Imports nothing, so that a name can be checked before anything is compiled."""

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
    "strings": 70.0,
    "swap-tails": 12.0,
    "move-trip": 8.0,
    "open-hub": 55.0,
    "change-type": 15.0,
    "move-ride": 12.0,
}
"""How often `ialns` picks each operator before it has learnt anything. `roulette._apply` has them in the same order."""
