"""A model as a PuLP problem that the user may change, and still have answered exactly."""

import threading
import warnings
from collections.abc import Hashable, Mapping
from typing import TypeVar, Unpack

from pulp import LpConstraint, LpProblem, LpVariable

from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.network import Network
from ..model.rule import Lambda, optional_rule
from ..support.arguments import one_of, seconds
from ..support.background import interruptible
from ..support.clock import Clock
from ..support.errors import CheckError, InputError, quote, warn
from ..support.files import StrPath, require_writable
from ..support.keywords import checks_keywords
from ..support.result import printable
from . import names
from .any_program import Infeasible, Unbounded, solve_any_program
from .bound import s0_for, solve_model, solver_named, warn_of_failure, within_limit
from .certified_optimum import Bound, NoOptimum, NoOptimumError
from .changes import Changes
from .export import export_program, refuse_as_document, require_program_file
from .find_changes import ChangeFinder
from .formulation import Formulation
from .models import MODELS, Model
from .separation import with_cuts
from .solvers.dispatch import Solver

__all__ = ["OpenProgram", "program"]

MAX_SIZE = 200_000
"""The most nodes plus edges of a graph whose program is held in PuLP."""

_SECONDS_FOR_CUTS = 30
_changing_warnings = threading.Lock()  # the filters for warnings are shared by all threads

_Value = TypeVar("_Value")


@checks_keywords
def program(
    graph: GraphLike,
    lam: Lambda | None = None,
    *,
    model: str = "cps",
    s0: int | None = None,
    lp: bool = False,
    **reading: Unpack[ReadOptions],
) -> "OpenProgram":
    """The program of ``bound`` as a PuLP problem, to change and then to solve exactly.

    Parameters
    ----------
    graph : path, built-in name, networkx graph or edge array
        The graph.
    lam : str, Fraction or float
        λ, between 0 and 1, or ``"basic"`` for a strict majority (Rule I). It may be left out if
        every node has thresholds of its own.
    model : {"cps", "relaxed", "tight", "cuts"}
        The model to begin with, as in ``bound``. For ``cuts``, this call searches for the
        cuts, for at most 30 seconds.
    s0 : int, optional
        In the relaxed model, a node with fewer switches is exempt from condition 1. It is 3 by
        default.
    lp : bool
        Let the variables take fractions.
    **reading
        The options of ``graph``, such as ``format``.

    Returns
    -------
    OpenProgram
        It has ``problem``, the variables ``s[v]`` and ``c[u, v]`` by node label, and ``solve``.

    Examples
    --------
    >>> changed = sb.program("path:4", "1/3")
    >>> changed.problem += changed.s[0] + changed.s[3] <= 1, "quiet_ends"
    >>> answer = changed.solve(prove=True)
    >>> print(answer.value, answer.upper, answer.changes)
    7 7 added quiet_ends
    """
    rule = optional_rule(lam)
    name = one_of("model", model, MODELS)
    base = s0_for(name, s0)
    loaded = within_limit(load_graph(graph, **reading), MAX_SIZE)
    question = Model(name, Network.of(loaded, rule), base)
    if name == "cuts" and question.graph.m:
        clock = Clock.after(_SECONDS_FOR_CUTS)
        question, _ = interruptible(lambda: with_cuts(question, clock), clock.halt)
    return OpenProgram(question, integer=not lp)


class _ByLabel(dict[Hashable, _Value]):
    """The labels that a file gives are text, so the key 7 also finds the node ``"7"``."""

    def __missing__(self, key: Hashable) -> _Value:
        as_text = tuple(map(str, key)) if isinstance(key, tuple) else str(key)
        if as_text not in self:
            raise KeyError(key)
        return self[as_text]


