"""The errors that switchbound raises on purpose."""

import math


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
