"""CBC, through PuLP.

CBC does not always keep its time limit, and PuLP offers no way to stop it. So PuLP is called in a
worker process, which can be ended together with CBC and its files.
"""

import os
import tempfile
import time
from collections.abc import Callable

from ...support.errors import InputError
from .arrays import Arrays
from .hint import Hint
from .problem import Problem


def cbc_path() -> str | None:
    """The CBC that PuLP 3.3 bundles, that of ``pulp[cbc]``, or one on the PATH."""
    import pulp

    if hasattr(pulp, "PULP_CBC_CMD") and os.access(pulp.PULP_CBC_CMD.pulp_cbc_path, os.X_OK):
        return os.path.abspath(str(pulp.PULP_CBC_CMD.pulp_cbc_path))
    path = pulp.COIN_CMD().available()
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


def solve_in_worker(
    report: Callable[[Hint], None], deadline: float, arrays: Arrays, path: str
) -> Hint:
    """The job of a worker process, which runs in a folder of its own. CBC reports only once."""
    import pulp

    tempfile.tempdir = os.getcwd()  # PuLP 4 keeps the solver's log in a temporary file
    problem = Problem.of(arrays)
    seconds = round(deadline - time.time(), 3)
    if seconds <= 0:
        return Hint()
    # Kept files have relative names. PuLP would split the path of a temporary one at a space.
    solver = pulp.COIN_CMD(path=path, msg=False, timeLimit=seconds, keepFiles=True)
    try:
        outcome = problem.pulp.solve(solver)
    except (pulp.PulpSolverError, IndexError):  # there is no file with a solution, or it is empty
        return Hint(failure="CBC gave no answer: it was killed, it crashed, or the disk is full")
    except pulp.PulpError as error:  # where PuLP 3.3 raises an OSError
        return Hint(failure=f"the solver cannot write its files: {error}")
    if hasattr(pulp, "LpSolveStatus"):  # PuLP 4
        optimal = outcome.status == pulp.LpSolveStatus.Optimal
    else:
        optimal = problem.pulp.sol_status == pulp.LpSolutionOptimal
    return problem.hint(optimal and time.time() < deadline)
