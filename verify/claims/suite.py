"""Running the claims."""

import ctypes
import inspect
import shlex
import time
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...properties.blame import is_failed_assertion, place
from ...support.arguments import seconds, whole
from ...support.errors import InputError, UndecidedError, quote
from ...support.files import StrPath, require_writable, write_text
from ...support.progress import Progress, silent
from .ahead import checking_ahead
from .evidence import Z3_LOCK, Evidence, Refuted, Vacuous
from .junit import junit_xml
from .outcomes import STATUSES as STATUSES
from .outcomes import Outcome as Outcome
from .outcomes import Suite
from .own import Sources, own_claims
from .proofs import check_with_coq, coq_claims
from .registry import Claim, Status
from .selection import selected


def check(
    only: str | Iterable[str] | None = None,
    *,
    claims: Sources | None = None,
    coq: bool = False,
    coqchk: bool = False,
    list: bool = False,
    deep: bool = False,
    seed: int = 0,
    time_limit: float = 60,
    junit: StrPath | None = None,
    smt: StrPath | None = None,
    progress: Progress | None = None,
    jobs: int = 1,
) -> Suite:
    """Check claims: those of the paper and of this project, or your own.

    The answer is true if every claim passed. Calls from several threads take turns, claim by
    claim, since z3's terms share one context.

    Parameters
    ----------
    only : str or list of str, optional
        Ids, areas, numbered statements such as ``"Lemma 6"``, ``"errata"`` or ``"all"``.
        ``"theorem"`` is the main theorem with ``coq``, and only some steps of it without.
    claims : path, module, claim, or a list of them, optional
        Your own claims, made with ``claim``. A file is executed, like any Python script. They are
        checked in place of the built-in claims, unless ``only`` names both, as ``"all"`` does.
    coq : bool
        Also have Coq check the proofs that ship with the package. Naming one of them in ``only``
        does the same. Without Coq this raises ``UndecidedError``.
    coqchk : bool
        As ``coq``, and have Coq's independent checker check the compiled proofs again. It takes
        minutes.
    list : bool
        List the claims, and run none.
    deep : bool
        Widen every finite range, and draw ten times the examples. It takes minutes.
    seed : int
        Fixes the examples that are drawn.
    time_limit : float
        Seconds for each call of z3. A claim that needs more is ``unknown``.
    junit : path, optional
        Write the outcomes as JUnit XML.
    smt : path, optional
        A folder that receives each call of z3 as an SMT-LIB file, for another solver.
    progress : callable, optional
        ``progress(done, total)`` is called before the first claim and after each.
    jobs : int
        The most processes that share the built-in claims. Only this one works with ``smt``.

    Examples
    --------
    >>> suite = sb.check("E15")
    >>> suite
    Suite(erratum=1)
    >>> suite.claims[0].claim.statement
    'Correctly rounded, these four values of μ are 0.409, 0.511, 0.725 and 0.957.'
    """
    seed = whole("seed", seed, 0)
    limit = seconds(time_limit)
    jobs = whole("jobs", jobs, 1)
    own = [] if claims is None else own_claims(claims)
    chosen = selected(only, own, coq or coqchk)
    ids = {item.id for item in chosen}
    not_run = tuple(item for item in coq_claims() if item.id not in ids)
    suite = Suite([], deep, seed, not_run, coqchk=coqchk)
    if list:
        if junit is not None or smt is not None:
            raise InputError("a listing runs nothing, so it cannot write junit or smt")
        return replace(suite, claims=[Outcome(item, None, item.scope(deep)) for item in chosen])
    require_writable(junit, inputs=[item.file for item in own])
    folder = None if smt is None else _writable_folder(smt)
    tell = progress or silent
    tell(0, len(chosen))

    # Coq goes first, so that nobody waits for the other claims to learn that it is missing.
    proofs = [item for item in chosen if item.method == "coq"]
    if proofs:
        suite = check_with_coq(suite, proofs, lambda done, _: tell(done, len(chosen)))
    others = [item for item in chosen if item.method != "coq"]
    run = partial(run_claim, deep=deep, seed=seed, time_limit=limit, smt=folder)
    found: dict[str, Outcome] = {}
    # A worker is ended at any moment, and so must write no file.
    with checking_ahead(others, run, 0 if folder else jobs - 1, found) as in_order:
        for item in in_order:
            if item.id not in found:
                found[item.id] = run(item)
            tell(len(proofs) + len(found), len(chosen))
    suite.claims.extend(found[item.id] for item in others)
    if junit is not None:
        write_text(junit, junit_xml(suite))
    return suite


def _writable_folder(path: StrPath) -> Path:
    folder = Path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None
    require_writable(folder / "probe")
    return folder


def run_claim(
    claim: Claim,
    *,
    deep: bool = False,
    seed: int = 0,
    time_limit: float = 60,
    smt: Path | None = None,
) -> Outcome:
    """Check one claim. Only a refutation makes it ``failed``: a check that breaks is undecided."""
    evidence = Evidence(claim.id, claim.size(deep), deep, seed, time_limit, smt, claim.statement)
    with Z3_LOCK:
        start = time.perf_counter()
        status, detail = _decide(claim, evidence)
        took = time.perf_counter() - start
    return Outcome(claim, status, claim.scope(deep), detail, took, _command(claim, seed, deep))


def _decide(claim: Claim, evidence: Evidence) -> tuple[Status, str]:
    try:
        remark = claim.check(evidence)
    except Refuted as error:
        return "failed", str(error)
    except Vacuous as error:
        return "vacuous", str(error)
    except UndecidedError as error:
        return "unknown", str(error)
    except (Exception, SystemExit) as error:
        if isinstance(error, ctypes.ArgumentError) and "KeyboardInterrupt" in str(error):
            raise KeyboardInterrupt from None  # as z3's bindings report it
        if is_failed_assertion(error, claim.check):
            return "failed", f"{str(error) or 'an assertion is false'} ({place(error)})"
        return "unknown", f"the check broke with {type(error).__name__}: {error} ({place(error)})"
    if evidence.refutation is not None:
        return "failed", evidence.refutation
    if inspect.isgenerator(remark) or inspect.iscoroutine(remark) or inspect.isasyncgen(remark):
        if inspect.iscoroutine(remark):
            remark.close()  # or Python would warn that it was never awaited
        return "unknown", "the check never ran: write a plain function, without yield or async"
    if remark is not None and not isinstance(remark, str):
        advice = "give a fact to require, and a formula to prove"
        return "unknown", f"the check returned {quote(remark)}, which decides nothing: {advice}"
    if not evidence.checks:
        return "vacuous", "nothing was checked: call prove, require, equal or law"
    if claim.method == "z3" and not evidence.obligations:
        return "vacuous", "z3 proved nothing: call prove, or give strength='finite'"
    return claim.success, "; ".join(filter(None, [remark, *evidence.remarks]))


def _command(claim: Claim, seed: int, deep: bool) -> str:
    if claim.area == "own" and claim.file is None:
        name = getattr(claim.check, "__name__", "…")
        return f"switchbound.check(claims={name}, seed={seed}, deep={deep})"
    words = ["switchbound", "check", "--only", claim.id, "--seed", str(seed)]
    if claim.file:
        words += ["--claims", claim.file]
    if deep:
        words.append("--deep")
    return shlex.join(words)
