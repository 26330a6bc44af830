"""Arrays that start on a cache line, so that no vector instruction has to touch two lines."""

import math

import numpy as np
from numpy.typing import DTypeLike

from ..model.graph import Array

_CACHE_LINE = 64  # bytes


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """``np.zeros``, at an address that is a multiple of the cache line."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    room = np.zeros(size + _CACHE_LINE, np.uint8)
    skipped = -room.ctypes.data % _CACHE_LINE
    return room[skipped : skipped + size].view(dtype).reshape(shape)


def aligned_copy(array: Array) -> Array:
    """``array.copy()``, at such an address."""
    copy = aligned_zeros(array.shape, array.dtype)
    copy[...] = array
    return copy
