"""Couriers who come at random: their curve fitted to a log, and a plan played over many days."""
