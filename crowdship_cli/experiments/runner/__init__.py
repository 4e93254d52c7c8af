"""Doing runs on this machine's cores."""
