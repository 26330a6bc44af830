"""Which files an answer comes from, so that the guard can keep the answer off them.

A reader calls ``note_input`` where it opens a file. A public function that may read is marked
``@tracks_inputs``, and every result made during one call of it has the files of that call. An
answer of another call knows nothing of them, so a program is free to use a file's name again.
"""

from collections.abc import Callable, Collection
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from .guard import files_of

P = ParamSpec("P")
T = TypeVar("T")

_files: ContextVar[dict[str, None] | None] = ContextVar("input_files", default=None)  # in order


def note_input(real_path: str) -> None:
    """Count a file, or ``-`` for standard input, among the inputs of the call under way."""
    files = _files.get()
    if files is not None:
        files[real_path] = None


def current_inputs() -> Collection[str] | None:
    """The inputs of the call under way, if there is one. They grow as it reads on."""
    return _files.get()


def tracks_inputs(function: Callable[P, T]) -> Callable[P, T]:
    """Give a function's results the files that it reads, and those of its arguments."""

    @wraps(function)
    def tracked(*arguments: P.args, **keywords: P.kwargs) -> T:
        files = _files.get()  # a call inside another is part of it
        if files is None:
            files = {}
        for argument in (*arguments, *keywords.values()):
            files.update(dict.fromkeys(files_of(argument)))
        token = _files.set(files)
        try:
            return function(*arguments, **keywords)
        finally:
            _files.reset(token)

    return tracked
