"""`entry.run` as machine code, which releases the GIL. Each function is compiled for the types in its annotations."""

from collections.abc import Callable
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import Any, get_args, get_type_hints

import numba
from numba.extending import is_jitted

from ...host.machine_code import MachineCode
from ...problem import limits
from ...problem.outcome import Monitor
from ...problem.settings import Settings
from .kernel import entry
from .kernel.core.marks import OPTIONS

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    hints = get_type_hints(function, include_extras=True)
    del hints["return"]
    return tuple(_SCALARS.get(hint) or numba.from_dtype(get_args(hint)[1]) for hint in hints.values())


def _compile_callees(function: Callable[..., Any]) -> None:
    """Compile all that a function calls, once each. Left alone, Numba would compile each for every width of integer."""
    names = function.__code__.co_names
    modules = [vars(module) for module in map(function.__globals__.get, names) if isinstance(module, ModuleType)]
    for scope, name in product([function.__globals__, *modules], names):
        callee: Any = scope.get(name)
        if is_jitted(callee) and not callee.signatures and callee.py_func is not function:
            _compile_callees(callee.py_func)
            callee.compile(_signature(callee.py_func))
            callee.disable_compile()


def _build(cache: bool) -> Callable[[Any, Any, int, int], None]:
    return numba.njit([_signature(entry.run)], cache=cache, nogil=True, **OPTIONS)(entry.run)


KERNEL = MachineCode(
    subject="the search",
    seconds=25,
    entry=Path(entry.__file__),
    sources=[*sorted(Path(entry.__file__).parent.rglob("*.py")), Path(__file__), Path(limits.__file__)],
    build=_build,
    prepare=lambda: _compile_callees(entry.run),
)


def warm_up(settings: Settings, monitor: Monitor) -> None:
    KERNEL.load(monitor.notice)
