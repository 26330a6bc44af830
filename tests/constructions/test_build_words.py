"""Graphs of words replay, and keep the whole exponent of their pair."""

import json
import math
from dataclasses import replace
from fractions import Fraction

import pytest

import switchbound as sb
from switchbound.constructions.families import suitable_lambda
from switchbound.constructions.gadgets.catalogue import catalogue
from switchbound.model.sequences import Pair
from switchbound.render.text.constructions import describe_construction


def constant(built):
    """From the document alone, with the exponent from its formula."""
    document = built.document()
    lam = Fraction(document["lambda"])
    mu = built.plan.family.pair.mu
    exponent = math.log(1 / mu) / math.log((1 + lam) / (mu - lam))
    nodes = sum(map(int, document["sizes"]))
    return int(document["claim"]["switches"]) / nodes ** (1 + exponent)


@pytest.mark.parametrize("wiring", [None, catalogue()[Pair(5, 7)].lines], ids=["whole", "merged"])
def test_the_planned_sizes_of_five_seven_stay_within_a_factor_of_two(wiring):
    built = sb.build("33/52", pair=(5, 7), method="words", wiring=wiring, levels=10)
    assert built.plan.total_switches() == built.switches
    assert built.plan.nodes() == built.nodes
    assert built.constant == pytest.approx(constant(built))
    plans = [replace(built.plan, count=levels) for levels in range(10, 27, 4)]
    constants = [plan.total_switches() / plan.nodes() ** 1.111368 for plan in plans]
    assert max(constants) < 2 * min(constants)


@pytest.mark.slow
def test_five_seven_replays_within_a_factor_of_two_on_10_and_26_levels():
    low = sb.build("33/52", pair=(5, 7), method="words", levels=10)
    high = sb.build("33/52", pair=(5, 7), method="words", levels=26)
    assert 1 / 2 < constant(high) / constant(low) < 2
    assert round(high.exponent, 5) == 0.11137


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize(
    ("lam", "pair", "wiring"),
    [
        ("1/3", (2, 4), None),
        ("1/4", (3, 5), None),
        ("1/4", (3, 5), catalogue()[Pair(3, 5)].lines),
        ("1/10", (5, 7), catalogue()[Pair(5, 7)].lines),
    ],
    ids=["(2,4)", "(3,5)", "(3,5) merged", "(5,7) merged"],
)
def test_the_real_graph_replays_node_by_node_with_the_planned_sizes(lam, pair, wiring, process):
    built = sb.build(lam, pair=pair, method="words", wiring=wiring, levels=3, process=process)
    run = built.expand()
    assert run.switches == built.plan.total_switches() > 0
    assert run.graph.n == built.plan.nodes()
    assert run.graph.notes == ()
    assert len(built.classes.links) == built.plan.links()
    assert len(built.classes.schedule) == built.plan.steps()


def test_whole_words_have_complete_links_a_still_top_and_leaves():
    classes = sb.build("33/52", pair=(5, 7), method="words", levels=3).classes
    degrees = classes.degrees()
    for lower, upper, up, _ in classes.links:
        is_leaf = classes.names[lower].startswith("the leaves of")
        assert degrees[lower] == 1 if is_leaf else up == classes.sizes[upper]
    switched = {classes.names[v] for v in classes.schedule}
    assert "the leaves of B3 on level 3" in switched
    assert not any(name.endswith("level 0") for name in switched)


def test_a_rejected_run_names_the_class():
    document = sb.build("1/3", method="words", levels=3).document()
    first = document["schedule"][0]
    verdict = sb.verify_document(document | {"schedule": [first, first]})
    assert document["names"][first] in verdict.reason


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({"lam": "33/52"}, "words"),
        ({"lam": "33/52", "pair": (5, 7)}, "words"),
        ({"lam": "18/25", "pair": (7, 9)}, "words"),
        ({"lam": "33/52", "pair": (5, 7), "drive": 5}, "mixed"),
        ({"lam": "3/4", "pair": (9, 11)}, "mixed"),
        ({"lam": "1/3"}, "levels"),
    ],
    ids=str,
)
def test_auto_takes_words_where_the_paper_has_no_gadget_and_a_small_one_is_proved(options, method):
    built = sb.build(**options, levels=2)
    assert built.method == method
    assert built.exponent_proved


@pytest.mark.parametrize("pair", [p for p in catalogue() if not p.is_shiftable], ids=str)
def test_each_pair_of_the_catalogue_builds_a_graph_that_grows(pair):
    built = sb.build(suitable_lambda(pair), pair=(pair.p, pair.q), method="words", levels=3)
    top, _, bottom = built.plan.switches()
    assert bottom > top > 0


@pytest.mark.slow
def test_a_wiring_without_a_proof_replays_and_says_so():
    built = sb.build("3/4", pair=(9, 11), method="words", levels=2)
    assert built.switches > 0
    assert built.to_json()["exponent_proved"] is False
    assert "which is not proved" in "\n".join(describe_construction(built))


def test_a_users_own_sequence_builds_too():
    trial = sb.try_gadget(sequence="(12)(34)(56)")
    built = sb.build("1/10", wiring=trial.wiring, levels=4)
    assert built.plan.family.pair == Pair(2, 6)
    assert built.plan.switches()[-1] > 20


def test_a_pair_outside_the_catalogue_is_searched():
    built = sb.build("1/2", pair=(10, 16), method="words", levels=3)
    assert built.method == "words"
    assert built.switches > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pair": (3, 5), "wiring": "A: A A A A A"}, "the wiring does not work: on 3 levels"),
        ({"pair": (19, 21), "method": "words"}, "choose mixed, relays or blocks"),
        ({"method": "words", "drive": 3}, "never switches"),
        ({"method": "mixed", "wiring": "A: A A A A"}, "goes with method='words'"),
        ({"pair": (5, 7), "method": "words", "levels": 150}, "nearest that fits is --levels"),
    ],
    ids=str,
)
def test_bad_requests_name_their_cause(options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.build("1/2", **options)


@pytest.mark.parametrize("other", ["out", "colours_out", "schedule_out"])
def test_one_path_for_two_outputs_is_refused(tmp_path, other):
    path = tmp_path / "run.json"
    with pytest.raises(sb.InputError, match="also another output"):
        sb.build("1/3", levels=2, drive=2, expand=path, **{other: path})
    assert not path.exists()


@pytest.mark.parametrize("lam", ["0.001", "1/3", "1/2", "33/52", "3/4", "0.99", "0.999999"])
def test_the_lower_bound_takes_words_and_reaches_f(ask, tmp_path, lam):
    answer = ask(f"lower-bound {lam} --epsilon 1e-10 --out bound.json")
    assert answer["method"] == "words"
    assert answer["relays"] == 0
    assert answer["exponent"] == pytest.approx(float(sb.exponent(lam).f), abs=1e-10)
    document = json.loads((tmp_path / "bound.json").read_text())
    assert sb.verify_document(document)
    too_short = document | {"depth": document["depth"] - 1}
    assert "too short" in sb.verify_document(too_short).reason
