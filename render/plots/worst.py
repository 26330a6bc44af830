"""The longest run that a search found."""

from ...search.certificate import Certificate
from ...search.worst import Worst
from .canvas import Canvas, draw
from .graphs import draw_run


@draw.register
def draw_worst(answer: Worst | Certificate, canvas: Canvas) -> None:
    """The longest run that was found."""
    draw_run(answer.run, canvas)
