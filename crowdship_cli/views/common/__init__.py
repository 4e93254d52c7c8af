"""The terminal, and the wording that all views share."""
