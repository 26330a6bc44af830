"""The checker accepts every sample, needs only the standard library, and fails closed."""

import ast
import copy
import functools
import json
import math
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import Reference

import switchbound
from switchbound import verify_document, verify_file
from switchbound.verify import checker
from switchbound.verify.checker.documents import CHECKS

FOLDER = Path(checker.__file__).parent
SAMPLES = sorted((Path(__file__).parents[2] / "samples").glob("*/*"))
DOCUMENTS = {path.stem: json.loads(path.read_text()) for path in SAMPLES if path.suffix == ".json"}
RUN = {
    "format": "switchbound/1",
    "kind": "run",
    "lambda": "1/3",
    "process": "majority",
    "claim": {"switches": "2"},
    "nodes": ["a", "b", "c"],
    "edges": [[0, 1], [1, 2]],
    "colours": [0, 1, 0],
    "schedule": [0, 2],
}
CLASS_RUN = {
    "format": "switchbound/1",
    "kind": "class-run",
    "lambda": "1/3",
    "process": "majority",
    "claim": {"switches": "2"},
    "sizes": ["2", "1"],
    "links": [[0, 1, "1", "2"]],
    "colours": [0, 1],
    "schedule": [0],
}


def test_every_kind_of_document_has_a_sample():
    assert {document["kind"] for document in DOCUMENTS.values()} == set(CHECKS)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_released_kind_of_document_still_holds(path):
    assert verify_file(path).reason is None


def test_the_two_fixed_forms_hold():
    assert verify_document(RUN)
    assert verify_document(CLASS_RUN)


def test_a_statement_keeps_the_size_of_long_numbers_and_names_its_parameters():
    found = switchbound.bound("lesmis", "0.123", lp=True)
    low, _, _, _, high, *_ = verify_document(found.document()).detail.split()
    assert len(str(found.upper)) > 60
    assert found.value - 1 < Fraction(low) <= found.value <= Fraction(high) < found.upper + 1
    size = str(3 * 10**80)
    huge = {"sizes": [size, "1"], "links": [[0, 1, "1", size]], "claim": {"switches": size}}
    assert "about 3.00000000000000e+80 switches" in verify_document(CLASS_RUN | huge).detail
    assert "s0 = 2" in verify_document(DOCUMENTS["bound-relaxed"]).detail
    assert "majority runs from" in verify_document(DOCUMENTS["bound-from-colouring"]).detail


def test_a_class_run_is_not_read_as_the_graph_of_stray_keys(tmp_path):
    (tmp_path / "d.json").write_text(json.dumps(CLASS_RUN | {"nodes": ["a"], "edges": []}))
    with pytest.raises(switchbound.InputError, match="--expand"):
        switchbound.graph(tmp_path / "d.json")


def test_it_imports_only_itself_and_the_standard_library():
    for path in FOLDER.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level != 1:
                assert not node.level
                assert node.module.split(".")[0] in sys.stdlib_module_names
            if isinstance(node, ast.Import):
                assert {alias.name for alias in node.names} <= sys.stdlib_module_names


