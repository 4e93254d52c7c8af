"""Makes a `Problem` from an instance and its settings."""
