"""The lower-bound graphs, and certified exponents."""

from collections.abc import Iterator

from ...verify.gadgets.build import Construction
from ...verify.gadgets.lower_bound import LowerBound
from .layout import columns, short_number


def describe_construction(answer: Construction) -> Iterator[str]:
    """The size, and the growth from stage to stage."""
    plan, family = answer.plan, answer.plan.family
    options = ", ".join(f"{name} {value}" for name, value in plan.options().items())
    yield from columns(
        [
            ("method", f"{answer.method} for {family.pair}: {options}"),
            ("nodes", f"{short_number(answer.nodes)}, in {len(answer.classes.sizes)} classes"),
            ("switches", f"{short_number(answer.switches)}, replayed exactly"),
            ("exponent", f"{answer.exponent:.6f}, the e in n^(1+e) of this family"),
        ]
    )
    yield ""
    header = ("stage", "up-degree", "switches a node", f"growth, as a share of {family.factor}")
    shares = [None, *(f"{float(share):.3f}" for share in plan.growth())]
    stages = enumerate(zip(plan.up_degrees(), plan.switches(), shares, strict=True), 1)
    rows = [(i, short_number(round(up)), f"{float(s):.6g}", share) for i, (up, s, share) in stages]
    yield from columns([header, *rows])


def describe_lower_bound(answer: LowerBound) -> list[str]:
    """The choice of blocks, beside f and the paper's best."""
    family, (method, paper) = answer.family, answer.paper
    digits = max(5, 2 + len(str(int(answer.f.upper / answer.epsilon))))
    choice = f"tree blocks for {family.pair}: depth {family.depth}, relays {family.relays}"
    return columns(
        [
            ("exponent", f"{float(answer.exponent):#.{digits}g}", choice),
            ("f", f"{float(answer.f):#.{digits}g}", f"certified to be within {answer.epsilon}"),
            ("paper", f"{float(paper):#.{digits}g}", f"the best of its own methods: {method}"),
        ]
    )
