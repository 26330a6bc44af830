"""Whether an exception from a user's function is its verdict, or an accident.

A typo or a fault in a library says nothing about the statement under test, so it must never be
shown as a counterexample.

Two questions are put to the bytecode, since a function from the prompt, from ``python -c`` or from
``exec`` has no source: whether it asserts, and whether it stopped at a ``raise``.
"""

import ast
import dis
import inspect
import sysconfig
import textwrap
from collections.abc import Callable
from functools import partial
from types import CodeType, FunctionType, TracebackType

from ..support.errors import InputError

_PACKAGE = __name__.partition(".")[0]
_ASSERTION_HELPERS = {"testing", "_testing", "unittest", "pytest", "_pytest"}


def is_failed_assertion(error: BaseException, function: Callable[..., object]) -> bool:
    """Whether ``function`` failed an assertion of its own, or one of ``numpy.testing``'s kind."""
    if not isinstance(error, AssertionError):
        return False
    modules = [_module(entry) for entry in _entries(error)]
    helped = any(_ASSERTION_HELPERS.intersection(module.split(".")) for module in modules)
    return helped or library_at_fault(error, function) is None


def is_raised_on_purpose(error: BaseException, function: Callable[..., object]) -> bool:
    """Whether the error comes from a ``raise`` statement in the file of ``function``."""
    own = _plain_function(function)
    last = _entries(error)[-1]
    code = last.tb_frame.f_code
    if own is None or code.co_filename != own.__code__.co_filename:
        return False
    by_statement = dis.opname[code.co_code[last.tb_lasti]] == "RAISE_VARARGS"
    return by_statement and not isinstance(error, NotImplementedError)


def library_at_fault(error: BaseException, function: Callable[..., object]) -> str | None:
    """The installed package in which the error arose, unless ``function`` belongs to it."""
    last = _entries(error)[-1]
    package = _module(last).partition(".")[0]
    own = _plain_function(function)
    if own is not None and package == (own.__module__ or "").partition(".")[0]:
        return None
    if _module(last).startswith(f"{_PACKAGE}.properties."):
        # Our call of the function failed, for example on its number of arguments.
        return None
    return package if _in_a_library(package, last.tb_frame.f_code) else None


def place(error: BaseException) -> str:
    """The file and line at which the error arose."""
    last = _entries(error)[-1]
    return f"{last.tb_frame.f_code.co_filename}, line {last.tb_lineno}"


def exit_refused(name: str, error: SystemExit) -> InputError:
    """The error to raise in place of a user's ``sys.exit``, whose code 0 would pass for success."""
    own = [entry for entry in _entries(error) if _module(entry) != "_sitebuiltins"][-1]
    return InputError(
        f"the {name} broke: it called sys.exit({error.code!r}) "
        f"({own.tb_frame.f_code.co_filename}, line {own.tb_lineno}), and must return instead"
    )


def require_live_assertions(name: str, function: Callable[..., object]) -> None:
    """Refuse a function whose ``assert`` statements ``python -O`` has dropped."""
    own = _plain_function(function)
    if __debug__ or own is None or _code_asserts(own.__code__):
        return
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(own)))
    except (OSError, SyntaxError):  # it has no source, or is a lambda within a longer line
        return
    if any(isinstance(node, ast.Assert) for node in ast.walk(tree)):
        raise InputError(f"python -O has dropped the assertions of the {name}: run without -O")


def makes_assertions(function: Callable[..., object]) -> bool:
    """Whether ``function``, or a helper of the user's that it names, has an assertion in it.

    This tells a function that asserts and returns nothing from one that forgot its ``return``.
    """
    waiting = [_plain_function(function)]
    seen = set()
    while waiting:
        current = waiting.pop()
        if current is None or current in seen:
            continue
        seen.add(current)
        if _code_asserts(current.__code__):
            return True
        try:
            named = inspect.getclosurevars(current)
        except ValueError:  # a variable of an outer function has no value yet
            continue
        for value in (*named.nonlocals.values(), *named.globals.values()):
            helper = _plain_function(value) if inspect.isroutine(value) else None
            if helper is not None and not _in_a_library(helper.__module__ or "", helper.__code__):
                waiting.append(helper)
    return False


def _in_a_library(module: str, code: CodeType) -> bool:
    folders = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
    if code.co_filename.startswith(folders) or "site-packages" in code.co_filename:
        return True
    return module.partition(".")[0] == _PACKAGE


def _code_asserts(code: CodeType) -> bool:
    """It has an ``assert``, or uses a name such as ``AssertionError`` or ``assert_equal``."""
    for instruction in dis.get_instructions(code):
        if isinstance(instruction.argval, CodeType):
            if _code_asserts(instruction.argval):
                return True
            continue
        words = f"{instruction.opname} {instruction.argrepr}".lower()
        if "assert" in words and instruction.opcode not in dis.hasconst:
            return True
    return False


def _plain_function(function: Callable[..., object]) -> FunctionType | None:
    """The Python function behind a decorator, a partial, a method or a callable object."""
    inner = inspect.unwrap(function)
    if isinstance(inner, partial):
        return _plain_function(inner.func)
    if inspect.ismethod(inner):
        return _plain_function(inner.__func__)
    for candidate in (inner, type(inner).__call__):
        if isinstance(candidate, FunctionType):
            return candidate
    return None


def _entries(error: BaseException) -> list[TracebackType]:
    entries = []
    entry = error.__traceback__
    while entry is not None:
        entries.append(entry)
        entry = entry.tb_next
    return entries


def _module(entry: TracebackType) -> str:
    return str(entry.tb_frame.f_globals.get("__name__", ""))
