"""YAML as people type it, and the settings in it."""
