"""What a claim is, and the list of all claims."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .evidence import Evidence

AREAS = {
    "rules": "Switching rules",
    "exponents": "The function f",
    "shape": "The shape of f and φ*",
    "systems": "Conflict propagation systems",
    "potential": "Potential",
    "responsibility": "Responsibility",
    "upper": "Upper bounds",
    "sequences": "Control sequences",
    "partitions": "Partitions and shifts",
    "gadgets": "The gadget for λ = 1/3",
    "constructions": "Constructions",
    "theorem": "Tree blocks",
}
PAPER = (
    "Pál András Papp and Roger Wattenhofer, “A General Stabilization Bound for Influence "
    "Propagation in Graphs” (ICALP 2020, arXiv:2004.09185)"
)
OURS = "not in the paper"
ONE_STEP = "one step, for all parameters; induction does the rest"
BY_THEOREM = (
    "certificates of the premises of our theorem, whose proof (docs/theorem.md) is in prose"
)

Check = Callable[["Evidence"], str | None]
"""It raises where the claim fails, and may return a remark on what it found."""


@dataclass(frozen=True)
class Erratum:
    """``kind`` is ``typo``, ``misstatement`` or ``gap`` (in a proof)."""

    kind: str
    printed: str


@dataclass(frozen=True)
class Claim:
    """A statement and its check. ``sizes`` holds the default and the deep extent of its scope.

    The method ``z3`` means a proof for all parameters. For an erratum, the statement is the
    corrected one.
    """

    id: str
    area: str
    statement: str
    place: str
    method: str
    extent: str
    sizes: tuple[Any, Any]
    erratum: Erratum | None
    check: Check

    def scope(self, deep: bool = False) -> str:
        """How far the check reaches."""
        return self.extent.replace("{}", str(self.sizes[deep]))

    @property
    def success(self) -> str:
        """The status of the claim if its check passes."""
        return "erratum" if self.erratum else "proved" if self.method == "z3" else "checked"


_CLAIMS: dict[str, Claim] = {}


def claim(
    place: str,
    method: str,
    scope: str = "all parameters",
    sizes: tuple[Any, Any] = (None, None),
    erratum: Erratum | None = None,
) -> Callable[[Check], Check]:
    """Register a check. Its name gives the id, and its docstring the statement."""

    def register(check: Check) -> Check:
        name = check.__name__.upper() if erratum else check.__name__.replace("_", "-")
        area, statement = (
            check.__module__.rpartition(".")[2],
            " ".join((check.__doc__ or "").split()),
        )
        _CLAIMS[name] = Claim(name, area, statement, place, method, scope, sizes, erratum, check)
        return check

    return register


def all_claims() -> list[Claim]:
    """Every claim, area by area."""
    for area in AREAS:
        import_module(f".{area}", __package__)
    return sorted(_CLAIMS.values(), key=lambda item: list(AREAS).index(item.area))
