"""PyVRP (Wouda, Lan and Kool, 2024) as a trucks-only baseline."""
