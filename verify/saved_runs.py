"""From a saved document back to a ``Run``, by way of the checker."""

import os
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from ..model.graph import Graph
from ..model.network import Network
from ..model.rule import optional_rule
from ..model.run import Run, replay
from ..support.arguments import whole
from ..support.errors import CheckError, InputError, quote
from ..support.files import StrPath
from .checker.documents import documents_in, verify_document
from .checker.fields import Rejected


def load_run(source: StrPath | Mapping[str, Any], *, index: int | None = None) -> Run:
    """Load a saved run as a ``Run``. The checker verifies the document first.

    A document holds its labels as text, so the node 7 comes back as ``"7"``.

    Parameters
    ----------
    source
        A file that holds a run, or the fields of such a document. A certificate of ``worst``
        gives its run.
    index
        Which run of a sweep's file, from 1.

    Examples
    --------
    >>> sb.simulate("karate", "1/3", seed=1).save("run.json")
    >>> run = sb.load_run("run.json")
    >>> run.graph.n, run.stable
    (34, True)
    """
    if isinstance(source, Mapping):
        if index is not None:
            raise InputError("index goes with a file, and this document is none")
        return _verified(dict(source), "the document")
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"source={quote(source)} is not allowed: give a path or a document")
    run = _verified(_read(source, index), os.fspath(source))
    return replace(run, graph=replace(run.graph, path=os.path.realpath(source)))


def _read(path: StrPath, index: int | None) -> Any:
    skipped = 0 if index is None else whole("index", index, 1, 2**62) - 1
    try:
        with open(path, "rb") as stream:
            found = list(islice(documents_in(stream), skipped, skipped + (1 if index else 2)))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (Rejected, ValueError, RecursionError) as error:
        raise InputError(f"cannot read {path} as JSON: {error}") from None
    if not found:
        raise InputError(f"{path} has fewer than {index} documents")
    if len(found) > 1:
        raise InputError(f"{path} has several documents: choose one with index, from 1")
    return found[0]


def _verified(fields: Any, name: str) -> Run:
    if not isinstance(fields, dict) or not {"nodes", "edges", "schedule"} <= fields.keys():
        kind = fields.get("kind") if isinstance(fields, dict) else None
        remedy = ": write it with build --expand" if kind == "class-run" else ""
        raise InputError(f"{name} holds no run of single nodes (its kind is {quote(kind)}){remedy}")
    verdict = verify_document(fields)
    if not verdict:
        raise CheckError(f"{name} is rejected: {verdict.reason}")
    return run_of_document(fields)


def run_of_document(fields: Mapping[str, Any]) -> Run:
    """The run in a document that is known to be well formed."""
    graph = Graph.of_fields(fields)
    if len(set(graph.labels)) < graph.n:  # version 1.0 wrote the labels 1 and "1" alike
        graph = replace(graph, labels=graph.names)
    rule = optional_rule(fields["lambda"])
    return replay(Network(graph, rule, fields["process"]), fields["colours"], fields["schedule"])
