"""The claims as pytest items: ``from switchbound.verify.pytest_claims import test_claim``."""

import pytest

from .claims.registry import Claim, all_claims
from .claims.suite import run_claim

__all__ = ["test_claim"]


@pytest.mark.parametrize("claim", all_claims(), ids=lambda claim: claim.id)
def test_claim(claim: Claim) -> None:
    """A claim that is undecided or vacuous fails too."""
    outcome = run_claim(claim)
    if not outcome.passed:
        pytest.fail(f"{outcome.status}: {outcome.detail}\n{outcome.reproduce}", pytrace=False)
