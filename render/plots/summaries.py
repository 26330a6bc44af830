"""The figures that sum a run up, for the answers that hold one."""

from matplotlib.ticker import MaxNLocator

from ...model.cps import cps_of_run
from ...model.rounds import Rounds
from ...model.run import Run
from ...properties.hunting.answer import Hunt
from ...search.certificate import Certificate
from ...search.worst import Worst, WorstTime
from ...support.errors import LimitError
from ..films.runs import film_of_run, require_drawable
from .canvas import Canvas, draw
from .graphs import draw_system
from .style import PURPLE

_MOST_MARKED_STEPS = 60


@draw.register
def draw_run(run: Run | Rounds, canvas: Canvas) -> None:
    """The conflicts step by step. A run also shows its CPS."""
    require_drawable(run.graph)
    film = film_of_run(run)
    left, *right = canvas.panels(2 if isinstance(run, Run) else 1, 5)
    if isinstance(run, Run):
        totals = run.conflicts()
        draw_system(right[0], cps_of_run(run), "Its CPS")
    else:
        colourings = zip(range(film.steps + 1), run.colourings(), strict=False)
        totals = [int(run.network.conflict_weights(colours).sum()) for _, colours in colourings]
    try:
        conflicts = [float(total * run.graph.weight_unit) for total in totals]
    except OverflowError:
        raise LimitError("the weights are too large for a curve: leave the view out") from None
    marker = "." if len(conflicts) <= _MOST_MARKED_STEPS else ""
    left.step(range(len(conflicts)), conflicts, where="post", color=PURPLE, marker=marker)
    left.xaxis.set_major_locator(MaxNLocator(integer=True))
    left.yaxis.set_major_locator(MaxNLocator(integer=run.graph.weight_unit == 1))
    left.set(
        title=film.title,
        xlabel="step" if isinstance(run, Run) else "round",
        ylabel="edges in conflict" if run.graph.weights is None else "weight in conflict",
        ylim=(0, 1.05 * max(conflicts) or 1),
    )


@draw.register
def draw_worst(answer: Worst | WorstTime | Certificate, canvas: Canvas) -> None:
    """The run that was found."""
    draw_run(answer.run, canvas)


@draw.register
def draw_hunt(answer: Hunt, canvas: Canvas) -> None:
    """The counterexample."""
    draw_run(answer.require_counterexample("draw"), canvas)
