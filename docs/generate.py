"""Write the pages that come from the claims and the map of the paper, and the plot of f."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import switchbound
from switchbound.support.files import write_text
from switchbound.verify.claims.outcomes import STATUSES, STRENGTHS, erratum_order
from switchbound.verify.claims.paper import STATEMENTS
from switchbound.verify.claims.proofs import coq_claims
from switchbound.verify.claims.registry import AREAS, OURS, PAPER, all_claims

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

The [glossary](glossary.md) defines the terms of the list below, in which n counts the nodes, m the
edges, and deg is a node's degree.
The errata have [their own page](errata.md), and `switchbound check coq --list` lists the
{theorems} theorems in Coq.'''

_ERRATA = """\
# Errata

These are corrections to {paper}. The [glossary](glossary.md) defines the terms.

**None of them refutes a bound of the paper.** Its upper bound stands after one small repair (E6).
Its proof of the lower bound covers fewer values of λ than it states (E1 to E4), but that bound is
[true for every λ](theorem.md).

`switchbound check errata` reproduces them all, and says how far each correction is checked. The
printed statements are paraphrased. Language models found these errata, and the paper's authors have
not reviewed them."""

# What a reader can run or redo by hand, for each erratum that matters. The tests run the examples.
_EVIDENCE = {
    "E1": """\
Neither block of this partition for (5,7) works as the shift:

```python
import switchbound as sb

trial = sb.try_gadget(5, 7, partition="1 2 6 7 | 3 4 5")
assert "stalls at bracket 6, where 6 is two rounds ahead of 3" in trial.reason
```""",
    "E2": """\
Let σ3 be the delay of number 3, and so on. Each line below keeps two counts of one bracket within 1
of each other. The lines add up to 0 ≥ 1.

```console
$ switchbound gadget 5 7
...
    σ7 ≥ σ3 + 1, in bracket 3
    σ4 ≥ σ7 − 1, in bracket 7
    σ1 ≥ σ4 + 1, in bracket 4
    σ5 ≥ σ1 − 1, in bracket 1
    σ2 ≥ σ5 + 1, in bracket 5
    σ6 ≥ σ2, in bracket 2
    σ3 ≥ σ6, in bracket 6
...
```""",
    "E3": """\
A shift exists exactly when p ≤ 2b+2 (`coq-shift-criterion`). As 2b = q−p, that is p/q ≤ 1/2 + 1/q.
The first pair that the paper's claim gets wrong is (11,19):

```console
$ switchbound gadget 11 19
...
Shift: none. These constraints sum to 0 ≥ 1:
...
```""",
    "E4": """\
The paper's own example (5,9) has b = 2:

```python
printed = sb.try_gadget(5, 9, shift=[1, 2, 8, 9])
assert "stalls at bracket 6, where 2 is two rounds ahead of 6" in printed.reason
assert sb.try_gadget(5, 9, shift=[8, 9]).works
```

```console
$ switchbound check E4
...
    Found: the printed set fails for 55 of the 57 pairs with p ≥ 2b, first (5,9), and for 73 of the
    73 pairs with b+1 < p < 2b, first (5,11)
...
```""",
    "E6": """\
Take a path u, v, w at λ = 1/12 and s0 = 6. Its nodes switch 5, 6 and 6 times; u passes 2 conflicts
to v, and v passes 1 to w. Then w has slack, as it needs only λ·6 = 1/2 a conflict. Subtracting what
v causes takes 1 conflict from w, and so 1/λ = 12 of its 6 switches.

```python
cps = sb.CPS(sb.graph("path:3"), s=[5, 6, 6], c={(0, 1): 2, (1, 2): 1})
system = sb.RelaxedCPS(cps, sb.Rule.of("1/12").lam, s0=6)
(turn,) = sb.responsibilities(system, {1}, clamp=False)
assert turn.rest.s[2] == -6
```""",
}

_MINOR = """
## Small gaps and typos

None of these changes a result. `switchbound check E15` prints one in full.

