"""z3 terms for the claims: variables, and derivatives of expressions with logarithms."""

from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any

ln = z3.Function("ln", z3.RealSort(), z3.RealSort())


def reals(names: str) -> list[Term]:
    """Real variables."""
    return list(z3.Reals(names))


def ints(names: str) -> list[Term]:
    """Integer variables."""
    return list(z3.Ints(names))


def unit(*values: Term) -> Term:
    """Each value lies strictly between 0 and 1."""
    return z3.And(*(z3.And(value > 0, value < 1) for value in values))


def nonnegative(*values: Term) -> Term:
    """No value is below 0."""
    return z3.And(*(value >= 0 for value in values))


def one_if(condition: Term) -> Term:
    """1 where the condition holds, and else 0."""
    return z3.If(condition, 1, 0)


def derivative(term: Term, x: Term) -> Term:
    """The derivative of a term that is made of +, −, ×, / and ``ln``."""
    if not term.children():
        return z3.RealVal(int(term.eq(x)))
    (u, *rest), kind = term.children(), term.decl().kind()
    du = derivative(u, x)
    if term.decl().eq(ln):
        return du / u
    if kind == z3.Z3_OP_UMINUS:
        return -du
    (v,) = rest
    dv = derivative(v, x)
    return {
        z3.Z3_OP_ADD: du + dv,
        z3.Z3_OP_SUB: du - dv,
        z3.Z3_OP_MUL: du * v + u * dv,
        z3.Z3_OP_DIV: (du * v - u * dv) / (v * v),
    }[kind]


def with_logs(term: Term, *logs: tuple[Term, Term]) -> Term:
    """The term with a variable in place of each of these logarithms."""
    return z3.simplify(z3.substitute(term, *logs))
