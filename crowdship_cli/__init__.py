"""Plan last-mile delivery shared between multi-trip trucks and crowd couriers.

The names in `__all__` are the public interface. Each is imported at its first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__

if TYPE_CHECKING:
    from .api.crowd import Fit, Simulation, fit, simulate
    from .api.experiments import Results, load_results, run, sweep
    from .api.model import build_model, plan_from_model
    from .api.plans import check, load_plan, prepare, read, save, solve
    from .checker.result import Result
    from .checker.verdict import Verdict
    from .problem.errors import InputError
    from .problem.fleet import Depot, TruckType
    from .problem.instance import Instance
    from .problem.outcome import MethodError, Monitor, Outcome
    from .problem.plan import Courier, Plan, Truck
    from .problem.problem import Problem

__all__ = [
    "Courier",
    "Depot",
    "Fit",
    "InputError",
    "Instance",
    "MethodError",
    "Monitor",
    "Outcome",
    "Plan",
    "Problem",
    "Result",
    "Results",
    "Simulation",
    "Truck",
    "TruckType",
    "Verdict",
    "__version__",
    "build_model",
    "check",
    "fit",
    "load_plan",
    "load_results",
    "plan_from_model",
    "prepare",
    "read",
    "run",
    "save",
    "simulate",
    "solve",
    "sweep",
]

_HOMES = {
    ".api.crowd": ("Fit", "Simulation", "fit", "simulate"),
    ".api.experiments": ("Results", "load_results", "run", "sweep"),
    ".api.model": ("build_model", "plan_from_model"),
    ".problem.fleet": ("Depot", "TruckType"),
    ".problem.outcome": ("MethodError", "Monitor", "Outcome"),
    ".problem.plan": ("Courier", "Plan", "Truck"),
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = next((module for module, names in _HOMES.items() if name in names), ".api.plans")
    return getattr(import_module(home, __name__), name)


def __dir__() -> list[str]:
    return __all__
