"""The errors that switchbound raises on purpose, and the checks that most options share."""

import math
import operator
from collections.abc import Collection


class SwitchboundError(Exception):
    """Root of every error below."""


class InputError(SwitchboundError, ValueError):
    """The input is malformed, ambiguous or out of range (exit code 2)."""


class LimitError(InputError):
    """The request is well formed but beyond a stated limit (exit code 2)."""


class UndecidedError(SwitchboundError):
    """No answer was reached, for example within the time limit (exit code 3)."""


class CheckError(SwitchboundError):
    """An answer failed its independent check, and is withheld (exit code 1)."""


def quote(value: object) -> str:
    """A short, printable form of a user's value, for a message."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a number of about {int(value.bit_length() * math.log10(2)) + 1} digits"
    text = repr(value)
    return text if len(text) <= 70 else text[:67] + "..."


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


def one_of(name: str, value: str, options: Collection[str]) -> str:
    """Return ``value`` in lower case if it is one of ``options``."""
    choice = str(value).strip().lower().replace("_", "-")
    if choice not in options:
        raise InputError(f"{name}={quote(value)} is unknown: choose from {', '.join(options)}")
    return choice


def seconds(value: float) -> float:
    """Return a time limit if it is a positive number of seconds."""
    if not isinstance(value, int | float) or not value > 0:
        raise InputError(f"time_limit={quote(value)} is not allowed: give seconds above 0")
    return min(float(value), 1e6)  # solvers keep limits in 32-bit milliseconds
