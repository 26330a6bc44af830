"""The extremal values in docs/sweeps.md are those that the sweeps give."""

from pathlib import Path

import pytest

import switchbound as sb
from switchbound.model.rule import PROCESSES

PAGE = (Path(__file__).parents[2] / "docs" / "sweeps.md").read_text(encoding="utf-8")


def entry(n, lam, process, order="adversarial"):
    found = sb.sweep_graphs(nodes=n, lam=lam, process=process, order=order, jobs=1)
    time = f"{float(found.maximum):.4f}" if order == "random" else found.maximum
    return f"{time} ({len(found.extremal):,})"


@pytest.mark.parametrize(
    "n", [2, 3, 4, 5, *(pytest.param(n, marks=pytest.mark.slow) for n in (6, 7, 8))]
)
def test_the_tables(n):
    adversary, others = (
        line.strip("| ").split(" | ")[1:]
        for line in PAGE.splitlines()
        if line.startswith(f"| {n} |")
    )
    graphs, least, third, half = adversary
    assert graphs == f"{sb.sweep_graphs(nodes=n, lam='1/3', jobs=1).graphs:,}"
    for lam, published in {"1/10": least, "basic": least, "1/3": third, "1/2": half}.items():
        assert [entry(n, lam, process) for process in PROCESSES] == [published] * 2
    for order, published in zip(("benevolent", "random", "synchronous"), others, strict=True):
        assert "; ".join(entry(n, "1/3", process, order) for process in PROCESSES) == published
