"""Choosing the size of a construction, and refusing one that is too large."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import Literal, TypeAlias

from ...model.edges import MAX_WEIGHT_DIGITS
from ...support.errors import LimitError
from ..families import Family
from ..gadgets.wiring import Wiring
from .blocks import BlockPlan
from .levels import LevelPlan
from .plan import Plan
from .words import WordPlan

MAX_STAGES = 150
MAX_LINKS = 3_000_000
MAX_STEPS = 20_000_000
MAX_DIGITS = 2000
MAX_EDGES = 10_000_000
_MAX_TEXT = 300_000_000  # digits in a document
_MAX_VISITS = 1_000_000_000  # of links, in a replay
_MAX_DEPTH = 14  # a deeper block has more than MAX_LINKS chains, even for q = 3
_MAX_TRIED_DRIVES = 10**4

_QUICK_STEPS = 2_000_000  # a default size replays within a few seconds
_QUICK_WORD_LINKS = 300_000
_DEFAULT_BLOCKS = 3
_DEFAULT_LEVELS = 4
_DEFAULT_WORD_LEVELS = 10  # the top never switches, so the first few levels hardly do
_TOLERANCE = Fraction(1, 20)
_WATCHED_STAGES = 12  # growth only gets steadier further down
_EXPANDED = "edges to expand"

Size: TypeAlias = Literal["depth", "count", "drive"]


def _rough(number: int) -> str:
    return f"{number:,}" if number < 10**15 else f"about 10^{math.log10(number):.0f}"


def _plan(family: Family, count: int, drive: int) -> Plan:
    if family.method == "blocks":
        return BlockPlan(family, count, drive)
    return LevelPlan(family, count, drive)


def excess(plan: Plan, expand: bool) -> str | None:
    """The size that is beyond a limit, in words, if there is one."""
    most_steps = min(MAX_STEPS, _MAX_VISITS // (2 * plan.family.pair.q))
    most_digits = min(MAX_DIGITS, _MAX_TEXT // (2 * min(plan.links(), MAX_LINKS)))
    # A size is computed only once those before it fit, since it could else take very long.
    limits: list[tuple[str, Callable[[], int], int]] = [
        ("links between classes", plan.links, MAX_LINKS),
        ("class switches", plan.steps, most_steps),
        ("levels or blocks", lambda: plan.count, MAX_STAGES),
        ("digits in its numbers", plan.digits, most_digits),
    ]
    if expand:
        limits.append((_EXPANDED, plan.edges, MAX_EDGES))
    for name, size, limit in limits:
        if size() > limit:
            return f"{_rough(size())} {name}, and the limit is {limit:,}"
    return None


def require_light_weights(plan: Plan) -> None:
    """Refuse a network of classes that no document could hold. No weight exceeds all the edges."""
    most_digits = min(MAX_WEIGHT_DIGITS, _MAX_TEXT // plan.links())
    if plan.edges() >= 10**most_digits:
        raise LimitError(
            f"this construction has {_rough(plan.edges())} edges, and the limit for --weighted is "
            f"10^{most_digits} at this size: choose fewer levels or a smaller drive"
        )


def _refusal(problem: str, nearest: Plan | None) -> LimitError:
    if nearest is not None:
        options = " ".join(f"--{name} {value}" for name, value in nearest.options().items())
        advice = f"the nearest that fits is {options}"
    elif _EXPANDED in problem:  # degrees grow by (1+λ)/(p/q − λ) on each level
        advice = "nothing fits: choose a smaller lambda, or take --weighted in place of --expand"
    else:
        advice = "nothing fits for this pair and method: choose a pair with a smaller q"
    return LimitError(f"this construction has {problem}; {advice}")


def _last_fitting(
    values: Sequence[int], plan_of: Callable[[int], Plan], expand: bool
) -> Plan | None:
    """The plan of the last value that fits, where plans grow with the values."""
    fitting = bisect_left(values, True, key=lambda value: bool(excess(plan_of(value), expand)))
    return plan_of(values[fitting - 1]) if fitting else None


def _steady_drive(family: Family, count: int) -> int:
    """A small drive with which every stage grows within 5% of the ideal factor."""
    drive = 1
    while True:
        growth = _plan(family, min(count, _WATCHED_STAGES), drive).growth()
        if all(abs(share - 1) <= _TOLERANCE for share in growth):
            return drive
        drive += 1 + drive // 16  # steps of 6% keep the search short


def _fitting(wish: Plan, expand: bool, fixed: Collection[Size]) -> Plan | None:
    """The nearest smaller plan that fits, without a change in the ``fixed`` sizes."""
    depths: Sequence[int] = range(min(wish.family.depth, _MAX_DEPTH), 0, -1)
    counts: Sequence[int] = range(1 if wish.family.method == "blocks" else 2, wish.count + 1)
    drives: Sequence[int] = range(1, min(wish.drive, _MAX_TRIED_DRIVES) + 1)
    if "depth" in fixed:
        depths = [wish.family.depth]
    if "count" in fixed:
        counts = [wish.count]
    if "drive" in fixed:
        drives = [wish.drive]
    found = []
    for depth in depths:
        family = replace(wish.family, depth=depth)
        for count in counts:
            plan = _last_fitting(drives, partial(_plan, family, count), expand)
            if plan is None:
                break
            found.append(plan)

    def merit(plan: Plan) -> tuple[bool, float]:
        """Growth comes first. Layers are then worth more than drive."""
        grows = plan.switches()[-1] > plan.switches()[0]
        return grows, plan.family.depth * plan.count * math.sqrt(plan.drive)

    return max(found, key=merit, default=None)


def choose_plan(
    family: Family, depth_given: bool, count: int | None, drive: int | None, expand: bool
) -> Plan:
    """The plan that was asked for. What was left open gets a default, or less if that must be."""
    stages = count or (_DEFAULT_BLOCKS if family.method == "blocks" else _DEFAULT_LEVELS)
    wish = _plan(family, stages, drive or _steady_drive(family, stages))
    while count is None and wish.count > 2 and wish.steps() > _QUICK_STEPS:
        wish = replace(wish, count=wish.count - 1)
    problem = excess(wish, expand)
    if problem is None:
        return wish
    fixed: set[Size] = set()
    if depth_given:
        fixed.add("depth")
    if count:
        fixed.add("count")
    # With a count given, a weaker drive would quietly spoil the growth that was asked for.
    if drive or (count and not expand):
        fixed.add("drive")
    if plan := _fitting(wish, expand, fixed):
        return plan
    nearest = (
        _fitting(wish, expand, {"drive", "depth"})
        or _fitting(wish, expand, {"drive"})
        or _fitting(wish, expand, ())
    )
    raise _refusal(problem, nearest)


def choose_word_plan(family: Family, wiring: Wiring, count: int | None, expand: bool) -> Plan:
    """The graph of words with ``count`` levels, or by default with as many as replay quickly."""

    @cache
    def plan_of(levels: int) -> Plan:
        return WordPlan(family, levels, 0, wiring)

    levels = count or _DEFAULT_WORD_LEVELS
    while count is None and levels > 2 and plan_of(levels).links() > _QUICK_WORD_LINKS:
        levels -= 1
    problem = excess(plan_of(levels), expand)
    if problem is None:
        return plan_of(levels)
    nearest = _last_fitting(range(2, levels), plan_of, expand)
    if count is None and nearest is not None:
        return nearest
    raise _refusal(problem, nearest)
