"""The docs' examples run as printed, their links lead somewhere, and generated pages are fresh.

A ``python`` fence is executed, with the tests that it defines. So is each ``$`` line of a
``console`` fence, whose output must match. There a line ``...`` stands for any lines. A page's
examples share one empty folder.
"""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from switchbound.cli.main import run
from switchbound.verify.claims.registry import all_claims
from switchbound.verify.coq import theorems

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
}
FENCE = re.compile(r"^```(python|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
QUICK_PAGES = {"README.md", "tutorial.md"}
PAGES_WITH_EXAMPLES = [
    pytest.param(path, id=path.name, marks=[] if path.name in QUICK_PAGES else [pytest.mark.slow])
    for path, text in PAGES.items()
    if FENCE.search(text)
]


@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES)
def test_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    scope = {"__name__": "example"}
    for language, body in FENCE.findall(PAGES[page]):
        if language == "python":
            known = set(scope)
            exec(body, scope)
            for name in set(scope) - known:
                if name.startswith("test_"):
                    scope[name]()
            continue
        for example in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
            command, *lines = example.splitlines()
            program, *arguments = shlex.split(command)
            capsys.readouterr()
            assert program == "switchbound"
            assert run(arguments) == 0, command
            pattern = "".join("(.*\n)*" if x == "..." else re.escape(x) + "\n" for x in lines)
            output = capsys.readouterr().out
            assert re.fullmatch(pattern, output), f"{command} prints:\n{output}"


def test_links():
    for page, text in PAGES.items():
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
            path = (page.parent / target).resolve() if target else page
            assert path.exists(), f"{page.name}: {target}"
            titles = re.findall(r"^#+ (.*)", PAGES.get(path, ""), re.MULTILINE)
            anchors = {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}
            assert not anchor or anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme = PAGES[ROOT / "README.md"]
    assert [
        page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme
    ] == []


def test_generated_pages_are_fresh():
    for name, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]().items():
        assert PAGES[ROOT / "docs" / name] == text, "run `make docs`"


def test_the_claims_that_the_proofs_cite_exist():
    known = {claim.id for claim in all_claims()} | {"lower-bound"}
    known |= {theorem.id for theorem in theorems()}
    for name in ("theorem.md", "gadget-proofs.md"):
        assert set(re.findall(r"`(E\d+|[a-z]+(?:-[a-z]+)+)`", PAGES[ROOT / "docs" / name])) <= known


def test_the_api_reference_is_fresh():
    page = runpy.run_path(str(ROOT / "docs" / "reference.py"))["page"]()
    assert PAGES[ROOT / "docs" / "api.md"] == page, "run `make docs`"


def test_the_readme_counts_the_errors_that_matter():
    errata = [claim.erratum for claim in all_claims() if claim.erratum]
    serious = sum(erratum.matters for erratum in errata)
    assert f"of which {serious} affect a proof" in PAGES[ROOT / "README.md"]
