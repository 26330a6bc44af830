"""What became of the claims in one check."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from ...support.result import Result
from .paper import STATEMENTS, Standing, standing
from .registry import Claim, Status, Strength

STATUSES: dict[Status, str] = {
    "proved": "Coq or z3 proved it for all parameters; the scope names any part left to prose",
    "checked": "it holds in the stated finite scope, in exact or interval arithmetic",
    "erratum": "refuted as printed, or a gap in a proof; the correction holds in the stated scope",
    "failed": "a counterexample was found, or Coq rejected the proof",
    "unknown": "undecided: a time limit passed, or the check itself broke",
    "vacuous": "its premise held too rarely for the check to mean anything",
}
STRENGTHS: dict[Strength, str] = {
    "full": "the formula that was proved is the whole statement",
    "step": "one step was proved for all parameters; an induction, a sum or a premise is in prose",
    "finite": "the statement was checked in a finite range",
}
PASSES = ("proved", "checked", "erratum")


@dataclass(frozen=True, repr=False)
class Outcome(Result):
    """What became of one claim.

    Parameters
    ----------
    claim : Claim
        The claim, with its ``statement``, ``strength``, ``method``, ``paper`` and ``erratum``.
    status : str or None
        ``proved``, ``checked``, ``erratum``, ``failed``, ``unknown`` or ``vacuous``. It is None in
        a listing.
    scope : str
        How far the check reached.
    detail : str
        What it found: a remark, a counterexample, or the cause of an ``unknown``.
    seconds : float
        How long it took.
    reproduce : str
        The command that runs it again.

    Examples
    --------
    >>> (outcome,) = sb.check("rule-forms").claims
    >>> outcome.status, outcome.claim.strength
    ('proved', 'full')
    """

    claim: Claim
    status: Status | None
    scope: str
    detail: str = ""
    seconds: float = 0
    reproduce: str = ""

    @property
    def id(self) -> str:
        """The name of the claim."""
        return self.claim.id

    @property
    def passed(self) -> bool:
        """Whether it is proved, checked, or a confirmed erratum."""
        return self.status in PASSES

    def __bool__(self) -> bool:
        return self.passed

    def to_json(self) -> dict[str, Any]:
        claim = self.claim
        fields: dict[str, Any] = {
            "id": claim.id,
            "status": self.status,
            "strength": claim.strength,
            "method": claim.method,
            "scope": self.scope,
            "area": claim.area,
            "place": claim.place,
            "paper": list(claim.paper),
            "statement": claim.statement,
        }
        if claim.erratum:
            fields["erratum"] = claim.id
            fields["kind"] = claim.erratum.kind
            fields["printed"] = claim.erratum.printed
            fields["effect"] = claim.erratum.effect
            fields["matters"] = claim.erratum.matters
        fields["detail"] = self.detail
        if self.status and not self.passed:
            fields["reproduce"] = self.reproduce
        return fields


@dataclass(frozen=True, repr=False)
class Suite(Result):
    """The outcomes of the claims that were asked for. It is true if all of them passed.

    Parameters
    ----------
    claims : list of Outcome
        One for each claim that was asked for.
    deep : bool
        Whether the wide ranges were used.
    seed : int
        The seed of the examples.
    not_run : tuple of Claim
        The proofs in Coq that this check left out.
    axioms : tuple of str, or None
        The axioms that the checked proofs in Coq rest on. It is None if Coq was not run.
    coq_version : str or None
        The version of Coq that was run.
    coqchk : bool
        Whether a proof in Coq needed the consent of coqchk too.

    Examples
    --------
    >>> suite = sb.check("rule-forms rule-thresholds E15")
    >>> suite
    Suite(proved=1, checked=1, erratum=1)
    >>> suite.strengths
    {'full': 1, 'step': 0, 'finite': 1}
    """

    claims: list[Outcome]
    deep: bool
    seed: int
    not_run: tuple[Claim, ...] = ()
    axioms: tuple[str, ...] | None = None
    coq_version: str | None = None
    coqchk: bool = False

    @property
    def counts(self) -> dict[str, int]:
        """How many claims have each status."""
        return dict(Counter(outcome.status for outcome in self.claims if outcome.status))

    @property
    def strengths(self) -> dict[str, int]:
        """How many of the ``proved`` and ``checked`` claims have each strength."""
        held = [o.claim.strength for o in self.claims if o.status in ("proved", "checked")]
        return {strength: held.count(strength) for strength in STRENGTHS}

    @property
    def errata(self) -> list[Outcome]:
        """The findings about the paper's text: those that matter first, withdrawn ones last."""
        found = [outcome for outcome in self.claims if outcome.claim.erratum]
        return sorted(found, key=lambda outcome: erratum_order(outcome.claim))

    @property
    def paper(self) -> list[Standing]:
        """Each numbered statement of the paper, with what this check has shown of it."""
        built_in = [outcome for outcome in self.claims if outcome.claim.area != "own"]
        statuses = {outcome.id: outcome.status for outcome in built_in}
        claims = [*self.not_run, *(outcome.claim for outcome in built_in)]
        return [standing(statement, claims, statuses) for statement in STATEMENTS]

    def __bool__(self) -> bool:
        return all(outcome.passed for outcome in self.claims)

    def __repr__(self) -> str:
        counts = ", ".join(f"{status}={count}" for status, count in self.counts.items())
        return f"Suite({counts})"

    def to_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "claims": [outcome.to_json() for outcome in self.claims],
            "counts": self.counts,
            "strengths": self.strengths,
            "deep": self.deep,
            "seed": self.seed,
            "not_run": [claim.id for claim in self.not_run],
            "paper": [entry.to_json() for entry in self.paper],
        }
        if self.axioms is not None:
            fields["axioms"] = list(self.axioms)
            fields["coq_version"] = self.coq_version
            fields["coqchk"] = self.coqchk
        return fields

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "id": outcome.id,
                "status": outcome.status,
                "method": outcome.claim.method,
                "place": outcome.claim.place,
                "statement": wording(outcome.claim),
                "scope": outcome.scope,
                "strength": outcome.claim.strength,
            }
            for outcome in self.claims
        ]


def wording(claim: Claim) -> str:
    """The statement. That of an erratum comes after what is printed, so neither is misread."""
    if claim.erratum is None:
        return claim.statement
    label = "Corrected" if claim.corrects else "This is no error"
    return f"As printed: {claim.erratum.printed} {label}: {claim.statement}"


def erratum_order(claim: Claim) -> tuple[bool, int, int, str]:
    """A key that puts the errata that matter first, and then sorts by kind and by number."""
    if claim.erratum is None:
        raise ValueError(f"{claim.id} is no erratum")
    kinds = ("gap", "misstatement", "typo", "withdrawn")
    return not claim.erratum.matters, kinds.index(claim.erratum.kind), len(claim.id), claim.id
