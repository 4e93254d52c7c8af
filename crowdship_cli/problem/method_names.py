"""How a method is named: ours by a word, and other people's by where their function is."""

import re
from contextlib import suppress
from pathlib import PureWindowsPath

BUILT_IN = ("ialns", "ialns-paper", "sa", "milp", "milp-paper", "pyvrp", "rolling", "lookahead")
MILPS = ("milp", "milp-paper")
FORMS = f"one of {', '.join(BUILT_IN)}, or FILE.py:FUNCTION, or PACKAGE.MODULE:FUNCTION"


def checked_name(text: str) -> str:
    """Judges the form alone, so that a plan can be read where its method is not to be had. Raises `ValueError`."""
    name = text.strip()
    if name.lower() in BUILT_IN:
        return name.lower()
    place, colon, function = name.rpartition(":")
    if name.lower().endswith(".py"):
        raise ValueError(f"must name the function too, as in {name}:solve")
    if colon:
        fits = _is_dotted(function) and (method_file(name) is not None or _is_dotted(place))
    else:
        fits = bool(re.fullmatch(r"\w[\w.+-]*", name))
    if not fits or not name.encode(errors="replace").decode().isprintable():  # a path need not be UTF-8
        raise ValueError(f"must be {FORMS}")
    return name


def checked_function(text: str) -> str:
    """Judges the form of a name that must lead to a function, and not to a method of ours. Raises `ValueError`."""
    name = text.strip()
    if name.lower().endswith(".py"):
        raise ValueError(f"must name the function too, as in {name}:add_constraints")
    with suppress(ValueError):
        if ":" in name:
            return checked_name(name)
    raise ValueError("must be FILE.py:FUNCTION, or PACKAGE.MODULE:FUNCTION")


def method_file(name: str) -> str | None:
    """The path in FILE.py:FUNCTION."""
    place = name.rpartition(":")[0]
    return place if place.lower().endswith(".py") else None


def with_file(name: str, path: object) -> str:
    """The same function, in the file at `path`."""
    return f"{path}:{name.rpartition(':')[2]}"


def short_name(name: str) -> str:
    """Without the folders of its file."""
    return with_file(name, PureWindowsPath(file).name) if (file := method_file(name)) else name


def _is_dotted(text: str) -> bool:
    return all(part.isidentifier() for part in text.split("."))
