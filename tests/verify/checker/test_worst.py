"""Certificates of the worst case: what is altered is rejected, or still true."""

import copy
import json
import random
import tracemalloc
from pathlib import Path

import pytest

from switchbound.verify.checker import fields, histories, verify_document
from switchbound.verify.checker.squares import four_times_owed

SAMPLES = Path(__file__).parents[2] / "samples"
# It has a tree with every sort of split, a part by exhaustion and one by counting.
SAMPLE = json.loads((SAMPLES / "1" / "worst.json").read_text())
# A clique of four nodes with one negative edge. Its one leaf has tolls for the last colouring.
SIGNED = json.loads((SAMPLES / "2" / "network-worst-last-tolls.json").read_text())


def altered(change, sample=SAMPLE):
    document = copy.deepcopy(sample)
    change(document)
    return verify_document(document)


def part(document, method="histories"):
    return next(part for part in document["parts"] if part["method"] == method)


def step(document, split=None):
    return next(step for step in part(document)["tree"] if step.get("split") == split)


def claim_less(document, method="histories"):
    """Claim one switch less than the truth, beside a run that is one shorter."""
    part(document, method)["upper"] -= 1
    document["schedule"].pop()
    document["claim"] = dict.fromkeys(("lower", "upper"), str(len(document["schedule"])))


def test_the_sample_holds():
    verdict = verify_document(SAMPLE)
    assert verdict.valid
    assert f"from any colouring has exactly {len(SAMPLE['schedule'])} switches" in verdict.detail
    assert {step.get("split") for step in part(SAMPLE)["tree"]} == {
        None, "first", "last", "switches", "earliest"
    }  # fmt: skip


def put(find, key, value):
    return lambda document: find(document).__setitem__(key, value)


def top(document):
    return document


def raise_a_middle_share(document):
    for row in step(document)["payments"]:
        row[:] = [number + 10**9 for number in row]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (put(lambda d: d["claim"], "upper", "3"), "the claim has upper"),
        (put(lambda d: d["claim"], "upper", "300"), "the claim has upper"),
        (put(lambda d: d["claim"], "lower", "3"), "the claim has lower"),
        (put(lambda d: d["claim"], "exact", True), "exactly the keys"),
        (claim_less, "proves only"),
        (lambda d: claim_less(d, "exhaustion"), "proves only"),
        (lambda d: claim_less(d, "counting"), "proves only"),
        (put(top, "lambda", "1/2"), "is illegal"),
        (put(top, "start", "some"), "start is"),
        (lambda d: d["schedule"].insert(0, d["schedule"][0]), "is illegal"),
        (lambda d: d["parts"].pop(), "is in no part"),
        (lambda d: d["parts"].append(d["parts"][0]), "repeated node"),
        (lambda d: d["parts"].append(7), "must be an object"),
        (lambda d: part(d)["nodes"].pop(), "an edge leaves a part"),
        (put(part, "nodes", []), "a part is empty"),
        (put(part, "method", "trust"), "method is"),
        (put(part, "depth", 7), "depth is"),
        (put(part, "anchor", 99), "anchor is"),
        (put(part, "tree", []), "leaves a case without a proof"),
        (lambda d: part(d)["tree"].pop(), "leaves a case without a proof"),
        (lambda d: part(d)["tree"].append(step(d)), "goes on after"),
        (put(lambda d: step(d, "earliest"), "events", []), "no events"),
        (put(lambda d: step(d, "earliest"), "events", [[0, 1]] * 500), "too many"),
        (put(lambda d: step(d, "earliest"), "events", [[0, 0], [1, 1]]), "a split's count"),
        (put(lambda d: step(d, "switches"), "count", 9), "a split's count"),
        (put(lambda d: step(d, "first"), "node", -1), "a split's node"),
        (put(step, "scale", 10**9), "pays too little"),
        (put(step, "scale", 0), "scale is"),
        (put(step, "fineness", 0), "fineness is"),
        (put(lambda d: step(d)["payments"][0], 0, -1), "pays too little"),
        (put(lambda d: step(d)["payments"][0], 1, 0.5), "not 63-bit integers"),
        (put(lambda d: step(d)["tolls"], 0, True), "not 63-bit integers"),
        (put(lambda d: step(d)["tolls"], 0, 10**400), "not 63-bit integers"),
        (put(lambda d: step(d)["node_tolls"], 0, -(10**9)), "pays too little"),
        (lambda d: step(d)["payments"][0].pop(), "entries"),
        (raise_a_middle_share, "a loop in the history of an edge gains"),
        (put(step, "squares", [[[1, 1], [5, 5]]]), "repeats a node"),
        (put(step, "squares", [[[99], [5]]]), "a square's nodes"),
        (put(step, "squares", [[[1], [10**9]]]), "proves only"),
    ],
)
def test_an_altered_certificate_is_rejected(change, reason):
    verdict = altered(change)
    assert not verdict.valid
    assert reason in verdict.detail


