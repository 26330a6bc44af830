"""The answers to a program, and their documents."""

import html
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from ..model.cps import CPS, Amount
from ..support.errors import InputError
from ..support.files import StrPath
from ..support.result import Certified, document, html_table, readable, with_lists
from .certificates.tree import Tree
from .changes import Changes
from .export import refuse_as_document
from .models import Model


def _question(model: Model, integer: bool) -> dict[str, object]:
    question: dict[str, object] = {"lambda": str(model.rule), "model": model.name}
    if model.name == "relaxed":
        question["s0"] = model.s0
    question["integer"] = integer
    return question


def _inputs(model: Model) -> dict[str, object]:
    inputs = with_lists(model.graph.fields())
    if model.name == "cuts":
        inputs["cuts"] = [[cut.shape, list(cut.nodes)] for cut in model.cuts]
    if model.colours is not None:
        colours, process = model.colours, model.network.process
        inputs.update(colours=colours.tolist(), process=process)
    return inputs


def _changed_document(
    changes: Changes, claim: dict[str, str], **evidence: object
) -> dict[str, object]:
    """A kind of its own, so that no reader can take it for a bound on runs."""
    return document(
        "changed-program",
        format=changes.model.network.format,
        **_question(changes.model, changes.integer),
        claim=claim,
        changes=changes.to_json(),
        **_inputs(changes.model),
        **evidence,
    )


def _strings(values: list[Amount]) -> list[str]:
    return [str(value) for value in values]


@dataclass(frozen=True, repr=False)
class Bound(Certified):
    """A range that holds the optimum of a program: ``value`` ≤ optimum ≤ ``upper``.

    Both ends are checked in exact arithmetic. ``bound`` and ``program(…).solve()`` return one.

    Parameters
    ----------
    model : Model
        The model's ``name``, its ``graph`` and its ``rule``.
    integer : bool
        Whether all variables are integers.
    solution : list of int or Fraction
        The value of each variable. ``variables`` has them by name, and ``cps`` as s and c.
    tree : Tree
        The proof of ``upper``.
    value : Fraction
        The objective of ``solution``. It is not the length of a run.
    upper : Fraction
        No solution has a higher objective. Unless the model is ``relaxed`` or was changed, no run
        has more switches.
    status : {"optimal", "stopped"}
        ``optimal`` if ``value`` equals ``upper``, or the solver says that it is the optimum.
    changes : Changes or None
        What the user changed in the model. With changes, the answer says nothing about runs.
    failure : str or None
        Why the solver broke down, if it did. The range holds all the same.
    timed_out : bool
        Whether the time limit cut the answer short. ``advice`` then says what to try.

    Examples
    --------
    >>> answer = sb.bound("path:8", "1/3")
    >>> print(answer.value, answer.upper, answer.status, answer.proved)
    24 29 optimal False
    >>> answer.meaning
    'No run has more than 29 switches.'
    >>> sb.verify_document(answer.document()).valid
    True
    """

    model: Model
    integer: bool
    solution: list[Amount]
    tree: Tree
    value: Fraction
    upper: Fraction
    status: Literal["optimal", "stopped"]
    changes: Changes | None = None
    failure: str | None = None
    timed_out: bool = False

    @property
    def proved(self) -> bool:
        """Whether the certificate closes the gap."""
        return self.value == self.upper

    @property
    def advice(self) -> str | None:
        """If the time ran out, that it did and what to try."""
        if not self.timed_out:
            return None
        if self.status == "optimal":
            return "The time ran out before upper was at its lowest. Try a longer --time-limit."
        quicker = ", or --lp" if self.integer and not self.changes else ""
        return f"The time ran out before the optimum was found. Try a longer --time-limit{quicker}."

    @property
    def meaning(self) -> str:
        """What ``upper`` says about runs, as a sentence."""
        if self.changes:
            return "A changed program says nothing about runs."
        if self.model.name == "relaxed":
            return "The relaxed model bounds runs only at a λ that is larger by 1/s0."
        runs = "run"
        if self.model.colours is not None:
            process = self.model.network.process
            runs = f"{process} run from the given colouring"
        return f"No {runs} has more than {math.floor(self.upper)} switches."

    @property
    def variables(self) -> dict[str, Amount]:
        """The solution by the names of the variables, such as ``s(a)``."""
        names = self.model.variable_names
        if self.changes:
            names = [variable.name for variable in self.changes.all_variables]
        return dict(zip(names, self.solution, strict=True))

    @property
    def cps(self) -> CPS:
        """The solution as s and c. Under the tight models, c holds the removals r."""
        x = self.solution
        c = {(u, v): x[j] for u, around in enumerate(self.model.arcs) for v, j in around.items()}
        return CPS(self.model.graph, x[: self.model.graph.n], c)

    @property
    def input_files(self) -> tuple[str, ...]:
        return self.model.graph.input_files

    def to_json(self) -> dict[str, Any]:
        fields = {
            "value": str(self.value),
            "upper": str(self.upper),
            "status": self.status,
            "proved": self.proved,
            "timed_out": self.timed_out,
            "advice": self.advice,
            **_question(self.model, self.integer),
        }
        if self.changes:
            fields["changes"] = str(self.changes)
            fields["note"] = "this is about the changed program, and says nothing about runs"
        if self.failure:
            fields["failure"] = self.failure
        return fields

    def document(self) -> dict[str, Any]:
        claim = {"value": str(self.value), "upper": str(self.upper)}
        evidence = {"solution": _strings(self.solution), "tree": list(self.tree.entries())}
        if self.changes:
            return _changed_document(self.changes, claim, **evidence)
        question = _question(self.model, self.integer)
        fields = {**question, "claim": claim, **_inputs(self.model), **evidence}
        return document("bound", format=self.model.network.format, **fields)

    def save(self, path: StrPath) -> None:
        refuse_as_document(path)
        super().save(path)

    def _repr_html_(self) -> str:
        if self.proved:
            optimum = f"The optimum is {readable(self.value)}."
        else:
            optimum = f"The optimum is between {readable(self.value)} and {readable(self.upper)}."
        rows = [(key, readable(value)) for key, value in self.scalars().items() if key != "note"]
        headline = f"<p><strong>{html.escape(optimum)}</strong> {html.escape(self.meaning)}</p>"
        return headline + html_table(("quantity", "value"), rows)


