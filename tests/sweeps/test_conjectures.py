"""A conjecture about worst cases, in this process, in workers and on a cluster."""

import json
import subprocess
import sys
from pathlib import Path

import distributed
import networkx as nx
import pytest

import switchbound as sb
from switchbound.sweeps import conjectures


def at_most_n(run):
    return run.switches <= run.graph.n


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(conjectures, "_LARGEST_BATCH", 30)


def test_the_counterexamples_are_the_graphs_that_a_plain_sweep_finds(tmp_path):
    plain = sb.sweep_graphs(nodes=6, lam="1/3", out=tmp_path / "plain")
    found = sb.sweep_conjecture(at_most_n, nodes=6, lam="1/3", out=tmp_path / "tried")
    assert found.counterexamples == plain.extremal
    assert sb.verify_document(found.counterexample.document())
    assert (tmp_path / "tried").read_bytes() == (tmp_path / "plain").read_bytes()
    again = sb.sweep_conjecture(at_most_n, nodes=6, lam="1/3", out=tmp_path / "plain")
    assert again.to_json() == found.to_json()


def test_a_premise_is_counted_and_one_that_never_holds_is_no_pass():
    trees = sb.sweep_conjecture(
        at_most_n, nodes=6, lam="1/3", given=lambda run: nx.is_tree(run.graph.to_networkx())
    )
    assert trees.status == "checked"
    assert trees.premise_held == 6
    never = sb.sweep_conjecture(at_most_n, nodes=4, lam="1/3", given=lambda run: False)
    assert never.status == "vacuous"
    assert trees
    assert not never
    assert not sb.sweep_conjecture(lambda run: False, nodes=3, lam="1/3")


@pytest.mark.slow
def test_a_lambda_reaches_local_workers_and_its_error_comes_back(small_batches):
    limit = 6
    options = {"nodes": 6, "lam": "1/3", "jobs": 2}
    assert sb.sweep_conjecture(lambda run: run.switches <= limit, **options).failures == 3
    with pytest.raises(AttributeError, match="swiches"):
        sb.sweep_conjecture(lambda run: run.swiches <= limit, **options)


@pytest.mark.slow
def test_on_a_cluster(small_batches):
    options = {"threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, **options) as cluster:
        found = sb.sweep_conjecture(
            lambda run: run.switches <= 6, nodes=6, lam="1/3", scheduler=cluster.scheduler_address
        )
    assert found.failures == 3


@pytest.mark.parametrize(
    ("source", "code", "words"),
    [
        ("def conjecture(run): print(1); assert run.switches < 9", 0, "no counterexample"),
        ("def conjecture(run): return run.switches < 3", 1, "false on 2 of"),
        ("conjecture = given = lambda run: False", 3, "never held"),
        ("def conjecture(run):\n    return run.swiches", 2, "line 2: AttributeError"),
        (
            "import sys\ndef conjecture(run): sys.exit(0)",
            2,
            "broke: it called sys.exit(0) (c.py, line 2)",
        ),
        ("def given(run): raise SystemExit\nconjecture = given", 2, "the premise broke"),
        (
            "def conjecture(run): return run.graph.m < 5 or next(iter([]))",
            2,
            "line 1: RuntimeError",
        ),
        ("def conjecture(run): yield False", 2, "not True or False"),
        ("def guess(run): pass", 2, "no function conjecture"),
        ("def conjecture(run:", 2, "cannot load c.py: line 1"),
    ],
)
def test_the_command(shell, source, code, words):
    Path("c.py").write_text(source)
    answer, out, err = shell("sweep conjecture c.py --nodes 4 --lambda 1/3 --plot p.svg")
    assert answer == code
    assert words in out + err


@pytest.mark.slow
def test_an_exit_and_a_print_in_a_worker_come_back(small_batches, capfd, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    options = {"nodes": 6, "lam": "1/3", "jobs": 2}
    with pytest.raises(sb.InputError, match=r"sys.exit\(0\)"):
        sb.sweep_conjecture(lambda run: sys.exit(0), **options)
    assert sb.sweep_conjecture(lambda run: print("chatter") or True, **options)
    assert capfd.readouterr().err.count("chatter") == 112


CHATTER = """
import ctypes, os, sys
import switchbound as sb

def conjecture(run):
    print("one")
    print("two", file=sys.__stdout__)
    os.system("echo three")
    ctypes.CDLL(None).puts(b"four")
    return True

@sb.claim("A trial.", strength="finite", scope="one case")
def trial(e):
    e.require(conjecture(None))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "line", ["sweep conjecture c.py --nodes 2 --lambda 1/3", "check --claims c.py"]
)
def test_whatever_a_user_prints_goes_to_stderr(line, tmp_path):
    (tmp_path / "c.py").write_text(CHATTER)
    command = [sys.executable, "-m", "switchbound", *line.split(), "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)
    assert {"one", "two", "three", "four"} <= set(done.stderr.split())
