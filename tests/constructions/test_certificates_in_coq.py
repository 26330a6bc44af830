"""On gadgets and stalls, the proved checker and the plain one must give the same verdicts."""

import copy
import json
import random
from collections import Counter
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
from two_checkers import agreed, error_after_change, places, proved_export

from switchbound import Pair, export_coq, gadget, try_gadget, verify_document
from switchbound.constructions.gadgets.catalogue import catalogue
from switchbound.constructions.gadgets.invariant import Invariant, least_invariant
from switchbound.model.sequences import admissible_pairs
from switchbound.support.clock import Clock
from switchbound.support.errors import LimitError, UndecidedError

SAMPLES = ["lossless-invariant", "lossless-own-sequence", "gadget-stall"]


@pytest.fixture
def tried(tmp_path):
    """The document that a trial writes."""

    def document(p, q, **gadget):
        try_gadget(p, q, out=tmp_path / "trial.json", **gadget)
        return json.loads((tmp_path / "trial.json").read_text())

    return document


def count_reasons(verdicts, *reasons):
    details = [verdict.detail for verdict in verdicts]
    return {reason: sum(reason in detail for detail in details) for reason in reasons}


def change_form(document, draw):
    """Drop, repeat, respell or replace one value, at any depth."""
    top = draw.choice(list(document))
    inside = list(places(document[top])) if isinstance(document[top], dict | list) else []
    holder, key = draw.choice(inside if inside and draw.random() < 0.8 else [(document, top)])
    old = holder[key]
    way = draw.randrange(6)
    if way == 0:
        del holder[key]
    elif way == 1 and isinstance(holder, list):
        holder.insert(key, copy.deepcopy(old))
    elif way == 1:
        holder[draw.choice([key, "C", "D", "AA", "a", "", "remark"])] = holder.pop(key)
    elif way == 2:
        holder[key] = copy.deepcopy(draw.choice(JUNK))
    elif type(old) is int:
        holder[key] = draw.choice([old - 1, old + 1, -old, str(old), f"{2 * old}/2", float(old)])
    elif type(old) is str:
        at = draw.randint(0, len(old))
        symbol = draw.choice(["", " ", " ", *"+-0129/:@ABZ[`az{"])
        holder[key] = old[:at] + symbol + old[at + draw.randrange(2) :]
    elif type(old) is list:
        draw.shuffle(old)


@pytest.mark.tools
@pytest.mark.parametrize("name", SAMPLES)
def test_both_accept_the_samples(coq, name):
    assert agreed(coq, sample(name)).valid


@pytest.mark.tools
def test_both_accept_the_smaller_gadgets_of_the_catalogue(coq):
    pairs = [pair for pair, entry in catalogue().items() if entry.leads is not None]
    assert len(pairs) >= 10
    for pair in pairs:
        assert agreed(coq, gadget(pair.p, pair.q, lossless=True).document()).valid


@pytest.mark.tools
def test_the_papers_own_gadget_is_proved_for_each_small_pair_with_a_shift(coq, tried):
    pairs = [pair for pair in admissible_pairs(21) if pair.is_shiftable]
    assert len(pairs) > 30
    for pair in pairs:
        document = tried(pair.p, pair.q, shift=pair.standard_shift())
        assert int(document["claim"]["classes"]) == pair.q**2
        assert agreed(coq, document).valid


@pytest.mark.tools
def test_altered_invariants_get_the_same_verdict(coq):
    originals = [sample("lossless-invariant"), sample("lossless-own-sequence")]
    originals += [gadget(*pair, lossless=True).document() for pair in [(4, 6), (5, 9)]]
    changes = [change_wiring, change_lead, change_lead, change_brackets]
    verdicts = [agreed(coq, d) for original in originals for d in mutants(original, changes, 600)]
    reasons = [
        "has a lossless gadget",
        "(I1)",
        "(I2)",
        "(I3)",
        "conflicts",
        "repeats a number",
        "equally",
    ]
    counts = count_reasons(verdicts, *reasons, "length")
    assert min(counts.values()) > 5, counts


@pytest.mark.tools
def test_altered_leads_of_a_long_period_get_the_same_verdict(coq):
    original = gadget(5, 7, lossless=True).document()
    verdicts = [agreed(coq, document) for document in mutants(original, [change_lead], 150)]
    counts = count_reasons(verdicts, "(I1)", "(I2)", "(I3)")
    assert min(counts.values()) > 0, counts


