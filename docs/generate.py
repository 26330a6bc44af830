"""Write the pages that come from the claims and the map of the paper, and the plot of f."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import switchbound
from switchbound.support.files import write_text
from switchbound.verify.claims.outcomes import STATUSES, STRENGTHS, erratum_order
from switchbound.verify.claims.paper import STATEMENTS
from switchbound.verify.claims.proofs import coq_claims
from switchbound.verify.claims.registry import AREAS, OURS, PAPER, Claim, Erratum, all_claims
from switchbound.verify.claims.suite import run_claim

_GENERATED = "<!-- Written by `make docs` from docs/generate.py and verify/claims: edit those. -->"

_CLAIMS = '''\
# Claims

A *claim* is a statement in words, together with a check that a machine runs. `switchbound check`
runs the claims about {paper}, and about our additions to it. It needs only Python. With `--coq` it
also has the proof assistant Coq check the [main theorem](theorem.md) and
[every numbered statement](paper.md) of the paper.

```console
$ switchbound check rules --junit claims.xml --smt obligations
...
6 claims: 1 checked, 1 erratum, 4 proved.
```

| Option | Effect |
|---|---|
| `ID…` | Show these in full: ids, areas such as `rules`, `errata`, `lemma-6`, or `all`. |
| `theorem` | Show the main theorem with `--coq`, and only some steps of it without. |
| `--all` | Print a line for every claim, before the summary. |
| `--coq` | Also run Coq. Without Coq installed, the exit code is 3. |
| `--coqchk` | As `--coq`, and run Coq's independent checker too. It takes minutes. |
| `--claims FILE.py` | Check [your own claims](#writing-your-own-claims). |
| `--list` | List the claims, and run none. |
| `--deep`, `--seed N` | Widen every range, which takes minutes; or draw other examples. |
| `--jobs N` | The most processes; by default, one for each core. |
| `--junit FILE` | Write JUnit XML, in which an undecided claim is an error. |
| `--smt FOLDER` | Write each question to the solver z3 as SMT-LIB 2.6, for another solver. |

## What a result means

{statuses}

The exit code is 1 if a claim failed, and 3 if one is `unknown` or `vacuous`. Each claim also has a
*strength*, which says how much of the statement its check covers.

{strengths}

z3 answers two questions for each step: whether its premises can hold at all, and whether they
imply its conclusion. So a proof by z3 rests on z3, and on our translation of the statement into a
formula. Where a formula describes the toolkit's code, the claim also compares the two, and the
tests plant faults in that code to see that a claim notices each one. They also give the exported
questions to a second solver, cvc5. It contradicts none, and confirms all but a few, which
[the test](../tests/verify/claims/test_smtlib.py) names.

In `--json`, `strengths` counts the `proved` and `checked` claims by strength, `not_run` lists the
proofs in Coq that were left out, and `paper` is the [map of the paper](paper.md) for this check. If
Coq ran, `axioms` lists the axioms that its proofs use, and `coqchk` says if that was asked for too.

## Writing your own claims

Mark a function with `claim`. It receives an `Evidence`, whose method `prove` takes named premises
and a conclusion as z3 formulas. For a finite check, use `require(fact)`, `equal(found, expected)`,
or `law(...)` with a [law](testing.md) that is tried on seeded examples.

```python
from pathlib import Path

Path("mine.py").write_text("""
import z3
import switchbound as sb

@sb.claim("At lambda = 1/3, a switch at least halves the node's conflicts.", strength="full")
def halving(e):
    conflicts, degree = z3.Reals("conflicts degree")
    premises = {{"may switch": conflicts - (degree - conflicts) >= degree / 3}}
    e.prove("one switch", premises, degree - conflicts <= conflicts / 2)

@sb.claim("No run on a path has more switches than edges.", strength="finite",
          scope="paths of up to {{}} nodes, at lambda = 1/3", sizes=(6, 12))
