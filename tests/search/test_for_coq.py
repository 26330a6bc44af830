"""``for_coq``: what the state search has settled is left to the proved exhaustion, if it fits."""

import pytest

from switchbound.formats.load import graph as load
from switchbound.model.network import Network
from switchbound.model.rule import Rule
from switchbound.search.narrowing import for_coq, pieces
from switchbound.search.question import Question
from switchbound.search.worst import worst
from switchbound.support.errors import InputError


def test_a_component_beyond_the_plain_checker_is_left_to_exhaustion(monkeypatch):
    monkeypatch.setattr(pieces, "_MOST_EXHAUSTED", 5)
    answer = worst("petersen", "1/3", certificate=True, for_coq=True)
    assert [(part.method, part.upper) for part in answer.certificate.parts] == [("exhaustion", 10)]


def test_it_needs_a_certificate():
    with pytest.raises(InputError, match="ask for one"):
        worst("petersen", "1/3", for_coq=True)


@pytest.mark.parametrize(
    ("name", "switches", "fits"),
    [
        ("karate", 32, True),
        ("path:32", 16, True),
        ("path:32", 200, False),
        ("path:33", 16, False),
        ("complete:64", 32, True),
        ("complete:65", 32, False),
    ],
)
def test_the_limits_count_twins_once(name, switches, fits):
    question = Question(Network(load(name), Rule.of("1/3"), "majority"), None)
    assert for_coq._fits(question, switches) == fits
