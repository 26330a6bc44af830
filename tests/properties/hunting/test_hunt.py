"""hunt refutes what is false, says what it covered, and never mistakes an error for an answer."""

import itertools
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import switchbound as sb
from switchbound.properties.hunting import grounds, hunter
from switchbound.properties.hunting.grounds import Grounds
from switchbound.properties.hunting.judge import Judge, Ruling
from switchbound.support import clock
from switchbound.support.clock import Clock
from switchbound.support.errors import CheckError, InputError

hunt = partial(sb.hunt, time_limit=3000)  # so that a busy machine changes no answer

PROCESSES = ["majority", "minority"]
TINY = {"max_nodes": 4}


def at_most_n(run):
    return run.switches <= run.graph.n


def at_most_m(run):
    return run.switches <= run.graph.m


@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize("conjecture", [at_most_n, lambda run: (run.counts < 3).all()])
def test_two_conjectures_fall_on_six_nodes(conjecture, process, tmp_path):
    answer = hunt(conjecture, "1/3", process=process)
    run = answer.counterexample
    assert answer.refuted
    assert not answer
    assert not conjecture(run)
    assert run.graph.n == 6
    assert run.process == process
    assert answer.fewest_nodes
    answer.save(tmp_path / "run.json")
    assert sb.verify_file(tmp_path / "run.json")


def test_a_tower_is_shrunk():
    answer = hunt(lambda run: run.counts.max() < 4, "1/3", small_nodes=3)
    assert answer.covered[-1].part == "towers"
    assert answer.counterexample.counts.max() == 4
    assert answer.counterexample.graph.n <= 10


@pytest.mark.slow
@pytest.mark.parametrize("process", PROCESSES)
def test_twice_n_falls_on_a_shrunk_tower(process):
    answer = hunt(
        lambda run: run.switches <= 2 * run.graph.n, "1/3", process=process, small_nodes=4
    )
    run = answer.counterexample
    assert run.switches > 2 * run.graph.n
    assert run.graph.n < 62  # the tower that it came from
    assert not answer.fewest_nodes
    assert sb.verify_document(run.document())


@pytest.mark.slow
@pytest.mark.parametrize(("lam", "process"), [("1/3", "majority"), ("basic", "minority")])
def test_a_whole_hunt_tries_only_legal_runs_and_says_which(lam, process):
    seen = itertools.count()
    sizes = []

    def is_legal(run):
        sizes.append(run.graph.n)
        if run.graph.n <= 8 and next(seen) % 200:
            return True
        again = sb.simulate(
            run.graph, lam, process=process, colours=run.colours, schedule=run.switched
        )
        return again.stable == run.stable

    answer = hunt(is_legal, lam, process=process, time_limit=600)  # speed is for the benchmarks
    assert answer.status == "checked"
    assert answer.runs == len(sizes)
    assert sizes[: sizes.index(8)] == sorted(sizes[: sizes.index(8)])
    for words in (
        "all 12,346 graphs with 8",
        "tower",
        "all 388 trees",
        "Hypothesis",
        "construction",
    ):
        assert words in answer.scope
    assert "all runs" not in answer.scope


def test_a_counterexample_is_drawn_and_its_absence_explained(tmp_path):
    hunt(at_most_n, "basic").plot(tmp_path / "run.svg")
    assert (tmp_path / "run.svg").stat().st_size > 0
    nothing = hunt(at_most_m, "basic", **TINY)
    for action in (nothing.plot, nothing.save):
        with pytest.raises(InputError, match="there is no counterexample"):
            action(tmp_path / "other.svg")


def test_the_scope_counts_what_was_tried():
    asked = []

    def finished(run):
        asked.append(run.stable)
        return run.stable

    answer = hunt(lambda run: run.stable, "1/3", given=finished, **TINY)
    assert answer
    assert answer.counterexample is None
    assert answer.scope.startswith("every run on all 18 graphs with up to 4 nodes;")
    assert answer.scope.endswith(f"the premise held in {sum(asked):,} of {len(asked):,} runs")
    assert answer.to_json()["premise_held"] == sum(asked) < len(asked)
    assert "This is no proof" in answer._repr_html_()


def test_a_premise_that_never_held_is_no_pass():
    answer = hunt(lambda run: False, "1/3", given=lambda run: run.graph.n > 4, **TINY)
    assert answer.status == "vacuous"
    assert not answer
    assert not answer.refuted
    assert "the premise held in 0 of" in answer.scope


