"""Runs to stability beside graph-tool, and graph-tool as an oracle for the switching rule."""

import argparse
import importlib.util
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from harness import Case, Job, Work, beside_the_release

LAMBDA = "1/10"
ORACLE_LAMBDAS = ("1/10", "0.12", "1/3", "1/2", "basic")
ORACLE_STATES = 10


def instance(nodes: int) -> tuple[Any, Any]:
    """Exactly 10·nodes distinct random edges, and random colours."""
    import numpy as np

    random = np.random.default_rng(1)
    u, v = random.integers(0, nodes, (2, 10 * nodes + 1000))
    keys = np.sort((np.minimum(u, v) * nodes + np.maximum(u, v))[u != v])
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    keys = np.delete(keys, random.choice(len(keys), len(keys) - 10 * nodes, replace=False))
    return np.column_stack(np.divmod(keys, nodes)), random.integers(0, 2, nodes, dtype=np.int8)


def threshold(lam: str, degree: int) -> int:
    """The rule, written apart from the package's."""
    if lam == "basic":
        return degree // 2 + 1
    return max(1, math.ceil((1 + Fraction(lam)) * degree / 2))


def ours(nodes: int, order: str, loading: bool) -> Work:
    """``simulate`` on a loaded graph, or with ``loading`` from the array of edges."""
    from switchbound.model.graph import Graph
    from switchbound.search.simulate import simulate

    edges, colours = instance(nodes)
    loaded = None if loading else Graph.from_pairs(range(nodes), edges)

    def work() -> str:
        graph = loaded or edges
        return f"{simulate(graph, LAMBDA, colours=colours, order=order).switches} switches"

    return work


def dynamics(nodes: int, edges: Any, lam: str, process: str) -> Any:
    """A function from colours to graph-tool's state of the same process."""
    import graph_tool.dynamics  # type: ignore[import-not-found]
    import numpy as np

    graph = graph_tool.Graph(nodes, directed=False)
    graph.add_edge_list(edges)
    degree = np.arange(np.bincount(edges.ravel(), minlength=1).max() + 1)
    need = np.array([threshold(lam, d) for d in degree.tolist()])
    ones = degree[:, None]
    against = (ones, degree - ones) if process == "majority" else (degree - ones, ones)
    rise = (against[0] >= need).astype(float)
    stay = (against[1] < need).astype(float)
    return lambda colours: graph_tool.dynamics.GeneralizedBinaryState(
        graph, rise, stay, graph.new_vp("int32_t", vals=colours)
    )


def with_graph_tool(nodes: int) -> Work:
    """Random single updates, until a round of them and then a full sweep change nothing."""
    import graph_tool

    edges, colours = instance(nodes)
    start = dynamics(nodes, edges, LAMBDA, "majority")

    def work() -> str:
        graph_tool.seed_rng(1)
        state = start(colours)
        switches = 0
        while True:
            changed = state.iterate_async(nodes)
            switches += changed
            if not changed and not start(state.get_state().a).iterate_sync():
                return f"{switches} switches"

    return work


def with_python(nodes: int) -> Work:
    """A worklist and counts of conflicts, in plain Python."""
    import random

    edges, first = instance(nodes)
    around: list[list[int]] = [[] for _ in range(nodes)]
    for u, v in edges.tolist():
        around[u].append(v)
        around[v].append(u)
    need = [threshold(LAMBDA, len(others)) for others in around]

    def work() -> str:
        colours = first.tolist()
        draw = random.Random(1).randrange
        switches = 0
        against = [sum(colours[u] != colours[v] for u in around[v]) for v in range(nodes)]
        pending = [v for v in range(nodes) if against[v] >= need[v]]
        while pending:
            i = draw(len(pending))
            pending[i], pending[-1] = pending[-1], pending[i]
            v = pending.pop()
            if against[v] >= need[v]:
                colours[v], against[v] = 1 - colours[v], len(around[v]) - against[v]
                switches += 1
                for u in around[v]:
                    against[u] += 1 if colours[u] != colours[v] else -1
                    if against[u] == need[u] and colours[u] != colours[v]:
                        pending.append(u)
        return f"{switches} switches"

    return work


def _rules() -> list[tuple[str, str]]:
    return [(lam, process) for lam in ORACLE_LAMBDAS for process in ("majority", "minority")]


def _answer_as_graph_tool(path: str) -> None:
    """Replace the states in a file by the nodes that a synchronous sweep changes in each."""
    import numpy as np

    with np.load(path) as question:
        edges = question["edges"]
        states = question["states"]
    changed = []
    for (lam, process), batch in zip(_rules(), states, strict=True):
        start = dynamics(states.shape[2], edges, lam, process)
        for colours in batch:
            state = start(colours)
            state.iterate_sync()
            changed.append(state.get_state().a != colours)
    np.savez(path, changed=np.reshape(changed, states.shape))


def oracle(path: str, python: str) -> Work:
    """Fail unless graph-tool finds the same switchable nodes in random states of this graph."""
    import numpy as np

    from switchbound.formats.load import graph
    from switchbound.search.simulate import switchable

    loaded = graph(path, index=1 if path.endswith(".g6") else None)
    shape = len(_rules()), ORACLE_STATES, loaded.n
    states = np.random.default_rng(1).integers(0, 2, shape, dtype=np.int8)

    def work() -> str:
        with tempfile.TemporaryDirectory() as folder:
            file = str(Path(folder, "states.npz"))
            np.savez(file, edges=loaded.edges, states=states)
            subprocess.run([python, __file__, file], check=True)
            with np.load(file) as answer:
                changed = answer["changed"]
        for (lam, process), batch, answers in zip(_rules(), states, changed, strict=True):
            for colours, theirs in zip(batch, answers, strict=True):
                expected = [loaded.labels[v] for v in np.flatnonzero(theirs).tolist()]
                if switchable(loaded, lam, colours, process=process) != expected:
                    raise AssertionError(f"graph-tool disagrees on {path}, {process}, λ = {lam}")
        return f"agree on {states.size} nodes, {changed.sum()} switchable"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """The runs at two sizes, then the oracle on each graph in ``--graphs``."""
    python = options.graph_tool or (importlib.util.find_spec("graph_tool") and sys.executable)
    for power in (5, 6):
        nodes = 10**power
        size = f"10^{power} nodes, 10^{power + 1} edges"
        if python:
            name = "graph-tool"
            baseline = Case(with_graph_tool, [nodes], python)
        else:
            name = "plain Python (no graph-tool installed)"
            baseline = Case(with_python, [nodes])
        case = Case(ours, (nodes, "random", False), repeats=5)
        yield Job("simulate", f"run to stability, {size}", case, name, baseline)
        yield beside_the_release("simulate", "the same", case)
        from_array = Case(ours, (nodes, "random", True), repeats=5)
        yield Job("simulate", "the same from an edge array", from_array, name, baseline)
        thrifty = Case(ours, (nodes, "least-waste", False), repeats=5)
        yield beside_the_release("simulate", "the same by least waste", thrifty)
    if options.graphs and not python:
        print("The oracle is left out: it needs graph-tool (see --graph-tool).", file=sys.stderr)
    elif options.graphs:
        for path in sorted(options.graphs.iterdir()):
            if path.is_file() and not path.name.upper().startswith(("MANIFEST", "README", ".")):
                yield Job("oracle", f"switchable, {path.name}", Case(oracle, (str(path), python)))


if __name__ == "__main__":
    _answer_as_graph_tool(sys.argv[1])
