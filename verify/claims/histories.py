"""The bound by edge histories of docs/histories.md, against brute force.

Coq proves the argument (``coq-histories-bound``). These claims are about the code: the checker's
reading of that argument, and the proofs that the search hands it.
"""

import json
from collections.abc import Callable, Iterator
from functools import cache
from importlib.resources import files
from itertools import product

import numpy as np

from ...model.graph import Graph
from ...model.network import Network
from ...model.rule import PROCESSES
from ...model.run import Walk
from ...search.certificate import Certificate, Part
from ...search.question import Question
from ...search.small_graphs import all_graphs
from ...support.clock import Clock
from ..checker import verify_document
from .evidence import Evidence
from .registry import claim

_RULES = ("basic", "1/2")
_SCOPE = (
    "connected graphs of up to {} nodes, Rule I and λ = 1/2, both processes, "
    "from any colouring and from one given colouring"
)
_TURNS = 4  # of work on a tree, which on graphs this small mostly makes the bound exact

Colouring = tuple[int, ...]


def _questions(most_nodes: int) -> Iterator[Question]:
    for n in range(2, most_nodes + 1):
        given = (np.arange(n) % 3 == 1).astype(np.int8)
        for graph, lam, process in product(all_graphs(n, connected=True), _RULES, PROCESSES):
            yield Question(Network.of(graph, lam, process), None)
            yield Question(Network.of(graph, lam, process), given)


def _conflicts(network: Network, colours: Colouring, v: int) -> int:
    return sum((colours[u] == colours[v]) == network.alike for u in network.graph.neighbours[v])


def _brute_force(question: Question) -> Callable[[Colouring], int]:
    """The length of the longest run from a colouring, by recursion on the definition."""
    network, graph = question.network, question.graph
    thresholds = network.thresholds[:, 0].tolist()

    @cache
    def longest(colours: Colouring) -> int:
        lengths = [
            1 + longest((*colours[:v], 1 - colours[v], *colours[v + 1 :]))
            for v in range(graph.n)
            if _conflicts(network, colours, v) >= thresholds[v]
        ]
        return max(lengths, default=0)

    return longest


def _truth(question: Question) -> int:
    longest = _brute_force(question)
    if question.colours is not None:
        return longest(tuple(question.colours.tolist()))
    return max(map(longest, product((0, 1), repeat=question.graph.n)))


def _accepts(question: Question, part: Part) -> bool:
    """Whether the checker accepts this part as a proof, beside the run without switches."""
    network, colours = question
    idle = Walk(network, [0] * network.graph.n if colours is None else colours).run()
    return verify_document(Certificate(idle, colours is not None, (part,)).document()).valid


def _named(question: Question) -> str:
    network, colours = question
    edges = network.graph.edges.tolist()
    return f"the edges {edges}, λ = {network.rule}, {network.process}, colours {colours}"


@claim(
    "At the start of a longest run over all colourings, a node of degree d and threshold T has at "
    "least d − T + 1 conflicts.",
    strength="finite",
    method="exhaustive",
    scope="connected graphs of up to {} nodes, Rule I and λ = 1/2, both processes",
    sizes=(4, 6),
)
def longest_runs_start_in_conflict(e: Evidence) -> None:
    for question in e.each(q for q in _questions(e.size) if q.colours is None):
        network, graph = question.network, question.graph
        longest = _brute_force(question)
        needs = graph.degrees - network.thresholds[:, 0] + 1
        truth = _truth(question)
        for colours in product((0, 1), repeat=graph.n):
            if longest(colours) == truth:
                conflicts = [_conflicts(network, colours, v) for v in range(graph.n)]
                e.require((conflicts >= needs).all(), f"{colours} on {_named(question)}")


@claim(
    "The checker accepts a bound by exhaustion if it is the length of the longest run, and rejects "
    "one that is lower.",
    strength="finite",
    method="exhaustive",
    scope=_SCOPE,
    sizes=(4, 6),
)
def exhaustion_is_exact(e: Evidence) -> None:
    for question in e.each(_questions(e.size)):
        part = Part(np.arange(question.graph.n), _truth(question), "exhaustion")
        e.require(_accepts(question, part), f"the truth is rejected for {_named(question)}")
        too_low = part._replace(upper=part.upper - 1)
        e.require(not _accepts(question, too_low), f"too little passes for {_named(question)}")


@claim(
    "The checker accepts the proofs by edge histories that the search has found, and with none of "
    "them does it accept a bound below the length of the longest run.",
    strength="finite",
    method="exhaustive",
    scope="eight stored proofs for graphs of 5 nodes and, with --deep, new proofs for all "
    "connected graphs of up to 6 nodes; Rule I and λ = 1/2, both processes, from any colouring and "
    "from one given colouring",
)
def histories_bound_every_run(e: Evidence) -> str:
    questions = _questions(6) if e.deep else ()  # the search must be compiled, which is slow
    found = [(question, _by_histories(question, e.seed)) for question in questions]
    proofs = e.each([*_stored_proofs(), *found])
    exact = 0
    for question, part in proofs:
        truth = _truth(question)
        e.require(_accepts(question, part), f"the proof is rejected for {_named(question)}")
        too_low = part._replace(upper=truth - 1)
        e.require(not _accepts(question, too_low), f"too little passes for {_named(question)}")
        exact += part.upper == truth
    return f"the bound is exact in {exact} of {len(proofs)} cases"


def _stored_proofs() -> Iterator[tuple[Question, Part]]:
    """Each line of the file is a document of ``worst``, with one part."""
    for line in files(__package__).joinpath("histories.jsonl").read_text("utf-8").splitlines():
        document = json.loads(line)
        graph = Graph.from_pairs(document["nodes"], document["edges"])
        colours = np.array(document["colours"], np.int8) if document["start"] == "given" else None
        question = Question(Network.of(graph, document["lambda"], document["process"]), colours)
        (part,) = document["parts"]
        steps = tuple(json.dumps(step).encode() for step in part["tree"])
        yield question, Part(**part | {"nodes": np.arange(graph.n), "tree": steps})


def _by_histories(question: Question, seed: int) -> Part:
    from ...search.histories.tree import Tree  # which needs numba

    lower = _truth(question)
    tree = Tree.of(question, seed=seed)
    for _ in range(_TURNS):
        if tree.has_work(lower):
            tree.absorb(tree.work(lower, Clock())(), lower)
    return tree.part(np.arange(question.graph.n))
