"""Exact solving: the compact MILP, branch and price, and the child process in which both run."""
