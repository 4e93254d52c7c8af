"""The one error that users are meant to see."""

from collections.abc import Mapping
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause; the command line exits with 2."""


def cause_of(fault: Mapping[str, Any]) -> str:
    """One of the faults in pydantic's `ValidationError`, worded to follow the name of a key."""
    return str(fault["msg"]).removeprefix("Value error, ").replace("Input should", "must")