def short_on_paths(e):
    for n in range(2, e.size + 1):
        e.require(sb.worst(f"path:{{n}}", "1/3").upper <= n - 1, f"not for {{n}} nodes")
""")
```

```console
$ switchbound check --claims mine.py
...
2 claims: 1 checked, 1 proved.
```

The file is executed like any script. Its claims take the place of the built-in ones, unless you
also name `all`, and they work with `--junit`, `--smt` and `report`. In a notebook, call
`sb.check(claims=halving)`. A false fact or a false `assert` makes a claim `failed`. Any other
error, such as a typo, makes it `unknown`. No program can tell whether your formula says what your
words say, so choose the weaker strength when in doubt.

A fact is True or False, or a verdict such as that of `verify_file`. A list, a generator, text or a
method would always count as true, so it makes the claim `unknown`: write `all(...)`, or call the
method. In a formula, write `z3.And`, `z3.Or` and `z3.Not`, since Python evaluates its own `and`,
`or` and `not` before z3 sees them. Write `z3.Q(1, 3)`, since `1/3` is a rounded float. What a claim
prints goes to stderr.

## Terms in the list

- A *conflict* is an edge whose ends disagree; in a minority process, one whose ends agree. deg is
  a node's degree, n counts the nodes and m the edges.
- A *CPS* (conflict propagation system) counts the switches s of each node, and the conflicts c
  that it passes to each neighbour, under [three linear conditions](bounds.md). Conflicts arrive on
  a node's *inputs* and leave on its *outputs*, and a *source* has no inputs. A *relaxed* CPS has
  the stricter condition 1R in place of condition 1, but not at *base nodes*, which have s < s0.
- The lower-bound graphs have *levels*. For a *pair* (p,q), p of a node's q inputs switch between
  two of its own switches. These p form a *bracket*, and each bracket starts b = (q−p)/2 numbers
  after the last. The list of brackets is the *control sequence*.
- Two numbers *contradict* each other if a bracket holds both, and one has occurred 2 more times
  than the other. A set without contradictions is a *consistent block*. A *shift* delays some
  numbers by one round so that none is left, and a *relay* is an extra node that delays a switch.

The errata have [their own page](errata.md), and `switchbound check coq --list` lists the
{theorems} theorems in Coq.'''

_ERRATA = """\
# Errata

