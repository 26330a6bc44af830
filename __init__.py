"""Formal verification and property testing of majority and minority processes on graphs.

Each command of the shell is a function here. Names load on first use, so importing is quick.
"""

from typing import TYPE_CHECKING

from . import _aliases
from .support.lazy import on_first_use

if TYPE_CHECKING:
    from ._warming import warm_up
    from .constructions.build import Construction, build
    from .constructions.gadgets.gadget import Gadget, gadget
    from .constructions.gadgets.lossless import LosslessGadget
    from .constructions.gadgets.table import GadgetTable, gadget_table
    from .constructions.gadgets.wiring import Wiring
    from .constructions.lower_bound import LowerBound, lower_bound
    from .constructions.trials.answer import Trial
    from .constructions.trials.attempt import try_gadget
    from .formats.load import graph
    from .lp.bound import bound
    from .lp.certified_optimum import Bound, NoOptimumError
    from .lp.open_program import OpenProgram, program
    from .lp.theorem_bound import theorem_bound
    from .model.cps import CPS, Violation, check_cps, check_relaxed_cps, cps_of_run
    from .model.exponent import Exponent, exponent, lambda_from_mu
    from .model.graph import Graph
    from .model.intervals import Enclosure
    from .model.potential import compare_potential, potential
    from .model.relaxed import RelaxedCPS, dicut, dipartitions, relax
    from .model.responsibility import degree_class, responsibilities
    from .model.rounds import Rounds
    from .model.rule import Rule
    from .model.run import Run
    from .model.sequences import Pair
    from .properties import Hunt, hunt
    from .render.plots import plot
    from .render.report import report
    from .render.tables import write_table
    from .search.simulate import simulate, switchable
    from .search.worst import Certificate, Worst, WorstTime, worst
    from .support.errors import (
        CheckError,
        InputError,
        LimitError,
        SwitchboundError,
        SwitchboundWarning,
        UndecidedError,
    )
    from .sweeps import ConjectureSweep, sweep_conjecture, sweep_graphs, sweep_pairs
    from .sweeps.series import (
        GrowthSeries,
        LambdaSeries,
        RunSeries,
        series_growth,
        series_lambda,
        series_runs,
    )
    from .verify.checker import Verdict, verify_document, verify_file
    from .verify.claims import Evidence, Suite, check, claim
    from .verify.coq.checker import export_coq, verify_with_coq
    from .verify.saved_runs import load_run

__version__ = "1.1.0"

_aliases.install()
__getattr__ = on_first_use(__name__)

__all__ = [
    "CPS",
    "Bound",
    "Certificate",
    "CheckError",
    "ConjectureSweep",
    "Construction",
    "Enclosure",
    "Evidence",
    "Exponent",
    "Gadget",
    "GadgetTable",
    "Graph",
    "GrowthSeries",
    "Hunt",
    "InputError",
    "LambdaSeries",
    "LimitError",
    "LosslessGadget",
    "LowerBound",
    "NoOptimumError",
    "OpenProgram",
    "Pair",
    "RelaxedCPS",
    "Rounds",
    "Rule",
    "Run",
    "RunSeries",
    "Suite",
    "SwitchboundError",
    "SwitchboundWarning",
    "Trial",
    "UndecidedError",
    "Verdict",
    "Violation",
    "Wiring",
    "Worst",
    "WorstTime",
    "bound",
    "build",
    "check",
    "check_cps",
    "check_relaxed_cps",
    "claim",
    "compare_potential",
    "cps_of_run",
    "degree_class",
    "dicut",
    "dipartitions",
    "exponent",
    "export_coq",
    "gadget",
    "gadget_table",
    "graph",
    "hunt",
    "lambda_from_mu",
    "load_run",
    "lower_bound",
    "plot",
    "potential",
    "program",
    "relax",
    "report",
    "responsibilities",
    "series_growth",
    "series_lambda",
    "series_runs",
    "simulate",
    "sweep_conjecture",
    "sweep_graphs",
    "sweep_pairs",
    "switchable",
    "theorem_bound",
    "try_gadget",
    "verify_document",
    "verify_file",
    "verify_with_coq",
    "warm_up",
    "worst",
    "write_table",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
