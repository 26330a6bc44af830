"""``verify`` accepts no false certificate of a lossless gadget, or of a stall."""

import random
from collections import Counter
from fractions import Fraction
from math import lcm

import numpy as np
import pytest
from altered_gadgets import (
    JUNK,
    certificate,
    change_brackets,
    change_cycle,
    change_lead,
    change_wiring,
    mutants,
    random_wiring,
    sample,
)

from switchbound import Pair, gadget, verify_document
from switchbound.constructions.gadgets.invariant import Invariant, least_invariant
from switchbound.constructions.gadgets.spelling import read_wiring
from switchbound.support.clock import Clock


def test_an_altered_invariant_is_accepted_only_if_its_gadget_runs(plain):
    outcomes = Counter()
    changes = [change_wiring, change_wiring, change_lead, change_brackets]
    for document in mutants(sample("lossless-invariant"), changes, 160):
        reference = plain(document)
        is_true = reference.wastes_nothing() and not reference.stalls(levels=5, last=16)
        is_accepted = verify_document(document).valid
        assert is_true or not is_accepted
        outcomes[is_true, is_accepted] += 1
    assert outcomes[False, False] > 50
    assert outcomes[True, True] > 5


@pytest.mark.parametrize("pair", [(3, 5), (4, 6)], ids=str)
def test_the_checker_names_the_rule_that_plain_loops_find_broken(plain, pair):
    rules = set()
    for document in mutants(gadget(*pair, lossless=True).document(), [change_lead], 80):
        rule = plain(document).broken_rule()
        verdict = verify_document(document)
        assert verdict.valid == (rule is None)
        assert rule is None or f"({rule}) fails" in verdict.reason
        rules.add(rule)
    assert {"I1", "I2"} <= rules


def test_a_table_that_is_not_transitive_is_rejected(plain):
    document = gadget(2, 4, lossless=True, length=2).document()
    # Every group leads every other by 2: then A waits for a later switch of itself, through B.
    document |= {"least_lead": 0, "leads": [["0222"], ["2022"], ["2202"], ["2220"]]}
    assert plain(document).broken_rule() is not None
    assert not verify_document(document)
    rules = Counter()
    for mutant in mutants(gadget(3, 5, lossless=True, length=2).document(), [change_lead], 150):
        rule = plain(mutant).broken_rule()
        assert verify_document(mutant).valid == (rule is None)
        rules[rule] += 1
    assert rules["I3"] > 0


def test_no_table_proves_a_wiring_that_stalls(plain):
    """With each table that treats all pairs of groups alike."""
    document = sample("gadget-stall")
    assert plain(document).stalls(document["claim"]["levels"])
    groups = len(document["wiring"])
    forged = {key: document[key] for key in ("format", "p", "q", "brackets", "wiring")}
    forged |= {"kind": "lossless-gadget", "evidence": "invariant", "period": 1}
    forged["claim"] = {"length": 2, "classes": str(groups * document["q"])}
    for least, off_diagonal in [(0, "0"), (0, "1"), (0, "Z"), (-1, "0"), (-9, "0"), (-9, "Z")]:
        rows = [
            off_diagonal * g + str(-least) + off_diagonal * (groups - g - 1) for g in range(groups)
        ]
        verdict = verify_document(forged | {"least_lead": least, "leads": [[row] for row in rows]})
        assert ") fails" in verdict.reason


def test_a_table_that_holds_only_until_the_brackets_repeat_is_rejected(plain):
    """After 4 brackets the counts have risen by 2, so the table of period 4 is read elsewhere."""
    wiring = read_wiring(Pair(2, 4).sequence, {"A": "B B A A", "B": "B B A A"})
    rows = [["23", "22", "21", "20"], ["12", "22", "12", "02"]]
    document = certificate(Invariant.of_symbols(wiring, -2, rows))
    assert plain(document).stalls(levels=4)
    assert verify_document(document).reason == "(I2) fails for the classes A3 and A1 in bracket 6"
    assert least_invariant(wiring, 4, Clock()) is None


