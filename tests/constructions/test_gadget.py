"""The gadget search, against trying every subset."""

import re
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest

from switchbound import InputError, LimitError, UndecidedError, gadget, verify_document
from switchbound.model.sequences import admissible_pairs


def rows(p, q):
    """Each bracket as {number: occurrence number}, by counting."""
    counts = dict.fromkeys(range(1, q + 1), 0)
    table = []
    for i in range(q):
        bracket = [(i * (q - p) // 2 + k) % q + 1 for k in range(p)]
        counts.update({x: counts[x] + 1 for x in bracket})
        table.append({x: counts[x] for x in bracket})
    return table


def narrow(values):
    return max(values, default=0) - min(values, default=0) <= 1


@pytest.mark.parametrize(
    "pair",
    [pytest.param(p, marks=[pytest.mark.slow] if p.q > 7 else []) for p in admissible_pairs(10)],
    ids=str,
)
def test_all_solutions_are_those_of_brute_force(pair):
    table = rows(pair.p, pair.q)
    numbers = range(1, pair.q + 1)
    subsets = [list(s) for size in range(pair.q + 1) for s in combinations(numbers, size)]
    splits = [[s, [x for x in numbers if x not in s]] for s in subsets if 1 in s]
    found = gadget(pair.p, pair.q, all=True, limit=2000)
    assert found.complete
    assert found.brackets == [list(row) for row in table]
    assert found.shifts == sorted(
        s for s in subsets if all(narrow([k + (x in s) for x, k in row.items()]) for row in table)
    )
    assert found.partitions == sorted(
        split
        for split in splits
        if all(narrow([row[x] for x in block if x in row]) for block in split for row in table)
    )
    assert found.contradictions == [
        (x, y)
        for x, y in combinations(numbers, 2)
        if any(x in row and y in row and abs(row[x] - row[y]) > 1 for row in table)
    ]


@pytest.mark.parametrize(
    ("p", "q", "clashes", "partition", "shift", "method"),
    [
        (2, 4, False, True, True, "levels"),
        (3, 5, True, True, True, "levels"),
        (5, 7, True, True, False, "mixed"),
        (11, 19, True, True, False, "mixed"),
        (7, 9, True, False, False, "mixed"),
        (101, 199, True, True, False, "mixed"),
        (198, 200, True, False, False, "mixed"),
    ],
)
def test_each_answer_has_its_evidence(p, q, clashes, partition, shift, method):
    found = gadget(p, q)
    assert bool(found.contradictions) == clashes
    assert (found.partition is not None) == partition
    assert (found.odd_cycle is None) == partition
    assert (found.shift is not None) == shift
    assert (found.shift_cycle is None) == shift
    assert found.to_json()["method"] == method
    assert verify_document(found.document())


def test_a_pair_is_made_admissible_or_chosen_for_lambda():
    pairs = [gadget(1, 2), gadget(2, 6), gadget(lam="1/3")]
    assert [(found.p, found.q) for found in pairs] == [(2, 4), (1, 3), (2, 4)]


def test_a_list_that_is_cut_short_says_so():
    found = gadget(3, 5, all=True, limit=3)
    assert len(found.shifts) == 3
    assert not found.complete


def test_a_timeout_is_undecided():
    with pytest.raises(UndecidedError):
        gadget(151, 199, time_limit=0.001)


def test_bad_requests_name_their_cause():
    with pytest.raises(InputError, match="p/q > lambda"):
        gadget(3, 5, lam="0.7")
    with pytest.raises(InputError, match="both p and q"):
        gadget(3)
    with pytest.raises(LimitError, match=r"limit is 10\^13"):
        gadget(3, 10**14 + 1)
    with pytest.raises(LimitError, match="up to q = 600"):
        gadget(3, 10**9 + 1, all=True)


@pytest.mark.parametrize("pair", admissible_pairs(12), ids=str)
def test_the_closed_forms_are_among_the_solutions_of_the_search(pair):
    closed = gadget(pair.p, pair.q, lossless=True, time_limit=1e-9)
    assert not closed.searched
    table = rows(pair.p, pair.q)
    searched = gadget(pair.p, pair.q)
    assert (closed.partition is None) == (searched.partition is None)
    assert (closed.shift is None) == (searched.shift is None)
    if closed.shift is not None:
        assert all(narrow([k + (x in closed.shift) for x, k in row.items()]) for row in table)
    for block in closed.partition or ():
        assert all(narrow([row[x] for x in block if x in row]) for row in table)


def test_a_pair_too_large_to_search_gets_the_closed_forms(ask):
    answer = ask("gadget 1000000001 2000000003 --out gadget.json")
    assert answer["shift"] == ["1500000003..2000000003"]
    assert answer["searched"] is False
    assert "by the closed forms" in ask("verify gadget.json")["statement"]


@pytest.mark.parametrize(
    ("p", "q", "sentence"),
    [
        (2, 4, "(2,4) has no contradiction, and it has a partition and a shift"),
        (3, 5, "(3,5) has contradictions, but it has a partition and a shift"),
        (5, 7, "(5,7) has contradictions and a partition, but no shift"),
        (7, 9, "(7,9) has contradictions, no partition and no shift"),
    ],
)
def test_the_checker_says_in_a_sentence_what_the_pair_has(p, q, sentence):
    assert verify_document(gadget(p, q).document()).detail == sentence


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("201 401", []),
        ("3 5", ["build"]),
        ("5 7", ["build", "gadget"]),
        ("3 5 --lossless", ["build"]),
        ("99 101", ["gadget"]),
        ("99 101 --lossless", ["lower-bound"]),
    ],
)
def test_every_suggested_command_works(shell, arguments, expected):
    _, out, _ = shell(f"gadget {arguments}")
    suggested = re.findall(r"switchbound (.*)", out)
    assert [command.split()[0] for command in suggested] == expected
    for command in suggested:
        code, _, err = shell(command)
        assert code == 0, err


def test_a_notebook_shows_the_partition_and_the_shift():
    found = gadget(3, 5)
    for shown in (repr(found), found._repr_html_()):
        assert "partition={1, 2, 4, 5} | {3}" in shown
        assert "shift={5}" in shown


def test_listing_all_solutions_does_not_change_the_one_that_is_shown(ask):
    one = ask("gadget 4 6")
    every = ask("gadget 4 6 --all")
    assert one["shift"] == every["shift"] == [1, 6]
    assert one["partition"] == every["partition"]


def test_z3_gives_the_same_answers_from_several_threads():
    def answer(pair):
        return gadget(pair.p, pair.q, all=True, limit=5).to_json()

    pairs = admissible_pairs(9)
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(answer, pairs))
    assert together == [answer(pair) for pair in pairs]