def test_a_copy_of_its_folder_runs_on_a_bare_python(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "checker")
    (tmp_path / "false.json").write_text(json.dumps(RUN | {"schedule": [0, 0]}))
    command = [sys.executable, "-S", "-E", "-m", "checker"]
    for files, code in ((SAMPLES, 0), (["false.json"], 1)):
        done = subprocess.run([*command, *files], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == code
        assert done.stderr == ""


def changed(name, **changes):
    return DOCUMENTS[name] | changes


def claiming(name, **changes):
    return changed(name, claim=DOCUMENTS[name]["claim"] | changes)


PROVED = DOCUMENTS["bound-proved"]


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        ([], "must be a JSON object"),
        (RUN | {"format": "switchbound/3"}, "format is"),
        (RUN | {"claim": {"switches": "3"}}, "the evidence gives 2"),
        (RUN | {"claim": {"switches": "2", "stable": True}}, "exactly the keys"),
        (RUN | {"schedule": [0, 0]}, "step 2 is illegal"),
        (RUN | {"schedule": [0, -1]}, "holds -1"),
        (RUN | {"colours": [False, True, False]}, "holds False"),
        (RUN | {"edges": [[0, 1], [1, 0], [1, 2]]}, "not simple"),
        (RUN | {"edges": [[0, 1]]}, "step 2 is illegal"),
        (RUN | {"lambda": 0.5}, "not an exact number"),
        (RUN | {"lambda": "1e-999999999"}, "not an exact number"),
        (RUN | {"lambda": "1/0"}, "not an exact number"),
        (CLASS_RUN | {"links": [[0, 1, "2", "4"]]}, "no simple graph"),
        (CLASS_RUN | {"links": [[0, 1, "1", "1"]]}, "no simple graph"),
        (CLASS_RUN | {"links": [[0, 1, "1", "2"], [1, 0, "2", "1"]]}, "repeated"),
        (CLASS_RUN | {"links": [[0, 0, "1", "1"]]}, "loop"),
        (CLASS_RUN | {"sizes": ["9" * 5000, "1"]}, "at most 4000 digits"),
        (claiming("bound-lp", upper="14"), "the evidence gives 15"),
        (claiming("bound-lp", value="16"), "the evidence gives 15"),
        (changed("bound-lp", **{"lambda": "1/4"}), "the evidence gives"),
        (changed("bound-lp", tree=[{"infeasible": []}]), "not proved to be"),
        (changed("bound-lp", tree=[{"dual": [[0, "-1"]]}]), "negative"),
        (changed("bound-lp", tree=[]), "leaves a case open"),
        (changed("bound-proved", tree=PROVED["tree"][:-1]), "leaves a case open"),
        (changed("bound-proved", tree=PROVED["tree"] * 2), "after its last leaf"),
        (changed("bound-proved", integer=False), "only an integer program"),
        (changed("bound-tight", model="cuts", cuts=[["clique", [0, 1, 2]]]), "graph lacks"),
        (changed("bound-cuts", cuts=[["cycle", [0, 1, 2, 3]]]), "odd cycle"),
        (changed("gadget-shift", shift=[3]), "spreads by 2"),
        (changed("gadget-shift", partition=[[1, 2], [3, 4, 5]]), "holds a contradiction"),
        (changed("gadget-none", odd_cycle=[]), "no odd cycle"),
        (changed("gadget-none", shift_cycle=[]), "0 >= 1"),
        (claiming("gadget-none", contradiction_free=True), "has a contradiction"),
        (changed("lower-bound", relays=8), "needs 9 relay layers"),
        (changed("lower-bound", control_rate="34"), "control node misses"),
        (changed("lower-bound", relay_rate="69/10"), "relay misses"),
        (changed("lower-bound", depth=304), "not in its claimed range"),
        (claiming("lower-bound", epsilon="1/2000"), "not within"),
        (claiming("lower-bound", f=["0.06", "0.062"]), "f is not in"),
    ],
)
def test_a_false_or_malformed_document_is_rejected_with_its_reason(document, reason):
    verdict = verify_document(document)
    assert not verdict
    assert reason in verdict.reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "empty"),
        (json.dumps(RUN)[:-9], "cut short"),
        ("[" * 200_000, "not JSON"),
        ('{"format": ' + "9" * 100_000 + "}", "not JSON"),
        (json.dumps(RUN)[:-1] + ', "claim": {"switches": "2"}}', "repeats a key"),
        (json.dumps(RUN) + "\n" + json.dumps(RUN | {"schedule": []}), "document 2"),
        (json.dumps(RUN) + "\n" + json.dumps(RUN)[:40], "document 2"),
    ],
    ids=range(7),
)
def test_a_broken_file_is_rejected(tmp_path, text, reason):
    (tmp_path / "file").write_text(text)
    assert reason in verify_file(tmp_path / "file").reason


def test_a_replay_that_would_take_too_long_is_refused():
    n = 50_000
    star = {"nodes": list(range(n)), "edges": [[0, v] for v in range(1, n)], "colours": [0] * n}
    assert "additions" in verify_document(RUN | star | {"schedule": [0] * n}).reason


