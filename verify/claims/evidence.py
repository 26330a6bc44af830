"""The means by which a claim is checked. Each one raises unless it succeeds."""

import inspect
import re
import threading
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
import z3

from ...support.arguments import one_of
from ...support.clock import Clock
from ...support.errors import InputError, UndecidedError, quote
from ...support.files import write_text
from ...support.smt import satisfiable, solver_for
from ...support.truth import truth
from . import smtlib
from .symbols import Formula

if TYPE_CHECKING:
    from ...properties import Law

T = TypeVar("T")
Premises: TypeAlias = Mapping[str, Formula] | Iterable[Formula]

Z3_LOCK = threading.RLock()
"""Held while claims load or run: ``z3.Real`` and its like share one context, which is not
thread-safe."""

# Python may free a term in any thread, outside the lock. This makes z3 put off such a release.
z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())

_CONCLUSION_FAILS = "conclusion_fails"  # the name of the last assertion of a proof
_DEEP_EXAMPLES = 10  # times the default
_NAME_LENGTH = 40  # of a step, in the name of a file
_FLOAT_DIGITS = 15  # so many digits are the mark of a float's rounding, and not of typing
_QUOTIENT = re.compile(r"\(/\s+(\d{1,20})\.0\s+(\d{1,350})\.0\)")  # in SMT-LIB


class Refuted(Exception):
    """The claim is false."""


class Vacuous(Exception):
    """The premise of a check never held."""


@dataclass
class Evidence:
    """One claim's check in progress. A claim's function receives it, and calls its methods.

    Each method raises unless it succeeds, and a check that calls none of them is ``vacuous``.

    Parameters
    ----------
    name : str
        The id of the claim.
    size : int
        The extent of the claim's range in this check: one of its ``sizes``.
    deep : bool
        Whether the wide ranges were asked for.
    seed : int
        Fixes the examples of laws.
    time_limit : float
        Seconds for each call of z3.
    smt : Path, optional
        The folder that receives each call of z3 as SMT-LIB.
    statement : str
        The claim in words, for those files.

    Examples
    --------
    >>> @sb.claim("At λ = 1/3 a node needs two thirds of its edges in conflict.",
    ...           strength="finite", scope="degrees 3k up to k = {}", sizes=(100, 10_000))
    ... def two_thirds(e: sb.Evidence):
    ...     for k in range(1, e.size + 1):
    ...         e.equal(sb.Rule.of("1/3").threshold(3 * k), 2 * k, f"the threshold of {3 * k}")
    >>> sb.check(claims=two_thirds).claims[0].scope
    'degrees 3k up to k = 100'
    """

    name: str
    size: int = 0
    deep: bool = False
    seed: int = 0
    time_limit: float = 60
    smt: Path | None = None
    statement: str = ""
    obligations: int = field(default=0, init=False)
    checks: int = field(default=0, init=False)
    remarks: list[str] = field(default_factory=list, init=False)
    refutation: str | None = field(default=None, init=False)  # kept, in case the check catches it

    def require(self, holds: object, otherwise: str = "a required fact is false") -> None:
        """A fact that was computed exactly. If it is false, the claim fails with ``otherwise``.

        ``holds`` is True or False, or a verdict such as that of ``verify_file``. Anything else,
        such as a list, a generator or a function, makes the claim ``unknown``.
        """
        is_true = truth(holds, "require was given")
        if isinstance(otherwise, bool | np.bool_):
            raise InputError("require takes one fact, and then a message: call it for each fact")
        if not is_true:
            self.refutation = str(otherwise)
            raise Refuted(otherwise)
        self.checks += 1

    def equal(self, found: object, expected: object, what: str = "the value") -> None:
        """A computed value, called ``what``, that must be the expected one."""
        for value in (found, expected):
            if isinstance(value, Iterator) or inspect.isroutine(value):
                advice = "call it, or wrap it in list(...)"
                raise InputError(f"equal was given {quote(value)}, which is no value yet: {advice}")
        compared = found == expected
        # With other shapes numpy would compare one value with each of many, or with none.
        if isinstance(compared, np.ndarray) and (
            compared.size == 1 or np.shape(found) == np.shape(expected)
        ):
            compared = compared.all()
        is_equal = truth(compared, "the comparison in equal gave")
        self.require(is_equal, "" if is_equal else f"{what} is {found}, not {expected}")

    def each(self, cases: Iterable[T]) -> list[T]:
        """The cases of a check, as a list. If there are none, the claim is ``vacuous``."""
        listed = list(cases)
        if not listed:
            raise Vacuous("no case meets the premise")
        return listed

    def prove(self, step: str, premises: Premises, *conclusions: Formula) -> None:
        """z3 shows that the premises can all hold, and that they imply the conclusions.

        ``step`` names this part of the proof. ``premises`` is a list of z3 formulas, or a
        dictionary that gives each a name for the SMT-LIB export.
        """
        if not conclusions:
            raise InputError(f"the step {quote(step)} has no conclusion")
        if all(conclusion is True for conclusion in conclusions):
            raise InputError(
                f"the conclusion of {quote(step)} is Python's True, and no formula: write z3.Not, "
                "z3.And and z3.Or for `not`, `and` and `or`, or give a computed fact to require"
            )
        with Z3_LOCK:
            self.obligations += 1
            formulas = _named(premises, conclusions)
            given = {name: term for name, term in formulas.items() if name != _CONCLUSION_FAILS}
            if given:
                self._export(step, given, "sat")
            self._export(step, formulas, "unsat")
            # z3 reads the very assertions that are exported.
            *assumptions, denial = smtlib.commands(formulas)
            _refuse_rounded_floats(step, [*assumptions, denial])
            if given and self._example(assumptions, formulas) is None:
                raise Vacuous(f"the premises of {step!r} contradict each other")
            example = self._example([*assumptions, denial], formulas)
        self.require(example is None, f"{step!r} fails at {example}")

    def law(self, law: "str | Law[Any]", *, examples: int | None = None) -> None:
        """A ``Law``, or the name of one in ``LAWS``, holds in seeded examples.

        Enough of the examples must meet its premise, or the claim is ``vacuous``. ``examples``
        is how many to try, in place of the law's own number, and a deep check tries ten times as
        many. If a smaller number meets the premise too rarely, the law's own number is tried too.
        """
        from ...properties import LAWS, check_law

        chosen = LAWS[one_of("law", law, LAWS)] if isinstance(law, str) else law
        usual = chosen.examples if examples is None else examples
        count = usual * _DEEP_EXAMPLES if self.deep else usual
        report = check_law(chosen, examples=count, seed=self.seed)
        if report.status == "vacuous" and count < chosen.examples:
            report = check_law(chosen, seed=self.seed)
        if report.status == "unknown":
            raise UndecidedError(report.reason)
        self.require(report.status != "failed", f"{chosen.name}: {report.counterexample}")
        if report.status == "vacuous" or report.warning:
            raise Vacuous(report.warning or report.reason)
        self.remarks.append(
            f"the premise of {chosen.name} held in {report.exercised} of {report.examples} examples"
        )

    @cached_property
    def _context(self) -> z3.Context:
        """Where this claim's solvers work, so that no earlier claim can sway them."""
        context = z3.Context()
        z3.Z3_enable_concurrent_dec_ref(context.ref())
        return context

    def _example(self, commands: list[str], labels: Container[str]) -> str | None:
        """Values at which the assertions hold, if there are any. Their labels are left out."""
        solver = solver_for("\n".join(commands), self._context)
        if not satisfiable(solver, Clock.after(self.time_limit)):
            return None
        model = solver.model()
        variables = [name for name in model if not name.arity() and name.name() not in labels]
        return ", ".join(sorted(f"{name} = {model[name]}" for name in variables)) or "any values"

    def _export(self, step: str, formulas: dict[str, Formula], expected: smtlib.Answer) -> None:
        if self.smt is None:
            return
        words = smtlib.symbol(step).replace("_", "-")[:_NAME_LENGTH]
        if expected == "sat":
            meaning = "sat means that its premises can all hold."
            words += "-premises"
        else:
            meaning = "unsat means that its premises imply its conclusion."
        notes = [
            f"Claim {self.name}: {self.statement}",
            f"Step {self.obligations}, {step}: {meaning}",
        ]
        path = self.smt / f"{self.name}-{self.obligations}-{words}.smt2"
        write_text(path, smtlib.script(notes, formulas, expected))


