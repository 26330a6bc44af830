"""What a simulator supports, checked once, so that no case asks more of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...model.rule import Lambda, Rule, process_name
from ...support.errors import InputError, quote
from .cases import Case


@dataclass(frozen=True)
class Supported:
    """``rules`` is None for a simulator that takes any λ with a denominator up to the limit."""

    processes: Sequence[str]
    rules: Sequence[Rule] | None
    relabel: bool
    max_nodes: int | None
    max_denominator: int

    def allows(self, case: Case) -> bool:
        """Whether the case is within the limits on its size and its λ."""
        if self.max_nodes is not None and len(case.nodes) > self.max_nodes:
            return False
        if self.rules is not None:
            return case.rule in self.rules
        return case.rule.lam is not None and case.rule.lam.denominator <= self.max_denominator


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
