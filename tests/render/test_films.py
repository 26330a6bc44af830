"""What a filmstrip shows is what happened, and what a gadget plays is legal."""

import random
import subprocess
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import rgb_to_hsv
from matplotlib.figure import Figure
from networks import Reference, mixed
from PIL import Image

import switchbound as sb
from switchbound.render.films import runs
from switchbound.render.films.answers import film_of
from switchbound.render.films.layout import spread_out, usual_gap
from switchbound.render.plots.filmstrip import filmstrip
from switchbound.render.plots.sketch import COLUMN, Sketch
from switchbound.render.plots.style import BLACK, NODE_COLOURS

LABELS = ["a b", "<b>", r"\nope{$", "50%_#&", "名", "Dée", "\x1b[2J", "^^M~"]
RUNS = {
    "odd labels": lambda: sb.simulate(nx.path_graph(LABELS), "1/3", colours=[0, 1] * 4),
    "network": lambda: sb.simulate(mixed(5, 6, connected=True).graph(), "1/10"),
    "rounds": lambda: sb.simulate("cycle:6", "1/3", colours=[0, 1] * 3, order="synchronous"),
    "karate": lambda: sb.simulate("karate", "1/10"),
    "no node": lambda: sb.simulate(nx.Graph(), "basic"),
    "construction": lambda: sb.build("1/3", levels=2, drive=1),
    "stall": lambda: sb.try_gadget(3, 5, wiring="A: A A A A A"),
}


def strip_of(answer):
    return filmstrip(film_of(answer), Sketch(""))


def texts(sketch):
    return [label.text for label in sketch.labels]


@pytest.mark.parametrize("order", ["random", "synchronous"])
@pytest.mark.parametrize("seed", range(12))
def test_each_frame_shows_the_colours_conflicts_signs_and_switches(seed, order):
    model = mixed(seed, 5, connected=True)
    colours = model.some_colours(seed)
    run = sb.simulate(model.graph(), model.lam, process=model.process, colours=colours, order=order)
    states = [colours]
    if order == "random":
        for v in run.schedule:
            states.append(tuple(c ^ (u == v) for u, c in enumerate(states[-1])))
    else:
        for _ in range(run.rounds + 2 * (run.period - 1)):
            states.append(model.after_a_round(states[-1]))
    sketch = strip_of(run)
    dots = [node for node in sketch.nodes if node.fill]
    rings = {node.centre for node in sketch.nodes if not node.fill}
    lines = {frozenset(line.points): line for line in sketch.lines}
    totals = [text for text in texts(sketch) if text.startswith("conflicts: ")]
    assert len(dots) == 5 * len(states)
    for step, (state, after) in enumerate(zip(states, [*states[1:], states[-1]], strict=True)):
        frame = dots[5 * step : 5 * step + 5]
        assert [dot.fill for dot in frame] == [NODE_COLOURS[colour] for colour in state]
        assert [dot.is_square for dot in frame] == [v in model.stubborn for v in range(5)]
        assert [dot.centre in rings for dot in frame] == [state[v] != after[v] for v in range(5)]
        total = 0
        for (u, v), weight in model.weights.items():
            line = lines[frozenset((frame[u].centre, frame[v].centre))]
            is_conflict = ((weight > 0) == (model.process == "majority")) != (state[u] == state[v])
            assert (line.colour == BLACK, line.is_dashed) == (is_conflict, weight < 0)
            total += abs(weight) * is_conflict
        assert totals[step] == f"conflicts: {total}"


def test_weights_are_written_in_the_users_unit():
    graph = nx.Graph([("a", "b", {"w": Fraction(5, 2)}), ("b", "c", {"w": Fraction(-1, 3)})])
    run = sb.simulate(sb.graph(graph, weights="w"), "1/3", colours=[0, 1, 1], schedule=["b"])
    assert {"2.5", "−1/3", "conflicts: 17/6", "conflicts: 0"} <= set(texts(strip_of(run)))


def test_a_long_run_is_sampled_from_its_start_to_its_end():
    run = sb.simulate("path:120", "1/3", colours=[0, 1] * 60)
    sketch = strip_of(run)
    fills = [node.fill for node in sketch.nodes if node.fill]
    assert fills[:120] == [NODE_COLOURS[colour] for colour in run.colours]
    assert fills[-120:] == [NODE_COLOURS[colour] for colour in run.final_colours]
    assert texts(sketch)[0].startswith("next: steps 1 to ")


