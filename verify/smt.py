"""The one door to z3. An ``unknown`` always leaves it as ``UndecidedError``."""

import time
from dataclasses import dataclass
from typing import Any

from ..model.errors import UndecidedError
from ..model.native import interruptible


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock."""

    end: float

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        """This long from now."""
        return cls(time.monotonic() + seconds)

    def require_time(self, task: str) -> float:
        """The seconds that are left, if any are."""
        left = self.end - time.monotonic()
        if left <= 0:
            raise UndecidedError(f"undecided: the time limit passed while {task}")
        return left


def solver_for(script: str) -> Any:
    """A solver that holds an SMT-LIB script, in a context of its own."""
    import z3

    solver = z3.Solver(ctx=z3.Context())
    solver.from_string(script)
    return solver


def satisfiable(solver: Any, deadline: Deadline) -> bool:
    """z3's answer, if it reaches one in time."""
    left = deadline.require_time("z3 was searching")
    solver.set(timeout=max(1, int(1000 * left)), ctrl_c=False)
    answer = str(interruptible(solver.check, solver.ctx.interrupt))
    if answer == "unknown":
        raise UndecidedError(f"undecided: z3 answered unknown ({solver.reason_unknown()})")
    return answer == "sat"


def assignments(count: int, rules: list[str], most: int, deadline: Deadline) -> list[list[int]]:
    """Up to ``most`` solutions over the Booleans x0, x1, …, each as the indices that are true."""
    import z3

    names = "".join(f"(declare-const x{i} Bool)" for i in range(count))
    solver = solver_for(names + "".join(f"(assert {rule})" for rule in rules))
    found: list[list[int]] = []
    while len(found) < most and satisfiable(solver, deadline):
        model = solver.model()
        true = {int(name.name()[1:]) for name in model if z3.is_true(model[name])}
        found.append(sorted(true))
        changes = " ".join(f"(not x{i})" if i in true else f"x{i}" for i in range(count))
        solver.from_string(f"(assert (or {changes}))")
    return found
