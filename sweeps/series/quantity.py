"""What a series measures at each of its points: the worst case, or a program's optimum."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from ...lp.bound import bound
from ...lp.models import MODELS
from ...model.graph import Array, Graph
from ...model.rule import Rule, process_name
from ...search.worst import ORDERS, worst
from ...support.arguments import one_of, seconds, whole
from ...support.errors import InputError

Kind: TypeAlias = Literal["worst", "bound"]
KINDS: tuple[Kind, ...] = ("worst", "bound")


def time_in_words(order: str, process: str) -> str:
    """What ``worst`` counts in this order."""
    return {
        "adversarial": f"switches of the longest {process} run",
        "benevolent": f"switches of the shortest {process} run, at worst",
        "random": f"expected switches of a {process} run, at worst",
        "synchronous": f"synchronous {process} rounds, at worst",
    }[order]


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
    order: str = "adversarial"

    @classmethod
    def of(
        cls,
        kind: str,
        process: str,
        model: str | None,
        lp: bool,
        time_limit: float,
        seed: int,
        order: str,
    ) -> Self:
        """Check a user's options."""
        kind = one_of("of", kind, KINDS)
        if kind == "worst" and (model is not None or lp):
            raise InputError("model and lp choose a program: they go with of='bound'")
        order = one_of("order", order, ORDERS)
        if kind == "bound" and order != "adversarial":
            raise InputError(f"a program bounds the longest run: order={order!r} needs of='worst'")
        model = one_of("model", model or "tight", [name for name in MODELS if name != "relaxed"])
        seed = whole("seed", seed, 0)
        return cls(kind, process_name(process), model, lp, seconds(time_limit), seed, order)

    @property
    def title(self) -> str:
        """The quantity in words."""
        if self.kind == "worst":
            return time_in_words(self.order, self.process)
        return f"optimum of the {self.model} {'LP' if self.lp else 'ILP'}"

    @property
    def never_rises(self) -> bool:
        """Whether it is known not to rise with λ. The time of another order may."""
        return self.kind == "worst" and self.order == "adversarial"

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
            order=self.order,
        )
        return Interval(found.lower, found.upper)

    def cells(self, lower: int | Fraction, upper: int | Fraction) -> dict[str, Any]:
        """An interval under the JSON keys that the single command has for it."""
        if self.kind == "worst":
            number = str if self.order == "random" else int
            return {"lower": number(lower), "upper": number(upper), "exact": lower == upper}
        return {"value": str(lower), "upper": str(upper), "proved": lower == upper}

    def to_json(self) -> dict[str, Any]:
        """The question."""
        if self.kind == "worst":
            return {"of": self.kind, "process": self.process, "order": self.order}
        return {"of": self.kind, "model": self.model, "integer": not self.lp}
