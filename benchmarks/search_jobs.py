"""The exact worst case beside a depth-first search, brackets, and sweeps over graphs."""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import Case, Job, Work

BRACKET_SECONDS = 60
_PUBLIC = {"dolphins": "soc-dolphins.mtx", "football": "football.gml"}


def exact(name: str, lam: str) -> Work:
    """``worst`` with time to spare, from the loaded graph to the replayed run."""
    return bracket(name, lam, 280)


def bracket(name: str, lam: str, seconds: float) -> Work:
    """``worst`` within a time limit."""
    from switchbound.formats.load import graph
    from switchbound.search.worst import worst

    loaded = graph(name)
    worst("gnp:20,0.3,1", lam)
    worst("cycle:101", lam)

    def work() -> str:
        answer = worst(loaded, lam, time_limit=seconds)
        if answer.exact:
            return f"{answer.lower}, by {answer.upper_from}"
        return f"{answer.lower} to {answer.upper}, a factor of {answer.upper / answer.lower:.2f}"

    return work


def depth_first(name: str, lam: str) -> Work:
    """A compiled depth-first search that keeps a byte for each colouring, up to their exchange."""
    import numpy as np
    from numba import njit

    from switchbound.formats.load import graph
    from switchbound.model.rule import Rule

    @njit
    def ones(x: int) -> int:
        x -= x >> 1 & 0x55555555
        x = (x & 0x33333333) + (x >> 2 & 0x33333333)
        return ((x + (x >> 4) & 0x0F0F0F0F) * 0x01010101) >> 24 & 0xFF

    @njit("int64(int64, int64[::1], int64[::1], int8[::1])")
    def depth(x: int, around: Any, need: Any, known: Any) -> Any:
        if x >= len(known):
            x ^= 2 * len(known) - 1
        best = np.int64(known[x])
        if best < 0:
            best = 0
            for v in range(len(around)):
                if ones((x ^ -(x >> v & 1)) & around[v]) >= need[v]:
                    best = max(best, 1 + depth(x ^ 1 << v, around, need, known))
            known[x] = best
        return best

    @njit("int64(int64[::1], int64[::1])")
    def deepest(around: Any, need: Any) -> int:
        known, best = np.full(1 << (len(around) - 1), -1, np.int8), 0
        for x in range(len(known)):
            best = max(best, depth(x, around, need, known))
        return best

    loaded = graph(name)
    masks = np.array([sum(1 << u for u in others) for others in loaded.neighbours], np.int64)
    return lambda: deepest(masks, loaded.thresholds(Rule.of(lam)))


def all_graphs(nodes: int, lam: str, documents: bool) -> Work:
    """``sweep_graphs``, with the generator and the start of the workers."""
    from switchbound.sweeps import sweep_graphs

    sweep_graphs(nodes=3, lam=lam)

    def work() -> str:
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "runs.jsonl") if documents else None
            found = sweep_graphs(nodes=nodes, lam=lam, out=out)
        return f"at most {found.maximum} in {found.graphs:,} graphs"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """The exact searches, the brackets, and the sweeps if nauty is installed."""
    for name in ("gnp:26,0.2,1", "gnp:26,0.2,2"):
        ours = Case(exact, (name, "1/10"), repeats=3)
        baseline = Case(depth_first, (name, "1/10"))
        yield Job("exact", f"worst case, {name}, λ = 1/10", ours, "depth-first search", baseline)
    larger = Case(exact, ("gnp:30,0.2,1", "1/10"))  # 16 times the colourings
    yield Job("exact", "worst case, gnp:30,0.2,1, λ = 1/10", larger)
    yield Job("exact", "worst case, karate, λ = 1/3", Case(exact, ("karate", "1/3")))

    graphs = {"lesmis": "lesmis"}
    if options.graphs:
        graphs |= {title: str(options.graphs / file) for title, file in _PUBLIC.items()}
    graphs["ba:1000,3,1"] = "ba:1000,3,1"
    for title, name in graphs.items():
        case = Case(bracket, (name, "1/3", BRACKET_SECONDS))
        yield Job("bracket", f"bracket in {BRACKET_SECONDS} s, {title}, λ = 1/3", case)

    if shutil.which("geng") or shutil.which("nauty-geng"):
        for nodes, documents in ((9, False), (9, True), (10, False)):
            title = f"connected graphs on {nodes} nodes, λ = 1/3{', with documents' * documents}"
            yield Job("sweep", title, Case(all_graphs, (nodes, "1/3", documents), timeout=600))
