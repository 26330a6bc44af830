"""Building a lower-bound graph. The checker replays it before anyone sees it."""

import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..formats import write_colours, write_graph
from ..formats.names import format_of_path
from ..model.rule import Lambda, process_name, proportional
from ..model.run import Run
from ..support.errors import CheckError, InputError, LimitError
from ..support.files import StrPath, require_writable, write_text
from ..support.inputs import tracks_inputs
from ..support.result import Certified
from .acceptance import require_accepted
from .choice import Request, lambda_for
from .plans.classes import ClassRun
from .plans.plan import Plan
from .plans.sizing import excess, require_light_weights
from .plans.words import WordPlan
from .trials.reading import WiringLike


@dataclass(frozen=True, repr=False)
class Construction(Certified):
    """A class graph with a colouring and a legal schedule.

    Parameters
    ----------
    plan
        The family, and the size of this member.
    classes
        The classes with their names, sizes and colours, their links, and the schedule.

    Examples
    --------
    >>> built = sb.build("1/3", levels=2, drive=2)
    >>> built.expand().switches == built.switches
    True
    """

    plan: Plan
    classes: ClassRun

    @property
    def method(self) -> str:
        """``words``, ``levels``, ``mixed``, ``relays`` or ``blocks``."""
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

    @property
    def exponent_proved(self) -> bool:
        """False if the wiring ran on these levels, but has no proof for all numbers of levels."""
        return self.plan.is_proved

    @property
    def constant(self) -> float:
        """switches / n^(1+e). For words it stays above a positive number as the levels grow."""
        if not self.switches:
            return 0.0
        return math.exp(math.log(self.switches) - (1 + self.exponent) * math.log(self.nodes))

    @tracks_inputs
    def expand(self) -> Run:
        """The real simple graph with its run, replayed node by node.

        The nodes have the attributes ``level`` and ``class``.
        """
        if problem := excess(self.plan, True):
            raise LimitError(f"this construction has {problem}")
        run = self.classes.expanded()
        if (run.switches, run.graph.m) != (self.switches, self.plan.edges()):
            raise CheckError("the expanded graph differs from its class graph")
        return run

    @tracks_inputs
    def weighted(self) -> Run:
        """The same run on a weighted network with one node for each class, replayed exactly.

        Two classes are joined by the number of real edges between them. The nodes have the names
        of their classes, and the attributes ``level``, ``class`` and ``size``. One switch here
        stands for ``size`` real ones.
        """
        require_light_weights(self.plan)
        run = self.classes.weighted()
        require_accepted(run.document(), "the weighted network")
        return run

    def to_json(self) -> dict[str, Any]:
        family = self.plan.family
        return {
            "method": self.method,
            "nodes": str(self.nodes),
            "switches": str(self.switches),
            "exponent": self.exponent,
            "exponent_proved": self.exponent_proved,
            "constant": self.constant,
            "lambda": str(family.lam),
            "process": self.classes.process,
            "p": family.pair.p,
            "q": family.pair.q,
            **self.plan.options(),
            **self._shape(),
            "edges": str(self.plan.edges()),
            "classes": len(self.classes.sizes),
            "class_switches": len(self.classes.schedule),
            "ideal_factor": str(family.factor),
            "stages": self.rows(),
        }

    def _shape(self) -> dict[str, int]:
        """The sizes that follow from the method, and are no options."""
        if isinstance(self.plan, WordPlan):
            return {"drive": 0, "length": self.plan.wiring.length}
        return {"relays": self.plan.family.relays} if self.method == "blocks" else {}

    def rows(self) -> list[dict[str, Any]]:
        shares = [None, *(round(float(share), 4) for share in self.plan.growth())]
        stages = zip(self.plan.up_degrees(), self.plan.switches(), shares, strict=True)
        return [
            {"stage": i, "up_degree": str(up), "switches": str(switches), "share_of_ideal": share}
            for i, (up, switches, share) in enumerate(stages, 1)
        ]

    def document(self) -> dict[str, Any]:
        return self.classes.document()


@tracks_inputs
def build(
    lam: Lambda | None = None,
    *,
    pair: tuple[int, int] | None = None,
    method: str = "auto",
    levels: int | None = None,
    depth: int | None = None,
    blocks: int | None = None,
    drive: int | None = None,
    wiring: WiringLike | None = None,
    process: str = "majority",
    out: StrPath | None = None,
    expand: StrPath | None = None,
    colours_out: StrPath | None = None,
    schedule_out: StrPath | None = None,
    weighted: StrPath | None = None,
) -> Construction:
    """Build a graph with a long run at λ, from classes of like nodes, and replay it exactly.

    Parameters
    ----------
    lam
        The λ of the rule. By default, one for which ``pair`` is nearly the best.
    pair
        (p, q) with p/q > λ. By default, the first small pair that is nearly the best.
    method
        ``words``, ``levels``, ``mixed``, ``relays`` or ``blocks``. ``auto`` takes the paper's
        ``levels`` for a pair with a shift, else ``words`` if a small gadget is at hand, and else
        ``mixed``. An option that ``words`` lacks chooses a method that has it.
    levels
        How many levels switch. A size that is left out gets a default that fits.
    depth, blocks
        For ``blocks``: the depth of a tree, and the number of trees.
    drive
        How often the top can switch. By default, often enough for every level to grow within 5% of
        the ideal factor. In ``words`` the top never switches.
    wiring
        For ``words``: the gadget to use, in any form that ``try_gadget`` takes. It is proved first.
    process
        ``majority`` or ``minority``.
    out
        A file for the ``class-run``.
    expand, colours_out, schedule_out
        Files for the real graph, its colouring and its schedule. The graph is written in the format
        that its name asks for, and else as a ``run``. GraphML says each node's level and class.
    weighted
        The same as ``expand``, for a weighted network with one node for each class. It suits
        graphs too large to expand. Without ``expand``, the colouring and the schedule are its own.

    Examples
    --------
    >>> built = sb.build("33/52", pair=(5, 7), levels=6)
    >>> built.method
    'words'
    >>> round(built.exponent, 5)
    0.11137
    """
    exact = lambda_for(pair) if lam is None else proportional(lam)
    process = process_name(process)
    request = Request.of(exact, method, levels, depth, blocks, drive, wiring, expand is not None)
    if expand is None and weighted is None and (colours_out or schedule_out):
        raise InputError("colours_out and schedule_out go with expand or weighted")
    require_writable(out, expand, weighted, colours_out, schedule_out, inputs=[wiring])
    plan = request.plan(pair)
    if weighted is not None:
        require_light_weights(plan)
    answer = Construction(plan, plan.construct(process))
    require_accepted(answer.document(), "the construction")
    if expand is not None:
        _export(answer.expand(), expand, colours_out, schedule_out)
        colours_out = schedule_out = None
    if weighted is not None:
        _export(answer.weighted(), weighted, colours_out, schedule_out)
    if out is not None:
        answer.save(out)
    return answer


def _export(run: Run, path: StrPath, colours: StrPath | None, schedule: StrPath | None) -> None:
    name = os.fspath(path).lower()
    if format_of_path(name) in (None, "json") and ".txt" not in Path(name).suffixes:
        if name.endswith((".gz", ".bz2", ".xz")):
            raise InputError(f"cannot write {path}: documents are not compressed")
        run.save(path)
    else:
        write_graph(path, run.graph, colours=run.colours, attributes=run.graph.attributes)
    if colours is not None:
        write_colours(colours, run.graph, run.colours)
    if schedule is not None:
        write_text(schedule, "".join(f"{label}\n" for label in run.switched))