class OpenProgram:
    """A model in PuLP. Change ``problem`` and its variables in place, and then call ``solve``.

    ``program`` makes one. Like any PuLP problem, it is to be used by one thread at a time.

    Attributes
    ----------
    problem : pulp.LpProblem
        It maximises Σ s(v). Its conditions have names such as ``condition_1(a)``.
    s : mapping
        ``s[v]`` is the variable for the switches of the node with the label v.
    c : mapping
        ``c[u, v]`` is the variable for the conflicts that u creates and v removes. Under the
        tight models it is r(u,v), the switches of u that remove a conflict from the edge uv.
    z : mapping
        In the relaxed model, ``z[v]`` is 1 if v is held to condition 1R. Otherwise it is empty.

    Examples
    --------
    >>> changed = sb.program("path:4", "1/3")
    >>> changed.problem.setObjective(changed.s[0])
    >>> print(changed.solve().value)
    3
    """

    def __init__(self, model: Model, *, integer: bool) -> None:
        formulation = Formulation(model, integer=integer)
        self._model = model
        self._integer = integer
        self._own_variables = formulation.variables
        labels = model.graph.labels
        self._index_of = _ByLabel((label, v) for v, label in enumerate(labels))
        self._problem = formulation.problem

        self.s: Mapping[Hashable, LpVariable] = _ByLabel(zip(labels, formulation.s, strict=True))
        self.c: Mapping[Hashable, LpVariable] = _ByLabel(
            ((labels[u], labels[v]), variable) for (u, v), variable in formulation.c.items()
        )
        self.z: Mapping[Hashable, LpVariable] = _ByLabel(zip(labels, formulation.z, strict=False))

    @property
    def problem(self) -> LpProblem:
        """The PuLP problem."""
        return self._problem

    @problem.setter
    def problem(self, problem: LpProblem) -> None:
        # `problem += condition` assigns the same problem. A copy would not share s, c and z.
        if problem is not self._problem:
            raise InputError(
                "the problem cannot be replaced: change it in place, or call program again for a "
                "second one"
            )

    def __repr__(self) -> str:
        model = self._model
        return (
            f"OpenProgram({model.name}, lambda={model.rule}, {model.graph.n} nodes; "
            f"conditions: {', '.join(model.rows_of)})"
        )

    def conditions(self, name: str, *nodes: Hashable) -> list[LpConstraint]:
        """The conditions with this name, or all of a family, or a family's one at these nodes.

        Parameters
        ----------
        name : str
            A full name such as ``condition_2(a)``, or a family such as ``condition_2``.
        *nodes : labels
            The node or the two nodes of one condition in a family.

        Examples
        --------
        >>> changed = sb.program("path:2", "1/3")
        >>> (supply,) = changed.conditions("condition_1", 0)
        >>> supply.changeRHS(2)
        >>> print(changed.solve().value)
        9
        """
        try:
            indices = [self._index_of[node] for node in nodes]
        except KeyError as error:
            raise InputError(f"the graph has no node {quote(error.args[0])}") from None
        if name == "loss":  # it belongs to an edge, which has no direction
            indices.sort()
        wanted = self._model.name_of(name, *indices) if nodes else name

        present = [row for row in self.problem.constraints() if row.name and len(row)]
        found = [row for row in present if wanted in (row.name, names.family(row.name))]
        if not found:
            known = dict.fromkeys(names.family(row.name) for row in present)
            raise InputError(
                f"there is no condition {quote(wanted)}; there are {printable(', '.join(known))}"
            )
        return found

    def drop(self, name: str, *nodes: Hashable) -> None:
        """Remove the conditions that ``conditions`` gives for the same arguments.

        Parameters
        ----------
        name : str
            A full name such as ``condition_2(a)``, or a family such as ``condition_2``.
        *nodes : labels
            The node or the two nodes of one condition in a family.

        Examples
        --------
        >>> changed = sb.program("path:4", "1/3")
        >>> changed.drop("condition_2", 1)
        >>> print(changed.changes)
        dropped condition_2(1)
        """
        for condition in self.conditions(name, *nodes):
            if hasattr(self.problem.constraints, "pop"):
                # The only way in PuLP 3.3, which warns that it will be gone.
                quiet = warnings.catch_warnings(action="ignore", category=DeprecationWarning)
                with _changing_warnings, quiet:
                    self.problem.constraints.pop(condition.name)
            else:  # PuLP 4 cannot remove a condition, so it is reduced to 0 ≤ 0
                for variable in list(condition):
                    del condition[variable]
                condition.changeRHS(0)
                condition.name = f"dropped_{condition.id}"

    @property
    def changes(self) -> Changes:
        """How the problem differs from the model. It is false if it does not."""
        return self._read().changes

    def _read(self) -> ChangeFinder:
        return ChangeFinder(self.problem, self._model, self._integer, self._own_variables)

    def export(self, path: StrPath) -> None:
        """Write the problem with its changes, for another solver.

        Parameters
        ----------
        path : path
            A name that ends in ``.lp`` or ``.mps``.

        Examples
        --------
        >>> sb.program("path:4", "1/3").export("path.lp")
        """
        require_writable(path, inputs=[self._model.graph])
        require_program_file(path)
        export_program(self.changes, path)

    def solve(
        self,
        *,
        prove: bool = False,
        solver: str = "auto",
        time_limit: float = 60,
        out: StrPath | None = None,
    ) -> Bound:
        """Bound the optimum of the problem with its changes, in exact arithmetic.

        If the problem was changed, the certificate states the changes and claims nothing about
        runs. The PuLP variables are given the values of the solution, as floats.

        Parameters
        ----------
        prove : bool
            Spend the time that is left on a proof that brings ``upper`` down to ``value``.
        solver : {"auto", "highs", "cbc"}
            What searches for integer solutions. ``auto`` is HiGHS.
        time_limit : float
            In seconds.
        out : path, optional
            Receives the certificate, also if that proves the problem infeasible or unbounded.

        Returns
        -------
        Bound
            ``value`` ≤ the optimum ≤ ``upper``, and the ``changes``.

        Raises
        ------
        NoOptimumError
            If the problem is infeasible or unbounded. Its ``certificate`` proves that.
        UndecidedError
            If the time limit passes before there is a solution and a proved bound.
        """
        chosen = solver_named(solver)
        clock = Clock.after(seconds(time_limit))
        require_writable(out, inputs=[self._model.graph])
        refuse_as_document(out)
        reading = self._read()

        answer: Bound | NoOptimum
        if reading.changes:
            answer = _solve_changed(reading.changes, prove, chosen, clock)
        else:
            answer = solve_model(self._model, self._integer, prove, chosen, clock)
        if out is not None:
            answer.save(out)
        if isinstance(answer, NoOptimum):
            raise NoOptimumError(_why_no_optimum(answer), answer)
        for variable, value in zip(reading.variables, answer.solution, strict=True):
            variable.varValue = float(value)
        return answer


