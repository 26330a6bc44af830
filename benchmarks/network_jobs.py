"""Threshold networks and the other orders: certificates, exact reach, and long runs."""

import argparse
import importlib.util
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import Case, Job, Work
from search_jobs import described, verified
from simulate_jobs import LAMBDA, dynamics, instance

_SCRATCH = tempfile.TemporaryDirectory()  # for certificates, until the exit
_LARGE = 10**5  # nodes, with ten edges each
_ADOPTION = 0.3  # the share of its neighbours that makes a node adopt
_ADOPTERS = 0.13  # at the start, which is enough to reach nearly everybody

_CERTIFIED = [
    ("karate", "its weights"),
    ("lesmis", "its weights"),
    ("gnp:100,0.03,1", "weights ±1"),
    ("gnp:100,0.04,1", "weights ±1"),
    ("lesmis", "five stubborn hubs"),
    ("lesmis", "shares (7/12, 3/4)"),  # their mean is the share of λ = 1/3
    ("ba:1000,3,1", "five stubborn hubs"),
    ("ba:1000,3,1", "shares (7/12, 3/4)"),
    ("lesmis", "shares (0.3, never)"),
    ("gnp:24,0.5,1", "everything"),
    ("complete:24", "weights up to ±10^9"),
]
_EXACT = [("synchronous", 30), ("benevolent", 28), ("random", 22)]


def _network(name: str, features: str) -> Any:
    import numpy as np

    from switchbound import graph
    from switchbound.model.graph import Graph

    plain = graph(name)
    random = np.random.default_rng(1)

    def weighted(most: int) -> Graph:
        weights = random.integers(1, most + 1, plain.m) * random.choice([-1, 1], plain.m)
        return Graph.from_pairs(plain.labels, plain.edges, weights=weights)

    hubs = [plain.labels[v] for v in np.argsort(-plain.degrees, kind="stable")[:5]]
    makers = {
        "its weights": lambda: graph(name, weights="weight"),
        "weights ±1": lambda: weighted(1),
        "weights up to ±10^9": lambda: weighted(10**9),
        "five stubborn hubs": lambda: graph(plain, stubborn=hubs),
        "shares (7/12, 3/4)": lambda: graph(plain, thresholds=("7/12", "3/4")),
        "shares (0.3, never)": lambda: graph(plain, thresholds=("0.3", None)),
        "everything": lambda: graph(weighted(100), stubborn=hubs[:1], thresholds=("0.45", "0.6")),
    }
    return makers[features]()


def certified(name: str, features: str, path: str) -> Work:
    """``worst`` for a minute, from the loaded network to the written certificate."""
    from switchbound import warm_up, worst

    network = _network(name, features)
    warm_up()

    def work() -> str:
        answer = worst(network, "1/3", certificate=path)
        return f"{described(answer)}; {answer.certified_upper} certified"

    return work


def exact(order: str, nodes: int) -> Work:
    """An order's greatest time, on a connected graph with few twins."""
    from switchbound import warm_up, worst

    warm_up()

    def work() -> str:
        answer = worst(f"gnp:{nodes},0.25,1", LAMBDA, order=order)
        return f"{float(answer.lower):g}" + ("" if answer.exact else f" to {answer.upper}")

    return work


def run(most_weight: int, order: str) -> Work:
    """``simulate`` on a loaded graph, with weights unless ``most_weight`` is 0."""
    import numpy as np

    from switchbound import simulate
    from switchbound.model.graph import Graph

    edges, colours = instance(_LARGE)
    random = np.random.default_rng(1)
    weights = random.integers(1, most_weight + 1, len(edges)) if most_weight else None
    loaded = Graph.from_pairs(range(_LARGE), edges, weights=weights)
    seed = 0 if order == "random" else 1  # with these, each run goes on to a consensus
    options = {"colours": colours, "order": order, "seed": seed}
    return lambda: f"{simulate(loaded, LAMBDA, **options).switches} switches"


