"""``worst``: reference values, intervals, certificates, time limits, Ctrl-C and bad input."""

import json
import os
import signal
import threading
import time
from dataclasses import replace

import networkx as nx
import pytest
from matplotlib.figure import Figure

from switchbound.formats.load import graph as load
from switchbound.lp import bound as programs
from switchbound.model.rule import PROCESSES, Rule
from switchbound.search import worst_case
from switchbound.search.histories import cases
from switchbound.search.narrowing import driver, ledger, pieces, racing, strategies
from switchbound.search.states import levels, reachable
from switchbound.search.states.budget import Budget
from switchbound.search.worst import worst
from switchbound.support.background import still_working
from switchbound.support.errors import CheckError, InputError, LimitError
from switchbound.verify.checker import verify_document, verify_file

PLENTY = 600  # seconds, for a search that ends by itself however busy the machine is


@pytest.fixture
def no_state_search(monkeypatch):
    """Leave the state search only the components of up to 18 nodes."""
    monkeypatch.setattr(driver, "Budget", lambda clock: Budget(clock, memory=0))


def wait_until_idle():
    deadline = time.monotonic() + PLENTY
    while still_working() and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not still_working()


@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize(
    ("name", "lam", "expected"),
    [
        ("path:8", "1/3", 4),
        ("petersen", "1/3", 10),
        ("kite", "1/3", 8),
        ("florentine", "1/3", 15),
        ("florentine", "1/5", 15),
    ],
)
def test_reference_values(name, lam, expected, process):
    answer = worst(name, lam, process=process)
    assert answer.lower == answer.upper == expected
    assert answer.exact
    assert answer.upper_from == "search"
    assert "no certificate" in answer.to_json()["upper_rests_on"]
    assert answer.document()["process"] == process
    assert verify_document(answer.document()).valid


@pytest.mark.parametrize("n", [0, 1, 5, 40, 100])
def test_no_edges(n, tmp_path):
    for colours in (None, [1] * n):
        files = {"bound_out": tmp_path / "bound", "certificate": tmp_path / "proof"}
        answer = worst(nx.empty_graph(n), "1/3", colours=colours, **files)
        assert answer.lower == answer.upper == 0
        assert verify_file(tmp_path / "proof").valid
        assert verify_file(tmp_path / "bound").valid


def test_given_colours():
    answer = worst("karate", "1/10", colour_attribute="club")
    clubs = [club == "Officer" for club in answer.run.graph.attributes["club"]]
    assert answer.exact
    assert answer.run.colours.tolist() in (clubs, [not club for club in clubs])
    assert worst("path:3", "1/3", colours={0: 0, 1: 1, 2: 0}).upper == 2
    assert worst("path:3", "1/3", colours=[1, 1, 1]).upper == 0


def test_both_files(tmp_path):
    run = tmp_path / "run.json"
    bound = tmp_path / "bound.json"
    answer = worst("path:8", "1/3", out=run, bound_out=bound)
    assert answer.exact
    assert answer.upper_from == "program"
    assert answer.to_json()["certified_upper"] == 4
    assert verify_file(run).valid
    assert verify_file(bound).valid
    assert json.loads(run.read_text())["claim"] == {"switches": "4"}
    assert json.loads(bound.read_text())["claim"]["upper"] == "4"


def test_an_answer_is_never_written_over_its_inputs(tmp_path):
    inputs = {tmp_path / "graph.svg": "a b\nb c\n", tmp_path / "colours.svg": "a 0\nb 1\nc 0\n"}
    for path, text in inputs.items():
        path.write_text(text)
    graph, colours = inputs
    answer = worst(graph, "1/3", colours=colours, format="edgelist", certificate=True)
    for path, text in inputs.items():
        for write in (answer.save, answer.plot, answer.certificate.save, answer.certificate.plot):
            with pytest.raises(InputError, match="also an input"):
                write(path)
        assert path.read_text() == text


def test_a_notebook_shows_the_answer_first_and_can_draw_it():
    answer = worst("petersen", "1/3")
    page = answer._repr_html_()
    assert page.startswith("<p>The longest run has <b>exactly 10</b> switches")
    assert "no certificate backs it" in page
    assert "<b>from 10 to 12</b>" in replace(answer, upper=12)._repr_html_()
    figure = Figure()
    axes = figure.subplots()
    assert answer.plot(ax=axes) is figure
    assert axes.has_data()


