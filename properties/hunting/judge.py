"""Asking a user's conjecture about a run, and making sure that its answer means something."""

import inspect
from collections.abc import Callable
from enum import Enum
from typing import TypeAlias

import numpy as np
from hypothesis.errors import UnsatisfiedAssumption

from ...model.graph import Graph
from ...model.run import Run
from ...support.errors import InputError, quote
from ...support.truth import premise_holds, truth
from ..blame import exit_refused, is_failed_assertion, makes_assertions, require_live_assertions
from ..describe import describe
from ..wide import wide_graph, wide_run

Predicate: TypeAlias = Callable[[Run], object]

_DESCRIBED_EDGES = 200


class Ruling(Enum):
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
        self._graph: Graph | None = None  # that of the last run, since many runs share one
        self._wide_graph: Graph | None = None

    def __call__(self, run: Run) -> Ruling:
        """Judge a run. An error in the user's code is raised, with a note of the run."""
        shown = self._as_shown(run)
        self.in_users_code = True
        try:
            return self._ruling(shown)
        except Exception as error:
            error.add_note(f"This is no counterexample. It arose on the run with {_summary(run)}")
            raise
        finally:
            self.in_users_code = False

    def _as_shown(self, run: Run) -> Run:
        """The run with wide arrays that cannot be changed, since it is asked about again."""
        if run.graph is not self._graph:
            self._graph, self._wide_graph = run.graph, wide_graph(run.graph)
        shown = wide_run(run, self._wide_graph)
        for array in (shown.colours, shown.schedule, shown.graph.degrees):
            array.setflags(write=False)
        return shown

    def _ruling(self, run: Run) -> Ruling:
        asked = "premise"
        try:
            # numpy notices an overflow of single numbers, though not within an array.
            with np.errstate(over="raise"):
                if self.given is not None and not premise_holds(
                    self.given(run), "the premise returned"
                ):
                    return Ruling.NO_PREMISE
                asked = "conjecture"
                return Ruling.HOLDS if self._holds(run) else Ruling.REFUTES
        except UnsatisfiedAssumption:
            return Ruling.NO_PREMISE
        except SystemExit as error:
            raise exit_refused(asked, error) from error
        except StopIteration as error:  # a loop over the graphs would take it for their end
            raise RuntimeError(f"the {asked} raised StopIteration").with_traceback(
                error.__traceback__
            ) from error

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
        return truth(answer, "the conjecture returned")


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
    require_live_assertions(name, function)
    return function


def _summary(run: Run) -> str:
    if run.graph.m <= _DESCRIBED_EDGES:
        return describe(run)
    return (
        f"{run.graph.n:,} nodes, {run.graph.m:,} edges and {run.switches:,} switches. "
        "Give max_nodes to leave out large graphs."
    )
