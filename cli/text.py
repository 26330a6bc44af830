"""Answers as lines for the terminal."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from ..model.result import Result

if TYPE_CHECKING:
    from ..lp.bound import Bound
    from ..lp.worst import Worst
    from ..model.exponent import Exponent
    from ..verify.build import Construction
    from ..verify.claims import Suite
    from ..verify.lower_bound import LowerBound
    from ..verify.sweeps import GraphSweep

WIDTH = 100
_SHOWN = 10


def columns(rows: Iterable[Sequence[object]]) -> list[str]:
    """Rows with their cells aligned."""
    cells = [[_word(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)) for row in cells]


def paragraph(text: str, indent: str = "") -> list[str]:
    """Text wrapped to the width of the other output."""
    return textwrap.wrap(
        text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def _number(value: int | Fraction, rounding: str = ROUND_FLOOR) -> str:
    """The number itself if it is short, and else nine digits, rounded on the safe side."""
    if abs(value.numerator) < (10**15 if value.denominator == 1 else 10**6):
        return str(value)
    digits = Context(9, rounding).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{'≈' * (digits != value)}{digits:g}"


def fields(answer: Result) -> list[str]:
    """The keys of the JSON object that hold one value, a line each."""
    return columns((key.replace("_", " "), value) for key, value in answer.scalars().items())


def tally(suite: "Suite") -> str:
    """How many claims have each status."""
    counts = ", ".join(f"{count} {status}" for status, count in sorted(suite.counts.items()))
    total = f"{len(suite.claims)} claim{'s' * (len(suite.claims) != 1)}"
    return f"{total}: {counts}." if counts else f"{total}."


def suite(suite: "Suite", *, in_full: bool) -> Iterator[str]:
    """A line for each claim, with the particulars of those that did not pass or were asked for."""
    rows = columns((o.id, o.status, o.claim.method, "") for o in suite.claims)
    for row, outcome in zip(rows, suite.claims, strict=True):
        claim, trouble = outcome.claim, outcome.status and not outcome.passed
        yield row + (claim.place if in_full or trouble else outcome.scope)
        if not (in_full or trouble):
            continue
        particulars = {
            f"As printed ({claim.erratum and claim.erratum.kind})": claim.erratum
            and claim.erratum.printed,
            "Corrected" if claim.erratum else "Statement": claim.statement,
            "Scope": outcome.scope,
            "Found": outcome.detail,
            "Reproduce": trouble and outcome.reproduce,
        }
        for name, words in particulars.items():
            for line in f"{name}: {words}".splitlines() if words else ():
                yield from paragraph(line, "    ")
    yield tally(suite)


def exponent(answer: "Exponent") -> list[str]:
    """Each value exactly, or between two decimals."""
    rows = []
    for name, value in answer.enclosures.items():
        low, high = value.strings()
        rows.append((name, f"= {low}" if low == high else f"in [{low}, {high}]"))
    return columns(rows)


def bound(answer: "Bound") -> Iterator[str]:
    """The bracket, and what it means for runs."""
    kind = f"{answer.model.name} {'ILP' if answer.integer else 'LP'}"
    status = "by the solver's word" if answer.status == "optimal" else "the optimum may be higher"
    yield from columns(
        [
            ("value", _number(answer.value), f"a solution of the {kind}, checked exactly"),
            ("upper", _number(answer.upper, ROUND_CEILING), "certified exactly"),
            ("status", answer.status, "proved: value = upper" if answer.proved else status),
        ]
    )
    if answer.model.name == "relaxed":
        yield "The relaxed model bounds runs only at a λ that is larger by 1/s0."
    else:
        yield f"No run has more than {math.floor(answer.upper)} switches."


def worst(answer: "Worst") -> list[str]:
    """The bracket, and what each end rests on."""
    return columns(
        [
            ("lower", answer.lower, "a run, replayed step by step"),
            ("upper", answer.upper, answer.to_json()["upper_rests_on"]),
            ("exact", answer.exact, ""),
        ]
    )


def construction(answer: "Construction") -> Iterator[str]:
    """The size, and the growth from stage to stage."""
    plan, family = answer.plan, answer.plan.family
    options = ", ".join(f"{name} {value}" for name, value in plan.options().items())
    yield from columns(
        [
            ("method", f"{answer.method} for {family.pair}: {options}"),
            ("nodes", f"{_number(answer.nodes)}, in {len(answer.classes.sizes)} classes"),
            ("switches", f"{_number(answer.switches)}, replayed exactly"),
            ("exponent", f"{answer.exponent:.6f}, the e in n^(1+e) of this family"),
        ]
    )
    yield ""
    header = ("stage", "up-degree", "switches a node", f"growth, as a share of {family.factor}")
    shares = [None, *(f"{float(share):.3f}" for share in plan.growth())]
    stages = enumerate(zip(plan.up_degrees(), plan.switches(), shares, strict=True), 1)
    rows = [(i, _number(round(up)), f"{float(s):.6g}", share) for i, (up, s, share) in stages]
    yield from columns([header, *rows])


def lower_bound(answer: "LowerBound") -> list[str]:
    """The choice of blocks, beside f and the paper's best."""
    family, (method, paper) = answer.family, answer.paper
    digits = max(5, 2 + len(str(int(answer.f.upper / answer.epsilon))))
    choice = f"tree blocks for {family.pair}: depth {family.depth}, relays {family.relays}"
    return columns(
        [
            ("exponent", f"{float(answer.exponent):#.{digits}g}", choice),
            ("f", f"{float(answer.f):#.{digits}g}", f"certified to be within {answer.epsilon}"),
            ("paper", f"{float(paper):#.{digits}g}", f"the best of its own methods: {method}"),
        ]
    )


def graph_sweep(answer: "GraphSweep") -> list[str]:
    """The maximum, and the first graphs that reach it."""
    more = len(answer.extremal) - _SHOWN
    codes = " ".join(answer.extremal[:_SHOWN]) + f" and {more} more (see --json)" * (more > 0)
    return columns([("graphs", answer.graphs), ("maximum", answer.maximum), ("extremal", codes)])
