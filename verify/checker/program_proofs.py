"""Checking the evidence about a program: a solution, a tree of weak-duality proofs, or a ray."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from . import fields
from .fields import Rejected, exact, listed, require
from .programs import Number, Program, Range, Terms

MAX_DENOMINATOR = 10**600
MAX_TERMS = 500_000_000


def common_denominator(numbers: Iterable[Number]) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        require(common <= MAX_DENOMINATOR, "a common denominator is above the limit of 10^600")
    return common


def _over_one_denominator(values: Iterable[object], name: str) -> tuple[list[int], int]:
    numbers = [exact(value, name) for value in values]
    common = common_denominator(numbers)
    return [number.numerator * (common // number.denominator) for number in numbers], common


def _dot(terms: Terms, x: list[int]) -> Number:
    return sum(weight * x[j] for j, weight in terms.items())


def _point(program: Program, values: object, name: str) -> tuple[list[int], int]:
    """A value for each variable, whole where it must be, as numerators over one denominator."""
    entries = listed(values, name, len(program.ranges))
    x, common = _over_one_denominator(entries, f"a value of {name}")
    whole = all(x[j] % common == 0 for j, integer in enumerate(program.integers) if integer)
    require(whole, f"{name} is not integral")
    return x, common


def solution_value(program: Program, solution: object) -> Fraction:
    """The objective of a solution that meets every range and every row."""
    x, common = _point(program, solution, "the solution")
    for j, (low, high) in enumerate(program.ranges):
        if low is not None and x[j] < low * common:
            where = "negative" if low == 0 else f"below its floor {fields.show(low)}"
            raise Rejected(f"variable {j} of the solution is {where}")
        if high is not None and x[j] > high * common:
            raise Rejected(f"variable {j} of the solution is above its ceiling {fields.show(high)}")
    for i, (row, limit) in enumerate(zip(program.rows, program.limits, strict=True)):
        if _dot(row, x) > limit * common:
            raise Rejected(f"the solution breaks row {i}")
    return Fraction(_dot(program.objective, x), common) + program.constant


def require_ray(program: Program, ray: object) -> None:
    """Adding the ray to any solution must give a solution with a higher objective."""
    direction, _ = _point(program, ray, "the ray")
    for j, (low, high) in enumerate(program.ranges):
        stopped = (low is not None and direction[j] < 0) or (high is not None and direction[j] > 0)
        require(not stopped, f"the ray leaves the range of variable {j}")
    for i, row in enumerate(program.rows):
        require(_dot(row, direction) <= 0, f"the ray breaks row {i}")
    require(_dot(program.objective, direction) > 0, "the ray does not raise the objective")


class _Branch(NamedTuple):
    """A split into x[variable] ≤ value and x[variable] ≥ value + 1, on the way to a leaf."""

    variable: int
    value: int
    range_before: Range
    on_high_side: bool


def tree_bound(program: Program, tree: object) -> Fraction | None:
    """The highest bound of any leaf, or None if every leaf is infeasible.

    The tree is in preorder, with the low side of a branch first.
    """
    ranges = list(program.ranges)
    step = _step(program)
    path: list[_Branch] = []
    highest: Fraction | None = None
    finished = False
    work = 0
    for entry in listed(tree, "the tree"):
        require(not finished, "the tree goes on after its last leaf")
        require(isinstance(entry, dict) and len(entry) == 1, "a tree entry must have one key")
        ((kind, body),) = entry.items()
        if kind == "branch":
            j, k = _read_branch(program, body)
            path.append(_Branch(j, k, ranges[j], False))
            ranges[j] = (ranges[j][0], k)
            continue

        require(kind in ("dual", "infeasible"), f"the tree has the entry {fields.show(kind)}")
        pairs = [listed(pair, "a multiplier", 2) for pair in listed(body, "a leaf")]
        rows = fields.indices([row for row, _ in pairs], "a leaf", len(program.rows))
        multipliers = [y for _, y in pairs]
        work += len(program.objective) + sum(len(program.rows[row]) for row in rows)
        if kind == "infeasible" and not rows:
            work += len(ranges)
        require(work <= MAX_TERMS, f"the tree has over {MAX_TERMS:,} terms")
        if kind == "dual":
            bound = _weak_duality(program, program.objective, ranges, rows, multipliers)
            if step:
                bound -= bound % step
            highest = bound if highest is None else max(highest, bound)
        elif rows:
            bound = _weak_duality(program, {}, ranges, rows, multipliers)
            require(bound < 0, "a leaf that is called infeasible is not proved to be")
        else:
            proved = any(map(_is_empty, ranges))
            require(proved, "a leaf that is called infeasible is not proved to be")
        finished = not _go_to_next_case(path, ranges)
    require(finished, "the tree leaves a case open")
    return None if highest is None else highest + program.constant


def _read_branch(program: Program, body: object) -> tuple[int, int]:
    variable, value = listed(body, "a branch", 2)
    j = fields.integer(variable, "a branch's variable", 0, len(program.ranges) - 1)
    require(program.integers[j], "only an integer program may branch, on an integer variable")
    k = exact(value, "a branch's value")
    require(k.denominator == 1, f"a branch's value is {fields.show(value)}, not an integer")
    return j, k.numerator


def _go_to_next_case(path: list[_Branch], ranges: list[Range]) -> bool:
    """Go to the high side of the last branch that still has one to come, if there is one."""
    while path:
        branch = path.pop()
        ranges[branch.variable] = branch.range_before
        if not branch.on_high_side:
            path.append(branch._replace(on_high_side=True))
            ranges[branch.variable] = (branch.value + 1, branch.range_before[1])
            return True
    return False


def _is_empty(ends: Range) -> bool:
    low, high = ends
    return low is not None and high is not None and low > high


def _step(program: Program) -> Fraction:
    """A number of which objective·x is always a multiple, or 0 if a real variable counts."""
    if not all(program.integers[j] for j in program.objective):
        return Fraction(0)
    weights = program.objective.values()
    common = common_denominator(weights)
    return Fraction(gcd(*(int(weight * common) for weight in weights)), common)


def _weak_duality(
    program: Program, objective: Terms, ranges: list[Range], rows: list[int], values: list[object]
) -> Fraction:
    """For y ≥ 0 and a solution x: objective·x ≤ y·limits + (objective − y·rows)·x.

    The last term is largest with each variable at one end of its range.
    """
    multipliers, common = _over_one_denominator(values, "a multiplier")
    require(all(y >= 0 for y in multipliers), "a multiplier is negative")
    unit = common * program.scale  # everything below is times this
    left: defaultdict[int, Number] = defaultdict(int)
    for j, weight in objective.items():
        left[j] = weight * unit
    total: Number = 0
    for row, y in zip(rows, multipliers, strict=True):
        total += y * program.limits[row]
        for j, weight in program.rows[row].items():
            left[j] -= y * weight
    for j, weight in left.items():
        if weight:
            low, high = ranges[j]
            end = high if weight > 0 else low
            if end is None:
                raise Rejected(f"a leaf proves nothing, since variable {j} has no end to charge")
            total += weight * end
    return Fraction(total, unit)