@dataclass(frozen=True, repr=False)
class NoOptimum(Certified):
    """The proof that a changed program has no optimum.

    If it is ``infeasible``, ``tree`` proves that it has no solution. If it is ``unbounded``,
    ``ray`` can be added to ``solution`` again and again, and raises the objective each time.
    """

    changes: Changes
    status: Literal["infeasible", "unbounded"]
    tree: Tree | None = None
    solution: list[Amount] | None = None
    ray: list[Amount] | None = None

    @property
    def input_files(self) -> tuple[str, ...]:
        return self.changes.model.graph.input_files

    def to_json(self) -> dict[str, Any]:
        question = _question(self.changes.model, self.changes.integer)
        return {"status": self.status, **question, "changes": str(self.changes)}

    def document(self) -> dict[str, Any]:
        claim = {"status": str(self.status)}
        if self.tree is not None:
            return _changed_document(self.changes, claim, tree=list(self.tree.entries()))
        solution = _strings(self.solution or [])
        ray = _strings(self.ray or [])
        return _changed_document(self.changes, claim, solution=solution, ray=ray)

    def save(self, path: StrPath) -> None:
        refuse_as_document(path)
        super().save(path)


class NoOptimumError(InputError):
    """A changed program is infeasible or unbounded, which has been proved exactly.

    Parameters
    ----------
    message : str
        What was proved.
    certificate : NoOptimum
        The proof. Its ``status`` is ``infeasible`` or ``unbounded``, and ``save`` writes a
        document for ``verify``.

    Examples
    --------
    >>> changed = sb.program("path:3", "1/3")
    >>> changed.drop("condition_1")
    >>> try:
    ...     changed.solve()
    ... except sb.NoOptimumError as error:
    ...     print(error.certificate.status, sb.verify_document(error.certificate.document()).valid)
    unbounded True
    """

    def __init__(self, message: str, certificate: NoOptimum) -> None:
        super().__init__(message, certificate)  # both, so that the error can be pickled
        self.certificate = certificate

    def __str__(self) -> str:
        return str(self.args[0])
