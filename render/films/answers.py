"""The film of each kind of answer."""

from dataclasses import replace
from functools import singledispatch

from ...constructions.build import Construction
from ...constructions.gadgets.gadget import Gadget
from ...constructions.gadgets.lossless import LosslessGadget
from ...constructions.gadgets.wiring import Wiring
from ...constructions.trials.answer import Trial
from ...model.rounds import Rounds
from ...model.run import Run
from ...properties.hunting.answer import Hunt
from ...search.certificate import Certificate
from ...search.worst import Worst, WorstTime
from ...support.errors import InputError, LimitError, quote
from ...support.result import readable
from ...sweeps import ConjectureSweep, GraphSweep
from ...sweeps.series import RunSeries
from ...sweeps.series.quantity import time_in_words
from .film import Film
from .gadgets import MAX_CLASSES, film_in_rounds, film_of_stall, film_of_wiring
from .runs import film_of_construction, film_of_run, is_showable

_TIMES = {
    "benevolent": "The fewest switches to a stable colouring",
    "random": "The expected switches",
    "synchronous": "The rounds",
}


def is_about_a_run(answer: object) -> bool:
    """Whether a filmstrip is the figure that an answer gets unless the user asks for another."""
    if isinstance(answer, Construction):
        return is_showable(answer)
    if isinstance(answer, ConjectureSweep):
        return answer.counterexample is not None
    return isinstance(answer, Run | Rounds | Worst | Certificate | WorstTime | Hunt | GraphSweep)


@singledispatch
def film_of(answer: object) -> Film:
    """What there is to watch in an answer."""
    raise InputError(f"answer={quote(answer)} holds no run to show: draw it as .svg, .png or .pdf")


film_of.register(Run | Rounds, film_of_run)
film_of.register(Construction, film_of_construction)


@film_of.register
def _of_worst(answer: Worst | Certificate) -> Film:
    return film_of_run(
        answer.run, f"No run from this colouring has over {answer.upper:,} switches."
    )


@film_of.register
def _of_worst_time(answer: WorstTime) -> Film:
    value = readable(answer.lower)
    if not answer.exact:
        value = f"from {value} to {readable(answer.upper)}"
    start = "this colouring" if answer.given else "the worst colouring"
    note = f"{_TIMES[answer.order]}, from {start}: {value}."
    return _in_order(film_of_run(answer.run, note), answer.order)


def _in_order(film: Film, order: str) -> Film:
    if order == "random":
        return replace(film, notes=[*film.notes, "This is one possible run."])
    return replace(film, goal="fewer") if order == "benevolent" else film


@film_of.register
def _of_refutation(answer: Hunt | ConjectureSweep) -> Film:
    if isinstance(answer, Hunt):
        answer.require_counterexample("draw")
    if answer.counterexample is None:
        raise InputError("there is no counterexample to draw")
    return film_of_run(answer.counterexample, "This is the counterexample.")


@film_of.register
def _of_graph_sweep(answer: GraphSweep) -> Film:
    note = (
        f"Among the {answer.graphs:,} graphs of the sweep, this one has the most "
        f"{time_in_words(answer.order, answer.process)}: {readable(answer.maximum)}."
    )
    return _in_order(film_of_run(answer.extremal_run(), note), answer.order)


@film_of.register
def _of_run_series(answer: RunSeries) -> Film:
    return film_of_run(answer.longest, f"This is the longest of {len(answer.seeds):,} sampled.")


def _listed(gadget: LosslessGadget) -> Wiring:
    if gadget.wiring is None:
        raise LimitError(f"the gadget for {gadget.pair} has too many classes to list, or to play")
    return gadget.wiring


@film_of.register
def _of_lossless(answer: LosslessGadget) -> Film:
    return film_of_wiring(_listed(answer), f"A lossless gadget for {answer.pair}", None)


@film_of.register
def _of_gadget(answer: Gadget) -> Film:
    lam = answer.family.lam
    if answer.lossless is not None:
        return film_of_wiring(_listed(answer.lossless), f"A lossless gadget for {answer.pair}", lam)
    if answer.q**2 > MAX_CLASSES:
        raise LimitError(
            f"the paper's gadget for {answer.pair} has {answer.q**2:,} classes a level; the limit "
            f"for playing it is {MAX_CLASSES:,}"
        )
    title = f"The paper's gadget for {answer.pair}"
    if answer.shift is None:
        title = f"The paper's wiring for {answer.pair}, which no shift mends"
    return film_in_rounds(Wiring.of_shift(answer.pair.sequence, answer.shift or ()), title, lam)


@film_of.register
def _of_trial(answer: Trial) -> Film:
    if answer.wiring is None:
        raise InputError(f"there is nothing to play: {answer.reason}")
    verdict = "works" if answer.works else "does not work"
    title = f"This {answer.tried} for ({answer.p},{answer.q}) {verdict}"
    if answer.stall is not None:
        return film_of_stall(answer.stall, title, None)
    return (film_of_wiring if answer.works else film_in_rounds)(answer.wiring, title, None)
