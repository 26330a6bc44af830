"""The errors and the warning that switchbound raises on purpose."""

import inspect
import math
import warnings

_LONGEST_QUOTE = 70
_LONGEST_INTEGER = 200  # bits; Python refuses to print a very long one


class SwitchboundError(Exception):
    """The base of every error that switchbound raises on purpose.

    Examples
    --------
    >>> try:
    ...     sb.exponent("3/2")
    ... except sb.SwitchboundError as error:
    ...     print(error)
    lambda='3/2' is not allowed: give a number with 0 < lambda < 1, such as 1/3, 0.12 or 12%
    """


class InputError(SwitchboundError, ValueError):
    """The input is malformed, ambiguous or out of range. A command then exits with 2.

    Examples
    --------
    >>> try:
    ...     sb.simulate("path:3", "1/3", process="both")
    ... except sb.InputError as error:
    ...     print(error)
    process='both' is unknown: choose from majority, minority
    """


class LimitError(InputError):
    """The request is well formed but beyond a stated limit. A command then exits with 2.

    Examples
    --------
    >>> try:
    ...     sb.exponent("1/3", digits=10**9)
    ... except sb.LimitError as error:
    ...     print(error)
    digits=1000000000 is not allowed: give a whole number from 1 to 100,000
    """


class UndecidedError(SwitchboundError):
    """No answer was reached, for example within the time limit. A command then exits with 3.

    Examples
    --------
    >>> try:
    ...     sb.gadget(3, 5, time_limit=1e-9)
    ... except sb.UndecidedError as error:
    ...     print(error)
    undecided: the time limit passed while ...
    """


class CheckError(SwitchboundError):
    """An answer failed its independent check, and is withheld. A command then exits with 1.

    This is a fault of switchbound and not of the input, so please report it.

    Examples
    --------
    >>> issubclass(sb.CheckError, sb.InputError)  # handling bad input does not hide it
    False
    """


class SwitchboundWarning(UserWarning):
    """The input was read, but perhaps not as it was meant.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="always", record=True) as caught:
    ...     rule = sb.Rule.of(5 / 7)
    >>> caught[0].category is sb.SwitchboundWarning
    True
    """


def warn(message: str) -> None:
    """Give a ``SwitchboundWarning`` that points at the user's line, and not into the package."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("switchbound."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, SwitchboundWarning, stacklevel=level)


def quote(value: object) -> str:
    """A short, printable form of a user's value, for a message."""
    if isinstance(value, int) and value.bit_length() > _LONGEST_INTEGER:
        return f"a number of about {int(value.bit_length() * math.log10(2)) + 1} digits"
    text = repr(value)
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."
