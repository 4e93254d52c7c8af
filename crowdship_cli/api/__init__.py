"""The Python interface. Settings are keywords, named as the flags are."""
