"""A law is a statement with a premise. A check of it counts how often the premise held."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from hypothesis.errors import UnsatisfiedAssumption
from hypothesis.strategies import SearchStrategy

from ..model.cps import CPS
from ..model.graph import Graph
from ..model.relaxed import RelaxedCPS
from ..model.run import Run
from ..support.arguments import whole
from ..support.errors import InputError, UndecidedError, quote
from ..support.result import Result
from .search import search

T = TypeVar("T")

_ONE_IN = 10  # a check is vacuous unless the premise held in at least one example in so many


@dataclass(frozen=True)
class Law(Generic[T]):
    """``check`` takes an example of ``strategy`` and returns whether the premise held in it.

    It raises an exception where the law is broken. ``examples`` is the default number to try.
    """

    name: str
    statement: str
    strategy: SearchStrategy[T]
    check: Callable[[T], bool]
    examples: int = 100


@dataclass(frozen=True, repr=False)
class LawReport(Result):
    """``examples`` were tried, up to the first failure, and the premise held in ``exercised``."""

    status: Literal["checked", "failed", "vacuous"]
    examples: int
    exercised: int
    counterexample: str | None = None

    def __bool__(self) -> bool:
        return self.status == "checked"

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "examples": self.examples,
            "exercised": self.exercised,
            "counterexample": self.counterexample,
        }


def check_law(law: Law[T], *, examples: int | None = None, seed: int = 0) -> LawReport:
    """Try a law on seeded examples, and shrink the first that breaks it.

    The report is ``vacuous`` if the premise held in under a tenth of them, and is true only when
    it is ``checked``. An ``UndecidedError`` from the law is passed on.
    """
    if not isinstance(law, Law):
        raise InputError(f"law={quote(law)} is not a Law: give one, such as LAWS['potential']")
    count = whole("examples", law.examples if examples is None else examples, 1)
    held: list[bool] = []
    failures: list[str] = []

    def breaks(example: T) -> bool:
        broken = False
        try:
            premise = bool(law.check(example))
        except UnsatisfiedAssumption:
            premise = False
        except UndecidedError:
            raise
        except Exception as error:
            premise = broken = True
            plain = isinstance(error, AssertionError) and str(error)
            reason = f"{plain or repr(error)}\n{_describe(example)}"
        if not failures:
            held.append(premise)
        if broken:
            failures.append(reason)
        return broken

    search(law.strategy, breaks, count, whole("seed", seed, 0))
    tried, exercised = len(held), sum(held)
    if failures:
        return LawReport("failed", tried, exercised, min(reversed(failures), key=len))
    enough = exercised > 0 and _ONE_IN * exercised >= tried
    return LawReport("checked" if enough else "vacuous", tried, exercised)


def _describe(example: object) -> str:
    """All that is needed to rebuild an example."""
    match example:
        case Graph():
            return f"nodes={example.n}, edges={example.edges.tolist()}"
        case Run():
            return (
                f"lambda={example.rule}, process={example.process}, {_describe(example.graph)}, "
                f"colours={example.colours.tolist()}, schedule={example.schedule.tolist()}"
            )
        case CPS():
            return f"s={list(example.s)}, c={dict(example.c)}, {_describe(example.graph)}"
        case RelaxedCPS():
            return f"lambda={example.lam}, s0={example.s0}, {_describe(example.cps)}"
        case tuple():
            return f"({', '.join(map(_describe, example))})"
    return repr(example)
