"""The one judge of what counts as a truth value, wherever a user hands us one.

Python takes almost anything for true: a generator that was never run, the list ``[False]``, a
method that was never called. None of these may become a pass.
"""

import inspect
from collections.abc import Iterable, Sized
from enum import Enum
from numbers import Integral

import numpy as np

from .errors import InputError, UndecidedError, quote

_UNDECIDED = ("stopped", "unknown", "vacuous")  # the statuses that are false, yet refute nothing


def truth(value: object, told: str) -> bool:
    """The value as True or False, or an error with advice that begins with ``told``.

    A Boolean of Python or numpy will do, and so will 0, 1 and a verdict, such as that of ``hunt``.
    """
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return truth(value.item(), told)
    if isinstance(value, Integral) and int(value) in (0, 1):
        return bool(value)
    if _is_verdict(value):
        status = getattr(value, "status", None)
        if not value and status in _UNDECIDED:
            raise UndecidedError(f"{told} an answer that is {status}, and neither true nor false")
        return bool(value)
    if inspect.iscoroutine(value):
        value.close()  # or Python would warn that it was never awaited
    raise InputError(f"{told} {quote(value)}, and not True or False: {_advice(value)}")


def premise_holds(value: object, told: str) -> bool:
    """As ``truth``, but a premise may also be a count, as in ``lambda run: run.switches``."""
    return bool(value) if isinstance(value, Integral) else truth(value, told)


def _is_verdict(value: object) -> bool:
    """Its class says when it is true, and not because it is a number, a formula or a container."""
    if value is None or value is NotImplemented or isinstance(value, Sized | Enum):
        return False
    methods = {name for kind in type(value).__mro__ for name in vars(kind)}
    return "__bool__" in methods and "__add__" not in methods and not _is_formula(value)


def _is_formula(value: object) -> bool:
    return type(value).__module__.partition(".")[0] in ("z3", "pulp")


def _advice(value: object) -> str:
    if value is None:
        return "is a `return` missing? After assertions in a helper, end with `return True`"
    if inspect.isawaitable(value) or inspect.isasyncgen(value):
        return "write it with `def`, and not `async def`"
    if inspect.isgenerator(value) and value.gi_code.co_name != "<genexpr>":
        return "a function with `yield` has not run yet: use `return`, or wrap its call in all(...)"
    if _is_formula(value):
        return "a formula needs a solver: in a claim, give a z3 formula to prove"
    if isinstance(value, str | bytes):
        return "text is always true: give the fact, and only then its message"
    if isinstance(value, tuple):
        return "a tuple is always true: give one bool, such as all(...) of its facts"
    if isinstance(value, Iterable):
        return "wrap it in all(...) or any(...), or compare its len(...) with 0"
    if callable(value):
        return "call it, with (), to get a bool"
    return "compare it with something, or wrap it in bool(...)"
