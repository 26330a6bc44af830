"""The user's own shift, partition, control sequence and wiring."""

import json
from itertools import combinations, product

import pytest

import switchbound as sb


def subsets(q):
    return [list(s) for size in range(q + 1) for s in combinations(range(1, q + 1), size)]


def first_wide_bracket(p, q, shifted):
    """By counting: the first bracket whose rounds are two apart."""
    rounds = {x: int(x in shifted) for x in range(1, q + 1)}
    for index in range(q):
        bracket = [(index * (q - p) // 2 + k) % q + 1 for k in range(p)]
        for x in bracket:
            rounds[x] += 1
        if max(rounds[x] for x in bracket) - min(rounds[x] for x in bracket) >= 2:
            return index + 1
    return None


@pytest.mark.parametrize(("p", "q"), [(3, 5), (4, 6), (5, 7)])
def test_every_shift_works_or_stalls_where_counting_says(plain, p, q):
    for shifted in subsets(q):
        trial = sb.try_gadget(p, q, shift=shifted)
        assert trial.bracket == first_wide_bracket(p, q, shifted)
        assert trial.works == (trial.bracket is None)
        assert bool(trial.cycle) != trial.works
        if trial.works:
            assert not plain(trial.gadget.document()).stalls(levels=4, last=15)


def test_a_partition_works_exactly_if_it_is_consistent_and_a_block_is_a_shift():
    found = sb.gadget(3, 5, all=True)
    for first in (block for block in subsets(5) if 1 in block):
        blocks = [first, [x for x in range(1, 6) if x not in first]]
        has_shift = any(block in found.shifts for block in blocks)
        trial = sb.try_gadget(3, 5, partition=blocks)
        assert trial.works == (blocks in found.partitions and has_shift)
        assert ("not consistent" in trial.reason) == (blocks not in found.partitions)


def test_the_partition_of_five_seven_is_no_shift():
    trial = sb.try_gadget(5, 7, partition="1 2 6 7 | 3..5")
    assert "the blocks are consistent, but neither is a shift" in trial.reason
    assert trial.bracket == first_wide_bracket(5, 7, [1, 2, 6, 7])


def test_every_short_sequence_is_judged_as_by_trying_all_colours(plain):
    pairs = list(combinations(range(1, 5), 2))
    working = 0
    for rest in product(pairs, repeat=3):
        brackets = [(1, 2), *rest]
        reference = plain({"p": 2, "q": 4, "brackets": brackets, "wiring": {}})
        is_even = all(sum(x in bracket for bracket in brackets) == 2 for x in range(1, 5))
        trial = sb.try_gadget(2, 4, sequence=brackets)
        assert trial.works == (is_even and reference.wastes_nothing())
        working += trial.works
    assert working > 1


@pytest.mark.parametrize(
    ("sequence", "bracket", "reason"),
    [
        ("(12)(34)", 3, "number 1 has the wrong colour"),
        ("(1 2)(2 3 4)", 2, "does not hold 2 different numbers"),
        ("(12)(12)(12)", 1, "gains nothing"),
        ("(12)(23)(31)", 3, "number 1 has the wrong colour"),
    ],
)
def test_a_faulty_sequence_is_named_with_its_bracket(sequence, bracket, reason):
    trial = sb.try_gadget(sequence=sequence)
    assert trial.bracket == bracket
    assert reason in trial.reason


def test_a_sequence_without_a_shift_gets_its_cycle_of_constraints():
    trial = sb.try_gadget(sequence=sb.gadget(5, 7).brackets)
    assert not trial
    assert "σ7 ≥ σ3 + 1, in bracket 3" in trial.cycle


def test_a_wiring_that_stalls_gets_a_cycle_on_the_fewest_levels(plain, tmp_path):
    trial = sb.try_gadget(3, 5, wiring="A: A A A A A", out=tmp_path / "stall.json")
    reference = plain(trial.stall.document())
    assert reference.stalls(trial.stall.levels)
    assert not reference.stalls(trial.stall.levels - 1)
    assert f"bracket {trial.bracket} of group A" in trial.reason
    assert "waits for its input A" in trial.cycle[0]
    assert len(trial.cycle) == len(trial.stall.cycle)
    assert "stalls on 3 levels" in sb.verify_file(tmp_path / "stall.json").detail


def test_a_wiring_is_read_from_every_form_that_the_toolkit_writes(tmp_path):
    found = sb.gadget(3, 5, lossless=True, out=tmp_path / "certificate.json")
    lines = found.wiring.spelled()
    text = "# my gadget\n" + "".join(f"{name}: {line}\n" for name, line in lines.items())
    (tmp_path / "lines.txt").write_text(text)
    (tmp_path / "answer.json").write_text(json.dumps(found.to_json()))
    for form in (lines, text.partition("\n")[2], tmp_path / "lines.txt"):
        assert sb.try_gadget(3, 5, wiring=form).wiring == found.wiring
    for form in (found.wiring, tmp_path / "certificate.json", tmp_path / "answer.json"):
        assert sb.try_gadget(wiring=form).works


def test_a_wiring_with_no_verdict_in_time_is_undecided(shell):
    code, out, err = shell("try-gadget 3 5 --wiring 'A: A A A A A' --time-limit 1e-9")
    assert code == 3
    assert "undecided" in out + err
    assert "try a longer --time-limit" in err


def test_the_command_exits_with_1_on_a_stall_and_prints_the_cycle(shell, ask):
    code, out, _ = shell("try-gadget 3 5 --shift ''")
    assert code == 1
    assert "stalls at bracket 3" in out
    assert "round 3 opens only after round 2 of group E" in out
    assert ask("try-gadget 3 5 --shift 5 --out gadget.json")["works"]
    assert ask("verify gadget.json")["valid"]


def test_the_wiring_is_not_overwritten_by_the_certificate(tmp_path):
    path = tmp_path / "wiring.txt"
    path.write_text("A: A A A A+1")
    with pytest.raises(sb.InputError, match="also an input"):
        sb.try_gadget(2, 4, wiring=path, out=path)
    assert path.read_text() == "A: A A A A+1"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give one of"),
        ({"shift": [5], "partition": "1|2"}, "give one of"),
        ({"shift": [6]}, "run from 1 to 5"),
        ({"shift": "five"}, "give numbers"),
        ({"partition": "1 2 | 3 4"}, "each number from 1 to 5 once"),
        ({"sequence": "(12)(23)"}, "first bracket has 2 numbers"),
        ({"wiring": "A: A A A A+1"}, "group A lists 4 classes, and needs 5"),
        ({"wiring": "A: A A B A A"}, "class A3 follows 'B'"),
        ({"wiring": "A: A A A A A; B: A A A A A"}, "no class follows group B"),
        ({"wiring": "A: A A A A A; B: B B B B B"}, "one gadget at a time"),
        ({"wiring": "A: A A A A A; A: A A A A A"}, "one line for each group"),
        ({"wiring": "A: A A A A A+10"}, "limit"),
        ({"wiring": "no-such-file.txt"}, "cannot read the wiring"),
        ({"wiring": 5}, "give a dict, text or a file"),
    ],
    ids=str,
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.try_gadget(3, 5, **options)
