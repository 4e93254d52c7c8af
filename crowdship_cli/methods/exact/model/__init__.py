"""The compact MILP: its network, its Pyomo model, and the solvers that take it."""
