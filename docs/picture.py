"""Draw run.png, the README's picture of a small run."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import switchbound as sb
from switchbound.render.plots.style import BLUE, ORANGE, house_style

PLACES = {"a": (0, 1.9), "b": (0, 0.1), "c": (1, 1), "d": (2.1, 1), "e": (3.1, 1)}
EDGES = [("a", "c"), ("b", "c"), ("c", "d"), ("d", "e")]
FIRST_COLOURS = {"a": 1, "b": 1, "c": 0, "d": 1, "e": 0}
SCHEDULE = ["a", "c", "a", "e"]


def draw_state(axes: Axes, colours: dict[str, int], switching: str | None) -> None:
    """One colouring, with its conflicts in bold and a ring around the node that goes next."""
    for u, v in EDGES:
        looks = {"color": "black", "lw": 3} if colours[u] != colours[v] else {"color": "silver"}
        axes.plot(*zip(PLACES[u], PLACES[v], strict=True), zorder=1, **looks)
    for node, place in PLACES.items():
        axes.scatter(*place, s=260, color=(BLUE, ORANGE)[colours[node]], zorder=2)
        axes.text(*place, node, ha="center", va="center", color=("white", "black")[colours[node]])
    if switching:
        axes.scatter(*PLACES[switching], s=600, facecolor="none", edgecolor="black", ls=":")
    axes.set(xlim=(-0.5, 3.6), ylim=(-0.4, 2.4), aspect="equal")
    axes.set_axis_off()


def main() -> None:
    """The run is replayed first, so the picture cannot show an illegal one."""
    run = sb.simulate(EDGES, "1/3", colours=FIRST_COLOURS, schedule=SCHEDULE)
    assert run.stable
    colours = dict(FIRST_COLOURS)
    with house_style():
        figure = Figure((11, 1.9), layout="constrained")
        panels = figure.subplots(1, len(SCHEDULE) + 1)
        for axes, node, conflicts in zip(panels, [*SCHEDULE, None], run.conflicts(), strict=True):
            draw_state(axes, colours, node)
            event = f"{node} switches" if node else "nobody can switch"
            axes.set_title(f"{event}\nconflicts: {conflicts}", size=10)
            if node:
                colours[node] = 1 - colours[node]
        path = Path(__file__).with_name("run.png")
        figure.savefig(path, dpi=130, bbox_inches="tight", metadata={"Software": None})


if __name__ == "__main__":
    main()
