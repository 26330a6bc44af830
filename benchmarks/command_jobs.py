"""The everyday jobs that have a target of their own: the proofs, files and replays."""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Case, Job, Work, beside_the_release


def python(*arguments: str) -> Work:
    """A whole process, start-up included."""

    def work() -> str:
        done = subprocess.run([sys.executable, "-P", *arguments], capture_output=True, check=True)
        verdict = re.search(r"All \d+ claims passed", done.stdout.decode())
        return verdict[0] if verdict else ""

    return work


def load(edges: int, ours: bool) -> Work:
    """Read a random edge list, with ten edges a node."""
    import networkx

    import switchbound

    folder = tempfile.TemporaryDirectory()
    draw = random.Random(1).randrange
    with open(Path(folder.name, "g.txt"), "w") as stream:
        stream.writelines(f"{draw(edges // 10)}\t{draw(edges // 10)}\n" for _ in range(edges))
    read = switchbound.graph if ours else networkx.read_edgelist

    def work() -> str:
        graph = read(Path(folder.name, "g.txt"))
        return f"{graph.n if ours else len(graph):,} nodes"

    return work


def replay(levels: int) -> Work:
    """Check the class run of the construction for λ = 1/3, from its file."""
    import switchbound

    folder = tempfile.TemporaryDirectory()
    built = switchbound.build("1/3", levels=levels, drive=10, out=Path(folder.name, "run.json"))
    steps = len(built.classes.schedule)

    def work() -> str:
        verdict = switchbound.verify_file(Path(folder.name, "run.json"))
        return verdict.reason or f"{steps:,} class switches"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """The proofs, files and replays."""
    proofs = Case(python, ("-m", "switchbound", "check", "--coq"), timeout=900)
    yield beside_the_release("proofs", "`check --coq`", proofs)
    ours, theirs = (Case(load, (10**6, which)) for which in (True, False))
    yield Job("files", "read 10^6 edges", ours, "networkx", theirs)
    yield Job("files", "read 10^7 edges", Case(load, (10**7, True)))
    yield Job("replay", "`verify`, λ = 1/3 on 15 levels", Case(replay, (15,)))