def run_is_true(document):
    """A replay from the definition, in which a node is a class of one."""
    if document["kind"] == "run":
        sizes = [1] * len(document["nodes"])
        links = [[*edge, 1, 1] for edge in document["edges"]]
    else:
        sizes = list(map(int, document["sizes"]))
        links = document["links"]
    arcs = [(u, v, int(a)) for u, v, a, _ in links] + [(v, u, int(b)) for u, v, _, b in links]
    assert all(sizes[u] * int(a) == sizes[v] * int(b) for u, v, a, b in links)
    assert all(u != v and count <= sizes[v] for u, v, count in arcs)
    assert len({(u, v) for u, v, _ in arcs}) == len(arcs)
    colours = list(document["colours"])
    minority = document["process"] == "minority"
    lam = 0 if document["lambda"] == "basic" else Fraction(document["lambda"])
    for v in document["schedule"]:
        sides = [((colours[u] == colours[v]) == minority, k) for w, u, k in arcs if w == v]
        surplus = sum(k if conflict else -k for conflict, k in sides)
        assert surplus > 0
        assert surplus >= lam * sum(k for _, k in sides)
        colours[v] ^= 1
    assert sum(sizes[v] for v in document["schedule"]) == Fraction(document["claim"]["switches"])


def bound_is_true(document):
    graph = switchbound.Graph.from_pairs(range(len(document["nodes"])), document["edges"])
    lam = document["lambda"]
    model = document["model"]
    claim = document["claim"]
    if model in ("tight", "cuts"):
        start = {key: document[key] for key in ("colours", "process") if "colours" in document}
        assert switchbound.worst(graph, lam, **start).lower <= Fraction(claim["upper"])
        return
    s0 = int(document["s0"]) if model == "relaxed" else None
    found = switchbound.bound(graph, lam, model=model, s0=s0, lp=not document["integer"])
    assert found.value <= Fraction(claim["upper"])
    assert Fraction(claim["value"]) <= found.upper


def gadget_is_true(document):
    p = int(document["p"])
    b = (int(document["q"]) - int(document["p"])) // 2
    truth = {"contradiction_free": p <= b + 1, "partitionable": p <= 3 * b + 2}
    assert document["claim"] == truth | {"shiftable": p <= 2 * b + 2}


def lower_bound_is_true(document):
    keys = ("lambda", "p", "q", "depth", "relays")
    lam, p, q, depth, relays = (Fraction(document[key]) for key in keys)
    cost = depth * math.log((1 + lam) / (p / q - lam)) + relays * math.log((1 + lam) / (1 - lam))
    gap = float(switchbound.exponent(lam).f) - depth * math.log(q / p) / cost
    assert gap <= Fraction(document["claim"]["epsilon"]) + 1e-12


@functools.cache
def reference_of(description):
    n, edges, weights, lam, process, thresholds, stubborn = json.loads(description)
    weights = dict(zip(map(tuple, edges), map(Fraction, weights or [1] * len(edges)), strict=True))
    shares = {
        v: [None if share == "never" else Fraction(share) for share in pair]
        for v, pair in enumerate(thresholds or ())
        if pair
    }
    return Reference(n, weights, lam, process, shares, dict(stubborn or ()))


def network_document_is_true(document):
    keys = ("edges", "weights", "lambda", "process", "thresholds", "stubborn")
    described = {"process": "majority"} | document
    reference = reference_of(json.dumps([len(document["nodes"]), *map(described.get, keys)]))
    claim = {key: Fraction(value) for key, value in document["claim"].items()}
    if document["kind"] == "bound":
        assert reference.worst() <= claim["upper"]
        return
    first = tuple(document["colours"])
    assert first in reference.colourings()
    if document["kind"] == "rounds":
        assert reference.time("synchronous", first) == claim["rounds"]
        return
    colours = list(first)
    for v in document["schedule"]:
        assert reference.may_switch(colours, v)
        colours[v] ^= 1
    assert len(document["schedule"]) == claim.get("switches", claim.get("lower"))
    assert not (claim.get("stable") and reference.switchable(colours))
    if document["kind"] == "worst":
        is_given = document["start"] == "given"
        longest = reference.time("adversarial", first) if is_given else reference.worst()
        assert longest <= claim["upper"]


TRUTH = {
    "run": run_is_true,
    "class-run": run_is_true,
    "bound": bound_is_true,
    "gadget": gadget_is_true,
    "lower-bound": lower_bound_is_true,
}
WORDS = "basic minority majority cps tight relaxed cuts run class-run 1/2 1/4 3/2 -1 0 1e9 nan"
JUNK = [None, True, False, 0.5, math.inf, 10**50, -1, *WORDS.split()]


