"""The true worst case of a graph: exact where that can be had, and else a range around it."""

import html
import os
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack, get_args, overload

from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.graph import Array
from ..model.network import Network
from ..model.rule import Lambda, optional_rule, process_name
from ..model.run import Run
from ..support import signals
from ..support.arguments import one_of, seconds, whole
from ..support.background import in_background, interruptible, wait_for
from ..support.clock import Clock
from ..support.errors import InputError, LimitError
from ..support.files import StrPath, require_writable
from ..support.inputs import tracks_inputs
from ..support.keywords import checks_keywords
from ..support.result import Certified, html_table
from .certificate import Certificate
from .narrowing.driver import narrow
from .narrowing.ledger import Standing
from .orders.answer import WorstTime
from .question import Question, given_colours
from .states.exact import SMALL, longest_run

if TYPE_CHECKING:
    from ..lp.bound import Bound

__all__ = ["Certificate", "Worst", "WorstTime", "worst"]

OtherOrder: TypeAlias = Literal["benevolent", "random", "synchronous"]
ORDERS: tuple[str, ...] = ("adversarial", *get_args(OtherOrder))

_GRACE = 0.3  # seconds past the time limit for which the last results are awaited
_GLIMPSE = 0.02  # seconds between two looks at the clock

LOWER_RESTS_ON = "a run, replayed step by step"
_RESTS_ON = {
    "program": "a certificate of the cuts model",
    "histories": "the bound by edge histories, in integers; ask for a certificate to check it",
    "counting": "counting: the conflicts at the start, over the least waste of a switch",
    "search": "exhaustive search alone; no certificate backs it",
    "search+program": "exhaustive search of some components, which no certificate backs, "
    "and a certificate of the cuts model for the rest",
    "search+histories": "exhaustive search of some components, which no certificate backs, "
    "and the bound by edge histories for the rest",
    "search+counting": "exhaustive search of some components, which no certificate backs, "
    "and counting conflicts in the rest",
}
_PROVED_BY = {"exhaustion": "exhaustion", "histories": "edge histories", "counting": "counting"}


@dataclass(frozen=True, repr=False)
class Worst(Certified):
    """A range: ``lower`` ≤ the most switches of any run ≤ ``upper``.

    ``document`` and ``save`` give the run alone. ``certificate`` has the proof of both ends.

    Parameters
    ----------
    run
        A run of ``lower`` switches.
    upper
        No run has more switches.
    upper_from
        The method that gave ``upper``: ``search``, ``histories``, ``program`` or ``counting``. The
        last three follow ``search+`` if the state search settled only some components.
    bound
        The certificate of a program for the whole graph, if one was solved.
    certificate
        The run with a proof from above, if one was asked for. It proves less than ``upper`` if only
        the state search could close the gap.
    colour_files
        The file that the first colouring came from, if any. ``save`` will not write over it.

    Examples
    --------
    >>> answer = sb.worst("petersen", "1/3")
    >>> answer.lower, answer.upper, answer.exact, answer.upper_from
    (10, 10, True, 'search')
    """

    run: Run
    upper: int
    upper_from: str
    bound: "Bound | None" = None
    certificate: Certificate | None = None
    colour_files: tuple[str, ...] = ()

    @property
    def lower(self) -> int:
        """The length of ``run``."""
        return self.run.switches

    @property
    def colours(self) -> Array:
        """The first colouring of ``run``, in the order of the graph's labels."""
        return self.run.colours

    @property
    def exact(self) -> bool:
        """Whether the two bounds are equal."""
        return self.lower == self.upper

    @property
    def timed_out(self) -> bool:
        """Whether the time limit ended the search before it was exact, with the proof asked for."""
        return self.lower < (self.certificate or self).upper

    @property
    def advice(self) -> str | None:
        """If the time ran out, that it did and what to try."""
        if not self.timed_out:
            return None
        if self.exact:
            return "The time ran out before the certificate was exact. Try a longer --time-limit."
        return (
            "The time ran out before the bounds met. Try a longer --time-limit, or another --seed."
        )

    @property
    def certified_upper(self) -> int | None:
        """The least bound that ``certificate`` or ``bound`` proves, if there is either."""
        proofs = (self.certificate, self.bound)
        return min((int(proof.upper) for proof in proofs if proof is not None), default=None)

    @property
    def upper_rests_on(self) -> str:
        """In words, the reason to believe ``upper``."""
        if self.certificate is None:
            return _RESTS_ON[self.upper_from]
        if self.certificate.upper > self.upper:
            return f"{_RESTS_ON[self.upper_from]}. The certificate proves {self.certificate.upper}"
        used = {part.method for part in self.certificate.parts} or {"counting"}
        methods = " and ".join(words for method, words in _PROVED_BY.items() if method in used)
        return f"the certificate, by {methods}"

    @property
    def input_files(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*super().input_files, *self.colour_files]))

    def to_json(self) -> dict[str, Any]:
        return {
            "lower": self.lower,
            "upper": self.upper,
            "exact": self.exact,
            "upper_from": self.upper_from,
            "upper_rests_on": self.upper_rests_on,
            "certified_upper": self.certified_upper,
            "timed_out": self.timed_out,
            "advice": self.advice,
            "lambda": str(self.run.rule),
            "process": self.run.process,
        }

    def document(self) -> dict[str, Any]:
        return self.run.document()

    def save(self, path: StrPath) -> None:
        require_writable(path, inputs=[self])
        self.run.save(path)

    def _repr_html_(self) -> str:
        length = f"exactly {self.lower}" if self.exact else f"from {self.lower} to {self.upper}"
        setting = html.escape(f"{self.run.process}, λ = {self.run.rule}")
        rows = [
            ("lower", self.lower, LOWER_RESTS_ON),
            ("upper", self.upper, self.upper_rests_on),
        ]
        headline = f"<p>The longest run has <b>{length}</b> switches ({setting}).</p>"
        advice = f"<p>{self.advice}</p>" if self.advice else ""
        return headline + html_table(("bound", "switches", "rests on"), rows) + advice


