"""The finders of lossless gadgets, against the plain reference of conftest.py."""

import random
from collections import Counter

import numpy as np
import pytest

import switchbound as sb
from switchbound.constructions.gadgets.binning import binned_words
from switchbound.constructions.gadgets.catalogue import UNPROVED_BINS, catalogue
from switchbound.constructions.gadgets.invariant import least_invariant
from switchbound.constructions.gadgets.invariant_kernels import LOWEST
from switchbound.constructions.gadgets.wiring import Wiring
from switchbound.constructions.trials.stalls import find_stall
from switchbound.model.sequences import Pair, admissible_pairs
from switchbound.support.clock import Clock

# The table in docs/gadgets.md proves the two wirings whose invariants are too large to keep.
CATALOGUE = [pair for pair, entry in catalogue().items() if entry.leads is not None]


def near(wiring, count):
    """The wiring itself, and others in which one class follows otherwise."""
    yield wiring
    draw = random.Random(1)
    while count:
        follows = np.array(wiring.follows)
        shifts = np.array(wiring.shifts)
        place = (draw.randrange(wiring.groups), draw.randrange(wiring.q))
        follows[place] = draw.randrange(wiring.groups)
        shifts[place] += draw.choice((-1, 0, 0, 1))
        if len(np.unique(follows)) == wiring.groups:
            count -= 1
            yield Wiring.of_arrays(wiring.sequence, follows, shifts)


@pytest.mark.parametrize(("pair", "period"), [(Pair(3, 5), 3), (Pair(4, 6), 4)], ids=str)
def test_the_least_table_is_that_of_plain_loops(plain, pair, period):
    outcomes = Counter()
    for wiring in near(binned_words(pair.sequence, [2]), 30):
        expected = plain(wiring.fields()).least_table(period, LOWEST)
        found = least_invariant(wiring, period, Clock())
        outcomes[found is None] += 1
        if found is None:
            assert expected is None
        else:
            assert plain(wiring.fields() | found.fields()).table() == expected
    assert outcomes[True] > 5
    assert outcomes[False] > 1


def test_a_stall_is_found_exactly_where_the_replay_stalls(plain):
    outcomes = Counter()
    for wiring in near(binned_words(Pair(3, 5).sequence, [2]), 30):
        # The order of three levels repeats after 25 brackets, so both windows hold every stall.
        stall = find_stall(wiring, 3, 40, Clock())
        assert (stall is not None) == plain(wiring.fields()).stalls(3)
        assert stall is None or sb.verify_document(stall.document())
        outcomes[stall is None] += 1
    assert min(outcomes[True], outcomes[False]) > 3


@pytest.mark.parametrize("pair", CATALOGUE, ids=str)
def test_every_wiring_of_the_catalogue_is_proved(pair):
    found = sb.gadget(pair.p, pair.q, lossless=True, time_limit=3600).lossless
    assert found.evidence == "invariant"
    assert found.wiring.spelled() == catalogue()[pair].lines


def test_the_search_finds_the_catalogue_again():
    for found in sb.gadget_table(8, fresh=True, time_limit=3600).gadgets:
        assert found.wiring.spelled() == catalogue()[found.pair].lines


def test_five_seven_has_fewer_than_100_classes_and_runs_in_a_plain_replay(plain):
    found = sb.gadget(5, 7, lossless=True)
    assert found.lossless.classes < 100
    assert not plain(found.document()).stalls(levels=7, last=30)


def test_every_pair_up_to_13_with_a_contradiction_has_a_wiring():
    for pair in admissible_pairs(13):
        assert pair.is_contradiction_free or pair in catalogue() or pair in UNPROVED_BINS


def brackets_run(wiring, levels, goal):
    """How far the lowest level gets below a free top. It is the plain replay, a level at a time."""
    follows = np.array(wiring.follows)
    offsets = np.array(wiring.shifts) - 1
    numbers = np.arange(wiring.q)
    ran = np.zeros((levels + 1, wiring.groups), dtype=np.int64)  # the brackets of each group
    ran[0] = goal
    used = np.zeros_like(ran)  # the least count among the followers of each group
    used[levels] = goal
    needs = wiring.sequence.occurrences(np.arange(goal + 2)[:, None], numbers)
    awake = set(range(1, levels + 1))
    while awake:
        level = max(awake)
        awake.remove(level)
        counts = np.minimum(ran[level - 1][follows], needs[used[level] + 1] + offsets)
        running = (wiring.sequence.bracket_of(counts + 1 - offsets, numbers) - 1).min(axis=1)
        using = np.full(wiring.groups, goal)
        np.minimum.at(using, follows.ravel(), counts.ravel())
        if level < levels and (running > ran[level]).any():
            awake.add(level + 1)
        if level > 1 and (using > used[level - 1]).any():
            awake.add(level - 1)
        ran[level] = np.maximum(ran[level], running)
        used[level - 1] = np.maximum(used[level - 1], using)
    return ran[levels].min()


