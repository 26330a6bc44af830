"""Choosing the size of a construction, and refusing one that is too large."""

import math
from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction

from ...support.errors import LimitError
from .blocks import BlockPlan
from .families import Family
from .levels import LevelPlan
from .plans import Plan

MAX_STAGES = 150
MAX_LINKS = 3_000_000
MAX_STEPS = 20_000_000
MAX_DIGITS = 2000
MAX_EDGES = 10_000_000
_MAX_TEXT = 300_000_000  # digits in a document
_MAX_VISITS = 1_000_000_000  # of links, in a replay
_QUICK_STEPS = 2_000_000
_TOLERANCE = Fraction(1, 20)


def _rough(number: int) -> str:
    return f"{number:,}" if number < 10**15 else f"about 10^{math.log10(number):.0f}"


def _plan(family: Family, count: int, drive: int) -> Plan:
    return (BlockPlan if family.method == "blocks" else LevelPlan)(family, count, drive)


def excess(plan: Plan, expand: bool) -> str | None:
    """The size that is beyond a limit, in words, if there is one."""
    steps = min(MAX_STEPS, _MAX_VISITS // (2 * plan.family.pair.q))
    digits = min(MAX_DIGITS, _MAX_TEXT // (2 * min(plan.links(), MAX_LINKS)))
    for name, size, limit in (
        ("links between classes", plan.links, MAX_LINKS),
        ("class switches", plan.steps, steps),
        ("levels or blocks", lambda: plan.count, MAX_STAGES),
        ("digits in its numbers", plan.digits, digits),
        *[("edges to expand", plan.edges, MAX_EDGES)] * expand,
    ):
        if size() > limit:
            return f"{_rough(size())} {name}, and the limit is {limit:,}"
    return None


def _steady_drive(family: Family, count: int) -> int:
    """A small drive with which every stage grows within 5% of the ideal factor."""
    drive = 1
    while any(
        abs(share - 1) > _TOLERANCE for share in _plan(family, min(count, 12), drive).growth()
    ):
        drive += 1 + drive // 16
    return drive


def _fitting(wish: Plan, expand: bool, fixed: set[str]) -> Plan | None:
    """The nearest smaller plan that fits, without a change in the ``fixed`` fields."""
    least = 1 if wish.family.method == "blocks" else 2
    depths = [wish.family.depth] if "depth" in fixed else range(min(wish.family.depth, 14), 0, -1)
    found = []
    for depth in depths:
        family = replace(wish.family, depth=depth)
        drives = range(wish.drive if "drive" in fixed else 1, wish.drive + 1)[: 10**4]
        for count in [wish.count] if "count" in fixed else range(least, wish.count + 1):
            fits = bisect_left(
                drives, True, key=lambda s: bool(excess(_plan(family, count, s), expand))
            )
            if not fits:
                break
            found.append(_plan(family, count, drives[fits - 1]))

    def merit(plan: Plan) -> tuple[bool, float]:
        grows = plan.switches()[-1] > plan.switches()[0]
        return grows, plan.family.depth * plan.count * math.sqrt(plan.drive)

    return max(found, key=merit, default=None)


def choose_plan(
    family: Family, depth_given: bool, count: int | None, drive: int | None, expand: bool
) -> Plan:
    """The plan that was asked for. What was left open gets a default, or less if that must be."""
    stages = count or (3 if family.method == "blocks" else 4)
    wish = _plan(family, stages, drive or _steady_drive(family, stages))
    while count is None and wish.count > 2 and wish.steps() > _QUICK_STEPS:
        wish = replace(wish, count=wish.count - 1)
    if not (problem := excess(wish, expand)):
        return wish
    given = {"depth": depth_given, "count": count, "drive": drive}
    fixed = {name for name, value in given.items() if value}
    if not expand and count:
        fixed.add("drive")  # a weaker drive would quietly spoil the growth that was asked for
    if plan := _fitting(wish, expand, fixed):
        return plan
    searches = ({"drive", "depth"}, {"drive"}, set[str]())
    nearest = next(filter(None, (_fitting(wish, expand, kept) for kept in searches)), None)
    advice = "nothing fits for this pair and method: choose a pair with a smaller q"
    if nearest:
        options = " ".join(f"--{name} {value}" for name, value in nearest.options().items())
        advice = f"the nearest that fits is {options}"
    raise LimitError(f"this construction has {problem}; {advice}")
