"""Planting a fault in a function of the package, for as long as a block lasts."""

import ast
import copy
import inspect
import signal
import sys
import textwrap
from contextlib import contextmanager
from functools import cached_property
from importlib import import_module
from types import CodeType

OTHER_OPERATOR = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
OTHER_FUNCTION = {"min": "max", "max": "min", "floor": "ceil", "ceil": "floor"}
# These check arguments or set a precision, and are no part of a formula.
NOT_FORMULAS = ("whole", "precision", "bits")


def function_named(name):
    """The plain function behind a name such as ``model.rule:Rule.threshold``."""
    module, _, path = name.partition(":")
    found = import_module(f"switchbound.{module}")
    for part in path.split("."):
        found = vars(found)[part]
    if isinstance(found, property):
        found = found.fget
    elif isinstance(found, cached_property):
        found = found.func
    return inspect.unwrap(found)


def definition(function):
    """The syntax tree of a function, without its decorators and its docstring."""
    (tree,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    tree.decorator_list = []
    if ast.get_docstring(tree):
        del tree.body[0]
    return tree


def with_text_replaced(function, old, new):
    """The definition with one fault of our choice. A rewording must not leave it unplanted."""
    source = ast.unparse(definition(function))
    assert source.count(old) == 1, f"{old!r} is not in this exactly once:\n{source}"
    return ast.parse(source.replace(old, new)).body[0]


def small_faults(function):
    """One faulty definition for each operator, number, min and max, with the line it changes."""
    original = definition(function)
    lines = ast.unparse(original).splitlines()
    for site in range(len(list(_changes(original.body)))):
        faulty = copy.deepcopy(original)
        list(_changes(faulty.body))[site]()
        changed = zip(lines, ast.unparse(faulty).splitlines(), strict=True)
        yield next(after.strip() for before, after in changed if before != after), faulty


def _changes(nodes):
    """For each site below these nodes, a function that plants a fault there."""
    for node in nodes:
        if _is_no_formula(node):
            continue
        match node:
            case ast.BinOp() | ast.BoolOp() | ast.AugAssign() if type(node.op) in OTHER_OPERATOR:
                yield _setter(node, "op", OTHER_OPERATOR[type(node.op)]())
            case ast.Compare(ops=ops):
                for index, op in enumerate(ops):
                    if type(op) in OTHER_OPERATOR:
                        other = OTHER_OPERATOR[type(op)]()
                        yield _setter(node, "ops", [*ops[:index], other, *ops[index + 1 :]])
            case ast.Constant(value=value) if type(value) is int:
                yield _setter(node, "value", value + 1)
            case ast.Name(id=name) if name in OTHER_FUNCTION:
                yield _setter(node, "id", OTHER_FUNCTION[name])
            case ast.Attribute(attr=name) if name in OTHER_FUNCTION:
                yield _setter(node, "attr", OTHER_FUNCTION[name])
        yield from _changes(ast.iter_child_nodes(node))


def _is_no_formula(node):
    match node:
        case ast.If(body=[ast.Raise()], orelse=[]) | ast.Raise():
            return True
        case ast.Call(func=ast.Name(id=name)) | ast.Assign(targets=[ast.Name(id=name)]):
            return name in NOT_FORMULAS
    return False


def _setter(node, field, value):
    return lambda: setattr(node, field, value)


@contextmanager
def planted(function, faulty):
    """The function runs the faulty definition, under every name by which it was imported."""
    module = compile(ast.unparse(faulty), function.__code__.co_filename, "exec")
    (code,) = (
        constant
        for constant in module.co_consts
        if isinstance(constant, CodeType) and constant.co_name == function.__name__
    )
    sound = function.__code__
    _forget_cached_answers()
    function.__code__ = code
    try:
        yield
    finally:
        function.__code__ = sound
        _forget_cached_answers()


def _forget_cached_answers():
    for name, module in list(sys.modules.items()):
        if name.startswith("switchbound."):
            for value in list(vars(module).values()):
                if hasattr(type(value), "cache_clear"):
                    value.cache_clear()


class Endless(BaseException):
    """A fault has made a loop endless. No claim may catch this."""


@contextmanager
def cpu_limit(seconds):
    """Raise ``Endless`` after so much CPU time, which a busy machine does not shorten."""

    def stop(_, frame):
        # Elsewhere the error could be lost, in a finaliser or a callback. The timer comes again.
        if frame.f_globals.get("__name__", "").startswith("switchbound."):
            raise Endless

    previous = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.01)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
