"""Building a lower-bound graph. The checker replays it before anyone sees it."""

import os
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from ...formats import write_colours, write_graph
from ...formats.names import format_of_path
from ...model.constructions.classes import ClassRun
from ...model.constructions.families import METHODS, Family, best_family, pairs_near
from ...model.constructions.plans import Plan
from ...model.constructions.sizing import choose_plan, excess
from ...model.rule import Lambda, process_name, proportional
from ...model.run import Run
from ...model.sequences import Pair, admissible_pairs
from ...support.arguments import one_of, whole
from ...support.errors import CheckError, InputError, LimitError, quote
from ...support.files import StrPath, require_writable, write_text
from ...support.result import Certified
from ..checker import verify_document

MAX_Q = 100
_SMALL_Q = 21


@dataclass(frozen=True, repr=False)
class Construction(Certified):
    """A class graph with a colouring and a legal schedule."""

    plan: Plan
    classes: ClassRun

    @property
    def method(self) -> str:
        """``levels``, ``mixed``, ``relays`` or ``blocks``."""
        return self.plan.family.method

    @property
    def nodes(self) -> int:
        """The nodes of the real graph."""
        return sum(self.classes.sizes)

    @cached_property
    def switches(self) -> int:
        """The length of the real run."""
        return self.classes.switches()

    @property
    def exponent(self) -> float:
        """The e for which the family has about n^(1+e) switches."""
        return float(self.plan.family.exponent)

    def expand(self) -> Run:
        """The real simple graph with its run, replayed node by node."""
        if problem := excess(self.plan, True):
            raise LimitError(f"this construction has {problem}")
        run = self.classes.expanded()
        if (run.switches, run.graph.m) != (self.switches, self.plan.edges()):
            raise CheckError("the expanded graph differs from its class graph")
        return run

    def to_json(self) -> dict[str, Any]:
        family = self.plan.family
        return {
            "method": self.method,
            "nodes": str(self.nodes),
            "switches": str(self.switches),
            "exponent": self.exponent,
            "lambda": str(family.lam),
            "process": self.classes.process,
            "p": family.pair.p,
            "q": family.pair.q,
            **self.plan.options(),
            **({"relays": family.relays} if self.method == "blocks" else {}),
            "edges": str(self.plan.edges()),
            "classes": len(self.classes.sizes),
            "class_switches": len(self.classes.schedule),
            "ideal_factor": str(family.factor),
            "stages": self.rows(),
        }

    def rows(self) -> list[dict[str, Any]]:
        shares = [None, *(round(float(share), 4) for share in self.plan.growth())]
        stages = zip(self.plan.up_degrees(), self.plan.switches(), shares, strict=True)
        return [
            {"stage": i, "up_degree": str(up), "switches": str(switches), "share_of_ideal": share}
            for i, (up, switches, share) in enumerate(stages, 1)
        ]

    def document(self) -> dict[str, Any]:
        return self.classes.document()


def build(
    lam: Lambda,
    *,
    pair: tuple[int, int] | None = None,
    method: str = "auto",
    levels: int | None = None,
    depth: int | None = None,
    blocks: int | None = None,
    drive: int | None = None,
    process: str = "majority",
    out: StrPath | None = None,
    expand: StrPath | None = None,
    colours_out: StrPath | None = None,
    schedule_out: StrPath | None = None,
) -> Construction:
    """Build a lower-bound graph for λ. A size that is left out gets a default that fits.

    ``out`` takes the ``class-run``. ``expand`` takes the real graph: as GraphML or an edge list if
    its name says so, and else as a ``run``. ``colours_out`` and ``schedule_out`` go with it.
    """
    exact, process = proportional(lam), process_name(process)
    method = one_of("method", method, ("auto", *METHODS))
    for name, value, low, high in (
        ("levels", levels, 2, 10**4),
        ("depth", depth, 1, 1000),
        ("blocks", blocks, 1, 1000),
        ("drive", drive, 1, 10**9),
    ):
        if value is not None:
            whole(name, value, low, high)
    if method == "auto" and (depth or blocks):
        method = "blocks"
    if levels if method == "blocks" else depth or blocks:
        raise InputError("depth and blocks go with method='blocks', and levels with the others")
    if expand is None and (colours_out or schedule_out):
        raise InputError("colours_out and schedule_out go with expand")
    require_writable(out, expand, colours_out, schedule_out)
    family = _family(exact, method, pair, depth or 2)
    plan = choose_plan(family, depth is not None, levels or blocks, drive, expand is not None)
    answer = Construction(plan, plan.construct(process))
    if not (verdict := verify_document(answer.document())):
        raise CheckError(f"the construction failed its replay: {verdict.reason}")
    if expand is not None:
        _export(answer.expand(), expand, colours_out, schedule_out)
    if out is not None:
        answer.save(out)
    return answer


def _family(lam: Fraction, method: str, pair: tuple[int, int] | None, depth: int) -> Family:
    def of(pair: Pair) -> Family:
        if method == "auto":
            return best_family(lam, pair)
        return Family(method, lam, pair, depth if method == "blocks" else 1)

    if pair is not None:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"pair={quote(pair)} is not allowed: give two numbers (p, q)")
        given = Pair.of(*pair)
        if given.q > MAX_Q:
            raise LimitError(f"the admissible pair has q={quote(given.q)}; the limit is {MAX_Q}")
        return of(given)
    most = max(_SMALL_Q, min(MAX_Q, 3 * pairs_near(lam, MAX_Q)[0].q // 2))
    usable = [
        p for p in admissible_pairs(most) if p.mu > lam and not (method == "levels" and p.late())
    ]
    if not usable:
        raise InputError(
            f"no pair with a shift serves lambda={lam}: choose mixed, relays or blocks"
        )
    families = [of(pair) for pair in usable]
    enough = max(family.exponent.lower for family in families) * Fraction(995, 1000)
    return next(family for family in families if family.exponent.lower >= enough)


def _export(run: Run, path: StrPath, colours: StrPath | None, schedule: StrPath | None) -> None:
    name = os.fspath(path).lower()
    if format_of_path(name) in (None, "json") and ".txt" not in Path(name).suffixes:
        if name.endswith((".gz", ".bz2", ".xz")):
            raise InputError(f"cannot write {path}: documents are not compressed")
        run.save(path)
    else:
        write_graph(path, run.graph, colours=run.colours)
    if colours is not None:
        write_colours(colours, run.graph, run.colours)
    if schedule is not None:
        write_text(schedule, "".join(f"{v}\n" for v in run.schedule.tolist()))
