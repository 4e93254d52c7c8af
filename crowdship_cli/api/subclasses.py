"""Refusing what a subclass of `Problem` replaces, wherever it would be ignored."""

from ..problem.errors import InputError
from ..problem.problem import Problem

_OWN_CODE = {"bill": Problem.bill.__code__, "increments": Problem.increments.__code__}


def refuse_own_bill(problem: Problem) -> None:
    """Raise `InputError` if `bill` or `increments` was replaced, since couriers are priced from the settings."""
    for name in ("bill", "increments"):
        if getattr(getattr(problem, name), "__code__", None) is not _OWN_CODE[name]:
            raise InputError(
                f"{type(problem).__name__}.{name} replaces the couriers' bill, but plans are priced from the settings, "
                "so it would be ignored; give a curve of your own with --supply-curve (in Python, supply_curve=)"
            )


def refuse_overrides(problem: Problem) -> None:
    """Raise `InputError` if a subclass replaces any part of `Problem`. Call it before a problem is built anew."""
    refuse_own_bill(problem)
    kind, public = type(problem), (name for name in vars(Problem) if not name.startswith("_"))
    for name in (name for name in public if getattr(kind, name) is not getattr(Problem, name)):
        raise InputError(
            f"{kind.__name__}.{name} would be ignored, since the problem is built anew from its instance and settings "
            "here; state the rule in those"
        )
