"""Exact solving: the MILP, a lower bound from trips, and the process in which both run."""

from .supervisor import admit, solve, warm_up

__all__ = ["admit", "solve", "warm_up"]