def _refuse_rounded_floats(step: str, commands: list[str]) -> None:
    """z3 reads Python's ``1/3`` as 0.3333333333333333, and would prove things of that number."""
    for top, bottom in _QUOTIENT.findall("\n".join(commands)):
        if not int(bottom):
            continue
        number = Fraction(int(top), int(bottom))
        printed = repr(float(number))
        digits = printed.partition("e")[0].replace(".", "").strip("0")
        if len(digits) >= _FLOAT_DIGITS and Fraction(printed) == number != float(number):
            raise InputError(
                f"the step {quote(step)} has {printed}, which looks like a rounded float: "
                "write an exact fraction, such as z3.Q(1, 3) for 1/3"
            )


def _named(premises: Premises, conclusions: Iterable[Formula]) -> dict[str, Formula]:
    """The premises and the negated conclusion, each under its name in SMT-LIB."""
    if z3.is_expr(premises):
        premises = [premises]
    if isinstance(premises, Mapping):
        labelled = [(smtlib.symbol(name), term) for name, term in premises.items()]
    else:
        labelled = [("", term) for term in premises]
    goals = list(conclusions)
    terms = [term for _, term in labelled] + goals
    context = next((term.ctx for term in terms if z3.is_expr(term)), None)

    def formula(term: object) -> Formula:
        if isinstance(term, bool):
            return z3.BoolVal(term, context)
        if not z3.is_bool(term):
            raise InputError(f"{quote(term)} is not a z3 formula")
        return term

    formulas = {
        f"premise_{number}_{label}".rstrip("_"): formula(term)
        for number, (label, term) in enumerate(labelled, 1)
    }
    return formulas | {_CONCLUSION_FAILS: z3.Not(z3.And(*map(formula, goals)))}
