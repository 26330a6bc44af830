"""A law is a statement with a premise. A check of it counts how often the premise held."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from hypothesis.errors import UnsatisfiedAssumption
from hypothesis.strategies import SearchStrategy

from ..support.arguments import whole
from ..support.errors import InputError, SwitchboundError, UndecidedError, quote, warn
from ..support.result import Result
from ..support.truth import premise_holds
from .blame import (
    is_failed_assertion,
    is_raised_on_purpose,
    library_at_fault,
    place,
    require_live_assertions,
)
from .describe import describe
from .seeded import search

T = TypeVar("T")

_ONE_IN = 10  # a check is vacuous unless the premise held in at least one example in so many


@dataclass(frozen=True)
class Law(Generic[T]):
    """A statement about the examples of a Hypothesis strategy, which may have a premise.

    Parameters
    ----------
    name
        A short name, for messages.
    statement
        The law in words.
    strategy
        Where the examples come from.
    check
        Takes an example, and *asserts* the law. It returns whether the premise held, so False
        does not break the law. For a conjecture that False refutes, use ``hunt``. An answer that
        is no truth value and no count, such as a list or a generator, makes the law ``unknown``.
    examples
        How many examples to try by default.
    premise
        The premise in words. Without it, a ``check`` that returns False draws a warning, since
        its author may have meant "the law is broken".

    Examples
    --------
    >>> from switchbound.properties import Law, check_law, runs
    >>> def removes_conflicts(run):
    ...     if run.switches == 0:
    ...         return False
    ...     assert run.conflicts()[-1] < run.conflicts()[0]
    ...     return True
    >>> law = Law("fewer", "Conflicts fall.", runs(), removes_conflicts, premise="a node switches")
    >>> check_law(law).status
    'checked'
    """

    name: str
    statement: str
    strategy: SearchStrategy[T]
    check: Callable[[T], object]
    examples: int = 100
    premise: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True, repr=False)
class LawReport(Result):
    """What ``check_law`` found. It is true only when its status is ``checked``.

    Parameters
    ----------
    status
        ``checked``; ``failed``; ``vacuous`` if the premise held in under a tenth of the examples;
        or ``unknown`` if the law could not be evaluated.
    examples
        How many examples were tried, up to the first failure.
    exercised
        In how many of them the premise held.
    counterexample
        If the law failed, its message and a shrunk example.
    reason
        Why the status is ``vacuous`` or ``unknown``.
    warning
        Set if the check returned False, and the law names no ``premise``.
    error
        If the status is ``unknown``, the exception, with its traceback.

    Examples
    --------
    >>> from switchbound.properties import Law, check_law, runs
    >>> report = check_law(Law("typo", "", runs(), lambda run: run.swiches > 0))
    >>> report.status, report.counterexample
    ('unknown', None)
    >>> print(report.reason)
    the law 'typo' itself raised AttributeError: 'Run' object has no attribute 'swiches' (...)
    """

    status: Literal["checked", "failed", "vacuous", "unknown"]
    examples: int
    exercised: int
    counterexample: str | None = None
    reason: str | None = None
    warning: str | None = None
    error: Exception | SystemExit | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.status == "checked"

    def to_json(self) -> dict[str, Any]:
        remarks = {"reason": self.reason, "warning": self.warning}
        return {
            "status": self.status,
            "examples": self.examples,
            "exercised": self.exercised,
            "counterexample": self.counterexample,
            **{key: text for key, text in remarks.items() if text},
        }


def check_law(law: Law[T], *, examples: int | None = None, seed: int = 0) -> LawReport:
    """Try a law on seeded examples, and shrink the first that breaks it.

    A law is broken by a failed assertion, or by a ``raise`` statement of its own. Any other
    error, such as a typo or a fault in a library, gives the status ``unknown`` and no
    counterexample. An ``UndecidedError`` from the law is passed on.

    Parameters
    ----------
    law
        A ``Law`` of your own, or one of ``LAWS``.
    examples
        How many examples to try. The default is the law's own.
    seed
        Fixes the examples.

    Examples
    --------
    >>> from switchbound.properties import LAWS, check_law
    >>> report = check_law(LAWS["reversal"], examples=20)
    >>> report.status, report.examples
    ('checked', 20)
    """
    _require_law(law)
    count = whole("examples", law.examples if examples is None else examples, 1)
    seed = whole("seed", seed, 0)
    checking = _Check(law)
    try:
        search(law.strategy, checking.breaks, count, seed)
    except (Exception, SystemExit) as error:
        if error is not checking.accident and isinstance(error, SwitchboundError):
            raise
        if not checking.failures:
            return checking.undecided(error)
    report = checking.report()
    if report.warning:
        warn(report.warning)
    return report


def _require_law(law: Law[T]) -> None:
    if not isinstance(law, Law):
        raise InputError(f"law={quote(law)} is not a Law: give one, such as LAWS['potential']")
    if not isinstance(law.strategy, SearchStrategy):
        raise InputError(f"strategy={quote(law.strategy)} is no strategy: give one, such as runs()")
    if not callable(law.check):
        raise InputError(f"check={quote(law.check)} cannot be called: give a function")
    require_live_assertions("law", law.check)


@dataclass
class _Check(Generic[T]):
    """One check in progress. The counts stop at the first failure, where shrinking begins."""

    law: Law[T]
    tried: int = 0
    exercised: int = 0
    returned_false: int = 0
    returned_none: int = 0
    failures: list[str] = field(default_factory=list)
    accident: Exception | SystemExit | None = None
    refusal: InputError | None = None

    def breaks(self, example: T) -> bool:
        """Whether the example breaks the law. An accident is recorded and raised."""
        try:
            answer = self.law.check(example)
        except UnsatisfiedAssumption:
            self._count(premise_held=False)
            return False
        except UndecidedError:
            raise
        except (Exception, SystemExit) as error:
            if isinstance(error, SystemExit) or not self._is_verdict(error):
                self.accident = error
                raise
            self._count(premise_held=True)
            has_message = isinstance(error, AssertionError) and str(error)
            self.failures.append(f"{error if has_message else repr(error)}\n{describe(example)}")
            return True
        try:
            told = f"the check of the law {self.law.name!r} returned"
            premise_held = answer is not None and premise_holds(answer, told)
        except InputError as error:
            self.accident = self.refusal = error
            raise
        self._count(premise_held)
        if answer is None:
            self.returned_none += 1
        elif not premise_held:
            self.returned_false += 1
        return False

    def _is_verdict(self, error: Exception) -> bool:
        check = self.law.check
        return is_failed_assertion(error, check) or is_raised_on_purpose(error, check)

    def _count(self, premise_held: bool) -> None:
        if not self.failures:
            self.tried += 1
            self.exercised += premise_held

    def report(self) -> LawReport:
        """The verdict of a search that ran to its end."""
        if self.failures:
            shortest = min(reversed(self.failures), key=len)
            return LawReport("failed", self.tried, self.exercised, shortest)
        warning = self._warning()
        if self.exercised > 0 and _ONE_IN * self.exercised >= self.tried:
            return LawReport("checked", self.tried, self.exercised, warning=warning)
        reason = f"the premise held in {self.exercised} of {self.tried} examples"
        if self.returned_none:
            reason += "; the check returned None, but must return True where the premise held"
        return LawReport("vacuous", self.tried, self.exercised, reason=reason, warning=warning)

    def _warning(self) -> str | None:
        if not self.returned_false or self.law.premise is not None:
            return None
        return (
            f"the check of the law {self.law.name!r} returned False on {self.returned_false} of "
            f'{self.tried} examples. That counts as "the premise did not hold", NOT as a '
            "counterexample. If False means that the law is broken, write `assert ...` and "
            "`return True`, or use hunt(). If it is a premise, name it: Law(..., premise='...')"
        )

    def undecided(self, error: Exception | SystemExit) -> LawReport:
        """The report of a search that an error ended."""
        what = f"{type(error).__name__}: {error} ({place(error)})"
        name = repr(self.law.name)
        if error is self.refusal:
            reason = f"{error}. A law asserts its statement, and returns whether its premise held"
        elif error is not self.accident:
            reason = f"drawing an example for the law {name} raised {what}"
        elif library := library_at_fault(error, self.law.check):
            reason = f"the law {name} is undecided, since its call into {library} raised {what}"
        else:
            reason = f"the law {name} itself raised {what}"
        return LawReport("unknown", self.tried, self.exercised, reason=reason, error=error)
