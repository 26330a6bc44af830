"""Formal verification and property testing of majority and minority processes on graphs.

Each command of the shell is a function here. Names load on first use, so importing is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .cli.plots import plot
    from .cli.report import report
    from .cli.tables import write_table
    from .lp.bound import Bound, bound
    from .lp.worst import Worst, worst
    from .model.cps import CPS, Violation, check_cps, check_relaxed_cps, cps_of_run
    from .model.errors import CheckError, InputError, LimitError, SwitchboundError, UndecidedError
    from .model.exponent import Exponent, exponent, lambda_from_mu
    from .model.graph import Graph
    from .model.intervals import Enclosure
    from .model.load import graph
    from .model.potential import compare_potential, potential
    from .model.relaxed import RelaxedCPS, dicut, dipartitions, relax
    from .model.responsibility import degree_class, responsibilities
    from .model.rule import Rule
    from .model.run import Run, simulate, switchable
    from .model.sequences import Pair
    from .model.upper_bound import theorem_bound
    from .verify.build import Construction, build
    from .verify.checker import Verdict, verify_document, verify_file
    from .verify.claims import Suite, check
    from .verify.gadget import Gadget, gadget
    from .verify.lower_bound import LowerBound, lower_bound
    from .verify.sweeps import sweep_graphs, sweep_pairs

__version__ = "1.0.0"

_MODULES = {
    "cli.plots": "plot",
    "cli.report": "report",
    "cli.tables": "write_table",
    "lp.bound": "Bound bound",
    "lp.worst": "Worst worst",
    "model.cps": "CPS Violation check_cps check_relaxed_cps cps_of_run",
    "model.errors": "CheckError InputError LimitError SwitchboundError UndecidedError",
    "model.exponent": "Exponent exponent lambda_from_mu",
    "model.graph": "Graph",
    "model.intervals": "Enclosure",
    "model.load": "graph",
    "model.potential": "compare_potential potential",
    "model.relaxed": "RelaxedCPS dicut dipartitions relax",
    "model.responsibility": "degree_class responsibilities",
    "model.rule": "Rule",
    "model.run": "Run simulate switchable",
    "model.sequences": "Pair",
    "model.upper_bound": "theorem_bound",
    "verify.build": "Construction build",
    "verify.checker": "Verdict verify_document verify_file",
    "verify.claims": "Suite check",
    "verify.gadget": "Gadget gadget",
    "verify.lower_bound": "LowerBound lower_bound",
    "verify.sweeps": "sweep_graphs sweep_pairs",
}

__all__ = [
    "CPS",
    "Bound",
    "CheckError",
    "Construction",
    "Enclosure",
    "Exponent",
    "Gadget",
    "Graph",
    "InputError",
    "LimitError",
    "LowerBound",
    "Pair",
    "RelaxedCPS",
    "Rule",
    "Run",
    "Suite",
    "SwitchboundError",
    "UndecidedError",
    "Verdict",
    "Violation",
    "Worst",
    "bound",
    "build",
    "check",
    "check_cps",
    "check_relaxed_cps",
    "compare_potential",
    "cps_of_run",
    "degree_class",
    "dicut",
    "dipartitions",
    "exponent",
    "gadget",
    "graph",
    "lambda_from_mu",
    "lower_bound",
    "plot",
    "potential",
    "relax",
    "report",
    "responsibilities",
    "simulate",
    "sweep_graphs",
    "sweep_pairs",
    "switchable",
    "theorem_bound",
    "verify_document",
    "verify_file",
    "worst",
    "write_table",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