def test_what_is_beyond_the_limits_is_named(monkeypatch):
    assert film_of(sb.simulate("path:1200", "1/3")).left_out() == [
        "Only 1,000 busy nodes of 1,200 are shown."
    ]
    assert film_of(sb.simulate("complete:100", "1/3")).left_out() == [
        "Only 4,000 of 4,950 edges are drawn."
    ]
    monkeypatch.setattr(runs, "_MOST_ROUNDS", 1)
    rounds = film_of(sb.simulate("path:4", "1/3", colours=[0, 1, 0, 0], order="synchronous"))
    assert (rounds.steps, rounds.notes) == (1, ["Only the first 1 rounds are shown."])


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(12), nx.star_graph(11), nx.empty_graph(12), nx.complete_bipartite_graph(6, 6)],
    ids=["path", "star", "no edge", "twins"],
)
def test_no_node_covers_another(graph):
    places = spread_out(12, np.array(graph.edges, int).reshape(-1, 2))
    assert 0 <= places.min() <= places.max() <= 1
    assert usual_gap(places) > 0.08


@pytest.mark.parametrize("order", ["adversarial", "benevolent", "random", "synchronous"])
def test_worst_shows_its_run_in_each_order(order):
    answer = sb.worst("path:5", "1/3", order=order)
    film = film_of(answer)
    assert film.colours.tolist() == answer.colours.tolist()
    assert str(answer.upper) in film.notes[0]
    assert film.goal == {"benevolent": "fewer", "synchronous": None}.get(order, "more")
    assert not answer.plot().axes[0].axison
    assert answer.plot(view="summary").axes[0].get_ylabel() == "edges in conflict"


def replayed(film):
    """The colours at the end, if each switch is legal by the definition."""
    graph = film.network.graph
    weights = dict(zip(map(tuple, graph.edges.tolist()), graph.weights.tolist(), strict=True))
    model = Reference(graph.n, weights, str(film.network.rule), film.network.process)
    colours = film.colours.tolist()
    for v in film.schedule.tolist():
        assert v in film.driven or model.may_switch(colours, v)
        if film.driven:  # a gadget wastes nothing: the switch makes a conflict with each consumer
            consumers = [(u, weight) for u, weight in model.around[v] if u > v]
            assert all((colours[u] == colours[v]) == (weight > 0) for u, weight in consumers)
        colours[v] ^= 1
    return colours


@pytest.mark.parametrize(
    ("pair", "lossless", "means"),
    [
        ((2, 4), False, [2, 4, 8, 16]),
        pytest.param((2, 4), True, [2, 4, 8, 16], marks=pytest.mark.slow),
        ((3, 5), False, [9, 15, 25]),
        pytest.param((5, 7), True, [25, 35, 49], marks=pytest.mark.slow),
    ],
)
def test_a_gadget_plays_legally_and_each_level_outruns_the_one_above(pair, lossless, means):
    film = film_of(sb.gadget(*pair, lossless=lossless))
    replayed(film)
    counts = film.counts_after(film.steps)
    assert [set(counts[level.nodes]) for level in film.levels] == [{mean} for mean in means]


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize("method", ["levels", "words", "relays"])
def test_a_construction_plays_legally_with_every_class_above_those_it_feeds(method, process):
    drive = {} if method == "words" else {"drive": 2}
    built = sb.build("1/3", method=method, levels=2, process=process, **drive)
    film = film_of(built)
    replayed(film)
    assert all(film.rows[link.upper] < film.rows[link.lower] for link in built.classes.links)


def waits_in_words(film):
    """Checks that the arrows join the classes that the sentences name."""
    lines = film.notes[-len(film.waiting) :]
    for v, line in zip(film.waiting, lines, strict=True):
        name, _, _, level = film.name(v).split()
        assert line.startswith(f"{name} (level {level}")
    return lines


@pytest.mark.parametrize("seed", range(8))
def test_a_stall_plays_legally_up_to_the_switches_that_wait(seed):
    chance = random.Random(seed)
    shifts = [
        chance.choice(["", "", "", "", "+1"] if seed else ["", "-1", "+3"]) for _ in range(10)
    ]
    entries = [group + shift for group, shift in zip("ABABBAABAB", shifts, strict=True)]
    trial = sb.try_gadget(3, 5, wiring={"A": " ".join(entries[:5]), "B": " ".join(entries[5:])})
    film = film_of(trial)
    replayed(film)
    assert film.steps > 0 or "nothing is played" in film.notes[1]
    assert waits_in_words(film) == [f"{line}." for line in trial.cycle]
    assert sum(line.is_arrow for line in strip_of(trial).lines) == len(trial.cycle)


def test_a_stall_is_reached_by_switches_where_there_are_any():
    assert film_of(RUNS["stall"]()).steps > 10


def test_the_papers_wiring_for_five_seven_plays_until_its_rounds_stall():
    film = film_of(sb.gadget(5, 7))
    replayed(film)
    assert [film.name(v)[:2] for v in film.waiting] == ["A3", "C2", "G1", "A7"]
    assert "bracket 3" in waits_in_words(film)[-1]
    assert film.counts_after(film.steps)[49:56].tolist() == [1, 2, 2, 2, 2, 1, 0]


