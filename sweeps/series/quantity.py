"""What a series measures at each of its points: the worst case, or a program's optimum."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from ...lp.bound import bound
from ...lp.models import MODELS
from ...model.graph import Array, Graph
from ...model.rule import Rule, process_name
from ...search.worst import worst
from ...support.arguments import one_of, seconds, whole
from ...support.errors import InputError

Kind: TypeAlias = Literal["worst", "bound"]
KINDS: tuple[Kind, ...] = ("worst", "bound")


class Interval(NamedTuple):
    """``lower`` ≤ the quantity ≤ ``upper``."""

    lower: int | Fraction
    upper: int | Fraction


@dataclass(frozen=True)
class Quantity:
    """The question, with its options checked."""

    kind: Kind
    process: str
    model: str
    lp: bool
    time_limit: float
    seed: int

    @classmethod
    def of(
        cls, kind: str, process: str, model: str | None, lp: bool, time_limit: float, seed: int
    ) -> Self:
        """Check a user's options."""
        kind = one_of("of", kind, KINDS)
        if kind == "worst" and (model is not None or lp):
            raise InputError("model and lp choose a program: they go with of='bound'")
        model = one_of("model", model or "tight", [name for name in MODELS if name != "relaxed"])
        seed = whole("seed", seed, 0)
        return cls(kind, process_name(process), model, lp, seconds(time_limit), seed)

    @property
    def title(self) -> str:
        """The quantity in words."""
        if self.kind == "worst":
            return f"switches of the longest {self.process} run"
        return f"optimum of the {self.model} {'LP' if self.lp else 'ILP'}"

    def measure(self, graph: Graph, rule: Rule, colours: Array | None = None) -> Interval:
        """The quantity on one graph, under one rule."""
        if self.kind == "bound":
            solved = bound(graph, rule, model=self.model, lp=self.lp, time_limit=self.time_limit)
            return Interval(solved.value, solved.upper)
        found = worst(
            graph,
            rule,
            process=self.process,
            colours=colours,
            time_limit=self.time_limit,
            seed=self.seed,
        )
        return Interval(found.lower, found.upper)

    def cells(self, lower: int | Fraction, upper: int | Fraction) -> dict[str, Any]:
        """An interval under the JSON keys that the single command has for it."""
        if self.kind == "worst":
            return {"lower": lower, "upper": upper, "exact": lower == upper}
        return {"value": str(lower), "upper": str(upper), "proved": lower == upper}

    def to_json(self) -> dict[str, Any]:
        """The question."""
        if self.kind == "worst":
            return {"of": self.kind, "process": self.process}
        return {"of": self.kind, "model": self.model, "integer": not self.lp}
