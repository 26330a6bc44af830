"""The one door to z3. An ``unknown`` always leaves it as ``UndecidedError``."""

from typing import TYPE_CHECKING

from .background import interruptible
from .clock import Clock
from .errors import UndecidedError

if TYPE_CHECKING:
    import z3


def solver_for(script: str, context: "z3.Context | None" = None) -> "z3.Solver":
    """A solver that holds an SMT-LIB script. Unless one is given, its context is its own."""
    import z3

    solver = z3.Solver(ctx=context or z3.Context())
    solver.from_string(script)
    return solver


def satisfiable(solver: "z3.Solver", clock: Clock) -> bool:
    """z3's answer, if it reaches one in time."""
    left = clock.require_time("z3 was searching")
    solver.set(timeout=max(1, int(1000 * left)), ctrl_c=False)
    with clock.on_halt(solver.ctx.interrupt):
        answer = str(interruptible(solver.check, clock.halt))
    if answer == "unknown":
        raise UndecidedError(f"undecided: z3 answered unknown ({solver.reason_unknown()})")
    return answer == "sat"


def assignments(count: int, rules: list[str], most: int, clock: Clock) -> list[list[int]]:
    """Up to ``most`` solutions over the Booleans x0, x1, …, each as the indices that are true."""
    import z3

    names = "".join(f"(declare-const x{i} Bool)" for i in range(count))
    solver = solver_for(names + "".join(f"(assert {rule})" for rule in rules))
    found: list[list[int]] = []
    while len(found) < most and satisfiable(solver, clock):
        model = solver.model()
        true = {int(name.name()[1:]) for name in model if z3.is_true(model[name])}
        found.append(sorted(true))
        changes = " ".join(f"(not x{i})" if i in true else f"x{i}" for i in range(count))
        solver.from_string(f"(assert (or {changes}))")
    return found
