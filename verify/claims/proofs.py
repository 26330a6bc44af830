"""The theorems that Coq proves, as claims."""

from dataclasses import replace
from typing import NoReturn

from ...support.errors import UndecidedError
from ...support.progress import Progress
from .. import coq
from .evidence import Evidence
from .outcomes import Outcome, Suite
from .registry import EVERYWHERE, OURS, Claim

RULE_AGREES = "coq-rule-agrees"


def _needs_coq(_: Evidence) -> NoReturn:
    raise UndecidedError("only Coq checks this claim: run `switchbound check --coq`")


def coq_claims() -> list[Claim]:
    """A claim for each theorem, and one that ties Coq's switching rule to ours. It needs no Coq."""
    if not hasattr(coq, "theorems"):
        return []
    claims = [
        Claim(
            id=theorem.id,
            area="coq",
            statement=theorem.statement,
            place=", ".join(theorem.paper) or OURS,
            method="coq",
            extent=EVERYWHERE,
            sizes=(0, 0),
            erratum=None,
            check=_needs_coq,
            strength=getattr(theorem, "strength", "full"),
            paper=theorem.paper,
        )
        for theorem in coq.theorems()
    ]
    rule_agrees = Claim(
        id=RULE_AGREES,
        area="coq",
        statement="Coq's switching rule and the one that this toolkit runs give the same answers.",
        place=OURS,
        method="coq",
        extent="generated cases, at the threshold too",
        sizes=(0, 0),
        erratum=None,
        check=_needs_coq,
        strength="finite",
    )
    return [*claims, rule_agrees]


def check_with_coq(suite: Suite, claims: list[Claim], progress: Progress) -> Suite:
    """The suite with the outcomes of these claims, and with the axioms that they rest on."""
    report = coq.check_proofs([claim.id for claim in claims if claim.id != RULE_AGREES])
    verdicts = {verdict.theorem.id: verdict for verdict in report.verdicts}
    outcomes = []
    for claim in claims:
        found = report.rule if claim.id == RULE_AGREES else verdicts[claim.id]
        command = f"switchbound check --only {claim.id}"
        outcomes.append(Outcome(claim, found.status, claim.scope(), found.reason, 0, command))
    progress(len(outcomes), len(claims))
    return replace(
        suite, claims=[*suite.claims, *outcomes], axioms=report.axioms, coq_version=report.version
    )
