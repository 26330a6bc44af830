"""The certified CPS programs, beside the same programs in plain PuLP without a certificate."""

import argparse
import re
import tempfile
import time
import warnings
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from harness import Case, Job, Work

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


def plain(name: str, lam: str, lp: bool, seconds: float) -> Work:
    """The CPS as one would write it down in PuLP, with PuLP's default solver."""
    import pulp

    from switchbound.formats.load import graph

    warnings.simplefilter("ignore", DeprecationWarning)
    around, rate = graph(name).neighbours, float(Fraction(lam))
    solver = pulp.LpSolverDefault.copy()
    solver.msg, solver.timeLimit = False, None if lp else seconds

    def work() -> str:
        start, kind = time.monotonic(), "Continuous" if lp else "Integer"
        problem = pulp.LpProblem("cps", pulp.LpMaximize)
        s = [problem.add_variable(f"s{v}", 0, None, kind) for v in range(len(around))]
        arcs = [(v, u) for v, others in enumerate(around) for u in others]
        c = {(v, u): problem.add_variable(f"c{v}_{u}", 0, None, kind) for v, u in arcs}
        problem += pulp.lpSum(s)
        for v, others in enumerate(around):
            d, sent = len(others), pulp.lpSum(c[v, u] for u in others)
            problem += rate * d * s[v] + sent <= d + pulp.lpSum(c[u, v] for u in others)
            problem += sent <= (1 - rate) / 2 * d * s[v]
            for u in others:
                problem += c[v, u] <= s[v]
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log")
            log.touch()
            solver.optionsDict["logPath"] = str(log)
            problem.solve(solver)
            claim = re.search(r"(?:Upper|Lower) bound: +-?(\d+)", log.read_text())  # CBC's
        value = pulp.value(problem.objective)
        if lp:
            return f"{value:.2f}"
        if claim:
            return f"{value:.0f} ≤ {claim[1]}, stopped"
        return f"{value:.0f}, {'optimal' if time.monotonic() - start < seconds else 'stopped'}"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """The linear programs, then the integer programs."""
    for name in ("ba:5000,3,1", "ba:20000,3,1"):
        for lam in ("1/10", "1/3"):
            arguments = name, lam, True, LP_SECONDS
            ours, baseline = Case(certified, arguments), Case(plain, arguments, timeout=LP_SECONDS)
            yield Job("lp", f"CPS LP, {name}, λ = {lam}", ours, "PuLP", baseline, averaged=True)
    tenfold = Case(certified, ("ba:200000,3,1", "1/3", True, 200))
    yield Job("lp", "CPS LP, ba:200000,3,1, λ = 1/3", tenfold)
    for name in ("karate", "lesmis"):
        for lam in ("1/10", "1/3"):
            arguments = name, lam, False, ILP_SECONDS
            repeats = 3 if (name, lam) == ("karate", "1/3") else 1
            ours, baseline = (Case(f, arguments, repeats=repeats) for f in (certified, plain))
            yield Job("ilp", f"CPS ILP, {name}, λ = {lam}", ours, "PuLP", baseline)