@overload
def worst(
    graph: GraphLike, lam: Lambda | None = None, *, order: OtherOrder, **options: Any
) -> WorstTime: ...
@overload
def worst(graph: GraphLike, lam: Lambda | None = None, **options: Any) -> Worst: ...
@tracks_inputs  # type: ignore[misc]  # the overloads leave the options to this signature
@checks_keywords
def worst(
    graph: GraphLike,
    lam: Lambda | None = None,
    *,
    process: str = "majority",
    colours: Any = None,
    colour_attribute: str | None = None,
    time_limit: float = 60,
    seed: int = 0,
    for_coq: bool = False,
    out: StrPath | None = None,
    bound_out: StrPath | None = None,
    progress: Callable[[int, int], object] | None = None,
    certificate: StrPath | bool | None = None,
    order: str = "adversarial",
    **reading: Unpack[ReadOptions],
) -> Worst | WorstTime:
    """The most switches of any run, over all first colourings or from a given one.

    The answer is a range, which is exact if the time allows. After Ctrl-C, the
    ``KeyboardInterrupt`` has a note with the range so far, and the file ``certificate``, if one
    was named, holds its proof.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    lam
        λ, or ``"basic"`` for Rule I. It may be left out if all nodes have their own thresholds.
    process
        ``"majority"``, where neighbours of different colours conflict, or ``"minority"``.
    colours
        The first colouring: a mapping from labels, a sequence in the order of the nodes, or a
        file. By default every colouring counts.
    colour_attribute
        A node attribute with two values, in place of ``colours``.
    time_limit
        Seconds, not counting any wait for the compiler. The call returns sooner if the bounds meet.
    seed
        For the annealing and the relaxation.
    for_coq
        Whether the certificate may leave a component of over 24 nodes to the exhaustion of
        ``verify --coq``. Plain ``verify`` is then undecided.
    out
        A file that receives the run that reaches ``lower``.
    bound_out
        A file that receives the certificate of a program for the whole graph.
    progress
        Called in the caller's thread with ``(lower, upper)`` when the range has narrowed.
    certificate
        A file that receives the run with a proof of the upper side, for ``verify``. With True the
        proof is only kept, as the answer's ``certificate``. The search goes on until the proof is
        exact too. For the other orders it receives a run or the rounds from the worst colouring.
    order
        Who picks the next node: the ``"adversarial"`` order makes the most switches, and the
        ``"benevolent"`` the fewest. ``"random"`` asks for their expected number, and
        ``"synchronous"`` for the rounds. These three give a ``WorstTime``.
    **reading
        The options of ``graph``.

    Examples
    --------
    >>> answer = sb.worst("florentine", "1/3", certificate="proof.json")
    >>> answer.lower, answer.upper, answer.certified_upper
    (15, 15, 15)
    >>> sb.verify_file("proof.json").valid
    True
    """
    rule = optional_rule(lam)
    order = one_of("order", order, ORDERS)
    process = process_name(process)
    limit = seconds(time_limit)
    seed = whole("seed", seed, 0)
    certify = certificate is not None and certificate is not False
    if for_coq and not certify:
        raise InputError("for_coq is about the certificate: ask for one")
    certificate_out = None if isinstance(certificate, bool) else certificate
    require_writable(out, bound_out, certificate_out, inputs=[graph, colours])
    network = Network(load_graph(graph, **reading), rule, process)
    network.require_64_bits("worst")
    question = Question(network, given_colours(network, colours, colour_attribute))
    if bound_out is not None:
        _require_a_program(question, order)
    if order != "adversarial":
        return _other_order(question, order, seed, limit, [out, certificate_out])

    search = _Search(question, seed, certify, for_coq, bound_out is not None, progress)
    try:
        standing = search.finish(Clock.after(limit))
        if certificate_out is not None and standing.certificate is not None:
            standing.certificate.save(certificate_out)
    except KeyboardInterrupt as interrupt:
        if search.latest is not None:
            _leave_behind(search.latest, certificate_out, interrupt)
        raise
    is_file = isinstance(colours, str | os.PathLike) and os.path.isfile(colours)
    files = (os.path.abspath(colours),) if is_file else ()
    proof = standing.certificate and replace(standing.certificate, colour_files=files)
    answer = Worst(standing.run, standing.upper, standing.upper_from, standing.bound, proof, files)
    if out is not None:
        answer.save(out)
    if bound_out is not None and answer.bound is not None:
        answer.bound.save(bound_out)
    return answer


