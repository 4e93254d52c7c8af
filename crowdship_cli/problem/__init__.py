"""The problem: instances, settings, supply, plans and the checker. Imports nothing else of ours and does no I/O."""
