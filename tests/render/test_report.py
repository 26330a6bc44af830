"""The report: what it says first, and that it stands alone."""

import base64
import html
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import switchbound as sb
from switchbound.cli.main import run
from switchbound.verify.claims import registry


def test_the_report_is_self_contained_and_shows_a_failure(tmp_path, monkeypatch, capsys):
    failing = replace(
        registry.all_claims()[0], id="trial", check=lambda e: e.require(0, "<script>")
    )
    monkeypatch.setitem(registry._CLAIMS, "trial", failing)
    path = tmp_path / "report.html"
    assert run(["report", "--out", str(path), "--only", "E7", "trial", "f-table", "--json"]) == 1
    assert '"path"' in capsys.readouterr().out
    page = path.read_text(encoding="utf-8")
    links = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert all(link.startswith(("#", "data:image/svg+xml;base64,")) for link in links)
    assert all(f'id="{link[1:]}"' in page for link in links if link.startswith("#"))
    images = [base64.b64decode(link.partition(",")[2]) for link in links if link[0] != "#"]
    assert [ElementTree.fromstring(image).tag[-3:] for image in images] == ["svg"] * 4
    assert "<script>" not in page
    for words in ("did not pass", "As printed", "a selection", "z3-solver", sb.__version__):
        assert words in page


def test_the_report_opens_with_a_verdict_that_claims_only_what_was_checked(tmp_path):
    path = tmp_path / "report.html"
    sb.report(path, only=["E2", "E15", "source-edges"])
    page = path.read_text(encoding="utf-8")
    sections = re.findall(r'<h2 id="(\w+)"', page)
    assert sections[:6] == ["verdict", "theorem", "map", "trust", "errata", "gadget"]
    words = " ".join(re.sub("<[^>]*>", "", page).split())
    assert "has 1 proved whole and" in words
    assert "in the paper: 2. None refutes its bounds. Its proofs are affected by E2." in words
    assert "This report does not confirm the proof of the theorem." in words
    assert words.index("has 1 proved whole") < words.index("All 3 claims passed")
    theorem, definitions = map(html.unescape, re.findall("<pre>(.*?)</pre>", page, re.DOTALL))
    statement = Path(sb.__file__).parent / "verify" / "coq" / "Statement.v"
    assert statement.read_text(encoding="utf-8").startswith(f"{definitions}\n\n{theorem}")
    assert all(f"Definition {name} " in theorem for name in ("upper_bound", "theta_in_n"))
