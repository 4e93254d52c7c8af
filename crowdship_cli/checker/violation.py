"""A broken rule, and the wording of its numbers."""

from dataclasses import dataclass

from ..problem.problem import Problem


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str
    customer: int | None = None


def over(value: float, limit_name: str, limit: float) -> str:
    """'12.35, but the range is 12'."""
    return f", but {limit_name} ".join(_told_apart(value, limit))


def late(problem: Problem, time: float, limit_name: str, limit: float) -> str:
    return f", but {limit_name} ".join(map(problem.instance.with_clock, (time, limit), _told_apart(time, limit)))


def _told_apart(value: float, limit: float) -> list[str]:
    """Both, with as many decimals as it takes to see the difference."""
    decimals = 2 if value - limit >= 0.01 else 7
    return [f"{round(number, decimals):.15g}" for number in (value, limit)]
