"""What is known so far. Only the driver's thread changes it; others get a ``Standing``."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.run import Run, replay
from ...support.errors import CheckError
from ..certificate import Certificate, Part
from ..question import Question

if TYPE_CHECKING:
    from ...lp.bound import Bound

_QUICK_BYTES = 80_000_000  # of a certificate that can be saved in the second after Ctrl-C


class Standing(NamedTuple):
    """The answer as it stood at one moment."""

    run: Run
    upper: int
    upper_from: str
    bound: "Bound | None" = None
    certificate: Certificate | None = None
    quick_certificate: Certificate | None = None  # the same, or an earlier and smaller proof


@dataclass(eq=False)
class Piece:
    """Some whole components, with the best run and the best proof for them."""

    nodes: Array
    question: Question
    run: Run
    parts: tuple[Part, ...]
    searched: bool  # then ``run`` is a longest one, whatever ``parts`` prove
    hint: Array | None = None  # first colours that the relaxation suggests, until they are tried

    @classmethod
    def of(cls, whole: Question, run: Run, nodes: Array, searched: bool = False) -> "Piece":
        """These components with their share of a run, bounded by counting."""
        question = whole.on(nodes)
        counted = Part(nodes, question.counting_bound(), "counting")
        return cls(nodes, question, question.share_of(run, nodes), (counted,), searched)

    @property
    def lower(self) -> int:
        """The length of ``run``."""
        return self.run.switches

    @property
    def proved(self) -> int:
        """What ``parts`` prove."""
        return sum(part.upper for part in self.parts)

    @property
    def upper(self) -> int:
        """The best bound, with a proof or without."""
        return self.lower if self.searched else self.proved

    def offer(self, run: Run) -> None:
        """Keep this run if it is longer."""
        if run.switches > self.lower:
            self.run = run


class Ledger:
    """The pieces of a graph, and the bound of a program for several of them together."""

    def __init__(
        self, question: Question, certify: bool, publish: Callable[[Standing], object]
    ) -> None:
        self.question = question
        self.certify = certify
        self.pieces: list[Piece] = []
        self.bound: Bound | None = None  # for the whole graph
        self.program: tuple[int, str] | None = None  # a program's bound, and its ``upper_from``
        self.standing: Standing | None = None
        self._publish = publish
        self._quick_parts: tuple[Part, ...] = ()

    @property
    def lower(self) -> int:
        """The length of the best run."""
        return sum(piece.lower for piece in self.pieces)

    @property
    def upper(self) -> int:
        """The best bound, with a proof or without."""
        return self._upper()[0]

    def is_closed(self) -> bool:
        """Whether the worst case is known, and proved if a certificate is wanted."""
        if self.certify:
            return all(piece.proved == piece.lower for piece in self.pieces)
        return self.lower == self.upper

    def publish(self) -> None:
        """Hand out the answer as it stands."""
        run = self._run()
        upper, upper_from = self._upper()
        if run.switches > upper or any(piece.lower > piece.proved for piece in self.pieces):
            raise CheckError("a run is longer than the upper bound; please report this graph")
        self.standing = Standing(run, upper, upper_from, self.bound, *self._certificates(run))
        self._publish(self.standing)

    def _run(self) -> Run:
        if self.standing is not None and self.standing.run.switches >= self.lower:
            return self.standing.run
        first = self.question.some_colours()
        schedules = [np.zeros(0, np.int64)]
        for piece in self.pieces:
            first[piece.nodes] = piece.run.colours
            schedules.append(piece.nodes[piece.run.schedule])
        return replay(self.question.network, first, np.concatenate(schedules))

    def _upper(self) -> tuple[int, str]:
        upper = sum(piece.upper for piece in self.pieces)
        if self.program is not None and self.program[0] <= upper:
            return self.program
        sources = {_source(piece) for piece in self.pieces}
        others = [name for name in ("histories", "counting") if name in sources]
        searched = ["search"] if "search" in sources else []
        return upper, "+".join(searched + others[:1]) or "counting"

    def _certificates(self, run: Run) -> tuple[Certificate | None, Certificate | None]:
        if not self.certify:
            return None, None
        given = self.question.colours is not None
        parts = tuple(part for piece in self.pieces for part in piece.parts)
        if sum(len(step) for part in parts for step in part.tree) <= _QUICK_BYTES:
            self._quick_parts = parts
        return Certificate(run, given, parts), Certificate(run, given, self._quick_parts)


def _source(piece: Piece) -> str:
    if piece.parts[0].method == "histories" and piece.proved == piece.upper:
        return "histories"
    return "search" if piece.searched else "counting"
