"""Decorators, types and intrinsics for Numba."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic

from .....host.link_only import LinkOnly

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "fastmath": {"nnan", "nsz"}}
"""Compiled code allocates nothing, so it needs no reference counting. It meets infinities, but never a NaN."""
_INTERNAL: dict[str, Any] = {**OPTIONS, "no_cpython_wrapper": True, "pipeline_class": LinkOnly}

Reals = Annotated[Any, numba.float64[::1]]
Counts = Annotated[Any, numba.int64[::1]]
Indices = Annotated[Any, numba.uint32[::1]]
Flags = Annotated[Any, numba.boolean[::1]]
RealPairs = Annotated[Any, numba.float64[:, ::1]]
WordPairs = Annotated[Any, numba.int64[:, ::1]]


def compiled(function: Function) -> Function:
    """A function that only compiled code may call."""
    return cast(Function, numba.njit(**_INTERNAL)(function))


def inlined(function: Function) -> Function:
    """A function of a few lines on the hot path, which is compiled into its callers."""
    return cast(Function, numba.njit(forceinline=True, **_INTERNAL)(function))


def _as_pointer(_context: Any, address: Any) -> Any:
    pointer = numba.types.CPointer(numba.float64)

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(pointer))

    return pointer(address), generate


def _as_bit_count(_context: Any, word: Any) -> Any:
    return numba.int64(word), lambda _context, builder, _signature, arguments: builder.ctpop(arguments[0])


def record_at(layout: np.dtype) -> Any:
    """An intrinsic that gives the record of this layout at an address."""
    record = numba.from_dtype(layout)

    def cast_address(_context: Any, address: Any) -> Any:
        return record(address), lambda context, builder, _, given: builder.inttoptr(
            given[0], context.get_value_type(record)
        )

    return intrinsic(cast_address)


count_bits: Any = intrinsic(_as_bit_count)
floats_at: Any = intrinsic(_as_pointer)
"""The floats at an address, to be indexed. A record can hold an array of any size only in this way."""
