"""The lower-bound graphs, and certified exponents."""

from collections.abc import Iterator

from ...constructions.build import Construction
from ...constructions.lower_bound import LowerBound
from .layout import columns, short_number


def describe_construction(answer: Construction) -> Iterator[str]:
    """The size, and the growth from level to level, or from root to root of tree blocks."""
    plan = answer.plan
    options = ", ".join(f"{name} {value}" for name, value in plan.options().items())
    meaning = "the e in n^(1+e) of this family"
    if not answer.exponent_proved:
        meaning = "if the wiring runs on any number of levels, which is not proved"
    summary = [
        ("method", f"{answer.method} for {plan.family.pair}: {options}"),
        ("nodes", f"{short_number(answer.nodes)}, in {len(answer.classes.sizes)} classes"),
        ("switches", f"{short_number(answer.switches)}, replayed exactly"),
        ("exponent", f"{answer.exponent:.6f}, {meaning}"),
    ]
    if answer.method == "words":
        summary.append(("constant", f"{answer.constant:.3g}, which is switches / n^(1+e)"))
    yield from columns(summary)
    yield ""
    unit = "root" if answer.method == "blocks" else "level"
    rows: list[tuple[object, ...]] = [
        (unit, "up-degree", "switches a node", f"growth, as a share of {plan.family.factor}")
    ]
    shares = [None, *(f"{float(share):.3f}" for share in plan.growth())]
    stages = zip(plan.up_degrees(), plan.switches(), shares, strict=True)
    for stage, (up, switches, share) in enumerate(stages, 1):
        rows.append((stage, short_number(round(up)), f"{float(switches):.6g}", share))
    yield from columns(rows)


def describe_lower_bound(answer: LowerBound) -> list[str]:
    """The chosen family, beside f and the paper's best."""
    family = answer.family
    paper_method, paper = answer.paper
    digits_of_epsilon = len(str(int(answer.f.upper / answer.epsilon)))
    style = f"#.{max(5, 2 + digits_of_epsilon)}g"
    if family.method == "words":
        choice = f"words of {family.depth} letters for {family.pair}, with no logarithm lost"
    else:
        choice = f"tree blocks for {family.pair}: depth {family.depth}, relays {family.relays}"
    return columns(
        [
            ("exponent", f"{float(answer.exponent):{style}}", choice),
            ("f", f"{float(answer.f):{style}}", f"certified to be within {answer.epsilon}"),
            ("paper", f"{float(paper):{style}}", f"the best of its own methods: {paper_method}"),
        ]
    )
