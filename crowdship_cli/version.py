"""The version of the program, which stored plans and records name."""

__version__ = "0.6.0"
