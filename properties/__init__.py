"""Hypothesis strategies and laws, for our model and for your own code.

See docs/testing.md and docs/conjectures.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .law import Law, LawReport, check_law
from .laws import LAWS
from .run_laws import no_run_beats
from .strategies import colourings, graphs, lambdas, pairs, runs, tower_runs
from .systems import relaxed_systems, tower_systems

if TYPE_CHECKING:
    from .hunting.answer import Hunt
    from .hunting.hunter import hunt
    from .kit.cases import Case
    from .kit.simulator import check_case, check_simulator
    from .machine import process_machine

# These load on first use, since `check` needs none of them.
_MODULE_OF = {
    "Hunt": "hunting.answer",
    "hunt": "hunting.hunter",
    "Case": "kit.cases",
    "check_case": "kit.simulator",
    "check_simulator": "kit.simulator",
    "process_machine": "machine",
}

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


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULE_OF[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