def test_running_out_of_time_is_no_pass():
    answer = hunt(at_most_m, "1/3", time_limit=0.02)
    assert answer.status == "stopped"
    assert not answer
    assert "the time ran out" in answer.scope
    assert "all 12,346" not in answer.scope


def test_a_conjecture_that_never_returns_is_stopped(monkeypatch):
    def spins(run):
        while True:
            pass

    monkeypatch.setattr(hunter, "_GRACE", 0)
    assert hunt(spins, "1/3", time_limit=0.3).status == "stopped"


def test_an_unfinished_counterexample_is_pointed_out():
    answer = hunt(lambda run: run.stable, "1/3")
    assert answer.counterexample.graph.n == 2
    assert "The run is unfinished" in repr(answer)


def is_tree(run):
    return run.graph.m == run.graph.n - 1 and nx.is_tree(run.graph.to_networkx())


def is_regular(run):
    return np.ptp(run.graph.degrees) == 0


@pytest.mark.parametrize("premise", [is_tree, is_regular, lambda run: run.stable])
def test_a_shrunk_counterexample_meets_the_premise(premise):
    run = hunt(lambda run: run.counts.max() < 2, "basic", given=premise).counterexample
    assert premise(run)
    assert run.counts.max() >= 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("conjecture", "premise", "ground", "nodes"),
    [
        (lambda run: run.switches < 9, is_tree, "trees", 10),
        (lambda run: run.switches < 6, is_regular, "familiar graphs", 12),
    ],
)
def test_larger_graphs_serve_common_premises(conjecture, premise, ground, nodes):
    answer = hunt(conjecture, "9/10", given=premise, small_nodes=3, max_nodes=12)
    assert answer.covered[-1].part == ground
    assert premise(answer.counterexample)
    assert answer.counterexample.graph.n == nodes


def asserts(run):
    assert run.switches < 2, "too long"


def asserts_in_a_helper(run):
    asserts(run)


def asks_numpy(run):
    np.testing.assert_array_less(run.switches, 2, err_msg="too long")


class Bound:
    def __call__(self, run, limit=2):
        assert run.switches < limit, "too long"


TYPED = {}  # as at the prompt, where a function has no source
exec("def asserts(run): assert run.switches < 2, 'too long'", TYPED)


@pytest.mark.parametrize(
    "conjecture",
    [
        asserts,
        asserts_in_a_helper,
        asks_numpy,
        Bound(),
        partial(Bound(), limit=2),
        TYPED["asserts"],
    ],
)
def test_a_conjecture_may_assert_and_return_nothing(conjecture):
    answer = hunt(conjecture, "1/3")
    assert answer.counterexample.switches == 2
    assert "too long" in repr(answer)
    nothing = hunt(conjecture, "1/3", max_nodes=2)
    assert nothing.status == "checked"
    assert "only its assertions were tested" in nothing.scope


def yields(run):
    yield False


async def waits(run):
    return False


def forgets_to_return(run):
    """It would assert nothing."""
    at_most_n(run)


@pytest.mark.parametrize(
    ("conjecture", "message"),
    [
        (forgets_to_return, "`return` missing"),
        (yields, "yield"),
        (waits, "async"),
        (lambda run: run.counts < 3, "all"),
        (lambda run: [count < 3 for count in run.counts], "all"),
        (lambda run: (count < 3 for count in run.counts), "all"),
        (lambda run: (run.counts < 3).all, "bool"),
        (lambda run: (run.switches < 2, "too long"), "bool"),
        (lambda run: run.graph.n - run.switches, "compare"),
    ],
)
def test_an_answer_that_is_no_truth_value_is_refused(conjecture, message):
    with pytest.raises(InputError, match=f"not True or False: .*{message}"):
        hunt(conjecture, "1/3")


def test_a_premise_may_be_a_count_but_must_return():
    assert hunt(lambda run: run.graph.m > 0, "1/3", given=lambda run: run.switches, **TINY)
    with pytest.raises(InputError, match="the premise returned None"):
        hunt(at_most_n, "1/3", given=forgets_to_return)


@pytest.mark.parametrize(
    ("conjecture", "error"),
    [
        (lambda run: run.swiches < 2, AttributeError),
        (lambda run: run.switches / run.graph.m <= 1, ZeroDivisionError),
        (lambda run: nx.diameter(run.graph.to_networkx()) < 9, nx.NetworkXError),
        (lambda run: run.colours.fill(0), ValueError),
        (lambda run: run.graph.degrees.sort(), ValueError),
        (lambda run: sys.exit(0), InputError),
        (lambda run: sum(2**62 * run.colours) >= 0, FloatingPointError),
    ],
    ids=["typo", "division", "library", "changes the run", "changes the graph", "exit", "overflow"],
)
def test_an_error_is_raised_with_its_run(conjecture, error):
    with pytest.raises(error) as caught:
        hunt(conjecture, "1/3")
    assert re.search("no counterexample.*edges=", caught.value.__notes__[0])


