"""An exported program is read by other solvers, and has the same optimum there."""

import re
import resource
import subprocess
import sys
from fractions import Fraction

import highspy
import networkx as nx
import pulp
import pytest

import switchbound as sb
from switchbound.lp.adapter import require_cbc


def by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def by_cbc(path):
    """CBC 2.10 ignores the sense in an MPS file, and so is told it."""
    sense = ["-max"] if path.suffix == ".mps" else []
    command = [require_cbc(), path.name, *sense, "-solve", "-solution", "solution"]
    subprocess.run(command, cwd=path.parent, check=True, capture_output=True, timeout=60)
    first = (path.parent / "solution").read_text().splitlines()[0]
    return float(re.fullmatch(r"Optimal - objective value (\S+)", first)[1])


def by_glpk(path):
    """GLPK has no section OBJSENSE, so an MPS file is treated as its note says."""
    options = ["--lp"]
    if path.suffix == ".mps":
        path.write_text(path.read_text().replace("OBJSENSE\n    MAX\n", ""))
        options = ["--max", "--freemps"]
    command = ["glpsol", *options, path.name, "--write", "solution"]
    subprocess.run(command, cwd=path.parent, check=True, capture_output=True, timeout=60)
    solution = (path.parent / "solution").read_text()
    assert re.search(r"Status: +(INTEGER )?OPTIMAL", solution)
    return float(re.search(r"^s .* (\S+)$", solution, re.MULTILINE)[1])


READERS = pytest.mark.parametrize(
    "read",
    [by_highs, *(pytest.param(read, marks=pytest.mark.tools) for read in (by_cbc, by_glpk))],
)
FORMATS = pytest.mark.parametrize("suffix", [".lp", ".mps"])


@READERS
@FORMATS
@pytest.mark.parametrize("lp", [False, True])
@pytest.mark.parametrize("model", ["cps", "relaxed", "tight", "cuts"])
def test_a_model(model, lp, suffix, read, tmp_path):
    graph = nx.cycle_graph(["a-b", "a b", "a_b", "é" * 200, "=1+1\nEnd"])
    graph.add_edge("a-b", "a_b")
    graph.add_node("alone")
    path = tmp_path / f"model{suffix}"
    answer = sb.bound(graph, "2/7", model=model, lp=lp, export=path)
    assert answer.status == "optimal"
    assert read(path) == pytest.approx(float(answer.value), abs=1e-6)


@READERS
@FORMATS
def test_a_changed_program(suffix, read, tmp_path):
    changed = sb.program("path:4", "1/3")
    problem = changed.problem
    names = ["free", "1st", "inflow", "y-z", "y z", "é:*"]
    mine = [problem.add_variable(name, None, 1.5 + i) for i, name in enumerate(names)]
    below = problem.add_variable("below", -7.5, -2.5, pulp.LpInteger)
    anywhere = problem.add_variable("anywhere", None, None, pulp.LpInteger)
    changed.drop("condition_2", 1)
    problem += Fraction(5, 7) * changed.s[0] + mine[0] == -1, "end"
    problem += anywhere <= -3.5, "a:b"
    problem.setObjective(pulp.lpSum([*changed.s.values(), *mine, below, anywhere]) + 100.25)
    changed.export(tmp_path / f"changed{suffix}")
    assert read(tmp_path / f"changed{suffix}") == pytest.approx(changed.solve(prove=True).value)


@READERS
@FORMATS
@pytest.mark.parametrize("nodes", [0, 2])
def test_a_graph_without_edges(nodes, suffix, read, tmp_path):
    sb.bound(nx.empty_graph(nodes), "1/3", export=tmp_path / f"empty{suffix}")
    assert read(tmp_path / f"empty{suffix}") == 0


@READERS
@FORMATS
def test_an_objective_without_variables(suffix, read, tmp_path):
    changed = sb.program("path:2", "1/3")
    changed.problem.setObjective(0 * changed.s[0])
    changed.export(tmp_path / f"flat{suffix}")
    assert read(tmp_path / f"flat{suffix}") == 0


@READERS
@FORMATS
def test_a_tiny_lambda_keeps_its_weights_and_gets_a_note(suffix, read, tmp_path):
    path = tmp_path / f"tiny{suffix}"
    with pytest.warns(sb.SwitchboundWarning, match="works in floats may misjudge"):
        answer = sb.bound("path:4", "1e-9", lp=True, export=path)
    assert read(path) == pytest.approx(float(answer.value), rel=1e-6)


def test_the_command_says_that_glpk_needs_help_with_mps(shell, tmp_path):
    _, _, err = shell("bound path:3 --lambda 1/3 --export m.mps")
    assert "note: GLPK cannot read" in err
    assert "* GLPK cannot read" in (tmp_path / "m.mps").read_text()


def test_the_command_writes_readable_names_and_whole_numbers(shell, tmp_path):
    (tmp_path / "g.txt").write_text("ann bob\n")
    code, out, _ = shell("bound g.txt --lambda 1/3 --export m.lp --out m.json")
    assert code == 0
    assert "No run has more than 6 switches" in out
    text = (tmp_path / "m.lp").read_text()
    assert "condition_1(ann): 3 c(ann,bob) - 3 c(bob,ann) + s(ann) <= 3" in text
    assert sb.verify_file(tmp_path / "m.json").valid


def test_a_full_disk_is_named_and_leaves_no_file(tmp_path):
    """A limit on the size of files makes writing fail as a full disk does."""
    done = subprocess.run(
        [sys.executable, "-Bm", "switchbound", "bound", "kite", "--lambda=1/3", "--export=m.lp"],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "cannot write m.lp" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_command_writes_no_certificate_under_the_name_of_a_program(shell, tmp_path):
    code, _, err = shell("bound path:3 --lambda 1/3 --out m.lp")
    assert code == 2
    assert "use --export" in err
    assert list(tmp_path.iterdir()) == []
