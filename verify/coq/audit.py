"""Asking Coq whether each theorem proves its proposition, and from which axioms.

That a file compiles shows neither: it may prove something weaker, or admit a step.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from .build import Build
from .manifest import Theorem
from .programs import JobResult
from .report import Verdict

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec": (
        "a decidable property of natural numbers holds for all, or has a counterexample"
    ),
    "ClassicalDedekindReals.sig_not_dec": "a definition may ask whether a statement is false",
    "Classical_Prop.classic": "every statement is true or false",
    "FunctionalExtensionality.functional_extensionality_dep": (
        "functions with the same values are equal"
    ),
}
"""The axioms behind the real numbers of Coq's standard library, each with what it says."""

_STANDARD_LIBRARY = r"(?:Coq|Stdlib)\.(?:Logic|Reals)\."  # its name before and after version 9
_NO_AXIOMS = "Closed under the global context"
# Under these headings, coqchk lists what was defined with a check switched off. It still passes.
_UNCHECKED = (
    r"relying on type-in-type|relying on unsafe \(co\)fixpoints|whose positivity is assumed"
)


def audit(build: Build, theorems: Sequence[Theorem]) -> dict[str, Verdict]:
    """The verdict on each theorem, by id.

    Listing axioms takes about a second each time, so we ask about all theorems at once. Only if
    that finds fault do we ask about each.
    """
    verdicts: dict[str, Verdict] = {}
    compiled = []
    for theorem in theorems:
        if obstacle := build.obstacle(theorem.modules):
            verdicts[theorem.id] = _not_proved(theorem, obstacle)
        else:
            compiled.append(theorem)
    if compiled:
        verdicts |= _audit_groups(build, {"Audit": compiled})
    if len(compiled) > 1 and verdicts[compiled[0].id].status != "proved":
        singly = {f"Audit{number}": [theorem] for number, theorem in enumerate(compiled)}
        verdicts |= _audit_groups(build, singly)
    return verdicts


def recheck(build: Build, verdicts: dict[str, Verdict]) -> dict[str, Verdict]:
    """The verdicts once coqchk, a small checker apart from the compiler, has had its say too."""
    proved = [verdict.theorem for verdict in verdicts.values() if verdict.status == "proved"]
    if not proved:
        return verdicts
    outcome = build.recheck(sorted({theorem.module for theorem in proved}))
    if outcome.status == "passed":
        outcome = _judge_summary(outcome.output)
    if outcome.status == "passed":
        return verdicts
    return verdicts | {theorem.id: _not_proved(theorem, outcome) for theorem in proved}


def with_scan(build: Build, verdict: Verdict) -> Verdict:
    """The verdict once the scan of the theorem's files has had its say. Coq's own reason stays."""
    offences = build.offences_under(verdict.theorem.modules)
    if offences and verdict.status != "failed":
        return replace(verdict, status="failed", reason=offences[0])
    return verdict


def _audit_groups(build: Build, groups: dict[str, list[Theorem]]) -> dict[str, Verdict]:
    jobs = {name: build.script(name, _script(name, group)) for name, group in groups.items()}
    verdicts = {}
    for name, outcome in build.runner.run(jobs).items():
        axioms: tuple[str, ...] = ()
        if outcome.status == "passed":
            axioms, outcome = _judge_axioms(build, name)
        for theorem in groups[name]:
            if outcome.status == "passed":
                verdicts[theorem.id] = Verdict(theorem, "proved", axioms)
            else:
                verdicts[theorem.id] = replace(_not_proved(theorem, outcome), axioms=axioms)
    return verdicts


def _script(name: str, group: list[Theorem]) -> str:
    """Coq accepts ``Definition x : P := proof`` only if P is the type of the proof."""
    modules = sorted({module for theorem in group for module in theorem.modules})
    lines = [f"Require {module}." for module in modules]
    conjunction = "I"
    for number, theorem in enumerate(group):
        proof = f"{theorem.module}.{theorem.name}"
        lines.append(f"Definition claim{number} : {theorem.proposition} := {proof}.")
        conjunction = f"(conj claim{number} {conjunction})"
    lines.append(f"Definition all_claims := {conjunction}.")
    lines.append(f'Redirect "{name}" Print Assumptions all_claims.')
    for number, axiom in enumerate(STANDARD_AXIOMS):
        lines.append(f'Redirect "{name}-origin{number}" Locate {axiom}.')
    return "\n".join(lines) + "\n"


def _judge_axioms(build: Build, name: str) -> tuple[tuple[str, ...], JobResult]:
    """The assumptions that the script printed, and whether all are standard."""
    printed = build.redirected(name).strip()
    if printed == _NO_AXIOMS:
        return (), JobResult("passed")
    # An entry begins in the first column. A check that was switched off is listed in the same way.
    entries = set(re.findall(r"^\S+", printed, re.MULTILINE)) - {"Axioms:"}
    if not entries:
        return (), JobResult("unknown", "Coq printed no list of axioms")
    # Coq prints short names, so make sure that each stands for the standard library's axiom.
    standard = {
        axiom
        for number, axiom in enumerate(STANDARD_AXIOMS)
        if re.match(rf"Constant\s+{_STANDARD_LIBRARY}", build.redirected(f"{name}-origin{number}"))
    }
    return tuple(sorted(entries)), _judge_foreign(entries - standard)


def _judge_summary(summary: str) -> JobResult:
    """coqchk lists the axioms of all modules that it loaded, whether or not a theorem uses them."""
    listed = re.search(r"^\* Axioms:(.*?)^\*", summary, re.MULTILINE | re.DOTALL)
    if not listed:
        return JobResult("unknown", "coqchk printed no list of axioms")
    sections = re.findall(rf"(?:{_UNCHECKED}):([^*]*)", summary)
    if unchecked := set(" ".join(sections).split()) - {"<none>"}:
        names = ", ".join(sorted(unchecked))
        return JobResult("failed", f"coqchk finds that a check was switched off for {names}")
    standard = rf"{_STANDARD_LIBRARY}({'|'.join(map(re.escape, STANDARD_AXIOMS))})|<none>"
    return _judge_foreign({name for name in listed[1].split() if not re.fullmatch(standard, name)})


def _judge_foreign(assumptions: set[str]) -> JobResult:
    if not assumptions:
        return JobResult("passed")
    names = ", ".join(sorted(assumptions))
    return JobResult("failed", f"an admitted step or an axiom that is not allowed: {names}")


def _not_proved(theorem: Theorem, outcome: JobResult) -> Verdict:
    if outcome.status == "failed":
        return Verdict(theorem, "failed", reason=outcome.reason)
    return Verdict(theorem, "unknown", reason=outcome.reason)