def run_from_array(weighted: bool) -> Work:
    """``simulate`` on an array of edges, which may have a third column of weights."""
    import numpy as np

    from switchbound import simulate

    rows, colours = instance(_LARGE)
    if weighted:
        rows = np.column_stack((rows, np.random.default_rng(1).integers(1, 101, len(rows))))
    weights = "weight" if weighted else None
    return lambda: f"{simulate(rows, LAMBDA, colours=colours, weights=weights).switches} switches"


def rounds() -> Work:
    """Synchronous rounds of the majority process, until they repeat."""
    from switchbound import graph, simulate

    edges, colours = instance(_LARGE)
    loaded = graph(edges)
    return lambda: f"{simulate(loaded, LAMBDA, colours=colours, order='synchronous').rounds} rounds"


def rounds_of_graph_tool() -> Work:
    """The same with ``iterate_sync``."""
    edges, colours = instance(_LARGE)
    start = dynamics(_LARGE, edges, LAMBDA, "majority")

    def work() -> str:
        state = start(colours)
        seen = [state.get_state().a.copy()]
        while len(seen) < 3 or (seen[-1] != seen[-3]).any():
            state.iterate_sync()
            seen.append(state.get_state().a.copy())
        return f"{len(seen) - 3} rounds"

    return work


def _adopters() -> Any:
    import numpy as np

    return (np.random.default_rng(1).random(_LARGE) < _ADOPTERS).astype(np.int8)


def adoption() -> Work:
    """Synchronous rounds of one-way adoption, which is what NDlib has."""
    from switchbound import graph, simulate

    loaded = graph(instance(_LARGE)[0], thresholds=(str(_ADOPTION), None))
    colours = _adopters()

    def work() -> str:
        answer = simulate(loaded, colours=colours, order="synchronous")
        return f"{answer.rounds} rounds, {answer.switches} switches"

    return work


def adoption_of_ndlib() -> Work:
    """The same with its ``ThresholdModel``."""
    import networkx
    from ndlib.models.epidemics import ThresholdModel  # type: ignore[import-untyped,import-not-found,unused-ignore]
    from ndlib.models.ModelConfig import Configuration  # type: ignore[import-untyped,import-not-found,unused-ignore]

    graph = networkx.Graph(instance(_LARGE)[0].tolist())
    settings = Configuration()
    settings.add_model_initial_configuration("Infected", _adopters().nonzero()[0].tolist())
    for v in graph:
        settings.add_node_configuration("threshold", v, _ADOPTION)
    model = ThresholdModel(graph)
    model.set_initial_status(settings)

    def work() -> str:
        model.iteration()  # the first only reports the start
        made = switches = 0
        while changed := len(model.iteration()["status"]):
            made += 1
            switches += changed
        return f"{made} rounds, {switches} switches"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """A baseline whose library is missing is left out."""
    for number, (name, features) in enumerate(_CERTIFIED):
        path = str(Path(_SCRATCH.name, f"{number}.json"))
        title = f"worst case with a certificate, {name} with {features}, λ = 1/3"
        yield Job("networks", title, Case(certified, (name, features, path)))
        yield Job("networks", "`verify` on that certificate", Case(verified, (path,)))

    for order, nodes in _EXACT:
        title = f"the {order} order, gnp:{nodes},0.25,1, λ = {LAMBDA}"
        yield Job("orders", title, Case(exact, (order, nodes)))

    for order in ("random", "least-waste"):
        weighted, plain = (Case(run, (most, order), repeats=5) for most in (100, 0))
        title = f"{order} run, 10^6 edges with weights 1 to 100"
        yield Job("weights", title, weighted, "no weights", plain)
    weighted, plain = (Case(run_from_array, (has,), repeats=5) for has in (True, False))
    yield Job("weights", "the random run from an edge array", weighted, "no weights", plain)

    python = options.graph_tool or (importlib.util.find_spec("graph_tool") and sys.executable)
    baseline = ("graph-tool", Case(rounds_of_graph_tool, (), python, repeats=3)) if python else ()
    yield Job("rounds", "majority rounds, 10^6 edges", Case(rounds, repeats=5), *baseline)
    baseline = ("NDlib", Case(adoption_of_ndlib)) if importlib.util.find_spec("ndlib") else ()
    yield Job("rounds", "rounds of adoption, 10^6 edges", Case(adoption, repeats=5), *baseline)
