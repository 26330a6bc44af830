"""Hunting a counterexample: the time to find one, and the time to find none."""

import argparse
from collections.abc import Iterator

from harness import Case, Job, Work

_CONJECTURES = {
    "switches ≤ n": lambda run: run.switches <= run.graph.n,
    "switches ≤ 2n": lambda run: run.switches <= 2 * run.graph.n,
    "switches ≤ m": lambda run: run.switches <= run.graph.m,
}


def hunting(name: str) -> Work:
    """``hunt`` at λ = 1/3, with its default minute."""
    from switchbound import hunt

    def work() -> str:
        answer = hunt(_CONJECTURES[name], "1/3")
        if answer.counterexample is None:
            return f"{answer.status}, {answer.runs:,} runs"
        return f"refuted on {answer.counterexample.graph.n} nodes"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """Two false conjectures. The harder is set beside a true one, which takes the whole search."""
    whole_search = Case(hunting, ("switches ≤ m",))
    yield Job("hunt", "hunt for switches ≤ n", Case(hunting, ("switches ≤ n",)))
    larger = Case(hunting, ("switches ≤ 2n",))
    yield Job("hunt", "hunt for switches ≤ 2n", larger, "the true switches ≤ m", whole_search)
