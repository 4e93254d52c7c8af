"""Plan last-mile delivery shared between multi-trip trucks and crowd couriers.

The names in `__all__` are the public interface. Each is imported at its first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__

if TYPE_CHECKING:
    from .api.plans import check, read, save, solve
    from .checker.result import Result
    from .checker.verdict import Verdict
    from .problem.errors import InputError
    from .problem.instance import Instance
    from .problem.outcome import Monitor
    from .problem.plan import Courier, Plan, Truck

__all__ = [
    "Courier",
    "InputError",
    "Instance",
    "Monitor",
    "Plan",
    "Result",
    "Truck",
    "Verdict",
    "__version__",
    "check",
    "read",
    "save",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".problem.plan" if name in ("Courier", "Truck") else ".api.plans", __name__), name)


def __dir__() -> list[str]:
    return __all__
