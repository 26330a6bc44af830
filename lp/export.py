"""Writing a program as an LP or MPS file, for any other solver."""

import math
import os
import re
import tempfile
import textwrap
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ..support.errors import InputError, quote, warn
from ..support.files import StrPath, atomic_write
from ..support.guard import suffix_of
from .changes import Changes, Condition, Terms

if TYPE_CHECKING:
    from pulp import LpAffineExpression, LpProblem, LpVariable

_SUFFIXES = (".lp", ".mps")
_MOST_DIGITS = 12  # PuLP writes no more
_LARGEST_FACTOR = 10**6  # a condition that is scaled by more is hard on a solver
_SMALLEST_WEIGHT = Fraction(1, 10**6)  # HiGHS and SCIP take a weight of 10^-9 for 0
_WIDEST_SPAN = 10**6  # between weights; beyond it a solver's tolerance hides the smaller one
MPS_NOTE = (
    "GLPK cannot read an MPS file that asks for a maximum. Give it the .lp form, or delete the "
    "two lines OBJSENSE and MAX and run glpsol --max --freemps FILE"
)
_LEGAL = re.compile(r"(?!(?i:inf|nan|e[0-9e]))[A-Za-z][A-Za-z0-9_(),.]{0,89}")
_KEYWORDS = re.compile(
    r"(?i)e|(max|min)(imi[sz]e|imum)?|s\.?t\.?|subject|such|bounds?|free|gen(erals?)?|integers?"
    r"|bin(ary|aries)?|semis?|sos|end|obj|constant|rhs|bnd|name|rows|columns|ranges|objsense"
)


def require_program_file(path: StrPath | None) -> None:
    """Refuse a name that does not say in which format a program is to be written."""
    if path is not None and suffix_of(path, ".lp") not in _SUFFIXES:
        raise InputError(f"cannot export to {path}: give a name that ends in .lp or .mps")


def refuse_as_document(path: StrPath | None) -> None:
    """Refuse to write a certificate under a name that promises a program."""
    if path is not None and Path(path).suffix.lower() in _SUFFIXES:
        raise InputError(
            f"cannot write {path}: a certificate is JSON; to write the program, use --export "
            "(export= in Python)"
        )


def export_program(changes: Changes, path: StrPath) -> None:
    """Write the model with these changes, atomically, in the format that the name ends in."""
    import pulp

    require_program_file(path)
    problem = _problem(changes)
    # PuLP writes only to a path, and this path may be a stream or hold an older file.
    with atomic_write(path) as stream, tempfile.TemporaryDirectory(prefix="switchbound-") as folder:
        draft = os.path.join(folder, "draft")
        write = _lp if suffix_of(path, ".lp") == ".lp" else _mps
        try:
            text = write(problem, draft)
        except pulp.PulpError as error:  # where PuLP 3.3 raises an OSError
            raise OSError(str(error)) from error
        if not text.rstrip().endswith((b"\nEnd", b"\nENDATA")):
            raise OSError("the folder for temporary files is full")
        stream.write(text)
    _warn_of_wide_span(changes)


def _warn_of_wide_span(changes: Changes) -> None:
    for condition in changes.all_conditions:
        sizes = [abs(Fraction(weight)) for weight in condition.terms.values()]
        if sizes and max(sizes) > _WIDEST_SPAN * min(sizes):
            warn(
                f"the weights of {quote(condition.name)} differ by a factor above 10^6, so a "
                "solver that works in floats may misjudge the exported program, or call it "
                "unbounded"
            )
            return


def _lp(problem: "LpProblem", draft: str) -> bytes:
    problem.writeLP(draft)
    return Path(draft).read_bytes()


