"""What a claim is, how one is declared, and the list of the built-in claims."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from importlib import import_module
from typing import Literal, TypeAlias, get_args

from ...properties.blame import require_live_assertions
from ...support.arguments import one_of
from ...support.errors import InputError, quote
from .evidence import Z3_LOCK, Evidence

Strength: TypeAlias = Literal["full", "step", "finite"]
Status: TypeAlias = Literal["proved", "checked", "erratum", "failed", "unknown", "vacuous"]
Kind: TypeAlias = Literal["gap", "misstatement", "typo", "withdrawn"]
Check: TypeAlias = Callable[[Evidence], str | None]
"""It raises where the claim fails, and may return a remark on what it found."""

# Each of these areas is a module of this package.
_BUILT_IN_AREAS = {
    "rules": "Switching rules",
    "exponents": "The exponent f",
    "shape": "The shape of f and φ*",
    "systems": "Conflict propagation systems",
    "potential": "Potential",
    "responsibility": "Responsibility",
    "upper": "Upper bounds",
    "programs": "Linear programs",
    "histories": "Bounds from histories",
    "sequences": "Control sequences",
    "partitions": "Partitions and shifts",
    "gadgets": "The gadget for λ = 1/3",
    "constructions": "Constructions",
    "words": "Gadgets from words",
    "trees": "Tree blocks",
}
AREAS = {"coq": "Proofs in Coq", **_BUILT_IN_AREAS, "own": "Your own claims"}

PAPER = (
    "Pál András Papp and Roger Wattenhofer, “A General Stabilization Bound for Influence "
    "Propagation in Graphs” (ICALP 2020, arXiv:2004.09185)"
)
OURS = "not in the paper"
EVERYWHERE = "all parameters"
ONE_STEP = "one step, for all parameters; the induction is in prose"


@dataclass(frozen=True)
class Erratum:
    """A finding about the paper's text. ``printed`` paraphrases what the paper says.

    A ``gap`` is in a proof. A ``withdrawn`` finding is no error of the paper, and only keeps its
    id. ``effect`` says what follows for the paper; it is a comment, and no part of the check.
    ``matters`` marks the findings that break the proof of a numbered statement.
    """

    kind: Kind
    printed: str
    effect: str = ""
    matters: bool = False


@dataclass(frozen=True)
class Claim:
    """A statement and its check. For an erratum, the statement is the corrected one.

    ``claim`` explains the fields. ``file`` is where a user's claim was loaded from.
    """

    id: str
    area: str
    statement: str
    place: str
    method: str
    extent: str
    sizes: tuple[int, int]
    erratum: Erratum | None
    check: Check
    strength: Strength = "finite"
    paper: tuple[str, ...] = ()
    file: str | None = None

    def size(self, deep: bool = False) -> int:
        """The number that stands for ``{}`` in the scope."""
        usual, widened = self.sizes
        return widened if deep else usual

    def scope(self, deep: bool = False) -> str:
        """How far the check reaches."""
        return self.extent.replace("{}", str(self.size(deep)))

    @property
    def corrects(self) -> bool:
        """Whether this is an erratum that stands, and was not withdrawn."""
        return self.erratum is not None and self.erratum.kind != "withdrawn"

    @property
    def success(self) -> Status:
        """The status of the claim if its check passes."""
        if self.corrects:
            return "erratum"
        return "checked" if self.strength == "finite" else "proved"


_CLAIMS: dict[str, Claim] = {}
_declared: ContextVar[list[Claim] | None] = ContextVar("declared", default=None)


def claim(
    statement: str,
    *,
    strength: Strength,
    scope: str | None = None,
    method: str | None = None,
    place: str = OURS,
    paper: str | Iterable[str] = (),
    sizes: tuple[int, int] | None = None,
    id: str | None = None,
    erratum: Erratum | None = None,
) -> Callable[[Check], Claim]:
    """A decorator that makes a claim: a statement in words, with the function that checks it.

    The function takes an ``Evidence`` and calls its methods. It may return a remark on what it
    found. Run the claim with ``check(claims=...)`` or ``switchbound check --claims FILE.py``.

    Parameters
    ----------
    statement : str
        What is claimed, in words.
    strength : {"full", "step", "finite"}
        ``full``: the formula that z3 proves is the statement. ``step``: z3 proves a step for all
        parameters, and an induction, a sum or a premise is left to prose. ``finite``: the
        statement is checked in a finite range. The first two pass as ``proved``, and the last as
        ``checked``. Nothing can test this label, so choose the weaker one when in doubt.
    scope : str, optional
        How far the check reaches. A ``step`` says here what it leaves to prose, and a ``finite``
        claim gives its range.
    method : str, optional
        A word for the kind of a finite check, such as ``exhaustive`` or ``property``. Proofs have
        the method ``z3``.
    place : str, optional
        Where the statement is printed, such as ``§3.2``.
    paper : str or list of str, optional
        The numbered statements that it concerns, such as ``Lemma 6``.
    sizes : (int, int), optional
        The extent of the range, by default and with ``deep``. The check reads it as
        ``Evidence.size``, and it takes the place of ``{}`` in the scope.
    id : str, optional
        The claim's name. By default it is the function's name, with ``-`` for ``_``.
    erratum : Erratum, optional
        What the paper prints, where ``statement`` corrects it.

    Examples
    --------
    >>> import z3
    >>> @sb.claim("A switch removes more conflicts than it creates.", strength="full")
    ... def switches_pay(e):
    ...     lam, conflicts, degree = z3.Reals("lam conflicts degree")
    ...     switchable = conflicts >= (1 + lam) / 2 * degree
    ...     created = degree - conflicts
    ...     e.prove("one switch", [lam > 0, degree >= 1, switchable], created < conflicts)
    >>> sb.check(claims=switches_pay)
    Suite(proved=1)
    """
    if not isinstance(statement, str) or not statement.strip():
        raise InputError('a claim starts with its statement: @claim("…", strength="full")')
    level: Strength = one_of("strength", strength, get_args(Strength))
    way = _method(method, level)
    extent = _extent(scope, level, sizes)
    numbered = (paper,) if isinstance(paper, str) else tuple(map(str, paper))

    def declare(check: Check) -> Claim:
        package, _, module = str(check.__module__).rpartition(".")
        is_built_in = package == __package__
        if not is_built_in:
            require_live_assertions("claim", check)
        made = Claim(
            id=_id(check, id, erratum),
            area=module if is_built_in else "own",
            statement=" ".join(statement.split()),
            place=str(place),
            method=way,
            extent=extent,
            sizes=sizes or (0, 0),
            erratum=erratum,
            check=check,
            strength=level,
            paper=numbered,
        )
        if is_built_in:
            require_distinct([*_CLAIMS.values(), made])
            _CLAIMS[made.id] = made
        elif (declared := _declared.get()) is not None:
            declared.append(made)
        return made

    return declare


def _method(method: str | None, strength: Strength) -> str:
    if method is None:
        return "computation" if strength == "finite" else "z3"
    if strength != "finite" and method != "z3":
        raise InputError(
            f"method={quote(method)} proves nothing for all parameters: give strength='finite'"
        )
    if method == "coq":
        raise InputError("method='coq' is kept for the proofs that Coq checks: give another word")
    return str(method)


def _extent(scope: str | None, strength: Strength, sizes: tuple[int, int] | None) -> str:
    if sizes is not None and not (isinstance(sizes, tuple | list) and len(sizes) == 2):
        raise InputError(f"sizes={quote(sizes)} is not allowed: give (default, deep)")
    if scope:
        return str(scope)
    if strength == "full":
        return EVERYWHERE
    wanted = "what is left to prose" if strength == "step" else "which cases are checked"
    raise InputError(f"a claim of strength {strength!r} needs a scope that says {wanted}")


def _id(check: Check, given: str | None, erratum: Erratum | None) -> str:
    name = getattr(check, "__name__", "")
    if given is None:
        given = name.upper() if erratum else name.strip("_").replace("_", "-")
    if not isinstance(given, str) or not re.fullmatch(r"\w[\w-]{0,79}", given):
        raise InputError(
            f"id={quote(given)} is not allowed: give up to 80 letters, digits and hyphens"
        )
    return given


def require_distinct(claims: Iterable[Claim]) -> None:
    """Refuse two claims with one id. Case does not count, as it does not in ``only``."""
    seen: set[str] = set()
    for item in claims:
        if item.id.lower() in seen:
            raise InputError(f"two claims have the id {quote(item.id)}: rename one of them")
        seen.add(item.id.lower())


@contextmanager
def declarations() -> Iterator[list[Claim]]:
    """The users' claims that are declared in this block, even those that a later one shadows."""
    declared: list[Claim] = []
    token = _declared.set(declared)
    try:
        yield declared
    finally:
        _declared.reset(token)


def all_claims() -> list[Claim]:
    """Every built-in claim that needs only Python, area by area."""
    with Z3_LOCK:  # the modules make z3 terms as they load
        for area in _BUILT_IN_AREAS:
            import_module(f".{area}", __package__)
        order = list(AREAS)
        return sorted(_CLAIMS.values(), key=lambda item: order.index(item.area))