| Erratum | Correction |
|---|---|"""

_IN_BRIEF = {
    "E7": "Rule II must leave out isolated nodes, or they could switch for ever.",
    "E8": "The factor (λ+1)/(λ−1) should be (1+λ)/(1−λ).",
    "E9": "A top node needs (1+λ)/(1−λ)·d neighbours above it. The printed number is negative.",
    "E10": "b is (q−p)/2, and not (p−q)/2.",
    "E11": "A partition for (3,5) must separate C from E, and not A from E.",
    "E12": "A number is absent for exactly 2 brackets only if p ≥ b. In (1,5) it is absent for 4.",
    "E13": "Without contradictions, counts can still differ by 2: in (2,4) they reach 1, 2, 1, 0.",
    "E14": "Condition 1 at λ implies 1R at λ−ε. One sentence has this the wrong way round.",
    "E15": "At λ = 0.20, 0.35, 0.65 and 0.95, μ rounds to 0.409, 0.511, 0.725 and 0.957.",
    "E16": "The formula for the executions on the next level divides by t once too often.",
    "E17": "Three levels in a row need two copies of the gadget, in opposite colours.",
    "E18": "The proof of Lemma 6 treats c\\_out/s as a whole number. It works without that.",
}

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

`switchbound check --coq` proves each numbered statement of {paper}. Definition 5 claims nothing.
Without Coq, most are only partly checked: `switchbound check lemma-6` shows how.

| Statement | What it says | Proved by |
|---|---|---|"""

_LIMITS = """
The proofs assume that isolated nodes never switch (E7). Lemmas 13 and 14 need the correction
[E6](errata.md#e6).

**The upper bound** is proved twice: by [our argument](theorem.md), and by the paper's own chain of
lemmas (`coq-run-bound-by-paper`).

**The lower bounds** are proved with our graphs. The paper's own graphs are only replayed at small
sizes, and its argument for Lemmas 16 and 17 has [gaps](errata.md).

## The parts without a number

- **The shape of f (§3.3).** Coq proves that f is continuous, decreasing and convex, with the limits
  1 and 0 (`coq-f-decreasing`, `coq-f-convex`, `coq-f-limits`).
- **The shape of φ\\* (App. C).** Coq proves that it is unique and decreasing (`coq-phi-unique`,
  `coq-phi-decreasing`). Its continuity is left to prose. Its convexity and its limit are checked
  only at some λ (`phi-convex`, `f-limits`).
- **Table 1.** `f-table` and E15 check each entry.
- **Control sequences (App. B.3).** Coq proves their properties (`coq-colour-invariant`,
  `coq-balanced-occurrences`, `coq-sequence-period`, `coq-absent-for-two`), and which pairs have a
  shift (`coq-shift-criterion`).
- **Schedules, pseudo-levels and rounding (App. B.4 to B.10).** These are not in Coq. Single steps
  are proved (`level-schedule`, `degree-rounding`), and small cases replayed (`every-pair-grows`,
  `relay-construction`, `pseudo-levels`)."""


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
            name = f"`{claim.id}`" if claim.place == OURS else f"`{claim.id}` ({claim.place})"
            yield _row(name, _text(claim.statement), f"`{claim.strength}`: {_text(claim.scope())}")


def errata_page() -> Iterator[str]:
    """The lines of errata.md."""
    claims = sorted((claim for claim in all_claims() if claim.erratum), key=erratum_order)
    yield _ERRATA.format(paper=PAPER)
    yield "\n## Errors that matter"
    for claim in claims:
        if claim.erratum.matters:
            yield f"\n### {claim.id}\n\n{_text(claim.erratum.effect)}\n"
            yield f"- **As printed** ({claim.place}): {_text(claim.erratum.printed)}"
            yield f"- **Corrected:** {_text(claim.statement)} (Scope: {_text(claim.scope())}.)"
            yield f"\n{_EVIDENCE[claim.id]}"
    yield _MINOR
    for claim in claims:
        if claim.corrects and not claim.erratum.matters:
            yield _row(f"{claim.id} ({claim.place})", _IN_BRIEF[claim.id])
    withdrawn = ", ".join(claim.id for claim in claims if not claim.corrects)
    yield f"\nAt the places that {withdrawn} check, the paper may look wrong, but is right."
    yield _SLIPS


def paper_page() -> Iterator[str]:
    """The lines of paper.md."""
    yield _MAP.format(paper=PAPER)
    for statement in STATEMENTS:
        proof = ", ".join(f"`{name}`" for name in statement.proof)
        yield _row(statement.name, _text(statement.says), proof)
    yield _LIMITS


def pages() -> dict[str, str]:
    """The text of each generated page, by its name."""
    lines = {"claims.md": claims_page(), "errata.md": errata_page(), "paper.md": paper_page()}
    return {name: "\n".join([_GENERATED, "", *page, ""]) for name, page in lines.items()}


if __name__ == "__main__":
    folder = Path(__file__).parent
    for name, text in pages().items():
        write_text(folder / name, text)
    switchbound.plot(switchbound.exponent("1/3"), folder / "exponents.png")
