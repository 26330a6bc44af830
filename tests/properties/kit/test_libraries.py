"""The guide's adapters are short, and the kit notices when one of them is changed.

tests/test_docs.py runs those for NDlib as they are printed. graph-tool is not on PyPI.
"""

import re
from pathlib import Path

import pytest

GUIDE = (Path(__file__).parents[3] / "docs" / "testing.md").read_text(encoding="utf-8")
SECTION = GUIDE.partition("## Adapters for libraries")[2].partition("\n## ")[0]
ADAPTERS = {
    re.search(r"^def (\w+)", code, re.MULTILINE)[1]: code
    for code in re.findall(r"^```py(?:thon)?\n(.*?)^```", SECTION, re.DOTALL | re.MULTILINE)
}


def failure(name, old, new):
    assert old in ADAPTERS[name]
    with pytest.raises(AssertionError, match=r"^broken law") as caught:
        exec(ADAPTERS[name].replace(old, new), {})
    return str(caught.value)


def test_each_adapter_has_at_most_20_lines():
    assert list(ADAPTERS) == ["adopt", "two_way", "hopfield"]
    assert max(len(code.splitlines()) for code in ADAPTERS.values()) <= 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("adopt", "float(share)", "share", "2 >= 2/3 * 3 = 2"),
        ("adopt", "10**6", "10**17", "give a lower max_denominator"),
        ("adopt", "iteration_bunch(2)", "iteration_bunch(1)", "but it stayed"),
        ("adopt", "iteration_bunch(2)", "iteration_bunch(3)", "but it switched"),
        ("two_way", "(1 + lam) / 2", "lam", "but it switched"),
        ("two_way", 'returns="round"', 'returns="step"', "simultaneous updates"),
    ],
)
def test_a_changed_adapter_for_ndlib_is_caught(name, old, new, message):
    assert message in failure(name, old, new)
