"""The solution of a program."""

from ...lp.bound import Bound
from .canvas import Canvas, draw
from .graphs import draw_system


@draw.register
def draw_bound(answer: Bound, canvas: Canvas) -> None:
    """The solution of the program on its graph."""
    (axes,) = canvas.panels(1, 6)
    model = answer.model
    title = f"The {model.name} model at λ = {model.rule}: {float(answer.value):.6g} switches"
    draw_system(axes, answer.cps, title, "c" if model.name in ("cps", "relaxed") else "r")
