"""Compiling a kernel with numba. A cache that fails costs time, and never an answer."""

import logging
import shutil
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic, overload

from ..errors import InputError
from .cache import cache_folder, short_digest
from .calls import definitions, prefetch

_compiling = threading.Lock()
_log = logging.getLogger("switchbound")


def compiled(
    function: Callable[..., Any], arguments: tuple[Any, ...], digest: str
) -> Callable[..., Any]:
    """The machine code for the types of these arguments, from the cache if it is there."""
    if numba.config.DISABLE_JIT:  # as plain Python, most kernels would overflow
        raise InputError("this needs numba's compiler, which is off: unset NUMBA_DISABLE_JIT")
    signature = tuple(map(numba.typeof, arguments))
    version = short_digest(digest, str(signature), numba.__version__, sys.version_info[:2])
    root = cache_folder()
    with _compiling:
        while definitions:
            _define(*definitions.pop())
        if root is not None:
            # A folder for each version, so that no two processes write different things to one.
            folder = root / f"{function.__name__}-{version}"
            for _ in range(2):
                try:
                    return _cached(function, signature, folder)
                except OSError:  # the disk is full
                    break
                except Exception:  # a file is damaged. An error in the kernel comes again below
                    shutil.rmtree(folder, ignore_errors=True)
        _announce()
        uncached: Callable[..., Any] = numba.njit(signature, nogil=True)(function)
        return uncached


def _define(called: Callable[..., Any], function: Callable[..., Any]) -> None:
    # Without inlining, each call counts the references to its arrays, which can double the time.
    overload(called, jit_options={"forceinline": True}, strict=False)(lambda *arguments: function)


def _emit_prefetch(typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        byte = ir.IntType(8).as_pointer()
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte)
        builder.call(function, [address, word(0), word(3), word(1)])  # read, keep, data

    return numba.void(array, numba.int64), emit


_prefetch = intrinsic(_emit_prefetch)
_define(prefetch, lambda array, index: _prefetch(array, index))


def _cached(
    function: Callable[..., Any], signature: tuple[Any, ...], folder: Path
) -> Callable[..., Any]:
    if not any(folder.rglob("*.nbc")):
        _announce()
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)  # numba reads it once, as it takes the function
    try:
        dispatcher = numba.njit(nogil=True, cache=True)(function)
    finally:
        numba.config.CACHE_DIR = usual
    dispatcher.compile(signature)
    machine_code: Callable[..., Any] = dispatcher
    return machine_code


@cache
def _announce() -> None:
    """Say once why a call is slow. The logger prints to stderr unless it is set up."""
    _log.warning("note: compiling the fast loops; later calls reuse them")
