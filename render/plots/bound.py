"""The solution of a program."""

from ...lp.certified_optimum import Bound
from ...model.rule import NO_RULE
from .canvas import Canvas, draw
from .graphs import draw_system


@draw.register
def draw_bound(answer: Bound, canvas: Canvas) -> None:
    """The solution of the program on its graph."""
    (axes,) = canvas.panels(1, 6)
    model = answer.model
    value = f"{float(answer.value):.6g}"
    at = "" if model.rule == NO_RULE else f" at λ = {model.rule}"
    if answer.changes:
        title = f"A changed {model.name} program{at}: objective {value}"
    else:
        title = f"A solution of the {model.name} model{at}: {value} switches"
    draw_system(axes, answer.cps, title, "r" if model.counts_removals else "c")
