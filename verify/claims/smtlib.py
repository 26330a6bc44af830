"""z3's terms as standard SMT-LIB 2.6, which any solver can read."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, TypeAlias

import z3

from ...support.result import printable
from .symbols import Formula

Expression: TypeAlias = "str | list[Expression]"
Answer: TypeAlias = Literal["sat", "unsat"]

_TOKEN = re.compile(r'\|(?:[^|\\]|\\.)*\||"(?:[^"]|"")*"|;[^\n]*|[()]|[^\s()]+')
_WITHOUT_ARGUMENTS = {"and": "true", "or": "false"}
_NEED_TWO_ARGUMENTS = ("and", "or", "+", "*")
_HIGHEST_POWER = 64  # that is written out as a product
_QUOTIENTS = (z3.Z3_OP_DIV, z3.Z3_OP_IDIV, z3.Z3_OP_MOD, z3.Z3_OP_REM, z3.Z3_OP_POWER)


def commands(formulas: Mapping[str, Formula]) -> list[str]:
    """The declarations, and then one named assertion for each formula, in their order."""
    writer = z3.Solver(ctx=next(iter(formulas.values())).ctx)
    writer.add(*formulas.values())
    lines = [_text(command) for command in _parse(writer.sexpr()) if command[0] != "assert"]
    for name, formula in formulas.items():
        (expression,) = _parse(formula.sexpr())
        lines.append(f"(assert (! {_text(_standard(expression))} :named {name}))")
    return lines


def script(notes: Iterable[str], formulas: Mapping[str, Formula], expected: Answer) -> str:
    """A whole file: comments, the logic, the expected answer, and the commands."""
    comments = [f"; {line}" for note in notes for line in textwrap.wrap(printable(note), 98)]
    header = [
        "(set-info :smt-lib-version 2.6)",
        f"(set-logic {logic(formulas.values())})",
        f"(set-info :status {expected})",
    ]
    return "\n".join([*comments, *header, *commands(formulas), "(check-sat)\n"])


def symbol(words: str) -> str:
    """Words as a name that needs no quoting."""
    return re.sub(r"\W+", "_", words, flags=re.ASCII).strip("_")


def logic(formulas: Iterable[Formula]) -> str:
    """The narrowest logic that holds the formulas. Solvers choose their methods by it."""
    terms = list(_subterms(formulas))
    sorts = {term.sort().kind() for term in terms}
    if not sorts <= {z3.Z3_BOOL_SORT, z3.Z3_INT_SORT, z3.Z3_REAL_SORT}:
        return "ALL"
    prefix = "" if any(map(z3.is_quantifier, terms)) else "QF_"
    numbers = "I" if z3.Z3_INT_SORT in sorts else ""
    numbers += "R" if z3.Z3_REAL_SORT in sorts else ""
    if not numbers:
        return f"{prefix}UF"
    has_functions = any(
        z3.is_app_of(term, z3.Z3_OP_UNINTERPRETED) and term.num_args() for term in terms
    )
    functions = "UF" if has_functions else ""
    degree = "N" if any(map(_is_nonlinear, terms)) else "L"
    return f"{prefix}{functions}{degree}{numbers}A"


def _subterms(formulas: Iterable[Formula]) -> Iterator[z3.ExprRef]:
    pending = list(formulas)
    seen: set[int] = set()
    while pending:
        term = pending.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            yield term
            if not z3.is_var(term):
                pending += term.children()


def _is_nonlinear(term: z3.ExprRef) -> bool:
    """The linear logics allow products with a numeral, and no quotient but a fraction."""
    if z3.is_mul(term):
        return sum(not _is_numeral(factor) for factor in term.children()) > 1
    return any(z3.is_app_of(term, kind) for kind in _QUOTIENTS)


def _is_numeral(term: z3.ExprRef) -> bool:
    return bool(z3.is_int_value(term) or z3.is_rational_value(term))


def _parse(text: str) -> list[Expression]:
    open_lists: list[list[Expression]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            open_lists.append([])
        elif token == ")":
            finished = open_lists.pop()
            open_lists[-1].append(finished)
        elif not token.startswith(";"):
            open_lists[-1].append(token)
    return open_lists[0]


def _standard(expression: Expression) -> Expression:
    """Without z3's liberties: ``and`` of nothing, ``(and x)``, ``(+ x)`` and ``(^ x 2)``."""
    if isinstance(expression, str):
        return _WITHOUT_ARGUMENTS.get(expression, expression)
    if not expression:
        return expression
    head, *rest = expression
    arguments = [_standard(argument) for argument in rest]
    if not isinstance(head, str):
        return [_standard(head), *arguments]
    if head in _NEED_TWO_ARGUMENTS and len(arguments) == 1:
        return arguments[0]
    if head == "^":
        base, exponent = arguments
        power = _text(exponent).removesuffix(".0")
        if power.isdigit() and 1 <= int(power) <= _HIGHEST_POWER:
            return base if power == "1" else ["*", *[base] * int(power)]
    return [head, *arguments]


def _text(expression: Expression) -> str:
    if isinstance(expression, str):
        return expression
    return f"({' '.join(map(_text, expression))})"
