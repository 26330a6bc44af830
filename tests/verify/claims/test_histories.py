"""The claims about the checker of the worst case notice a fault in it."""

import pytest

from switchbound import check
from switchbound.verify.checker import histories, worst


def status(claim_id):
    (claim,) = check(claim_id).to_json()["claims"]
    return claim["status"]


@pytest.mark.parametrize("error", [-1, 1])
@pytest.mark.parametrize(
    ("claim_id", "method"),
    [("exhaustion-is-exact", "exhaustion"), ("histories-bound-every-run", "histories")],
)
def test_a_bound_that_is_off_by_one_is_noticed(claim_id, method, error, monkeypatch):
    bound = worst._METHODS[method]
    monkeypatch.setitem(worst._METHODS, method, lambda *arguments: bound(*arguments) + error)
    assert status(claim_id) == "failed"


def test_a_checker_that_forgets_the_tolls_is_noticed(monkeypatch):
    monkeypatch.setattr(histories, "four_times_owed", lambda *arguments: 0)
    assert status("histories-bound-every-run") == "failed"
