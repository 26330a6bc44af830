"""Ranges stand in for a list of numbers that would be too long, and must behave as that list."""

import pytest

from switchbound.constructions.gadgets.ranges import Ranges, as_json, numbers_of, spelled

RANGES = Ranges((range(1, 2), range(4, 8), range(10, 12)))
LISTED = [1, 4, 5, 6, 7, 10, 11]


def test_runs_behave_as_their_list():
    assert list(RANGES) == LISTED
    assert [number for number in range(14) if number in RANGES] == LISTED
    assert [RANGES[place] for place in range(-7, 7)] == LISTED + LISTED
    assert RANGES[1:6:2] == LISTED[1:6:2]
    with pytest.raises(IndexError):
        RANGES[7]


def test_both_forms_are_spelled_alike():
    assert spelled(RANGES) == spelled(LISTED) == "{1, 4..7, 10, 11}"


def test_only_a_long_set_stays_in_ranges():
    assert as_json(numbers_of(range(1, 2), range(0), range(4, 6))) == [1, 4, 5]
    assert as_json(numbers_of(range(1, 2), range(4, 10**12))) == ["1..1", "4..999999999999"]
