"""Readers and writers, and finding an instance by name."""