def _solve_changed(
    changes: Changes, prove: bool, solver: Solver, clock: Clock
) -> Bound | NoOptimum:
    changed = changes.program
    touched = {j for condition in changes.added for j in condition.terms} | set(changes.variables)
    found = interruptible(
        lambda: solve_any_program(changed, touched, prove, solver, clock), clock.halt
    )
    if _outgrows_big_m(changes):
        warn(
            "the conditions base(v) keep the big-M of the unchanged relaxed model, which may cut "
            "solutions off; the answer is for the problem with those conditions"
        )
    if isinstance(found, Infeasible):
        return NoOptimum(changes, "infeasible", tree=found.tree)
    x = found.solution
    if not changed.feasible(x) or not changed.is_whole(x):
        raise CheckError("the solution failed its exact check; please report this program")
    if isinstance(found, Unbounded):
        return NoOptimum(changes, "unbounded", solution=x, ray=found.ray)

    value = changed.value(x)
    answer = Bound(
        changes.model,
        all(changed.integers),
        x,
        found.tree,
        value,
        found.upper,
        "optimal" if found.optimal or value == found.upper else "stopped",
        changes,
        found.failure,
        found.timed_out and value < found.upper,
    )
    warn_of_failure(answer)
    return answer


def _outgrows_big_m(changes: Changes) -> bool:
    """Whether the relaxed model has lost a premise of its big-M, and kept the big-M."""
    model = changes.model
    if model.name != "relaxed" or set(model.rows_of["base"]) <= set(changes.dropped):
        return False
    own = changes.all_variables[: model.size]
    may_be_negative = any(variable.low is None or variable.low < 0 for variable in own)
    return bool(changes.dropped) or may_be_negative


def _why_no_optimum(proof: NoOptimum) -> str:
    if proof.status == "infeasible":
        what = "infeasible: it has no solution"
    else:
        what = "unbounded: its objective can grow without end"
    return f"the changed program is {what} (changes: {printable(proof.changes)})"
