"""The kernel as machine code, which releases the GIL. Each function is compiled for the types in its annotations."""

from collections.abc import Callable
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, get_args, get_type_hints

import numba
import numpy as np
from numba.extending import is_jitted

from ....host.compile_cache import MachineCode
from ....problem import limits
from ....problem.outcome import Monitor
from ....problem.settings import Settings
from ..kernel import entry
from ..kernel.core.jit import OPTIONS
from ..kernel.set_partitioning import augmented_lagrangian, selection

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean, np.uint64: numba.uint64}


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    hints = get_type_hints(function, include_extras=True)
    del hints["return"]
    return tuple(map(_numba_type, hints.values()))


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    if get_args(hint):
        _, layout, *in_array = get_args(hint)
        own = numba.from_dtype(layout) if isinstance(layout, np.dtype) else layout
        return own[::1] if in_array else own
    return numba.types.BaseTuple.from_types(
        [*map(_numba_type, get_type_hints(hint, include_extras=True).values())], hint
    )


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


class Code(NamedTuple):
    """The compiled functions that Python calls."""

    run: Callable[..., None]
    solve_lp: Callable[..., None]
    select_trips: Callable[..., None]


_ENTRIES: list[Callable[..., None]] = [entry.run, augmented_lagrangian.solve, selection.anneal]


def _prepare() -> None:
    for function in _ENTRIES:
        _compile_callees(function)


def _build(cache: bool) -> Code:
    return Code(*(numba.njit([_signature(each)], cache=cache, nogil=True, **OPTIONS)(each) for each in _ENTRIES))


KERNEL = MachineCode(
    subject="the search",
    seconds=25,
    sources=[*sorted(Path(entry.__file__).parent.rglob("*.py")), Path(__file__), Path(limits.__file__)],
    build=_build,
    prepare=_prepare,
)


def warm_up(settings: Settings, monitor: Monitor) -> None:
    KERNEL.load(monitor.notice)
