"""What a simulator supports, checked once, so that no case asks more of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...model.rule import Lambda, Rule, process_name
from ...support.errors import InputError, quote
from ..features import Features
from .cases import Case

MAX_DENOMINATOR = 10**17
MAX_WEIGHT = 10**12


@dataclass(frozen=True)
class Supported:
    """``rules`` is None for a simulator that takes any λ with a denominator up to the limit."""

    processes: Sequence[str]
    rules: Sequence[Rule] | None
    relabel: bool
    max_nodes: int | None
    max_denominator: int
    features: Features
    max_weight: int

    @property
    def usual_rules(self) -> Sequence[Rule]:
        """The given rules, or else λ = 1/3."""
        return self.rules or [Rule(Fraction(1, 3))]

    @property
    def for_graphs(self) -> "Supported":
        """The limits on the plain cases, whose λ may turn into thresholds of (1+λ)/2."""
        if not self.features.thresholds:
            return self
        return replace(self, rules=None, max_denominator=max(10, self.max_denominator // 2))

    def allows(self, case: Case) -> bool:
        """Whether the case is within the limits on its size and its numbers."""
        if self.max_nodes is not None and len(case.nodes) > self.max_nodes:
            return False
        if any(abs(weight) > self.max_weight for weight in case.weights or ()):
            return False
        if finest_share(case) > self.max_denominator:
            return False
        if self.rules is not None:
            return case.rule in self.rules
        return case.rule.lam is not None and case.rule.lam.denominator <= self.max_denominator


def finest_share(case: Case) -> int:
    """The largest denominator in the nodes' own thresholds."""
    pairs = (case.thresholds or {}).values()
    return max((share.denominator for pair in pairs for share in pair if share), default=1)


def process_names(processes: Sequence[str]) -> list[str]:
    """One process or several, checked."""
    if not isinstance(processes, Iterable):
        raise InputError(
            f"processes={quote(processes)} is not allowed: give majority, minority or both"
        )
    names = [processes] if isinstance(processes, str) else list(processes)
    if not names:
        raise InputError(f"processes={quote(processes)} is empty: give majority, minority or both")
    return [process_name(name) for name in names]


def given_rules(lam: Lambda | Iterable[Lambda] | None) -> list[Rule] | None:
    """One λ or several, checked. None stands for every λ."""
    if lam is None:
        return None
    values = list(lam) if isinstance(lam, Iterable) and not isinstance(lam, str) else [lam]
    if not values:
        raise InputError(f"lam={quote(lam)} is empty: give a lambda, several, or 'basic'")
    return list(dict.fromkeys(Rule.of(value) for value in values))
