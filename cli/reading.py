"""The argument GRAPH and the options for reading it, declared once for every command."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Argument, Option

from ..support.errors import InputError
from .output import note

if TYPE_CHECKING:
    from ..formats.load import ReadOptions
    from ..model.graph import Graph

T = TypeVar("T")

_GRAPH = Annotated[
    str,
    Argument(
        metavar="GRAPH",
        help="A file, - for stdin, or karate, florentine, davis, lesmis, petersen, kite, path:N, "
        "cycle:N, complete:N, star:N, grid:R,C, torus:R,C, tree:B,H, hypercube:D, gnp:N,P,SEED, "
        "ba:N,M,SEED.",
    ),
]
_READ_OPTIONS = {
    "format": Annotated[
        str | None, Option(metavar="NAME", help="The file's format, if not detected.")
    ],
    "index": Annotated[int | None, Option(metavar="N", help="Which graph of several, from 1.")],
}


@dataclass(frozen=True)
class GraphSource:
    """A graph as the command line names it."""

    name: str
    options: "ReadOptions"

    def load(self, lam: str | None = None, *other_inputs: str | None) -> "Graph":
        """The graph, with what reading changed on stderr. A wrong λ is refused first."""
        from ..formats.load import graph
        from ..model.rule import Rule

        if lam is not None:
            Rule.of(lam)
        if [self.name, *other_inputs].count("-") > 1:
            raise InputError("only one input can come from stdin")
        loaded = graph(self.name, **self.options)
        if loaded.notes:
            note(f"note: {'; '.join(loaded.notes)}")
        return loaded


def reads_a_graph(command: Callable[..., T]) -> Callable[..., T]:
    """Show Typer the command's first parameter, a ``GraphSource``, as GRAPH and the options."""

    @functools.wraps(command)
    def with_source(source: str, **arguments: Any) -> T:
        options: Any = {name: arguments.pop(name) for name in _READ_OPTIONS}
        return command(GraphSource(source, options), **arguments)

    source, *others = inspect.signature(command).parameters.values()
    parameters = [source.replace(annotation=_GRAPH), *others]
    for name, annotation in _READ_OPTIONS.items():
        keyword = inspect.Parameter.KEYWORD_ONLY
        parameters.append(inspect.Parameter(name, keyword, default=None, annotation=annotation))
    with_source.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_source.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_source
