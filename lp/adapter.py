"""Solving a whole program, through what PuLP 3.3 and 4 have in common.

Everything that comes out of here is a float, and only a hint. PuLP's own status is not used:
3.3 reports "Optimal" at a time limit. A program is solved in integers when it comes with
``start``, an integer solution, and otherwise in reals.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import highspy
import numpy as np

from ..model.cps import Amount
from ..support.clock import Clock
from ..support.errors import InputError
from . import worker
from .hint import Hint
from .program import Program

__all__ = ["LARGE", "Clock", "cbc_path", "obey", "require_cbc", "solve"]

LARGE = 2000
"""The rows beyond which HiGHS is slow to stop, and its interior point method beats its simplex."""
_GRACE = 0.5  # seconds past the deadline in which a child may still hand in its answer
_SMALL_ILP = {  # these programs have many cheap nodes, and begin with a good solution
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pool_soft_limit": 10,
    "mip_pscost_minreliable": 1,
}

Start = Sequence[Amount] | None


def cbc_path() -> str | None:
    """The CBC that PuLP 3.3 bundles, that of ``pulp[cbc]``, or one on the PATH."""
    import pulp

    bundled = getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)
    path = bundled if bundled and os.access(bundled, os.X_OK) else pulp.COIN_CMD().available()
    return os.path.abspath(path) if path else None


def require_cbc() -> str:
    """The path of CBC, or an error that says how to get it."""
    path = cbc_path()
    if path is None:
        raise InputError(
            "solver='cbc' is not installed: run `pip install 'pulp[cbc]'`, put `cbc` on the PATH, "
            "or use 'highs'"
        )
    return path


def solve(program: Program, solver: str, clock: Clock, start: Start = None) -> Hint:
    """Solve with ``cbc``, or else with HiGHS."""
    if not clock.left():
        return Hint()
    if solver != "cbc" and len(program.rows) > LARGE:
        return _with_worker(program, clock, start)
    formulated = _formulate(program, start is not None, clock.share(0.5))
    if formulated is None:
        return Hint()
    if solver == "cbc":
        return _with_cbc(program, formulated[0], clock)
    return _with_highs(program, *formulated, clock, start)


def _formulate(program: Program, integer: bool, clock: Clock) -> tuple[Any, list[Any]] | None:
    """The program in PuLP, as a minimisation so that the duals' signs agree everywhere."""
    import pulp

    problem = pulp.LpProblem("switchbound", pulp.LpMinimize)
    kind = "Integer" if integer else "Continuous"
    x = [problem.add_variable(f"x{j}", 0, float(t), kind) for j, t in enumerate(program.ceilings)]
    problem += -pulp.lpSum(x[: program.counted])
    from_pairs = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)  # 4, 3.3
    for i, (columns, weights, limit) in enumerate(program.rows):
        if not clock.left():
            return None
        terms = from_pairs([(x[j], float(w)) for j, w in zip(columns, weights, strict=True) if w])
        problem += terms <= float(limit), f"r{i}"
    return problem, x


def obey(highs: Any, clock: Clock) -> None:
    """Make HiGHS stop when the clock is halted."""

    def poll(event: Any) -> None:
        if clock.halted.is_set():
            event.interrupt()

    for hook in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
        hook.subscribe(poll)


def _with_highs(program: Program, problem: Any, x: list[Any], clock: Clock, start: Start) -> Hint:
    import pulp

    def call(lp: Any, **_: Any) -> None:
        highs = lp.solverModel
        if start is not None:
            for option, setting in _SMALL_ILP.items():
                highs.setOptionValue(option, setting)
            given = {v.name: float(value) for v, value in zip(x, start, strict=True)}
            values = np.array([given[v.name] for v in lp.variables()])  # in the columns' order
            highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
        highs.setOptionValue("time_limit", clock.left())
        obey(highs, clock)
        highs.run()

    solver = pulp.HiGHS(msg=False, gapRel=0)
    solver.callSolver = call
    try:
        problem.solve(solver)
    except (pulp.PulpSolverError, IndexError, KeyError):  # it stopped with nothing to read
        return Hint()
    optimal = problem.solverModel.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = [variable.value() or 0.0 for variable in x]
    if start is not None:
        return Hint(optimal, values)
    rows = (problem.get_constraint_by_name(f"r{i}") for i in range(len(program.rows)))
    return Hint(optimal, values, [-(row.pi or 0.0) for row in rows])


def _wait(child: "subprocess.Popen[bytes]", clock: Clock) -> None:
    """Wait until the child ends, the clock is halted, or the deadline's grace is over."""
    while child.poll() is None and time.monotonic() < clock.deadline + _GRACE:
        if clock.halted.wait(0.002):
            return


def _with_worker(program: Program, clock: Clock, start: Start) -> Hint:
    """HiGHS in a child process. It gets arrays, since PuLP takes seconds for 10^5 rows."""
    arrays = program.counted, program.ceilings, program.matrix.floats()
    request = pickle.dumps((arrays, start, time.time() + clock.left()))
    command = [sys.executable, "-P", worker.__file__]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))}
    with tempfile.TemporaryFile() as answer:
        child = subprocess.Popen(
            command, 0, None, subprocess.PIPE, answer, subprocess.DEVNULL, env=environment
        )
        assert child.stdin is not None
        try:
            with contextlib.suppress(OSError, subprocess.TimeoutExpired):
                with open(child.stdin.fileno(), "wb", closefd=False) as pipe:
                    pipe.write(request)
                _wait(child, clock)
                child.stdin.close()
                child.wait(0 if clock.halted.is_set() else _GRACE)
        finally:
            child.kill()
            child.stdin.close()
        if child.wait():
            return Hint()
        answer.seek(0)
        return Hint(*pickle.load(answer))


def _with_cbc(program: Program, problem: Any, clock: Clock) -> Hint:
    """CBC runs as our own child, since it does not always keep its time limit."""
    integer = problem.isMIP()
    with tempfile.TemporaryDirectory(prefix="switchbound-") as folder:
        problem.writeMPS(os.path.join(folder, "in.mps"))
        if not clock.left():
            return Hint()
        command = [require_cbc(), "in.mps", "-timeMode", "elapsed", "-sec", f"{clock.left():.3f}"]
        command += ["-solve" if integer else "-initialSolve"]
        command += ["-printingOptions", "all", "-solution", "out"]
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet)
        try:
            _wait(child, clock)
        finally:
            child.kill()
        answer, in_time = Path(folder, "out"), clock.left() > 0
        if child.wait() or not answer.exists():
            return Hint()
        status, *lines = answer.read_text().splitlines() or [""]
    x, y = [0.0] * len(program.ceilings), [0.0] * len(program.rows)
    for line in lines:
        name, value, price = line.split()[-3:]
        if name[0] == "x":
            x[int(name[1:])] = float(value)
        elif name[0] == "r":
            y[int(name[1:])] = -float(price)
    return Hint(in_time and status.startswith("Optimal"), x, None if integer else y)
