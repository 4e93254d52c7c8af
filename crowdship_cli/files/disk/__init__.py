"""Bytes and text in and out, safely. Knows nothing of what they mean."""
