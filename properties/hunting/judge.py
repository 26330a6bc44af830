"""Asking a user's conjecture about a run, and making sure that its answer means something."""

import inspect
from collections.abc import Callable
from enum import Enum
from numbers import Integral
from typing import TypeAlias

import numpy as np
from hypothesis.errors import UnsatisfiedAssumption

from ...model.run import Run
from ...support.errors import InputError, quote
from ..blame import is_failed_assertion, makes_assertions
from ..describe import describe

Predicate: TypeAlias = Callable[[Run], object]

_DESCRIBED_EDGES = 200


class Outcome(Enum):
    """What one run says about the conjecture."""

    NO_PREMISE = "the premise does not hold"
    HOLDS = "the conjecture holds"
    REFUTES = "the run is a counterexample"


class Judge:
    """A conjecture and its premise. ``message`` is that of the last failed assertion."""

    def __init__(self, conjecture: Predicate, given: Predicate | None) -> None:
        self.conjecture = _function_of_a_run("conjecture", conjecture)
        self.given = None if given is None else _function_of_a_run("given", given)
        self.may_return_nothing = makes_assertions(conjecture)
        self.returned_nothing = False
        self.in_users_code = False
        self.message = ""

    def __call__(self, run: Run) -> Outcome:
        """Judge a run. An error in the user's code is raised, with a note of the run."""
        run.colours.flags.writeable = False
        run.schedule.flags.writeable = False
        self.in_users_code = True
        try:
            # Colours have 8 bits. A sum of them that wraps around must not pass for an answer.
            with np.errstate(over="raise"):
                if self.given is not None and not _premise(self.given(run)):
                    return Outcome.NO_PREMISE
                return Outcome.HOLDS if self._holds(run) else Outcome.REFUTES
        except UnsatisfiedAssumption:
            return Outcome.NO_PREMISE
        except Exception as error:
            error.add_note(f"This is no counterexample. It arose on the run with {_summary(run)}")
            raise
        finally:
            self.in_users_code = False

    def _holds(self, run: Run) -> bool:
        self.message = ""
        try:
            answer = self.conjecture(run)
        except AssertionError as error:
            if not is_failed_assertion(error, self.conjecture):
                raise
            self.message = str(error)
            return False
        if answer is None and self.may_return_nothing:
            self.returned_nothing = True
            return True
        return _truth("conjecture", answer)


def _function_of_a_run(name: str, function: Predicate) -> Predicate:
    refusal = InputError(f"{name}={quote(function)} is not allowed: give a function of one run")
    if not callable(function):
        raise refusal
    try:
        inspect.signature(function).bind("run")
    except TypeError:
        raise refusal from None
    except ValueError:
        pass  # some built-in functions have no signature
    return function


def _premise(answer: object) -> bool:
    """A premise may also be a count, as in ``lambda run: run.switches``."""
    return bool(answer) if isinstance(answer, Integral) else _truth("premise", answer)


def _truth(name: str, answer: object) -> bool:
    """Only a truth value will do: a list, a generator or a method would always count as true."""
    if isinstance(answer, bool | np.bool_):
        return bool(answer)
    if isinstance(answer, np.ndarray) and answer.ndim == 0:
        return _truth(name, answer.item())
    if isinstance(answer, Integral) and int(answer) in (0, 1):
        return bool(answer)
    if answer is None:
        advice = "is a `return` missing? After assertions in a helper, end with `return True`"
    elif isinstance(answer, np.ndarray | list) or inspect.isgenerator(answer):
        advice = "wrap it in all(...) or any(...)"
    else:
        advice = "compare it with something, or wrap it in bool(...)"
    raise InputError(f"the {name} returned {quote(answer)}, and not True or False: {advice}")


def _summary(run: Run) -> str:
    if run.graph.m <= _DESCRIBED_EDGES:
        return describe(run)
    return (
        f"{run.graph.n:,} nodes, {run.graph.m:,} edges and {run.switches:,} switches. "
        "Give max_nodes to leave out large graphs."
    )
