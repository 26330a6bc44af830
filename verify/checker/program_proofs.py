"""Checking the evidence about a program: a solution, a tree of weak-duality proofs, or a ray."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from math import gcd, lcm
from typing import Any, NamedTuple

from . import fields
from .fields import Rejected, Work, exact, listed, require
from .programs import Number, Program, Range, Terms

MAX_DENOMINATOR = 10**600
_STEPS_A_TERM = 4
_TERMS_A_VARIABLE = 4  # its weight and its ends may be fractions, which are slow
_BITS_A_LIMB = 128  # a product costs a term for each pair of limbs of its two factors


def common_denominator(numbers: Iterable[Number]) -> int:
    common = 1
    for number in numbers:
        if common % number.denominator:
            common = lcm(common, number.denominator)
            require(common <= MAX_DENOMINATOR, "a common denominator is above the limit of 10^600")
    return common


def _limbs(numbers: Iterable[Number]) -> int:
    """The length of the longest numerator."""
    bits = (number.numerator.bit_length() for number in numbers)
    return 1 + max(bits, default=0) // _BITS_A_LIMB


def _longest(program: Program) -> int:
    """The limbs of the longest weight, limit or end of a range, times the scale."""
    unscaled = chain([1], program.objective.values(), *program.ranges)
    scaled = (_times(number, program.scale) for number in unscaled if number is not None)
    return _limbs(chain(scaled, program.limits, *(row.values() for row in program.rows)))


def _over_one_denominator(values: Iterable[object], name: str) -> tuple[list[int], int]:
    numbers = [exact(value, name) for value in values]
    common = common_denominator(numbers)
    return [_times(number, common) for number in numbers], common


def _times(number: Number, multiple: int) -> int:
    """The product, for a multiple of the denominator. Fractions would be many times slower."""
    return number.numerator * (multiple // number.denominator)


def _dot(terms: Terms, x: list[int]) -> Number:
    return sum(weight * x[j] for j, weight in terms.items())


def _point(program: Program, values: object, name: str) -> tuple[list[int], int]:
    """A value for each variable, whole where it must be, as numerators over one denominator."""
    entries = listed(values, name, len(program.ranges))
    x, common = _over_one_denominator(entries, f"a value of {name}")
    whole = all(x[j] % common == 0 for j, integer in enumerate(program.integers) if integer)
    require(whole, f"{name} is not integral")
    terms = len(x) + sum(map(len, program.rows))
    Work().spend(_STEPS_A_TERM * terms * _limbs(x) * _longest(program))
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


class _Split(NamedTuple):
    """Into x[variable] ≤ value and x[variable] ≥ value + 1."""

    variable: int
    value: int


class _Branch(NamedTuple):
    """A split on the way to a leaf."""

    variable: int
    value: int
    range_before: Range
    on_high_side: bool


class _Leaf(NamedTuple):
    """The rows that a leaf adds up, and their multipliers as the document has them."""

    is_infeasible: bool
    rows: list[int]
    multipliers: list[object]

    def terms(self, program: Program) -> int:
        """About how many products it takes to check this leaf."""
        if self.is_infeasible and not self.rows:
            return _TERMS_A_VARIABLE * len(program.ranges)
        return _TERMS_A_VARIABLE * (1 + len(program.objective)) + sum(
            1 + len(program.rows[row]) for row in self.rows
        )


def tree_bound(program: Program, tree: object) -> Fraction | None:
    """The highest bound of any leaf, or None if every leaf is infeasible.

    The tree is in preorder, with the low side of a branch first.
    """
    entries = [_read_entry(program, entry) for entry in listed(tree, "the tree")]
    values = (entry.value for entry in entries if isinstance(entry, _Split))
    limbs = max(_longest(program), _limbs(values))
    work = Work()
    terms = sum(entry.terms(program) for entry in entries if isinstance(entry, _Leaf))
    work.spend(_STEPS_A_TERM * terms * limbs**2)

    ranges = list(program.ranges)
    step = _step(program)
    path: list[_Branch] = []
    highest: Fraction | None = None
    finished = False
    for entry in entries:
        require(not finished, "the tree goes on after its last leaf")
        if isinstance(entry, _Split):
            j, k = entry
            path.append(_Branch(j, k, ranges[j], False))
            ranges[j] = (ranges[j][0], k)
            continue

        multipliers, common = _over_one_denominator(entry.multipliers, "a multiplier")
        further_limbs = _limbs([*multipliers, common]) - 1
        work.spend(_STEPS_A_TERM * entry.terms(program) * limbs * further_limbs)
        weighted_rows = list(zip(entry.rows, multipliers, strict=True))
        if not entry.is_infeasible:
            bound = _weak_duality(program, program.objective, ranges, weighted_rows, common)
            if step:
                bound -= bound % step
            highest = bound if highest is None else max(highest, bound)
        elif weighted_rows:
            bound = _weak_duality(program, {}, ranges, weighted_rows, common)
            require(bound < 0, "a leaf that is called infeasible is not proved to be")
        else:
            proved = any(map(_is_empty, ranges))
            require(proved, "a leaf that is called infeasible is not proved to be")
        finished = not _go_to_next_case(path, ranges)
    require(finished, "the tree leaves a case open")
    return None if highest is None else highest + program.constant


def _read_entry(program: Program, entry: Any) -> _Split | _Leaf:
    require(isinstance(entry, dict) and len(entry) == 1, "a tree entry must have one key")
    ((kind, body),) = entry.items()
    if kind == "branch":
        return _read_split(program, body)
    require(kind in ("dual", "infeasible"), f"the tree has the entry {fields.show(kind)}")
    pairs = [listed(pair, "a multiplier", 2) for pair in listed(body, "a leaf")]
    rows = fields.indices([row for row, _ in pairs], "a leaf", len(program.rows))
    return _Leaf(kind == "infeasible", rows, [y for _, y in pairs])


def _read_split(program: Program, body: object) -> _Split:
    variable, value = listed(body, "a branch", 2)
    j = fields.integer(variable, "a branch's variable", 0, len(program.ranges) - 1)
    require(program.integers[j], "only an integer program may branch, on an integer variable")
    k = exact(value, "a branch's value")
    require(k.denominator == 1, f"a branch's value is {fields.show(value)}, not an integer")
    return _Split(j, k.numerator)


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
    program: Program,
    objective: Terms,
    ranges: list[Range],
    weighted_rows: list[tuple[int, int]],
    common: int,
) -> Fraction:
    """For y ≥ 0 and a solution x: objective·x ≤ y·limits + (objective − y·rows)·x.

    The last term is largest with each variable at one end of its range. Each row comes with its
    y times ``common``.
    """
    require(all(y >= 0 for _, y in weighted_rows), "a multiplier is negative")
    unit = common * program.scale  # the two sums below are times this
    left: defaultdict[int, Number] = defaultdict(int)
    for j, weight in objective.items():
        left[j] = _times(weight, unit)
    limits: Number = 0
    for row, y in weighted_rows:
        limits += y * program.limits[row]
        for j, weight in program.rows[row].items():
            left[j] -= y * weight
    total = limits * program.scale  # and this is times the scale once more, for the ends
    for j, weight in left.items():
        if weight:
            low, high = ranges[j]
            end = high if weight > 0 else low
            if end is None:
                raise Rejected(f"a leaf proves nothing, since variable {j} has no end to charge")
            total += weight * _times(end, program.scale)
    return Fraction(total, unit * program.scale)
