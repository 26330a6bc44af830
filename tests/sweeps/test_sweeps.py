"""Sweeps: their answers, their files, and resuming them."""

import io
import json
import sys
from pathlib import Path

import networkx as nx
import pytest

from switchbound.formats import decode_graph6, encode_graph6
from switchbound.formats.load import graph as load
from switchbound.model.rule import PROCESSES, Rule
from switchbound.search import worst_case
from switchbound.search.states import small
from switchbound.support.errors import CheckError, InputError, LimitError, UndecidedError
from switchbound.sweeps import journal, sources, sweep_conjecture, sweep_graphs, sweep_pairs
from switchbound.sweeps.runs import LongestRuns
from switchbound.verify.checker import verify_file


def codes(*names):
    return b"".join(encode_graph6(load(name)) + b"\n" for name in names)


def documents(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


@pytest.fixture
def five(tmp_path):
    """A function that sweeps the graphs on five nodes into a file, the file, and its content."""
    path = tmp_path / "five.jsonl"

    def run(**options):
        return sweep_graphs(**{"nodes": 5, "lam": "1/3", "out": path, **options})

    run()
    return run, path, path.read_bytes()


@pytest.mark.parametrize(
    ("lam", "maxima"), [("1/3", [0, 1, 2, 3, 5, 7, 9]), ("1/2", [0, 1, 2, 3, 4, 5, 6])]
)
def test_reference_maxima(lam, maxima):
    sweeps = [sweep_graphs(nodes=n, lam=lam) for n in range(1, 8)]
    assert [found.maximum for found in sweeps] == maxima
    assert [found.graphs for found in sweeps] == [1, 1, 2, 6, 21, 112, 853]


@pytest.mark.parametrize("process", PROCESSES)
def test_documents_and_summary_agree_with_single_searches(process, tmp_path):
    path = tmp_path / "six.jsonl"
    seen = []
    found = sweep_graphs(
        nodes=6, lam="basic", process=process, out=path, progress=lambda *at: seen.append(at)
    )
    assert verify_file(path).valid
    assert seen[0] == (0, 112)
    assert seen[-1] == (112, 112)
    lengths = {}
    for code, fields in zip(sources.connected_graphs(6), documents(path), strict=True):
        run = worst_case(decode_graph6(code), Rule.of("basic"), process)
        assert fields == run.document() | {"sweep": fields["sweep"]}
        lengths[code.decode()] = run.switches
    assert found.extremal == [code for code in lengths if lengths[code] == max(lengths.values())]
    for row in found.rows():
        assert row["graphs"] == list(lengths.values()).count(row["worst case"])
        assert lengths[row["example"]] == row["worst case"]


@pytest.mark.tools
def test_geng_agrees_with_the_atlas(monkeypatch):
    atlas = sweep_graphs(nodes=7, lam="1/10")
    monkeypatch.setattr(sources, "ATLAS_NODES", 0)
    assert sweep_graphs(nodes=7, lam="1/10").counts == atlas.counts


def test_a_missing_or_failing_geng(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="needs nauty"):
        sweep_graphs(nodes=10, lam="1/3", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
    assert len(sweep_graphs(nodes=8, lam="1/3", jobs=1).extremal) == 58
    (tmp_path / "geng").write_text("#!/bin/sh\nprintf 'G???F{\\nG??'\n")
    (tmp_path / "geng").chmod(0o755)
    with pytest.raises(UndecidedError, match="after 1 of the 11,117"):
        sweep_graphs(nodes=8, lam="1/3")


def test_a_stream_of_mixed_sizes(tmp_path, monkeypatch):
    text = b"?\n" + codes("path:8", "florentine", "complete:70", "path:1", "cycle:20", "kite")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
    found = sweep_graphs("-", lam="1/3", jobs=1, out=tmp_path / "out")
    lengths = [int(fields["claim"]["switches"]) for fields in documents(tmp_path / "out")]
    assert lengths == [0, 4, 15, 24, 0, 10, 8]
    assert found.extremal == codes("complete:70").decode().split()
    assert verify_file(tmp_path / "out").valid


@pytest.mark.parametrize("n", [3, 20])
def test_labels_stay_as_typed(n, tmp_path):
    labels = ["007", '"claim":{"switches":"9"}', *(f"é{v}" for v in range(n - 2))]
    source = tmp_path / "graph.graphml"
    out = tmp_path / "out"
    nx.write_graphml(nx.path_graph(labels), source)
    for _ in range(2):
        assert sweep_graphs(source, lam="1/3", out=out).maximum == (n + 1) // 2
        assert [fields["nodes"] for fields in documents(out)] == [labels]


def test_a_graph_that_is_too_large_is_named(tmp_path):
    (tmp_path / "in.g6").write_bytes(codes("path:8", "lesmis"))
    with pytest.raises(LimitError, match=r"graph '~\?@L.*77 nodes"):
        sweep_graphs(tmp_path / "in.g6", lam="1/3")


def test_a_false_run_is_withheld(monkeypatch):
    honest = small.longest_runs

    def faulty(*arguments):
        colours, schedules, lengths = honest(*arguments)
        return small.Runs(colours, schedules, lengths + 1)

    monkeypatch.setattr("switchbound.sweeps.runs.longest_runs", faulty)
    with pytest.raises(CheckError):
        sweep_graphs(nodes=5, lam="1/3")


def test_pairs_follow_the_closed_forms(tmp_path):
    path = tmp_path / "pairs.jsonl"
    found = sweep_pairs(12, out=path)
    for p, q, *flags in found.entries:
        b = (q - p) // 2
        assert flags == [p <= b + 1, p <= 3 * b + 2, p <= 2 * b + 2]
    assert found.entries[:3] == [(p, q, True, True, True) for p, q in [(1, 3), (2, 4), (1, 5)]]
    assert found.to_json()["pairs"] == len(found.rows()) == len(documents(path)) == 22
    assert found.to_json()["shiftable"] == sum(entry.shiftable for entry in found.entries)
    assert verify_file(path).valid
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    assert sweep_pairs(12, out=path).entries == found.entries
    assert path.read_bytes() == whole


def test_resuming_from_any_byte(tmp_path):
    source = tmp_path / "in.g6"
    out = tmp_path / "out"
    source.write_bytes(codes("path:3", "cycle:3", "path:3"))
    expected = sweep_graphs(source, lam="1/3", out=out).to_json()
    whole = out.read_bytes()
    for size in [*range(0, len(whole), 7), whole.index(b"\n"), len(whole) - 1, len(whole)]:
        out.write_bytes(whole[:size])
        assert sweep_graphs(source, lam="1/3", out=out).to_json() == expected
        assert out.read_bytes() == whole


def test_resuming_solves_only_what_is_missing(five, monkeypatch):
    run, path, whole = five
    path.write_bytes(b"".join(whole.splitlines(True)[:15]) + bytes(100))
    solve = LongestRuns.solve
    sizes = []

    def counted(self, items, documents):
        sizes.append(len(items))
        return solve(self, items, documents)

    monkeypatch.setattr(LongestRuns, "solve", counted)
    assert run().graphs == run().graphs == 21
    assert sizes == [6]
    assert path.read_bytes() == whole


@pytest.mark.parametrize("other", [{"lam": "1/2"}, {"process": "minority"}, {"nodes": 4}])
def test_the_file_of_another_sweep_is_refused(five, other):
    run, path, whole = five
    with pytest.raises(InputError, match="line 1 is damaged or is not from this sweep"):
        run(**other)
    with pytest.raises(InputError, match="not from this sweep"):
        sweep_pairs(5, out=path)
    assert path.read_bytes() == whole


@pytest.mark.parametrize(
    "spoil",
    [
        lambda _: b"my notes",
        lambda _: b"my notes\n",
        lambda _: b"\n",
        lambda _: bytes(50) + b"a disk image",
        lambda whole: bytes(50) + whole[50:].replace(b'"1/3"', b'"1/2"'),
        lambda _: b'{"mine": 1',
        lambda whole: whole + b"a remark",
        lambda whole: whole + b'{"mine": 1}',
        lambda whole: whole + whole,
        lambda whole: whole.replace(b'"switches":"5"', b'"switches":"6"'),
        lambda whole: b"".join(whole.splitlines(True)[1:]),
    ],
)
def test_a_foreign_or_altered_file_is_left_alone(five, spoil):
    run, path, whole = five
    path.write_bytes(spoil(whole))
    with pytest.raises(InputError, match="left as it is"):
        run()
    assert path.read_bytes() == spoil(whole)


def test_two_sweeps_cannot_share_a_file(five):
    run, path, _ = five
    with journal.opened(path), pytest.raises(InputError, match="another sweep is writing"):
        run()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either a file"),
        ({"nodes": 3, "source": "a.g6"}, "either a file"),
        ({"nodes": 0}, "nodes=0"),
        ({"nodes": 12}, "from 1 to 11"),
        ({"nodes": 3, "jobs": 0}, "jobs=0"),
        ({"source": 7}, "source=7"),
        ({"source": "missing.g6"}, "no such file"),
    ],
)
def test_bad_options(options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        sweep_graphs(lam="1/3", out=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "crash",
    [
        lambda whole: bytes(300),
        lambda whole: bytes(2 * len(whole)),
        lambda whole: bytes(512) + whole[512:],
        lambda whole: bytes(512) + whole[512:2000],
        lambda whole: whole[:1024] + bytes(1024) + whole[2048:] + bytes(7),
    ],
)
def test_zeros_that_a_crash_left_are_filled_in(five, crash, monkeypatch):
    run, path, whole = five
    monkeypatch.setattr(LongestRuns, "weight", lambda *_: 1 / 4)
    path.write_bytes(crash(whole))
    assert run(jobs=1).graphs == 21
    assert path.read_bytes() == whole


@pytest.mark.parametrize(
    ("name", "resume"),
    [
        ("sweep-graphs.jsonl", lambda out: sweep_graphs(nodes=3, lam="1/3", out=out).graphs),
        ("sweep-pairs.jsonl", lambda out: len(sweep_pairs(5, out=out).entries)),
        (
            "sweep-conjecture.jsonl",
            lambda out: (
                sweep_conjecture(bool, nodes=4, lam="basic", process="minority", out=out).graphs
            ),
        ),
    ],
)
def test_a_released_file_resumes(name, resume, tmp_path):
    lines = (Path(__file__).parents[1] / "samples" / "1" / name).read_bytes().splitlines(True)
    out = tmp_path / name
    out.write_bytes(b"".join(lines)[:-9])
    assert resume(out) == len(lines)
    assert out.read_bytes().startswith(b"".join(lines[:-1]))
    assert verify_file(out).valid


def test_the_code_of_a_huge_graph_stays_off_the_terminal(shell):
    nx.write_sparse6(nx.disjoint_union(nx.path_graph(3), nx.empty_graph(2000)), "huge.s6")
    code, out, _ = shell("sweep graphs huge.s6 --lambda 1/3")
    assert code == 0
    assert len(out) < 200


def test_the_source_is_not_written_over(tmp_path):
    (tmp_path / "in.g6").write_bytes(codes("path:3"))
    with pytest.raises(InputError, match="also an input"):
        sweep_graphs(tmp_path / "in.g6", lam="1/3", out=tmp_path / "in.g6")


def test_a_sweep_takes_the_options_for_reading_a_file(ask, shell, tmp_path):
    (tmp_path / "contacts.dat").write_text("20 a b\n40 b c\n60 c d\n")
    answer = ask("sweep graphs contacts.dat --columns 2 3 --lambda 1/3 --jobs 1 --out runs.jsonl")
    assert answer["maximum"] == 2
    assert json.loads((tmp_path / "runs.jsonl").read_text())["nodes"] == ["a", "b", "c", "d"]
    code, _, errors = shell("sweep graphs --nodes 4 --columns 2 3 --lambda 1/3")
    assert code == 2
    assert "columns is an option for reading a file" in errors