@pytest.mark.tools
def test_altered_stalls_get_the_same_verdict(coq):
    changes = [change_wiring, change_cycle, change_cycle, change_brackets]
    verdicts = [agreed(coq, d) for d in mutants(sample("gadget-stall"), changes, 1500)]
    counts = count_reasons(verdicts, "stalls on", "does not wait", "a level is")
    assert min(counts.values()) > 20, counts


@pytest.mark.tools
@pytest.mark.parametrize("name", SAMPLES)
def test_changes_of_form_get_the_same_verdict(coq, name):
    outcomes = Counter()
    for document in mutants(sample(name), [change_form], 1500):
        if "\\" not in ascii(document.get("wiring")):  # an escape is undecided, as tested below
            outcomes[agreed(coq, document).valid] += 1
    assert min(outcomes[True], outcomes[False]) > 100, outcomes


@pytest.mark.tools
def test_random_wirings_get_the_same_verdict_and_forged_tables_are_rejected(coq, plain):
    """A forged table meets (I2) until the brackets and the table repeat, but not the counts."""
    draw = random.Random(0)
    outcomes = Counter()
    for _ in range(600):
        sequence = draw.choice([Pair(1, 3), Pair(2, 4), Pair(2, 4), Pair(3, 5)]).sequence
        period = draw.choice([1, 2, 3, 6, sequence.q, 2 * sequence.q, 3 * sequence.q])
        wiring = random_wiring(draw, sequence)
        too_few = lcm(period, sequence.period)
        if (found := least_invariant(wiring, period, Clock())) is not None:
            assert agreed(coq, certificate(found)).valid
            outcomes["found"] += 1
        elif lead := plain(wiring.fields()).least_table(period, -9, only_below=too_few):
            table = np.array(list(lead.values())).reshape(2, period, 2)
            assert "(I2)" in agreed(coq, certificate(Invariant(wiring, table))).reason
            outcomes["forged"] += 1
    assert min(outcomes["found"], outcomes["forged"]) > 5, outcomes


@pytest.mark.tools
def test_both_accept_the_stalls_that_a_trial_finds(coq, tried):
    for p, q in [(2, 4), (3, 5), (5, 7), (7, 9), (11, 13)]:
        lines = {"A": "B " * (q - 1) + "A+2", "B": "A-1 " + "B " * (q - 1)}
        document = tried(p, q, wiring=lines)
        assert "stalls on" in agreed(coq, document).detail


def with_a_tab():
    document = sample("gadget-stall")
    document["wiring"]["A"] = document["wiring"]["A"].replace(" ", "\t")
    return document


NOT_COVERED = [(sample("lossless-contraction"), "contraction"), (with_a_tab(), "plain spaces")]


@pytest.mark.tools
@pytest.mark.parametrize(("document", "cause"), NOT_COVERED)
def test_what_is_not_covered_is_undecided(coq, document, cause):
    assert verify_document(document).valid
    assert coq(document).undecided and cause in coq(document).detail


@pytest.mark.parametrize(("document", "cause"), NOT_COVERED)
def test_what_is_not_covered_is_not_exported(document, cause, tmp_path):
    with pytest.raises(UndecidedError, match=cause):
        export_coq(document, tmp_path / "Gadget.v")
    assert not list(tmp_path.iterdir())


def test_a_stall_on_very_many_levels_is_not_exported(tmp_path):
    with pytest.raises(LimitError, match="levels are too many"):
        export_coq(sample("gadget-stall") | {"claim": {"levels": 10**6}}, tmp_path / "Stall.v")


@pytest.mark.tools
def test_the_exported_gadget_for_5_7_compiles(tmp_path):
    path = proved_export(gadget(5, 7, lossless=True).document(), tmp_path)
    assert "lossless_holds claim" in path.read_text()


@pytest.mark.tools
def test_an_exported_stall_compiles_and_one_on_fewer_levels_does_not(tmp_path):
    path = proved_export(sample("gadget-stall"), tmp_path)
    assert "is_ok" in error_after_change(
        path, r'(stall_levels := |"levels", Number )3', r"\g<1>2", 2
    )
