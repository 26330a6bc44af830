"""z3 terms for the claims: variables, their values, and derivatives of terms with logarithms."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

import z3

Term: TypeAlias = z3.ArithRef
"""An expression whose value is a number."""
Formula: TypeAlias = z3.BoolRef
"""An expression that is true or false."""
Point: TypeAlias = Mapping[Term, int | Fraction]
"""A value for each of some variables."""

ln = z3.Function("ln", z3.RealSort(), z3.RealSort())


def reals(names: str) -> list[Term]:
    """Real variables."""
    return list(z3.Reals(names))


def ints(names: str) -> list[Term]:
    """Integer variables."""
    return list(z3.Ints(names))


def exact(value: int | Fraction) -> Term:
    """A rational number as a real term."""
    return z3.RealVal(str(value))


def unit(*values: Term) -> Formula:
    """Each value lies strictly between 0 and 1."""
    return z3.And(*(z3.And(value > 0, value < 1) for value in values))


def nonnegative(*values: Term) -> Formula:
    """No value is below 0."""
    return z3.And(*(value >= 0 for value in values))


def one_if(condition: Formula) -> Term:
    """1 where the condition holds, and else 0."""
    return z3.If(condition, 1, 0)


def value_at(term: Term, point: Point) -> Fraction:
    """The value of a term. Claims compare it with the code, to tie their formulas to the model."""
    return Fraction(_evaluated(term, point).as_string())


def holds_at(formula: Formula, point: Point) -> bool:
    """Whether a formula is true. The point must give every variable that this depends on."""
    value = _evaluated(formula, point)
    if not (z3.is_true(value) or z3.is_false(value)):
        raise ValueError(f"the point leaves {value} open")
    return bool(z3.is_true(value))


def _evaluated(expression: z3.ExprRef, point: Point) -> z3.ExprRef:
    values = [(name, name.sort().cast(str(value))) for name, value in point.items()]
    return z3.simplify(z3.substitute(expression, *values))


def derivative(term: Term, x: Term) -> Term:
    """The derivative in x of a term that is made of +, −, ×, / and ``ln``."""
    if not term.children():
        return exact(1 if term.eq(x) else 0)
    u = term.arg(0)
    du = derivative(u, x)
    if term.decl().eq(ln):
        return du / u
    if z3.is_app_of(term, z3.Z3_OP_UMINUS):
        return -du
    _, v = term.children()
    dv = derivative(v, x)
    if z3.is_add(term):
        return du + dv
    if z3.is_sub(term):
        return du - dv
    if z3.is_mul(term):
        return du * v + u * dv
    if z3.is_div(term):
        return (du * v - u * dv) / (v * v)
    raise ValueError(f"there is no rule to differentiate {term}")


def with_logs(term: Term, *logs: tuple[Term, Term]) -> Term:
    """The term with a variable in place of each of these logarithms."""
    return z3.simplify(z3.substitute(term, *logs))
