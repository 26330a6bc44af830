"""The answers of sweeps."""

from ...sweeps import ConjectureSweep, GraphSweep
from .layout import columns, paragraph
from .worst import TIMES

_SHOWN = 10
_LONGEST_CODE = 80  # the graph6 code of 20,000 nodes has 33 million characters


def describe_graph_sweep(answer: GraphSweep) -> list[str]:
    """The maximum, and the first graphs that reach it."""
    maximum = str(answer.maximum)
    if answer.maximum.denominator > 1:
        maximum += f" ≈ {float(answer.maximum):.6g}"
    rows = [
        ("maximum", maximum),
        ("graphs", answer.graphs),
        ("extremal", _some_codes(answer.extremal)),
    ]
    if answer.order == "adversarial":
        return columns(rows)
    return columns(rows) + paragraph(
        f"This counts {TIMES[answer.order]}, from the worst colouring, by exhaustive search. "
        f"A graph's document shows only {answer.certificate_shows}."
    )


def describe_conjecture_sweep(answer: ConjectureSweep) -> list[str]:
    """The verdict, what it covers, and the first counterexamples."""
    verdicts = {
        "refuted": f"refuted: the conjecture is false on {answer.failures:,} of the graphs",
        "checked": "checked: no counterexample among these graphs",
        "vacuous": "vacuous: the premise never held, so nothing was checked",
    }
    rows = [("status", verdicts[answer.status]), ("scope", answer.scope)]
    if answer.refuted:
        rows.append(("graphs", _some_codes(answer.counterexamples)))
    return columns(rows)


def _some_codes(codes: list[str]) -> str:
    shown = [code for code in codes[:_SHOWN] if len(code) <= _LONGEST_CODE]
    hidden = len(codes) - len(shown)
    if not hidden:
        return " ".join(shown)
    if not shown:
        return f"{hidden:,}, too large to show (see --json or --out)"
    return f"{' '.join(shown)} and {hidden:,} more (see --json)"
