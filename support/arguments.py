"""The checks that most options share."""

import operator
from collections.abc import Collection
from numbers import Real
from typing import TypeVar

from .errors import InputError, LimitError, quote

Choice = TypeVar("Choice", bound=str)

_MOST_SECONDS = 1e6  # solvers keep limits in 32-bit milliseconds


def whole(name: str, value: int, low: int, high: int | None = None) -> int:
    """Return ``value`` if it is an integer from ``low`` to ``high``."""
    allowed = f"from {low} to {high:,}" if high is not None else f"of at least {low}"
    message = f"{name}={quote(value)} is not allowed: give a whole number {allowed}"
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(message) from None
    if isinstance(value, bool) or number < low:
        raise InputError(message)
    if high is not None and number > high:
        raise LimitError(message)
    return number


def one_of(name: str, value: str, options: Collection[Choice]) -> Choice:
    """The option that ``value`` names, in any case and with ``_`` for ``-``."""
    wanted = str(value).strip().lower().replace("_", "-")
    for option in options:
        if option == wanted:
            return option
    raise InputError(f"{name}={quote(value)} is unknown: choose from {', '.join(options)}")


def seconds(value: object) -> float:
    """Return a time limit if it is a positive number of seconds."""
    if not isinstance(value, Real) or not value > 0:  # type: ignore[operator]
        raise InputError(f"time_limit={quote(value)} is not allowed: give seconds above 0")
    return _MOST_SECONDS if value > _MOST_SECONDS else float(value)  # type: ignore[operator]
