"""A lower bound by column generation over trips, which is far stronger than the MILP's own on large problems."""
