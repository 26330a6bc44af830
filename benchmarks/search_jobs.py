"""The worst case: exact, certified, and between bounds. Also sweeps over graphs.

One row is chosen by the name of its graph, such as `dolphins`. The row `ba:52420,3,1` is long, and
runs only if it is named.
"""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from coq_jobs import comparison
from harness import Case, Job, Work, beside_the_release

_SCRATCH = tempfile.TemporaryDirectory()  # for certificates, until the exit


class Row(NamedTuple):
    """A graph at λ = 1/3. A public one has a ``file``, in the folder of ``--graphs``."""

    name: str
    group: str | None
    seconds: float = 60
    file: str | None = None


_ROWS = [
    Row("florentine", "certified"),
    Row("ba:60,2,1", "certified"),
    Row("gnp:60,0.05,1", "certified"),
    Row("quakers", "certified", file="quakers-network.graphml"),
    Row("gnp:100,0.03,1", "certified"),
    Row("dolphins", "range", file="soc-dolphins.mtx"),
    Row("lesmis", "range"),
    Row("ba:1000,3,1", "range"),
    Row("euroroad", "range", file="out.subelj_euroroad_euroroad"),
    Row("CA-GrQc", "range", file="CA-GrQc.txt"),
    Row("karate", None, seconds=300),
    Row("ba:52420,3,1", None),  # ten times the size of CA-GrQc
]


def described(answer: Any) -> str:
    """An answer of ``worst`` in a few words."""
    if answer.exact:
        return f"{answer.lower}, by {answer.upper_from}"
    return f"{answer.lower} to {answer.upper}, a factor of {answer.upper / answer.lower:.3f}"


def uncertified(name: str, lam: str, seconds: float = 280) -> Work:
    """``worst`` within a time limit, from the loaded graph to the replayed run."""
    from switchbound import graph, worst

    loaded = graph(name)
    worst("path:8", lam)
    worst("gnp:20,0.3,1", lam)
    worst("cycle:101", lam, time_limit=200)
    return lambda: described(worst(loaded, lam, time_limit=seconds))


def certified(name: str, seconds: float, path: str) -> Work:
    """The same with a certificate, including the time to write it."""
    from switchbound import graph, worst

    loaded = graph(name)
    for warming in ("gnp:20,0.3,1", "ba:70,2,1"):
        worst(warming, "1/3", time_limit=200, certificate=True)

    def work() -> str:
        file = f"{path}.baseline" if Path(path).exists() else path  # ours is verified next
        answer = worst(loaded, "1/3", time_limit=seconds, certificate=file)
        return f"{described(answer)}; {answer.certified_upper} certified"

    return work


def verified(path: str) -> Work:
    """Reading and checking a certificate."""
    from switchbound import verify_file

    def work() -> str:
        verdict = verify_file(path)
        if not verdict.valid:
            raise RuntimeError(verdict.detail)
        return f"valid, {Path(path).stat().st_size / 1e6:.1f} MB"

    return work


def _jobs_of_rows(options: argparse.Namespace) -> Iterator[Job]:
    for number, row in enumerate(_ROWS):
        group = row.name if row.name in options.groups else row.group
        if group is None or (row.file and not options.graphs):
            continue
        source = str(options.graphs / row.file) if row.file else row.name
        path = str(Path(_SCRATCH.name, f"{number}.json"))
        ours = Case(certified, (source, row.seconds, path), timeout=row.seconds + 300)
        title = f"worst case with a certificate, {row.name}, λ = 1/3, limit {row.seconds} s"
        yield beside_the_release(group, title, ours)
        yield Job(group, f"`verify` on that certificate of {row.name}", Case(verified, (path,)))
        if shutil.which("coqc"):
            yield comparison(group, row.name, path)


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
        known = np.full(1 << (len(around) - 1), -1, np.int8)
        best = 0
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
    """The state search, the certificates, and the sweeps if nauty is installed."""
    for name in ("gnp:26,0.2,1", "gnp:26,0.2,2"):
        ours = Case(uncertified, (name, "1/10"), repeats=3)
        baseline = Case(depth_first, (name, "1/10"))
        yield Job("exact", f"worst case, {name}, λ = 1/10", ours, "depth-first search", baseline)
    larger = Case(uncertified, ("gnp:30,0.2,1", "1/10"))  # 16 times the colourings
    yield Job("exact", "worst case, gnp:30,0.2,1, λ = 1/10", larger)
    yield Job("exact", "worst case, karate, λ = 1/3", Case(uncertified, ("karate", "1/3")))

    yield from _jobs_of_rows(options)

    if shutil.which("geng") or shutil.which("nauty-geng"):
        for nodes, documents in ((9, False), (9, True), (10, False)):
            title = f"connected graphs on {nodes} nodes, λ = 1/3"
            if documents:
                title += ", with documents"
            yield beside_the_release(
                "sweep", title, Case(all_graphs, (nodes, "1/3", documents), timeout=600)
            )
