"""The pictures of gadgets show the wiring that was found, in every format."""

import subprocess

import pytest

import switchbound as sb
from switchbound.render.plots.pairs import sketch_of
from switchbound.render.plots.sketch import COLUMN, Sketch
from switchbound.render.plots.style import PURPLE

ANSWERS = {
    "(2,4)": lambda: sb.gadget(2, 4),
    "(3,5)": lambda: sb.gadget(3, 5),
    "no shift": lambda: sb.gadget(5, 7),
    "lossless": lambda: sb.gadget(5, 7, lossless=True),
    "contraction": lambda: sb.gadget(9, 11, lossless=True),
    "closed forms": lambda: sb.gadget(1001, 2003),
    "stall": lambda: sb.try_gadget(3, 5, wiring="A: A A A A A"),
    "no sequence": lambda: sb.try_gadget(sequence="(12)(34)"),
}


def rows_of(sketch):
    """The text of each row, from left to right."""
    rows = {}
    for label in sorted(sketch.labels, key=lambda label: label.place):
        rows.setdefault(label.place[1], []).append(label.text)
    return ["".join(row) for row in rows.values()]


def test_two_four_is_drawn_as_in_the_paper():
    rows = rows_of(sketch_of(sb.gadget(2, 4)))
    assert rows.count("A1B1C1D1A2B2C2D2A3B3C3D3A4B4C4D4") == 2
    assert "ABCD·BCAD" in rows
    assert "(12)(32)(43)(14)" in rows


@pytest.mark.parametrize("name", ["(3,5)", "lossless"])
def test_the_lines_join_what_the_wiring_joins_and_shifted_classes_are_marked(name):
    answer = ANSWERS[name]()
    sketch = sketch_of(answer)
    names = {}
    for node in sketch.nodes:
        x, y = node.centre
        (label,) = [text for text in sketch.labels if text.place in ((x, y - 12), (x, y + 12))]
        names[node.centre] = label.text
    follows = {}
    for trunk in (line for line in sketch.lines if line.width == 3):
        uppers = [
            names[line.points[0]] for line in sketch.lines if line.points[-1] == trunk.points[0]
        ]
        lowers = [
            names[line.points[-1]] for line in sketch.lines if line.points[0] == trunk.points[1]
        ]
        follows |= dict.fromkeys(lowers, uppers)
    marked = {names[node.centre] for node in sketch.nodes if node.fill == PURPLE}
    for group, line in answer.wiring.spelled().items():
        for number, entry in enumerate(line.split(), 1):
            inputs = [f"{entry[0]}{j}" for j in range(1, answer.q + 1)]
            assert follows[f"{group}{number}"] == inputs
            assert (f"{group}{number}" in marked) == (len(entry) > 1)


@pytest.mark.parametrize("name", ANSWERS)
def test_every_shape_lies_within_the_picture_and_tikz_fits_a_column(name):
    answer = ANSWERS[name]()
    column = sketch_of(answer, Sketch.in_a_column)
    for sketch in (sketch_of(answer), column):
        places = [label.place for label in sketch.labels] + [node.centre for node in sketch.nodes]
        assert all(0 < x < sketch.width and 0 < y < sketch.height for x, y in places)
    assert column.width == COLUMN
    assert column.height < 680
    assert min(label.size for label in column.labels) >= 7
    assert not any(
        "not shown" in label.text or label.text == column.title for label in column.labels
    )


@pytest.mark.parametrize(
    ("suffix", "mark"),
    [("svg", b"<svg"), ("png", b"PNG"), ("pdf", b"%PDF"), ("tex", b"tikzpicture")],
)
def test_the_command_writes_each_format(shell, tmp_path, suffix, mark):
    code, _, _ = shell(f"gadget 3 5 --lossless --plot gadget.{suffix}")
    assert code == 0
    assert mark in (tmp_path / f"gadget.{suffix}").read_bytes()[:400]


def test_tikz_is_for_runs_and_gadgets_only(tmp_path):
    with pytest.raises(sb.InputError, match="no TikZ figure"):
        sb.plot(sb.exponent("1/3"), tmp_path / "exponent.tex")


@pytest.mark.tools
@pytest.mark.parametrize("name", ANSWERS)
def test_tikz_compiles_to_one_page(tmp_path, name):
    sb.plot(ANSWERS[name](), tmp_path / "gadget.tex")
    assert (tmp_path / "gadget.tex").read_bytes().isascii()
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "gadget.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "(1 page" in done.stdout
    assert "Overfull" not in done.stdout


@pytest.mark.slow
def test_the_figure_of_a_lower_bound_shows_words_on_f():
    left, right = sb.lower_bound("3/4").plot().axes
    lines = {line.get_label(): line.get_ydata() for line in left.lines}
    assert max(lines["words"]) == pytest.approx(lines["f, the upper bound"][0], rel=1e-5)
    shares = {line.get_label(): line.get_ydata() for line in right.lines}
    assert 0.998 < min(shares["words"]) <= max(shares["words"]) <= 1 + 1e-12
    assert min(shares["mixed"]) < 0.7


def test_the_figure_of_a_graph_of_words_follows_n_to_the_1_plus_f():
    _, growth = sb.build("1/3", method="words", levels=10).plot(view="summary").axes
    upper_bound, *_, members = growth.lines
    assert members.get_ydata()[-1] == pytest.approx(upper_bound.get_ydata()[-1], abs=0.5)
