"""Planning again: a stored plan and the trouble since, fitted to the orders as they are by now."""
