"""Puts the customers who are out back into a plan."""
