"""Marks functions for Numba, and compiles them for the types in their annotations."""

from collections.abc import Callable
from itertools import product
from types import ModuleType
from typing import Any, TypeVar, cast, get_args, get_type_hints

import numba
from numba.extending import intrinsic, is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "fastmath": {"nnan", "nsz"}}
"""Compiled code allocates nothing, so it needs no reference counting. It meets infinities, but never a NaN."""
_INTERNAL: dict[str, Any] = {**OPTIONS, "no_cpython_wrapper": True}
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


def compiled(function: Function) -> Function:
    """A function that only compiled code may call."""
    return cast(Function, numba.njit(**_INTERNAL)(function))


def inlined(function: Function) -> Function:
    """Likewise, for a few lines on the hot path."""
    return cast(Function, numba.njit(forceinline=True, **_INTERNAL)(function))


def signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    hints = get_type_hints(function, include_extras=True)
    del hints["return"]
    return tuple(_SCALARS.get(hint) or numba.from_dtype(get_args(hint)[1]) for hint in hints.values())


def compile_callees(function: Callable[..., Any]) -> None:
    """Compile all that a function calls, once each. Left alone, Numba would compile each for every width of integer."""
    names = function.__code__.co_names
    modules = [vars(module) for module in map(function.__globals__.get, names) if isinstance(module, ModuleType)]
    for scope, name in product([function.__globals__, *modules], names):
        callee: Any = scope.get(name)
        if is_jitted(callee) and not callee.signatures and callee.py_func is not function:
            compile_callees(callee.py_func)
            callee.compile(signature(callee.py_func))
            callee.disable_compile()


def _as_pointer(_context: Any, address: Any) -> Any:
    pointer = numba.types.CPointer(numba.float64)

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(pointer))

    return pointer(address), generate


floats_at: Any = intrinsic(_as_pointer)
"""The floats at an address, to be indexed. A record can hold an array of any size only in this way."""
