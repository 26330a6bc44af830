"""The map of the paper: each numbered statement, what proves it, and what is left in prose.

The numbers are those of the paper's LaTeX source, in which definitions, lemmas and theorems share
one counter.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from .registry import Claim, Status

Verdict: TypeAlias = Literal["proved", "corrected", "partly checked", "not checked", "in doubt"]


@dataclass(frozen=True)
class Statement:
    """A numbered statement of the paper.

    ``says`` paraphrases it. Coq's claims ``proof`` together prove it whole, after the change in
    ``correction`` if there is one. Without Coq, either the claims ``proof_by_z3`` prove it whole
    too, or ``prose`` says what is left to prose. ``note`` is anything else that a reader should
    know.
    """

    name: str
    place: str
    says: str
    proof: tuple[str, ...] = ()
    prose: str = ""
    correction: str = ""
    note: str = ""
    proof_by_z3: tuple[str, ...] = ()


@dataclass(frozen=True)
class Standing:
    """What one check has shown of a statement. ``claims`` are the ids that concern it."""

    statement: Statement
    verdict: Verdict
    claims: tuple[str, ...]

    @property
    def left_in_prose(self) -> str:
        """The part of the statement that this check has left to prose."""
        if self.verdict in ("proved", "corrected"):
            return ""
        return self.statement.prose if self.verdict == "partly checked" else "All of it."

    def to_json(self) -> dict[str, Any]:
        """One entry of ``paper`` in ``check --json``."""
        return {
            "name": self.statement.name,
            "place": self.statement.place,
            "says": self.statement.says,
            "verdict": self.verdict,
            "claims": list(self.claims),
            "proof": list(self.statement.proof),
            "correction": self.statement.correction,
            "left_in_prose": self.left_in_prose,
            "note": self.statement.note,
        }


def standing(
    statement: Statement, claims: Iterable[Claim], statuses: Mapping[str, Status | None]
) -> Standing:
    """The standing of a statement, given the status of each claim that was run."""
    concerned = [claim for claim in claims if statement.name in claim.paper]
    run = [claim for claim in concerned if statuses.get(claim.id)]
    ran = {claim.id for claim in run}
    proofs = (statement.proof, statement.proof_by_z3)
    verdict: Verdict
    if any(statuses[claim.id] != claim.success for claim in run):
        verdict = "in doubt"
    elif any(proof and ran.issuperset(proof) for proof in proofs):
        verdict = "corrected" if statement.correction else "proved"
    else:
        verdict = "partly checked" if run else "not checked"
    return Standing(statement, verdict, tuple(claim.id for claim in concerned))


_LARGEST_NEEDS_E7 = "Isolated nodes must not switch (E7), or no system is largest."

STATEMENTS = (
    Statement(
        "Definition 1",
        "§4.1",
        "Every run gives a conflict propagation system (CPS): counts of switches and of conflicts "
        "passed on, which meet three linear conditions.",
        proof=("coq-run-gives-cps",),
        prose="The induction over the switches of a run.",
    ),
    Statement(
        "Lemma 2",
        "§5.1",
        "Some largest CPS passes no conflicts around a cycle.",
        proof=("coq-cycle-cancelling",),
        prose="That cancelling cycles comes to an end.",
        note=_LARGEST_NEEDS_E7,
    ),
    Statement(
        "Lemma 3",
        "§5.1",
        "In some largest relaxed CPS, the nodes with few switches take no conflicts from others.",
        proof=("coq-base-sources",),
        prose="The induction over the edges.",
        note=_LARGEST_NEEDS_E7,
    ),
    Statement(
        "Lemma 4",
        "§5.1",
        "A node that takes no conflicts passes at most s0 along each edge.",
        proof=("coq-source-edges",),
        proof_by_z3=("source-edges",),
    ),
    Statement(
        "Lemma 6",
        "§5.2",
        "An edge that carries c conflicts has the potential c^(1/f). Only a source puts out more "
        "potential than it takes in.",
        proof=("coq-potential-lemma",),
        prose="The convexity of c^(1/f), and the sums over a node's edges.",
    ),
    Statement(
        "Lemma 7",
        "§5.2",
        "The edges across any directed cut have the potential O(n²).",
        proof=("coq-dicut-bound",),
        prose="The proof; only examples are checked.",
    ),
    Statement(
        "Lemma 8",
        "§5.3",
        "The nodes with degrees in [a, 2a) switch O(n^(1+f)·a^(−f)) times.",
        proof=("coq-cps-degree-classes", "coq-relaxed-degree-class"),
        prose="The proof; only examples are checked.",
        note="For a CPS, the proof uses our bound. For a relaxed CPS, it is the paper's, from "
        "Lemmas 7, 13 and 14.",
    ),
    Statement(
        "Theorem 9",
        "§5.3",
        "Every CPS has O(n^(1+f+ε)) switches.",
        proof=("coq-paper-cps-bound",),
        prose="The sum over the degrees, and the lemmas that it rests on.",
        note="Isolated nodes must not switch (E7). Our bound gives it with ε = 0 too. The paper's "
        "own proof, for ε > 0, is coq-cps-bound-by-paper.",
    ),
    Statement(
        "Corollary 10",
        "§5.3",
        "Every run has O(n^(1+f+ε)) switches.",
        proof=("coq-paper-run-bound",),
        prose="What Theorem 9 leaves.",
        note="Isolated nodes must not switch (E7). Our bound gives it with ε = 0 too. The paper's "
        "own proof, for ε > 0, is coq-run-bound-by-paper.",
    ),
    Statement(
        "Theorem 11",
        "§6",
        "For a wide range of λ, some runs have Ω(n^(1+f−ε)) switches.",
        proof=("coq-paper-lower-bound",),
        prose="That the constructions work at every size.",
        note="It holds for every λ, and with ε = 0. The proof uses our construction. The paper's"
        " own is replayed in a finite range, and the proved checker confirms its gadget for one"
        " pair at a time.",
    ),
    Statement(
        "Lemma 12",
        "App. A.3",
        "Every directed cut is reached from the first one by moving one node at a time.",
        proof=("coq-dipartitions-obtainable",),
        prose="The proof; only small graphs are checked.",
    ),
    Statement(
        "Lemma 13",
        "App. A.4.2",
        "Subtracting the effects of one node leaves a relaxed CPS.",
        proof=("coq-subtraction",),
        prose="The induction over the nodes.",
        correction="No more switches are subtracted from a node than it has (E6).",
    ),
    Statement(
        "Lemma 14",
        "App. A.4.3",
        "A node is responsible for at most a constant times its own switches.",
        proof=("coq-responsibility",),
        prose="The induction over the nodes.",
        correction="The subtraction is the corrected one of Lemma 13.",
    ),
    Statement(
        "Lemma 15",
        "App. B.1",
        "At λ = 1/3, some runs have n^(4/3) switches, up to logarithms.",
        proof=("coq-lower-bound-at-one-third",),
        prose="That the construction works at every size.",
        note="The proof uses our construction. The paper's own is only replayed, in a finite "
        "range.",
    ),
    Statement(
        "Lemma 16",
        "App. B.6",
        "For λ < 0.476, some runs have Ω(n^(1+f−ε)) switches.",
        proof=("coq-lower-bound-below-0476",),
        prose="That tree blocks work at every size.",
        note="The paper's argument has a gap (E1, E3, E4), so the proof uses our construction.",
    ),
    Statement(
        "Lemma 17",
        "App. B.6",
        "For λ ≈ 0.635, some runs have Ω(n^(1+f−ε)) switches.",
        proof=("coq-lower-bound-near-0635",),
        prose="That tree blocks work at every size.",
        note="The paper's argument has a gap (E1, E2), so the proof uses our construction.",
    ),
    Statement(
        "Lemma 18",
        "App. B.7",
        "Any 2b consecutive numbers of the first bracket are consistent.",
        proof=("coq-short-block",),
        prose="The induction behind the formula for occurrence numbers.",
    ),
    Statement(
        "Lemma 19",
        "App. B.7",
        "The b numbers after the first bracket are consistent, and so are the last b.",
        proof=("coq-late-blocks",),
        prose="The induction behind the formula for occurrence numbers.",
    ),
    Statement(
        "Lemma 20",
        "App. B.7",
        "The last 2b numbers of the first bracket and the next b are consistent together.",
        proof=("coq-merged-last",),
        prose="The induction behind the formula for occurrence numbers.",
    ),
    Statement(
        "Lemma 21",
        "App. B.7",
        "The first b numbers and the last b are consistent together.",
        proof=("coq-merged-first",),
        prose="The induction behind the formula for occurrence numbers.",
    ),
    Statement(
        "Theorem 22",
        "App. B.8",
        "For every λ, some runs have Ω(n^(1+f̂−ε)) switches, with a smaller exponent f̂.",
        proof=("coq-relay-lower-bound",),
        prose="That the construction with relays works at every size.",
        note="The proof uses our construction. The paper's own is only replayed, in a finite "
        "range.",
    ),
)
