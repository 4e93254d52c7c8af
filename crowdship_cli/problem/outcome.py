"""What a method is given besides the problem, and what it hands back."""

import threading
from dataclasses import dataclass
from typing import Literal

from .plan import Plan

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]

ECHO_SECONDS = 0.05
"""A second Ctrl-C that comes this soon is the first one again, passed on by a wrapper such as `timeout`."""


class MethodError(RuntimeError):
    """A method crashed, or handed back what cannot be true. That is a fault of the method, never of the input."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details
        """The traceback of a crash, from the method's own code on."""


class Monitor:
    """Hears how a method is getting on, and can tell it to stop. This one is silent; subclass it to show progress."""

    def __init__(self, stop: threading.Event | None = None) -> None:
        self.stop = stop or threading.Event()
        """Once it is set, a method returns its best plan within a second."""

    def notice(self, text: str) -> None:
        """Something that the user should know, such as that compilation has begun."""

    def progress(self, share: float, best_cost: float | None, lower_bound: float | None = None) -> None:
        """The share of the budget that is spent, from 0 to 1."""


class Stretch(Monitor):
    """Shows one step's progress as a stretch of the whole."""

    def __init__(self, whole: Monitor, begins: float, ends: float) -> None:
        super().__init__(whole.stop)
        self.whole, self.begins, self.ends = whole, begins, ends

    def notice(self, text: str) -> None:
        self.whole.notice(text)

    def progress(self, share: float, best_cost: float | None, lower_bound: float | None = None) -> None:
        self.whole.progress(self.begins + share * (self.ends - self.begins), best_cost, lower_bound)


@dataclass(frozen=True)
class OperatorCount:
    name: str
    chosen: int
    accepted: int
    new_best: int


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A method's claim, not yet checked."""

    status: Status = "feasible"
    plan: Plan | None = None
    cost: float | None = None
    """By the method's own reckoning."""
    lower_bound: float | None = None
    iterations: int | None = None
    history: tuple[tuple[float, float], ...] = ()
    """(seconds, best cost so far), whenever the cost fell."""
    operators: tuple[OperatorCount, ...] = ()
    message: str = ""
    decisions: tuple[float, ...] = ()
    """The seconds that each decision took, if the method played the day. The plan then says when its trips left."""
