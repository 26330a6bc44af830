"""The theorems that Coq proves, as claims."""

from dataclasses import replace
from functools import cache
from typing import NoReturn

from ...support.errors import UndecidedError
from ...support.progress import Progress
from .. import coq
from .evidence import Evidence
from .outcomes import Outcome, Suite
from .registry import OURS, Claim, Status, Strength

MAIN_THEOREM = "coq-theta"
# What the name "theorem" selects: the main theorem, and what can be checked of it without Coq.
THEOREM_PROOFS = (MAIN_THEOREM, "coq-upper-bound", "coq-lower-bound")
THEOREM_STEPS = (
    "run-gives-cps",
    "f-maximum",
    "good-pairs",
    "weighted-inequality",
    "explicit-bound",
)
_RULE_AGREES = "coq-rule-agrees"


def _needs_coq(_: Evidence) -> NoReturn:
    raise UndecidedError("only Coq checks this claim: run `switchbound check --coq`")


def _claim(
    id: str, statement: str, strength: Strength, scope: str, paper: tuple[str, ...] = ()
) -> Claim:
    return Claim(
        id=id,
        area="coq",
        statement=statement,
        place=", ".join(paper) or "no numbered statement",
        method="coq",
        extent=scope,
        sizes=(0, 0),
        erratum=None,
        check=_needs_coq,
        strength=strength,
        paper=paper,
    )


@cache
def coq_claims() -> tuple[Claim, ...]:
    """A claim for each theorem, and one that ties Coq's switching rule to ours. It needs no Coq."""
    theorems = [
        _claim(theorem.id, theorem.statement, "full", "the whole statement", theorem.paper)
        for theorem in coq.theorems()
    ]
    rule_agrees = _claim(
        _RULE_AGREES,
        "The switching rule in Coq's theorems, and the one that this toolkit runs, give the same "
        "answers.",
        "finite",
        "seeded runs, with nodes exactly at the threshold too",
    )
    return (*theorems, replace(rule_agrees, place=OURS))


def check_with_coq(suite: Suite, claims: list[Claim], progress: Progress) -> Suite:
    """The suite with the outcomes of these claims, and with the axioms that they rest on."""
    ids = [claim.id for claim in claims]

    def compiled(done: int, total: int | None) -> None:
        progress(len(claims) * done // (total or 1), len(claims))

    report = coq.check_proofs(
        [id for id in ids if id != _RULE_AGREES] or [coq.agreement.DECISION],
        coqchk=suite.coqchk,
        rule=_RULE_AGREES in ids,
        seed=suite.seed,
        progress=compiled,
    )
    findings: dict[str, tuple[Status, str, str]] = {
        verdict.theorem.id: (verdict.status, "", verdict.reason) for verdict in report.verdicts
    }
    if report.rule is not None:
        findings[_RULE_AGREES] = (report.rule.status, report.rule.scope, report.rule.reason)
    outcomes = list(suite.claims)
    for claim in claims:
        status, scope, reason = findings[claim.id]
        command = f"switchbound check --only {claim.id} --seed {suite.seed}"
        if suite.coqchk:
            command += " --coqchk"
        outcomes.append(Outcome(claim, status, scope or claim.scope(), reason, reproduce=command))
    return replace(suite, claims=outcomes, axioms=report.axioms, coq_version=report.version)
