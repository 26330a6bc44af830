"""What a check of the proofs has found."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ...support.result import Result
from .manifest import Theorem

if TYPE_CHECKING:
    from .agreement import RuleAgreement

Status: TypeAlias = Literal["proved", "failed", "unknown"]


@dataclass(frozen=True)
class Verdict:
    """What Coq says about one theorem.

    Parameters
    ----------
    theorem
        The entry of the manifest.
    status
        ``proved``; ``failed`` if Coq rejects the proof, if it proves something else, if it rests
        on an axiom that is not allowed, or if one of its files has a forbidden command;
        ``unknown`` if Coq gave no answer.
    axioms
        The proof rests on no axiom but these. Theorems that were checked together share one list.
    reason
        Why it is not proved.

    Examples
    --------
    >>> from switchbound.verify.coq import Verdict, theorems
    >>> Verdict(theorems()[0], "unknown", reason="the time ran out").to_json()["id"]
    'coq-theta'
    """

    theorem: Theorem
    status: Status
    axioms: tuple[str, ...] = ()
    reason: str = ""

    def to_json(self) -> dict[str, Any]:
        """The theorem and the verdict, as plain values."""
        return {
            **asdict(self.theorem),
            "paper": list(self.theorem.paper),
            "status": self.status,
            "axioms": list(self.axioms),
            "reason": self.reason,
        }


@dataclass(frozen=True, repr=False)
class ProofReport(Result):
    """The answer of ``check_proofs``.

    Parameters
    ----------
    verdicts
        One for each theorem that was asked about, in the order of the manifests.
    rule
        The comparison of Coq's rule with the toolkit's, or None if it was not asked for.
    rejected
        Why Coq or the scan rejects a file, for each such file, even if no theorem needs that file.
    unfinished
        Why Coq gave no answer on some files, likewise.
    version
        The version of Coq.
    coqchk
        Whether a theorem needed coqchk's consent too in order to count as proved.

    Examples
    --------
    >>> from switchbound.verify.coq import ProofReport, Verdict, theorems
    >>> verdict = Verdict(theorems()[0], "unknown", reason="the time ran out")
    >>> ProofReport((verdict,), None, (), (), "8.16.1", coqchk=False).status
    'unknown'
    """

    verdicts: tuple[Verdict, ...]
    rule: "RuleAgreement | None"
    rejected: tuple[str, ...]
    unfinished: tuple[str, ...]
    version: str
    coqchk: bool

    @property
    def status(self) -> Status:
        """``proved`` only if every theorem is, every file compiles, and the rules agree."""
        found: set[str] = {verdict.status for verdict in self.verdicts}
        if self.rule is not None:
            found.add(self.rule.status)
        if "failed" in found or self.rejected:
            return "failed"
        if "unknown" in found or self.unfinished:
            return "unknown"
        return "proved"

    @property
    def axioms(self) -> tuple[str, ...]:
        """The axioms that the theorems rest on, including any that made one fail."""
        return tuple(sorted({axiom for verdict in self.verdicts for axiom in verdict.axioms}))

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "proved": sum(verdict.status == "proved" for verdict in self.verdicts),
            "version": self.version,
            "coqchk": self.coqchk,
            "axioms": list(self.axioms),
            "theorems": [verdict.to_json() for verdict in self.verdicts],
            "rule": None if self.rule is None else asdict(self.rule),
            "rejected": list(self.rejected),
            "unfinished": list(self.unfinished),
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "id": verdict.theorem.id,
                "status": verdict.status,
                "paper": ", ".join(verdict.theorem.paper),
                "statement": verdict.theorem.statement,
                "reason": verdict.reason,
            }
            for verdict in self.verdicts
        ]
