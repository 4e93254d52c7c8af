"""Instances by name: those that are shipped, downloaded or generated."""