def last(document):
    return step(document)["last"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (claim_less, "proves only 4"),
        (put(step, "last", None), "must be an object"),
        (put(last, "fineness", 1), "fineness"),
        (lambda d: last(d).pop("squares"), "squares"),
        (lambda d: last(d)["tolls"].pop(), "entries"),
        (put(lambda d: last(d)["node_tolls"], 1, -(10**9)), "end of a part's node 1 pays too"),
        (put(last, "squares", []), "proves only"),
        (put(last, "squares", [[[1], [10**9]]]), "proves only"),
    ],
)
def test_altered_tolls_of_the_last_colouring_are_rejected(change, reason):
    verdict = altered(change, SIGNED)
    assert not verdict.valid
    assert reason in verdict.detail


def test_the_first_format_ignores_last_tolls():
    assert altered(put(step, "last", {"tolls": None})).valid


def places(value):
    """Each list or object inside a value, with each of its keys."""
    keys = value.keys() if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


@pytest.mark.parametrize("turns", [150, pytest.param(3000, marks=pytest.mark.slow)])
def test_no_mutation_makes_a_false_claim_pass_or_the_checker_crash(turns):
    chance = random.Random(turns)
    document = copy.deepcopy(SAMPLE)
    claim_less(document)
    every = list(places(part(document)))
    structural = [(holder, key) for holder, key in every if isinstance(holder, dict)]
    for turn in range(turns):
        holder, key = chance.choice(structural if turn % 2 else every)
        old = holder[key]
        junk = [None, "1", [], {}, [[]], 1.5, 0, 1, 2, -1]
        nearby = [old - 1, old + 1, -old, old // 2, 2 * old] * 4 if type(old) is int else []
        holder[key] = chance.choice(junk + nearby)
        assert not verify_document(document).valid
        holder[key] = old


def test_a_part_too_large_for_exhaustion_is_left_to_coq():
    document = SAMPLE | {
        "nodes": list(map(str, range(25))),
        "edges": [[v, v + 1] for v in range(24)],
        "colours": [0] * 25,
        "schedule": [],
        "claim": {"lower": "0", "upper": "12"},
        "parts": [{"nodes": list(range(25)), "upper": 12, "method": "exhaustion"}],
    }
    verdict = verify_document(document)
    assert (verdict.valid, verdict.undecided) == (False, True)
    assert "25 nodes needs --coq" in verdict.detail
    assert not verify_document(document | {"claim": {"lower": "0", "upper": "11"}}).undecided


def test_the_work_is_limited(monkeypatch):
    monkeypatch.setattr(fields, "MAX_WORK", 1000)
    assert "steps to check" in verify_document(SAMPLE).detail


def test_the_verdict_names_the_methods():
    assert verify_document(SAMPLE).detail.endswith("upper bound by counting, exhaustion, histories")


def on_a_path(n, tree):
    proof = {"nodes": list(range(n)), "upper": n, "method": "histories", "depth": 1, "anchor": 0}
    return SAMPLE | {
        "nodes": list(range(n)),
        "edges": [[v, v + 1] for v in range(n - 1)],
        "colours": [0] * n,
        "schedule": [],
        "claim": {"lower": "0", "upper": str(n)},
        "parts": [proof | {"tree": tree}],
    }


def owed_on_free_spins(n, squares, work):
    return four_times_owed([{0, 1}] * n, [], [], squares, work)


def test_long_squares_are_refused_before_they_are_multiplied_out():
    with pytest.raises(fields.Rejected, match="above the limit of 4,096 nodes"):
        owed_on_free_spins(20_000, [[list(range(20_000)), [1] * 20_000]], fields.Work())
    with pytest.raises(fields.Rejected, match="steps to check"):
        owed_on_free_spins(4000, [[list(range(4000)), [1] * 4000]] * 260, fields.Work())


def test_squares_take_no_more_memory_than_their_text():
    tracemalloc.start()
    owed = owed_on_free_spins(400, [[list(range(400)), [1000] * 400]], fields.Work())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert owed == (400 * 1000) ** 2
    assert peak < 10**6  # the 80,000 products would take five times that


def test_the_open_cases_are_limited(monkeypatch):
    monkeypatch.setattr(histories, "MAX_HELD", 10**6)
    splits = [{"split": "last", "node": 0}] * 1000
    assert "too many cases open" in verify_document(on_a_path(1000, splits)).detail