def test_a_weaker_certificate_is_not_passed_off_as_the_upper_bound(tmp_path):
    answer = worst("florentine", "1/3", time_limit=1e-9, bound_out=tmp_path / "bound")
    assert answer.upper == 15
    assert answer.upper_from == "search"
    assert answer.bound.upper > 15
    assert verify_file(tmp_path / "bound").valid


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize(("lam", "process"), [("1/10", "majority"), ("basic", "minority")])
def test_an_interval_holds_the_truth(lam, process, given, no_state_search):
    parts = [nx.path_graph(6), load("gnp:24,0.25,3").to_networkx(), nx.empty_graph(1)]
    graph = load(nx.disjoint_union_all(parts[::-1]))
    colours = worst_case(graph, Rule.of(lam), process).colours if given else None
    truth = worst_case(graph, Rule.of(lam), process, colours).switches
    seen = []
    answer = worst(
        graph,
        lam,
        process=process,
        colours=colours,
        time_limit=0.4,
        progress=lambda *interval: seen.append(interval),
    )
    assert answer.lower <= truth <= answer.upper
    assert answer.upper_from != "search"
    assert verify_document(answer.document()).valid
    assert not given or (answer.run.colours == colours).all()
    lowers, uppers = zip(*seen, strict=True)
    assert list(lowers) == sorted(lowers)
    assert list(uppers) == sorted(uppers, reverse=True)
    assert seen[-1] == (answer.lower, answer.upper)


def test_searched_components_are_added_to_the_interval_of_the_rest(monkeypatch):
    monkeypatch.setattr(driver, "_SHORT_TRY", PLENTY)
    graph = nx.disjoint_union(nx.petersen_graph(), nx.path_graph(80))
    answer = worst(graph, "1/3", time_limit=10 * PLENTY)
    assert answer.lower == answer.upper == 50
    assert answer.upper_from == "search+program"
    assert answer.bound is None
    assert answer.certificate is None


def test_without_a_certificate_histories_close_the_gap_and_a_program_is_kept():
    answer = worst("ba:60,2,1", "1/3", time_limit=PLENTY)
    assert answer.lower == answer.upper == 56
    assert answer.upper_from == "histories"
    assert answer.certified_upper == answer.bound.upper > 56


@pytest.mark.parametrize("process", PROCESSES)
def test_one_certificate_covers_large_and_small_components(process, tmp_path):
    components = [nx.petersen_graph(), nx.empty_graph(2), nx.path_graph(70), nx.path_graph(2)]
    path = tmp_path / "proof.json"
    graph = nx.disjoint_union_all(components)
    answer = worst(graph, "1/3", process=process, time_limit=PLENTY, certificate=path)
    assert answer.lower == answer.upper == answer.certified_upper == 10 + 35 + 1
    assert answer.upper_rests_on == "the certificate, by exhaustion and edge histories"
    document = json.loads(path.read_text())
    assert document == answer.certificate.document()
    assert document["claim"] == {"lower": "46", "upper": "46"}
    assert "has exactly 46 switches" in verify_file(path).detail


@pytest.mark.parametrize("process", PROCESSES)
def test_a_certificate_from_given_colours(process):
    colours = [v % 3 % 2 for v in range(40)]
    options = {"process": process, "colours": colours, "time_limit": PLENTY}
    answer = worst("ba:40,2,1", "1/3", certificate=True, **options)
    assert answer.certificate.upper == worst("ba:40,2,1", "1/3", **options).upper >= 10
    assert answer.run.colours.tolist() == colours
    assert "from the given colouring" in verify_document(answer.certificate.document()).detail


def test_a_certificate_claims_only_what_it_proves(monkeypatch):
    monkeypatch.setattr(pieces, "_MOST_EXHAUSTED", 5)
    monkeypatch.setattr(racing, "_CERTIFICATE_NUMBERS", 1)  # so the tree gets only one split
    answer = worst("complete:9", "1/10", time_limit=PLENTY, certificate=True)
    proved = answer.certificate.upper
    assert answer.exact
    assert answer.upper_from == "search"
    assert answer.certified_upper == proved > answer.upper
    assert answer.upper_rests_on.endswith(
        f"no certificate backs it. The certificate proves {proved}"
    )
    assert (
        f"from {answer.lower} to {proved}" in verify_document(answer.certificate.document()).detail
    )


def test_many_open_components_share_a_piece(monkeypatch, no_state_search):
    monkeypatch.setattr(pieces, "_MOST_PIECES", 1)
    graph = nx.disjoint_union_all([nx.path_graph(n) for n in (20, 22, 24)])
    answer = worst(graph, "1/3", time_limit=PLENTY, certificate=True)
    assert answer.certified_upper == answer.lower == 33
    assert [len(part.nodes) for part in answer.certificate.parts] == [42, 24]
    assert verify_document(answer.certificate.document()).valid


