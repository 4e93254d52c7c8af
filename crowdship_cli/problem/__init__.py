"""The problem: an instance, the settings, the two together, and a plan. Imports nothing else of ours; no I/O."""
