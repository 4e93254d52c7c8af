"""The largest problems that are taken on. Anything larger is refused before memory is allocated for it."""

MAX_CUSTOMERS = 5_000
MAX_PERIODS = 10_000
MAX_MAGNITUDE = 1e9
"""Of a coordinate, time, demand or cost. Beyond it, rounding errors outgrow the checker's tolerance."""
