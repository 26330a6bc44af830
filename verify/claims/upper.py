"""Upper bounds: the paper's theorem with its constants, and the programs for one graph."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import z3

from ...formats.load import graph as load_graph
from ...lp.bound import bound
from ...lp.models import Cut
from ...lp.theorem_bound import theorem_bound
from ...model.cps import cps_of_run
from ...model.graph import Graph
from ...model.relaxed import RelaxedCPS, relax
from ...model.responsibility import degree_class
from ...model.rule import Rule
from ...model.run import Run
from ...model.upper_bound import degree_class_bound
from ...properties import no_run_beats
from ...properties.walk import longest_run, tower, walk
from .evidence import Evidence
from .registry import claim
from .symbols import Term, ints, nonnegative, one_if, reals

_GRAPHS = ("path:8", "petersen", "kite", "florentine", "karate", "davis", "lesmis")
_LAMBDAS = (Fraction(1, 10), Fraction(1, 3), Fraction(3, 5))
_PROGRAMS = "the optima on {} graphs at three λ, and runs on towers"


def _programs(size: int) -> Iterator[tuple[str, Fraction]]:
    return product(_GRAPHS[:size], _LAMBDAS)


def _tower_runs() -> Iterator[tuple[Run, Fraction]]:
    for lam, height in ((Fraction(1, 10), 24), (Fraction(1, 3), 12)):
        graph, colours = tower(lam, "majority", [0] * height)
        yield walk(graph, Rule(lam), "majority", colours, min), lam


@claim(
    "In a relaxed CPS with m edges, the non-base nodes of a set A with degrees in [a, 2a) switch "
    "at most (1+λ²)/(2λ²)·s0/λ·(m/a)^f·|A|^(1−f) times.",
    strength="finite",
    method="LP",
    scope=_PROGRAMS.replace("optima", "best integer solutions"),
    sizes=(3, 5),
    place="§5.3",
    paper="Lemma 8",
)
def degree_class_lemma(e: Evidence) -> str:
    systems = [relax(cps_of_run(run), lam, lam * 3 / 4) for run, lam in _tower_runs()]
    for name, lam in _programs(e.size):
        optimum = bound(name, lam, model="relaxed", s0=2, time_limit=10 if e.deep else 1)
        systems.append(RelaxedCPS(optimum.cps, lam, 2))
    shares = []
    for system in systems:
        e.equal(system.violations(), [], "what the system breaks")
        graph = system.cps.graph
        for a in range(1, int(graph.degrees.max()) + 1):
            if members := degree_class(system, a):
                most = degree_class_bound(system.lam, system.s0, graph.m, a, len(members)).lower
                shares.append(sum(system.cps.s[v] for v in members) / most)
    e.require(max(e.each(shares)) <= 1, "a class switches more than its bound")
    return f"{len(shares)} classes, the fullest at {float(max(shares)):.0%} of its bound"


@claim(
    "Every CPS, and so every run, has at most n/ε switches plus the bounds of its degree classes "
    "at λ−ε. That is O(n^(1+f(λ−ε))).",
    strength="finite",
    method="LP",
    scope=_PROGRAMS,
    sizes=(5, 7),
    place="§5.3",
    paper=["Theorem 9", "Corollary 10"],
)
def upper_bound_theorem(e: Evidence) -> str:
    cases = [(run.graph, lam, Fraction(run.switches)) for run, lam in _tower_runs()]
    for name, lam in _programs(e.size):
        cases.append((load_graph(name), lam, bound(name, lam, lp=True).upper))
    shares = [
        switches / theorem_bound(graph, lam, lam * part)
        for graph, lam, switches in cases
        for part in (Fraction(1, 10), Fraction(1, 3), Fraction(3, 4))
    ]
    e.require(max(shares) <= 1, "an optimum or a run is above the theorem's bound")
    return f"the nearest case reaches {float(max(shares)):.1%} of the bound"


@claim(
    "No run has more switches than the certified optimum of the CPS's linear program.",
    strength="finite",
    method="property",
    scope="the longest runs of seeded graphs of up to 7 nodes, and towers",
    place="§4.1",
    paper="Definition 1",
)
def no_run_beats_lp(e: Evidence) -> None:
    e.law(no_run_beats(lambda graph, rule: bound(graph, rule, lp=True).upper))


@claim(
    "Let r(v,u) count the switches of v that remove a conflict from uv. In every run r(v,u) ≤ "
    "s(v) and Σ r(v,u) ≥ T(v)·s(v), and uv loses 2·(r(u,v) + r(v,u)) − s(u) − s(v) ≤ 1 conflicts.",
    strength="step",
    scope="inductive invariants of one edge and one node, for all parameters",
)
def tight_model(e: Evidence) -> None:
    s_u, s_v, r_u, r_v = ints("s_u s_v r_u r_v")
    first, now = z3.Bools("first_in_conflict now_in_conflict")

    def edge(s_u: Term, s_v: Term, r_u: Term, r_v: Term, now: Term) -> Term:
        lost = 2 * (r_u + r_v) - s_u - s_v == one_if(first) - one_if(now)
        return z3.And(lost, r_u <= s_u, r_v <= s_v)

    before = [edge(s_u, s_v, r_u, r_v, now)]
    e.prove("start", [now == first], edge(0, 0, 0, 0, now))
    e.prove("an end switches", before, edge(s_u + 1, s_v, r_u + one_if(now), r_v, z3.Not(now)))
    e.prove("the edge's row", before, 2 * (r_u + r_v) <= s_u + s_v + one_if(first))
    removed, conflicts, need, s = reals("removed conflicts threshold s")
    legal = [removed >= need * s, conflicts >= need, nonnegative(s)]
    e.prove("the node's row", legal, removed + conflicts >= need * (s + 1))


@claim(
    "Over a run, a set of edges loses at most its largest cut in conflicts: ⌊k²/4⌋ in a clique of"
    " k nodes, and k − 1 in an odd cycle.",
    strength="step",
    scope="all cliques; for cycles, an inductive invariant of a path",
)
def tight_cuts(e: Evidence) -> None:
    edges, first, last, most = reals("edges first_cut last_cut largest_cut")
    cuts = [nonnegative(first, last), first <= most, last <= most]
    e.prove("loss", cuts, first - last <= most, (edges - first) - (edges - last) <= most)
    k, ones = reals("k ones")
    e.prove("clique", [k >= 3], 4 * ones * (k - ones) <= k * k)
    (crossed,), (start, here, onward) = ints("crossed"), z3.Bools("start here onward")
    parity = (crossed % 2 == 1) == (start != here)
    e.prove("path", [parity], ((crossed + one_if(here != onward)) % 2 == 1) == (start != onward))
    for shape, size in (("clique", 4), ("clique", 5), ("cycle", 5), ("cycle", 7)):
        cut = Cut(shape, tuple(range(size)))
        colourings = product((0, 1), repeat=size)
        largest = max(sum(x[u] != x[v] for u, v in cut.edges()) for x in colourings)
        e.equal(cut.max_cut(), largest, f"the largest cut of a {shape} of {size}")


@claim(
    "The true worst case ≤ the model with cuts ≤ the tight model ≤ the CPS, as linear programs.",
    strength="finite",
    method="LP",
    scope="every {}th graph of up to 6 nodes, at λ = 1/3 and under Rule I",
    sizes=(13, 2),
)
def models_nest(e: Evidence) -> None:
    import networkx

    for member, lam in product(networkx.graph_atlas_g()[3 : 209 : e.size], ("1/3", "basic")):
        graph = Graph.from_networkx(member)
        least = Fraction(longest_run(graph, Rule.of(lam), "majority").switches)
        for model in ("cuts", "tight", "cps"):
            found = bound(graph, lam, model=model, lp=True)
            e.require(least <= found.upper, f"{model} is below {least} on {graph.edges.tolist()}")
            least = found.value