def _other_order(
    question: Question, order: str, seed: int, limit: float, paths: list[StrPath | None]
) -> WorstTime:
    from .orders.times import worst_time

    clock = Clock.after(limit)
    answer = interruptible(lambda: worst_time(question, order, seed, clock), clock.halt)
    for path in paths:
        if path is not None:
            answer.save(path)
    return answer


def _require_a_program(question: Question, order: str) -> None:
    from ..lp.bound import MAX_SIZE

    if order != "adversarial":
        raise InputError(f"bound_out does not go with order={order!r}")
    question.graph.require_plain("the program of bound_out (use certificate)")
    size = question.graph.n + question.graph.m
    if size > MAX_SIZE:
        raise LimitError(
            f"the graph has {size:,} nodes and edges; the limit for a certified "
            f"bound (bound_out) is {MAX_SIZE:,}"
        )


def _leave_behind(standing: Standing, path: StrPath | None, interrupt: KeyboardInterrupt) -> None:
    """Save the certificate of an interrupted search, and note on the interrupt what is known."""
    known = f"so far: from {standing.run.switches} to {standing.upper}"
    proof = standing.quick_certificate
    if path is not None and proof is not None:
        try:
            with signals.last_save(known):
                proof.save(path)
        except KeyboardInterrupt:
            known += f"; {path} was not written"
        except InputError as error:
            known += f"; {error}"
        else:
            known += f"; {path} proves from {proof.lower} to {proof.upper}"
    interrupt.add_note(known)


class _Search:
    """The caller's side of a search. The driver only ever replaces ``latest``."""

    def __init__(
        self,
        question: Question,
        seed: int,
        certify: bool,
        for_coq: bool,
        needs_bound: bool,
        progress: Callable[[int, int], object] | None,
    ) -> None:
        self.latest: Standing | None = None
        self._question = question
        self._seed = seed
        self._certify = certify
        self._for_coq = for_coq
        self._needs_bound = needs_bound
        self._progress = progress
        self._shown: tuple[int, int] | None = None

    def finish(self, clock: Clock) -> Standing:
        """The best that is known when the time is up."""
        is_small = self._question.colours is None and self._question.graph.n <= SMALL
        if is_small and not self._certify and not self._needs_bound:
            run = interruptible(lambda: longest_run(self._question))
            standing = Standing(run, run.switches, "search")
        else:
            must_end = is_small or self._needs_bound
            interruptible(
                lambda: self._await_driver(clock, must_end), clock.halt, self._show_latest
            )
            clock.halt()
            assert self.latest is not None
            standing = self.latest
        self._show(standing)
        return standing

    def _await_driver(self, clock: Clock, must_end: bool) -> None:
        """A driver that is late, and has some answer, is left to end by itself."""
        driver: Future[None] = in_background(lambda: self._drive(clock))
        late = clock.earlier(-_GRACE)
        if wait_for(driver, lambda: self.latest and not must_end and not late.left(), _GLIMPSE):
            driver.result()

    def _drive(self, clock: Clock) -> None:
        def publish(standing: Standing) -> None:
            self.latest = standing

        narrow(
            self._question,
            self._seed,
            clock,
            publish,
            certify=self._certify,
            for_coq=self._for_coq,
            needs_bound=self._needs_bound,
        )

    def _show_latest(self) -> None:
        if self.latest is not None:
            self._show(self.latest)

    def _show(self, standing: Standing) -> None:
        interval = (standing.run.switches, standing.upper)
        if self._progress is not None and interval != self._shown:
            self._shown = interval
            self._progress(*interval)
