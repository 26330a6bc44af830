"""Checking a bound: a feasible solution below, and a tree of weak-duality proofs above."""

from collections import defaultdict
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from math import floor, lcm
from typing import Any

from . import fields
from .fields import Document, Rejected, exact, field, integer, listed, require
from .programs import Program, rebuild

MAX_DENOMINATOR = 10**600
MAX_TERMS = 500_000_000


def check_bound(document: Document) -> str:
    model = fields.choice(document, "model", "cps", "relaxed", "tight", "cuts")
    whole = fields.choice(document, "integer", True, False)
    value, upper = fields.claim(document, "value", "upper")
    program = rebuild(document, model)
    fields.same("value", value, _solution_value(program, field(document, "solution"), whole))
    fields.same("upper", upper, _tree_bound(program, field(document, "tree"), whole))
    low = fields.decimal(exact(value, "value"), ROUND_FLOOR)
    high = fields.decimal(exact(upper, "upper"), ROUND_CEILING)
    words = f"{low} <= optimum <= {high} for the {model} {'ILP' if whole else 'LP'}"
    if model == "relaxed":
        words += f" with s0 = {exact(document['s0'], 's0')}"
    if model == "cuts":
        words += f" with {len(document['cuts'])} cut(s)"
    if model in ("tight", "cuts") and "colours" in document:
        words += f" for {document['process']} runs from the given colouring"
    return f"{words} on {program.nodes} nodes at lambda = {fields.rule(document) or 'basic'}"


def _over_one_denominator(values: list[Any], name: str) -> tuple[list[int], int]:
    numbers, common = [exact(value, name) for value in values], 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        require(common <= MAX_DENOMINATOR, "a common denominator is above the limit of 10^600")
    require(all(number >= 0 for number in numbers), f"{name} is negative")
    return [number.numerator * (common // number.denominator) for number in numbers], common


def _solution_value(program: Program, solution: Any, whole: bool) -> Fraction:
    values = listed(solution, "the solution", len(program.ceilings))
    x, common = _over_one_denominator(values, "a value of the solution")
    require(common == 1 or not whole, "the solution is not integral")
    for j, ceiling in enumerate(program.ceilings):
        if x[j] > ceiling * common:
            raise Rejected(f"variable {j} of the solution is above its ceiling {ceiling}")
    for i, (row, limit) in enumerate(zip(program.rows, program.limits, strict=True)):
        if sum(weight * x[j] for j, weight in row.items()) > limit * common:
            raise Rejected(f"the solution breaks row {i}")
    return Fraction(sum(x[: program.nodes]), common)


def _tree_bound(program: Program, tree: Any, whole: bool) -> Fraction:
    """The highest bound of any leaf. The tree is in preorder, the low side of a branch first."""
    ranges = [(0, ceiling) for ceiling in program.ceilings]
    path: list[tuple[int, int, tuple[int, int], bool]] = []  # j, k, j's range before, high side?
    best, finished, terms = Fraction(0), False, 0
    for entry in listed(tree, "the tree"):
        require(not finished, "the tree goes on after its last leaf")
        require(isinstance(entry, dict) and len(entry) == 1, "a tree entry must have one key")
        ((kind, body),) = entry.items()
        if kind == "branch":
            require(whole, "only an integer program may branch")
            j = integer(listed(body, "a branch", 2)[0], "a branch's variable", 0, len(ranges) - 1)
            k = integer(body[1], "a branch's value", 0, program.ceilings[j])
            path.append((j, k, ranges[j], False))
            ranges[j] = ranges[j][0], k
            continue
        require(kind in ("dual", "infeasible"), f"the tree has the entry {fields.show(kind)}")
        pairs = [listed(pair, "a multiplier", 2) for pair in listed(body, "a leaf")]
        rows = fields.indices([row for row, _ in pairs], "a leaf", len(program.rows))
        terms += program.nodes + sum(len(program.rows[row]) for row in rows)
        require(terms <= MAX_TERMS, f"the tree has over {MAX_TERMS:,} terms")
        bound = _leaf_bound(program, ranges, rows, [y for _, y in pairs], kind == "dual")
        if kind == "dual":
            best = max(best, Fraction(floor(bound)) if whole else bound)
        else:
            require(bound < 0, "a leaf that is called infeasible is not proved to be")
        while path and path[-1][3]:
            j, _, ranges[j], _ = path.pop()
        finished = not path
        if path:
            j, k, before, _ = path.pop()
            path.append((j, k, before, True))
            ranges[j] = k + 1, before[1]
    require(finished, "the tree leaves a case open")
    return best


def _leaf_bound(
    program: Program, ranges: list[tuple[int, int]], rows: list[int], ys: list[Any], counting: bool
) -> Fraction:
    """For y ≥ 0 and feasible x: c·x ≤ y·limits + (c − y·rows)·x. Here c = 0 unless ``counting``."""
    multipliers, common = _over_one_denominator(ys, "a multiplier")
    unit = common * program.scale
    cost = defaultdict(int, dict.fromkeys(range(program.nodes * counting), unit))
    total = 0
    for row, y in zip(rows, multipliers, strict=True):
        total += y * program.limits[row]
        for j, weight in program.rows[row].items():
            cost[j] -= y * weight
    total += sum(left * ranges[j][left > 0] for j, left in cost.items())
    return Fraction(total, unit)


KINDS = {"bound": check_bound}
