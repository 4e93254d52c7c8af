"""Random numbers from a generator that lives in the state (SplitMix64), so that a seed fixes a search on any thread."""

import numpy as np

from .jit import inlined
from .layout import State

_STEP, _MIX_1, _MIX_2 = map(np.uint64, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB))


@inlined
def scrambled(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * _MIX_1
    return (bits ^ (bits >> np.uint64(27))) * _MIX_2


@inlined
def uniform(s: State) -> float:
    """A random number from [0, 1)."""
    s.random += _STEP
    return np.int64(scrambled(s.random) >> np.uint64(11)) * 2.0**-53


@inlined
def below(s: State, count: int) -> int:
    """A random whole number from 0 to count - 1."""
    return int(uniform(s) * count)


@inlined
def happens(s: State, chance: float) -> bool:
    return uniform(s) < chance
