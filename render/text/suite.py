"""The outcomes of the claims: a summary for a stranger, and the list behind it."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ...verify.claims import Outcome, Suite
from ...verify.claims.proofs import MAIN_THEOREM, THEOREM_STEPS
from ...verify.coq import STANDARD_AXIOMS
from .layout import columns, paragraph

_SUBJECT = (
    "In a majority process, a node of a graph switches its colour when the neighbours that "
    "disagree with it outnumber the rest by a share λ of all. Papp and Wattenhofer (ICALP 2020) "
    "bound the number of switches on n nodes by about n^(1+f). The exponent f depends on λ, and "
    "is 1/3 at λ = 1/3."
)
_THEOREM = (
    "for every λ, the longest sequence of switches on n nodes has the length Θ(n^(1+f)), which "
    "means n^(1+f) up to constant factors"
)
_MINOR_KINDS = {"gap": "small gap", "misstatement": "loose statement", "typo": "typo"}
_NEXT_STEPS = (
    ("switchbound check --all", "every claim, a line each"),
    ("switchbound check E3", "one claim in full; `errata` shows all the errors"),
    ("switchbound report --out report.html", "all of this as a page, with figures"),
    ("switchbound worst florentine --lambda 1/3", "the most switches on one small graph"),
)
_INDENT = "  "


def tally(suite: Suite) -> str:
    """How many claims have each status."""
    counts = ", ".join(f"{count} {status}" for status, count in sorted(suite.counts.items()))
    total = _counted(len(suite.claims), "claim")
    return f"{total}: {counts}." if counts else f"{total}."


def verdict(suite: Suite) -> list[str]:
    """The answer in plain sentences: whether all passed, and where the main theorem stands."""
    if not suite.counts:
        return ["No claim was run."]
    troubles = [outcome.id for outcome in suite.claims if _is_trouble(outcome)]
    total = len(suite.claims)
    if troubles:
        more = ", …" if len(troubles) > 10 else ""
        count = f"{len(troubles)} of {_counted(total, 'claim')}"
        sentences = [f"{count} did NOT pass: {', '.join(troubles[:10])}{more}."]
    else:
        sentences = [f"All {total} claims passed." if total > 1 else "The one claim passed."]
    if all(outcome.claim.area == "own" for outcome in suite.claims):
        return sentences
    main = next((outcome for outcome in suite.claims if outcome.id == MAIN_THEOREM), None)
    if main is None:
        sentences.append(
            f"Our main theorem is sharper than the paper's bounds: {_THEOREM}. It was not checked "
            "here, since its proof needs Coq, a proof assistant."
        )
    elif main.passed:
        sentences.append(
            f"Coq {suite.coq_version}, a proof assistant, has checked the main theorem: {_THEOREM}."
            " That is sharper than the paper's bounds. No person has refereed the proof."
        )
    else:
        sentences.append(f"Coq did NOT confirm the main theorem: {_THEOREM}.")
    return sentences


def summarise_suite(suite: Suite, *, every_claim: bool = False) -> Iterator[str]:
    """A check of all built-in claims: any that did not pass, and then what it all comes to."""
    shown = [outcome for outcome in suite.claims if every_claim or _is_trouble(outcome)]
    if shown:
        yield from _entries(shown, in_full=False)
        yield ""
    yield from paragraph(_SUBJECT)
    yield ""
    yield from paragraph(" ".join(verdict(suite)))
    for title, lines in (
        ("What was proved, and by what", _what_was_proved(suite)),
        ("What is wrong in the paper", _what_is_wrong(suite)),
        ("What to try next", _what_to_try(suite)),
    ):
        yield ""
        yield title
        yield from lines


def _what_was_proved(suite: Suite) -> Iterator[str]:
    held = Counter(
        (outcome.claim.strength, outcome.claim.method == "coq" and outcome.status == "proved")
        for outcome in suite.claims
        if outcome.status in ("proved", "checked")
    )
    rows = (
        (held["full", True], "proved whole by Coq"),
        (held["full", False], "proved whole by z3, an automatic prover"),
        (held["step", False], "proved in part: z3 proves a step, and the rest is left to prose"),
        (held["finite", False], "checked in a finite range, in exact or interval arithmetic"),
        (suite.counts.get("erratum", 0), "errors in the paper confirmed, each with its correction"),
        (sum(map(_is_trouble, suite.claims)), "did NOT pass, and are shown above"),
        (len(suite.not_run), "more were NOT run, since they need --coq; none is counted above"),
    )
    yield from (f"{_INDENT}{count:3} {words}" for count, words in rows if count)
    verdicts = Counter(entry.verdict for entry in suite.paper)
    whole = verdicts["proved"] + verdicts["corrected"]
    total = verdicts.total()
    sentence = f"Of the paper's {total} numbered statements, this check proved {whole} whole"
    if verdicts["corrected"]:
        sentence += f" ({verdicts['corrected']} after a correction)"
    if verdicts["partly checked"]:
        sentence += f", and checked {verdicts['partly checked']} in part"
    if suite.not_run and whole < total:
        sentence += ". The whole proofs of the others are among those that need Coq"
    yield from paragraph(f"{sentence}.", _INDENT)
    yield from _axioms(suite, _INDENT)


def _axioms(suite: Suite, indent: str = "") -> Iterator[str]:
    accepted = any(o.claim.method == "coq" and o.status == "proved" for o in suite.claims)
    if suite.axioms is None or not (suite.axioms or accepted):
        return
    if suite.coqchk and accepted:
        yield f"{indent}coqchk, the independent checker, confirmed the proofs that Coq accepted."
    if not suite.axioms:
        yield f"{indent}The proofs that Coq accepted use no axiom."
        return
    are_standard = all(axiom in STANDARD_AXIOMS for axiom in suite.axioms)
    origin = ", which come with the real numbers of its standard library" if are_standard else ""
    yield f"{indent}Coq's proofs rest on these axioms{origin}:"
    for axiom in suite.axioms:
        yield f"{indent}{_INDENT}{axiom}{'' if axiom in STANDARD_AXIOMS else ' (NOT allowed)'}"


def _what_is_wrong(suite: Suite) -> Iterator[str]:
    confirmed = {
        outcome.id: outcome.claim.erratum
        for outcome in suite.errata
        if outcome.status == "erratum" and outcome.claim.erratum
    }
    serious = {name: erratum for name, erratum in confirmed.items() if erratum.matters}
    if serious:
        yield f"{_INDENT}None of the errors refutes the paper's bounds. These affect its proofs:"
    for name, erratum in serious.items():
        label = f"{_INDENT * 2}{name:4}"
        first, *rest = paragraph(erratum.effect, " " * len(label))
        yield label + first.lstrip()
        yield from rest
    minor = Counter(erratum.kind for erratum in confirmed.values() if not erratum.matters)
    kinds = ", ".join(_counted(count, _MINOR_KINDS[kind]) for kind, count in minor.items())
    if minor:
        yield f"{_INDENT}The other {minor.total()} do not matter: {kinds}."


def _what_to_try(suite: Suite) -> Iterator[str]:
    steps = list(_NEXT_STEPS)
    if suite.not_run:
        steps.insert(0, ("switchbound check --coq", "the main theorem and every lemma; needs Coq"))
    yield from (_INDENT + line for line in columns(steps))


def describe_suite(suite: Suite, *, in_full: bool) -> Iterator[str]:
    """A line for each claim, with the particulars of those that did not pass or were asked for."""
    yield from _entries(suite.claims, in_full=in_full)
    yield from _axioms(suite)
    ids = {outcome.id for outcome in suite.claims}
    if ids.issuperset(THEOREM_STEPS) and MAIN_THEOREM not in ids:
        yield f"The main theorem itself, {MAIN_THEOREM}, is not among these: it needs --coq."
    yield tally(suite)


def _entries(outcomes: list[Outcome], *, in_full: bool) -> Iterator[str]:
    headings = columns((o.id, o.status, o.claim.strength, o.claim.method, "") for o in outcomes)
    shared = _shared_causes(outcomes)
    for heading, outcome in zip(headings, outcomes, strict=True):
        if outcome.detail in shared:
            yield heading + outcome.claim.place
        elif in_full or _is_trouble(outcome):
            yield heading + outcome.claim.place
            yield from _particulars(outcome)
        else:
            yield heading + outcome.scope
    for cause, stopped in shared.items():
        yield f"{len(stopped)} claims by Coq, from {stopped[0].id} on, did not pass for one cause:"
        yield from paragraph(cause, _INDENT * 2)
        yield f"{_INDENT * 2}Reproduce: {stopped[0].reproduce}"


def _shared_causes(outcomes: list[Outcome]) -> dict[str, list[Outcome]]:
    """Each cause that stopped several claims by Coq, as a broken file or a broken Coq does."""
    by_cause = defaultdict(list)
    for outcome in outcomes:
        if outcome.claim.method == "coq" and _is_trouble(outcome) and outcome.detail:
            by_cause[outcome.detail].append(outcome)
    return {cause: stopped for cause, stopped in by_cause.items() if len(stopped) > 1}


def _particulars(outcome: Outcome) -> Iterator[str]:
    claim = outcome.claim
    parts = {}
    if claim.erratum is None:
        parts["Statement"] = claim.statement
    elif claim.corrects:
        parts[f"As printed ({claim.erratum.kind})"] = claim.erratum.printed
        parts["Corrected"] = claim.statement
        parts["Effect"] = claim.erratum.effect
    else:
        parts["As printed (no error)"] = claim.erratum.printed
        parts["Statement"] = claim.statement
        parts["Why this erratum is withdrawn"] = claim.erratum.effect
    parts["Scope"] = outcome.scope
    parts["Cause" if outcome.status in ("unknown", "vacuous") else "Found"] = outcome.detail
    for name, words in parts.items():
        if words:
            for line in f"{name}: {words}".splitlines():
                yield from paragraph(line, _INDENT * 2)
    if _is_trouble(outcome):
        yield f"{_INDENT * 2}Reproduce: {outcome.reproduce}"


def _is_trouble(outcome: Outcome) -> bool:
    return outcome.status is not None and not outcome.passed


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
