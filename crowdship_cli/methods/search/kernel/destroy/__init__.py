"""The destroy operators, which take customers out of a plan."""
