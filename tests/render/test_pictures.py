"""Figures, tables, notebooks and the report. Users' labels stay text in all of them."""

import csv
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import pytest
from matplotlib.figure import Figure

import switchbound as sb
from switchbound.cli.main import run

LABELS = ["a-b", "a b", "=1+1", "<b>", r"$\nope{$", "50%_#&", "'x", "@sum", "-5", "名", "\x1b[2J"]
ANSWERS = {
    "exponent": lambda: sb.exponent("1/3"),
    "lower-bound": lambda: sb.lower_bound("3/4"),
    "no clash": lambda: sb.gadget(1, 3),
    "large pair": lambda: sb.gadget(101, 131),
    "pairs": lambda: sb.sweep_pairs(3, jobs=1),
    "graphs": lambda: sb.sweep_graphs(lam="1/3", nodes=1, jobs=1),
    "large run": lambda: sb.simulate("ba:400,2,1", "1/10"),
    "no edge": lambda: sb.simulate(nx.empty_graph(2), "basic"),
    "no node": lambda: sb.simulate(nx.Graph(), "basic"),
    "worst": lambda: sb.worst("kite", "1/3"),
    "tight": lambda: sb.bound("kite", "1/3", model="tight", lp=True),
    "cps": lambda: sb.cps_of_run(sb.simulate("karate", "1/10")),
    "levels": lambda: sb.build("1/3", levels=2, drive=1),
    "huge blocks": lambda: sb.build("0.9", depth=1, blocks=40, drive=2),
}


@pytest.fixture
def odd_run():
    return sb.simulate(nx.path_graph(LABELS), "1/3", colours=[0, 1] * 5 + [0])


@pytest.mark.slow
@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("name", ANSWERS)
def test_every_answer_has_a_figure(tmp_path, name):
    figure = sb.plot(ANSWERS[name](), tmp_path / "figure.svg")
    assert figure.axes[0].get_title()
    assert ElementTree.parse(tmp_path / "figure.svg").getroot().tag.endswith("svg")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "start"), [("PNG", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?")]
)
def test_each_format_is_written_the_same_twice(tmp_path, suffix, start):
    before = dict(matplotlib.rcParams)
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    assert [run(["gadget", "5", "7", "--plot", str(path)]) for path in paths] == [0, 0]
    assert paths[0].read_bytes().startswith(start)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert dict(matplotlib.rcParams) == before


def test_a_summary_shows_the_answers_numbers_and_labels(odd_run, tmp_path):
    conflicts, system, _ = sb.plot(odd_run, tmp_path / "run.png", view="summary").axes
    assert list(conflicts.lines[0].get_ydata()) == odd_run.conflicts()
    assert {text.get_text() for text in system.texts} == {*LABELS[:-1], r"\x1b[2J"}


def test_csv_holds_no_formula(odd_run, tmp_path):
    sb.write_table(odd_run, tmp_path / "t.csv")
    with open(tmp_path / "t.csv", encoding="utf-8", newline="") as stream:
        nodes = [row["node"] for row in csv.DictReader(stream)]
    changed = {"=1+1": "'=1+1", "'x": "''x", "@sum": "'@sum", "\x1b[2J": r"\x1b[2J"}
    assert nodes == [changed.get(label, label) for label in LABELS]


def test_latex_holds_no_command_of_the_users(odd_run, tmp_path):
    sb.write_table(odd_run, tmp_path / "t.tex")
    text = (tmp_path / "t.tex").read_text(encoding="utf-8")
    assert text.startswith("\\begin{tabular}{lllll}\n")
    assert r"\$\textbackslash{}nope\{\$ & 2" in text
    assert r"50\%\_\#\& & 2" in text


def test_the_claims_need_no_unicode_in_latex(tmp_path):
    sb.write_table(sb.check(list=True), tmp_path / "t.tex")
    assert {c for c in (tmp_path / "t.tex").read_text(encoding="utf-8") if not c.isascii()} == set()


def test_notebooks_get_tables_and_pictures(odd_run):
    page = odd_run._repr_html_()
    assert ("<b>" in page) is False
    assert ("&lt;b&gt;" in page) is True
    assert page.count("<tr>") == 12
    assert sb.simulate("path:5000", "1/3")._repr_html_().count("<tr>") < 300
    assert sb.plot(odd_run)._repr_png_().startswith(b"\x89PNG")


def test_an_object_without_a_figure_or_table_is_refused(tmp_path):
    with pytest.raises(sb.InputError, match="has no figure"):
        sb.plot(sb.graph("karate"))
    with pytest.raises(sb.InputError, match="has no table"):
        sb.write_table([1], tmp_path / "t.csv")


def test_an_answer_draws_on_the_users_axes():
    figure = Figure()
    ours, untouched = figure.subplots(1, 2)
    assert sb.simulate("kite", "1/3").plot(ax=ours) is figure
    assert "majority run" in ours.get_title()
    assert figure.axes == [ours, untouched]
    assert not untouched.has_data()
    with pytest.raises(sb.InputError, match="give matplotlib axes"):
        sb.exponent("1/3").plot(ax=figure)
