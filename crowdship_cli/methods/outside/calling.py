"""Calling someone else's function, and making an outcome of whatever comes back."""

import copy
import ctypes
import inspect
import math
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager, redirect_stdout, suppress
from contextvars import ContextVar
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, get_args

from ...checker.result import Result
from ...host import clock
from ...problem.method_names import short_name
from ...problem.outcome import MethodError, Monitor, OperatorCount, Outcome, Status
from ...problem.plan import Plan
from ...problem.problem import Problem
from ...problem.settings import SettingError, Settings
from .finding import looking_in
from .loading import loaded, source_path

RUNNING: ContextVar[str | None] = ContextVar("method", default=None)
"""The name of the method whose code is being run."""


def warm_up(settings: Settings, monitor: Monitor) -> None:
    """Import the method now, so that its imports do not count on its clock."""
    _keywords(settings)


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    """The function gets a copy of the problem, so that nothing it does can sway the checker or the next run."""
    name, own = problem.settings.method, copy.deepcopy(with_type_as_settings(problem))
    keywords, timed = _keywords(own.settings), _Timed(monitor, problem.settings.time_limit)
    with running(name) as function, clock.watching(timed.look):
        answer = function(own, timed, **keywords)
    try:
        return _outcome(answer, timed)
    except (TypeError, ValueError, OverflowError) as error:
        raise MethodError(f"the method {short_name(name)} returned what cannot be used: {error}") from None


def with_type_as_settings(problem: Problem) -> Problem:
    """Put the values of the only type of truck into the settings, where code that knows no fleets looks for them."""
    if problem.settings.fleet is None or len(problem.truck_types) > 1:
        return problem
    names = ("capacity", "fixed_cost", "distance_cost", "hourly_cost", "reload_time", "max_shift", "max_trips")
    values = {name: getattr(problem.truck_type, name) for name in names} | {"max_trucks": problem.max_trucks}
    if problem.instance.travel_times is None:  # given times are those at the setting's speed
        values["truck_speed"] = problem.truck_type.speed
    return replace(problem, settings=problem.settings.overlay(values))


def declared_features(settings: Settings) -> list[str]:
    """The features that the function lists in its attribute `supports`."""
    with running(settings.method) as function:
        declared = getattr(function, "supports", ())
        return [declared] if isinstance(declared, str) else list(declared)


def is_policy(settings: Settings) -> bool:
    """Whether the function says, by its attribute `dynamic`, that it is to be asked at each decision of the day."""
    with running(settings.method) as function:
        return bool(getattr(function, "dynamic", False))


class _Timed(Monitor):
    """A monitor whose `stop` is set at the time limit too, and which notes each new best cost that it hears of."""

    def __init__(self, whole: Monitor, seconds: float | None) -> None:
        super().__init__()
        self._whole, self._seconds, self._started = whole, seconds or math.inf, clock.now()
        self.history: list[tuple[float, float]] = []
        self.look()

    def look(self) -> None:
        if self._whole.stop.is_set() or clock.now() - self._started >= self._seconds:
            self.stop.set()

    def notice(self, text: str) -> None:
        self._whole.notice(str(text))

    def progress(self, share: float, best_cost: float | None = None, lower_bound: float | None = None) -> None:
        if best_cost is not None and best_cost < (self.history[-1][1] if self.history else math.inf):
            self.history.append((clock.now() - self._started, best_cost))
        self._whole.progress(share, best_cost, lower_bound)
        self.look()


@contextmanager
def running(name: str, role: str = "the method") -> Iterator[Callable[..., Any]]:
    """Gives the function. It cannot move the working directory for good, and a crash becomes a `MethodError`."""
    path, here, outer = source_path(name), Path.cwd(), RUNNING.set(name)
    folders = [path.parent, here] if path else [here]
    try:
        with chdir(here), looking_in(*folders), _printing_to_stderr(), loaded(name) as function:
            yield function
    except (Exception, SystemExit) as error:
        package = str(Path(__file__).parents[2]) + os.sep
        ours = (package, "<frozen", inspect.getfile(ExitStack), inspect.getfile(import_module))
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith(ours)]
        own = [frame for frame in frames if path and frame.filename == str(path)] or frames
        place = f" in {Path(own[-1].filename).name}, line {own[-1].lineno}" if own else ""
        message = f"{role} {short_name(name)} raised {type(error).__name__}{place}"
        with suppress(Exception):  # its own __str__ may be broken too
            message += f": {error}"
        raise MethodError(message, "".join(traceback.format_list(frames))) from error
    finally:
        RUNNING.reset(outer)


@contextmanager
def _printing_to_stderr() -> Iterator[None]:
    """This keeps --json whole, also where a solver's compiled code or another program prints."""
    with ExitStack() as stack:
        with suppress(OSError, AttributeError):  # a program without a console has no such streams
            sys.stdout.flush()
            stack.callback(os.close, real := os.dup(1))
            stack.callback(os.dup2, real, 1)
            stack.callback(_flush_compiled_code)
            os.dup2(2, 1)
        stack.enter_context(redirect_stdout(sys.stderr))
        yield


def _flush_compiled_code() -> None:
    with suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


def _keywords(settings: Settings) -> dict[str, Any]:
    """The options, for a function that has parameters for them. Any other finds them in its problem's settings."""
    with running(settings.method) as function:
        name = short_name(settings.method)
    if not callable(function):
        raise SettingError("method", f"{name} is no function")
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled code need not have one
        return {}
    further = list(signature.parameters.values())[2:]
    keywords = dict(settings.options) if any(part.kind != part.VAR_POSITIONAL for part in further) else {}
    try:
        signature.bind(None, None, **keywords)
    except TypeError as error:
        wanted = "it must take a problem, a monitor and its options"
        raise SettingError("method", f"{name}{signature}: {error}; {wanted}") from None
    return keywords


def _outcome(answer: object, timed: _Timed) -> Outcome:
    """A method's answer as an outcome with plain values throughout, since NumPy's cannot be stored."""
    if isinstance(answer, Plan):
        answer = Outcome(plan=answer)
    if isinstance(answer, Result):  # it may be of another problem, so that its proofs need not hold for this one
        status: Status = "feasible" if answer.plan else "no_plan"
        answer = Outcome(status=status, plan=answer.plan, iterations=answer.iterations, message=answer.message)
    if not isinstance(answer, Outcome):
        raise TypeError(f"a Plan or an Outcome is wanted, not {type(answer).__name__}")
    if not isinstance(answer.plan, Plan | None):
        raise TypeError(f"an Outcome's plan must be a Plan, not {type(answer.plan).__name__}")
    if answer.status not in get_args(Status):
        raise ValueError(f"the status must be one of {', '.join(get_args(Status))}, not {answer.status!r}")
    if (answer.plan is None) == (answer.status in ("optimal", "feasible")):
        raise ValueError(f"the status {answer.status} {'needs a' if answer.plan is None else 'goes with no'} plan")
    bound = None if answer.lower_bound is None else float(answer.lower_bound)
    history = ((float(seconds), float(cost)) for seconds, cost in (*answer.history,) or timed.history)
    if not all(isinstance(count, OperatorCount) for count in answer.operators):
        raise TypeError("operators must be left empty")
    return replace(
        answer,
        decisions=(),
        lower_bound=bound if bound is not None and math.isfinite(bound) else None,
        iterations=None if answer.iterations is None else int(answer.iterations),
        history=tuple(point for point in history if all(map(math.isfinite, point))),
        message=str(answer.message or ("" if answer.plan else "The method found no plan.")),
    )
