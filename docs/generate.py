"""Write the pages that come from the registry of claims, and the README's picture."""

from collections.abc import Iterator
from pathlib import Path

import switchbound
from switchbound.support.files import write_text
from switchbound.verify.claims.evidence import Evidence
from switchbound.verify.claims.registry import AREAS, PAPER, all_claims
from switchbound.verify.claims.suite import STATUSES

_GENERATED = "<!-- Written by `make docs` from verify/claims: edit the claims, not this page. -->"

_CLAIMS = """\
# Claims

`switchbound check` runs these claims. Each is a short function in `verify/claims`, with its
statement in our words, its place in the paper, its method and its scope. The places refer to
{paper}.

```console
$ switchbound check rules --junit claims.xml --smt obligations
...
6 claims: 1 checked, 1 erratum, 4 proved.
```

| Option | Effect |
|---|---|
| `ID…` or `--only ID…` | these claims, areas (in brackets below) or `errata`, in full |
| `--list` | list the claims, and run none |
| `--deep` | widen every range, and draw ten times the examples; it takes minutes |
| `--seed N` | other examples for the properties |
| `--junit FILE` | JUnit XML, in which an undecided claim is an error |
| `--smt FOLDER` | each z3 obligation as SMT-LIB, for another solver |

Every z3 proof has two obligations: its premises can hold, and they imply its conclusion. So a claim
that is `proved` rests on z3, and on our translation of the statement. A claim that does not pass
prints the command that reproduces it.

| Status | Meaning |
|---|---|"""

_ERRATA = """\
# Errata

These are corrections to {paper}.

**None of them refutes a bound of the paper.** The upper bound stands with the repairs below. The
paper's argument for the lower bound covers fewer values of λ than it states (E1 to E3), but the
bound itself holds for every λ: see [theorem.md](theorem.md).

`switchbound check errata` reproduces them all: it refutes the printed statement by a computed
counterexample, and establishes the corrected one. E18 needs only the latter, and the bound in E2
and E3 rests on our proof in prose. The printed statements are paraphrased. Language models found
these errata, and the paper's authors have not reviewed them."""

_SLIPS = """
## Smaller slips

These were noticed in reading, and have no claim of their own. Nothing rests on them.

- App. B.3: occurrence numbers differ by at most 2 after whole brackets. Part of the way through a
  bracket they can differ by 3, as `occurrence-spread` shows for (4,6).
- App. B.4: the factor 5/3 is called μ, and is 1/μ.
- App. B.5: in the chain of Ω terms, the first exponent has n for log n, and the second has a
  factor n too many.
- App. C: the stationary point is called a local minimum, and is the maximum."""

_KINDS = {
    "gap": "Gaps in proofs",
    "misstatement": "Statements that need a condition or a change",
    "typo": "Typos",
}


def _text(words: str) -> str:
    """Plain text, as Markdown."""
    return "".join(f"\\{c}" if c in "|*_<" else c for c in words)


def claims_page() -> Iterator[str]:
    """The lines of claims.md."""
    yield _CLAIMS.format(paper=PAPER)
    yield from (f"| `{name}` | {meaning} |" for name, meaning in STATUSES.items())
    for area, title in AREAS.items():
        yield f"\n## {_text(title)} (`{area}`)\n"
        yield "| Claim | Statement | Place | Method | Scope |\n|---|---|---|---|---|"
        for claim in (claim for claim in all_claims() if claim.area == area):
            name = (
                f"[{claim.id}](errata.md#{claim.id.lower()})" if claim.erratum else f"`{claim.id}`"
            )
            usual, deep = claim.sizes
            scope = claim.scope() + f" (deep: {deep})" * (usual != deep)
            statement = "Corrected: " * bool(claim.erratum) + claim.statement
            cells = map(_text, (statement, claim.place, claim.method, scope))
            yield f"| {name} | {' | '.join(cells)} |"


def errata_page() -> Iterator[str]:
    """The lines of errata.md."""
    yield _ERRATA.format(paper=PAPER)
    claims = sorted((c for c in all_claims() if c.erratum), key=lambda claim: int(claim.id[1:]))
    for kind, title in _KINDS.items():
        yield f"\n## {title}"
        for claim in claims:
            if claim.erratum and claim.erratum.kind == kind:
                yield f"\n### {claim.id}\n"
                yield f"- **As printed** ({claim.place}): {_text(claim.erratum.printed)}"
                if found := claim.check(Evidence(claim.id, claim.sizes[0])):
                    yield f"- **Evidence:** {_text(found)}."
                yield f"- **Corrected:** {_text(claim.statement)}"
                yield f"- **Checked** ({claim.method}): {_text(claim.scope())}."
    yield _SLIPS


def pages() -> dict[str, str]:
    """The text of each generated page, by its name."""
    lines = {"claims.md": claims_page(), "errata.md": errata_page()}
    return {name: "\n".join([_GENERATED, "", *page, ""]) for name, page in lines.items()}


if __name__ == "__main__":
    folder = Path(__file__).parent
    for name, text in pages().items():
        write_text(folder / name, text)
    switchbound.plot(switchbound.exponent("1/3"), folder / "exponents.png")
