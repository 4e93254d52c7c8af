"""A platform's log of past hiring, read from a table."""
