"""Sweeps in the benevolent, the random and the synchronous order."""

import json
from collections import Counter
from fractions import Fraction
from itertools import permutations

import pytest
from matplotlib.colors import to_hex
from networks import Reference

import switchbound as sb
from switchbound.formats import decode_graph6, encode_graph6
from switchbound.model.rule import PROCESSES
from switchbound.render.plots.style import NODE_COLOURS
from switchbound.search.worst import ORDERS
from switchbound.sweeps import orders, sources

OTHER_ORDERS = ORDERS[1:]


def reference(code, lam, process):
    graph = decode_graph6(code)
    return Reference(graph.n, dict.fromkeys(map(tuple, graph.edges.tolist()), 1), lam, process)


def documents(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def write_graphs(path, *names):
    path.write_bytes(b"".join(encode_graph6(sb.graph(name)) + b"\n" for name in names))


@pytest.mark.parametrize("order", OTHER_ORDERS)
@pytest.mark.parametrize(("lam", "process"), [("1/3", "majority"), ("basic", "minority")])
def test_times_and_worst_colourings_follow_the_definition(order, lam, process, tmp_path):
    out = tmp_path / "out"
    found = sb.sweep_graphs(nodes=5, lam=lam, process=process, order=order, out=out)
    times = {}
    for code, fields in zip(sources.connected_graphs(5), documents(out), strict=True):
        network = reference(code, lam, process)
        times[code.decode()] = network.worst(order)
        assert network.time(order, tuple(fields["colours"])) == network.worst(order)
    assert found.counts == Counter(times.values())
    assert found.extremal == [code for code in times if times[code] == max(times.values())]
    assert sb.verify_file(out).valid


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("process", PROCESSES)
def test_the_extremal_run_starts_from_a_worst_colouring(order, process):
    found = sb.sweep_graphs(nodes=5, lam="1/3", process=process, order=order)
    network = reference(found.extremal[0].encode(), "1/3", process)
    assert network.time(order, tuple(found.extremal_run().colours.tolist())) == found.maximum


@pytest.mark.parametrize(
    ("order", "times"),
    [
        ("benevolent", [3, 4, 5]),
        ("random", [Fraction(169, 45), Fraction(1252, 189), Fraction(7115, 1296)]),
        ("synchronous", [6, 4, 6]),
    ],
)
@pytest.mark.parametrize("largest_in_a_stack", [18, 8])
def test_graphs_of_mixed_sizes(order, times, largest_in_a_stack, tmp_path, monkeypatch):
    monkeypatch.setattr(orders, "SMALL", largest_in_a_stack)
    source, out = tmp_path / "in.g6", tmp_path / "out"
    write_graphs(source, "path:8", "path:1", "petersen", "kite")
    source.write_bytes(source.read_bytes() + b"?\n")
    found = sb.sweep_graphs(source, lam="1/3", order=order, jobs=1, out=out)
    assert found.counts == Counter([*times, 0, 0])
    assert sb.verify_file(out).valid


@pytest.mark.parametrize("order", ["random", "synchronous"])
def test_a_graph_beyond_the_exact_search_is_named(order, tmp_path):
    write_graphs(tmp_path / "in.g6", "karate")
    with pytest.raises(sb.LimitError, match=f"graph 'a.*34 nodes.*{order} order"):
        sb.sweep_graphs(tmp_path / "in.g6", lam="1/3", order=order)


@pytest.mark.parametrize("order", OTHER_ORDERS)
def test_a_file_resumes_with_its_times(order, tmp_path):
    out = tmp_path / "out"
    expected = sb.sweep_graphs(nodes=4, lam="1/3", order=order, out=out).to_json()
    whole = out.read_bytes()
    for size in (5, len(whole) // 2, len(whole) - 1, len(whole)):
        out.write_bytes(whole[:size])
        assert sb.sweep_graphs(nodes=4, lam="1/3", order=order, out=out).to_json() == expected
        assert out.read_bytes() == whole

    out.write_bytes(whole.replace(f'"{order} '.encode(), f'"{order} 9'.encode()))
    with pytest.raises(sb.InputError, match="line 1 is damaged"):
        sb.sweep_graphs(nodes=4, lam="1/3", order=order, out=out)


@pytest.mark.parametrize(("written", "asked"), list(permutations(ORDERS, 2)))
def test_a_file_never_resumes_in_another_order(written, asked, tmp_path):
    out = tmp_path / "out"
    sb.sweep_graphs(nodes=2, lam="1/3", order=written, out=out)
    whole = out.read_bytes()
    with pytest.raises(sb.InputError, match="not from this sweep"):
        sb.sweep_graphs(nodes=2, lam="1/3", order=asked, out=out)
    assert out.read_bytes() == whole


def test_a_conjecture_takes_no_runs_of_another_order(tmp_path):
    sb.sweep_graphs(nodes=4, lam="1/3", order="benevolent", out=tmp_path / "out")
    with pytest.raises(sb.InputError, match="not from this sweep"):
        sb.sweep_conjecture(bool, nodes=4, lam="1/3", out=tmp_path / "out")


def test_false_rounds_are_withheld(monkeypatch):
    honest = orders.most_rounds_of_stack

    def faulty(switchable):
        rounds, colourings = honest(switchable)
        return rounds + 1, colourings

    monkeypatch.setattr(orders, "most_rounds_of_stack", faulty)
    with pytest.raises(sb.CheckError):
        sb.sweep_graphs(nodes=4, lam="1/3", order="synchronous")


def test_the_command_says_what_its_file_does_not_show(shell, ask):
    line = "sweep graphs --nodes 3 --lambda 1/3 --order random --out three.jsonl"
    assert "5/3 ≈ 1.66667" in shell(line)[1]
    answer = ask(line)
    assert answer["counts"] == {"1": 1, "5/3": 1}
    assert (answer["maximum"], answer["certificate_backs"]) == ("5/3", "neither")
    assert "times under the key sweep" in " ".join(shell("verify three.jsonl")[1].split())
    assert "order='fast'" in ask("sweep graphs --nodes 3 --lambda 1/3 --order fast", 2)["error"]


def test_a_sweep_refuses_networks(tmp_path):
    out = tmp_path / "out"
    sb.simulate("kite", "1/3", stubborn=[0], out=tmp_path / "run.json")
    with pytest.raises(sb.InputError, match="cannot take a graph with stubborn nodes"):
        sb.sweep_graphs(tmp_path / "run.json", lam="1/3", out=out)
    write_graphs(tmp_path / "in.g6", "kite")
    for source in ({"nodes": 3}, {"source": tmp_path / "in.g6"}):
        for option in ({"stubborn": [0]}, {"thresholds": "3/4"}, {"weights": "weight"}):
            with pytest.raises(sb.InputError, match="a sweep takes plain graphs"):
                sb.sweep_graphs(**source, **option, lam="1/3", out=out)
    assert not out.exists()


@pytest.mark.parametrize("order", ORDERS)
def test_the_figure_shows_a_worst_colouring(order):
    found = sb.sweep_graphs(nodes=4, lam="1/3", order=order)
    shown = map(to_hex, found.plot(view="summary").axes[1].collections[-1].get_facecolors())
    assert [NODE_COLOURS.index(colour.upper()) for colour in shown] == list(
        found.extremal_run().colours
    )