@pytest.mark.parametrize("tries", [150, pytest.param(3000, marks=pytest.mark.slow)])
def test_no_table_of_any_period_is_accepted_for_a_wiring_that_stalls(plain, tries):
    draw = random.Random(tries)
    outcomes = Counter()
    for _ in range(tries):
        sequence = draw.choice([Pair(1, 3), Pair(2, 4), Pair(2, 4), Pair(3, 5)]).sequence
        period = draw.choice([1, 2, 3, 6, sequence.q, 2 * sequence.q, 3 * sequence.q])
        wiring = random_wiring(draw, sequence)
        reference = plain(wiring.fields())
        found = least_invariant(wiring, period, Clock())
        if found is not None:
            assert verify_document(certificate(found))
            assert not reference.stalls(levels=6)
            outcomes["found"] += 1
        elif lead := reference.least_table(period, -9, only_below=lcm(period, sequence.period)):
            table = np.array(list(lead.values())).reshape(2, period, 2)
            assert not verify_document(certificate(Invariant(wiring, table)))
            outcomes["forged"] += 1
            outcomes["forged, and stalls"] += reference.stalls(levels=6)
    assert min(outcomes["found"], outcomes["forged"], outcomes["forged, and stalls"]) > 0


def test_an_altered_stall_is_accepted_only_if_the_replay_stalls_there(plain):
    outcomes = Counter()
    changes = [change_wiring, change_cycle, change_cycle, change_brackets]
    for document in mutants(sample("gadget-stall"), changes, 200):
        is_accepted = verify_document(document).valid
        outcomes[is_accepted] += 1
        if is_accepted:
            reached = plain(document).replay(document["claim"]["levels"], first=-3, last=12)
            for level, name, count in document["cycle"]:
                assert reached[level, (name[0], int(name[1:]))] < count
    assert outcomes[True] > 10
    assert outcomes[False] > 100


def test_no_cycle_is_accepted_for_a_wiring_that_runs():
    stall = sample("gadget-stall")
    working = gadget(stall["p"], stall["q"]).wiring.spelled()
    for document in mutants(stall | {"wiring": working}, [change_cycle], 300):
        assert not verify_document(document)


@pytest.mark.parametrize(("p", "q"), [(1, 3), (2, 4), (5, 7), (9, 11), (99, 101)])
def test_contraction_is_accepted_exactly_from_the_length_that_contracts(p, q):
    kappa = 1 - Fraction(q - p, 8 * q)
    least = next(length for length in range(1, 1000) if kappa**length <= Fraction(1, 8))
    for length in (1, least - 1, least, least + 1):
        claim = {"length": length, "classes": f"{q}^{length}"}
        document = sample("lossless-contraction") | {"p": p, "q": q, "claim": claim}
        assert verify_document(document).valid == (length >= least)


@pytest.mark.parametrize(
    ("name", "claim", "reason"),
    [
        ("lossless-invariant", {"classes": "5"}, "classes"),
        ("lossless-invariant", {"length": 1}, "length"),
        ("lossless-invariant", {"smallest": True}, "exactly the keys"),
        ("lossless-contraction", {"classes": "121"}, "classes"),
        ("lossless-contraction", {"classes": "11^2"}, "classes"),
        ("gadget-stall", {"levels": 2}, "a level"),
    ],
)
def test_a_stronger_claim_is_rejected(name, claim, reason):
    document = sample(name)
    assert reason in verify_document(document | {"claim": document["claim"] | claim}).reason


def test_contraction_vouches_for_no_listed_wiring_and_no_inadmissible_pair():
    document = sample("lossless-contraction")
    assert "takes no wiring" in verify_document(document | {"wiring": {"A": "A"}}).reason
    assert "not admissible" in verify_document(document | {"p": 8}).reason


def test_a_table_beyond_the_limits_is_refused_before_it_is_read():
    document = sample("lossless-invariant") | {"period": 399_999}
    assert "limits" in verify_document(document).reason


@pytest.mark.parametrize(
    "name", ["lossless-invariant", "lossless-contraction", "gadget-stall", "gadget-closed-forms"]
)
def test_junk_in_any_place_is_rejected_without_an_error(name):
    original = sample(name)

    def damaged(value):
        yield from (junk for junk in JUNK if junk != value or type(junk) is not type(value))
        if isinstance(value, dict):
            for key in value:
                yield {other: value[other] for other in value if other != key}
                yield from (value | {key: inner} for inner in damaged(value[key]))
        if isinstance(value, list):
            yield from ([inner, *value[1:]] for inner in damaged(value[0]))

    accepted = [document for document in damaged(original) if verify_document(document)]
    assert accepted == []
