"""Which claims a call of ``check`` covers."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable

from ...support.errors import InputError, quote
from .proofs import THEOREM_PROOFS, THEOREM_STEPS, coq_claims
from .registry import Claim, all_claims, require_distinct


def selected(only: str | Iterable[str] | None, own: list[Claim], coq: bool) -> list[Claim]:
    """The claims that ``only`` names. Without it, the user's own, or else all built-in ones.

    Coq's claims come with ``coq``, or by their own names, but never as part of a wider group.
    """
    proofs = coq_claims()
    known = [*proofs, *all_claims(), *own]
    require_distinct(known)
    usual = {item.id for item in own or all_claims()}
    wanted = usual if only is None else _named(only, known, coq)
    if coq and not any(item.id in wanted for item in proofs):
        wanted.update(item.id for item in proofs)
    return [item for item in known if item.id in wanted]


def _named(only: str | Iterable[str], known: list[Claim], coq: bool) -> set[str]:
    groups = _groups(known, coq)
    wanted: set[str] = set()
    for name in _names(only):
        if name.lower() not in groups:
            near = difflib.get_close_matches(name.lower(), groups, 1)
            hint = f"did you mean {near[0]}?" if near else "`check --list` shows them all"
            raise InputError(f"there is no claim or area {quote(name)}: {hint}")
        wanted.update(groups[name.lower()])
    return wanted


def _names(only: str | Iterable[str]) -> list[str]:
    """The words of ``only``, in which "Lemma 6" counts as the one word "Lemma-6"."""
    try:
        text = only if isinstance(only, str) else " ".join(only)
    except TypeError:
        raise InputError(f"only={quote(only)} is not allowed: give ids, such as 'E15'") from None
    text = re.sub(r"(?i)(?<![\w-])(definition|lemma|theorem|corollary)\s+(?=\d)", r"\1-", text)
    return re.findall(r"[^\s,]+", text) or [""]


def _groups(known: list[Claim], coq: bool) -> dict[str, list[str]]:
    """The ids that each name stands for."""
    groups: dict[str, list[str]] = defaultdict(list)
    for item in known:
        groups[item.area].append(item.id)
        if item.method == "coq" and not coq:
            continue
        groups["all"].append(item.id)
        if item.id in (*THEOREM_PROOFS, *THEOREM_STEPS):
            groups["theorem"].append(item.id)
        if item.erratum:
            groups["errata"].append(item.id)
        for numbered in item.paper:
            groups[numbered.lower().replace(" ", "-")].append(item.id)
    return {**groups, **{item.id.lower(): [item.id] for item in known}}
