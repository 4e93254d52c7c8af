"""LLVM intrinsics for pricing: a vectorised minimum for the completion bounds, and a count of trailing zeros.

Numba's own loops check for overlap and finish one number at a time, which costs more than a row this short does.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 8


def _lower(_: Any, out: Any, old: Any, new: Any, cost: Any) -> Any:
    """`out[:] = minimum(old, new + cost)`, for contiguous rows of singles. `out` has a multiple of LANES."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        rows = [context.make_array(kind)(context, builder, row) for kind, row in zip(signature.args, arguments[:3])]  # noqa: B905
        vector = ir.VectorType(ir.FloatType(), LANES)
        out_at, old_at, new_at = (builder.bitcast(row.data, vector.as_pointer()) for row in rows)
        costs = ir.Constant(vector, ir.Undefined)
        for lane in range(LANES):
            costs = builder.insert_element(costs, arguments[3], ir.IntType(32)(lane))
        with cgutils.for_range(builder, builder.udiv(rows[0].nitems, rows[0].nitems.type(LANES))) as loop:
            before = builder.load(builder.gep(old_at, [loop.index]), align=4)
            after = builder.fadd(builder.load(builder.gep(new_at, [loop.index]), align=4), costs)
            lesser = builder.select(builder.fcmp_ordered("<", after, before), after, before)
            builder.store(lesser, builder.gep(out_at, [loop.index]), align=4)

    if all(row.dtype == types.float32 and row.layout == "C" for row in (out, old, new)):
        return types.void(out, old, new, types.float32), generate
    return None


@intrinsic
def _trailing_zeros(_: Any, bits: Any) -> Any:
    """The position of the lowest bit that is set."""
    return bits(bits), lambda context, builder, signature, arguments: builder.cttz(arguments[0], ir.IntType(1)(0))


lower: Any = intrinsic(_lower)
trailing_zeros: Any = _trailing_zeros
