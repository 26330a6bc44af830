"""One HTML page that plays a film and loads nothing. Its parts are the other files here."""

from importlib.resources import files
from typing import Any

import numpy as np

from ...model.graph import Array
from ..films.film import Film
from ..films.layout import usual_gap
from ..plots.style import NODE_COLOURS, RED

__all__: list[str] = []

MAX_STEPS = 100_000
MAX_SWITCHES = 2_000_000  # in all rounds together
_SCRIPTS = ("process.js", "timeline.js", "words.js", "stage.js", "panel.js", "controls.js")
_EXACT_IN_A_FLOAT = 2**52


def page(film: Film) -> str:
    """The whole page."""
    import jinja2

    def read(name: str) -> str:
        return files(__name__).joinpath(name).read_text("utf-8")

    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    steps, cuts = _steps(film)
    return environment.from_string(read("page.html.jinja")).render(
        film=film,
        left_out=[*film.left_out(), *cuts],
        data=_network(film) | _looks(film) | steps,
        style=read("page.css"),
        scripts=[read(name) for name in _SCRIPTS],
    )


def _network(film: Film) -> dict[str, Any]:
    """The shown nodes and their edges. Numbers too large for floats go as text, for BigInt."""
    network = film.network
    couplings = network.couplings[film.inner_edges].tolist()
    is_huge = sum(map(abs, couplings)) >= _EXACT_IN_A_FLOAT or not film.is_whole

    def exact(numbers: list[int]) -> list[int] | list[str]:
        return list(map(hex, numbers)) if is_huge else numbers

    unit = network.graph.weight_unit
    return {
        "isWhole": film.is_whole,
        "isHuge": is_huge,
        "ends": film.ends_of(film.inner_edges).ravel().tolist(),
        "weights": exact([abs(coupling) for coupling in couplings]),
        "alike": [int(coupling < 0) for coupling in couplings],
        "thresholds": [exact(pair) for pair in network.thresholds[film.shown].tolist()],
        "unit": [hex(unit.numerator), hex(unit.denominator)],
        "colours": film.colours[film.shown].astype(int).tolist(),
        "driven": list(film.driven),
    }


def _looks(film: Film) -> dict[str, Any]:
    graph = film.network.graph
    is_negative = np.zeros(graph.m, bool) if graph.weights is None else graph.weights < 0
    levels = [(level.name, _positions(film, np.array(level.nodes))) for level in film.levels]
    return {
        "names": [film.name(v) for v in film.shown.tolist()],
        "marks": film.marks,
        "places": film.places.round(4).tolist(),
        "gap": usual_gap(film.places),
        "isWeighted": graph.weights is not None and film.rows is None,
        "inRows": film.rows is not None,
        "stubborn": _positions(film, np.array(list(graph.stubborn), int)),
        "drawn": np.searchsorted(film.inner_edges, film.drawn_edges).tolist(),
        "strengths": film.strengths.round(1).tolist(),
        "dashed": is_negative[film.drawn_edges].astype(int).tolist(),
        "levels": [{"name": name, "nodes": nodes} for name, nodes in levels if nodes],
        "waiting": list(film.waiting),
        "nodeColours": NODE_COLOURS,
        "red": RED,
    }


def _positions(film: Film, nodes: Array) -> list[int]:
    """Where these nodes stand among the shown ones. The others are left out."""
    positions: list[int] = np.searchsorted(film.shown, nodes[np.isin(nodes, film.shown)]).tolist()
    return positions


def _steps(film: Film) -> tuple[dict[str, Any], list[str]]:
    """The steps of the shown nodes up to the limits, and sentences on what is cut."""
    is_shown = np.isin(film.schedule, film.shown)
    schedule = film.schedule[is_shown]
    ends = None
    cuts = []
    if film.round_ends is None:
        total = len(schedule)
        kept = switches = min(total, MAX_STEPS)
    else:
        all_ends = np.concatenate(([0], np.cumsum(is_shown)))[film.round_ends]
        total = film.steps
        kept = min(MAX_STEPS, int(np.searchsorted(all_ends, MAX_SWITCHES, "right")) - 1)
        ends = all_ends[: kept + 1].tolist()
        switches = ends[-1]
    if not film.is_whole:
        cuts.append(
            f"Only their {len(schedule):,} of the {len(film.schedule):,} switches are played. "
            "Neighbours are missing, so the page cannot say who may switch, or let you take over."
        )
    if kept < total:
        cuts.append(f"Only the first {kept:,} of {total:,} steps are played.")
    return {
        "schedule": _positions(film, schedule[:switches]),
        "roundEnds": ends,
        "allSwitches": len(film.schedule),
        "ending": "the page stops here" if kept < total else film.ending,
        "goal": film.goal,
    }, cuts
