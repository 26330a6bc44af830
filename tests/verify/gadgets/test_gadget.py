"""The gadget search, against trying every subset."""

from itertools import combinations

import pytest

from switchbound import InputError, LimitError, UndecidedError, gadget, verify_document
from switchbound.model.sequences import admissible_pairs


def rows(p, q):
    """Each bracket as {number: occurrence number}, by counting."""
    counts, table = dict.fromkeys(range(1, q + 1), 0), []
    for i in range(q):
        bracket = [(i * (q - p) // 2 + k) % q + 1 for k in range(p)]
        counts.update({x: counts[x] + 1 for x in bracket})
        table.append({x: counts[x] for x in bracket})
    return table


def narrow(values):
    return max(values, default=0) - min(values, default=0) <= 1


@pytest.mark.parametrize("pair", admissible_pairs(10), ids=str)
def test_all_solutions_are_those_of_brute_force(pair):
    table, numbers = rows(pair.p, pair.q), range(1, pair.q + 1)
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
    assert (found.partition is not None, found.odd_cycle is None) == (partition, partition)
    assert (found.shift is not None, found.shift_cycle is None) == (shift, shift)
    assert found.to_json()["method"] == method
    assert verify_document(found.document())


def test_a_pair_is_made_admissible_or_chosen_for_lambda():
    pairs = [gadget(1, 2), gadget(2, 6), gadget(lam="1/3")]
    assert [(found.p, found.q) for found in pairs] == [(2, 4), (1, 3), (2, 4)]


def test_a_list_that_is_cut_short_says_so():
    found = gadget(3, 5, all=True, limit=3)
    assert (len(found.shifts), found.complete) == (3, False)


def test_a_timeout_is_undecided():
    with pytest.raises(UndecidedError):
        gadget(151, 199, time_limit=0.001)


def test_bad_requests_name_their_cause():
    with pytest.raises(InputError, match="p/q > lambda"):
        gadget(3, 5, lam="0.7")
    with pytest.raises(InputError, match="both p and q"):
        gadget(3)
    with pytest.raises(LimitError, match="limit is 600"):
        gadget(3, 10**9 + 1)