@pytest.mark.parametrize("name", RUNS)
def test_a_filmstrip_fits_a_column(name):
    sketch = filmstrip(film_of(RUNS[name]()), Sketch.in_a_column("title"))
    places = [label.place for label in sketch.labels] + [node.centre for node in sketch.nodes]
    assert all(0 < x < COLUMN and 0 < y < sketch.height < 680 for x, y in places)
    assert min(label.size for label in sketch.labels) >= 7


@pytest.mark.tools
@pytest.mark.parametrize("name", RUNS)
def test_its_tikz_compiles_to_one_page(tmp_path, name):
    RUNS[name]().plot(tmp_path / "run.tex", view="run")
    assert (tmp_path / "run.tex").read_bytes().isascii()
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "run.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "(1 page" in done.stdout
    assert "Overfull" not in done.stdout


def test_the_user_may_place_the_nodes():
    run = sb.simulate("path:2", "1/3", colours=[0, 1], schedule=[0])
    labels = run.plot(places={0: (0, 5), 1: (0, 0)}).axes[0].texts
    upper, lower = [text.get_position() for text in labels if text.get_text() in "01"][:2]
    assert upper[0] == lower[0]
    assert upper[1] < lower[1]
    for places in ({0: (0, 0)}, {0: (0, 0), 1: "far"}, {0: (0, 0), 1: (0, float("inf"))}):
        with pytest.raises(sb.InputError, match=r"no point \(x, y\) for the node 1"):
            run.plot(places=places)


def test_two_axes_take_the_two_panels_of_the_summary():
    left, right = Figure().subplots(1, 2)
    sb.simulate("kite", "1/3").plot(ax=[left, right])
    assert (left.get_xlabel(), right.get_title()[:7]) == ("step", "Its CPS")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate kite --lambda 1/3 --plot a.svg --view film", "choose from auto, run, summary"),
        ("simulate kite --lambda 1/3 --plot a.html --view summary", "summary is for .svg"),
        ("simulate kite --lambda 1/3 --view summary", "goes with --plot"),
        ("exponent 1/3 --plot a.html", "for a run or a gadget"),
        ("gadget 9 11 --lossless --plot a.html", "too many classes"),
        ("gadget 1001 2003 --plot a.html", "the limit for playing it is 1,000"),
        ("try-gadget --sequence (12)(34) --plot a.html", "nothing to play"),
    ],
)
def test_what_cannot_be_shown_is_refused(shell, tmp_path, line, cause):
    code, _, err = shell(line)
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert cause in err


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "simulate kite --lambda 1/3 --order synchronous",
        "worst kite --lambda 1/3",
        "build --lambda 1/3 --levels 2 --drive 1",
        "build --lambda 1/3 --method blocks --depth 1 --blocks 2",
        "sweep graphs --nodes 4 --lambda 1/3 --jobs 1",
        "sweep graphs --nodes 4 --lambda 1/3 --jobs 1 --order synchronous",
        "series runs kite --lambda 1/3 --runs 3",
        "gadget 2 4",
    ],
)
def test_each_command_with_a_run_writes_each_kind(shell, tmp_path, line):
    for name, view, mark in [
        ("a.html", "auto", "<canvas"),
        ("a.tex", "run", "tikzpicture"),
        ("a.svg", "run", "Dark edges are in conflict"),
        ("b.svg", "summary", "<svg"),
    ]:
        assert shell(f"{line} --plot {name} --view {view}")[0] == 0
        assert mark in (tmp_path / name).read_text(encoding="utf-8")
    assert "Dark edges" not in (tmp_path / "b.svg").read_text(encoding="utf-8")


WITHOUT_COLOURINGS = {
    "exponent": lambda: sb.exponent("1/3"),
    "lower bound": lambda: sb.lower_bound("3/4"),
    "gadget": lambda: sb.gadget(5, 7),
    "shifted": lambda: sb.gadget(3, 5),
    "bound": lambda: sb.bound("kite", "1/3"),
    "run": lambda: sb.simulate("kite", "1/3"),
    "growth": lambda: sb.build("1/3", levels=2, drive=1),
    "pairs": lambda: sb.sweep_pairs(12, jobs=1),
    "lambdas": lambda: sb.series_lambda("path:4"),
    "runs": lambda: sb.series_runs("kite", "1/3", runs=5),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", [*WITHOUT_COLOURINGS, "filmstrip"])
def test_blue_and_orange_are_only_for_nodes(tmp_path, name):
    view = "run" if name == "filmstrip" else "summary"
    WITHOUT_COLOURINGS.get(name, RUNS["karate"])().plot(tmp_path / "a.png", view=view)
    pixels = np.asarray(Image.open(tmp_path / "a.png").convert("RGB")) / 255
    hue, saturation, value = rgb_to_hsv(pixels).reshape(-1, 3).T
    degrees = 360 * hue[(saturation > 0.45) & (value > 0.5)]
    counts = [np.count_nonzero(abs(degrees - middle) < 20) for middle in (35, 210)]
    assert [count > 100 for count in counts] == [name == "filmstrip"] * 2
