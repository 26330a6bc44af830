"""The whole check: compile the proofs, audit the theorems, and compare the two rules."""

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from ...support.arguments import seconds
from ...support.clock import Clock
from ...support.errors import InputError, quote
from ...support.files import StrPath
from ...support.progress import Progress, silent
from ...support.signals import unwinding_on_sigterm
from .agreement import DECISION, RuleAgreement, compare_rule
from .audit import audit, recheck, with_scan
from .build import Build
from .manifest import SHIPPED, Theorem, theorems
from .programs import find_programs
from .report import ProofReport, Verdict


def check_proofs(
    only: Iterable[str] | None = None,
    *,
    coqchk: bool = False,
    rule: bool = True,
    seed: int = 0,
    folder: StrPath | None = None,
    time_limit: float | None = None,
    clock: Clock | None = None,
    progress: Progress | None = None,
) -> ProofReport:
    """Have Coq check the proofs, and say which theorems they establish.

    A theorem is proved if its files compile, its type is the proposition that its manifest names,
    it rests on no axiom outside ``STANDARD_AXIOMS``, and none of its files admits a step, states an
    axiom or switches off a check. The work is done on a copy in a temporary folder. Without Coq
    this raises ``UndecidedError``, which says how to get it. It does so too if the time runs out
    before the first file is begun.

    Parameters
    ----------
    only
        The ids of the theorems to check. By default all are checked, and every file is compiled.
    coqchk
        Also have the compiled proofs, and the standard library under them, checked by coqchk.
    rule
        Also compare Coq's switching rule with the toolkit's, on generated runs.
    seed
        The seed of those runs.
    folder
        A folder of Coq files with manifests. The default is the one that ships with the package.
    time_limit
        Seconds, after which the theorems that are still open are ``unknown``.
    clock
        A clock whose deadline or halt ends the check in the same way.
    progress
        Called with the number of files that are done, and the number of all.

    Examples
    --------
    >>> from switchbound.verify.coq import check_proofs
    >>> check_proofs(["coq-fermat"])
    Traceback (most recent call last):
    switchbound.support.errors.InputError: 'coq-fermat' is the id of no Coq theorem
    """
    listed = {theorem.id: theorem for theorem in theorems(folder)}
    asked = _selected(listed, only)
    needed = list(asked)
    if rule and DECISION not in [theorem.id for theorem in asked]:
        needed += _selected(listed, [DECISION])
    clock = clock or Clock()
    if time_limit is not None:
        clock = clock.within(seconds(time_limit))
    programs = find_programs()

    with unwinding_on_sigterm(), TemporaryDirectory(prefix="switchbound-coq-") as scratch:
        build = Build(SHIPPED if folder is None else Path(folder), Path(scratch), programs, clock)
        version = build.version()
        modules = [module for theorem in needed for module in theorem.modules]
        if only is None:
            modules += build.files
        build.compile(modules, progress or silent)
        verdicts = audit(build, needed)
        if coqchk:
            verdicts = recheck(build, verdicts)
        verdicts = {name: with_scan(build, verdict) for name, verdict in verdicts.items()}
        agreement = _agreement(build, verdicts[DECISION], seed) if rule else None

    return ProofReport(
        verdicts=tuple(verdicts[theorem.id] for theorem in asked),
        rule=agreement,
        rejected=(*_reasons(build, "failed"), *build.offences_under(modules)),
        unfinished=_reasons(build, "unknown"),
        version=version,
        coqchk=coqchk,
    )


def _selected(listed: dict[str, Theorem], only: Iterable[str] | None) -> list[Theorem]:
    if only is None:
        return list(listed.values())
    wanted = [only] if isinstance(only, str) else list(only)
    for name in wanted:
        if name not in listed:
            raise InputError(f"{quote(name)} is the id of no Coq theorem")
    if not wanted:
        raise InputError("only=[] is not allowed: give the id of a theorem, or None for all")
    return [theorem for theorem in listed.values() if theorem.id in wanted]


def _agreement(build: Build, decision: Verdict, seed: int) -> RuleAgreement:
    """The answers of Coq's program count only if it is proved to decide Coq's rule."""
    if decision.status != "proved":
        return RuleAgreement("unknown", reason=decision.reason)
    return compare_rule(build, decision.theorem.module, seed)


def _reasons(build: Build, status: str) -> tuple[str, ...]:
    """Each reason once: a file that could not start has that of the file before it."""
    outcomes = build.outcomes.values()
    return tuple(sorted({outcome.reason for outcome in outcomes if outcome.status == status}))
