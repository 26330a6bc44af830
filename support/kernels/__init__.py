"""Kernels: the hot loops, which numba compiles. docs/internals.md says how to write one."""

from .calls import inner, kernel, prefetch, small_kernel

__all__ = ["inner", "kernel", "prefetch", "small_kernel"]
