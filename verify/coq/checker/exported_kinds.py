"""The theorem of each kind of document, as it stands in an exported file.

None of this is trusted. The reader of the file sees the claim, and Coq confirms that it is the one
which Reading.v finds in the document.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ....support.errors import LimitError, UndecidedError
from ...checker.fields import Document
from ...checker.wirings import ListedWiring
from .terms import boolean, fraction, integer, listed, natural, option, record, unreduced

MAX_NODES = 500
"""Coq counts nodes in ones."""

MAX_EXHAUSTED = 20
MAX_EXHAUSTED_SWITCHES = 10_000
MAX_LEADS = 40_000

_METHODS = {"counting": "ByCounting", "exhaustion": "ByExhaustion", "histories": "ByHistories"}
"""For each method, the file that has ``by_<method>`` and ``by_<method>_sound``."""


class Exported(NamedTuple):
    """``holds claim`` is the theorem, and ``sound`` proves ``Results.sound`` for its check."""

    statement_files: list[str]
    holds: str
    claim: str
    proof_files: list[str]
    sound: str


def _rule(document: Document) -> str:
    named = {"basic": "RuleI", "none": "Shares None None"}
    return named.get(document["lambda"]) or f"RuleII {fraction(document['lambda'])}"


def _require_few(count: int, things: str, most: int = MAX_NODES) -> None:
    if count > most:
        raise LimitError(f"{count:,} {things} are too many to export: the limit is {most:,}")


def _network(document: Document) -> str:
    _require_few(len(document["nodes"]), "nodes")
    extensions = document if document["format"] == "switchbound/2" else {}
    weights = extensions.get("weights", [1] * len(document["edges"]))
    own_rules = [
        f"({natural(v)}, Stubborn {option(None if colour is None else boolean(colour))})"
        for v, colour in extensions.get("stubborn", [])
    ]
    for v, shares in enumerate(extensions.get("thresholds", [])):
        if shares is not None:
            both = " ".join(option(None if a == "never" else fraction(a)) for a in shares)
            own_rules.append(f"({natural(v)}, Shares {both})")
    return record(
        node_count=natural(len(document["nodes"])),
        edge_list=listed(
            f"({natural(u)}, {natural(v)}, {integer(w)})"
            for (u, v), w in zip(document["edges"], weights, strict=True)
        ),
        common_rule=_rule(document),
        own_rules=listed(own_rules),
    )


def _colours(document: Document) -> str:
    return listed(map(boolean, document["colours"]))


def _schedule(document: Document) -> str:
    return f"{listed(map(str, document['schedule']))}%nat"


def _run(document: Document) -> Exported:
    claim = record(
        run_network=_network(document),
        run_process=document["process"].title(),
        run_colours=_colours(document),
        run_schedule=_schedule(document),
        run_switches=integer(document["claim"]["switches"]),
        run_ends_stable=boolean(document["claim"].get("stable")),
    )
    return Exported(["ClaimStatement"], "run_holds", claim, ["Replay"], "check_run_sound")


def _class_run(document: Document) -> Exported:
    _require_few(len(document["sizes"]), "classes")
    claim = record(
        class_sizes=listed(map(integer, document["sizes"])),
        class_links=listed(
            f"({natural(one)}, {natural(other)}, {integer(forth)}, {integer(back)})"
            for one, other, forth, back in document["links"]
        ),
        class_rule=_rule(document),
        class_process=document["process"].title(),
        class_colours=_colours(document),
        class_schedule=_schedule(document),
        class_switches=integer(document["claim"]["switches"]),
    )
    sound = "check_class_run_sound"
    return Exported(["ClaimStatement"], "class_run_holds", claim, ["ClassRuns"], sound)


def _bound(document: Document) -> Exported:
    if document["model"] != "cps":
        raise UndecidedError(f"the proved checker does not cover the model {document['model']}")
    claim = record(
        bound_network=_network(document),
        bound_integer=boolean(document["integer"]),
        bound_value=unreduced(document["claim"]["value"]),
        bound_upper=unreduced(document["claim"]["upper"]),
    )
    return Exported(["BoundStatement"], "bound_holds", claim, ["Bounds"], "check_bound_sound")


def _worst(document: Document) -> Exported:
    used = sorted({part["method"] for part in document["parts"]})
    for part in document["parts"]:
        if part["method"] == "exhaustion":
            _require_few(len(part["nodes"]), "nodes of a part with exhaustion", MAX_EXHAUSTED)
            switches = int(Fraction(part["upper"]))
            _require_few(switches, "switches of a part with exhaustion", MAX_EXHAUSTED_SWITCHES)
    claim = record(
        worst_network=_network(document),
        worst_process=document["process"].title(),
        worst_start=option(_colours(document) if document["start"] == "given" else None),
        worst_lower=integer(document["claim"]["lower"]),
        worst_upper=integer(document["claim"]["upper"]),
    )
    each_is_sound = "(Forall_nil _)"
    for method in reversed(used):
        each_is_sound = f'(Forall_cons ("{method}", by_{method}) by_{method}_sound {each_is_sound})'
    files = ["Worst", *(_METHODS[method] for method in used)]
    sound = f"check_worst_sound _ {each_is_sound}"
    return Exported(["ClaimStatement"], "worst_holds", claim, files, sound)


def _wiring(document: Document) -> str:
    wiring = ListedWiring(document)
    _require_few(wiring.groups * wiring.sequence.q, "classes")
    if not all(line.isascii() and line.isprintable() for line in document["wiring"].values()):
        raise UndecidedError("the proved checker reads only plain spaces in the lines of a wiring")
    lines = (
        listed(f"({natural(upper)}, {integer(shift)})" for upper, shift in zip(*line, strict=True))
        for line in zip(wiring.follows, wiring.shifts, strict=True)
    )
    return record(
        bracket_size=natural(wiring.sequence.p),
        group_size=natural(wiring.sequence.q),
        brackets=listed(listed(map(integer, bracket)) for bracket in document["brackets"]),
        lines=listed(lines),
    )


def _lossless(document: Document) -> Exported:
    if document["evidence"] != "invariant":
        raise UndecidedError("the proved checker does not cover the evidence contraction")
    _require_few(sum(len(row) for rows in document["leads"] for row in rows), "leads", MAX_LEADS)
    claim = record(
        lossless_wiring=_wiring(document),
        lossless_length=natural(int(Fraction(document["claim"]["length"]))),
        lossless_classes=integer(document["claim"]["classes"]),
    )
    sound = "check_lossless_sound"
    return Exported(["GadgetStatement"], "lossless_holds", claim, ["Gadgets"], sound)


def _stall(document: Document) -> Exported:
    levels = int(Fraction(document["claim"]["levels"]))
    _require_few(levels, "levels")
    claim = record(stall_wiring=_wiring(document), stall_levels=natural(levels))
    return Exported(["GadgetStatement"], "stall_holds", claim, ["Gadgets"], "check_stall_sound")


EXPORTS: dict[str, Callable[[Document], Exported]] = {
    "run": _run,
    "class-run": _class_run,
    "bound": _bound,
    "worst": _worst,
    "lossless-gadget": _lossless,
    "gadget-stall": _stall,
}
"""For each kind, the theorem of a document that is known to be valid."""
