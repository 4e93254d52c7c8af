"""The method `pyvrp`: PyVRP (Wouda, Lan and Kool, 2024) as a trucks-only baseline. It knows only `problem`."""