These are corrections to {paper}. [Claims](claims.md#terms-in-the-list) defines the terms.

**None of them refutes a bound of the paper.** Its upper bound stands after one small repair (E6).
Its proof of the lower bound covers fewer values of λ than it states (E1 to E4), but that bound is
[true for every λ](theorem.md).

`switchbound check errata` reproduces them. Each check finds a counterexample to the printed
statement, except for E18, which is a missing step, and then checks the correction. The printed
statements are paraphrased. Language models found these errata, and the paper's authors have not
reviewed them."""

_SLIPS = """
## Smaller slips

These were noticed in reading, and have no claim of their own. Nothing rests on them.

- §5.3, part 2 of the proof of Lemma 8: all of A is put behind the dicut. But the subtractions can
  take all inputs from a node of A, and a source belongs before the dicut. App. A.4 sets the sources
  aside, and that must be done after the subtractions.
- In the same place, Lemma 7 is applied to a system that may have lost the form of Lemma 3: a node
  can fall below s0 switches and keep some inputs. It still meets 1R, which is all that its proof
  needs.
- App. B.3: occurrence numbers differ by at most 2 after whole brackets. Part of the way through a
  bracket they can differ by 3, as `occurrence-spread` shows for (4,6).
- App. B.4: the factor 5/3 is called μ, and is 1/μ.
- App. B.5: in the chain of Ω terms, the first exponent has n for log n, and the second has a
  factor n too many.
- App. C: the stationary point is called a local minimum, and is the maximum."""

_MAP = """\
# A map of the paper

This page takes each numbered statement of {paper}, and says what a machine has checked of it.
Definitions, lemmas and theorems share one counter, and Definition 5, of the potential, claims
nothing. f is the exponent f(λ), and [Claims](claims.md#terms-in-the-list) defines the other terms.

`switchbound check --coq` proves every statement below whole, with the change that its row names.
`switchbound check` alone checks only the last column, and leaves part of most proofs to prose. For
one row, try `switchbound check lemma-6`.

| Statement | What it says | Proved whole by | Without Coq |
|---|---|---|---|"""

_OWN_PROOF = """
## The paper's own proof of the upper bound

Coq proves the upper bound twice. [Our argument](theorem.md) gives Lemma 8, Theorem 9 and
Corollary 10 directly. The paper's chain of lemmas gives them too, and loads none of that argument:

1. Lemmas 3, 4, 7, 13 and 14 give Lemma 8 for relaxed systems: `coq-lemmas-give-degree-class`,
   and so `coq-relaxed-degree-class`.
2. The sum over the degrees bounds every relaxed system: `coq-relaxed-cps-bound`.
3. As f is continuous, that gives Theorem 9 and Corollary 10: `coq-cps-bound-by-paper`,
   `coq-run-bound-by-paper`.

The chain needs the corrections E6, E7, E8 and E14, and fills in
[two details](errata.md#smaller-slips) of §5.3. Within a lemma, Coq may take another way than the
text: it proves Lemma 6 by a tangent line, and Lemma 7 by one sum, without Lemma 12."""

# The parts of the paper that have no number: each with what Coq proves, and what it does not.
_UNNUMBERED = (
    (
        "The shape of f (§3.3)",
        "It is continuous, decreasing and convex, with the limits 1 and 0: `coq-f-decreasing`, "
        "`coq-f-convex`, `coq-f-limits`.",
        "",
    ),
    (
        r"The shape of φ\*, the φ that attains f (§3.3, App. C)",
        "It is unique and decreasing: `coq-phi-unique`, `coq-phi-decreasing`.",
        "That it is continuous follows from its formula in f, in prose. `phi-convex` checks its "
        "convexity on a range of λ. `f-limits` checks that it is near 0.2178 for a tiny λ, which "
        "is no proof of the limit.",
    ),
    ("Table 1", "", "`f-table` and [E15](errata.md#e15) check each entry with intervals."),
    (
        "Control sequences (App. B.3)",
        "`coq-colour-invariant`, `coq-balanced-occurrences`, `coq-sequence-period`, "
        "`coq-absent-for-two`.",
        "",
    ),
    (
        "The schedules of the paper's graphs (App. B.4, B.5, B.8)",
        "Which pairs have a shift: `coq-shift-criterion`.",
        "`level-schedule` proves one inequality. `every-pair-grows` and `relay-construction` "
        "replay the graphs for small pairs.",
    ),
    (
        "Pseudo-levels and rounding (App. B.9, B.10)",
        "",
        "`pseudo-levels` replays small stacks. [E20](errata.md#e20) and `degree-rounding` prove "
        "one step.",
    ),
)

_SECTIONS = {
    "gap": "Small gaps and loose statements",
    "misstatement": "Small gaps and loose statements",
    "typo": "Typos",
    "withdrawn": "Withdrawn: the paper is right",
}


def _text(words: str) -> str:
    """Plain text, as Markdown."""
    return "".join(f"\\{c}" if c in "|*_<" else c for c in words)


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _meanings(heading: str, meanings: Mapping[str, str]) -> str:
    rows = [
        _row(f"`{name}`", f"{words[0].upper()}{words[1:]}.") for name, words in meanings.items()
    ]
    return "\n".join([_row(heading, "Meaning"), "|---|---|", *rows])


def _link(claim: Claim) -> str:
    return f"[{claim.id}](errata.md#{claim.id.lower()})" if claim.erratum else f"`{claim.id}`"


def claims_page() -> Iterator[str]:
    """The lines of claims.md."""
    yield _CLAIMS.format(
        paper=PAPER,
        statuses=_meanings("Status", STATUSES),
        strengths=_meanings("Strength", STRENGTHS),
        theorems=sum(claim.strength == "full" for claim in coq_claims()),
    )
    for area, title in AREAS.items():
        claims = [claim for claim in all_claims() if claim.area == area and not claim.erratum]
        if not claims:
            continue
        yield f"\n## {_text(title)} (`{area}`)\n"
        yield "| Claim | Statement | Strength and scope |\n|---|---|---|"
        for claim in claims:
            name = _link(claim) if claim.place == OURS else f"{_link(claim)} ({claim.place})"
            yield _row(name, _text(claim.statement), f"`{claim.strength}`: {_text(claim.scope())}")


def errata_page() -> Iterator[str]:
    """The lines of errata.md."""
    yield _ERRATA.format(paper=PAPER)
    section = None
    for claim in sorted((claim for claim in all_claims() if claim.erratum), key=erratum_order):
        title = "Errors that matter" if claim.erratum.matters else _SECTIONS[claim.erratum.kind]
        if title != section:
            section = title
            yield f"\n## {title}"
        yield f"\n### {claim.id}\n"
        yield from _erratum(claim, claim.erratum)
    yield _SLIPS


def _erratum(claim: Claim, erratum: Erratum) -> Iterator[str]:
    outcome = run_claim(claim)
    if not outcome.passed:
        raise SystemExit(f"{claim.id} is {outcome.status}: {outcome.detail}")
    # The tallies of seeded examples change with the version of Hypothesis, so they stay out.
    found, *_ = outcome.detail.split("; the premise of ")
    if erratum.matters:
        yield f"{_text(erratum.effect)}\n"
    yield f"- **As printed** ({claim.place}): {_text(erratum.printed)}"
    if found:
        yield f"- **Found:** {_text(found)}."
    label = "Corrected" if claim.corrects else "Checked"
    yield f"- **{label}:** {_text(claim.statement)} (Scope: {_text(claim.scope())}.)"
    if erratum.effect and not erratum.matters:
        label = "Effect" if claim.corrects else "Why it is no error"
        yield f"- **{label}:** {_text(erratum.effect)}"


def paper_page() -> Iterator[str]:
    """The lines of paper.md."""
    yield _MAP.format(paper=PAPER)
    for statement in STATEMENTS:
        proof = ", ".join(f"`{name}`" for name in statement.proof) + "."
        if statement.correction:
            proof += f" **Corrected:** {_text(statement.correction)}"
        related = [claim for claim in all_claims() if statement.name in claim.paper]
        without_coq = ", ".join(map(_link, related)) + "."
        if statement.prose:
            without_coq += f" In prose: {_text(statement.prose[0].lower() + statement.prose[1:])}"
        else:
            without_coq += " z3 proves it whole."
        yield _row(
            f"{statement.name} ({statement.place})",
            _text(statement.says),
            f"{proof} {_text(statement.note)}".strip(),
            without_coq,
        )
    yield _OWN_PROOF
    yield "\n## The parts without a number\n"
    yield "| Part | Proved in Coq | Not in Coq |\n|---|---|---|"
    yield from (_row(*part) for part in _UNNUMBERED)
    yield "\nSo Coq proves the paper's lower bounds, but not that the paper's graphs reach them."


def pages() -> dict[str, str]:
    """The text of each generated page, by its name."""
    lines = {"claims.md": claims_page(), "errata.md": errata_page(), "paper.md": paper_page()}
    return {name: "\n".join([_GENERATED, "", *page, ""]) for name, page in lines.items()}


if __name__ == "__main__":
    folder = Path(__file__).parent
    for name, text in pages().items():
        write_text(folder / name, text)
    switchbound.plot(switchbound.exponent("1/3"), folder / "exponents.png")
