"""The certified CPS programs, beside the same programs in plain PuLP without a certificate."""

import argparse
import re
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from harness import Case, Job, Work

if TYPE_CHECKING:
    from pulp import LpProblem

ILP_SECONDS = 20
LP_SECONDS = 45


def certified(name: str, lam: str, lp: bool, seconds: float) -> Work:
    """``bound``, with its exact checks and its document."""
    import pulp  # noqa: F401 (imports are set-up on both sides)

    from switchbound.formats.load import graph
    from switchbound.lp.bound import bound

    loaded = graph(name)

    def work() -> str:
        answer = bound(loaded, lam, lp=lp, time_limit=seconds)
        answer.document()
        if lp:
            return f"{float(answer.upper):.2f}"
        return f"{answer.value} ≤ {answer.upper}, {answer.status}"

    return work


def plain_cps(around: list[list[int]], lam: float, lp: bool) -> "LpProblem":
    """The CPS as one would write it down in PuLP."""
    import pulp

    kind = pulp.LpContinuous if lp else pulp.LpInteger
    problem = pulp.LpProblem("cps", pulp.LpMaximize)
    s = [problem.add_variable(f"s{v}", 0, None, kind) for v in range(len(around))]
    arcs = [(v, u) for v, others in enumerate(around) for u in others]
    c = {(v, u): problem.add_variable(f"c{v}_{u}", 0, None, kind) for v, u in arcs}
    problem += pulp.lpSum(s)
    for v, others in enumerate(around):
        degree = len(others)
        sent = pulp.lpSum(c[v, u] for u in others)
        received = pulp.lpSum(c[u, v] for u in others)
        problem += lam * degree * s[v] + sent <= degree + received
        problem += sent <= (1 - lam) / 2 * degree * s[v]
        for u in others:
            problem += c[v, u] <= s[v]
    return problem


def plain(name: str, lam: str, lp: bool, seconds: float) -> Work:
    """``plain_cps`` with PuLP's default solver, which is CBC."""
    import pulp

    from switchbound.formats.load import graph

    around = graph(name).neighbours
    solver = pulp.LpSolverDefault.copy()
    solver.msg = False
    solver.timeLimit = None if lp else seconds

    def work() -> str:
        start = time.monotonic()
        problem = plain_cps(around, float(Fraction(lam)), lp)
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log")
            log.touch()
            solver.optionsDict["logPath"] = str(log)
            problem.solve(solver)
            open_bound = re.search(r"(?:Upper|Lower) bound: +-?(\d+)", log.read_text())
        value = pulp.value(problem.objective)
        if lp:
            return f"{value:.2f}"
        if open_bound:
            return f"{value:.0f} ≤ {open_bound[1]}, stopped"
        status = "optimal" if time.monotonic() - start < seconds else "stopped"
        return f"{value:.0f}, {status}"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """The linear programs, then the integer programs."""
    for name in ("ba:5000,3,1", "ba:20000,3,1"):
        for lam in ("1/10", "1/3"):
            arguments = (name, lam, True, LP_SECONDS)
            ours = Case(certified, arguments)
            baseline = Case(plain, arguments, timeout=LP_SECONDS)
            yield Job("lp", f"CPS LP, {name}, λ = {lam}", ours, "PuLP", baseline, averaged=True)
    tenfold = Case(certified, ("ba:200000,3,1", "1/3", True, 200))
    yield Job("lp", "CPS LP, ba:200000,3,1, λ = 1/3", tenfold)
    for name in ("karate", "lesmis"):
        for lam in ("1/10", "1/3"):
            arguments = (name, lam, False, ILP_SECONDS)
            is_brief = name == "karate" and lam == "1/3"  # so that one timing would be noise
            repeats = 3 if is_brief else 1
            ours = Case(certified, arguments, repeats=repeats)
            baseline = Case(plain, arguments, repeats=repeats)
            yield Job("ilp", f"CPS ILP, {name}, λ = {lam}", ours, "PuLP", baseline)
