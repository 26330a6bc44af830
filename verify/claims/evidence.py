"""The means by which a claim is checked. Each one raises unless it succeeds."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import z3

from ...properties import LAWS, Law, check_law
from ...support.clock import Clock
from ...support.files import write_text
from ..smt import satisfiable, solver_for
from .symbols import Term

T = TypeVar("T")

_DEEP_EXAMPLES = 10  # times the default


class Refuted(Exception):
    """The claim is false."""


class Vacuous(Exception):
    """The premise of a check never held."""


@dataclass
class Evidence:
    """One claim's check in progress. ``size`` is the extent of its scope in this run."""

    name: str
    size: Any = None
    deep: bool = False
    seed: int = 0
    time_limit: float = 60
    smt: Path | None = None
    obligations: int = 0
    checks: int = 0
    remarks: list[str] = field(default_factory=list)

    def require(self, holds: object, otherwise: str) -> None:
        """A fact that was computed exactly."""
        if not holds:
            raise Refuted(otherwise)
        self.checks += 1

    def equal(self, found: object, expected: object, what: str) -> None:
        """A computed value that must be the stated one."""
        self.require(found == expected, f"{what} is {found}, not {expected}")

    def each(self, cases: Iterable[T]) -> list[T]:
        """The cases of a check, of which there must be some."""
        if not (listed := list(cases)):
            raise Vacuous("no case meets the premise")
        return listed

    def prove(self, step: str, premises: list[Term], *conclusions: Term) -> None:
        """The premises can all hold, and whenever they do, so do the conclusions."""
        self.obligations += 1
        if self._model(f"{step} premises", premises, "sat") is None:
            raise Vacuous(f"the premises of {step!r} contradict each other")
        example = self._model(step, [*premises, z3.Not(z3.And(*conclusions))], "unsat")
        self.require(example is None, f"{step!r} fails at {example}")

    def law(self, law: str | Law[Any]) -> None:
        """A property holds in seeded examples, enough of which meet its premise."""
        chosen = LAWS[law] if isinstance(law, str) else law
        examples = chosen.examples * (_DEEP_EXAMPLES if self.deep else 1)
        report = check_law(chosen, examples=examples, seed=self.seed)
        tally = (
            f"the premise of {chosen.name} held in {report.exercised} of {report.examples} examples"
        )
        if report.status == "vacuous":
            raise Vacuous(tally)
        self.require(report.status == "checked", f"{chosen.name}: {report.counterexample}")
        self.remarks.append(tally)

    def _model(self, step: str, formulas: list[Term], expected: str) -> str | None:
        """z3 decides the very text that is exported."""
        writer = z3.Solver()
        writer.add(*formulas)
        script = f"; {self.name}: {step}\n(set-info :status {expected})\n(set-logic ALL)\n"
        body = writer.sexpr()
        if self.smt:
            name = re.sub(r"\W+", "-", f"{self.name} {self.obligations} {step}", flags=re.ASCII)
            write_text(self.smt / f"{name}.smt2", f"{script}{body}(check-sat)\n")
        solver = solver_for(body)
        if not satisfiable(solver, Clock.after(self.time_limit)):
            return None
        model = solver.model()
        return ", ".join(sorted(f"{name} = {model[name]}" for name in model if not name.arity()))
