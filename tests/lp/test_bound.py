"""The answers of ``bound``: reference values, plain formulations, odd input and certificates."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import highspy
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import switchbound as sb
from switchbound.lp.bound import solve_model
from switchbound.lp.models import Model
from switchbound.model.network import Network
from switchbound.support.clock import Clock

MODELS = ("cps", "relaxed", "tight", "cuts")
CBC = pytest.param("cbc", marks=pytest.mark.tools)
SOLVERS = ("auto", "highs", CBC)

# Computed apart from this package: tight ILP and LP, CPS ILP and LP, relaxed ILP with s0 = 3.
REFERENCE = [
    ("path:8", "1/3", "4", "4", "24", "29.25", "19"),
    ("petersen", "1/3", "12", "15", "30", "30", "28"),
    ("kite", "1/3", "11", "14.5", "36", "39.7375", "29"),
    ("florentine", "1/3", "16", "19", "64", "65.59375", "49"),
    ("florentine", "1/5", "16", "19", "113", "127.140007", "74"),
    ("karate", "1/3", "37", "47", "141", "152.561696", None),
    ("karate", "1/10", "52", "68", "652", "669.09", None),
]
COLUMNS = [("tight", False), ("tight", True), ("cps", False), ("cps", True), ("relaxed", False)]


def certified(graph, lam, **options):
    """The answer, once the independent checker has accepted its document."""
    answer = sb.bound(graph, lam, **options)
    document = json.loads(json.dumps(answer.document()))
    verdict = sb.verify_document(document)
    assert verdict.valid, verdict.reason
    assert document["claim"] == {"value": str(answer.value), "upper": str(answer.upper)}
    return answer


def plain_optimum(graph, lam, *, lp=False, s0=None):
    """The (relaxed) CPS as its definition reads: no derived ranges, no cuts, a generous big-M."""
    highs = highspy.Highs()
    big = 1000
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    new = highs.addVariable if lp else highs.addIntegral
    s = {v: new() for v in graph}
    c = {arc: new() for arc in graph.to_directed().edges}
    for v, d in graph.degree:
        waste = 2 - d % 2 if lam == "basic" else float(Fraction(lam) * d)
        out = sum(c[v, u] for u in graph[v])
        into = sum(c[u, v] for u in graph[v])
        if s0 is None:
            highs.addConstr(waste * s[v] + out <= into + d)
        else:
            busy = highs.addBinary()
            highs.addConstr(s[v] <= s0 - 1 + big * busy)
            highs.addConstr(waste * s[v] + out + big * busy <= into + big)
        highs.addConstr(2 * out <= (d - waste) * s[v])
        for u in graph[v]:
            highs.addConstr(c[v, u] <= s[v])
    highs.maximize(sum(s.values()))
    return highs.getObjectiveValue()


def random_graph(nodes, seed):
    graph = nx.gnp_random_graph(nodes, 0.5, seed=seed)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph


@pytest.mark.parametrize(
    ("name", "lam", "model", "lp", "expected"),
    [
        (name, lam, *column, expected)
        for name, lam, *cells in REFERENCE
        for column, expected in zip(COLUMNS, cells, strict=True)
        if expected
    ],
)
def test_reference_values(name, lam, model, lp, expected):
    answer = certified(name, lam, model=model, lp=lp)
    assert answer.status == "optimal"
    if lp:
        places = len(expected.partition(".")[2])
        assert answer.proved
        assert (round(answer.value, places) if places else answer.value) == Fraction(expected)
    else:
        assert answer.value == int(expected) <= answer.upper
        assert answer.proved == (answer.upper == int(expected))


@pytest.mark.parametrize("solver", SOLVERS[1:])
def test_each_solver_agrees(solver):
    assert certified("karate", "1/3", solver=solver).value == 141
    assert certified("path:8", "1/3", model="relaxed", solver=solver).value == 19
    for model, optimum in (("cps", "39.7375"), ("tight", "14.5")):
        answer = certified("kite", "1/3", model=model, lp=True, solver=solver)
        assert answer.value == answer.upper == Fraction(optimum)


@pytest.mark.parametrize("lam", ["1/10", "2/7", "1/3", "1/2", "0.9", "basic"])
def test_the_direct_method_solves_the_linear_program(lam):
    for seed in range(5):
        graph = random_graph(6 + 3 * seed, seed)
        answer = certified(graph, lam, lp=True)
        assert answer.proved
        assert sb.check_cps(answer.cps, lam) == []
        assert float(answer.value) == pytest.approx(plain_optimum(graph, lam, lp=True))


@pytest.mark.parametrize("lam", ["1/5", "2/7", "0.37", "1/2", "0.9", "basic"])
def test_cuts_and_ranges_lose_no_integer_solution(lam):
    for seed in range(4):
        graph = random_graph(6, seed)
        answer = certified(graph, lam)
        assert answer.status == "optimal"
        assert sb.check_cps(answer.cps, lam) == []
        assert answer.value == answer.cps.total == round(plain_optimum(graph, lam))


@pytest.mark.parametrize(("lam", "s0"), [("1/3", 1), ("1/3", 2), ("1/5", 4), ("basic", 3)])
def test_the_big_m_loses_no_relaxed_solution(lam, s0):
    for graph in (nx.star_graph(4), random_graph(5, 1), nx.path_graph(2)):
        answer = certified(graph, lam, model="relaxed", s0=s0)
        assert not sb.check_relaxed_cps(answer.cps, lam, s0)
        assert answer.value == round(plain_optimum(graph, lam, s0=s0))
        assert certified(graph, lam, model="relaxed", s0=s0, lp=True).upper >= answer.value


@pytest.mark.parametrize(("name", "worst_case"), [("kite", 8), ("complete:5", 2), ("cycle:5", 2)])
def test_cuts_lie_between_the_worst_case_and_the_tight_model(name, worst_case):
    cuts = certified(name, "1/3", model="cuts", lp=True)
    tight = certified(name, "1/3", model="tight", lp=True)
    assert worst_case <= certified(name, "1/3", model="cuts").value <= cuts.upper < tight.upper


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("lp", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_isolated_nodes_add_nothing(model, lp, solver):
    options = {"model": model, "lp": lp, "solver": solver}
    graph = nx.empty_graph(6)
    nothing = certified(graph, "1/3", **options)
    assert nothing.value == nothing.upper == 0
    assert nothing.status == "optimal"
    graph.add_edges_from([(1, 2), (2, 3), (3, 1), (3, 4)])
    answer = certified(graph, "1/3", **options)
    without = sb.bound(graph.subgraph([1, 2, 3, 4]), "1/3", **options)
    assert answer.value == without.value
    assert answer.upper == without.upper
    assert answer.status == "optimal"
    assert answer.cps.s[0] == answer.cps.s[5] == 0 < answer.value


@pytest.mark.parametrize("model", MODELS)
def test_a_graph_without_nodes(model):
    assert sb.bound(nx.Graph(), "1/3", model=model, prove=True).upper == 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_similar_names_are_distinct_nodes(solver):
    names = ["a-b", "a b", "a_b", "=1+1", "<b>", "x0", "r0", "é"]
    answer = certified(nx.path_graph(names), "1/3", solver=solver)
    assert answer.value == 24
    assert answer.document()["nodes"] == names


def test_labels_that_print_alike_are_distinct_in_the_document():
    with pytest.warns(sb.SwitchboundWarning, match="print alike"):
        answer = certified(nx.path_graph([1, "1", 2]), "1/3")
    assert len(set(answer.document()["nodes"])) == 3


def test_a_document_that_repeats_a_label_is_rejected():
    """By its labels this graph has a cycle, and a longer run than the bound of the path allows."""
    path = Path(__file__).with_name("repeated-label-bound.json")
    verdict = sb.verify_file(path)
    assert not verdict.valid
    assert "two nodes have the label 'b'" in verdict.reason
    assert sb.verify_document(json.loads(path.read_text()) | {"nodes": list("abcdef")}).valid


@pytest.mark.parametrize("lam", ["1e-6", "1e-12", "1e-40", "0.999999", "0." + "9" * 40])
@pytest.mark.parametrize("model", MODELS)
def test_extreme_lambda_keeps_valid_bounds(model, lam):
    for options in ({"lp": True}, {"prove": True, "time_limit": 0.2}):
        answer = certified("path:4", lam, model=model, **options)
        assert 0 < answer.value <= answer.upper


def test_a_big_m_beyond_the_solvers_tolerance_still_gives_a_good_solution():
    """The middle node is a base node, and can pass one conflict to an end."""
    assert certified("path:3", "1e-12", model="relaxed").value >= 10**12 + 4


@pytest.mark.parametrize("solver", SOLVERS)
def test_lambda_is_not_taken_for_a_simpler_neighbour(solver):
    """On one edge the optimum is ⌊1/λ⌋ switches at each end."""
    for lam, optimum in (("1/3", 6), ("0.333333333333", 6), ("0.333333333334", 4)):
        answer = certified("path:2", lam, solver=solver, prove=True)
        assert answer.value == optimum
        assert answer.status == "optimal"


@pytest.mark.parametrize(
    ("name", "model", "optimum"),
    [("path:8", "cps", 24), ("path:8", "relaxed", 19), ("kite", "tight", 11)],
)
def test_prove_closes_the_gap(name, model, optimum):
    answer = certified(name, "1/3", model=model, prove=True)
    assert answer.value == answer.upper == optimum
    assert answer.proved
    assert any("branch" in entry for entry in answer.document()["tree"])


def test_out_writes_the_document(tmp_path):
    answer = sb.bound("path:8", "1/3", out=tmp_path / "bound.json")
    assert json.loads((tmp_path / "bound.json").read_text()) == answer.document()
    assert sb.verify_file(tmp_path / "bound.json").valid
    assert answer.to_json().items() >= {"value": "24", "upper": "29", "proved": False}.items()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "relaxed", "s0": 0}, "s0=0 .* from 1 to"),
        ({"model": "relaxed", "s0": 2.5}, "s0=2.5"),
        ({"model": "relaxed", "s0": 10**7}, "s0=10000000 .* 1,000,000"),
        ({"s0": 3}, "model='relaxed'"),
        ({"solver": "gurobi"}, "solver='gurobi' .* highs, cbc"),
        ({"model": "loose"}, "model='loose'"),
        ({"time_limit": 0}, "time_limit=0"),
        ({"time_limit": float("nan")}, "time_limit=nan"),
        ({"out": "no/such/folder/bound.json"}, "does not exist"),
        ({"out": "m.lp"}, "use --export"),
        ({"out": "m.MPS"}, "use --export"),
        ({"export": "m.json"}, r"ends in \.lp or \.mps"),
        *(({"lam": lam}, "0 < lambda < 1") for lam in (0, 1, -1, "nan", "1/0")),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.bound("path:3", **{"lam": "1/3", **options})


def test_a_missing_cbc_is_named(monkeypatch):
    monkeypatch.setattr("switchbound.lp.solvers.cbc.cbc_path", lambda: None)
    with pytest.raises(sb.InputError, match="not installed"):
        sb.bound("path:3", "1/3", solver="cbc")


def test_a_graph_beyond_the_limit_is_refused():
    with pytest.raises(sb.LimitError, match="1,000,000"):
        sb.bound(sb.Graph.from_pairs(range(10**6), [(0, 1)]), "1/3")


def test_a_graph_of_thousands_of_nodes():
    graph = sb.graph("ba:2000,3,1")
    answer = certified(graph, "1/3", lp=True)
    assert answer.status == "optimal"
    assert answer.upper >= sb.simulate(graph, "1/3").switches > 0


def test_the_options_of_reading_are_passed_on(tmp_path):
    path = tmp_path / "g.txt"
    path.write_text("1 2 3\n2 3 4\n")
    assert sb.bound(path, "1/3", format="adjlist").model.graph.m == 4
    with pytest.warns(sb.SwitchboundWarning, match="dropped the weights"):
        assert sb.bound(path, "1/3", format="edgelist").model.graph.m == 2


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.txt", lambda graph, path: sb.bound(path, "1/3", out=path)),
        ("g.txt", lambda graph, path: sb.bound(graph, "1/3", out=path)),
        ("g.lp", lambda graph, path: sb.bound(path, "1/3", export=path, format="edgelist")),
        ("g.txt", lambda graph, path: sb.bound(graph, "1/3").save(path)),
        ("g.svg", lambda graph, path: sb.bound(graph, "1/3").plot(path)),
        ("g.txt", lambda graph, path: sb.program(graph, "1/3").solve(out=path)),
        ("g.lp", lambda graph, path: sb.program(graph, "1/3").export(path)),
    ],
    ids=["out", "out for a Graph", "export", "save", "plot", "solve", "export a program"],
)
def test_the_graph_file_is_not_written_over(name, write, tmp_path):
    path = tmp_path / name
    path.write_text("a b\nb c\n")
    with pytest.raises(sb.InputError, match="also an input"):
        write(sb.graph(path, format="edgelist"), str(path))
    assert path.read_text() == "a b\nb c\n"


def test_the_file_on_standard_input_is_not_written_over(tmp_path):
    path = tmp_path / "g.txt"
    path.write_text("a b\nb c\n")
    command = [sys.executable, "-m", "switchbound", "bound", "-", "--lambda=1/3", "--out", path]
    with path.open() as graph:
        done = subprocess.run(command, stdin=graph, capture_output=True, text=True)
    assert done.returncode == 2
    assert "also an input" in done.stderr
    assert path.read_text() == "a b\nb c\n"


def test_a_notebook_shows_the_answer_first_and_in_short_numbers():
    page = sb.bound("path:8", "1/3")._repr_html_()
    assert page.startswith("<p><strong>The optimum is between 24 and 29.</strong> No run has more")
    answer = sb.bound("karate", "1/10", lp=True)
    assert "The optimum is ≈669.093." in answer._repr_html_()
    assert str(answer.value) not in answer._repr_html_() + repr(answer)


def test_a_bound_for_one_colouring_says_so():
    model = Model("tight", Network.of(sb.graph("path:3"), "1/3"), colours=np.zeros(3, np.int8))
    answer = solve_model(model, True, False, "auto", Clock.after(60))
    assert answer.meaning == "No majority run from the given colouring has more than 0 switches."


def test_a_bound_draws_on_the_users_axes():
    figure = Figure()
    axes = figure.subplots()
    assert sb.bound("path:4", "1/3").plot(ax=axes) is figure
    assert axes.get_title() == "A solution of the cps model at λ = 1/3: 12 switches"


@pytest.mark.parametrize(
    ("solver", "models"),
    [("auto", MODELS), pytest.param("cbc", ("cps", "tight"), marks=pytest.mark.tools)],
)
def test_several_threads_get_the_answers_of_one(solver, models):
    def answer(question):
        model, lp = question
        found = sb.bound("path:6", "1/3", model=model, lp=lp, prove=True, solver=solver)
        return found.to_json()

    questions = [(model, lp) for model in models for lp in (False, True)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(answer, questions))
    assert together == list(map(answer, questions))