def some_junk(random, depth=3):
    """Mostly a single value, and else a list or a leaf of a tree that holds more junk."""
    way = random.randrange(8 if depth else 6)
    if way < 6:
        return random.choice(JUNK) if way < 3 else random.randrange(13)
    inner = [some_junk(random, depth - 1) for _ in range(random.randrange(5))]
    return inner if way == 6 else dict(zip(["dual"], inner, strict=False))


def alter(holder, random, junk):
    """Change one place: nudge, copy, drop or replace the value there."""
    key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    value = holder[key]
    way = random.randrange(6)
    if isinstance(value, dict | list) and value and random.random() < 0.85:
        alter(value, random, junk)
    elif way < 3 and type(value) is int:
        holder[key] += random.choice((-1, 1))
    elif way < 3 and isinstance(value, str) and value.isdigit():
        holder[key] = str(int(value) + random.choice((-1, 1)))
    elif way == 3 and isinstance(holder, list):
        holder.insert(key, copy.deepcopy(random.choice(holder)))
    elif way == 4:
        del holder[key]
    else:
        holder[key] = copy.deepcopy(junk)


def truth_test(document):
    is_second = document["format"] == "switchbound/2"
    return network_document_is_true if is_second else TRUTH.get(document["kind"])


@pytest.mark.parametrize("name", [name for name in DOCUMENTS if truth_test(DOCUMENTS[name])])
def test_an_altered_document_is_rejected_or_still_true(name):
    outcomes = []
    random = Random(name)
    text = json.dumps(DOCUMENTS[name])
    for _ in range(250):
        document = json.loads(text)
        for _ in range(random.randint(1, 2)):
            alter(document, random, some_junk(random))
        verdict = verify_document(document)
        outcomes.append(verdict.valid)
        if verdict:
            truth_test(document)(document)
    assert outcomes.count(False) > len(outcomes) / 2


@pytest.mark.parametrize("name", [name for name in DOCUMENTS if DOCUMENTS[name]["kind"] == "bound"])
def test_no_altered_tree_proves_less_than_a_solution(name):
    """With the solution zeroed, only the tree stands between a forger and a false upper bound."""
    original = DOCUMENTS[name]
    true = Fraction(DOCUMENTS[name]["claim"]["value"])
    forged = {"solution": ["0"] * len(original["solution"])}
    assert verify_document(original | forged | {"claim": original["claim"] | {"value": "0"}})

    random = Random(name)
    for _ in range(150):
        tree = copy.deepcopy(original["tree"])
        alter(tree, random, some_junk(random))
        claim = {"value": "0", "upper": str(true - random.randint(1, 3))}
        assert not verify_document(original | forged | {"tree": tree, "claim": claim})


@given(st.sampled_from(SAMPLES), st.integers(0), st.integers(0, 9), st.binary(max_size=6))
def test_damaged_bytes_end_in_a_verdict(tmp_path_factory, sample, start, length, new):
    path = tmp_path_factory.getbasetemp() / "damaged"
    data = sample.read_bytes()
    start %= len(data)
    path.write_bytes(data[:start] + new + data[start + length :])
    assert verify_file(path).detail


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"colour": [0, 1, 0]}, "unknown key 'colour'"),
        ({"weights": [1, 0]}, "not an integer other than 0"),
        ({"weights": [-1, 1]}, "step 1 is illegal"),
        ({"stubborn": [[2, None]]}, "step 2 is illegal"),
        ({"stubborn": [[1, 0]]}, "does not have its colour"),
        ({"thresholds": [None, ["1/2", "1/2"], None]}, "might not end"),
        ({"thresholds": [["never", "0"], None, None]}, "step 1 is illegal"),
        ({"lambda": "none"}, "there is no lambda"),
        ({"schedule": [0], "claim": {"switches": 1, "stable": True}}, "may switch at the end"),
        ({"kind": "class-run"}, "kind is"),
    ],
)
def test_the_second_format_heeds_every_key(change, reason):
    run = RUN | {"format": "switchbound/2"}
    assert verify_document(run)
    assert reason in verify_document(run | change).reason


@pytest.mark.parametrize("text", ["1 2\n2 3\n", "[[1, 2], [2, 3]]", '{"nodes": [], "links": []}'])
def test_the_rejection_of_a_graph_says_what_is_expected(tmp_path, text):
    (tmp_path / "graph.txt").write_text(text)
    assert "verify takes a document" in switchbound.verify_file(tmp_path / "graph.txt").reason