def test_a_conjecture_that_changes_its_mind_is_refused():
    answers = itertools.cycle([False, True])
    with pytest.raises(InputError, match="two different answers"):
        hunt(lambda run: next(answers), "1/3")


def test_an_illegal_counterexample_is_withheld(monkeypatch):
    monkeypatch.setattr(sb.Rule, "thresholds", lambda rule, degrees: degrees // 2 + 1)
    with pytest.raises(CheckError):
        hunt(at_most_n, "9/10")


@pytest.mark.parametrize(
    "options",
    [
        {"conjecture": "run.switches <= n"},
        {"conjecture": lambda graph, run: True},
        {"given": True},
        {"lam": 1},
        {"process": "both"},
        {"time_limit": 0},
        {"seed": -1},
        {"small_nodes": 10},
        {"max_nodes": 0},
    ],
    ids=lambda options: next(iter(options)),
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        hunt(**{"conjecture": at_most_n, "lam": "1/3"} | options)


def test_hunts_in_several_threads_agree():
    def found(_):
        return hunt(at_most_n, "1/3").counterexample.document()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(found, range(3))) == [found(0)] * 3


def test_the_answers_in_the_guide_are_the_real_ones(capsys):
    guide = (Path(__file__).parents[3] / "docs" / "conjectures.md").read_text(encoding="utf-8")
    shown = re.findall(r"```python\n([^`]*)```\n\n```text\n([^`]*)```", guide)
    assert len(shown) == 2
    for code, output in shown:
        exec(code, {"sb": sb})
        assert capsys.readouterr().out == output


def test_sums_over_a_large_run_do_not_wrap_around():
    ones = []

    def sums_are_exact(run):
        ones.append(run.colours.sum())
        arrays = [run.colours, run.final_colours, run.schedule, run.graph.edges[:, 1]]
        if run.graph.n > 256:
            arrays.append(run.reversed().colours)
        return all(array @ array == sum(x * x for x in array.tolist()) for array in arrays)

    plan = Grounds(sb.Rule.of("1/3"), "majority", 0, 3, 10**6, Clock())
    judge = Judge(sums_are_exact, None)
    assert {judge(run) for run in plan.in_order(False)[-1].remaining} == {Ruling.HOLDS}
    assert max(ones) > 256


@pytest.mark.slow
def test_a_true_statement_about_colours_is_not_refuted():
    assert hunt(lambda r: r.colours @ r.colours == r.colours.sum(), "1/3", small_nodes=3)


def test_a_pass_says_that_it_saw_no_large_graphs():
    ratios = []

    def at_most_3n(run):
        ratios.append(Fraction(run.switches, run.graph.n))
        return run.switches <= 3 * run.graph.n

    answer = hunt(at_most_3n, "1/3", small_nodes=3, max_nodes=8)
    assert answer.most_switches_per_node == max(ratios) > 1
    assert answer.to_json()["most_switches_per_node"] == str(max(ratios))
    for words in ("no large graphs", "switches per node", "build()"):
        assert words in repr(answer)


@pytest.mark.parametrize("small_nodes", [3, 8])
def test_a_short_hunt_reaches_the_constructions(small_nodes, monkeypatch):
    """Time passes only in the conjecture and in Hypothesis, whatever the machine's load."""
    now = [0]

    def takes(seconds, answer):
        now[0] += seconds
        return answer

    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(grounds, "drawn", lambda *args, **options: takes(5, []))
    monkeypatch.setattr(hunter, "_GRACE", 3000)
    answer = hunt(lambda run: takes(0.01, True), "1/3", time_limit=2, small_nodes=small_nodes)
    assert answer.status == "stopped"
    assert answer.covered[-1].part == "constructions"
    assert answer.covered[-1].runs > 0


def test_assertions_that_python_has_dropped_are_no_pass(tmp_path):
    (tmp_path / "guess.py").write_text(
        "import switchbound as sb\n"
        "def guess(run):\n    assert run.switches < 0\n    return True\n"
        "sb.hunt(guess, '1/3', max_nodes=2)\n"
    )
    done = subprocess.run([sys.executable, "-O", tmp_path / "guess.py"], capture_output=True)
    assert b"run without -O" in done.stderr
