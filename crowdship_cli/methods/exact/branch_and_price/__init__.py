"""Branch and price over trips, whose lower bound is far stronger than the compact MILP's on large problems."""
