"""The proofs in Coq, and the code that has Coq check them.

``theorems()`` lists what is claimed, and needs no Coq. ``check_proofs()`` compiles the proofs and
says which theorems they establish, from which axioms. README.md in this folder says what to trust.
"""

from .agreement import RuleAgreement
from .audit import STANDARD_AXIOMS
from .check import check_proofs
from .manifest import Theorem, theorems
from .programs import coq_is_installed
from .report import ProofReport, Verdict

__all__ = [
    "STANDARD_AXIOMS",
    "ProofReport",
    "RuleAgreement",
    "Theorem",
    "Verdict",
    "check_proofs",
    "coq_is_installed",
    "theorems",
]
