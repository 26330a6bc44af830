"""Hypothesis strategies and laws, for our model and for your own code.

See docs/testing.md and docs/conjectures.md.
"""

from typing import TYPE_CHECKING

from ..support.lazy import on_first_use

if TYPE_CHECKING:
    from .hunting.answer import Hunt
    from .hunting.hunter import hunt
    from .kit.cases import Case
    from .kit.simulator import check_case, check_simulator
    from .law import Law, LawReport, check_law
    from .laws import LAWS
    from .machine import process_machine
    from .run_laws import no_run_beats
    from .strategies import colourings, graphs, lambdas, pairs, runs, tower_runs
    from .systems import relaxed_systems, tower_systems

__getattr__ = on_first_use(__name__)

__all__ = [
    "LAWS",
    "Case",
    "Hunt",
    "Law",
    "LawReport",
    "check_case",
    "check_law",
    "check_simulator",
    "colourings",
    "graphs",
    "hunt",
    "lambdas",
    "no_run_beats",
    "pairs",
    "process_machine",
    "relaxed_systems",
    "runs",
    "tower_runs",
    "tower_systems",
]


def __dir__() -> list[str]:
    return __all__
