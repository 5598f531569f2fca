"""Random numbers from integers alone, so that every machine draws the same ones."""

from __future__ import annotations

from ..jit import step
from ..pointers import Pointer


@step
def random_bits(state: Pointer) -> int:
    """Return 32 bits by Marsaglia's multiply-with-carry. The state is one positive int64."""
    state[0] = (state[0] & 0xFFFFFFFF) * 2083801278 + (state[0] >> 32)
    return state[0] & 0xFFFFFFFF


@step
def random_below(state: Pointer, count: int) -> int:
    return random_bits(state) * count >> 32
