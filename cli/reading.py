"""The argument GRAPH and the options for reading it, declared once for every command."""

import functools
import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Argument, Option

from ..support.errors import InputError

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
        "ba:N,M,SEED, or a graph6 code.",
    ),
]


def _option(*flags: str, metavar: str | None = None, help: str) -> Any:
    return Option(*flags, metavar=metavar, help=help, rich_help_panel="Reading the graph")


_READ_OPTIONS = {
    "format": Annotated[
        str | None, _option(metavar="NAME", help="The file's format or layout, if not detected.")
    ],
    "index": Annotated[
        int | None, _option(metavar="N", help="Which graph, sheet or member of several, from 1.")
    ],
    "columns": Annotated[
        tuple[str, str] | None,
        _option(metavar="A B", help="The columns of an edge's ends, by name or number from 1."),
    ],
    "header": Annotated[
        bool | None,
        _option("--header/--no-header", help="Whether the first row names the columns."),
    ],
    "separator": Annotated[
        str | None, _option(metavar="NAME", help="comma, semicolon, tab, pipe or space.")
    ],
    "nonzero": Annotated[
        str | None, _option(metavar="COLUMN", help="A column in which 0 means no edge.")
    ],
    "skip": Annotated[
        int | None, _option(metavar="N", help="How many lines stand above the table or its header.")
    ],
}
_NETWORK_OPTIONS = {
    "weights": Annotated[
        str | None, _option(metavar="NAME", help="The column or edge attribute of the weights.")
    ],
    "merge": Annotated[
        str | None, _option(metavar="sum", help="Add the weights of repeated and reversed edges.")
    ],
    "stubborn": Annotated[
        str | None,
        _option(metavar="NODES", help="Nodes that never switch: a,b=1, a file or an attribute."),
    ],
    "thresholds": Annotated[
        str | None,
        _option(
            metavar="SHARES",
            help="Own thresholds: 0.3,never for all, a=0.6,b=0.3:never, a file or an attribute.",
        ),
    ],
}
_ALL_OPTIONS = _READ_OPTIONS | _NETWORK_OPTIONS


@dataclass(frozen=True)
class GraphSource:
    """A graph as the command line names it."""

    name: str
    options: "ReadOptions"

    @property
    def files(self) -> list[str]:
        """The arguments that may name a file to read."""
        of_nodes = self.options.get("stubborn"), self.options.get("thresholds")
        return [self.name, *(str(given) for given in of_nodes if given is not None)]

    def load(self, lam: str | None = None, *other_inputs: str | None) -> "Graph":
        """The graph. A wrong λ is refused first."""
        from ..formats.load import graph
        from ..model.rule import Rule

        if lam is not None:
            Rule.of(lam)
        if [*self.files, *other_inputs].count("-") > 1:
            raise InputError("only one input can come from stdin")
        return graph(self.name, **self.options)


def reads_a_graph(command: Callable[..., T]) -> Callable[..., T]:
    """Show Typer the command's first parameter, a ``GraphSource``, as GRAPH and the options."""

    @functools.wraps(command)
    def with_source(source: str, **arguments: Any) -> T:
        options: Any = {name: arguments.pop(name) for name in _ALL_OPTIONS}
        return command(GraphSource(source, options), **arguments)

    source, *others = inspect.signature(command).parameters.values()
    _declare(with_source, [source.replace(annotation=_GRAPH), *others], _ALL_OPTIONS)
    return with_source


def reads_many_graphs(command: Callable[..., T]) -> Callable[..., T]:
    """Show Typer the command's ``**reading`` as the options for a file of plain graphs."""
    return _with_keywords(command, [name for name in _READ_OPTIONS if name != "index"])


def takes_network_options(command: Callable[..., T]) -> Callable[..., T]:
    """Show Typer the command's ``**network`` as the options that a built-in family can take."""
    return _with_keywords(command, ["stubborn", "thresholds"])


def _with_keywords(command: Callable[..., T], options: Iterable[str]) -> Callable[..., T]:
    @functools.wraps(command)
    def with_options(**arguments: Any) -> T:
        return command(**arguments)

    *others, _ = inspect.signature(command).parameters.values()
    _declare(with_options, others, options)
    return with_options


def _declare(
    command: Callable[..., object], own: list[inspect.Parameter], options: Iterable[str]
) -> None:
    """Typer learns a command's arguments from its signature and its annotations."""
    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = own + [
        inspect.Parameter(name, keyword, default=None, annotation=_ALL_OPTIONS[name])
        for name in options
    ]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}