@pytest.mark.slow
@pytest.mark.parametrize("pair", UNPROVED_BINS, ids=str)
def test_a_wiring_without_a_proof_runs_on_20_levels_where_a_shorter_one_stalls(pair):
    bins = UNPROVED_BINS[pair]
    assert brackets_run(binned_words(pair.sequence, bins), 20, 150) >= 150
    assert brackets_run(binned_words(pair.sequence, bins[1:]), 20, 150) < 150


@pytest.mark.parametrize(("p", "q", "groups"), [(1, 3, 1), (2, 4, 1), (2, 8, 1), (3, 7, 4)])
def test_a_pair_without_contradictions_needs_few_groups(plain, p, q, groups):
    found = sb.gadget(p, q, lossless=True, time_limit=3600)
    assert found.wiring.groups <= groups
    assert not plain(found.document()).stalls(levels=5)


@pytest.mark.parametrize(
    ("p", "q", "length", "period"),
    [(2, 4, 1, 1), (3, 5, 2, 1), (5, 7, 3, 5), pytest.param(11, 19, 3, 11, marks=pytest.mark.slow)],
)
def test_whole_words_have_an_invariant(p, q, length, period):
    found = sb.gadget(p, q, lossless=True, length=length, time_limit=3600).lossless
    assert found.classes == q**length
    assert found.invariant.period == period
    assert found.wiring.is_regular


def test_words_that_are_too_short_are_undecided_and_too_long_ones_refused():
    with pytest.raises(sb.UndecidedError, match="try longer words"):
        sb.gadget(5, 7, lossless=True, length=2)
    with pytest.raises(sb.LimitError, match="1,000 groups"):
        sb.gadget(5, 7, lossless=True, length=9)
    with pytest.raises(sb.InputError, match="go with lossless"):
        sb.gadget(5, 7, length=3)


@pytest.mark.parametrize(
    ("p", "q"), [(9, 11), (599, 601), (10**12 - 1, 10**12 + 1), (1, 10**9 + 1)]
)
def test_every_pair_gets_a_certificate_by_contraction(ask, p, q):
    answer = ask(f"gadget {p} {q} --lossless --out gadget.json")
    assert answer["lossless"]["evidence"] == "contraction"
    assert ask("verify gadget.json")["valid"]


def test_a_small_gadget_of_the_catalogue_needs_no_time():
    assert sb.gadget(5, 7, lossless=True, time_limit=1e-9).lossless.evidence == "invariant"


def test_without_time_the_answer_is_the_contraction():
    found = sb.gadget(13, 17, lossless=True, time_limit=1e-9).lossless
    assert found.evidence == "contraction"
    assert found.classes == 17**found.length
    assert found.timed_out


def test_only_an_answer_that_time_cut_short_says_so(shell, ask, monkeypatch):
    assert "Try a longer --time-limit" in shell("gadget 13 17 --lossless --time-limit 1e-9")[1]
    for pair in ("5 7", "99 101"):  # one is in the catalogue, and the other is never searched
        whole = ask(f"gadget {pair} --lossless --time-limit 1e-9")
        assert (whole["timed_out"], whole["advice"]) == (False, None)
    assert not ask("gadget 3 5 --lossless --fresh")["timed_out"]
    monkeypatch.setattr("switchbound.constructions.gadgets.lossless._WALK_SHARE", 0)
    unmerged = ask("gadget 5 7 --lossless --fresh")
    assert (unmerged["timed_out"], unmerged["lossless"]["evidence"]) == (True, "invariant")


def test_the_command_gives_the_keys_of_the_interface(ask):
    answer = ask("gadget 5 7 --lossless --out gadget.json")["lossless"]
    assert answer["length"] == 3
    assert answer["classes"] == "84"
    assert answer["evidence"] == "invariant"
    assert "84 classes" in ask("verify gadget.json")["statement"]


def test_the_table_has_a_row_for_each_pair_with_a_contradiction(ask):
    rows = ask("gadget-table --max-q 8")["gadgets"]
    assert [(row["p"], row["q"]) for row in rows] == [(3, 5), (4, 6), (5, 7), (6, 8)]
    assert {row["evidence"] for row in rows} == {"invariant"}
