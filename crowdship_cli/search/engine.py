"""`kernel.run` as machine code, which releases the GIL."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from ..machine_code import MachineCode
from ..problem import limits
from . import kernel
from .compiler import OPTIONS, compile_callees, signature


def _build(cache: bool) -> Callable[[Any, Any, int, int], None]:
    return numba.njit([signature(kernel.run)], cache=cache, nogil=True, **OPTIONS)(kernel.run)


KERNEL = MachineCode(
    subject="the search",
    seconds=20,
    entry=Path(kernel.__file__),
    sources=[*sorted(Path(__file__).parent.glob("*.py")), Path(limits.__file__)],
    build=_build,
    prepare=lambda: compile_callees(kernel.run),
)
