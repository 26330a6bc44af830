"""The answer of ``worst`` for an order other than the adversary's."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...model.graph import Array
from ...model.rounds import Rounds
from ...model.run import Run
from ...support.files import StrPath, require_writable, write_document
from ...support.result import NETWORK_FORMAT, Certified

EXHAUSTIVE = "exhaustive search alone; no certificate backs it"


@dataclass(frozen=True, repr=False)
class WorstTime(Certified):
    """A range around the greatest time of an order, or around its time from given colours.

    The time is the fewest switches to a stable colouring, the expected switches, or the rounds.

    Parameters
    ----------
    order
        ``"benevolent"``, ``"random"`` or ``"synchronous"``.
    lower, upper
        The bounds, which are fractions for the random order.
    run
        A run or the rounds from ``colours``, whose time is at least ``lower``. ``save`` writes it.
    given
        Whether the first colouring was given.
    lower_rests_on, upper_rests_on
        In words, the reason to believe each bound.

    Examples
    --------
    >>> answer = sb.worst("path:8", "1/3", order="random")
    >>> answer.lower, answer.exact
    (Fraction(169, 45), True)
    """

    order: str
    lower: int | Fraction
    upper: int | Fraction
    run: Run | Rounds
    given: bool
    lower_rests_on: str
    upper_rests_on: str

    @property
    def exact(self) -> bool:
        """Whether the two bounds are equal."""
        return self.lower == self.upper

    @property
    def colours(self) -> Array:
        """The worst first colouring that was found, in the order of the graph's labels."""
        return self.run.colours

    @property
    def certificate_backs(self) -> str:
        """``lower``, ``upper``, ``both`` or ``neither``: what a replay of ``run`` establishes."""
        if isinstance(self.run, Rounds):
            return "both" if self.given else "lower"
        is_shortest = self.order == "benevolent" and self.run.switches == self.upper
        return "upper" if self.given and is_shortest and self.run.stable else "neither"

    @property
    def certificate_shows(self) -> str:
        """The same in words."""
        if isinstance(self.run, Rounds):
            return f"that this colouring takes exactly {self.run.rounds} rounds"
        if not self.run.stable:
            return f"the first {self.run.switches} switches of a run from this colouring"
        if self.order == "benevolent":
            return f"that {self.run.switches} switches suffice from this colouring"
        return f"one possible run from this colouring, of {self.run.switches} switches"

    @property
    def advice(self) -> str | None:
        """If the answer is not exact, why and what to try."""
        if self.exact:
            return None
        return (
            "The graph is beyond the exact search in this time. Try a longer --time-limit, or "
            "`series runs` for a sample, which is no bound."
        )

    def to_json(self) -> dict[str, Any]:
        number = str if self.order == "random" else int
        return {
            "order": self.order,
            "lower": number(self.lower),
            "upper": number(self.upper),
            "exact": self.exact,
            "lower_rests_on": self.lower_rests_on,
            "upper_rests_on": self.upper_rests_on,
            "certificate_backs": self.certificate_backs,
            "certificate_shows": self.certificate_shows,
            "advice": self.advice,
            "lambda": str(self.run.network.rule),
            "process": self.run.network.process,
            "colours": self.colours.tolist(),
        }

    def document(self) -> dict[str, Any]:
        fields: dict[str, Any] = self.run.document() | {"format": NETWORK_FORMAT}
        if isinstance(self.run, Run) and self.run.stable:
            fields["claim"]["stable"] = True
        return fields

    def save(self, path: StrPath) -> None:
        require_writable(path, inputs=[self])
        write_document(path, self.document())