def _mps(problem: "LpProblem", draft: str) -> bytes:
    """MPS with the section OBJSENSE after NAME, where readers expect it.

    PuLP puts it first, which CBC cannot read, and its versions differ on whether to negate a
    maximised objective. So PuLP is told to minimise, and the head of the file is replaced.
    """
    import pulp

    problem.sense = pulp.LpMinimize
    problem.writeMPS(draft)
    _, rows, rest = Path(draft).read_bytes().partition(b"\nROWS")
    head = [
        "*SENSE:Maximize",
        "* A reader that ignores OBJSENSE must be told to maximise: cbc FILE -max -solve",
        *(f"* {line}" for line in textwrap.wrap(MPS_NOTE, 78)),
        f"NAME          {problem.name}",
        "OBJSENSE",
        "    MAX",
    ]
    # GLPK takes an integer for binary, unless the file says that it has no ceiling.
    no_ceilings = "".join(
        f" PL BND       {variable.name}\n"
        for variable in problem.variables()
        if variable.isInteger()
        and _is_finite(variable.lowBound)
        and not _is_finite(variable.upBound)
    )
    rest = rest.replace(b"\nENDATA", f"\n{no_ceilings}ENDATA".encode())
    return "\n".join(head).encode() + rows + rest


def _is_finite(end: float | None) -> bool:
    return end is not None and math.isfinite(end)


def _problem(changes: Changes) -> "LpProblem":
    import pulp

    problem = pulp.LpProblem(changes.model.name, pulp.LpMaximize)
    variables = []
    variable_names = _legal_names(variable.name for variable in changes.all_variables)
    for name, (_, low, high, integer) in zip(variable_names, changes.all_variables, strict=True):
        if integer:  # some readers refuse other ends for an integer
            low = None if low is None else math.ceil(low)
            high = None if high is None else math.floor(high)
        ends = (None if end is None else float(end) for end in (low, high))
        category = pulp.LpInteger if integer else pulp.LpContinuous
        variables.append(problem.add_variable(name, *ends, category))

    # PuLP leaves a constant out of the objective, and GLPK reads no sum without a variable.
    @cache
    def one() -> "LpVariable":
        return problem.add_variable("constant", 1, 1)

    def weighted_sum(terms: Terms) -> "LpAffineExpression":
        return pulp.lpSum(float(weight) * variables[j] for j, weight in terms.items())

    program = changes.program
    objective = weighted_sum(program.objective)
    if program.constant:
        objective += float(program.constant) * one()
    problem.setObjective(objective)

    conditions = [c for c in changes.all_conditions if c.terms or c in changes.added]
    if not conditions:  # nor does it read a program without conditions
        problem += one() <= 1, "nothing"
    for name, condition in zip(_legal_names(c.name for c in conditions), conditions, strict=True):
        _, terms, sense, limit = _scaled(condition)
        side = weighted_sum(terms)
        if not terms:
            side += one()
            limit += 1
        if sense == "<=":
            problem += side <= float(limit), name
        elif sense == ">=":
            problem += side >= float(limit), name
        else:
            problem += side == float(limit), name
    return problem


def _scaled(condition: Condition) -> Condition:
    """The condition times its common denominator, so that the file holds it without rounding.

    If that is too large, it is only scaled so far that no reader drops its smallest weight.
    """
    numbers = [*condition.terms.values(), condition.limit]
    factor = math.lcm(*(number.denominator for number in numbers))
    is_too_long = any(abs(factor * number) >= 10**_MOST_DIGITS for number in numbers)
    if factor > _LARGEST_FACTOR or is_too_long:
        smallest = min((abs(Fraction(w)) for w in condition.terms.values()), default=Fraction(1))
        factor = 1
        while factor * smallest < _SMALLEST_WEIGHT:
            factor *= 10
    terms = {j: factor * weight for j, weight in condition.terms.items()}
    return condition._replace(terms=terms, limit=factor * condition.limit)


def _legal_names(names: Iterable[str]) -> list[str]:
    """Distinct names that both formats allow. Those of a model are kept as they are."""
    legal: dict[str, None] = {}  # a set that keeps its order
    for number, name in enumerate(names):
        if not _LEGAL.fullmatch(name) or _KEYWORDS.fullmatch(name):
            name = "x_" + re.sub(r"[^A-Za-z0-9_(),.]", "_", name)[:70]
        while name in legal:
            name += f".{number}"
        legal[name] = None
    return list(legal)
