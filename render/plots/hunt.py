"""The figure of a hunt."""

from ...properties.hunting.answer import Hunt
from .canvas import Canvas, draw
from .graphs import draw_run


@draw.register
def draw_hunt(answer: Hunt, canvas: Canvas) -> None:
    """The counterexample."""
    draw_run(answer.require_counterexample("draw"), canvas)