@pytest.mark.parametrize("limit", [1e-9, 0.3])
def test_a_time_out_gives_a_certified_interval(limit):
    answer = worst("lesmis", "1/3", time_limit=limit, certificate=True)
    assert 0 < answer.lower <= 69 < answer.upper == answer.certificate.upper
    assert verify_document(answer.certificate.document()).valid


def test_a_graph_too_large_for_a_program_and_for_histories(tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "MAX_SIZE", 100)
    monkeypatch.setattr(strategies, "MAX_SIZE", 100)
    monkeypatch.setattr(strategies, "MAX_HISTORY_EDGES", 100)
    for certificate in (False, True):
        answer = worst("ba:300,3,1", "1/3", time_limit=0.2, certificate=certificate)
        assert answer.upper_from == "counting"
        assert 0 < answer.lower < answer.upper <= answer.run.graph.m
    assert verify_document(answer.certificate.document()).valid
    with pytest.raises(LimitError, match="bound_out"):
        worst("ba:300,3,1", "1/3", bound_out=tmp_path / "bound")


def test_a_bound_below_a_run_is_withheld(monkeypatch):
    monkeypatch.setattr("switchbound.search.question.Question.counting_bound", lambda self: 3)
    with pytest.raises(CheckError, match="longer than the upper bound"):
        worst("lesmis", "1/3", time_limit=PLENTY)


def test_an_answer_that_time_cut_short_says_so(shell, ask):
    assert "Try a longer --time-limit" in shell("worst lesmis --lambda 1/3 --time-limit 0.01")[1]
    assert ask("worst lesmis --lambda 1/3 --time-limit 0.01")["timed_out"] is True
    finished = ask("worst kite --lambda 1/3 --certificate c.json")
    assert (finished["timed_out"], finished["advice"]) == (False, None)


def interrupt_at(owner, name, monkeypatch, is_due=lambda *arguments: True):
    """Press Ctrl-C when this function has been reached, and so no sooner than work has begun."""
    original = getattr(owner, name)
    once = threading.Lock()

    def interrupted(*arguments):
        if is_due(*arguments) and once.acquire(blocking=False):
            os.kill(os.getpid(), signal.SIGINT)
        return original(*arguments)

    monkeypatch.setattr(owner, name, interrupted)


@pytest.mark.parametrize(
    ("owner", "name", "graph", "options"),
    [
        (levels, "_advance", "gnp:29,0.25,1", {}),
        (reachable, "in_background", "lesmis", {"process": "minority", "colours": [0] * 77}),
        (strategies, "lowest_bound", "lesmis", {}),
        (cases, "prove", "lesmis", {}),
    ],
)
def test_ctrl_c_stops_every_thread_and_writes_no_run(
    owner, name, graph, options, tmp_path, monkeypatch
):
    interrupt_at(owner, name, monkeypatch)
    with pytest.raises(KeyboardInterrupt) as caught:
        worst(graph, "1/10", time_limit=10 * PLENTY, out=tmp_path / "run", **options)
    wait_until_idle()
    assert caught.value.__notes__[0].startswith("so far: from ")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("room", "method"), [(10**9, "histories"), (0, "counting")])
def test_ctrl_c_leaves_a_certificate_that_is_quick_to_save(room, method, tmp_path, monkeypatch):
    def has_a_proof(ledger):
        return ledger.standing and ledger.standing.upper_from == "histories"

    monkeypatch.setattr(ledger, "_QUICK_BYTES", room)
    interrupt_at(ledger.Ledger, "is_closed", monkeypatch, has_a_proof)
    path = tmp_path / "proof.json"
    with pytest.raises(KeyboardInterrupt) as caught:
        worst("lesmis", "1/3", time_limit=PLENTY, certificate=path)
    wait_until_idle()
    document = json.loads(path.read_text())
    assert verify_document(document).valid
    assert document["parts"][0]["method"] == method
    assert caught.value.__notes__[0].endswith(
        "proves from {lower} to {upper}".format(**document["claim"])
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": 0}, "time_limit=0"),
        ({"process": "both"}, "process='both'"),
        ({"seed": -1}, "seed=-1"),
        ({"colours": [0, 1]}, "8 nodes"),
        ({"out": "a", "bound_out": "./a"}, "two different files"),
        ({"out": "a", "certificate": "./a"}, "two different files"),
        ({"certificate": "missing/a"}, "folder does not exist"),
        ({"out": "missing/a"}, "folder does not exist"),
    ],
)
def test_bad_options(options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        worst("path:8", "1/3", **options)
