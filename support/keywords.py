"""A wrong keyword is refused in the name of the function that the user called."""

from collections.abc import Callable
from functools import cache, wraps
from inspect import signature
from typing import ParamSpec, TypeVar, get_args

P = ParamSpec("P")
T = TypeVar("T")


def checks_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """For a function that passes on ``**options: Unpack[…]``, which Python leaves unchecked."""

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name in keywords:
            if name not in _keywords_of(function):
                raise _unexpected(function, name)
        return function(*arguments, **keywords)

    return checked


@cache
def _keywords_of(function: Callable[..., object]) -> list[str]:
    *own, passed_on = signature(function).parameters.values()
    (options,) = get_args(passed_on.annotation)
    return [parameter.name for parameter in own] + list(options.__annotations__)


def _unexpected(function: Callable[..., object], name: str) -> TypeError:
    from difflib import get_close_matches

    message = f"{function.__name__}() got an unexpected keyword argument {name!r}"
    close = get_close_matches(name, _keywords_of(function), n=1)
    return TypeError(f"{message}. Did you mean {close[0]!r}?" if close else message)
