"""Comparing Coq's definitions with the toolkit's, on generated runs.

The theorems speak of ``switchable`` in Statement.v, and the toolkit has a rule of its own. At each
step of each run, both say which nodes may switch. Both also give the CPS of the whole run.
"""

import json
import random
import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Literal, TypeAlias

import numpy as np

from ...model.cps import cps_of_run
from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rule import PROCESSES
from ...model.run import Run, replay
from ...support.errors import InputError
from .build import Build

DECISION = "coq-rule-is-decided"  # the theorem that ties the program that Coq runs to its rule

_RUNS = 200
_MOST_NODES = 14
_HAIR = Fraction(1, 10**30)  # far less than a float can resolve

Table: TypeAlias = list[list[int]]


@dataclass(frozen=True)
class RuleAgreement:
    """Whether Coq's rule and the toolkit's gave the same answers.

    Parameters
    ----------
    status
        ``checked`` if they did, ``failed`` if they did not, and ``unknown`` if Coq gave none.
    scope
        What was compared.
    reason
        The first case on which they differ, or why Coq gave no answers.

    Examples
    --------
    >>> from switchbound.verify.coq import RuleAgreement
    >>> RuleAgreement("unknown", reason="the time ran out").status
    'unknown'
    """

    status: Literal["checked", "failed", "unknown"]
    scope: str = ""
    reason: str = ""


@dataclass(frozen=True)
class SampleRun:
    """A run until it is stable, and what the toolkit says about it."""

    run: Run
    lam: Fraction
    choices: Table  # the nodes that may switch, at the start and after each step
    ties: int  # how often a node was exactly at the threshold

    @property
    def flows(self) -> Table:
        """The real edges of the run's CPS, each as u, v and c(u, v)."""
        return sorted([u, v, int(amount)] for (u, v), amount in cps_of_run(self.run).c.items())

    def __str__(self) -> str:
        run = self.run
        return (
            f"lambda={self.lam}, {run.process}, edges {run.graph.edges.tolist()}, "
            f"colours {run.colours.tolist()}, schedule {run.schedule.tolist()}"
        )


def generate_cases(seed: int) -> list[SampleRun]:
    """Runs on small random graphs. Most have a λ at some node's threshold, or a hair from it."""
    rng = random.Random(seed)
    return [_case(rng) for _ in range(_RUNS)]


def compare_rule(build: Build, module: str, seed: int) -> RuleAgreement:
    """Put the cases to the programs in ``module``, and compare their answers with the toolkit's."""
    cases = generate_cases(seed)
    outcome = build.runner.run_one("Cases", build.script("Cases", _script(module, cases)))
    if outcome.status != "passed":
        return RuleAgreement("unknown", reason=outcome.reason)
    # Each answer is printed as "= [[0; 2]; []] : list (list nat)".
    printed = re.findall(r"= (\[[\d\s;\[\]]*\])\s*: list", outcome.output)
    if len(printed) != 2 * len(cases):
        return RuleAgreement("unknown", reason="Coq did not print an answer for every case")
    answers = [json.loads(text.replace(";", ",")) for text in printed]
    decisions = sum(len(case.choices) * case.run.graph.n for case in cases)
    scope = (
        f"{decisions:,} decisions of Rule II, {sum(case.ties for case in cases):,} of them exactly "
        f"at the threshold, and the CPSs of {len(cases)} runs on up to {_MOST_NODES} nodes"
    )
    for case, choices, flows in zip(cases, answers[::2], answers[1::2], strict=True):
        if difference := _difference(case, choices, flows):
            return RuleAgreement("failed", scope, f"{difference} ({case})")
    return RuleAgreement("checked", scope)


def _difference(case: SampleRun, choices: Table, flows: Table) -> str | None:
    if choices != case.choices:
        return f"step by step, Coq lets the nodes {choices} switch, and the toolkit {case.choices}"
    if flows != case.flows:
        return f"as lists of u, v and c(u, v), Coq's CPS is {flows}, and the toolkit's {case.flows}"
    return None


def _case(rng: random.Random) -> SampleRun:
    n = rng.randint(1, _MOST_NODES)
    density = rng.random()
    pairs = [pair for pair in combinations(range(n), 2) if rng.random() < density]
    graph = Graph.from_pairs(range(n), pairs)
    process = rng.choice(PROCESSES)
    first = np.array([rng.randint(0, 1) for _ in range(n)], dtype=np.int8)
    lam = _choose_lambda(rng, _margins(graph, process, first))
    network = Network.of(graph, lam, process)

    colours = first.copy()
    schedule: list[int] = []
    choices: Table = []
    ties = 0
    while True:
        choices.append([v for v in range(n) if _may_switch(network, colours, v)])
        ties += _margins(graph, process, colours).count(lam)
        # Each switch removes a conflict, so only a faulty rule can go on for longer than this.
        if not choices[-1] or len(schedule) > len(pairs):
            break
        schedule.append(rng.choice(choices[-1]))
        colours[schedule[-1]] ^= 1
    return SampleRun(replay(network, first, schedule), lam, choices, ties)


def _margins(graph: Graph, process: str, colours: Array) -> list[Fraction]:
    """For each node that is not isolated, the λ at which it is exactly at the threshold."""
    conflicts = Network.of(graph, "basic", process).conflicts(colours).tolist()  # under any rule
    return [
        Fraction(2 * against - degree, degree)
        for against, degree in zip(conflicts, graph.degrees.tolist(), strict=True)
        if degree
    ]


def _choose_lambda(rng: random.Random, margins: list[Fraction]) -> Fraction:
    thresholds = [margin for margin in margins if 0 < margin < 1]
    if not thresholds:
        return Fraction(rng.randint(1, 99), 100)
    return rng.choice(thresholds) + rng.choice((0, 0, _HAIR, -_HAIR))


def _may_switch(network: Network, colours: Array, v: int) -> bool:
    """The answer of the code that admits every run of the toolkit."""
    try:
        replay(network, colours, [v])
    except InputError:
        return False
    return True


def _script(module: str, cases: list[SampleRun]) -> str:
    lines = [
        "From Coq Require Import List ZArith.",
        f"Require Import Switchbound.Statement {module}.",
        "Import ListNotations.",
        "Set Printing Depth 100000.",  # or Coq would shorten long answers
    ]
    for case in cases:
        run = case.run
        earlier = [[u for u in run.graph.neighbours[v] if u < v] for v in range(run.graph.n)]
        graph = f"(graph_of {_coq_list(earlier)})"
        colours = f"(colouring_of {_coq_list(np.flatnonzero(run.colours).tolist())})"
        whole_run = f"{run.process.title()} {graph} {colours} {_coq_list(run.schedule.tolist())}"
        lines.append(f"Compute choices {case.lam.numerator} {case.lam.denominator} {whole_run}.")
        lines.append(f"Compute flows {whole_run}.")
    return "\n".join(lines) + "\n"


def _coq_list(items: list[int] | Table) -> str:
    return json.dumps(items).replace(",", ";")
